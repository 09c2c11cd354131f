/* Turns labels of any type into flags, and carries flags between points, faces and cells. */
#include "image/voxels.h"

#include "base/parallel.h"
#include "base/sort.h"

/* A task takes about this many bytes of flags: enough to pay for handing it out. */
enum { GRAIN = 1 << 18 };

typedef struct flag_job {
  const hcd_image *image;
  hcd_keyed_list chosen; /* by label; the items number the wall's, and then the obstacles' */
  int64_t *counts;       /* [threads][chosen] */
  uint8_t *flags;
} flag_job;

static void flag_range(const void *data, hcd_range range) {
  const flag_job *job = data;
  for (int64_t first = range.begin, end = 0; first < range.end; first = end) {
    end = hcd_end_of_equal_values(job->image->labels, first, range.end);
    const double label = hcd_number_at(job->image->labels, first);
    const hcd_index choice =
        hcd_is_id(label) ? hcd_look_up(&job->chosen, (uint32_t)(int32_t)label) : HCD_NONE;
    const bool is_wall = choice != HCD_NONE && choice < job->image->wall_count;
    memset(&job->flags[first],
           (is_wall ? HCD_VOXEL_WALL : HCD_VOXEL_NOT_WALL) |
               (choice >= job->image->wall_count ? HCD_VOXEL_OBSTACLE : HCD_VOXEL_OPEN),
           (size_t)(end - first));
    if (choice != HCD_NONE)
      job->counts[range.thread * job->chosen.count + choice] += end - first;
  }
}

static hcd_status list_chosen(hcd_context *context, const hcd_image *image, hcd_keyed_list *list) {
  for (int k = 0; k < image->wall_count + image->obstacle_count; k++) {
    const int32_t label = k < image->wall_count ? image->wall_labels[k]
                                                : image->obstacle_labels[k - image->wall_count];
    HCD_APPEND(&context->scratch, *list, (hcd_keyed){(uint32_t)label, k});
  }
  HCD_TRY(hcd_sort_list(context, list));
  for (int64_t k = 1; k < list->count; k++)
    if (list->items[k].key == list->items[k - 1].key)
      HCD_FAIL(context, HCD_ERROR_INPUT,
               "The label %d is chosen twice. Choose it once, as the wall or as an obstacle.",
               (int32_t)list->items[k].key);
  return HCD_OK;
}

hcd_status hcd_flag_voxels(hcd_context *context, const hcd_image *image, const hcd_lattice *lattice,
                           int64_t *counts, hcd_voxels *voxels) {
  flag_job job = {.image = image};
  memcpy(voxels->size, image->is_on_cells ? lattice->cells : lattice->points, sizeof voxels->size);
  HCD_TRY(list_chosen(context, image, &job.chosen));
  HCD_NEW(&context->scratch, job.counts, hcd_thread_count() * job.chosen.count);
  HCD_NEW(&context->scratch, voxels->flags, hcd_volume_of(voxels->size));
  job.flags = voxels->flags;
  HCD_TRY(hcd_parallel_ranges(context, (hcd_index)hcd_volume_of(voxels->size), GRAIN, flag_range,
                              &job));
  for (int64_t k = 0; counts && k < job.chosen.count; k++) {
    counts[k] = 0;
    for (int thread = 0; thread < hcd_thread_count(); thread++)
      counts[k] += job.counts[thread * job.chosen.count + k];
  }
  return HCD_OK;
}

typedef struct spread_job {
  hcd_voxels from, to;
} spread_job;

/* The lower (`side` 0) or the upper one of the items that item `at` touches along an axis. */
static int64_t touched(const spread_job *job, int axis, int64_t at, int side) {
  const int64_t count = job->from.size[axis];
  const int64_t growth = job->to.size[axis] - count;
  at += side ? growth < 0 : -(growth > 0);
  return at < 0 ? 0 : at < count ? at : count - 1;
}

static void spread_rows(const void *data, hcd_range range) {
  const spread_job *job = data;
  const int64_t *size = job->from.size;
  const int64_t length = job->to.size[0];
  const int64_t shift = length != size[0];
  for (hcd_index row = range.begin; row < range.end; row++) {
    uint8_t *to = &job->to.flags[row * length];
    for (int side = 0; side < 4; side++) {
      const int64_t y = touched(job, 1, row % job->to.size[1], side % 2);
      const int64_t z = touched(job, 2, row / job->to.size[1], side / 2);
      const uint8_t *from = &job->from.flags[(z * size[1] + y) * size[0]];
      uint8_t *inner = to + (length > size[0]);
      for (int64_t x = 0, end = size[0] - shift; x < end; x++)
        inner[x] |= from[x] | from[x + shift];
      to[0] |= from[0];
      to[length - 1] |= from[size[0] - 1];
    }
  }
}

hcd_status hcd_spread_flags(hcd_context *context, hcd_voxels from, const int64_t size[3],
                            hcd_voxels *to) {
  spread_job job = {from, {{size[0], size[1], size[2]}, NULL}};
  HCD_NEW(&context->scratch, job.to.flags, hcd_volume_of(size));
  *to = job.to;
  return hcd_parallel_ranges(context, (hcd_index)(size[1] * size[2]),
                             (hcd_index)(GRAIN / size[0] + 1), spread_rows, &job);
}

hcd_status hcd_dilate_flags(hcd_context *context, hcd_voxels from, const int64_t between[3],
                            hcd_voxels *to) {
  hcd_voxels middle;
  HCD_TRY(hcd_spread_flags(context, from, between, &middle));
  HCD_TRY(hcd_spread_flags(context, middle, from.size, to));
  hcd_arena_free(&context->scratch, middle.flags);
  return HCD_OK;
}

int64_t hcd_count_voxels(hcd_voxels voxels, uint8_t flag) {
  hcd_index count = 0;
  for (int64_t k = 0, end = hcd_volume_of(voxels.size); k < end; k++)
    count += (voxels.flags[k] & flag) != 0;
  return count;
}
