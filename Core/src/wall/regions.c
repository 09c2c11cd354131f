/* Cells of the domain's dimension as the wall: their skin is wall, and what lies within is solid.
 */
#include "cells/face_table.h"
#include "wall/marks.h"

static bool lies_on_mesh(const hcd_grid *grid, hcd_nodes nodes) {
  return grid->locations.items && hcd_is_on_mesh(grid, nodes);
}

/* A polygon that is no cell of the mesh is a wall itself, and not by its edges. */
static bool is_sheet(const hcd_marks *marks, hcd_index region, const bool *is_cell) {
  const hcd_cell_list *regions = &marks->grid->lists[HCD_WALL_REGIONS];
  return hcd_dimension_of(hcd_shape_of(regions, region)) == 2 &&
         (marks->is_straight || !is_cell[region]);
}

/* Flags the domain's cells that are solid, their points, and the regions' cells among them. */
static hcd_status match_cells(const hcd_grid *grid, bool *is_cell, bool *is_solid_point) {
  hcd_context *context = grid->arena.context;
  const hcd_cell_list *regions = &grid->lists[HCD_WALL_REGIONS];
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  hcd_keyed_list keys = {0};
  uint8_t *is_touched = NULL;
  HCD_NEW(&context->scratch, is_touched, hcd_point_count(grid));
  for (hcd_index region = 0; region < hcd_cell_count(regions); region++) {
    const hcd_nodes nodes = hcd_nodes_of(regions, region);
    if (!lies_on_mesh(grid, nodes))
      continue;
    HCD_APPEND(&context->scratch, keys,
               (hcd_keyed){hcd_point_set_of(nodes, grid->locations.items).key, region});
    for (int k = 0; k < nodes.size; k++)
      for (hcd_index side = HCD_NONE;
           nodes.at[k] != HCD_NONE && (side = hcd_next_copy(grid, nodes.at[k], side)) != HCD_NONE;)
        is_touched[side] = true;
  }
  HCD_TRY(hcd_sort_list(context, &keys));
  for (hcd_index cell = 0; keys.count > 0 && cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(context, cell));
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    if (hcd_count_flagged(nodes, is_touched) <= grid->dimension)
      continue;
    const uint64_t key = hcd_point_set_of(nodes, grid->locations.items).key;
    for (int64_t k = hcd_lower_bound(&keys, key); k < keys.count && keys.items[k].key == key; k++) {
      is_cell[keys.items[k].item] = true;
      domain->entries.items[cell].is_solid = true;
    }
    for (int k = 0; domain->entries.items[cell].is_solid && k < nodes.size; k++)
      if (nodes.at[k] != HCD_NONE)
        is_solid_point[nodes.at[k]] = true;
  }
  return HCD_OK;
}

/* A point that regions share takes the lowest of their labels, whatever their order. */
static hcd_status mark_solid_points(hcd_marks *marks, hcd_index region, const bool *is_solid_point,
                                    hcd_index *mark_after) {
  const hcd_cell_list *regions = &marks->grid->lists[HCD_WALL_REGIONS];
  const hcd_nodes nodes = hcd_nodes_of(regions, region);
  const int32_t label = regions->entries.items[region].tag;
  for (int k = 0; k < nodes.size; k++)
    for (hcd_index side = HCD_NONE;
         nodes.at[k] != HCD_NONE &&
         (side = hcd_next_copy(marks->grid, nodes.at[k], side)) != HCD_NONE;) {
      if (!is_solid_point[side]) /* it lies beyond an obstacle */
        continue;
      if (mark_after[side] == 0) {
        HCD_TRY(hcd_mark_nodes(marks, HCD_MARK_SOLID, (hcd_nodes){&side, 1}, label, false));
        mark_after[side] = (hcd_index)marks->list.count;
      }
      hcd_wall_part *point = &marks->list.items[mark_after[side] - 1].part;
      point->label = label < point->label ? label : point->label;
    }
  return HCD_OK;
}

/* Appends the skin to the wall's cells. */
static hcd_status add_skin(const hcd_marks *marks, const bool *is_cell) {
  hcd_grid *grid = marks->grid;
  hcd_context *context = grid->arena.context;
  const hcd_cell_list *regions = &grid->lists[HCD_WALL_REGIONS];
  hcd_index *names = NULL;
  hcd_face_table table;
  HCD_NEW(&context->scratch, names, hcd_point_count(grid));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    names[i] = lies_on_mesh(grid, (hcd_nodes){&i, 1}) ? grid->locations.items[i] : i;
  HCD_TRY(hcd_tabulate_faces(context, regions, (hcd_face_filter){.least_size = 2, .names = names},
                             &table));
  for (int64_t first = 0; first < table.faces.count; first = hcd_run_end(&table.faces, first)) {
    hcd_face face;
    const hcd_index region = hcd_face_at(&table, first, &face);
    hcd_cell_entry entry = regions->entries.items[region];
    entry.shape = hcd_shape_of_face(face.nodes.size);
    if (!is_sheet(marks, region, is_cell) && !hcd_is_inner_face(&table, first))
      HCD_TRY(hcd_add_cell(&grid->arena, &grid->lists[HCD_WALL_CELLS], entry, face.nodes));
  }
  return HCD_OK;
}

hcd_status hcd_mark_regions(hcd_marks *marks) {
  const hcd_grid *grid = marks->grid;
  hcd_context *context = grid->arena.context;
  const hcd_cell_list *regions = &grid->lists[HCD_WALL_REGIONS];
  if (hcd_cell_count(regions) == 0)
    return HCD_OK;
  const hcd_allocation *checkpoint = context->scratch.newest;
  bool *is_cell = NULL;
  bool *is_solid_point = NULL;
  hcd_index *mark_after = NULL; /* [points]: one past a solid point's mark, or 0 */
  bool has_skin = false;
  HCD_NEW(&context->scratch, is_cell, hcd_cell_count(regions));
  HCD_NEW(&context->scratch, mark_after, hcd_point_count(grid));
  HCD_NEW(&context->scratch, is_solid_point, hcd_point_count(grid));
  HCD_TRY(match_cells(grid, is_cell, is_solid_point));
  for (hcd_index region = 0; region < hcd_cell_count(regions); region++) {
    const hcd_cell_entry entry = regions->entries.items[region];
    if (!marks->is_straight && hcd_dimension_of(entry.shape) > grid->dimension)
      HCD_FAIL(
          context, HCD_ERROR_INPUT,
          "The wall has volume cells, but the mesh has none. Swap the mesh and the wall, give the "
          "wall's surface, or take the Straight route.");
    if (is_cell[region])
      HCD_TRY(mark_solid_points(marks, region, is_solid_point, mark_after));
    has_skin |= !is_sheet(marks, region, is_cell);
    if (is_sheet(marks, region, is_cell) && !entry.is_foreign)
      HCD_TRY(
          hcd_mark_nodes(marks, HCD_MARK_FREE, hcd_nodes_of(regions, region), entry.tag, false));
  }
  if (has_skin)
    HCD_TRY(add_skin(marks, is_cell));
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
