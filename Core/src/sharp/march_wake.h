/* Which neighbours a point must wake when it falls, and for when. */
#ifndef HCD_MARCH_WAKE_H
#define HCD_MARCH_WAKE_H

#include "sharp/march_star.h"

/* A guess of the distance that `point` will have, or infinity if `fallen` cannot shorten its way.
 */
double hcd_wake_time(const hcd_sharp *sharp, hcd_index point, const hcd_footing *footing,
                     hcd_index fallen);

#endif
