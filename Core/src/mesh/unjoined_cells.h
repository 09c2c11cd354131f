/* Finds where cells touch without being joined, which makes a false boundary inside a mesh. */
#ifndef HCD_UNJOINED_CELLS_H
#define HCD_UNJOINED_CELLS_H

#include "mesh/mesh.h"

/* These count, over all ranks and among the points that `may_be_cut`: duplicate points, and
 * boundary facets that touch or pass one that faces them. They use scratch memory. */
hcd_status hcd_count_duplicates(const hcd_mesh *mesh, const bool *may_be_cut, int64_t *duplicates);
hcd_status hcd_count_overlaps(const hcd_mesh *mesh, const bool *may_be_cut, int64_t *overlaps);

#endif
