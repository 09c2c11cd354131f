/* Finds where cells touch without being joined, which makes a false boundary inside a mesh. */
#ifndef HCD_CUTS_H
#define HCD_CUTS_H

#include "sharp/sharp.h"

/* These add to a count, and use scratch memory: of duplicate points, and of boundary facets that
 * touch or pass one that faces them. */
hcd_status hcd_count_twins(const hcd_sharp *sharp, hcd_index *twins);
hcd_status hcd_count_overlaps(const hcd_sharp *sharp, hcd_index *overlaps);

#endif
