/* Whether a way can end on the wall from inside the mesh. No screen could tell that behind a wall
 * of zero thickness, whose back lies just where its front does. The cells can. */
#include "base/closest_point.h"
#include "sharp/sight.h"

/* Lists the corners of the part's smallest side that holds `end`, and gives their count. */
static int find_side(const hcd_mesh *mesh, const hcd_wall_part *part, hcd_vec end,
                     hcd_index side[3]) {
  const hcd_vec to[3] = {hcd_subtract(mesh->points[part->point[0]], end),
                         hcd_subtract(mesh->points[part->point[1]], end),
                         hcd_subtract(mesh->points[part->point[2]], end)};
  const double near = 4 * mesh->rounding + 1e-12 * (hcd_length(to[0]) + hcd_length(to[1]));
  for (int k = 0; k < 3; k++) {
    side[0] = part->point[k];
    if (hcd_length(to[k]) <= near)
      return 1;
  }
  for (int k = 0; k < 3; k++) {
    side[0] = part->point[k];
    side[1] = part->point[(k + 1) % 3];
    if (hcd_length(hcd_way_to_segment(to[k], to[(k + 1) % 3])) <= near)
      return 2;
  }
  side[2] = part->point[1];
  return 3;
}

static bool has_side(const hcd_cell *cell, int count, const hcd_index *side) {
  int found = 0;
  for (int k = 0; k < count; k++)
    found += cell->point[0] == side[k] || cell->point[1] == side[k] || cell->point[2] == side[k] ||
             cell->point[3] == side[k];
  return found == count;
}

/* A cell that the way passes through last has a point on the way's side of its end. One that has
 * only wall points is too flat to tell. */
static bool may_let_in(const hcd_screen *screen, const hcd_cell *cell, hcd_vec end, hcd_vec way) {
  const hcd_mesh *mesh = screen->mesh;
  bool is_all_wall = true;
  for (int k = 0; k <= mesh->dimension; k++) {
    const hcd_index point = cell->point[k];
    const hcd_vec to_point = hcd_subtract(mesh->points[point], end);
    /* The wall itself lies square to the way, but for rounding. */
    const double least = screen->on_wall[point]
                             ? 0.1 * hcd_max(hcd_length(to_point), mesh->shortest_edge[point])
                             : 0;
    if (-hcd_dot(to_point, way) > least * hcd_length(way))
      return true;
    is_all_wall &= screen->on_wall[point];
  }
  return is_all_wall;
}

bool hcd_can_arrive(const hcd_screen *screen, const hcd_wall_part *part, hcd_vec start,
                    hcd_vec way) {
  const hcd_mesh *mesh = screen->mesh;
  const hcd_vec end = hcd_add(start, way);
  hcd_index side[3];
  const int count = find_side(mesh, part, end, side);
  bool is_side_of_a_cell = false;
  for (hcd_index s = mesh->star_start[side[0]]; s < mesh->star_start[side[0] + 1]; s++) {
    const hcd_cell *cell = &mesh->cells[mesh->stars[s]];
    if (!has_side(cell, count, side))
      continue;
    if (may_let_in(screen, cell, end, way))
      return true;
    is_side_of_a_cell = true;
  }
  return !is_side_of_a_cell;
}
