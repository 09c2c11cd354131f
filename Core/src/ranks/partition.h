/* Makes one mesh of the pieces that the ranks hold. */
#ifndef HCD_PARTITION_H
#define HCD_PARTITION_H

#include "cells/split.h"
#include "wall/marks.h"

/* Adds the cells of other ranks that touch this rank's points. Welding, fitting the wall and
 * splitting then go as on one rank, and are right at every own point. */
hcd_status hcd_add_border_layer(hcd_grid *grid);

/* Names the points, and gives each owner all the simplices and marks at its points. `ids` gets one
 * for each of the grid's points, or HCD_NONE, in the grid's arena. */
hcd_status hcd_hand_to_owners(hcd_marks *marks, hcd_simplices *simplices, int64_t **ids);

/* Moves all pieces to the first rank, where they follow each other. `point_start` and `cell_start`
 * have room for [ranks + 1], and tell there where each begins. */
hcd_status hcd_gather_grid(hcd_grid *grid, int64_t *point_start, int64_t *cell_start);

#endif
