/* A node as a source. A shortest way bends only where it has half a turn or more on either hand, so
 * a node sends windows only into that wedge. */
#include "sharp/window_front.h"

/* The wedge is wider by this, in radians, to cover rounding. */
static const double LEAST_MARGIN = 1e-6;

/* And by this many tolerances, to cover the windows that the node has taken over. */
static const double MARGIN_PER_TOLERANCE = 2;

static hcd_status send_over(hcd_front *front, hcd_index corner, double low, double high) {
  const hcd_node *node = hcd_node_at(&front->layout, corner);
  const hcd_planar apex = hcd_apex_of(&front->layout, corner);
  hcd_window window = {low, high, {apex.x, -apex.y}, node->distance, .label = node->label};
  return hcd_send_windows(front, corner, &window, low < high);
}

/* Where the way from the apex at an angle to the sweep's start meets the side. */
static double place_at(hcd_planar apex, double length, bool is_forwards, double angle) {
  const double x = is_forwards ? apex.x : length - apex.x;
  const double swept =
      (x * x + apex.y * apex.y) * sin(angle) / (x * sin(angle) + apex.y * cos(angle));
  return hcd_clamp(is_forwards ? swept : length - swept, 0, length);
}

/* Sends windows between two angles, which count from the way back. */
static hcd_status send_wedge(hcd_front *front, const hcd_node *node, bool is_forwards, double from,
                             double to) {
  const hcd_layout *layout = &front->layout;
  hcd_sweep sweep = {node->arrival, is_forwards};
  double swept = -hcd_angle_over(hcd_apex_of(layout, sweep.corner), is_forwards ? 0 : node->entry,
                                 is_forwards ? node->entry : hcd_length_of(layout, sweep.corner));
  for (; sweep.corner != HCD_NONE && swept < to; sweep = hcd_sweep_on(layout, sweep)) {
    const hcd_planar apex = hcd_apex_of(layout, sweep.corner);
    const double length = hcd_length_of(layout, sweep.corner);
    const double angle = hcd_angle_over(apex, 0, length);
    if (swept + angle > from) {
      double first = sweep.is_forwards ? 0 : length;
      double last = length - first;
      if (from > swept)
        first = place_at(apex, length, sweep.is_forwards, from - swept);
      if (to < swept + angle)
        last = place_at(apex, length, sweep.is_forwards, to - swept);
      HCD_TRY(send_over(front, sweep.corner, hcd_min(first, last), hcd_max(first, last)));
    }
    swept += angle;
  }
  return HCD_OK;
}

/* The ways along the node's edges. They reach into the gaps that dropped windows leave. */
static hcd_status follow_edges(hcd_front *front, const hcd_node *node, hcd_index corner) {
  const hcd_layout *layout = &front->layout;
  const hcd_index origin = hcd_origin_of(corner);
  const hcd_index end = hcd_end_of(corner);
  HCD_TRY(hcd_offer_way(front, origin, node->distance + hcd_length_of(layout, end),
                        hcd_length_of(layout, origin), node->label, true));
  return hcd_offer_way(front, end, node->distance + hcd_length_of(layout, origin), 0, node->label,
                       true);
}

hcd_status hcd_start_from_node(hcd_front *front, hcd_index number) {
  const hcd_layout *layout = &front->layout;
  const hcd_node *node = &layout->nodes[number];
  const hcd_index *first = &layout->corners[layout->corner_start[number]];
  const hcd_index *last = &layout->corners[layout->corner_start[number + 1]];
  for (const hcd_index *corner = first; corner < last; corner++)
    HCD_TRY(follow_edges(front, node, *corner));
  if (node->is_bent || node->fan == HCD_FAN_IRREGULAR) {
    for (const hcd_index *corner = first; corner < last; corner++)
      HCD_TRY(send_over(front, *corner, 0, hcd_length_of(layout, *corner)));
    return HCD_OK;
  }
  const double margin =
      LEAST_MARGIN + (node->fan == HCD_FAN_GENTLE ? MARGIN_PER_TOLERANCE * front->tolerance : 0);
  if (node->fan == HCD_FAN_OPEN) {
    HCD_TRY(send_wedge(front, node, false, HCD_HALF_TURN - margin, INFINITY));
    return send_wedge(front, node, true, HCD_HALF_TURN - margin, INFINITY);
  }
  if (node->fan == HCD_FAN_FLAT || node->fan == HCD_FAN_CONE ||
      (front->tolerance == 0 && node->angle < 2 * HCD_HALF_TURN - margin))
    return HCD_OK;
  const double from = hcd_min(HCD_HALF_TURN, node->angle / 2) - margin;
  return send_wedge(front, node, true, from, node->angle - from);
}
