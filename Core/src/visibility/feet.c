/* The foot of a point: where its shortest path meets the wall. The visibility pass, windows and
 * marching each find those of their own points, between the two steps here. */
#include "base/parallel.h"
#include "visibility/sharp.h"

hcd_status hcd_start_feet(hcd_arena *arena, hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  HCD_NEW(arena, sharp->feet, mesh->point_count);
  memcpy(sharp->feet, mesh->points, (size_t)mesh->point_count * sizeof *sharp->feet);
  return mesh->is_curved ? hcd_build_tree_of_wall(sharp, &sharp->ground) : HCD_OK;
}

hcd_vec hcd_put_on_ground(const hcd_sharp *sharp, hcd_vec foot, hcd_index *guessed_leaf) {
  const hcd_nearest nearest = hcd_find_nearest(&sharp->ground, foot, *guessed_leaf);
  *guessed_leaf = nearest.leaf;
  return hcd_straight_path_end(&sharp->ground, foot, &nearest).foot;
}

static void ground_range(const void *data, hcd_range range) {
  const hcd_sharp *sharp = data;
  const hcd_mesh *mesh = sharp->mesh;
  hcd_index leaf = 0;
  for (hcd_index i = range.begin; i < range.end; i++)
    if (sharp->state[i] == HCD_IN_SHADOW)
      sharp->feet[i] = hcd_put_on_ground(sharp, sharp->feet[i], &leaf);
    else if (sharp->state[i] == HCD_ON_WALL)
      sharp->feet[i] = mesh->points[i];
}

hcd_status hcd_ground_feet(const hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  if (sharp->ground.tree.item_count == 0)
    return HCD_OK;
  HCD_TRY(hcd_parallel_for(mesh->context, mesh->point_count, ground_range, sharp));
  /* A point on the wall is its own foot, unless it is only the periodic partner of one. */
  hcd_index leaf = 0;
  for (const hcd_link *link = mesh->links; link < mesh->links + mesh->link_count; link++) {
    const hcd_vec x = mesh->points[link->point];
    const double rounding = 8 * hcd_rounding_radius(&mesh->rounding, x);
    const hcd_wall_tree itself = {sharp->ground.tree,
                                  sharp->ground.outwards,
                                  sharp->ground.labels,
                                  sharp->ground.is_free,
                                  0,
                                  NULL};
    if (sharp->state[link->point] == HCD_ON_WALL &&
        hcd_find_nearest_within(&itself, x, leaf, rounding).item == HCD_NONE &&
        hcd_find_nearest_within(&sharp->ground, x, leaf, rounding).item != HCD_NONE)
      sharp->feet[link->point] = hcd_put_on_ground(sharp, x, &leaf);
  }
  return HCD_EXCHANGE_HALO(mesh, sharp->feet);
}
