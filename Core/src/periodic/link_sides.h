/* Links each point of a mesh's periodic sides to its place on the opposite side. */
#ifndef HCD_LINK_SIDES_H
#define HCD_LINK_SIDES_H

#include "mesh/mesh.h"

/* The mesh's periods are set, and `is_side` flags its facets. Those that have an opposite leave the
 * boundary. It comes before hcd_connect_ranks. */
hcd_status hcd_link_sides(hcd_mesh *mesh, const bool *is_side);

#endif
