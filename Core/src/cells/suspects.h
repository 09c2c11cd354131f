/* Narrows the search for points that coincide, so that a mesh pays only for its seams. */
#ifndef HCD_SUSPECTS_H
#define HCD_SUSPECTS_H

#include "cells/grid.h"

typedef enum hcd_suspicion {
  HCD_ALONE = 0,
  HCD_NEAR_LOOSE, /* a loose point may stand for it */
  HCD_ON_SEAM     /* it may coincide with another point of the domain */
} hcd_suspicion;

/* Fills one hcd_suspicion for each point. */
hcd_status hcd_find_suspects(const hcd_grid *grid, uint8_t *suspicions);

#endif
