#include "marching/in_cell.h"

#include "marching/facet_update.h"

#include <float.h>

static void step_from_face(const hcd_sharp *sharp, const hcd_enclosure *around, hcd_nodes face,
                           hcd_vec x, hcd_path_end *best) {
  const int last = face.size - 1;
  for (int k = last < 2 ? last : 2; k <= last; k++) {
    const hcd_index facet[3] = {around->point_of(around->data, face.at[0]),
                                around->point_of(around->data, face.at[last < 2 ? k : k - 1]),
                                around->point_of(around->data, face.at[k])};
    hcd_arrival step = {.value = INFINITY};
    if (facet[0] != HCD_NONE && facet[1] != HCD_NONE && facet[2] != HCD_NONE)
      hcd_arrive_from_facet(sharp, x, facet, DBL_MAX, &step);
    if (step.value < best->distance)
      *best = (hcd_path_end){step.value, sharp->feet ? hcd_foot_of(sharp, &step) : x, step.label};
  }
}

/* On a curved surface a free wall may lie within the cell, and no corner tells of that. */
static void step_from_free_wall(const hcd_sharp *sharp, const hcd_enclosure *around,
                                hcd_nodes nodes, hcd_vec x, hcd_path_end *best) {
  for (int k = 0; k < nodes.size; k++) {
    const hcd_index point = around->point_of(around->data, nodes.at[k]);
    if (point == HCD_NONE || !hcd_is_anchor(sharp, point))
      continue;
    const hcd_vec foot = hcd_add_scaled(sharp->mesh->points[point], -sharp->distance[point],
                                        sharp->direction[point]);
    if (hcd_distance(x, foot) < best->distance)
      *best = (hcd_path_end){hcd_distance(x, foot), foot, sharp->labels[point]};
  }
}

static bool reaches_wall(const hcd_enclosure *around) {
  for (hcd_index cell = around->first; cell < around->end; cell++)
    if (around->point_of(around->data, hcd_nodes_of(around->cells, cell).at[0]) != HCD_NONE)
      return true;
  return false;
}

hcd_path_end hcd_path_end_in_cell(const hcd_sharp *sharp, const hcd_enclosure *around, hcd_vec x,
                                  hcd_nearest *nearest) {
  if (!reaches_wall(around))
    return hcd_no_path_end(NAN);
  if (hcd_look_from(sharp, x, nearest))
    return hcd_straight_path_end(&sharp->walls, x, nearest);
  hcd_path_end best = hcd_no_path_end(INFINITY);
  for (hcd_index cell = around->first; cell < around->end; cell++) {
    const hcd_nodes nodes = hcd_nodes_of(around->cells, cell);
    if (hcd_dimension_of(hcd_shape_of(around->cells, cell)) < sharp->mesh->dimension)
      step_from_face(sharp, around, nodes, x, &best);
    else
      for (hcd_face face = {0}; hcd_next_face(around->cells, cell, &face);)
        step_from_face(sharp, around, face.nodes, x, &best);
    if (sharp->mesh->is_curved)
      step_from_free_wall(sharp, around, nodes, x, &best);
  }
  if (!isfinite(best.distance))
    return hcd_no_path_end(sharp->reach ? INFINITY : NAN);
  best.distance = hcd_max(best.distance, hcd_length(nearest->offset));
  if (sharp->feet && sharp->ground.tree.item_count > 0)
    best.foot = hcd_put_on_ground(sharp, best.foot, &nearest->leaf);
  return best;
}
