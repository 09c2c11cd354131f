/* The centres of cells and faces. A face is a fan round the mean of its corners, as in OpenFOAM. */
#ifndef HCD_CENTRE_H
#define HCD_CENTRE_H

#include "cells/grid.h"

typedef struct hcd_fan {
  hcd_vec mean;     /* of the corners */
  hcd_vec area;     /* along the normal that their order gives */
  hcd_vec centroid; /* of the fan */
  double warp;      /* the farthest that a corner lies from the plane */
  bool is_unfolded; /* no triangle of the fan is inverted */
} hcd_fan;

hcd_fan hcd_fan_of(const hcd_vec *points, hcd_nodes face);

/* Whether the choice of a diagonal would move the face by more than rounding. */
static inline bool hcd_is_warped(const hcd_fan *fan) {
  return fan->is_unfolded && fan->warp > 4 * HCD_ARITHMETIC_ERROR *
                                             (hcd_length(fan->mean) + sqrt(hcd_length(fan->area)));
}

hcd_vec hcd_mean_of(const hcd_vec *points, hcd_nodes nodes);

typedef struct hcd_centre {
  hcd_vec place;
  double measure; /* the cell's length, area or volume */
} hcd_centre;

/* The centroid, but for a layer's cell so thin and warped that its centroid may lie outside it. */
hcd_centre hcd_centre_of(const hcd_grid *grid, hcd_list_kind kind, hcd_index cell);

#endif
