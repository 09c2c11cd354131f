/* Tests a segment against the screen. */
#include "sight.h"

/* Facets overlap by this share, so that no segment slips between two. */
static const double OVERLAP = 1e-7;

/* A crossing with this much weight on wall points is the segment's arrival at the wall. */
static const double ARRIVAL_WEIGHT = 0.999;

/* Whether the segment crosses a facet, and the weights of the facet's corners where it does. */
static bool find_crossing(const hcd_mesh *mesh, const hcd_triangle *facet, hcd_vec start,
                          hcd_vec way, double weight[3]) {
  const hcd_vec first = hcd_subtract(facet->corner[1], facet->corner[0]);
  const hcd_vec second =
      mesh->dimension == 2 ? mesh->normal : hcd_subtract(facet->corner[2], facet->corner[0]);
  const hcd_vec to_facet = hcd_subtract(facet->corner[0], start);
  const hcd_vec normal = hcd_cross(first, second);
  const double speed = hcd_dot(way, normal);
  const double time = hcd_dot(to_facet, normal) / speed;
  if (!(time > 0 && time <= 1 + OVERLAP))
    return false;
  const hcd_vec swept = hcd_cross(to_facet, way);
  weight[1] = hcd_dot(swept, second) / speed;
  weight[2] = mesh->dimension == 2 ? 0 : -hcd_dot(swept, first) / speed;
  weight[0] = 1 - weight[1] - weight[2];
  return weight[0] >= -OVERLAP && weight[1] >= -OVERLAP && weight[2] >= -OVERLAP;
}

/* `inside` is a place just inside the mesh from `start`. It tells on which side of an obstacle of
 * zero thickness the segment begins. */
static bool leaves_through(const hcd_screen *screen, hcd_index item, hcd_vec start, hcd_vec inside,
                           hcd_vec way) {
  const hcd_mesh *mesh = screen->mesh;
  double weight[3];
  if (!find_crossing(mesh, &screen->tree.triangles[item], start, way, weight))
    return false;
  const hcd_facet *facet = &mesh->facets[screen->facets[screen->tree.given_as[item]]];
  double on_wall = 0;
  for (int k = 0; k < 3; k++)
    on_wall += screen->on_wall[facet->point[k]] ? weight[k] : 0;
  const hcd_vec outward = hcd_outward_normal(mesh, facet);
  return on_wall < ARRIVAL_WEIGHT && hcd_dot(way, outward) > 0 &&
         hcd_dot(hcd_subtract(inside, mesh->points[facet->point[0]]), outward) < 0;
}

bool hcd_is_in_sight(const hcd_screen *screen, hcd_index point, hcd_vec start, hcd_vec way) {
  const hcd_mesh *mesh = screen->mesh;
  const hcd_box_tree *tree = &screen->tree;
  if (tree->item_count == 0)
    return true;
  const bool is_shifted = point != HCD_NONE && mesh->on_boundary[point];
  const hcd_vec inside = is_shifted ? hcd_subtract(start, screen->shifts[point]) : start;
  const double margin = 2 * mesh->flatness + OVERLAP * hcd_length(way);

  hcd_index waiting[HCD_MAX_DEPTH] = {1};
  for (int count = 1; count > 0;) {
    const hcd_index next = waiting[--count];
    const hcd_box *box = &tree->boxes[next];
    if (!hcd_box_meets_segment(box, start, way, margin))
      continue;
    if (next < tree->first_leaf) {
      waiting[count++] = 2 * next;
      waiting[count++] = 2 * next + 1;
      continue;
    }
    for (hcd_index item = box->begin; item < box->end; item++)
      if (leaves_through(screen, item, start, inside, way))
        return false;
  }
  return true;
}
