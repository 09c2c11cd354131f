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

/* The distance is NaN where no path leads, and may be infinite beyond the wall's limit. `nearest`
 * is a guess on entry, such as that of the last place. */
hcd_path_end hcd_path_end_in_cell(const hcd_sharp *sharp, const hcd_enclosure *around, hcd_vec x,
                                  hcd_nearest *nearest);

#endif
