/* Makes one domain of all blocks and ranks. */
#include "cells/weld_by_place.h"

/* Global ids decide only if every point of the domain has one, and each is at one location. */
static hcd_status sort_global_ids(const hcd_grid *grid, hcd_keyed_list *ids, bool *are_useless) {
  hcd_context *context = grid->arena.context;
  HCD_RESERVE(&context->scratch, *ids, grid->global_ids.count);
  for (hcd_index i = 0; i < hcd_point_count(grid) && !*are_useless; i++) {
    if (!hcd_has_flag(grid, i, HCD_POINT_USED))
      continue;
    *are_useless = grid->global_ids.count == 0 || grid->global_ids.items[i] < 0;
    if (!*are_useless)
      ids->items[ids->count++] = (hcd_keyed){(uint64_t)grid->global_ids.items[i], i};
  }
  HCD_TRY(hcd_sort_list(context, ids));
  for (int64_t k = 1; k < ids->count; k++)
    *are_useless |=
        ids->items[k].key == ids->items[k - 1].key &&
        grid->locations.items[ids->items[k].item] != grid->locations.items[ids->items[k - 1].item];
  return hcd_on_any_rank(context, are_useless);
}

/* Points that the ids keep apart are the sides of a slit. */
static void weld_by_global_ids(const hcd_grid *grid, const hcd_keyed_list *ids) {
  for (hcd_index i = 0; i < grid->global_ids.count; i++) {
    const hcd_index location = grid->locations.items[i];
    const hcd_index first = hcd_look_up(ids, (uint64_t)grid->global_ids.items[i]);
    grid->welded.items[i] =
        first != HCD_NONE && grid->locations.items[first] == location ? first : location;
    if (hcd_has_flag(grid, i, HCD_POINT_USED) && grid->welded.items[i] != location)
      grid->flags.items[location] |= HCD_POINT_SLIT;
  }
}

static bool comes_before(hcd_vec a, hcd_vec b) {
  return a.x != b.x ? a.x < b.x : a.y != b.y ? a.y < b.y : a.z < b.z;
}

/* A welded point takes a place that does not depend on the order of the blocks or the ranks. */
static hcd_status apply_weld(hcd_grid *grid) {
  const hcd_index *welded = grid->welded.items;
  hcd_vec *x = grid->points.items;
  HCD_RESERVE(&grid->arena, grid->next_copy, hcd_point_count(grid));
  hcd_index *next_copy = grid->next_copy.items;
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    const hcd_index location = grid->locations.items[i];
    next_copy[grid->next_copy.count++] = HCD_NONE;
    if (!hcd_has_flag(grid, i, HCD_POINT_USED) || location == i)
      continue;
    grid->has_welds |= welded[i] != i;
    if (welded[i] == i) {
      next_copy[i] = next_copy[location];
      next_copy[location] = i;
    } else if (comes_before(x[i], x[welded[i]])) {
      x[welded[i]] = x[i];
    }
  }
  const hcd_index_list *nodes = &grid->lists[HCD_DOMAIN].nodes;
  for (int64_t k = 0; grid->has_welds && k < nodes->count; k++)
    if (nodes->items[k] != HCD_NONE)
      nodes->items[k] = welded[nodes->items[k]];
  return HCD_OK;
}

hcd_status hcd_weld(hcd_grid *grid) {
  hcd_context *context = grid->arena.context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  bool any_coincide = false;
  HCD_RESERVE(&grid->arena, grid->welded, hcd_point_count(grid));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    const bool is_used = hcd_has_flag(grid, i, HCD_POINT_USED);
    grid->welded.items[grid->welded.count++] = is_used ? i : grid->locations.items[i];
    any_coincide |= is_used && grid->locations.items[i] != i;
  }
  HCD_TRY(hcd_on_any_rank(context, &any_coincide));
  if (any_coincide) {
    hcd_keyed_list ids = {0};
    bool ids_are_useless = false;
    HCD_TRY(sort_global_ids(grid, &ids, &ids_are_useless));
    if (ids_are_useless)
      HCD_TRY(hcd_weld_by_place(grid));
    else
      weld_by_global_ids(grid, &ids);
  }
  hcd_arena_rewind(&context->scratch, checkpoint);
  return apply_weld(grid);
}
