/* The two kinds of event: a side's windows cross its triangle, or a vertex becomes a source. An
 * event changes nothing. It only tells what follows from it, so many can be taken at once. */
#ifndef HCD_WINDOW_EVENTS_H
#define HCD_WINDOW_EVENTS_H

#include "geodesics/window_filter.h"

/* A path to a vertex, with the members of hcd_vertex. */
typedef struct hcd_vertex_path {
  double distance, entry;
  hcd_index vertex, arrival;
  int32_t label;
  bool is_bent;
} hcd_vertex_path;

/* Within rounding, a straight path beats a bent one, and else the first stays. */
static inline bool hcd_is_shorter(const hcd_vertex_path *path, const hcd_vertex *vertex) {
  static const double handicap[2][2] = {{1 + HCD_PATH_ROUNDING, 1 - HCD_PATH_ROUNDING},
                                        {1 + HCD_PATH_ROUNDING, 1}};
  return path->distance * handicap[path->is_bent][vertex->is_bent] < vertex->distance;
}

/* Windows that have left a triangle, in the frame of the side that they enter by. */
typedef struct hcd_outflow {
  double nearest;
  hcd_index from, to; /* the sides of exit and of entry */
  hcd_index count;
} hcd_outflow;

typedef struct hcd_crossing {
  hcd_vertex_path to_apex; /* infinite unless it is the shortest yet */
  hcd_outflow outflows[2];
  double crowding; /* 1 over the triangle's shortest side */
} hcd_crossing;

/* Each of `leaving` has room for `count` windows. */
void hcd_cross_triangle(const hcd_unfolding *unfolding, double tolerance, hcd_index side,
                        const hcd_window *row, hcd_index count, hcd_window *const leaving[2],
                        hcd_crossing *crossing);

typedef struct hcd_lone_window {
  hcd_outflow outflow;
  hcd_window window;
} hcd_lone_window;

/* Takes one window out of a triangle through `side`. Gives false if it goes no farther. */
bool hcd_leave_by(const hcd_unfolding *unfolding, double tolerance, hcd_index side,
                  hcd_window window, hcd_lone_window *left);

/* Both lists have room for twice the vertex's corners. */
typedef struct hcd_emission {
  hcd_vertex_path *paths;
  hcd_lone_window *windows;
  hcd_index path_count, window_count;
} hcd_emission;

void hcd_emit_from_vertex(const hcd_unfolding *unfolding, double tolerance, hcd_index number,
                          hcd_emission *out);

#endif
