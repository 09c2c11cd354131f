/* Paths across periodic sides. */
#ifndef HCD_ACROSS_PERIODIC_SIDES_H
#define HCD_ACROSS_PERIODIC_SIDES_H

#include "base/sort.h"
#include "marching/facet_update.h"

/* For each point of a periodic side, the points of the opposite side that take their path from it.
 */
typedef hcd_keyed_list
    hcd_link_users; /* by rising key: the key is the point, and the item its user */

hcd_status hcd_list_link_users(hcd_arena *arena, const hcd_mesh *mesh, hcd_link_users *users);

/* Replaces `best`, whose `leg` is a unit vector, by a shorter path from a place on the opposite
 * side that is no partner. */
void hcd_arrive_across_side(const hcd_sharp *sharp, hcd_index point, hcd_arrival *best);

/* Replaces `best` by a partner's path that is shorter at all, or as long and has a lower label. */
bool hcd_copy_partner(const hcd_sharp *sharp, hcd_index point, hcd_arrival *best);

#endif
