/* The corners of a path in a volume: what they see, and where on the boundary they serve best. */
#ifndef HCD_CORNER_H
#define HCD_CORNER_H

#include "paths/path.h"

/* Where `to` lies in the mesh's own coordinates at `from`. */
static inline hcd_vec hcd_seen_from(const hcd_path_corner *from, const hcd_path_corner *to) {
  return hcd_turn_back(&from->frame, hcd_subtract(to->x, from->frame.shift));
}

/* Two corners are joined if the segment between them stays in the mesh. */
static inline bool hcd_are_joined(const hcd_tracer *tracer, const hcd_path_corner *from,
                                  const hcd_path_corner *to) {
  hcd_place place = from->place;
  return hcd_walk(tracer, hcd_seen_from(from, to), &to->place, &place);
}

/* From one neighbour of a corner to the other, by way of `x`. */
static inline double hcd_length_through(const hcd_path_corner *corner, hcd_vec x) {
  return hcd_distance(corner[-1].x, x) + hcd_distance(x, corner[1].x);
}

static inline double hcd_length_between(const hcd_path *path, int64_t first, int64_t last) {
  double length = 0;
  for (int64_t k = first; k < last; k++)
    length += hcd_distance(path->corners.items[k].x, path->corners.items[k + 1].x);
  return length;
}

/* Whether `moved` may stand for `corner`, between its neighbours. */
typedef bool hcd_move_test(const hcd_tracer *tracer, const hcd_path_corner *corner,
                           const hcd_path_corner *moved);

/* Moves a corner to the best place on a boundary edge at one of its points, if one passes the test
 * and makes the length through it less than `limit`. */
bool hcd_move_to_edge(const hcd_tracer *tracer, hcd_path_corner *corner, double limit,
                      hcd_move_test *may_move);

/* Lays the path anew round each kink, where that saves `least_gain`. */
hcd_status hcd_wrap_kinks(hcd_path *path, double least_gain, bool *has_moved);

#endif
