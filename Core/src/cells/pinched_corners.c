/* Finds the corners that two different faces have in common. */
#include "cells/face_split.h"

/* A point with more cells of fixed shapes than this has no pinched corner. Polyhedra have them at
 * any point, and so have the pyramids that a reader has cut polyhedra into. */
enum { FEW_SOLIDS = 6, FEW_POLYGONS = 2 };

typedef struct face_corner {
  uint64_t face;
  hcd_index tip;
} face_corner;

typedef struct pinch_search {
  hcd_context *context;
  uint8_t *is_candidate; /* [points] */
  hcd_keyed_list keys;
  HCD_LIST(face_corner) corners;
} pinch_search;

static hcd_status find_candidates(const hcd_grid *grid, pinch_search *search) {
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  enum { COUNT = 0x3f, HAS_WIDE_FACE = 0x40, ANY_COUNT = 0x80 };
  uint8_t *state = search->is_candidate;
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(search->context, cell));
    const hcd_shape shape = hcd_shape_of(domain, cell);
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    const int marks = (nodes.size > grid->dimension + 1 ? HAS_WIDE_FACE : 0) |
                      (shape == HCD_SHAPE_POLYHEDRON || shape == HCD_SHAPE_PYRAMID ? ANY_COUNT : 0);
    for (int k = 0; k < nodes.size; k++)
      if (nodes.at[k] != HCD_NONE)
        state[nodes.at[k]] = (state[nodes.at[k]] + ((state[nodes.at[k]] & COUNT) < COUNT)) | marks;
  }
  const int few = grid->dimension == 3 ? FEW_SOLIDS : FEW_POLYGONS;
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    state[i] = state[i] & HAS_WIDE_FACE && (state[i] & ANY_COUNT || (state[i] & COUNT) <= few);
  return HCD_OK;
}

static hcd_status list_corners(pinch_search *search, hcd_nodes face) {
  if (hcd_count_flagged(face, search->is_candidate) == 0)
    return HCD_OK;
  const uint64_t face_key = hcd_point_set_of(face, NULL).key;
  for (int k = 0, last = face.size - 1; k < face.size; last = k++) {
    const hcd_index tip = face.at[k];
    const hcd_index after = face.at[k + 1 < face.size ? k + 1 : 0];
    if (!search->is_candidate[tip] || tip == after || tip == face.at[last])
      continue;
    HCD_APPEND(
        &search->context->scratch, search->keys,
        (hcd_keyed){hcd_corner_key(face.at[last], tip, after), (hcd_index)search->keys.count});
    HCD_APPEND(&search->context->scratch, search->corners, (face_corner){face_key, tip});
  }
  return HCD_OK;
}

hcd_status hcd_find_pinches(hcd_face_splitter *splitter) {
  hcd_grid *grid = splitter->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  if (domain->nodes.count == (grid->dimension + 1) * domain->entries.count)
    return HCD_OK;
  pinch_search search = {.context = grid->arena.context};
  const hcd_allocation *checkpoint = search.context->scratch.newest;
  HCD_NEW(&search.context->scratch, search.is_candidate, hcd_point_count(grid));
  HCD_TRY(find_candidates(grid, &search));
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(search.context, cell));
    if (grid->dimension == 2)
      HCD_TRY(list_corners(&search, hcd_nodes_of(domain, cell)));
    else if (hcd_count_flagged(hcd_nodes_of(domain, cell), search.is_candidate) > 0)
      for (hcd_face face = {0}; hcd_next_face(domain, cell, &face);)
        HCD_TRY(list_corners(&search, face.nodes));
  }
  HCD_TRY(hcd_sort_list(search.context, &search.keys));
  for (int64_t k = 1; k < search.keys.count; k++) {
    const hcd_keyed *pair = &search.keys.items[k - 1];
    const face_corner *corner = &search.corners.items[pair[1].item];
    if (pair[0].key != pair[1].key || search.corners.items[pair[0].item].face == corner->face)
      continue;
    if (!splitter->is_pinched)
      HCD_NEW(&grid->arena, splitter->is_pinched, hcd_point_count(grid));
    splitter->is_pinched[corner->tip] = true;
    HCD_APPEND(&grid->arena, splitter->pinches, pair[1]);
  }
  hcd_arena_rewind(&search.context->scratch, checkpoint);
  return HCD_OK;
}
