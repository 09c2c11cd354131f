/* Puts the chosen cells on the welded mesh: as the domain's own faces where they lie on them, and
 * on both sides where they have no thickness. */
#include "cells/patch.h"
#include "wall/marks.h"

#include <inttypes.h>

static bool is_welded(const hcd_grid *grid) {
  return grid->welded.items != NULL;
}

/* Only a free wall may lie off the mesh. Any other that does is a sign of a wrong input. */
static hcd_status check_on_mesh(const hcd_grid *grid, hcd_warnings *warnings) {
  hcd_context *context = grid->arena.context;
  bool *is_seen = NULL;
  HCD_NEW(&context->scratch, is_seen, grid->own_point_count);
  double counts[2] = {0}; /* of all points, and of those off the mesh */
  double example[3] = {-INFINITY, -INFINITY, -INFINITY};
  for (int kind = HCD_WALL_CELLS; kind <= HCD_WALL_POINTS; kind++)
    for (hcd_index cell = 0; cell < hcd_cell_count(&grid->lists[kind]); cell++) {
      const hcd_cell_entry entry = grid->lists[kind].entries.items[cell];
      const hcd_nodes nodes = hcd_nodes_of(&grid->lists[kind], cell);
      for (int k = 0; !entry.is_free && !entry.is_foreign && k < nodes.size; k++) {
        const hcd_index point = nodes.at[k];
        if (point >= grid->own_point_count || is_seen[point])
          continue;
        is_seen[point] = true;
        counts[0]++;
        if (grid->locations.items[point] == HCD_NONE && counts[1]++ == 0)
          hcd_store_vec(hcd_scale(grid->unit, grid->points.items[point]), example);
      }
    }
  double last_with_example = counts[1] > 0 ? hcd_rank(context) : -1;
  HCD_TRY(hcd_reduce(context, HCD_MAX, &last_with_example, 1));
  if (last_with_example != hcd_rank(context))
    example[0] = example[1] = example[2] = -INFINITY;
  HCD_TRY(hcd_reduce(context, HCD_SUM, counts, 2));
  HCD_TRY(hcd_reduce(context, HCD_MAX, example, 3));
  if (counts[1] == 0)
    return HCD_OK;
  hcd_set_error(context,
                "The wall lies off the mesh at %.0f of its %.0f points, near (%g, %g, %g). Check "
                "that all of the mesh is loaded, or give a wall that lies elsewhere as a free one: "
                "in ParaView, as the Walls input.",
                counts[1], counts[0], example[0], example[1], example[2]);
  if (2 * counts[1] > counts[0])
    return HCD_ERROR_INPUT;
  hcd_warn(warnings, "%s Those parts were left out.", context->error);
  return HCD_OK;
}

/* A cell on points of the mesh that is no face of it: of a lower dimension, or through cells. */
static hcd_status mark_chord(hcd_marks *marks, hcd_nodes nodes, int32_t label) {
  const hcd_grid *grid = marks->grid;
  if (nodes.size > 2)
    HCD_TRY(hcd_mark_nodes(marks, HCD_MARK_FREE, nodes, label, false));
  if (nodes.size == 2) {
    const hcd_index ends[2] = {grid->welded.items[nodes.at[0]], grid->welded.items[nodes.at[1]]};
    HCD_TRY(hcd_mark_nodes(marks, HCD_MARK_WALL, (hcd_nodes){ends, 2}, label, false));
  }
  for (int k = 0; k < nodes.size; k++)
    for (hcd_index side = HCD_NONE; (side = hcd_next_copy(grid, nodes.at[k], side)) != HCD_NONE;)
      if (nodes.size != 2 || side != grid->welded.items[nodes.at[k]])
        HCD_TRY(hcd_mark_nodes(marks, HCD_MARK_WALL, (hcd_nodes){&side, 1}, label, false));
  return HCD_OK;
}

/* Flags the patch's cells that faces stand for. */
static hcd_status mark_covered_faces(hcd_marks *marks, hcd_list_kind kind, hcd_mark_role role,
                                     bool **is_placed) {
  const hcd_grid *grid = marks->grid;
  const hcd_cell_list *cells = &grid->lists[kind];
  hcd_cover_list covers = {0};
  HCD_NEW(&grid->arena.context->scratch, *is_placed, hcd_cell_count(cells));
  if (is_welded(grid))
    HCD_TRY(hcd_list_covers(grid, kind, &covers));
  for (int64_t k = 0; k < covers.count; k++) {
    const hcd_cover_entry cover = covers.items[k];
    hcd_face face;
    hcd_get_face(&grid->lists[HCD_DOMAIN], cover.cell, cover.position, &face);
    (*is_placed)[cover.patch_cell] = true;
    if (cover.is_first)
      HCD_TRY(hcd_mark_face(
          marks, role, cover.cell, face.nodes, cells->entries.items[cover.patch_cell].tag,
          role == HCD_MARK_WALL ? hcd_nodes_of(cells, cover.patch_cell) : (hcd_nodes){0}));
  }
  return HCD_OK;
}

static hcd_status mark_wall(hcd_marks *marks) {
  const hcd_grid *grid = marks->grid;
  bool *is_placed = NULL;
  HCD_TRY(mark_covered_faces(marks, HCD_WALL_CELLS, HCD_MARK_WALL, &is_placed));
  for (int kind = HCD_WALL_CELLS; kind <= HCD_WALL_POINTS; kind++)
    for (hcd_index cell = 0; cell < hcd_cell_count(&grid->lists[kind]); cell++) {
      HCD_TRY(hcd_poll_at(grid->arena.context, cell));
      const hcd_cell_entry entry = grid->lists[kind].entries.items[cell];
      const hcd_nodes nodes = hcd_nodes_of(&grid->lists[kind], cell);
      if (entry.is_foreign || (kind == HCD_WALL_CELLS && is_placed[cell]))
        continue;
      if (!is_welded(grid) || !hcd_is_on_mesh(grid, nodes)) {
        if (entry.is_free || marks->is_straight)
          HCD_TRY(hcd_mark_nodes(marks, HCD_MARK_FREE, nodes, entry.tag, false));
      } else if (kind == HCD_WALL_CELLS) {
        HCD_TRY(mark_chord(marks, nodes, entry.tag));
      }
    }
  return HCD_OK;
}

/* Obstacles and periodic sides must be faces of the mesh. */
static hcd_status mark_faces(hcd_marks *marks, hcd_list_kind kind, hcd_mark_role role,
                             const char *name) {
  hcd_context *context = marks->grid->arena.context;
  const hcd_cell_list *cells = &marks->grid->lists[kind];
  bool *is_placed = NULL;
  int64_t stray_count = 0;
  HCD_TRY(mark_covered_faces(marks, kind, role, &is_placed));
  for (hcd_index cell = 0; cell < hcd_cell_count(cells); cell++)
    stray_count +=
        !is_placed[cell] && !cells->entries.items[cell].is_foreign &&
        !(kind == HCD_OBSTACLES && cells->entries.items[cell].is_free) &&
        hcd_point_set_of(hcd_nodes_of(cells, cell), NULL).size >= marks->grid->dimension &&
        (!hcd_is_on_mesh(marks->grid, hcd_nodes_of(cells, cell)) ||
         hcd_point_set_of(hcd_nodes_of(cells, cell), marks->grid->locations.items).size >=
             marks->grid->dimension);
  HCD_TRY(hcd_count_over_ranks(context, &stray_count));
  if (stray_count > 0)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The %s have %" PRId64
             " cell%s that no face of the mesh stands for. Choose patches of "
             "this mesh, and check that all of it is loaded.",
             name, stray_count, hcd_plural(stray_count));
  return HCD_OK;
}

hcd_status hcd_mark_chosen_cells(hcd_marks *marks, hcd_warnings *warnings) {
  hcd_arena *scratch = &marks->grid->arena.context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  if (!marks->is_straight)
    HCD_TRY(check_on_mesh(marks->grid, warnings));
  HCD_TRY(mark_wall(marks));
  if (!marks->is_straight)
    HCD_TRY(mark_faces(marks, HCD_OBSTACLES, HCD_MARK_OBSTACLE, "obstacles"));
  if (is_welded(marks->grid))
    HCD_TRY(mark_faces(marks, HCD_PERIODIC_SIDES, HCD_MARK_SIDE, "periodic sides"));
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}
