/* Keeps the values of periodic partners equal: points that a period takes to each other. */
#ifndef HCD_PARTNERS_H
#define HCD_PARTNERS_H

#include "mesh/mesh.h"

/* Makes the partner with the least key the leader of its partners. `followed` gets, for each point,
 * the link that leads towards its leader, or HCD_NONE. */
hcd_status hcd_elect_leaders(const hcd_mesh *mesh, uint64_t *keys, hcd_index *followed);

/* Gives partners their leader's entry of an array. With `is_direction` it is turned by the period.
 */
hcd_status hcd_follow_leaders(const hcd_mesh *mesh, const hcd_index *followed, void *array,
                              size_t item_size, bool is_direction);

/* The low half of a key, which breaks ties alike on any number of ranks. */
static inline uint64_t hcd_tie_break(const hcd_mesh *mesh, hcd_index point) {
  return hcd_hash_place(mesh->points[point]) >> 32;
}

#endif
