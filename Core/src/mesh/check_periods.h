/* Tries the periods on the facets that may be periodic sides. */
#ifndef HCD_CHECK_PERIODS_H
#define HCD_CHECK_PERIODS_H

#include "mesh/side_set.h"

typedef struct hcd_period_trial {
  const hcd_side_set *sides;
  double rounding; /* of the coordinates */
  double unit;     /* with the bounds, for the messages */
  hcd_bounds bounds;
} hcd_period_trial;

/* Refuses a period that fits no facet, and warns of one that just misses. A rotation and a
 * translation along its axis stay two periods if both fit, or else become one screw. */
hcd_status hcd_try_periods(hcd_context *context, const hcd_period_trial *trial,
                           hcd_periods *periods, hcd_warnings *warnings);

#endif
