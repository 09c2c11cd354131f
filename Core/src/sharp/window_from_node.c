/* A node as a source. A shortest way bends only where it has half a turn or more on either hand, so
 * a node sends windows only into that wedge. */
#include "sharp/window_turns.h"

/* The wedge is wider by this, in radians, to cover rounding. */
static const double LEAST_MARGIN = 1e-6;

/* And by this many tolerances, to cover the windows that the node has taken over. */
static const double MARGIN_PER_TOLERANCE = 2;

typedef struct source {
  const hcd_layout *layout;
  double tolerance;
  const hcd_node *node;
  hcd_radiation *out;
} source;

bool hcd_leave_by(const hcd_layout *layout, double tolerance, hcd_index side, hcd_window window,
                  hcd_lone_window *left) {
  const hcd_joint joint = hcd_joint_of(layout, side);
  if (!(window.low < window.high) || joint.side == side)
    return false;
  const hcd_gate gate = hcd_make_gate(
      tolerance, hcd_triangle_of(layout, side), hcd_length_of(layout, side),
      hcd_node_at(layout, hcd_origin_of(side)), hcd_node_at(layout, hcd_end_of(side)));
  left->outflow = (hcd_outflow){hcd_pass_gate(&gate, &window), side, joint.side, 1};
  left->window = joint.is_reversed ? hcd_reversed(&window, gate.length) : window;
  return left->outflow.nearest < INFINITY;
}

static void send_over(const source *from, hcd_index corner, double low, double high) {
  const hcd_planar apex = hcd_apex_of(from->layout, corner);
  const hcd_window window = {
      low, high, {apex.x, -apex.y}, from->node->distance, .label = from->node->label};
  hcd_radiation *out = from->out;
  out->window_count +=
      hcd_leave_by(from->layout, from->tolerance, corner, window, &out->windows[out->window_count]);
}

/* An angle that passes half a turn, for the first time, when `radians` are added to it. */
static hcd_angle_sum count_down(double radians) {
  const double turns = ceil(-radians / (2 * HCD_HALF_TURN));
  const double rest = HCD_HALF_TURN - radians - 2 * HCD_HALF_TURN * turns;
  return (hcd_angle_sum){{cos(rest), sin(rest)}, (int)turns};
}

/* Where the count-down ends, in a sweep from x = `first` that goes the way of `sense`. */
static double place_of(hcd_angle_sum left, hcd_planar apex, double first, double sense,
                       double length) {
  const double along = sense * (first - apex.x);
  const double swept = (along * along + apex.y * apex.y) * left.unit.y /
                       (-apex.y * left.unit.x - along * left.unit.y);
  return hcd_clamp(first + sense * swept, 0, length);
}

/* Sends windows between two angles, which count from the way back. An open fan has no second. */
static void send_wedge(const source *from, bool is_forwards, hcd_angle_sum start,
                       hcd_angle_sum stop) {
  const hcd_layout *layout = from->layout;
  hcd_sweep sweep = {from->node->arrival, is_forwards};
  for (bool is_first = true; sweep.corner != HCD_NONE && stop.turns < 1; is_first = false) {
    const hcd_planar apex = hcd_apex_of(layout, sweep.corner);
    const double length = hcd_length_of(layout, sweep.corner);
    const double last = hcd_as_double(sweep.is_forwards) * length;
    const double first = is_first ? from->node->entry : length - last;
    const double sine = fabs(last - first) * apex.y;
    const double cosine = (apex.x - first) * (apex.x - last) + apex.y * apex.y;
    const double scale = 1 / (sine + fabs(cosine));
    const hcd_angle_sum next_start = hcd_add_angle(start, scale * cosine, scale * sine);
    const hcd_angle_sum next_stop = hcd_add_angle(stop, scale * cosine, scale * sine);
    if (next_start.turns > 0) {
      const double sense = 2 * sweep.is_forwards - 1;
      const double a = start.turns > 0 ? first : place_of(start, apex, first, sense, length);
      const double b = next_stop.turns > 0 ? place_of(stop, apex, first, sense, length) : last;
      send_over(from, sweep.corner, hcd_min(a, b), hcd_max(a, b));
    }
    start = next_start;
    stop = next_stop;
    sweep = hcd_sweep_on(layout, sweep);
  }
}

/* The ways along the node's edges. They reach into the gaps that dropped windows leave. */
static void follow_edges(const source *from, hcd_index corner) {
  const hcd_layout *layout = from->layout;
  hcd_radiation *out = from->out;
  for (int k = 0; k < 2; k++) {
    const hcd_index target = hcd_corner_after(corner, 1 + k);
    const hcd_index edge = hcd_corner_after(corner, 2 - k);
    hcd_way *way = &out->ways[out->way_count];
    *way = (hcd_way){from->node->distance + hcd_length_of(layout, edge),
                     k == 0 ? hcd_length_of(layout, target) : 0,
                     hcd_triangle_of(layout, target)->node[target & 3],
                     target,
                     from->node->label,
                     true};
    const bool is_first_on_edge = hcd_joint_of(layout, edge).side >= edge;
    out->way_count += is_first_on_edge & hcd_is_shorter(way, &layout->nodes[way->node]);
  }
}

void hcd_radiate(const hcd_layout *layout, double tolerance, hcd_index number, hcd_radiation *out) {
  const hcd_node *node = &layout->nodes[number];
  const source from = {layout, tolerance, node, out};
  const hcd_index *first = &layout->corners[layout->corner_start[number]];
  const hcd_index *last = &layout->corners[layout->corner_start[number + 1]];
  for (const hcd_index *corner = first; corner < last; corner++)
    follow_edges(&from, *corner);
  if (node->is_bent || node->fan == HCD_FAN_IRREGULAR) {
    for (const hcd_index *corner = first; corner < last; corner++)
      send_over(&from, *corner, 0, hcd_length_of(layout, *corner));
    return;
  }
  const double margin =
      LEAST_MARGIN + (node->fan == HCD_FAN_GENTLE ? MARGIN_PER_TOLERANCE * tolerance : 0);
  if (node->fan == HCD_FAN_OPEN) {
    const hcd_angle_sum never = {{0, 0}, 0};
    send_wedge(&from, false, count_down(HCD_HALF_TURN - margin), never);
    send_wedge(&from, true, count_down(HCD_HALF_TURN - margin), never);
    return;
  }
  if (node->fan == HCD_FAN_FLAT || node->fan == HCD_FAN_CONE ||
      (tolerance == 0 && node->angle < 2 * HCD_HALF_TURN - margin))
    return;
  const double start = hcd_min(HCD_HALF_TURN, node->angle / 2) - margin;
  send_wedge(&from, true, count_down(start), count_down(node->angle - start));
}
