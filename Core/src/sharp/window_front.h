/* The windows and the nodes that wait. A side's windows are taken together. */
#ifndef HCD_WINDOW_FRONT_H
#define HCD_WINDOW_FRONT_H

#include "sharp/sharp.h"
#include "sharp/window_queue.h"
#include "sharp/window_store.h"
#include "sharp/window_turns.h"

typedef struct hcd_triangle_state {
  hcd_index waiting[3]; /* the first bundle that waits to enter by each side, or 0 */
  uint16_t turns[3];    /* how often each side was taken, up to UINT16_MAX */
} hcd_triangle_state;

enum { HCD_MANY_TURNS = 24 };

typedef struct hcd_past_window {
  hcd_window window;
  hcd_index next; /* or 0 */
} hcd_past_window;

/* The windows that some sides remember. */
typedef struct hcd_history {
  hcd_index *first;                  /* [4 * cell_count], or NULL while no side does */
  HCD_LIST(hcd_past_window) windows; /* item 0 is not used */
  hcd_index spare;                   /* the list of the free items */
} hcd_history;

typedef struct hcd_front {
  hcd_layout layout;
  double tolerance; /* in a triangle's shortest sides; 0 for the exact distance */

  hcd_index wanted_count;
  double horizon; /* no node that was wanted is farther */

  hcd_triangle_state *states; /* [cell_count] */
  hcd_window_store store;
  hcd_queue sides, nodes;
  hcd_history history;
} hcd_front;

static inline hcd_pool *hcd_pool_of(const hcd_front *front) {
  return &front->layout.mesh->context->scratch;
}

/* Makes the front empty, once it has its layout. */
hcd_status hcd_open_front(hcd_front *front);

/* Gives a node a way, if that is its shortest yet. The queue of nodes has room. */
void hcd_accept_way(hcd_front *front, const hcd_way *way);

/* Lets a filled bundle wait at the side that it has flowed to, and copies of it at other sheets. */
hcd_status hcd_deliver_bundle(hcd_front *front, const hcd_outflow *outflow, hcd_index bundle);
hcd_status hcd_deliver_window(hcd_front *front, const hcd_lone_window *lone);

/* For the start: a way to the apex of `side`, and a window that leaves its triangle by it. */
hcd_status hcd_offer_way(hcd_front *front, hcd_index side, hcd_way way);
hcd_status hcd_send_window(hcd_front *front, hcd_index side, hcd_window window);
hcd_status hcd_start_from_wall(hcd_front *front, const hcd_sharp *sharp);

/* Takes turns until the wanted nodes are final, or nothing waits. */
hcd_status hcd_advance_windows(hcd_front *front);

/* Makes one bundle of the windows that wait at a side, cut back by those that it has had before. */
hcd_status hcd_weigh_history(hcd_front *front, hcd_index side);

#endif
