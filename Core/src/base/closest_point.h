/* The closest point of a triangle, as an offset. Giving the offset, and not its end, keeps every
 * digit of a distance that is tiny beside the coordinates. */
#ifndef HCD_CLOSEST_POINT_H
#define HCD_CLOSEST_POINT_H

#include "base/bvh.h"
#include "base/sort.h"

/* The segment starts at `to_start` from the point, and ends at `to_end`. */
static inline hcd_vec hcd_offset_to_segment(hcd_vec to_start, hcd_vec to_end) {
  const hcd_vec edge = hcd_subtract(to_end, to_start);
  const double along = -hcd_dot(to_start, edge);
  const double squared = hcd_squared_length(edge);
  if (along <= 0)
    return to_start;
  return along >= squared ? to_end : hcd_add_scaled(to_start, along / squared, edge);
}

/* The triangle may be a needle, a segment or a point. */
static inline hcd_vec hcd_offset_to_triangle(hcd_vec point, const hcd_triangle *triangle) {
  const hcd_vec *corner = triangle->corner;
  const hcd_vec edge[3] = {hcd_subtract(corner[1], corner[0]), hcd_subtract(corner[2], corner[1]),
                           hcd_subtract(corner[0], corner[2])};
  const hcd_vec to[3] = {hcd_subtract(corner[0], point), hcd_subtract(corner[1], point),
                         hcd_subtract(corner[2], point)};
  if (hcd_squared_length(edge[1]) == 0)
    return hcd_offset_to_segment(to[0], to[1]);
  const hcd_vec normal = hcd_cross(edge[0], edge[1]);
  const double squared = hcd_squared_length(normal);
  const bool has_plane = squared > HCD_COLLINEAR * HCD_COLLINEAR * hcd_squared_length(edge[0]) *
                                       hcd_squared_length(edge[1]);

  /* The offset ends on an edge that the point lies beyond, or else inside. */
  hcd_vec best = {0};
  double best_squared = INFINITY;
  for (int k = 0; k < 3; k++) {
    if (has_plane && hcd_dot(hcd_cross(to[k], edge[k]), normal) > 0)
      continue;
    const hcd_vec offset = hcd_offset_to_segment(to[k], to[(k + 1) % 3]);
    if (hcd_squared_length(offset) < best_squared) {
      best = offset;
      best_squared = hcd_squared_length(offset);
    }
  }
  return best_squared < INFINITY ? best : hcd_scale(hcd_dot(to[0], normal) / squared, normal);
}

/* The weights of a place on a triangle, or on its longest side from the first corner if it is flat.
 */
static inline void hcd_find_barycentric_weights(const hcd_triangle *shape, hcd_vec place,
                                                double weight[3]) {
  const hcd_vec a = hcd_subtract(shape->corner[1], shape->corner[0]);
  const hcd_vec b = hcd_subtract(shape->corner[2], shape->corner[0]);
  const hcd_vec arm = hcd_subtract(place, shape->corner[0]);
  const hcd_vec normal = hcd_cross(a, b);
  const double squared = hcd_squared_length(normal);
  const bool is_second = hcd_squared_length(b) > hcd_squared_length(a);
  const hcd_vec side = is_second ? b : a;
  weight[1] = weight[2] = 0;
  if (squared > HCD_COLLINEAR * HCD_COLLINEAR * hcd_squared_length(a) * hcd_squared_length(b)) {
    weight[1] = hcd_clamp(hcd_dot(hcd_cross(arm, b), normal) / squared, 0, 1);
    weight[2] = hcd_clamp(hcd_dot(hcd_cross(a, arm), normal) / squared, 0, 1 - weight[1]);
  } else if (hcd_squared_length(side) > 0) {
    weight[1 + is_second] = hcd_clamp(hcd_dot(arm, side) / hcd_squared_length(side), 0, 1);
  }
  weight[0] = 1 - weight[1] - weight[2];
}

typedef struct hcd_nearest_item {
  hcd_vec offset; /* from the point to the item */
  double squared; /* the length of that, squared */
  hcd_index item; /* HCD_NONE if none is within the limit */
  hcd_index leaf; /* that holds the item, counted from 0 */
} hcd_nearest_item;

/* Any leaf will do as the guess, and that of a point close by makes the search short. `outwards`
 * may be NULL, or hold a normal for each item: in a tie, one that faces the point wins. */
hcd_nearest_item hcd_find_nearest_item(const hcd_bvh *tree, const hcd_vec *outwards, hcd_vec point,
                                       hcd_index guessed_leaf, double squared_limit);

#endif
