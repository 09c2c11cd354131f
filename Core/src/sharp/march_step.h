/* A step to any place from a facet, on which the directions at the corners tell how u bends. */
#ifndef HCD_MARCH_STEP_H
#define HCD_MARCH_STEP_H

#include "sharp/sharp.h"

/* The lesser of `best` and the distance at `x` by way of a triangle, or of a segment, which repeats
 * its last point. Corners without a distance are left out. */
double hcd_step_to_place(const hcd_sharp *sharp, hcd_vec x, const hcd_index facet[3], double best);

#endif
