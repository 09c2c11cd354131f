/* Takes a row of windows across a triangle: to its apex, and out through the other two sides. */
#include "geodesics/window_events.h"

#include <float.h>

/* A window that spans a smaller angle holds no path that its neighbours do not. */
static const double LEAST_WIDTH = 1e-13;

/* A window that passes the apex within this share of its side offers it a path that bends at the
 * window's end. The one that would meet it may be lost to rounding or to the tolerance. */
static const double NEAR_APEX = 0.1;

/* In radians. A path that bends by more makes its vertex emit all round, which is safe but slow. */
static const double LEAST_BEND = 1e-7;

enum { LEFT, RIGHT, APEX };

/* Positive if the path through x passes the apex on its right. */
static inline double miss_of(const hcd_window *window, double x, hcd_planar apex) {
  const hcd_planar heading = hcd_heading_at(window, x, 0);
  return heading.x * apex.y + heading.y * (x - apex.x);
}

/* The shortest path to the apex through any of some windows, if it beats `path`. */
static void reach_apex(const hcd_window *window, const hcd_window *end, hcd_planar apex,
                       hcd_vertex_path *path) {
  for (; window < end; window++) {
    const hcd_planar heading = hcd_heading_at(window, apex.x, apex.y);
    const double entry = apex.x - apex.y * heading.x / heading.y;
    const double x = hcd_clamp(entry, window->low, window->high);
    const double distance =
        hcd_window_distance(window, x, 0) + hcd_planar_length(apex.x - x, apex.y);
    if (distance < path->distance) {
      path->distance = distance;
      path->entry = x;
      path->is_bent = fabs(x - entry) > LEAST_BEND * apex.y;
      path->label = window->label;
    }
  }
}

/* A side to leave by, as seen in the frame of the side of entry. It runs from the apex to `foot`.
 * In the next triangle's frame, the place t along it has x = offset + sense t. */
typedef struct outlet {
  hcd_planar apex;
  hcd_planar along; /* a unit vector */
  double foot;      /* the x of its other end */
  double hand;      /* -1 on the left, 1 on the right */
  double offset, sense;
  hcd_filter filter;
} outlet;

/* Where the path through x leaves. One that passes the apex on the other hand leaves at the apex.
 */
static inline double exit_of(const hcd_window *window, const outlet *out, double x) {
  const hcd_planar heading = hcd_heading_at(window, x, 0);
  const double rate = out->hand * (heading.y * out->along.x - heading.x * out->along.y);
  const double along =
      hcd_positive_part(out->hand * miss_of(window, x, out->apex)) / hcd_max(rate, DBL_MIN);
  const double to_foot = hcd_as_double(x == out->foot) * out->filter.length;
  return out->offset + out->sense * hcd_clamp(along, to_foot, out->filter.length);
}

static inline hcd_window carry(const hcd_window *window, const outlet *out) {
  const hcd_planar heading = hcd_heading_at(window, out->apex.x, out->apex.y);
  const double ends[2] = {exit_of(window, out, window->low), exit_of(window, out, window->high)};
  hcd_window carried = *window;
  carried.low = hcd_min(ends[0], ends[1]);
  carried.high = hcd_max(ends[0], ends[1]);
  carried.source.x = -out->sense * (heading.x * out->along.x + heading.y * out->along.y);
  carried.source.y = -out->hand * (heading.y * out->along.x - heading.x * out->along.y);
  if (window->is_parallel)
    carried.start =
        hcd_window_distance(window, out->apex.x, out->apex.y) + out->offset * carried.source.x;
  else
    carried.source.x += out->offset;
  return carried;
}

/* Carries `count` windows, and keeps those that pass the filter in rising order. */
static inline void pour(const hcd_window *row, hcd_index count, const outlet *out,
                        hcd_window *restrict leaving, hcd_outflow *outflow) {
  const bool rises = out->hand == out->sense;
  double least = INFINITY;
  hcd_index kept = 0;
  for (hcd_index k = 0, at = !rises * (count - 1); k < count; k++, at += 2 * rises - 1) {
    const hcd_window carried = leaving[kept] = carry(&row[at], out);
    const bool has_paths =
        (carried.source.y < 0) & (carried.high - carried.low > LEAST_WIDTH * out->filter.length);
    const double nearest = hcd_infinite_unless(has_paths, hcd_pass_filter(&out->filter, &carried));
    kept += nearest < INFINITY;
    least = hcd_min(nearest, least);
  }
  outflow->count = kept;
  outflow->nearest = least;
}

/* The windows of a row from `first` up to `end`. Some between may not belong. */
typedef struct stretch {
  hcd_index first, end;
} stretch;

static inline void extend_if(bool belongs, stretch *windows, hcd_index k) {
  windows->first += !belongs & (windows->end == 0);
  windows->end = belongs ? k + 1 : windows->end;
}

/* Finds the windows that leave on either hand, and those that come near the apex. */
static void part_row(const hcd_window *row, hcd_index count, hcd_planar apex, double near,
                     stretch parts[3]) {
  stretch left = {0};
  stretch right = {0};
  stretch top = {0};
  for (hcd_index k = 0; k < count; k++) {
    const hcd_planar heading = hcd_heading_at(&row[k], apex.x, apex.y);
    const double margin = near * (fabs(heading.x) + heading.y);
    const double at_low = miss_of(&row[k], row[k].low, apex);
    const double at_high = miss_of(&row[k], row[k].high, apex);
    extend_if(at_low < 0, &left, k);
    extend_if(at_high > 0, &right, k);
    extend_if((at_low < margin) & (at_high > -margin), &top, k);
  }
  parts[LEFT] = left;
  parts[RIGHT] = right;
  parts[APEX] = top;
}

static hcd_vertex_path find_path_to_apex(const hcd_unfolding *unfolding, hcd_index side,
                                         const hcd_window *row, stretch near) {
  hcd_vertex_path path = {.distance = INFINITY,
                          .vertex = hcd_triangle_of(unfolding, side)->vertex[side & 3],
                          .arrival = side};
  reach_apex(&row[near.first], &row[near.end], hcd_apex_of(unfolding, side), &path);
  path.distance =
      hcd_infinite_unless(hcd_is_shorter(&path, &unfolding->vertices[path.vertex]), path.distance);
  return path;
}

/* `top` is the apex's vertex, with the path that it is about to get. */
static inline outlet make_outlet(const hcd_unfolding *unfolding, double tolerance, hcd_index side,
                                 int hand, const hcd_vertex *top) {
  const hcd_planar apex = hcd_apex_of(unfolding, side);
  const hcd_index exit = hcd_corner_after(side, 2 - hand);
  const hcd_vertex *ends[2] = {top, hcd_vertex_at(unfolding, hcd_corner_after(side, 1 + hand))};
  const bool is_flipped = hand != hcd_adjacency_of(unfolding, exit).is_reversed;
  const double length = hcd_length_of(unfolding, exit);
  const double foot = hand * hcd_length_of(unfolding, side);
  /* For a tiny side, `length` would not make a unit vector of the difference of its ends. */
  const double scale = 1 / hcd_planar_length(foot - apex.x, apex.y);
  return (outlet){.apex = apex,
                  .along = {(foot - apex.x) * scale, -apex.y * scale},
                  .foot = foot,
                  .hand = 2 * hand - 1,
                  .offset = hcd_as_double(is_flipped) * length,
                  .sense = 1 - 2 * is_flipped,
                  .filter = hcd_make_filter(tolerance, hcd_triangle_of(unfolding, side), length,
                                            ends[is_flipped], ends[!is_flipped])};
}

void hcd_cross_triangle(const hcd_unfolding *unfolding, double tolerance, hcd_index side,
                        const hcd_window *row, hcd_index count, hcd_window *const leaving[2],
                        hcd_crossing *crossing) {
  stretch parts[3];
  part_row(row, count, hcd_apex_of(unfolding, side), NEAR_APEX * hcd_length_of(unfolding, side),
           parts);
  crossing->crowding = 1 / hcd_shortest_side(hcd_triangle_of(unfolding, side));
  crossing->to_apex = find_path_to_apex(unfolding, side, row, parts[APEX]);
  hcd_vertex top = *hcd_vertex_at(unfolding, side);
  top.distance = hcd_min(top.distance, crossing->to_apex.distance);
  for (int hand = LEFT; hand <= RIGHT; hand++) {
    const hcd_index exit = hcd_corner_after(side, 2 - hand);
    hcd_outflow *outflow = &crossing->outflows[hand];
    *outflow = (hcd_outflow){.from = exit, .to = hcd_adjacency_of(unfolding, exit).side};
    if (parts[hand].end == 0 || outflow->to == exit)
      continue;
    const outlet out = make_outlet(unfolding, tolerance, side, hand, &top);
    pour(&row[parts[hand].first], parts[hand].end - parts[hand].first, &out, leaving[hand],
         outflow);
  }
}
