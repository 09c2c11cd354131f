/* Checks periods, given or found: against each other, and against the mesh's boundary. */
#ifndef HCD_CHECK_PERIODS_H
#define HCD_CHECK_PERIODS_H

#include "periodic/side_set.h"

/* Measuring each row alone, or with the other's pitch, would miss the nearest blade. */
#define HCD_CURE_FOR_ROWS "Repeat the passages of each row until all rows span the same period."

bool hcd_are_parallel(hcd_vec a, hcd_vec b);

/* Adds a period and gives NULL, or gives the reason why it does not go with the others. */
const char *hcd_add_to_periods(hcd_periods *periods, const hcd_period *period);

/* Refuses a period that fits no side. Warns of one that just misses, or that does not fit a part of
 * the mesh. A rotation and a translation along its axis stay two periods if both fit, or else
 * become one screw. `unit` is the caller's length of 1, for the messages. */
hcd_status hcd_try_periods(hcd_context *context, const hcd_side_set *sides, double unit,
                           bool are_chosen, hcd_periods *periods, hcd_warnings *warnings);

/* Whether some period takes a facet onto the sides. */
bool hcd_is_periodic(const hcd_side_set *sides, const hcd_periods *periods,
                     const hcd_side_facet *facet);

#endif
