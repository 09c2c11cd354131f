/* The exact Euclidean distance transform, by one pass along each axis over the lower envelope of
 * parabolas (Felzenszwalb and Huttenlocher). The axes must be at right angles. */
#ifndef HCD_DISTANCE_TRANSFORM_H
#define HCD_DISTANCE_TRANSFORM_H

#include "image/voxels.h"

typedef struct hcd_transform {
  hcd_voxels voxels;
  uint8_t site_flag; /* of the voxels that are measured to */
  bool is_to_boxes;  /* from the centres of cells to whole cells, and not from point to point */
  double *distances; /* [voxels]: infinite if there is no site */
  hcd_index *sites;  /* [voxels]: the nearest; or NULL */
} hcd_transform;

/* Call it for each of the lattice's axes, in order. Until the last, `distances` holds squares. */
hcd_status hcd_transform_along(hcd_context *context, const hcd_lattice *lattice, int axis,
                               const hcd_transform *transform);

#endif
