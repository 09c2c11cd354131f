/* The windows and the vertices that wait. A side's windows are taken together. */
#ifndef HCD_WINDOW_FRONT_H
#define HCD_WINDOW_FRONT_H

#include "geodesics/window_events.h"
#include "geodesics/window_queue.h"
#include "geodesics/window_store.h"
#include "visibility/sharp.h"

typedef struct hcd_triangle_state {
  hcd_index waiting[3]; /* the first bundle that waits to enter by each side, or 0 */
  uint16_t visits[3];   /* how often each side was taken, up to UINT16_MAX */
} hcd_triangle_state;

/* After this many, a side remembers its windows. That costs memory, and ends loops. */
enum { HCD_MANY_VISITS = 24 };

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
  hcd_unfolding unfolding;
  double tolerance; /* in a triangle's shortest sides; 0 for the exact distance */

  hcd_index wanted_count;
  double horizon; /* no vertex that was wanted is farther */
  double reach;   /* nor is any that is needed */

  /* To find feet, a label is not the wall's, but the number of the point or segment in this list.
   */
  bool names_sources;
  HCD_LIST(hcd_triangle) sources;

  hcd_triangle_state *states; /* [cell_count] */
  hcd_window_store store;
  hcd_queue sides, vertices;
  hcd_history history;
} hcd_front;

static inline hcd_arena *hcd_arena_of(const hcd_front *front) {
  return &front->unfolding.mesh->context->scratch;
}

/* Makes the front empty, once it has its unfolding. */
hcd_status hcd_open_front(hcd_front *front);

/* Gives a vertex a path, if that is its shortest yet. The queue of vertices has room. */
void hcd_accept_path(hcd_front *front, const hcd_vertex_path *path);

/* Lets a filled bundle wait at the side that it has flowed to, and copies of it at other sheets. */
hcd_status hcd_deliver_bundle(hcd_front *front, const hcd_outflow *outflow, hcd_index bundle);
hcd_status hcd_deliver_window(hcd_front *front, const hcd_lone_window *lone);

/* For the start: a path to the apex of `side`, and a window that leaves its triangle by it. */
hcd_status hcd_offer_path(hcd_front *front, hcd_index side, hcd_vertex_path path);
hcd_status hcd_send_window(hcd_front *front, hcd_index side, hcd_window window);
hcd_status hcd_start_from_wall(hcd_front *front, const hcd_sharp *sharp);

/* Takes events until the wanted vertices are final, or nothing waits. */
hcd_status hcd_advance_windows(hcd_front *front);

/* Makes one bundle of the windows that wait at a side, cut back by those that it has had before. */
hcd_status hcd_weigh_history(hcd_front *front, hcd_index side);

#endif
