/* What decides how an image is measured. */
#ifndef HCD_PLAN_H
#define HCD_PLAN_H

#include "image/voxels.h"

/* Why the transform would not give what a problem does, or NULL. It reads no label. */
const char *hcd_why_no_transform(const hcd_image *image, const hcd_lattice *lattice,
                                 unsigned outputs);

/* The points that have HCD_VOXEL_NOT_WALL are those of the cells outside the labelled region. So
 * the others lie deep within it. */
hcd_status hcd_flag_depths(hcd_context *context, const hcd_image *image, const hcd_lattice *lattice,
                           hcd_voxels labelled, hcd_voxels *points, bool *is_region);

/* Fills the plan's counts for a mask, and tells how many cells are open. */
hcd_status hcd_count_mask(hcd_context *context, const hcd_image *image, const hcd_lattice *lattice,
                          hcd_voxels labelled, hcd_image_plan *plan, int64_t *open_count);

#endif
