#include "marching/in_cell.h"

#include "marching/facet_update.h"

static double step_from_face(const hcd_sharp *sharp, const hcd_enclosure *around, hcd_nodes face,
                             hcd_vec x, double best) {
  const int last = face.size - 1;
  for (int k = last < 2 ? last : 2; k <= last; k++) {
    const hcd_index facet[3] = {around->point_of(around->data, face.at[0]),
                                around->point_of(around->data, face.at[last < 2 ? k : k - 1]),
                                around->point_of(around->data, face.at[k])};
    if (facet[0] != HCD_NONE && facet[1] != HCD_NONE && facet[2] != HCD_NONE)
      best = hcd_step_to_place(sharp, x, facet, best);
  }
  return best;
}

/* On a curved surface a free wall may lie within the cell, and no corner tells of that. */
static double step_from_free_wall(const hcd_sharp *sharp, const hcd_enclosure *around,
                                  hcd_nodes nodes, hcd_vec x, double best) {
  for (int k = 0; k < nodes.size; k++) {
    const hcd_index point = around->point_of(around->data, nodes.at[k]);
    if (point != HCD_NONE && hcd_is_anchor(sharp, point))
      best = hcd_min(
          best, hcd_distance(x, hcd_add_scaled(sharp->mesh->points[point], -sharp->distance[point],
                                               sharp->direction[point])));
  }
  return best;
}

static bool reaches_wall(const hcd_enclosure *around) {
  for (hcd_index cell = around->first; cell < around->end; cell++)
    if (around->point_of(around->data, hcd_nodes_of(around->cells, cell).at[0]) != HCD_NONE)
      return true;
  return false;
}

double hcd_distance_in_cell(const hcd_sharp *sharp, const hcd_enclosure *around, hcd_vec x,
                            hcd_nearest *nearest) {
  if (!reaches_wall(around))
    return NAN;
  if (hcd_look_from(sharp, x, nearest))
    return hcd_length(nearest->offset);
  double best = INFINITY;
  for (hcd_index cell = around->first; cell < around->end; cell++) {
    const hcd_nodes nodes = hcd_nodes_of(around->cells, cell);
    if (hcd_dimension_of(hcd_shape_of(around->cells, cell)) < sharp->mesh->dimension)
      best = step_from_face(sharp, around, nodes, x, best);
    else
      for (hcd_face face = {0}; hcd_next_face(around->cells, cell, &face);)
        best = step_from_face(sharp, around, face.nodes, x, best);
    if (sharp->mesh->is_curved)
      best = step_from_free_wall(sharp, around, nodes, x, best);
  }
  return isfinite(best) ? hcd_max(best, hcd_length(nearest->offset)) : NAN;
}
