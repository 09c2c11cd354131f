/* Finds the periods from the chosen sides alone. */
#ifndef HCD_FIND_PERIODS_H
#define HCD_FIND_PERIODS_H

#include "periodic/side_set.h"

/* Gives the fewest periods that take the sides onto each other, or fails. */
hcd_status hcd_find_periods(hcd_context *context, const hcd_side_set *sides, hcd_periods *periods);

#endif
