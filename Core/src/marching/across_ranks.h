/* Paths across the borders between ranks. Only the distances that have decreased are sent. */
#ifndef HCD_ACROSS_RANKS_H
#define HCD_ACROSS_RANKS_H

#include "base/sort.h"
#include "visibility/sharp.h"

/* The copies that other ranks hold of this rank's points. */
typedef struct hcd_copy_list {
  hcd_keyed_list copies; /* by rising point, which is the key; the item is a place in the halo */
  int *ranks;            /* by place in the halo */
} hcd_copy_list;

hcd_status hcd_list_copies(hcd_arena *arena, const hcd_mesh *mesh, hcd_copy_list *list);

/* Gives the copies of the `decreased` points their distance, direction and label, and appends the
 * foreign points that have decreased, in scratch memory. All ranks call it together. */
hcd_status hcd_share_decreased(hcd_sharp *sharp, const hcd_copy_list *list,
                               hcd_index_list *decreased);

#endif
