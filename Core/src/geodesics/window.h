/* A window: an interval of a side, and the straight paths that cross it from one source.
 *
 * The source is unfolded into the side's frame, behind the side, at y < 0. A wall segment's paths
 * are parallel: its source lies infinitely far away, and is given as a unit vector. */
#ifndef HCD_WINDOW_H
#define HCD_WINDOW_H

#include "geodesics/unfolding.h"

typedef struct hcd_window {
  double low, high;
  hcd_planar source;
  double start; /* the distance at the source; for parallel paths, at the frame's origin */
  int32_t label;
  bool is_parallel;
} hcd_window;

static inline double hcd_planar_length(double x, double y) {
  return sqrt(x * x + y * y);
}

/* Along the path that passes a place. It is no unit vector. */
static inline hcd_planar hcd_heading_at(const hcd_window *window, double x, double y) {
  return window->is_parallel ? (hcd_planar){-window->source.x, -window->source.y}
                             : (hcd_planar){x - window->source.x, y - window->source.y};
}

static inline double hcd_window_distance(const hcd_window *window, double x, double y) {
  const hcd_planar heading = hcd_heading_at(window, x, y);
  return window->start + (window->is_parallel ? heading.x * x + heading.y * y
                                              : hcd_planar_length(heading.x, heading.y));
}

/* The same window, in the frame that starts at the other end of its side. */
static inline hcd_window hcd_reversed(const hcd_window *window, double length) {
  hcd_window reversed = *window;
  reversed.low = length - window->high;
  reversed.high = length - window->low;
  reversed.source.x = (window->is_parallel ? 0 : length) - window->source.x;
  reversed.start -= window->is_parallel ? length * window->source.x : 0;
  return reversed;
}

/* Where two windows on a side overlap, cuts back the one with the longer paths: in a tie, the
 * second. A window that is used up is left with low >= high. */
void hcd_contest_windows(hcd_window *a, hcd_window *b);

/* Adds windows to the `count` of a row that rises by their low ends. It is quick if they about rise
 * too. Gives the new count. */
static inline hcd_index hcd_sort_into_row(hcd_window *restrict row, hcd_index count,
                                          const hcd_window *windows, hcd_index added) {
  for (const hcd_window *window = windows; window < windows + added; window++) {
    hcd_window *place = &row[count++];
    for (; place > row && place[-1].low > window->low; place--)
      place[0] = place[-1];
    *place = *window;
  }
  return count;
}

/* Joins the windows of a row that have one source, and lets the others contest. A path may lose up
 * to about `slack`. Gives the new count. */
hcd_index hcd_settle_row(hcd_window *row, hcd_index count, double slack);

#endif
