/* Tells a flat surface, in any plane, from a curved one. */
#include "mesh.h"

/* Files often hold seven digits, whatever type they are read into. */
static const double RELATIVE_FLATNESS = 2e-6;

/* The way from `origin` to the point that is farthest from it across the unit vector `along`. */
static hcd_vec farthest(const hcd_mesh *mesh, hcd_vec origin, hcd_vec along) {
  hcd_vec best = {0};
  double best_squared = 0;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    const hcd_vec way = hcd_subtract(mesh->points[i], origin);
    const hcd_vec across = hcd_add_scaled(way, -hcd_dot(way, along), along);
    if (hcd_squared_length(across) > best_squared) {
      best_squared = hcd_squared_length(across);
      best = across;
    }
  }
  return best;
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
  /* A thin tube is near a plane too, but not for its width. */
  mesh->is_curved = mesh->flatness > hcd_min(RELATIVE_FLATNESS * mesh->size + 4 * mesh->rounding,
                                             0.01 * hcd_length(width));
}
