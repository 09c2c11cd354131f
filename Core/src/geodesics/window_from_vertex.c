/* A vertex as a source. A shortest path bends only where it has half a turn or more on either hand,
 * so a vertex sends windows only into that wedge. */
#include "geodesics/window_events.h"

/* The wedge is wider by this, in radians, to cover rounding. */
static const double LEAST_MARGIN = 1e-6;

/* And by this many tolerances, to cover the windows that the vertex has taken over. */
static const double MARGIN_PER_TOLERANCE = 2;

typedef struct source {
  const hcd_unfolding *unfolding;
  double tolerance;
  const hcd_vertex *vertex;
  hcd_emission *out;
} source;

bool hcd_leave_by(const hcd_unfolding *unfolding, double tolerance, hcd_index side,
                  hcd_window window, hcd_lone_window *left) {
  const hcd_adjacency adjacency = hcd_adjacency_of(unfolding, side);
  if (!(window.low < window.high) || adjacency.side == side)
    return false;
  const hcd_filter filter = hcd_make_filter(
      tolerance, hcd_triangle_of(unfolding, side), hcd_length_of(unfolding, side),
      hcd_vertex_at(unfolding, hcd_origin_of(side)), hcd_vertex_at(unfolding, hcd_end_of(side)));
  left->outflow = (hcd_outflow){hcd_pass_filter(&filter, &window), side, adjacency.side, 1};
  left->window = adjacency.is_reversed ? hcd_reversed(&window, filter.length) : window;
  return left->outflow.nearest < INFINITY;
}

static void send_over(const source *from, hcd_index corner, double low, double high) {
  const hcd_planar apex = hcd_apex_of(from->unfolding, corner);
  const hcd_window window = {
      low, high, {apex.x, -apex.y}, from->vertex->distance, .label = from->vertex->label};
  hcd_emission *out = from->out;
  out->window_count += hcd_leave_by(from->unfolding, from->tolerance, corner, window,
                                    &out->windows[out->window_count]);
}

/* An angle that passes half a turn, for the first time, when `radians` are added to it. */
static hcd_angle_sum count_down(double radians) {
  const double turns = ceil(-radians / (2 * HCD_PI));
  const double rest = HCD_PI - radians - 2 * HCD_PI * turns;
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

/* Sends windows between two angles, which count from the path back. An open fan has no second. */
static void send_wedge(const source *from, bool is_forwards, hcd_angle_sum start,
                       hcd_angle_sum stop) {
  const hcd_unfolding *unfolding = from->unfolding;
  hcd_sweep sweep = {from->vertex->arrival, is_forwards};
  for (bool is_first = true; sweep.corner != HCD_NONE && stop.turns < 1; is_first = false) {
    const hcd_planar apex = hcd_apex_of(unfolding, sweep.corner);
    const double length = hcd_length_of(unfolding, sweep.corner);
    const double last = hcd_as_double(sweep.is_forwards) * length;
    const double first = is_first ? from->vertex->entry : length - last;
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
    sweep = hcd_sweep_on(unfolding, sweep);
  }
}

/* The paths along the vertex's edges. They reach into the gaps that dropped windows leave. */
static void follow_edges(const source *from, hcd_index corner) {
  const hcd_unfolding *unfolding = from->unfolding;
  hcd_emission *out = from->out;
  for (int k = 0; k < 2; k++) {
    const hcd_index target = hcd_corner_after(corner, 1 + k);
    const hcd_index edge = hcd_corner_after(corner, 2 - k);
    hcd_vertex_path *path = &out->paths[out->path_count];
    *path = (hcd_vertex_path){from->vertex->distance + hcd_length_of(unfolding, edge),
                              k == 0 ? hcd_length_of(unfolding, target) : 0,
                              hcd_triangle_of(unfolding, target)->vertex[target & 3],
                              target,
                              from->vertex->label,
                              true};
    const bool is_first_on_edge = hcd_adjacency_of(unfolding, edge).side >= edge;
    out->path_count += is_first_on_edge & hcd_is_shorter(path, &unfolding->vertices[path->vertex]);
  }
}

void hcd_emit_from_vertex(const hcd_unfolding *unfolding, double tolerance, hcd_index number,
                          hcd_emission *out) {
  const hcd_vertex *vertex = &unfolding->vertices[number];
  const source from = {unfolding, tolerance, vertex, out};
  const hcd_index *first = &unfolding->corners[unfolding->corner_start[number]];
  const hcd_index *last = &unfolding->corners[unfolding->corner_start[number + 1]];
  for (const hcd_index *corner = first; corner < last; corner++)
    follow_edges(&from, *corner);
  if (vertex->is_bent || vertex->kind == HCD_VERTEX_IRREGULAR) {
    for (const hcd_index *corner = first; corner < last; corner++)
      send_over(&from, *corner, 0, hcd_length_of(unfolding, *corner));
    return;
  }
  const double margin =
      LEAST_MARGIN + (vertex->kind == HCD_VERTEX_GENTLE ? MARGIN_PER_TOLERANCE * tolerance : 0);
  if (vertex->kind == HCD_VERTEX_OPEN) {
    const hcd_angle_sum never = {{0, 0}, 0};
    send_wedge(&from, false, count_down(HCD_PI - margin), never);
    send_wedge(&from, true, count_down(HCD_PI - margin), never);
    return;
  }
  if (vertex->kind == HCD_VERTEX_FLAT || vertex->kind == HCD_VERTEX_CONE ||
      (tolerance == 0 && vertex->angle < 2 * HCD_PI - margin))
    return;
  const double start = hcd_min(HCD_PI, vertex->angle / 2) - margin;
  send_wedge(&from, true, count_down(start), count_down(vertex->angle - start));
}
