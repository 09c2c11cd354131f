/* Finds the boundary as the caller's own faces, without a table of all the faces.
 *
 * Each face adds a hash of its directed edges to its points. The two cells of an inner face run
 * through it in opposite ways, so theirs cancel, and only points near the boundary keep a sum. */
#include "cells/face_table.h"
#include "cells/patch.h"
#include "wall/marks.h"

/* Changes its sign, and nothing else, when the face is wound the other way. */
static uint32_t signature_of(hcd_nodes face) {
  if (face.size == 2)
    return (uint32_t)(hcd_hash(face.at[1]) - hcd_hash(face.at[0]));
  uint64_t whole = 1;
  uint64_t turn = 0;
  for (int k = 0, last = face.size - 1; k < face.size; last = k++) {
    const uint64_t edge = hcd_hash(hcd_pair_key(face.at[last], face.at[k]));
    whole += face.at[last] == face.at[k] ? 0 : 2 * edge;
    turn += face.at[last] < face.at[k] ? edge : face.at[last] > face.at[k] ? -edge : 0;
  }
  return (uint32_t)(whole * turn);
}

static hcd_status find_outer_points(const hcd_grid *grid, uint8_t *may_be_outer) {
  hcd_context *context = grid->pool.context;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  uint32_t *sums = NULL;
  HCD_NEW(&context->scratch, sums, hcd_point_count(grid));
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(context, cell));
    for (hcd_face face = {0}; hcd_next_face(domain, cell, &face);) {
      const uint32_t signature = signature_of(face.nodes);
      for (int k = 0; k < face.nodes.size; k++)
        if (face.nodes.at[k] != face.nodes.at[k > 0 ? k - 1 : face.nodes.size - 1])
          sums[face.nodes.at[k]] += signature;
    }
  }
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    may_be_outer[i] = sums[i] != 0;
  return HCD_OK;
}

static hcd_status mark_outer_faces(hcd_marks *marks, hcd_mark_role role) {
  const hcd_grid *grid = marks->grid;
  hcd_context *context = grid->pool.context;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  const hcd_allocation *mark = context->scratch.newest;
  uint8_t *may_be_outer = NULL;
  hcd_face_table table;
  hcd_patch sides;
  HCD_NEW(&context->scratch, may_be_outer, hcd_point_count(grid));
  HCD_TRY(find_outer_points(grid, may_be_outer));
  HCD_TRY(hcd_open_patch(grid, HCD_PERIODIC_SIDES, &sides));
  HCD_TRY(hcd_tabulate_faces(
      context, domain, (hcd_face_filter){may_be_outer, grid->dimension, grid->dimension, NULL},
      &table));
  for (int64_t first = 0; first < table.faces.count; first = hcd_run_end(&table.faces, first)) {
    hcd_face face;
    const hcd_index cell = hcd_face_at(&table, first, &face);
    if (hcd_is_inner_face(&table, first) || hcd_cover(&sides, face.nodes) != 0)
      continue;
    if (role == HCD_MARK_BOUNDARY ||
        hcd_look_up(&marks->wall_faces, hcd_point_set_of(face.nodes, NULL).key) == HCD_NONE)
      HCD_TRY(hcd_mark_face(marks, role, cell, face.nodes, 0, (hcd_nodes){0}));
  }
  hcd_pool_rewind(&context->scratch, mark);
  return HCD_OK;
}

hcd_status hcd_mark_boundary(hcd_marks *marks, bool with_simplices) {
  const hcd_grid *grid = marks->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  /* The split mesh finds its boundary itself. It lacks only the faces that its facets came from. */
  if (!with_simplices && (grid->dimension == 2 || domain->nodes.count == 4 * domain->entries.count))
    return HCD_OK;
  return mark_outer_faces(marks, HCD_MARK_BOUNDARY);
}

hcd_status hcd_mark_possible_sides(hcd_marks *marks) {
  return mark_outer_faces(marks, HCD_MARK_SIDE);
}
