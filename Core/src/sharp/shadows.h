/* The distance of the points that do not see their nearest wall point. */
#ifndef HCD_SHADOWS_H
#define HCD_SHADOWS_H

#include "sharp/sharp.h"

/* Writes the distance, the direction and the label of the points in shadow, whose distance is
 * infinite on entry and stays so where no way leads. With `exactly`, triangles spare no effort. */
hcd_status hcd_fill_shadows(hcd_sharp *sharp, bool exactly);

/* Whether `exactly` would change nothing because the shadows are exact without it. */
bool hcd_shadows_are_exact(const hcd_mesh *mesh);

#endif
