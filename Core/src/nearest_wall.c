#include "nearest_wall.h"

#include "closest_point.h"

/* The two sides of a wall of zero thickness are equally near. This makes the one that faces the
 * point win. */
static const double BEHIND_PENALTY = 1 + 1e-11;

hcd_status hcd_build_wall_tree(hcd_pool *pool, const hcd_wall *wall, hcd_wall_tree *walls) {
  const hcd_mesh *mesh = wall->mesh;
  const hcd_block *mark = mesh->context->scratch.newest;
  hcd_triangle *triangles = NULL;
  HCD_NEW(&mesh->context->scratch, triangles, wall->part_count);
  bool has_several_labels = false;
  for (hcd_index k = 0; k < wall->part_count; k++) {
    for (int corner = 0; corner < 3; corner++)
      triangles[k].corner[corner] = mesh->points[wall->parts[k].point[corner]];
    has_several_labels |= wall->parts[k].label != wall->parts[0].label;
  }
  HCD_TRY(hcd_build_box_tree(pool, wall->part_count, triangles, &walls->tree));
  hcd_pool_rewind(&mesh->context->scratch, mark);

  HCD_NEW(pool, walls->labels, wall->part_count);
  HCD_NEW(pool, walls->outwards, wall->part_count);
  for (hcd_index item = 0; item < wall->part_count; item++) {
    const hcd_wall_part *part = &wall->parts[walls->tree.given_as[item]];
    walls->labels[item] = part->label;
    if (has_several_labels) /* nothing else tells the two sides apart */
      walls->outwards[item] = hcd_outward_of_part(mesh, part);
  }
  return HCD_OK;
}

static inline void try_item(const hcd_wall_tree *walls, hcd_vec point, hcd_index item,
                            hcd_nearest *best, double *best_squared) {
  const hcd_vec way = hcd_way_to_triangle(point, &walls->tree.triangles[item]);
  double squared = hcd_squared_length(way);
  if (squared >= *best_squared)
    return;
  squared *= hcd_dot(way, walls->outwards[item]) <= 0 ? BEHIND_PENALTY : 1;
  if (squared < *best_squared) {
    *best = (hcd_nearest){way, item};
    *best_squared = squared;
  }
}

hcd_nearest hcd_find_nearest(const hcd_wall_tree *walls, hcd_vec point, hcd_index guess) {
  const hcd_box_tree *tree = &walls->tree;
  hcd_nearest best = {.way = {INFINITY, 0, 0}, .item = guess};
  double best_squared = INFINITY;
  try_item(walls, point, guess, &best, &best_squared);

  struct waiting_box {
    hcd_index box;
    double squared;
  } waiting[HCD_MAX_DEPTH];
  waiting[0] = (struct waiting_box){1, 0};
  for (int count = 1; count > 0;) {
    const struct waiting_box next = waiting[--count];
    if (next.squared >= best_squared)
      continue;
    if (next.box >= tree->first_leaf) {
      for (hcd_index item = tree->boxes[next.box].begin; item < tree->boxes[next.box].end; item++)
        if (item != guess)
          try_item(walls, point, item, &best, &best_squared);
      continue;
    }
    const hcd_index left = 2 * next.box;
    const double to_left = hcd_box_squared_distance(&tree->boxes[left], point);
    const double to_right = hcd_box_squared_distance(&tree->boxes[left + 1], point);
    const bool right_first = to_right < to_left;
    waiting[count] = (struct waiting_box){left + !right_first, hcd_max(to_left, to_right)};
    count += waiting[count].squared < best_squared;
    waiting[count++] = (struct waiting_box){left + right_first, hcd_min(to_left, to_right)};
  }
  return best;
}
