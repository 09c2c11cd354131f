/* Xin and Wang's filter drops a window if a path through an end of its side, and on along the side,
 * beats it at its far end. The tolerance widens that. */
#ifndef HCD_WINDOW_FILTER_H
#define HCD_WINDOW_FILTER_H

#include "geodesics/window.h"

/* The share of a distance that rounding may have changed. */
#define HCD_PATH_ROUNDING 1e-13

/* A window is dropped only if it loses by this share, so that no tie drops the last of a front. */
#define HCD_SURE_LOSS (10 * HCD_PATH_ROUNDING)

/* Within this many cells of the wall the tolerance shrinks, to keep the relative error small. */
#define HCD_NEAR_CELLS 30

/* A window belongs to the front that reached a vertex if, continued to it, it is within this share
 * of the tolerance. */
#define HCD_SAME_FRONT 0.1

/* A side as the filter sees it, with the origin first and then the end. */
typedef struct hcd_filter {
  double length;
  double distance[2];
  double tolerance[2]; /* 0 where the vertex takes no window over */
} hcd_filter;

/* The tolerance as a length, in a triangle that far from the wall. */
static inline double hcd_local_tolerance(double tolerance, const hcd_flat_triangle *triangle,
                                         double distance) {
  return tolerance * hcd_min(hcd_shortest_side(triangle), distance * (1.0 / HCD_NEAR_CELLS));
}

static inline hcd_filter hcd_make_filter(double tolerance, const hcd_flat_triangle *triangle,
                                         double length, const hcd_vertex *origin,
                                         const hcd_vertex *end) {
  const double local =
      hcd_local_tolerance(tolerance, triangle, hcd_min(origin->distance, end->distance));
  return (hcd_filter){length,
                      {origin->distance, end->distance},
                      {local * hcd_as_double(origin->kind == HCD_VERTEX_GENTLE),
                       local * hcd_as_double(end->kind == HCD_VERTEX_GENTLE)}};
}

/* Whether the vertex at x takes over a window that is better than it by `lead`. */
static inline bool hcd_takes_over(const hcd_filter *filter, int end, double x,
                                  const hcd_window *window, double lead) {
  const double slack = HCD_SAME_FRONT * filter->tolerance[end];
  const double range = filter->distance[end] - window->start;
  const hcd_planar heading = hcd_heading_at(window, x, 0);
  const bool is_same_front =
      window->is_parallel
          ? fabs(heading.x * x - range) < slack
          : fabs(heading.x * heading.x + heading.y * heading.y - range * range) < 2 * range * slack;
  return (lead < filter->tolerance[end]) & is_same_front;
}

/* The least distance in a window, or infinity if it is dropped. */
static inline double hcd_pass_filter(const hcd_filter *filter, const hcd_window *window) {
  const double at_low = hcd_window_distance(window, window->low, 0);
  const double at_high = hcd_window_distance(window, window->high, 0);
  const double over_origin = filter->distance[0] + window->high - at_high;
  const double over_end = filter->distance[1] + (filter->length - window->low) - at_low;
  const bool is_dropped =
      (hcd_min(over_origin, over_end) < -HCD_SURE_LOSS * (at_high + filter->length)) |
      ((window->low > 0) & hcd_takes_over(filter, 0, 0, window, over_origin)) |
      ((window->high < filter->length) &
       hcd_takes_over(filter, 1, filter->length, window, over_end));
  const double nearest =
      window->is_parallel
          ? hcd_min(at_low, at_high)
          : hcd_window_distance(window, hcd_clamp(window->source.x, window->low, window->high), 0);
  return hcd_infinite_unless(!is_dropped, nearest);
}

#endif
