#include "cells/patch.h"

hcd_status hcd_open_patch(const hcd_grid *grid, hcd_list_kind kind, hcd_patch *patch) {
  hcd_context *context = grid->arena.context;
  const hcd_cell_list *cells = &grid->lists[kind];
  const hcd_index *locations = grid->locations.items;
  *patch = (hcd_patch){.grid = grid, .cells = cells};
  HCD_NEW(&context->scratch, patch->is_touched, hcd_point_count(grid));
  HCD_RESERVE(&context->scratch, patch->by_location, 0);
  for (hcd_index cell = 0; cell < hcd_cell_count(cells); cell++) {
    const hcd_nodes nodes = hcd_nodes_of(cells, cell);
    if (!hcd_is_on_mesh(grid, nodes))
      continue;
    for (int k = 0; k < nodes.size; k++) {
      patch->is_touched[locations[nodes.at[k]]] = true;
      if (hcd_dimension_of(hcd_shape_of(cells, cell)) == grid->dimension - 1)
        HCD_APPEND(&context->scratch, patch->by_location,
                   (hcd_keyed){locations[nodes.at[k]], cell});
    }
  }
  for (hcd_index i = 0; i < grid->locations.count; i++) /* centres have no location */
    patch->is_touched[i] = locations[i] != HCD_NONE && patch->is_touched[locations[i]];
  HCD_NEW(&context->scratch, patch->covering, 2 * patch->by_location.count);
  return hcd_sort_list(context, &patch->by_location);
}

/* Whether each point of the face has one of the patch's cell for it, or the other way round. */
static bool all_match(const hcd_grid *grid, hcd_nodes cell, hcd_nodes face, bool of_face) {
  const hcd_nodes outer = of_face ? face : cell;
  const hcd_nodes inner = of_face ? cell : face;
  for (int a = 0; a < outer.size; a++) {
    bool is_found = false;
    for (int b = 0; b < inner.size && !is_found; b++)
      is_found = hcd_stands_for(grid, cell.at[of_face ? b : a], face.at[of_face ? a : b]);
    if (!is_found)
      return false;
  }
  return true;
}

/* Appends the cells at a corner that hold the face, or that lie in it. */
static int list_at(const hcd_patch *patch, hcd_nodes face, int corner, bool holding, int count) {
  const hcd_keyed_list *by_location = &patch->by_location;
  const uint64_t location = patch->grid->locations.items[face.at[corner]];
  for (int64_t k = hcd_lower_bound(by_location, location);
       k < by_location->count && by_location->items[k].key == location &&
       count < 2 * by_location->count;
       k++)
    if (all_match(patch->grid, hcd_nodes_of(patch->cells, by_location->items[k].item), face,
                  holding))
      patch->covering[count++] = by_location->items[k].item;
  return count;
}

int hcd_cover(const hcd_patch *patch, hcd_nodes face) {
  /* A face that has collapsed lies in many cells, and stands for none. */
  if (hcd_count_flagged(face, patch->is_touched) < face.size ||
      hcd_point_set_of(face, patch->grid->locations.items).size < patch->grid->dimension)
    return 0;
  int count = list_at(patch, face, 0, true, 0);
  if (count > 0)
    return count;
  for (int corner = 0; corner < face.size; corner++) {
    const int before = count;
    count = list_at(patch, face, corner, false, count);
    if (count == before)
      return 0;
  }
  return count;
}

hcd_status hcd_list_covers(const hcd_grid *grid, hcd_list_kind kind, hcd_cover_list *covers) {
  hcd_context *context = grid->arena.context;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  *covers = (hcd_cover_list){0};
  if (hcd_cell_count(&grid->lists[kind]) == 0)
    return HCD_OK;
  hcd_patch patch;
  HCD_TRY(hcd_open_patch(grid, kind, &patch));
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(context, cell));
    if (hcd_count_flagged(hcd_nodes_of(domain, cell), patch.is_touched) < grid->dimension)
      continue;
    for (hcd_face face = {0}; hcd_next_face(domain, cell, &face);)
      for (int k = 0, count = hcd_cover(&patch, face.nodes); k < count; k++)
        HCD_APPEND(&context->scratch, *covers,
                   (hcd_cover_entry){cell, face.position, patch.covering[k], k == 0});
  }
  return HCD_OK;
}
