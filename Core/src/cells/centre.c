#include "cells/centre.h"

/* Past this share of a cell's thickness, a warp moves the centroid far from the cell's middle. */
static const double LARGEST_WARP = 0.25;

/* A cell is thin if it is this many times as wide as it is thick. By that measure a cube has 5, and
 * the wedges that snapping leaves have about 10. */
static const double THIN = 16;

hcd_fan hcd_fan_of(const hcd_vec *points, hcd_nodes face) {
  const hcd_vec origin = points[face.at[0]];
  hcd_vec sum = {0};
  int count = 0;
  for (int k = 0, last = face.size - 1; k < face.size; last = k++)
    if (face.at[k] != face.at[last]) {
      sum = hcd_add(sum, hcd_subtract(points[face.at[k]], origin));
      count++;
    }
  hcd_fan fan = {.mean = hcd_add_scaled(origin, count > 0 ? 1.0 / count : 0, sum),
                 .is_unfolded = true};
  for (int k = 0, last = face.size - 1; k < face.size; last = k++)
    fan.area = hcd_add_scaled(fan.area, 0.5,
                              hcd_cross(hcd_subtract(points[face.at[last]], fan.mean),
                                        hcd_subtract(points[face.at[k]], fan.mean)));
  const hcd_vec normal = hcd_normalise(fan.area);
  const double area = hcd_length(fan.area);
  hcd_vec moment = {0};
  for (int k = 0, last = face.size - 1; k < face.size; last = k++) {
    const hcd_vec from = hcd_subtract(points[face.at[last]], fan.mean);
    const hcd_vec to = hcd_subtract(points[face.at[k]], fan.mean);
    const double share = hcd_dot(hcd_cross(from, to), normal) / 2;
    moment = hcd_add_scaled(moment, share / 3, hcd_add(from, to));
    fan.is_unfolded &= share >= 0;
    fan.warp = hcd_max(fan.warp, fabs(hcd_dot(to, normal)));
  }
  fan.centroid = hcd_add_scaled(fan.mean, area > 0 ? 1 / area : 0, moment);
  return fan;
}

hcd_vec hcd_mean_of(const hcd_vec *points, hcd_nodes nodes) {
  const hcd_vec origin = points[nodes.at[0]];
  hcd_vec sum = {0};
  int count = 0;
  for (int k = 0; k < nodes.size; k++)
    if (nodes.at[k] != HCD_NONE) {
      sum = hcd_add(sum, hcd_subtract(points[nodes.at[k]], origin));
      count++;
    }
  return hcd_add_scaled(origin, 1.0 / count, sum);
}

static hcd_centre centre_of_tetrahedron(const hcd_vec *points, const hcd_index *corner) {
  const hcd_vec origin = points[corner[0]];
  const hcd_vec a = hcd_subtract(points[corner[1]], origin);
  const hcd_vec b = hcd_subtract(points[corner[2]], origin);
  const hcd_vec c = hcd_subtract(points[corner[3]], origin);
  return (hcd_centre){hcd_add_scaled(origin, 0.25, hcd_add(hcd_add(a, b), c)),
                      fabs(hcd_dot(hcd_cross(a, b), c)) / 6};
}

/* Whether the two largest faces lie opposite each other, as in a layer. Where snapping has
 * flattened a cell they meet, and its middle is far from its centroid. */
static bool is_layer(const hcd_vec *points, const hcd_cell_list *cells, hcd_index cell) {
  int positions[2] = {0};
  double areas[2] = {0};
  for (hcd_face face = {0}; hcd_next_face(cells, cell, &face);) {
    const double area = hcd_length(hcd_fan_of(points, face.nodes).area);
    const int smaller = areas[1] < areas[0];
    positions[smaller] = area > areas[smaller] ? face.position : positions[smaller];
    areas[smaller] = hcd_max(area, areas[smaller]);
  }
  hcd_face floor;
  hcd_face roof;
  hcd_get_face(cells, cell, positions[0], &floor);
  hcd_get_face(cells, cell, positions[1], &roof);
  for (int k = 0; k < floor.nodes.size; k++)
    if (hcd_holds_point(roof.nodes, floor.nodes.at[k]))
      return false;
  return true;
}

/* A sum of pyramids on the faces, which may each be wound either way. */
static hcd_centre centre_of_solid(const hcd_vec *points, const hcd_cell_list *cells,
                                  hcd_index cell) {
  const hcd_vec apex = hcd_mean_of(points, hcd_nodes_of(cells, cell));
  hcd_vec moment = {0};
  hcd_vec middle = {0};
  double volume = 0;
  double area = 0;
  double warp = 0;
  for (hcd_face face = {0}; hcd_next_face(cells, cell, &face);) {
    const hcd_fan fan = hcd_fan_of(points, face.nodes);
    const double own = fabs(hcd_dot(fan.area, hcd_subtract(fan.centroid, apex))) / 3;
    moment = hcd_add_scaled(moment, 0.75 * own, hcd_subtract(fan.centroid, apex));
    middle = hcd_add_scaled(middle, hcd_length(fan.area), hcd_subtract(fan.mean, apex));
    volume += own;
    area += hcd_length(fan.area);
    warp = hcd_max(warp, fan.warp);
  }
  /* A thin cell is twice its volume over its area thick, and its middle lies between the means of
   * its two large faces. */
  const double thickness = volume > 0 ? 2 * volume / area : 0;
  if (volume > 0 && (warp <= LARGEST_WARP * thickness || sqrt(area / 2) < THIN * thickness ||
                     !is_layer(points, cells, cell)))
    return (hcd_centre){hcd_add_scaled(apex, 1 / volume, moment), volume};
  return (hcd_centre){hcd_add_scaled(apex, area > 0 ? 1 / area : 0, middle), volume};
}

hcd_centre hcd_centre_of(const hcd_grid *grid, hcd_list_kind kind, hcd_index cell) {
  const hcd_cell_list *cells = &grid->lists[kind];
  const hcd_vec *points = grid->points.items;
  const hcd_nodes nodes = hcd_nodes_of(cells, cell);
  if (hcd_shape_of(cells, cell) == HCD_SHAPE_TETRAHEDRON)
    return centre_of_tetrahedron(points, nodes.at);
  if (hcd_dimension_of(hcd_shape_of(cells, cell)) == 3)
    return centre_of_solid(points, cells, cell);
  if (nodes.size < 3)
    return (hcd_centre){hcd_mean_of(points, nodes),
                        nodes.size == 1 ? 1
                                        : hcd_distance(points[nodes.at[0]], points[nodes.at[1]])};
  /* The centroid of a warped face of a solid does not lie on it. */
  const hcd_fan fan = hcd_fan_of(points, nodes);
  return (hcd_centre){grid->dimension == 3 && hcd_is_warped(&fan) ? fan.mean : fan.centroid,
                      hcd_length(fan.area)};
}
