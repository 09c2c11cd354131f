/* A wall given by its points takes in the faces that they span, and the boundary's edges. */
#include "cells/centre.h"
#include "cells/face_table.h"
#include "wall/marks.h"
#include "wall/point_tags.h"

typedef struct tagging {
  hcd_marks *marks;
  const hcd_cell_list *domain;
  hcd_face_table table;
  hcd_point_tags tags;
  bool *is_on_boundary;
  uint8_t *is_on_wall_face; /* of the boundary */
} tagging;

/* Each corner has the part of the face between it, the middles of its edges and the centre. */
static hcd_status cut_into_corners(const tagging *work, hcd_nodes face) {
  hcd_marks *marks = work->marks;
  const hcd_vec *x = marks->grid->points.items;
  const hcd_vec centre = hcd_mean_of(x, face);
  const int steps[2] = {1, face.size - 1}; /* to the next corner, and to the one before */
  const int edges_at_corner = face.size < 3 ? face.size - 1 : 2;
  for (int k = 0; k < face.size; k++)
    for (int e = 0; e < edges_at_corner; e++) {
      const hcd_index edge[2] = {face.at[k], face.at[(k + steps[e]) % face.size]};
      HCD_APPEND(
          &marks->grid->arena, marks->corner_pieces,
          (hcd_wall_shape){.triangle = {{x[edge[0]], hcd_mean_of(x, (hcd_nodes){edge, 2}), centre}},
                           .label = work->tags.labels[edge[0]]});
    }
  return HCD_OK;
}

/* Marks a face of a cell, or an edge of one. */
static hcd_status mark_span(const tagging *work, hcd_index cell, hcd_nodes span, bool is_face) {
  const bool is_own = !work->domain->entries.items[cell].is_foreign;
  int32_t label = 0;
  if (!is_face && !is_own)
    return HCD_OK;
  if (hcd_vote_on_label(&work->tags, span, is_own, &label) && is_own)
    HCD_TRY(cut_into_corners(work, span));
  return is_face ? hcd_mark_face(work->marks, HCD_MARK_WALL, cell, span, label, (hcd_nodes){0})
                 : hcd_mark_nodes(work->marks, HCD_MARK_WALL, span, label, false);
}

static hcd_status mark_outer_face(const tagging *work, int64_t first) {
  hcd_face face;
  const hcd_index cell = hcd_face_at(&work->table, first, &face);
  const hcd_nodes nodes = face.nodes;
  const bool is_wall = hcd_are_all_tagged(&work->tags, nodes);
  for (int k = 0; k < nodes.size; k++) {
    work->is_on_boundary[nodes.at[k]] = true;
    work->is_on_wall_face[nodes.at[k]] |= is_wall;
  }
  for (hcd_face span = {0}; hcd_next_span(&work->tags, nodes, &span);)
    HCD_TRY(mark_span(work, cell, span.nodes, is_wall));
  return HCD_OK;
}

static double size_of(const tagging *work, hcd_nodes face) {
  const hcd_vec *x = work->marks->grid->points.items;
  return face.size == 2 ? hcd_distance(x[face.at[0]], x[face.at[1]])
                        : hcd_length(hcd_fan_of(x, face).area);
}

/* A face of this share of another's size is as large, but for rounding. */
static const double AS_LARGE = 0.999;

static bool is_largest_face(const tagging *work, hcd_index cell, hcd_nodes face) {
  const double size = size_of(work, face);
  int larger = 0;
  for (hcd_face other = {0}; hcd_next_face(work->domain, cell, &other);)
    larger += size_of(work, other.nodes) > AS_LARGE * size;
  return larger == 1;
}

/* Not one that only bridges two walls of the boundary, cuts off the corner where a plate meets such
 * a wall, or lies within a tagged volume. */
static bool is_inner_wall(const tagging *work, int64_t first) {
  hcd_face face;
  (void)hcd_face_at(&work->table, first, &face);
  const int on_walls = hcd_count_flagged(face.nodes, work->is_on_wall_face);
  if (!hcd_are_all_tagged(&work->tags, face.nodes) || on_walls == face.nodes.size)
    return false;
  bool has_open_side = false;
  for (int64_t k = first, end = hcd_run_end(&work->table.faces, first); k < end; k++) {
    const hcd_index cell = hcd_use_at(&work->table, k)->cell;
    if (!hcd_are_all_tagged(&work->tags, hcd_nodes_of(work->domain, cell)))
      has_open_side = true;
    else if (on_walls > 0 && is_largest_face(work, cell, face.nodes))
      return false;
  }
  return has_open_side;
}

static hcd_status mark_spanned_faces(tagging *work) {
  const hcd_grid *grid = work->marks->grid;
  const hcd_keyed_list *faces = &work->table.faces;
  HCD_TRY(hcd_tabulate_faces(grid->arena.context, work->domain,
                             (hcd_face_filter){work->tags.is_tagged, 2, grid->dimension, NULL},
                             &work->table));
  for (int64_t first = 0; first < faces->count; first = hcd_run_end(faces, first))
    if (!hcd_is_inner_face(&work->table, first))
      HCD_TRY(mark_outer_face(work, first));
  for (int64_t first = 0; first < faces->count; first = hcd_run_end(faces, first))
    if (hcd_is_inner_face(&work->table, first) && is_inner_wall(work, first)) {
      hcd_face face;
      const hcd_index cell = hcd_face_at(&work->table, first, &face);
      HCD_TRY(mark_span(work, cell, face.nodes, true));
    }
  return HCD_OK;
}

hcd_status hcd_mark_tagged_points(hcd_marks *marks) {
  const hcd_grid *grid = marks->grid;
  const hcd_cell_list *tags = &grid->lists[HCD_WALL_POINTS];
  if (hcd_cell_count(tags) == 0)
    return HCD_OK;
  hcd_arena *scratch = &grid->arena.context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  tagging work = {.marks = marks, .domain = &grid->lists[HCD_DOMAIN]};
  HCD_TRY(hcd_create_point_tags(grid->arena.context, hcd_point_count(grid), &work.tags));
  HCD_NEW(scratch, work.is_on_boundary, hcd_point_count(grid));
  HCD_NEW(scratch, work.is_on_wall_face, hcd_point_count(grid));
  for (hcd_index k = hcd_cell_count(tags) - 1; k >= 0; k--)
    for (hcd_index side = HCD_NONE;
         (side = hcd_next_copy(grid, tags->nodes.items[k], side)) != HCD_NONE;) {
      work.tags.is_tagged[side] = true;
      work.tags.labels[side] = tags->entries.items[k].tag;
    }
  HCD_TRY(mark_spanned_faces(&work));
  for (hcd_index k = 0; k < hcd_cell_count(tags) && !tags->entries.items[k].is_foreign; k++)
    for (hcd_index side = HCD_NONE;
         (side = hcd_next_copy(grid, tags->nodes.items[k], side)) != HCD_NONE;) {
      marks->has_inner_tags |= !work.is_on_boundary[side];
      if (work.tags.uses[side] != HCD_ON_PLAIN_FACE)
        HCD_TRY(hcd_mark_nodes(marks, HCD_MARK_WALL, (hcd_nodes){&side, 1}, work.tags.labels[side],
                               false));
    }
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}
