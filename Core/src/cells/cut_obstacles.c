/* Gives each side of an obstacle points of its own, which makes it boundary.
 *
 * A corner is a point in one cell. Two corners at a point are on one side if their cells share a
 * face that is no obstacle, or a point that is clear of all obstacles. */
#include "base/disjoint_sets.h"
#include "cells/patch.h"

typedef struct cutter {
  hcd_grid *grid;
  hcd_cell_list *domain;
  hcd_patch obstacles;
  hcd_keyed_list ties;    /* corners with one key are on one side */
  hcd_index_list corners; /* their positions in the domain's nodes */
} cutter;

static hcd_status tie(cutter *work, hcd_index point, uint64_t shared) {
  HCD_APPEND(&work->grid->arena.context->scratch, work->ties,
             (hcd_keyed){hcd_hash(hcd_hash(point) + shared), (hcd_index)work->corners.count - 1});
  return HCD_OK;
}

static hcd_status tie_corner(cutter *work, hcd_index cell, int corner) {
  const hcd_nodes nodes = hcd_nodes_of(work->domain, cell);
  const hcd_index point = nodes.at[corner];
  HCD_APPEND(&work->grid->arena.context->scratch, work->corners,
             work->domain->entries.items[cell].start + corner);
  HCD_TRY(tie(work, point, hcd_hash(hcd_point_set_of(nodes, NULL).key)));
  for (int k = 0; k < nodes.size; k++)
    if (nodes.at[k] != HCD_NONE && !work->obstacles.is_touched[nodes.at[k]])
      HCD_TRY(tie(work, point, nodes.at[k]));
  for (hcd_face face = {0}; hcd_next_face(work->domain, cell, &face);) {
    const hcd_point_set set = hcd_point_set_of(face.nodes, NULL);
    if (hcd_holds_point(face.nodes, point) && set.size >= work->grid->dimension &&
        hcd_cover(&work->obstacles, face.nodes) == 0)
      HCD_TRY(tie(work, point, hcd_hash(set.key)));
  }
  return HCD_OK;
}

static hcd_status add_side(hcd_grid *grid, hcd_index point) {
  const hcd_index copy = hcd_point_count(grid);
  const hcd_index location = grid->locations.items[point];
  HCD_APPEND(&grid->arena, grid->points, grid->points.items[point]);
  HCD_APPEND(&grid->arena, grid->flags, HCD_POINT_USED);
  HCD_APPEND(&grid->arena, grid->locations, location);
  HCD_APPEND(&grid->arena, grid->welded, copy);
  HCD_APPEND(&grid->arena, grid->cut_from, point);
  HCD_APPEND(&grid->arena, grid->next_copy, grid->next_copy.items[location]);
  grid->next_copy.items[location] = copy;
  return HCD_OK;
}

/* The first side keeps the point. A set's root comes first, and then holds the side's point. */
static hcd_status separate_sides(const cutter *work) {
  hcd_grid *grid = work->grid;
  hcd_arena *scratch = &grid->arena.context->scratch;
  hcd_index *nodes = work->domain->nodes.items;
  hcd_index *sides = NULL;
  bool *is_taken = NULL;
  HCD_TRY(hcd_create_sets(scratch, work->corners.count, &sides));
  HCD_TRY(hcd_create_sets(&grid->arena, hcd_point_count(grid), &grid->cut_from.items));
  grid->cut_from.count = grid->cut_from.room = hcd_point_count(grid);
  HCD_NEW(scratch, is_taken, hcd_point_count(grid));
  HCD_TRY(hcd_unite_equal_keys(grid->arena.context, work->ties.count, work->ties.items, sides));
  for (hcd_index k = 0; k < work->corners.count; k++) {
    hcd_index *node = &nodes[work->corners.items[k]];
    if (hcd_root_of(sides, k) != k) {
      *node = nodes[work->corners.items[hcd_root_of(sides, k)]];
    } else if (is_taken[*node]) {
      HCD_TRY(add_side(grid, *node));
      *node = hcd_point_count(grid) - 1;
    } else {
      is_taken[*node] = true;
    }
  }
  return HCD_OK;
}

hcd_status hcd_cut_at_obstacles(hcd_grid *grid) {
  hcd_context *context = grid->arena.context;
  if (hcd_cell_count(&grid->lists[HCD_OBSTACLES]) == 0)
    return HCD_OK;
  const hcd_allocation *checkpoint = context->scratch.newest;
  cutter work = {.grid = grid, .domain = &grid->lists[HCD_DOMAIN]};
  HCD_TRY(hcd_open_patch(grid, HCD_OBSTACLES, &work.obstacles));
  for (hcd_index cell = 0; cell < hcd_cell_count(work.domain); cell++) {
    HCD_TRY(hcd_poll_at(context, cell));
    const hcd_nodes nodes = hcd_nodes_of(work.domain, cell);
    for (int k = 0; k < nodes.size; k++)
      if (nodes.at[k] != HCD_NONE && work.obstacles.is_touched[nodes.at[k]])
        HCD_TRY(tie_corner(&work, cell, k));
  }
  HCD_TRY(separate_sides(&work));
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
