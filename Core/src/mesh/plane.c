/* Tells a flat surface, in any plane, from a curved one. */
#include "mesh/mesh.h"

/* Within this height, in sizes, and this slope, a path is longer than its chord by under 1e-6. */
static const double FLAT_HEIGHT = 1e-4;
static const double FLAT_SLOPE = 1e-3;

/* A thin tube is near a plane too, but not within this share of its width. */
static const double FLAT_ASPECT = 0.01;

/* The offset from `origin` to the point that is farthest from it across the unit vector `along`. */
static hcd_vec farthest(const hcd_mesh *mesh, hcd_vec origin, hcd_vec along) {
  hcd_vec best = {0};
  double best_squared = 0;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    const hcd_vec offset = hcd_subtract(mesh->points[i], origin);
    const hcd_vec across = hcd_add_scaled(offset, -hcd_dot(offset, along), along);
    if (hcd_squared_length(across) > best_squared) {
      best_squared = hcd_squared_length(across);
      best = across;
    }
  }
  return best;
}

/* The height by which two points near `x` may differ and still lie in one plane. */
static double noise_across(const hcd_mesh *mesh, hcd_vec x) {
  return 2 * (hcd_rounding_along(&mesh->rounding, x, mesh->normal) +
              HCD_MESHING_TOLERANCE * mesh->size);
}

/* A small, steep feature is no noise, however large the plane round it. */
static bool has_steep_edge(const hcd_mesh *mesh) {
  for (hcd_index c = 0; c < mesh->cell_count; c++)
    for (int k = 0; k < 3; k++) {
      const hcd_vec x = mesh->points[mesh->cells[c].point[k]];
      const hcd_vec edge = hcd_subtract(mesh->points[mesh->cells[c].point[(k + 1) % 3]], x);
      const double noise = noise_across(mesh, x);
      if (fabs(hcd_dot(edge, mesh->normal)) > FLAT_SLOPE * hcd_length(edge) + noise)
        return true;
    }
  return false;
}

void hcd_find_plane(hcd_mesh *mesh) {
  if (mesh->dimension == 3 || mesh->point_count == 0)
    return;
  const hcd_vec origin = mesh->points[0];
  const hcd_vec length = hcd_normalise(farthest(mesh, origin, (hcd_vec){0}));
  const hcd_vec width = farthest(mesh, origin, length);
  mesh->normal = hcd_normalise(hcd_cross(length, width));
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    const double height = hcd_dot(hcd_subtract(mesh->points[i], origin), mesh->normal);
    mesh->flatness = hcd_max(mesh->flatness, fabs(height));
  }
  const double rounding =
      4 * hcd_rounding_along(&mesh->rounding, hcd_farthest_corner(mesh->bounds), mesh->normal);
  const double allowed =
      hcd_min(FLAT_HEIGHT * mesh->size + rounding, FLAT_ASPECT * hcd_length(width));
  mesh->is_curved = mesh->flatness > allowed || (mesh->flatness > rounding && has_steep_edge(mesh));
}
