#include "image/distance_transform.h"

#include "base/parallel.h"

#include <string.h>

/* Lines are copied out this many side by side: more use each page better, and fewer the cache. */
enum { TILE = 16 };

/* A line's voxels lie pages apart, so each is asked for this many steps before it is needed. */
enum { AHEAD = 8, CACHED_TOGETHER = 8 };

/* A task takes about this many voxels: enough to pay for handing it out. */
enum { GRAIN = 1 << 16 };

/* Keeps the lines of a tile, and the threads' workspaces, from competing for cache lines. */
enum { PADDING = 24 };

/* height + weight (x - place)^2. Its lift is its value at 0. */
typedef struct parabola {
  double place, height, lift;
  double run,
      rise; /* of place and lift from the one before it in the envelope; 0 and -1 for the first */
  hcd_index site;
} parabola;

typedef struct pass {
  hcd_transform transform;
  int64_t length, stride; /* of a line, and between its voxels */
  double weight;          /* the square of a step, in `unit` */
  double unit;            /* the longest step, so that no square overflows */
  bool is_last;

  int64_t room;        /* for a line, in the workspaces: */
  double *heights;     /* [threads][TILE][room] */
  hcd_index *sites;    /* [threads][TILE][room], or NULL */
  parabola *envelopes; /* [threads][room] */
  hcd_index *starts;   /* [threads][room] */
} pass;

/* The first pass needs no parabolas: the voxels between two sites are shared between them. */
static void measure_rows(const void *data, hcd_range range) {
  const pass *job = data;
  const uint8_t *flags = job->transform.voxels.flags;
  const uint8_t site_flag = job->transform.site_flag;
  const double half = job->transform.is_to_boxes ? 0.5 : 0;
  const double weight = job->weight;
  double *squares = job->transform.distances;
  hcd_index *sites = job->transform.sites;
  for (hcd_index row = range.begin; row < range.end; row++) {
    const hcd_index first = row * (hcd_index)job->length;
    const hcd_index end = first + (hcd_index)job->length;
    for (hcd_index at = first; at < end;) {
      const hcd_index before = at - 1;
      hcd_index after = at;
      while (after < end && !(flags[after] & site_flag))
        after++;
      const double low = before >= first ? before + half : -INFINITY;
      const double high = after < end ? after - half : INFINITY;
      for (hcd_index x = at; x < after; x++) {
        const double gap = hcd_min(x - low, high - x);
        squares[x] = weight * gap * gap;
      }
      for (hcd_index x = at; sites && x < after; x++)
        sites[x] = x - low <= high - x ? before : after;
      for (at = after; at < end && flags[at] & site_flag; at++) {
        squares[at] = 0;
        if (sites)
          sites[at] = at;
      }
    }
  }
}

/* The parabolas of the envelope are those whose (place, lift) lie on the lower convex hull. A box
 * is nearest at a face, so there the parabolas stand between the voxels. Gives their count. */
static hcd_index find_envelope(const pass *job, const double *heights, const hcd_index *sites,
                               parabola *envelope) {
  const int shift = job->transform.is_to_boxes;
  const double weight = job->weight;
  hcd_index count = 0;
  /* The hull's last corner and its last side, which stay in registers. At first nothing is below.
   */
  double top_place = -1, top_lift = 0, run = 0, rise = -1;
  for (hcd_index x = shift, end = (hcd_index)job->length; x < end; x++) {
    const hcd_index lower = x - (shift && heights[x - 1] <= heights[x]);
    if (heights[lower] == INFINITY)
      continue;
    const double place = x - 0.5 * shift;
    const double lift = heights[lower] + weight * place * place;
    while ((lift - top_lift) * run <= rise * (place - top_place)) {
      const parabola *top = &envelope[--count - 1];
      top_place = top->place;
      top_lift = top->lift;
      run = top->run;
      rise = top->rise;
    }
    run = count > 0 ? place - top_place : 0;
    rise = count > 0 ? lift - top_lift : -1;
    top_place = place;
    top_lift = lift;
    envelope[count++] =
        (parabola){place, heights[lower], lift, run, rise, sites ? sites[lower] : 0};
  }
  return count;
}

/* Each parabola marks the voxel from which it is the lowest, which leaves no branch to guess. */
static void lower_line(const pass *job, int thread, double *heights, hcd_index *sites) {
  parabola *envelope = &job->envelopes[thread * job->room];
  hcd_index *starts = &job->starts[thread * job->room];
  const hcd_index length = (hcd_index)job->length;
  const double weight = job->weight;
  const hcd_index count = find_envelope(job, heights, sites, envelope);
  if (count == 0)
    return;
  memset(starts, 0, (size_t)length * sizeof *starts);
  for (hcd_index k = 1; k < count; k++) {
    const double crossing = envelope[k].rise / (2 * weight * envelope[k].run);
    starts[(hcd_index)hcd_clamp(crossing + 1, 0, length)] = k;
  }
  for (hcd_index x = 0, k = 0; x < length; x++) {
    k = starts[x] > k ? starts[x] : k;
    const double gap = x - envelope[k].place;
    const double height = envelope[k].height + weight * gap * gap;
    if (sites)
      sites[x] = height < heights[x] ? envelope[k].site : sites[x];
    heights[x] = hcd_min(height, heights[x]);
  }
}

static int64_t tiles_across(const pass *job) {
  return (job->stride + TILE - 1) / TILE;
}

static void lower_tile(const pass *job, int thread, int64_t first, int64_t width) {
  const int64_t room = job->room;
  const double unit = job->unit;
  double *heights = &job->heights[thread * TILE * room];
  hcd_index *sites = job->sites ? &job->sites[thread * TILE * room] : NULL;
  for (int64_t x = 0, at = first; x < job->length; x++, at += job->stride) {
    for (int64_t line = 0; x + AHEAD < job->length && line < width; line += CACHED_TOGETHER)
      HCD_PREFETCH(&job->transform.distances[at + AHEAD * job->stride + line]);
    for (int64_t line = 0; line < width; line++)
      heights[line * room + x] = job->transform.distances[at + line];
    for (int64_t line = 0; sites && line < width; line++)
      sites[line * room + x] = job->transform.sites[at + line];
  }
  for (int64_t line = 0; line < width; line++)
    lower_line(job, thread, &heights[line * room], sites ? &sites[line * room] : NULL);
  for (int64_t x = 0, at = first; x < job->length; x++, at += job->stride) {
    double *distances = &job->transform.distances[at];
    for (int64_t line = 0; line < width; line++)
      distances[line] = heights[line * room + x];
    for (int64_t line = 0; job->is_last && line < width; line++)
      distances[line] = unit * sqrt(distances[line]);
    for (int64_t line = 0; sites && line < width; line++)
      job->transform.sites[at + line] = sites[line * room + x];
  }
}

static void lower_tiles(const void *data, hcd_range range) {
  const pass *job = data;
  for (hcd_index tile = range.begin; tile < range.end; tile++) {
    const int64_t across = tile % tiles_across(job) * TILE;
    lower_tile(job, range.thread, tile / tiles_across(job) * job->length * job->stride + across,
               job->stride - across < TILE ? job->stride - across : TILE);
  }
}

hcd_status hcd_transform_along(hcd_context *context, const hcd_lattice *lattice, int axis,
                               const hcd_transform *transform) {
  const int64_t *size = transform->voxels.size;
  pass job = {.transform = *transform,
              .length = size[axis],
              .stride = axis == 2 ? size[0] * size[1] : size[0],
              .is_last = axis == lattice->dimension - 1,
              .room = size[axis] + PADDING};
  for (int other = 0; other < 3; other++)
    job.unit = hcd_max(job.unit, hcd_length(lattice->steps[other]));
  job.weight = hcd_squared_length(lattice->steps[axis]) / (job.unit * job.unit);
  const int64_t line_count = hcd_volume_of(size) / job.length;
  if (axis == 0)
    return hcd_parallel_ranges(context, (hcd_index)line_count, (hcd_index)(GRAIN / job.length + 1),
                               measure_rows, &job);

  const hcd_allocation *checkpoint = context->scratch.newest;
  const int64_t room = hcd_thread_count() * job.room;
  HCD_NEW(&context->scratch, job.heights, TILE * room);
  if (transform->sites)
    HCD_NEW(&context->scratch, job.sites, TILE * room);
  HCD_NEW(&context->scratch, job.envelopes, room);
  HCD_NEW(&context->scratch, job.starts, room);
  HCD_TRY(hcd_parallel_ranges(context, (hcd_index)(line_count / job.stride * tiles_across(&job)),
                              (hcd_index)(GRAIN / (TILE * job.length) + 1), lower_tiles, &job));
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
