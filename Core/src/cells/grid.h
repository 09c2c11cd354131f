/* The cells of all blocks in one numbering, as they are before they are split into simplices. */
#ifndef HCD_GRID_H
#define HCD_GRID_H

#include "base/ranks.h"
#include "base/rounding.h"
#include "cells/cell_list.h"

typedef enum hcd_list_kind {
  HCD_DOMAIN,       /* these two are tagged with the numbers of the caller's cells */
  HCD_LOWER_CELLS,  /* of a lower dimension: kept only if something asks for them */
  HCD_WALL_CELLS,   /* the rest are tagged with labels */
  HCD_WALL_POINTS,  /* vertices that stand for the faces among them */
  HCD_WALL_REGIONS, /* of the domain's dimension, or above */
  HCD_OBSTACLES,
  HCD_PERIODIC_SIDES,
  HCD_LIST_KINDS
} hcd_list_kind;

enum {
  HCD_POINT_USED = 1,  /* by a cell of the domain */
  HCD_POINT_LOOSE = 2, /* not used, but it stands for the point of the domain at its place */
  HCD_POINT_RIM = 4,   /* where a structured grid may meet itself */
  HCD_POINT_GHOST = 8, /* may be a copy of another point of its own component */
  HCD_POINT_SLIT =
      16, /* at a location: the input keeps some points there apart, as the sides of a slit */
  HCD_POINT_FREE = 32 /* of a block that need not lie on the mesh */
};

typedef struct hcd_grid {
  hcd_arena arena;
  int dimension;
  int64_t block_count; /* of those that have cells of the domain, on all ranks */
  double unit;         /* the caller's length of 1 here: a power of two */
  hcd_bounds bounds; /* of all ranks' domain; until that is read, of the blocks that are not free */
  hcd_rounding rounding, patch_rounding; /* of the domain's blocks, and of the others */

  /* This rank's points come first. Those of other ranks, cut copies and centres follow. */
  hcd_index own_point_count, own_cell_count;
  HCD_LIST(hcd_vec) points;
  HCD_LIST(uint8_t) flags;
  HCD_LIST(int64_t) global_ids; /* negative where a point has none; or empty */
  hcd_cell_list lists[HCD_LIST_KINDS];
  HCD_LIST(int64_t) origins; /* for each foreign cell of the domain: see ranks/numbering.c */

  /* A connected component of the domain's cells is a block, a rank's piece, or one of the
   * pieces that a reader has appended. Components are welded to each other, and not to themselves.
   */
  hcd_index_list components;
  hcd_index component_count;
  /* Coincident points have one location, named by the first of the domain's among them; HCD_NONE
   * off the mesh. */
  hcd_index_list locations;
  hcd_index_list welded;    /* the point that stands for each, or HCD_NONE */
  hcd_index_list next_copy; /* from a location through the other welded points there, to HCD_NONE */
  hcd_index_list cut_from;  /* the welded point that a side was before obstacles cut it; or empty */
  bool has_welds;           /* some points were welded */
} hcd_grid;

static inline hcd_index hcd_point_count(const hcd_grid *grid) {
  return (hcd_index)grid->points.count;
}

static inline bool hcd_has_flag(const hcd_grid *grid, hcd_index point, int flags) {
  return (grid->flags.items[point] & flags) != 0;
}

/* How far a point with these flags may lie from the point of the domain that it stands for. Blocks
 * and patches are meant to meet. A free wall may be meant to lie apart, so only rounding counts. */
static inline hcd_rounding hcd_rounding_of_points(const hcd_grid *grid, int flags) {
  hcd_rounding rounding = flags & HCD_POINT_LOOSE
                              ? hcd_coarser_rounding(grid->rounding, grid->patch_rounding)
                              : grid->rounding;
  if (flags & HCD_POINT_FREE)
    return rounding;
  rounding = hcd_double_rounding(rounding); /* two copies of a point may round apart */
  rounding.least += HCD_MESHING_TOLERANCE * hcd_diagonal_of(grid->bounds);
  return rounding;
}

/* Whether every point of a cell has a location. */
static inline bool hcd_is_on_mesh(const hcd_grid *grid, hcd_nodes nodes) {
  for (int k = 0; k < nodes.size; k++)
    if (nodes.at[k] != HCD_NONE && grid->locations.items[nodes.at[k]] == HCD_NONE)
      return false;
  return true;
}

/* The welded point that a side was before obstacles cut it. */
static inline hcd_index hcd_uncut(const hcd_grid *grid, hcd_index side) {
  return grid->cut_from.items ? grid->cut_from.items[side] : side;
}

/* Whether a point of a patch stands for a point of the domain. One that is itself a point of the
 * domain does not stand for the other side of a slit, so one side of a baffle can be wall alone. */
static inline bool hcd_stands_for(const hcd_grid *grid, hcd_index patch_point, hcd_index point) {
  const hcd_index location = grid->locations.items[point];
  return grid->locations.items[patch_point] == location &&
         (!hcd_has_flag(grid, patch_point, HCD_POINT_USED) ||
          !hcd_has_flag(grid, location, HCD_POINT_SLIT) ||
          grid->welded.items[patch_point] == hcd_uncut(grid, grid->welded.items[point]));
}

/* Steps through the welded points that a point stands for, from HCD_NONE to HCD_NONE. */
static inline hcd_index hcd_next_copy(const hcd_grid *grid, hcd_index point, hcd_index side) {
  side = side == HCD_NONE ? grid->locations.items[point] : grid->next_copy.items[side];
  while (side != HCD_NONE && !hcd_stands_for(grid, point, side))
    side = grid->next_copy.items[side];
  return side;
}

/* Fails unless 32-bit indices can number this many `things`. */
hcd_status hcd_require_count(hcd_context *context, int64_t count, const char *things);

/* The steps that make one domain of the blocks, in order. After hcd_weld, the domain's cells name
 * welded points only. */
hcd_status hcd_find_components(hcd_grid *grid);
hcd_status hcd_find_coincident_points(hcd_grid *grid);
hcd_status hcd_weld(hcd_grid *grid);
hcd_status hcd_cut_at_obstacles(hcd_grid *grid);

#endif
