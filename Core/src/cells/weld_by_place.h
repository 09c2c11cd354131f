/* Welds the points of each location where no global ids decide. */
#ifndef HCD_WELD_BY_PLACE_H
#define HCD_WELD_BY_PLACE_H

#include "cells/grid.h"

/* On entry each point of the domain stands for itself. Uses scratch memory. */
hcd_status hcd_weld_by_place(hcd_grid *grid);

#endif
