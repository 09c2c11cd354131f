/* The windows and the nodes that wait, nearest first. A side's windows are taken together. */
#ifndef HCD_WINDOW_FRONT_H
#define HCD_WINDOW_FRONT_H

#include "sharp/sharp.h"
#include "sharp/window.h"

typedef struct hcd_queue_entry {
  double distance;
  hcd_index item; /* a side, or -1 - a node */
} hcd_queue_entry;

typedef struct hcd_front {
  hcd_layout layout;
  double tolerance; /* in a triangle's shortest sides; 0 for the exact distance */

  hcd_index wanted_count;
  double horizon; /* no node that was wanted is farther */

  HCD_LIST(hcd_queue_entry) queue; /* a binary heap; an item may be in it more than once */
  HCD_LIST(hcd_window) store;      /* the waiting lists; item 0 is not used */
  hcd_index spare;                 /* the list of the store's free items */
  HCD_LIST(hcd_window) row;        /* the windows of the side that was taken last */
  HCD_LIST(hcd_window) leaving;    /* room for what goes on from them */
  hcd_index *past; /* [4 * cell_count] or NULL: the lists of windows that sides remember */
} hcd_front;

/* Puts a copy of `window` into a list of the store, which has room, in rising order from `link` on.
 * Gives the link to it. */
static inline hcd_index *hcd_link_window(hcd_front *front, hcd_index *link,
                                         const hcd_window *window) {
  hcd_window *store = front->store.items;
  const hcd_index slot = front->spare ? front->spare : (hcd_index)front->store.count++;
  front->spare = store[front->spare].next;
  while (*link && store[*link].low < window->low)
    link = &store[*link].next;
  store[slot] = *window;
  store[slot].next = *link;
  *link = slot;
  return link;
}

static inline void hcd_unlink_window(hcd_front *front, hcd_index *link) {
  const hcd_index slot = *link;
  *link = front->store.items[slot].next;
  front->store.items[slot].next = front->spare;
  front->spare = slot;
}

/* Gives the apex of `side` a way whose last leg comes from `entry`, if that is its shortest yet. */
hcd_status hcd_offer_way(hcd_front *front, hcd_index side, double distance, double entry,
                         int32_t label, bool is_bent);

/* Sends windows, in rising order, out of a triangle through `side`. Overwrites them. */
hcd_status hcd_send_windows(hcd_front *front, hcd_index side, hcd_window *windows, hcd_index count);

/* Takes turns until the wanted nodes are final, or nothing waits. */
hcd_status hcd_advance_windows(hcd_front *front);

/* Cuts back the row by the windows that its side has had before. */
hcd_status hcd_weigh_history(hcd_front *front, hcd_index side);

/* The two kinds of turn: the row crosses its triangle, or a node becomes a source. */
hcd_status hcd_cross_triangle(hcd_front *front, hcd_index side);
hcd_status hcd_start_from_node(hcd_front *front, hcd_index number);

hcd_status hcd_start_from_wall(hcd_front *front, const hcd_sharp *sharp);

#endif
