/* The distance at a place inside a cell: exact in sight, and one Hopf-Lax step elsewhere. */
#ifndef HCD_IN_CELL_H
#define HCD_IN_CELL_H

#include "cells/cell_list.h"
#include "visibility/sharp.h"

/* The cells from `first` up to `end` of a list, which together hold a place. */
typedef struct hcd_enclosure {
  const hcd_cell_list *cells;
  hcd_index first, end;
  /* The mesh's point for one of their nodes, or HCD_NONE where no path leads. */
  hcd_index (*point_of)(const void *data, hcd_index node);
  const void *data;
} hcd_enclosure;

/* NaN where no path leads. `nearest` is a guess on entry, such as that of the last place. */
double hcd_distance_in_cell(const hcd_sharp *sharp, const hcd_enclosure *around, hcd_vec x,
                            hcd_nearest *nearest);

#endif
