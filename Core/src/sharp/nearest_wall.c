#include "sharp/nearest_wall.h"

#include "base/closest_point.h"
#include "base/parallel.h"

/* The two sides of a wall of zero thickness are equally near. This makes the one that faces the
 * point win. */
static const double BEHIND_PENALTY = 1 + 1e-9;

static void find_outwards(const void *data, hcd_range range) {
  const hcd_wall_tree *walls = data;
  for (hcd_index item = range.begin; item < range.end; item++)
    walls->outwards[item] = hcd_outward_of_part(walls->wall->mesh, hcd_part_of(walls, item));
}

hcd_status hcd_build_wall_tree(hcd_pool *pool, const hcd_wall *wall, hcd_wall_tree *walls) {
  const hcd_mesh *mesh = wall->mesh;
  const hcd_allocation *mark = mesh->context->scratch.newest;
  hcd_triangle *triangles = NULL;
  HCD_NEW(&mesh->context->scratch, triangles, wall->part_count);

  for (hcd_index k = 0; k < wall->part_count; k++)
    for (int corner = 0; corner < 3; corner++)
      triangles[k].corner[corner] = mesh->points[wall->parts[k].point[corner]];
  HCD_TRY(hcd_build_box_tree(pool, wall->part_count, triangles, &walls->tree));
  hcd_pool_rewind(&mesh->context->scratch, mark);

  walls->wall = wall;
  HCD_NEW(pool, walls->outwards, wall->part_count);
  return hcd_parallel_for(mesh->context, wall->part_count, find_outwards, walls);
}

typedef struct search {
  const hcd_wall_tree *walls;
  hcd_vec point;
  hcd_nearest best;
  double best_squared;
} search;

static void search_leaf(search *found, hcd_index leaf) {
  const hcd_box_tree *tree = &found->walls->tree;
  for (hcd_index item = tree->boxes[leaf].begin; item < tree->boxes[leaf].end; item++) {
    const hcd_vec way = hcd_way_to_triangle(found->point, &tree->triangles[item]);
    double squared = hcd_squared_length(way);
    if (squared >= found->best_squared)
      continue;
    squared *= hcd_dot(way, found->walls->outwards[item]) <= 0 ? BEHIND_PENALTY : 1;
    if (squared < found->best_squared) {
      found->best = (hcd_nearest){way, item, leaf - tree->first_leaf};
      found->best_squared = squared;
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
  search found = {walls, point, {.way = {INFINITY, 0, 0}}, INFINITY};
  search_leaf(&found, tree->first_leaf + guessed_leaf);
  for (hcd_index box = tree->first_leaf + guessed_leaf; box > 1; box /= 2)
    if (hcd_box_squared_distance(&tree->boxes[box ^ 1], point) < found.best_squared)
      search_box(&found, box ^ 1);
  return found.best;
}
