#include "sharp/nearest_wall.h"

#include "base/closest_point.h"
#include "periodic/images.h"

#include <float.h>

/* The two sides of a wall of zero thickness are equally near. This makes the one that faces the
 * point win. */
static const double BEHIND_PENALTY = 1 + 1e-9;

hcd_status hcd_build_wall_tree(hcd_pool *pool, const hcd_wall_shapes *shapes,
                               hcd_wall_tree *walls) {
  const hcd_index count = (hcd_index)shapes->count;
  *walls = (hcd_wall_tree){0};
  HCD_TRY(hcd_build_tree_of(pool, count, shapes->items, sizeof *shapes->items, &walls->tree));
  HCD_NEW(pool, walls->outwards, count);
  HCD_NEW(pool, walls->labels, count);
  HCD_NEW(pool, walls->is_free, count);
  for (hcd_index item = 0; item < count; item++) {
    const hcd_wall_shape *shape = &shapes->items[walls->tree.given_as[item]];
    walls->outwards[item] = shape->outward;
    walls->labels[item] = shape->label;
    walls->is_free[item] = shape->is_free;
  }
  return HCD_OK;
}

hcd_status hcd_list_images(hcd_pool *pool, const hcd_periods *periods, hcd_index point_count,
                           const hcd_vec *points, hcd_wall_tree *walls) {
  if (periods->count == 0 || walls->tree.item_count == 0)
    return HCD_OK;
  const hcd_image_query query = {point_count, walls->tree.item_count, points,
                                 walls->tree.triangles};
  hcd_motions images;
  HCD_TRY(hcd_list_motions(pool, periods, &query, &images));
  walls->images = &images.items[1];
  walls->image_count = (int)images.count - 1;
  return HCD_OK;
}

typedef struct search {
  const hcd_wall_tree *walls;
  hcd_vec point;
  const hcd_motion *image; /* that brought the point there */
  hcd_nearest best;
  double best_squared;
  double horizon; /* a place is no nearer if its product with the best way reaches this; NaN at
                     first */
} search;

/* Where a wall is flat or bulges, nearly all of it lies behind the plane at its nearest point. */
static bool lies_behind_best(const search *found, const hcd_triangle *shape) {
  double least = INFINITY;
  for (int k = 0; k < 3; k++)
    least = hcd_min(least, hcd_dot(hcd_subtract(shape->corner[k], found->point), found->best.way));
  return least >= found->horizon;
}

static void search_leaf(search *found, hcd_index leaf) {
  const hcd_box_tree *tree = &found->walls->tree;
  for (hcd_index item = tree->boxes[leaf].begin; item < tree->boxes[leaf].end; item++) {
    if (lies_behind_best(found, &tree->triangles[item]))
      continue;
    const hcd_vec way = hcd_way_to_triangle(found->point, &tree->triangles[item]);
    double squared = hcd_squared_length(way);
    if (squared >= found->best_squared)
      continue;
    squared *= hcd_dot(way, found->walls->outwards[item]) <= 0 ? BEHIND_PENALTY : 1;
    if (squared < found->best_squared) {
      found->best = (hcd_nearest){way, item, leaf - tree->first_leaf, found->image};
      found->best_squared = squared;
      found->horizon = squared * (1 - 4 * DBL_EPSILON);
    }
  }
}

/* Searches a box that may hold a nearer part, the nearer half first. */
static void search_box(search *found, hcd_index box) {
  const hcd_box_tree *tree = &found->walls->tree;
  if (box >= tree->first_leaf) {
    search_leaf(found, box);
    return;
  }
  const hcd_index left = 2 * box;
  const double to_left = hcd_box_squared_distance(&tree->boxes[left], found->point);
  const double to_right = hcd_box_squared_distance(&tree->boxes[left + 1], found->point);
  const bool right_first = to_right < to_left;
  if (hcd_min(to_left, to_right) < found->best_squared)
    search_box(found, left + right_first);
  if (hcd_max(to_left, to_right) < found->best_squared)
    search_box(found, left + !right_first);
}

/* Going up from the guess, most of the boxes beside the path are too far to open. */
hcd_nearest hcd_find_nearest(const hcd_wall_tree *walls, hcd_vec point, hcd_index guessed_leaf) {
  const hcd_box_tree *tree = &walls->tree;
  search found = {walls, point, NULL, {.way = {INFINITY, 0, 0}}, INFINITY, NAN};
  search_leaf(&found, tree->first_leaf + guessed_leaf);
  for (hcd_index box = tree->first_leaf + guessed_leaf; box > 1; box /= 2)
    if (hcd_box_squared_distance(&tree->boxes[box ^ 1], point) < found.best_squared)
      search_box(&found, box ^ 1);
  for (int k = 0; k < walls->image_count; k++) {
    found.image = &walls->images[k];
    found.point = hcd_move(found.image, point);
    if (hcd_box_squared_distance(&tree->boxes[1], found.point) < found.best_squared)
      search_box(&found, 1);
  }
  if (found.best.image)
    found.best.way = hcd_turn_back(found.best.image, found.best.way);
  return found.best;
}
