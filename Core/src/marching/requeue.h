/* Which neighbours must be queued again when a point's distance decreases, and for when. */
#ifndef HCD_REQUEUE_H
#define HCD_REQUEUE_H

#include "marching/star_search.h"

/* A guess of the distance that `point` will have, or infinity if `decreased` cannot shorten its
 * path.
 */
double hcd_requeue_time(const hcd_sharp *sharp, hcd_index point, const hcd_upwind_support *upwind,
                        hcd_index decreased);

#endif
