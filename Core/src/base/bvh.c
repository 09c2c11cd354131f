#include "base/bvh.h"

#include "base/parallel.h"
#include "base/rounding.h"
#include "base/sort.h"

/* A box's axes come from this many of its items at most. */
enum { AXIS_SAMPLES = 32 };

/* How many items ahead memory is fetched, and how many pay for another thread. */
enum { AHEAD = 8, ITEMS_AT_ONCE = 1024 };

/* Of a balanced tree whose items have 32-bit numbers. */
enum { MAX_DEPTH = 32 };

/* Axes need only be about right: more rotations, or a smaller coupling, make no box thinner. */
enum { MOST_ROTATIONS = 12 };
static const double LEAST_COUPLING = 1e-6;

typedef struct level_job {
  hcd_bvh *tree;
  const char *records; /* in the order given */
  size_t record_size;
  hcd_keyed *order; /* [item_count] */
  hcd_index first_box;
} level_job;

static const hcd_triangle *triangle_at(const level_job *job, hcd_index item) {
  return (const hcd_triangle *)&job->records[job->order[item].item * job->record_size];
}

/* Makes the symmetric `spread` diagonal by Jacobi's rotations, and turns `axis` with it. */
static void diagonalise(double spread[3][3], hcd_vec axis[3]) {
  for (int turn = 0; turn < MOST_ROTATIONS; turn++) {
    const int p = turn % 3;
    const int q = (turn + 1) % 3;
    const int r = (turn + 2) % 3;
    const double coupling = spread[p][q];
    if (fabs(coupling) <= LEAST_COUPLING * (fabs(spread[p][p]) + fabs(spread[q][q])))
      continue;
    const double cotangent = (spread[q][q] - spread[p][p]) / (2 * coupling);
    const double tangent =
        copysign(1, cotangent) / (fabs(cotangent) + sqrt(cotangent * cotangent + 1));
    const double cosine = 1 / sqrt(tangent * tangent + 1);
    const double sine = tangent * cosine;
    const double rp = spread[r][p];
    const double rq = spread[r][q];
    spread[p][p] -= tangent * coupling;
    spread[q][q] += tangent * coupling;
    spread[p][q] = spread[q][p] = 0;
    spread[r][p] = spread[p][r] = cosine * rp - sine * rq;
    spread[r][q] = spread[q][r] = sine * rp + cosine * rq;
    const hcd_vec old = axis[p];
    axis[p] = hcd_add_scaled(hcd_scale(cosine, old), -sine, axis[q]);
    axis[q] = hcd_add_scaled(hcd_scale(sine, old), cosine, axis[q]);
  }
}

/* Sets the box's axes to the principal axes of its corners, the widest spread first. */
static void choose_axes(const level_job *job, hcd_box *box, hcd_vec origin) {
  const hcd_index stride = (box->end - box->begin) / AXIS_SAMPLES + 1;
  double sum[3] = {0};
  double spread[3][3] = {{0}};
  double count = 0;
  for (hcd_index item = box->begin; item < box->end; item += stride)
    for (int corner = 0; corner < 3; corner++) {
      const hcd_vec offset = hcd_subtract(triangle_at(job, item)->corner[corner], origin);
      const double x[3] = {offset.x, offset.y, offset.z};
      for (int a = 0; a < 3; a++) {
        sum[a] += x[a];
        for (int b = 0; b < 3; b++)
          spread[a][b] += x[a] * x[b];
      }
      count++;
    }
  for (int a = 0; a < 3; a++)
    for (int b = 0; b < 3; b++)
      spread[a][b] -= sum[a] * sum[b] / count;

  hcd_vec axis[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  diagonalise(spread, axis);
  int widest = spread[1][1] > spread[0][0];
  widest = spread[2][2] > spread[widest][widest] ? 2 : widest;
  for (int k = 0; k < 3; k++)
    box->axis[k] = axis[(widest + k) % 3];
}

/* Fits the box round its items, and keys them by their place along its first axis. */
static void fit_box(const level_job *job, hcd_box *box) {
  const hcd_vec origin = triangle_at(job, box->begin)->corner[0];
  choose_axes(job, box, origin);
  hcd_bounds bounds = hcd_empty_bounds();
  for (hcd_index item = box->begin; item < box->end; item++) {
    if (item + AHEAD < box->end) {
      HCD_PREFETCH(&triangle_at(job, item + AHEAD)->corner[0].x);
      HCD_PREFETCH(&triangle_at(job, item + AHEAD)->corner[2].z);
    }
    double along = 0;
    for (int corner = 0; corner < 3; corner++) {
      const hcd_vec offset = hcd_subtract(triangle_at(job, item)->corner[corner], origin);
      const hcd_vec local = {hcd_dot(offset, box->axis[0]), hcd_dot(offset, box->axis[1]),
                             hcd_dot(offset, box->axis[2])};
      hcd_extend(&bounds, local);
      along += local.x;
    }
    job->order[item].key = hcd_key_of(along);
  }
  const double low[3] = {bounds.low.x, bounds.low.y, bounds.low.z};
  const double high[3] = {bounds.high.x, bounds.high.y, bounds.high.z};
  const double rounding =
      HCD_ARITHMETIC_ERROR * (hcd_length(origin) + hcd_distance(bounds.low, bounds.high));
  box->centre = origin;
  for (int k = 0; k < 3; k++) {
    box->centre = hcd_add_scaled(box->centre, (low[k] + high[k]) / 2, box->axis[k]);
    box->half[k] = (high[k] - low[k]) / 2 + rounding;
  }
}

static void build_level(const void *data, hcd_range range) {
  const level_job *job = data;
  for (hcd_index k = job->first_box + range.begin; k < job->first_box + range.end; k++) {
    hcd_box *box = &job->tree->boxes[k];
    fit_box(job, box);
    if (k >= job->tree->first_leaf)
      continue;
    const hcd_index count = box->end - box->begin;
    hcd_select(count, &job->order[box->begin], count / 2);
    hcd_box *children = &job->tree->boxes[2 * (size_t)k];
    children[0].begin = box->begin;
    children[0].end = children[1].begin = box->begin + count / 2;
    children[1].end = box->end;
  }
}

hcd_status hcd_build_bvh(hcd_arena *arena, hcd_index count, const hcd_triangle *triangles,
                         hcd_bvh *tree) {
  return hcd_build_bvh_of(arena, count, triangles, sizeof *triangles, tree);
}

hcd_status hcd_build_bvh_of(hcd_arena *arena, hcd_index count, const void *records, size_t size,
                            hcd_bvh *tree) {
  *tree = (hcd_bvh){.item_count = count, .first_leaf = 1};
  if (count == 0)
    return HCD_OK;
  while (count > HCD_LEAF_SIZE * tree->first_leaf)
    tree->first_leaf *= 2;
  HCD_NEW(arena, tree->triangles, count);
  HCD_NEW(arena, tree->given_as, count);
  HCD_NEW(arena, tree->boxes, 2 * tree->first_leaf);
  level_job job = {.tree = tree, .records = records, .record_size = size};
  HCD_NEW(&arena->context->scratch, job.order, count);
  for (hcd_index item = 0; item < count; item++)
    job.order[item].item = item;

  tree->boxes[1].end = count;
  for (job.first_box = 1; job.first_box <= tree->first_leaf; job.first_box *= 2) {
    const hcd_index boxes_at_once = (hcd_index)((double)ITEMS_AT_ONCE * job.first_box / count) + 1;
    HCD_TRY(hcd_parallel_ranges(arena->context, job.first_box, boxes_at_once, build_level, &job));
  }
  for (hcd_index item = 0; item < count; item++) {
    tree->given_as[item] = job.order[item].item;
    tree->triangles[item] = *triangle_at(&job, item);
  }
  return HCD_OK;
}

/* They are apart if they are so along an axis of the box, or across an axis and the segment. */
static bool meets_segment(const hcd_box *box, const hcd_segment_query *segment) {
  const hcd_vec to_middle =
      hcd_add_scaled(hcd_subtract(segment->start, box->centre), 0.5, segment->offset);
  double middle[3];
  double reach[3];
  double half[3];
  double gap = 0;
  for (int k = 0; k < 3; k++) {
    middle[k] = hcd_dot(to_middle, box->axis[k]);
    reach[k] = hcd_dot(segment->offset, box->axis[k]) / 2;
    half[k] = box->half[k] + segment->margin;
    gap = hcd_max(gap, fabs(middle[k]) - fabs(reach[k]) - half[k]);
  }
  if (gap > 0)
    return false;
  bool is_apart = false;
  for (int k = 0, last = 2; k < 3; last = k++)
    is_apart |= fabs(middle[k] * reach[last] - middle[last] * reach[k]) >
                half[k] * fabs(reach[last]) + half[last] * fabs(reach[k]);
  return !is_apart;
}

static hcd_index search_below(const hcd_bvh *tree, hcd_index top,
                              const hcd_segment_query *segment) {
  hcd_index waiting[MAX_DEPTH];
  waiting[0] = top;
  for (int count = tree->item_count > 0; count > 0;) {
    const hcd_index next = waiting[--count];
    const hcd_box *box = &tree->boxes[next];
    if (!meets_segment(box, segment))
      continue;
    if (next < tree->first_leaf) {
      waiting[count++] = 2 * next;
      waiting[count++] = 2 * next + 1;
      continue;
    }
    for (hcd_index item = box->begin; item < box->end; item++)
      if (segment->test(segment->data, item))
        return next;
  }
  return 0;
}

hcd_index hcd_find_near_segment(const hcd_bvh *tree, const hcd_segment_query *segment,
                                hcd_index guessed_box) {
  hcd_index found = search_below(tree, guessed_box > 0 ? guessed_box : 1, segment);
  for (hcd_index box = guessed_box; box > 1 && !found; box /= 2)
    found = search_below(tree, box ^ 1, segment);
  return found;
}
