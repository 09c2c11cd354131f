/* The nearest item of a bounding volume hierarchy, by branch and bound. */
#include "base/closest_point.h"

#include <float.h>

/* The two sides of a sheet are equally near. This makes the one that faces the point win. */
static const double BEHIND_PENALTY = 1 + 1e-9;

typedef struct search {
  const hcd_bvh *tree;
  const hcd_vec *outwards;
  hcd_vec point;
  hcd_nearest_item best;
  double horizon; /* a place is no nearer if its product with the best offset reaches this; NaN at
                     first */
} search;

/* Where a surface is flat or bulges, nearly all of it lies behind the plane at its nearest point.
 */
static bool lies_behind_best(const search *found, const hcd_triangle *shape) {
  double least = INFINITY;
  for (int k = 0; k < 3; k++)
    least =
        hcd_min(least, hcd_dot(hcd_subtract(shape->corner[k], found->point), found->best.offset));
  return least >= found->horizon;
}

static void search_leaf(search *found, hcd_index leaf) {
  const hcd_bvh *tree = found->tree;
  for (hcd_index item = tree->boxes[leaf].begin; item < tree->boxes[leaf].end; item++) {
    if (lies_behind_best(found, &tree->triangles[item]))
      continue;
    const hcd_vec offset = hcd_offset_to_triangle(found->point, &tree->triangles[item]);
    double squared = hcd_squared_length(offset);
    if (squared >= found->best.squared)
      continue;
    squared *= found->outwards && hcd_dot(offset, found->outwards[item]) <= 0 ? BEHIND_PENALTY : 1;
    if (squared < found->best.squared) {
      found->best = (hcd_nearest_item){offset, squared, item, leaf - tree->first_leaf};
      found->horizon = squared * (1 - 4 * DBL_EPSILON);
    }
  }
}

/* Searches a box that may hold a nearer part, the nearer half first. */
static void search_box(search *found, hcd_index box) {
  const hcd_bvh *tree = found->tree;
  if (box >= tree->first_leaf) {
    search_leaf(found, box);
    return;
  }
  const hcd_index left = 2 * box;
  const double to_left = hcd_box_squared_distance(&tree->boxes[left], found->point);
  const double to_right = hcd_box_squared_distance(&tree->boxes[left + 1], found->point);
  const bool right_first = to_right < to_left;
  if (hcd_min(to_left, to_right) < found->best.squared)
    search_box(found, left + right_first);
  if (hcd_max(to_left, to_right) < found->best.squared)
    search_box(found, left + !right_first);
}

/* Going up from the guess, most of the boxes beside it are too far to open. */
hcd_nearest_item hcd_find_nearest_item(const hcd_bvh *tree, const hcd_vec *outwards, hcd_vec point,
                                       hcd_index guessed_leaf, double squared_limit) {
  search found = {
      tree, outwards, point, {{INFINITY, 0, 0}, squared_limit, HCD_NONE, guessed_leaf}, NAN};
  if (squared_limit < INFINITY && hcd_box_squared_distance(&tree->boxes[1], point) >= squared_limit)
    return found.best;
  search_leaf(&found, tree->first_leaf + guessed_leaf);
  for (hcd_index box = tree->first_leaf + guessed_leaf; box > 1; box /= 2)
    if (hcd_box_squared_distance(&tree->boxes[box ^ 1], point) < found.best.squared)
      search_box(&found, box ^ 1);
  return found.best;
}
