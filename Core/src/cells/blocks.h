/* Checks the caller's blocks, and reads them into a grid. */
#ifndef HCD_BLOCKS_H
#define HCD_BLOCKS_H

#include "cells/grid.h"

typedef struct hcd_choice {
  hcd_list_kind kind; /* wall cells, wall points, obstacles or periodic sides */
  int block;
  hcd_index number; /* of the cell or the point */
  int32_t label;
} hcd_choice;

/* The list that a chosen cell goes to. */
static inline hcd_list_kind hcd_kind_of_role(hcd_role role) {
  return role == HCD_ROLE_WALL       ? HCD_WALL_CELLS
         : role == HCD_ROLE_OBSTACLE ? HCD_OBSTACLES
                                     : HCD_PERIODIC_SIDES;
}

typedef struct hcd_input {
  HCD_LIST(hcd_block) blocks;
  HCD_LIST(hcd_choice) choices;
  bool ignores_obstacles; /* as the straight route does */
} hcd_input;

/* Where a block's points and cells lie in the grid's numbering. */
typedef struct hcd_placement {
  hcd_index first_point, point_count;
  hcd_index first_cell, cell_count;
  bool is_free;
  bool is_of_domain;   /* it has cells of the highest dimension */
  bool repeats_points; /* an earlier block that is not free has the same array */
} hcd_placement;

/* Checks what can be told without reading the arrays. */
hcd_status hcd_check_block(hcd_context *context, const hcd_block *block);

/* A cell of the domain's dimension that is an obstacle is left out of the domain. */
bool hcd_is_solid_obstacle(const hcd_grid *grid, const hcd_block *block, hcd_choice choice);

/* Makes the points, the dimension and the chosen cells. `placements` has room for each block. */
hcd_status hcd_read_points_and_choices(hcd_grid *grid, const hcd_input *input,
                                       hcd_placement *placements);

/* Adds the domain's cells, and flags the points. */
hcd_status hcd_read_domain(hcd_grid *grid, const hcd_input *input, const hcd_placement *placements,
                           bool with_lower_cells);

#endif
