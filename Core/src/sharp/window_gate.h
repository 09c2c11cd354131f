/* Xin and Wang's filter drops a window if a way through an end of its side, and on along the side,
 * beats it at its far end. The tolerance widens that. */
#ifndef HCD_WINDOW_GATE_H
#define HCD_WINDOW_GATE_H

#include "sharp/window.h"

/* The share of a distance that rounding may have changed. */
#define HCD_WAY_ROUNDING 1e-13

/* Within this many cells of the wall the tolerance shrinks, to keep the relative error small. */
#define HCD_NEAR_CELLS 30

/* A window belongs to the front that reached a node if, continued to it, it is within this share of
 * the tolerance. */
#define HCD_SAME_FRONT 0.1

/* A side as the filter sees it, with the origin first and then the end. */
typedef struct hcd_gate {
  double length;
  double distance[2];
  double tolerance[2]; /* 0 where the node takes no window over */
} hcd_gate;

/* The tolerance as a length, in a triangle that far from the wall. */
static inline double hcd_local_tolerance(double tolerance, const hcd_flat_triangle *triangle,
                                         double distance) {
  return tolerance * hcd_min(hcd_shortest_side(triangle), distance * (1.0 / HCD_NEAR_CELLS));
}

static inline hcd_gate hcd_make_gate(double tolerance, const hcd_flat_triangle *triangle,
                                     double length, const hcd_node *origin, const hcd_node *end) {
  const double local =
      hcd_local_tolerance(tolerance, triangle, hcd_min(origin->distance, end->distance));
  return (hcd_gate){length,
                    {origin->distance, end->distance},
                    {local * hcd_as_double(origin->fan == HCD_FAN_GENTLE),
                     local * hcd_as_double(end->fan == HCD_FAN_GENTLE)}};
}

/* Whether the node at x takes over a window that is better than it by `lead`. */
static inline bool hcd_takes_over(const hcd_gate *gate, int end, double x, const hcd_window *window,
                                  double lead) {
  const double slack = HCD_SAME_FRONT * gate->tolerance[end];
  const double range = gate->distance[end] - window->start;
  const hcd_planar heading = hcd_heading_at(window, x, 0);
  const bool is_same_front =
      window->is_parallel
          ? fabs(heading.x * x - range) < slack
          : fabs(heading.x * heading.x + heading.y * heading.y - range * range) < 2 * range * slack;
  return (lead < gate->tolerance[end]) & is_same_front;
}

/* The least distance in a window, or infinity if it is dropped. */
static inline double hcd_pass_gate(const hcd_gate *gate, const hcd_window *window) {
  const double at_low = hcd_value_at(window, window->low, 0);
  const double at_high = hcd_value_at(window, window->high, 0);
  const double over_origin = gate->distance[0] + window->high - at_high;
  const double over_end = gate->distance[1] + (gate->length - window->low) - at_low;
  const bool is_dropped =
      (hcd_min(over_origin, over_end) < -10 * HCD_WAY_ROUNDING * (at_high + gate->length)) |
      ((window->low > 0) & hcd_takes_over(gate, 0, 0, window, over_origin)) |
      ((window->high < gate->length) & hcd_takes_over(gate, 1, gate->length, window, over_end));
  const double nearest =
      window->is_parallel
          ? hcd_min(at_low, at_high)
          : hcd_value_at(window, hcd_clamp(window->source.x, window->low, window->high), 0);
  return hcd_infinite_unless(!is_dropped, nearest);
}

#endif
