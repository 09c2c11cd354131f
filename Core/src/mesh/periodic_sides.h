/* Joins a mesh's periodic sides by links, and takes them out of its boundary. */
#ifndef HCD_PERIODIC_SIDES_H
#define HCD_PERIODIC_SIDES_H

#include "mesh/mesh.h"

/* The mesh's periods are set. `is_candidate` flags the facets that may be sides; with `are_chosen`,
 * all of them should be. It comes before hcd_connect_ranks. */
hcd_status hcd_join_periodic_sides(hcd_mesh *mesh, const bool *is_candidate, bool are_chosen,
                                   hcd_warnings *warnings);

/* Makes the twin with the least key the leader of its twins. `followed` gets, for each point, the
 * link that leads towards its leader, or HCD_NONE. */
hcd_status hcd_elect_leaders(const hcd_mesh *mesh, uint64_t *keys, hcd_index *followed);

/* Gives twins their leader's entry of an array. With `is_direction` it is turned on the way. */
hcd_status hcd_follow_leaders(const hcd_mesh *mesh, const hcd_index *followed, void *array,
                              size_t item_size, bool is_direction);

/* The low half of a key, which breaks ties alike on any number of ranks. */
static inline uint64_t hcd_tie_break(const hcd_mesh *mesh, hcd_index point) {
  return hcd_hash_place(mesh->points[point]) >> 32;
}

#endif
