/* Nested dissection by METIS: an order of elimination that keeps a direct solver's factors small.
 */
#ifndef HCD_NESTED_DISSECTION_H
#define HCD_NESTED_DISSECTION_H

#include "mesh/mesh.h"

/* A bound on the bytes that ordering takes. Check first that they are free: METIS cannot report a
 * failed allocation, except through the signal handlers that it is kept from setting. */
double hcd_dissection_memory(const hcd_mesh *mesh);

/* Gives each point its place in the order, from 0. */
hcd_status hcd_order_by_dissection(const hcd_mesh *mesh, hcd_index *place_of);

#endif
