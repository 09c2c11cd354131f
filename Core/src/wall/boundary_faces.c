/* Finds the boundary as the caller's own faces, without a table of all the faces.
 *
 * Each face adds a hash of its directed edges to its points. The two cells of an inner face run
 * through it in opposite senses, so theirs cancel, and only points near the boundary keep a sum. */
#include "cells/face_table.h"
#include "cells/patch.h"
#include "wall/mark_sides.h"

/* Changes its sign, and nothing else, when the face is wound in the other sense. */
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
  hcd_context *context = grid->arena.context;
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

/* In scratch memory. The faces whose runs are not inner are the boundary. */
static hcd_status tabulate_outer_faces(const hcd_grid *grid, hcd_face_table *table) {
  hcd_context *context = grid->arena.context;
  uint8_t *may_be_outer = NULL;
  HCD_NEW(&context->scratch, may_be_outer, hcd_point_count(grid));
  HCD_TRY(find_outer_points(grid, may_be_outer));
  return hcd_tabulate_faces(context, &grid->lists[HCD_DOMAIN],
                            (hcd_face_filter){may_be_outer, grid->dimension, grid->dimension, NULL},
                            table);
}

hcd_status hcd_mark_boundary(hcd_marks *marks, bool with_simplices) {
  const hcd_grid *grid = marks->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  /* The split mesh finds its boundary itself. It lacks only the faces that its facets came from. */
  if (!with_simplices && (grid->dimension == 2 || domain->nodes.count == 4 * domain->entries.count))
    return HCD_OK;
  hcd_arena *scratch = &grid->arena.context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  hcd_face_table table;
  hcd_patch sides;
  HCD_TRY(tabulate_outer_faces(grid, &table));
  HCD_TRY(hcd_open_patch(grid, HCD_PERIODIC_SIDES, &sides));
  for (int64_t first = 0; first < table.faces.count; first = hcd_run_end(&table.faces, first)) {
    hcd_face face;
    const hcd_index cell = hcd_face_at(&table, first, &face);
    if (!hcd_is_inner_face(&table, first) && hcd_cover(&sides, face.nodes) == 0)
      HCD_TRY(hcd_mark_face(marks, HCD_MARK_BOUNDARY, cell, face.nodes, 0, (hcd_nodes){0}));
  }
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}

/* The marks that say what a facet is: sides under their own keys, and the rest. */
static hcd_status sort_roles(const hcd_marks *marks, hcd_keyed_list *sides, hcd_keyed_list *taken) {
  hcd_context *context = marks->grid->arena.context;
  for (hcd_index k = 0; k < marks->list.count; k++) {
    const hcd_mark *mark = &marks->list.items[k];
    const hcd_keyed entry = {hcd_key_of_part(mark->part.point), k};
    if (mark->role == HCD_MARK_SIDE)
      HCD_APPEND(&context->scratch, *sides, entry);
    if (mark->role == HCD_MARK_WALL || mark->role == HCD_MARK_OBSTACLE)
      HCD_APPEND(&context->scratch, *taken, entry);
  }
  HCD_TRY(hcd_sort_list(context, sides));
  return hcd_sort_list(context, taken);
}

hcd_status hcd_list_boundary(hcd_marks *marks, bool is_whole_boundary, hcd_boundary *boundary) {
  const hcd_grid *grid = marks->grid;
  hcd_context *context = grid->arena.context;
  const hcd_facet_kind open = boundary->has_chosen_sides ? HCD_FACET_SPARE : HCD_FACET_SIDE;
  /* A patch that was passed over when the sides were chosen is meant as wall, even if it fits. */
  const bool are_patches_wall = is_whole_boundary && boundary->has_chosen_sides;
  hcd_keyed_list sides = {0};
  hcd_keyed_list taken = {0};
  hcd_face_table table;
  hcd_patch patches;
  HCD_TRY(sort_roles(marks, &sides, &taken));
  HCD_TRY(tabulate_outer_faces(grid, &table));
  HCD_TRY(hcd_open_patch(grid, HCD_LOWER_CELLS, &patches));
  const int64_t kept = marks->list.count;
  for (int64_t first = 0; first < table.faces.count; first = hcd_run_end(&table.faces, first)) {
    hcd_face face;
    const hcd_index cell = hcd_face_at(&table, first, &face);
    if (hcd_is_inner_face(&table, first))
      continue;
    const bool is_wall = are_patches_wall && hcd_cover(&patches, face.nodes) > 0;
    /* The marks lend their splitting of the face. */
    HCD_TRY(hcd_mark_face(marks, HCD_MARK_SIDE, cell, face.nodes, 0, (hcd_nodes){0}));
    while (marks->list.count > kept) {
      hcd_outer_facet own = {marks->list.items[--marks->list.count].part,
                             hcd_point_set_of(face.nodes, NULL).key, open};
      const uint64_t key = hcd_key_of_part(own.part.point);
      const hcd_index side = hcd_look_up(&sides, key);
      if (side != HCD_NONE) {
        own.kind = HCD_FACET_SIDE;
        own.part.label = marks->list.items[side].part.label;
      } else if (is_wall || hcd_look_up(&taken, key) != HCD_NONE) {
        own.kind = HCD_FACET_TAKEN;
      }
      HCD_APPEND(&context->scratch, boundary->own, own);
      HCD_APPEND(&context->scratch, boundary->all.facets, hcd_side_facet_of(grid, &own));
    }
  }
  return hcd_gather_side_set(context, &grid->rounding, grid->bounds, &boundary->all);
}
