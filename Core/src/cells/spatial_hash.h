/* A spatial hash gives the candidates for coincident points, so that a mesh pays only for its
 * seams. */
#ifndef HCD_SPATIAL_HASH_H
#define HCD_SPATIAL_HASH_H

#include "cells/grid.h"

typedef enum hcd_candidacy {
  HCD_ALONE = 0,
  HCD_NEAR_LOOSE, /* a loose point may stand for it */
  HCD_ON_SEAM     /* it may coincide with another point of the domain */
} hcd_candidacy;

/* Fills one hcd_candidacy for each point. */
hcd_status hcd_find_candidates(const hcd_grid *grid, uint8_t *candidacies);

#endif
