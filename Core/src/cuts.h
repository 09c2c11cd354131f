/* Finds where cells touch without being joined, which makes a false boundary inside a mesh. */
#ifndef HCD_CUTS_H
#define HCD_CUTS_H

#include "sharp.h"

/* Both add to the count, and use scratch memory. */
hcd_status hcd_count_twins(const hcd_sharp *sharp, hcd_index *twins);
hcd_status hcd_count_hanging_nodes(const hcd_sharp *sharp, hcd_index *count);

#endif
