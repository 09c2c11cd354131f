/* Takes a row of windows across a triangle: to its apex, and out through the other two sides. */
#include "sharp/window_front.h"

/* A window that spans a smaller angle holds no way that its neighbours do not. */
static const double LEAST_WIDTH = 1e-13;

/* Where the line of a window's way to the apex meets the side. */
static double entry_to(const hcd_window *window, hcd_planar apex) {
  const hcd_planar heading = hcd_heading_at(window, apex.x, apex.y);
  return apex.x - apex.y * heading.x / heading.y;
}

/* A side to leave by, as seen in the frame of the side of entry. It runs from the apex to `foot`.
 */
typedef struct outlet {
  hcd_planar apex;
  hcd_planar along; /* a unit vector */
  double length;
  double foot; /* the x of its other end */
} outlet;

/* How far from the apex the way through x leaves. */
static double exit_of(const hcd_window *window, const outlet *out, double x) {
  const hcd_planar heading = hcd_heading_at(window, x, 0);
  const double along = (heading.x * out->apex.y + heading.y * (x - out->apex.x)) /
                       (heading.y * out->along.x - heading.x * out->along.y);
  return x == out->foot ? out->length : hcd_clamp(along, 0, out->length);
}

/* Carries the ways from `inner`, next to the apex, to `outer` into a frame whose origin is the
 * apex. Says whether anything is left of them. */
static inline bool carry(const hcd_window *window, const outlet *out, double inner, double outer,
                         bool meets_apex, hcd_window *carried) {
  const hcd_planar heading = hcd_heading_at(window, out->apex.x, out->apex.y);
  const double across = heading.y * out->along.x - heading.x * out->along.y;
  *carried = *window;
  carried->low = meets_apex ? 0 : exit_of(window, out, inner);
  carried->high = exit_of(window, out, outer);
  carried->source.x = -(heading.x * out->along.x + heading.y * out->along.y);
  carried->source.y = out->foot > 0 ? -across : across;
  if (window->is_parallel)
    carried->start = hcd_value_at(window, out->apex.x, out->apex.y);
  return (carried->source.y < 0) & (carried->high - carried->low > LEAST_WIDTH * out->length);
}

/* For a tiny side, `length` would not make a unit vector of the difference of its ends. */
static outlet outlet_to(hcd_planar apex, double foot, double length) {
  const double scale = 1 / hcd_planar_length(foot - apex.x, apex.y);
  return (outlet){apex, {(foot - apex.x) * scale, -apex.y * scale}, length, foot};
}

hcd_status hcd_cross_triangle(hcd_front *front, hcd_index side) {
  const hcd_layout *layout = &front->layout;
  const hcd_index count = (hcd_index)front->row.count;
  HCD_RESERVE(&layout->mesh->context->scratch, front->leaving, 2 * count);
  const hcd_planar apex = hcd_apex_of(layout, side);
  const double length = hcd_length_of(layout, side);
  const outlet left = outlet_to(apex, 0, hcd_length_of(layout, hcd_end_of(side)));
  const outlet right = outlet_to(apex, length, hcd_length_of(layout, hcd_origin_of(side)));

  /* The row rises from left to right, and both outlets' frames run the other way round. */
  hcd_window *const left_end = front->leaving.items + count;
  hcd_window *const right_end = left_end + count;
  hcd_window *to_left = left_end;
  hcd_window *to_right = right_end;
  struct {
    double distance, entry, miss;
    int32_t label;
  } best = {.distance = INFINITY};
  for (const hcd_window *window = front->row.items; window < front->row.items + count; window++) {
    const double entry = entry_to(window, apex);
    const double x = hcd_clamp(entry, window->low, window->high);
    const double distance = hcd_value_at(window, x, 0) + hcd_planar_length(apex.x - x, apex.y);
    if (distance < best.distance) {
      best.distance = distance;
      best.entry = x;
      best.miss = fabs(x - entry);
      best.label = window->label;
    }
    if (entry > window->low)
      to_left -= carry(window, &left, x, window->low, x == entry, to_left - 1);
    if (entry < window->high && carry(window, &right, x, window->high, x == entry, to_right - 1)) {
      to_right--;
      *to_right = hcd_reversed(to_right, right.length);
    }
  }
  HCD_TRY(
      hcd_offer_way(front, side, best.distance, best.entry, best.label, best.miss > 1e-7 * apex.y));
  HCD_TRY(hcd_send_windows(front, hcd_end_of(side), to_left, (hcd_index)(left_end - to_left)));
  return hcd_send_windows(front, hcd_origin_of(side), to_right, (hcd_index)(right_end - to_right));
}
