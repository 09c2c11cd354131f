/* Each point is put in the bins within its rounding. Points of a bin that only one component has
 * been in cannot meet another. */
#include "cells/spatial_hash.h"

#include "base/match_points.h"

/* More bins leave fewer candidates, but take more memory. */
enum { MOST_BINS_ALONG = 128, MANY_COMPONENTS = -1 };

typedef struct bin {
  hcd_index component; /* 0 for none yet */
  bool has_loose;
} bin;

typedef struct bin_grid {
  hcd_vec origin;
  double per_length;
  int along;
  bin *bins;
  double reach[2]; /* of a point of the domain, and of a loose one */
} bin_grid;

static void locate(const bin_grid *box, hcd_vec x, double shift, int place[3]) {
  const hcd_vec offset = hcd_subtract(x, box->origin);
  const double coordinates[3] = {offset.x, offset.y, offset.z};
  for (int axis = 0; axis < 3; axis++)
    place[axis] = (int)hcd_clamp((coordinates[axis] + shift) * box->per_length, 0, box->along - 1);
}

static bin *bin_at(const bin_grid *box, int i, int j, int k) {
  return &box->bins[(k * box->along + j) * box->along + i];
}

static void insert_point(const hcd_grid *grid, const bin_grid *box, hcd_index point) {
  const bool is_loose = hcd_has_flag(grid, point, HCD_POINT_LOOSE);
  const hcd_index component =
      hcd_has_flag(grid, point, HCD_POINT_GHOST) ? MANY_COMPONENTS : grid->components.items[point];
  const hcd_vec x = grid->points.items[point];
  int low[3];
  int high[3];
  locate(box, x, -box->reach[is_loose], low);
  locate(box, x, box->reach[is_loose], high);
  for (int k = low[2]; k <= high[2]; k++)
    for (int j = low[1]; j <= high[1]; j++)
      for (int i = low[0]; i <= high[0]; i++) {
        bin *there = bin_at(box, i, j, k);
        there->has_loose |= is_loose;
        if (!is_loose)
          there->component =
              there->component == 0 || there->component == component ? component : MANY_COMPONENTS;
      }
}

static hcd_status search_bins(const hcd_grid *grid, uint8_t *candidacies) {
  hcd_context *context = grid->arena.context;
  hcd_bounds bounds = hcd_empty_bounds(); /* of this rank's part */
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    if (hcd_has_flag(grid, i, HCD_POINT_USED))
      hcd_extend(&bounds, grid->points.items[i]);
  const hcd_vec side = hcd_subtract(bounds.high, bounds.low);
  bin_grid box = {.origin = bounds.low,
                  .along = (int)hcd_clamp(1.5 * cbrt(hcd_point_count(grid)), 1, MOST_BINS_ALONG)};
  for (int is_loose = 0; is_loose < 2; is_loose++) {
    const hcd_rounding rounding = hcd_rounding_of_points(grid, is_loose ? HCD_POINT_LOOSE : 0);
    box.reach[is_loose] = 2 * hcd_match_radius(&rounding, hcd_farthest_corner(bounds));
  }
  const double width =
      hcd_max(hcd_max(hcd_max(side.x, side.y), side.z) / box.along, 2 * box.reach[1]);
  box.per_length = width > 0 ? 1 / width : 0;
  HCD_NEW(&context->scratch, box.bins, box.along * box.along * box.along);
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    HCD_TRY(hcd_poll_at(context, i));
    const hcd_bounds point = {grid->points.items[i], grid->points.items[i]};
    if (hcd_has_flag(grid, i, HCD_POINT_USED | HCD_POINT_LOOSE) &&
        hcd_bounds_meet(point, hcd_widen(bounds, width)))
      insert_point(grid, &box, i);
  }
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    if (!hcd_has_flag(grid, i, HCD_POINT_USED))
      continue;
    int place[3];
    locate(&box, grid->points.items[i], 0, place);
    const bin *there = bin_at(&box, place[0], place[1], place[2]);
    candidacies[i] = there->component == MANY_COMPONENTS ? HCD_ON_SEAM
                     : there->has_loose                  ? HCD_NEAR_LOOSE
                                                         : HCD_ALONE;
  }
  return HCD_OK;
}

static hcd_status search_global_ids(const hcd_grid *grid, uint8_t *candidacies) {
  hcd_keyed_list ids = {0};
  HCD_RESERVE(&grid->arena.context->scratch, ids, grid->global_ids.count);
  for (hcd_index i = 0; i < grid->global_ids.count; i++)
    if (hcd_has_flag(grid, i, HCD_POINT_USED) && grid->global_ids.items[i] >= 0)
      ids.items[ids.count++] = (hcd_keyed){(uint64_t)grid->global_ids.items[i], i};
  HCD_TRY(hcd_sort_list(grid->arena.context, &ids));
  for (int64_t k = 1; k < ids.count; k++)
    if (ids.items[k].key == ids.items[k - 1].key)
      candidacies[ids.items[k].item] = candidacies[ids.items[k - 1].item] = HCD_ON_SEAM;
  return HCD_OK;
}

hcd_status hcd_find_candidates(const hcd_grid *grid, uint8_t *candidacies) {
  hcd_arena *scratch = &grid->arena.context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  bool has_company = grid->component_count > 1;
  for (hcd_index i = 0; i < hcd_point_count(grid) && !has_company; i++)
    has_company = hcd_has_flag(grid, i, HCD_POINT_LOOSE | HCD_POINT_GHOST);
  if (has_company && hcd_cell_count(&grid->lists[HCD_DOMAIN]) > 0)
    HCD_TRY(search_bins(grid, candidacies));
  HCD_TRY(search_global_ids(grid, candidacies));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    if (hcd_has_flag(grid, i, HCD_POINT_USED) && hcd_has_flag(grid, i, HCD_POINT_RIM))
      candidacies[i] = HCD_ON_SEAM;
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}
