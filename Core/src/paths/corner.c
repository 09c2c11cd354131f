#include "paths/corner.h"

/* A further edge must beat the best so far by this share. Less costs more walks. */
static const double LEAST_IMPROVEMENT = 1e-5;

/* The best corner on an edge: where the line meets it once the two legs are turned into a plane. */
static hcd_path_corner best_on_edge(const hcd_mesh *mesh, const hcd_path_corner *corner,
                                    const hcd_index edge[2]) {
  const hcd_vec origin = hcd_move(&corner->frame, mesh->points[edge[0]]);
  const hcd_vec along = hcd_subtract(hcd_move(&corner->frame, mesh->points[edge[1]]), origin);
  const hcd_vec before = hcd_subtract(corner[-1].x, origin);
  const hcd_vec after = hcd_subtract(corner[1].x, origin);
  const double a = hcd_length(hcd_cross(before, along));
  const double b = hcd_length(hcd_cross(after, along));
  const double share = hcd_clamp((b * hcd_dot(before, along) + a * hcd_dot(after, along)) /
                                     ((a + b) * hcd_squared_length(along)),
                                 0, 1);
  return hcd_corner_in(mesh, &corner->frame,
                       hcd_make_place(2, edge, (double[]){1 - share, share}, 0));
}

bool hcd_move_to_edge(const hcd_tracer *tracer, hcd_path_corner *corner, double limit,
                      hcd_move_test *may_move) {
  const hcd_mesh *mesh = tracer->mesh;
  hcd_path_corner best = *corner;
  bool has_moved = false;
  if (hcd_distance(corner[-1].x, corner[1].x) > limit)
    return false;
  for (int k = 0; k < corner->place.size; k++) {
    const hcd_index i = corner->place.point[k];
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++) {
      const hcd_index j = mesh->neighbours[n];
      if (!mesh->on_boundary[j])
        continue;
      const hcd_path_corner moved =
          best_on_edge(mesh, corner, (hcd_index[]){mesh->on_boundary[i] ? i : j, j});
      const double length = hcd_length_through(corner, moved.x);
      if (length < limit && may_move(tracer, corner, &moved)) {
        best = moved;
        limit = (1 - LEAST_IMPROVEMENT) * length;
        has_moved = true;
      }
    }
  }
  *corner = best;
  return has_moved;
}
