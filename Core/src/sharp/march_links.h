/* Ways across periodic sides. */
#ifndef HCD_MARCH_LINKS_H
#define HCD_MARCH_LINKS_H

#include "base/sort.h"
#include "sharp/march_step.h"

/* For each point of a periodic side, the points of the opposite side that take their way from it.
 */
typedef struct hcd_link_users {
  hcd_index count;
  hcd_keyed *pairs; /* [count], by rising key: the key is the point, and the item its user */
} hcd_link_users;

hcd_status hcd_list_link_users(hcd_pool *pool, const hcd_mesh *mesh, hcd_link_users *users);

/* Replaces `best`, whose `way` is a unit vector, by a shorter way from a place on the opposite side
 * that is no twin. */
void hcd_arrive_across_side(const hcd_sharp *sharp, hcd_index point, hcd_arrival *best);

/* Replaces `best` by a twin's way that is shorter at all, or as long and has a lower label. */
bool hcd_copy_twin(const hcd_sharp *sharp, hcd_index point, hcd_arrival *best);

#endif
