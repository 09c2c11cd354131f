/* A bounding volume hierarchy: a balanced tree of oriented boxes round triangles, segments or
 * points. A box that follows a patch of wall is thin, so a search from afar opens few of them. */
#ifndef HCD_BVH_H
#define HCD_BVH_H

#include "base/context.h"
#include "base/vector.h"

/* Larger leaves make the tree smaller, and each search test more items. */
#define HCD_LEAF_SIZE 4

/* A segment or a point repeats its last corner. */
typedef struct hcd_triangle {
  hcd_vec corner[3];
} hcd_triangle;

static inline bool hcd_is_segment(const hcd_triangle *shape) {
  return hcd_distance(shape->corner[1], shape->corner[2]) == 0;
}

/* Along the normal that the order of the corners gives. */
static inline hcd_vec hcd_area_of(const hcd_triangle *shape) {
  return hcd_scale(0.5, hcd_cross(hcd_subtract(shape->corner[1], shape->corner[0]),
                                  hcd_subtract(shape->corner[2], shape->corner[0])));
}

/* The length of a segment, or the area of a triangle. */
static inline double hcd_measure_of(const hcd_triangle *shape) {
  return hcd_is_segment(shape) ? hcd_distance(shape->corner[0], shape->corner[1])
                               : hcd_length(hcd_area_of(shape));
}

static inline hcd_vec hcd_middle_of(const hcd_triangle *shape) {
  return hcd_add_scaled(shape->corner[0], hcd_is_segment(shape) ? 0.25 : 1.0 / 3,
                        hcd_add(hcd_subtract(shape->corner[1], shape->corner[0]),
                                hcd_subtract(shape->corner[2], shape->corner[0])));
}

static inline double hcd_longest_side(const hcd_triangle *shape) {
  const hcd_vec *x = shape->corner;
  return hcd_max(hcd_distance(x[0], x[1]),
                 hcd_max(hcd_distance(x[1], x[2]), hcd_distance(x[2], x[0])));
}

static inline hcd_bounds hcd_bounds_of(const hcd_triangle *shape) {
  hcd_bounds box = {shape->corner[0], shape->corner[0]};
  hcd_extend(&box, shape->corner[1]);
  hcd_extend(&box, shape->corner[2]);
  return box;
}

static inline hcd_triangle hcd_triangle_at(const hcd_vec *points, const hcd_index corners[3]) {
  return (hcd_triangle){{points[corners[0]], points[corners[1]], points[corners[2]]}};
}

typedef struct hcd_box {
  hcd_vec centre;
  hcd_vec axis[3];      /* orthonormal, the longest side first */
  double half[3];       /* half of each side */
  hcd_index begin, end; /* the items inside */
} hcd_box;

typedef struct hcd_bvh {
  hcd_index item_count;
  hcd_triangle *triangles; /* [item_count], in the tree's order */
  hcd_index *given_as;     /* [item_count]: each item's place in the order given */
  hcd_index first_leaf;
  hcd_box *boxes; /* [2 * first_leaf]: the root is 1, and box k holds 2k and 2k + 1 */
} hcd_bvh;

hcd_status hcd_build_bvh(hcd_arena *arena, hcd_index count, const hcd_triangle *triangles,
                         hcd_bvh *tree);

/* The same for records of `size` bytes that each begin with their triangle. */
hcd_status hcd_build_bvh_of(hcd_arena *arena, hcd_index count, const void *records, size_t size,
                            hcd_bvh *tree);

static inline double hcd_box_squared_distance(const hcd_box *box, hcd_vec point) {
  const hcd_vec offset = hcd_subtract(point, box->centre);
  double squared = 0;
  for (int k = 0; k < 3; k++) {
    const double outside = hcd_positive_part(fabs(hcd_dot(offset, box->axis[k])) - box->half[k]);
    squared += outside * outside;
  }
  return squared;
}

/* A test of the items whose leaves lie within about `margin` of a segment. */
typedef struct hcd_segment_query {
  hcd_vec start, offset;
  double margin;
  bool (*test)(const void *data, hcd_index item);
  const void *data;
} hcd_segment_query;

/* The box of an item that passes, or 0. The search spreads from a guess, which may be 0. */
hcd_index hcd_find_near_segment(const hcd_bvh *tree, const hcd_segment_query *segment,
                                hcd_index guessed_box);

static inline bool hcd_any_near_segment(const hcd_bvh *tree, hcd_vec start, hcd_vec offset,
                                        double margin,
                                        bool (*test)(const void *data, hcd_index item),
                                        const void *data) {
  return hcd_find_near_segment(tree, &(hcd_segment_query){start, offset, margin, test, data}, 0) >
         0;
}

#endif
