/* The best y is where the ray from x, down the slope of u, has unit speed. The value is always
 * computed at a y on the facet, so on a needle rounding can only make it a little too high. */
#include "marching/hopf_lax.h"

static void step_from_segment(const hcd_mesh *mesh, const double *u, hcd_vec x, hcd_index a,
                              hcd_index b, hcd_step *step) {
  if (u[b] < u[a]) {
    const hcd_index lower = b;
    b = a;
    a = lower;
  }
  if (u[a] >= step->value)
    return;
  const hcd_vec to_x = hcd_subtract(x, mesh->points[a]);
  const hcd_vec edge = hcd_subtract(mesh->points[b], mesh->points[a]);
  const double squared = hcd_squared_length(edge);
  const double rise = u[b] - u[a];
  double along = 0;
  if (rise * rise < squared) {
    const double height_ratio = hcd_squared_length(hcd_cross(to_x, edge)) / (squared - rise * rise);
    along = hcd_clamp((hcd_dot(to_x, edge) - rise * sqrt(height_ratio)) / squared, 0, 1);
  }
  const double value =
      u[a] + (along > 0 ? along * rise : 0) + hcd_length(hcd_add_scaled(to_x, -along, edge));
  if (value < step->value)
    *step = (hcd_step){value, {a, b, b}, {1 - along, along, 0}};
}

/* Finds the weights of the best y in the triangle's plane, if there is one. */
static bool best_in_plane(const hcd_vec edge[2], const double rise[2], hcd_vec to_x,
                          double weight[3]) {
  const hcd_vec normal = hcd_cross(edge[0], edge[1]);
  const double inverse = 1 / hcd_squared_length(normal);
  const hcd_vec dual[2] = {hcd_scale(inverse, hcd_cross(edge[1], normal)),
                           hcd_scale(inverse, hcd_cross(normal, edge[0]))};
  const hcd_vec slope = hcd_add_scaled(hcd_scale(rise[0], dual[0]), rise[1], dual[1]);
  const double cosine_squared = 1 - hcd_squared_length(slope);
  if (!(cosine_squared > 0))
    return false;
  const double ray_length = fabs(hcd_dot(to_x, normal)) * sqrt(inverse / cosine_squared);
  const hcd_vec to_y = hcd_add_scaled(to_x, -ray_length, slope);
  weight[1] = hcd_dot(to_y, dual[0]);
  weight[2] = hcd_dot(to_y, dual[1]);
  weight[0] = 1 - weight[1] - weight[2];
  return true;
}

void hcd_step_from_facet(const hcd_mesh *mesh, const double *u, hcd_vec x, const hcd_index point[3],
                         hcd_step *step) {
  if (point[1] == point[2]) {
    step_from_segment(mesh, u, x, point[0], point[1], step);
    return;
  }
  if (hcd_min(hcd_min(u[point[0]], u[point[1]]), u[point[2]]) >= step->value)
    return;
  const hcd_vec origin = mesh->points[point[0]];
  const hcd_vec to_x = hcd_subtract(x, origin);
  const hcd_vec edge[2] = {hcd_subtract(mesh->points[point[1]], origin),
                           hcd_subtract(mesh->points[point[2]], origin)};
  const double rise[2] = {u[point[1]] - u[point[0]], u[point[2]] - u[point[0]]};
  double weight[3];
  if (!isfinite(rise[0] + rise[1]) || !best_in_plane(edge, rise, to_x, weight))
    weight[0] = weight[1] = weight[2] = -1;

  if (weight[0] >= 0 && weight[1] >= 0 && weight[2] >= 0) {
    const hcd_vec ray =
        hcd_add_scaled(hcd_add_scaled(to_x, -weight[1], edge[0]), -weight[2], edge[1]);
    const double value = u[point[0]] + weight[1] * rise[0] + weight[2] * rise[1] + hcd_length(ray);
    if (value < step->value)
      *step = (hcd_step){value, {point[0], point[1], point[2]}, {weight[0], weight[1], weight[2]}};
    return;
  }
  /* The cost is convex, so it is least on an edge that the plane's best y lies beyond. */
  for (int k = 0; k < 3; k++)
    if (!(weight[k] >= 0))
      step_from_segment(mesh, u, x, point[(k + 1) % 3], point[(k + 2) % 3], step);
}

hcd_step hcd_step_from_star(const hcd_mesh *mesh, const double *u, hcd_index point) {
  hcd_step step = {INFINITY, {point, point, point}, {0}};
  for (hcd_index s = mesh->star_start[point]; s < mesh->star_start[point + 1]; s++) {
    const hcd_facet facet = hcd_facet_opposite(mesh, mesh->stars[s], point);
    hcd_step_from_facet(mesh, u, mesh->points[point], facet.point, &step);
  }
  return step;
}
