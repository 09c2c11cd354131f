/* Tests a segment against the screen. */
#include "sharp/sight.h"

/* Facets overlap by this share, so that no segment slips between two. */
static const double OVERLAP = 1e-7;

static bool crosses(const hcd_mesh *mesh, const hcd_triangle *facet, hcd_vec start, hcd_vec way) {
  const hcd_vec first = hcd_subtract(facet->corner[1], facet->corner[0]);
  const hcd_vec second =
      mesh->dimension == 2 ? mesh->normal : hcd_subtract(facet->corner[2], facet->corner[0]);
  const hcd_vec to_facet = hcd_subtract(facet->corner[0], start);
  const hcd_vec normal = hcd_cross(first, second);
  const double speed = hcd_dot(way, normal);
  const double time = hcd_dot(to_facet, normal) / speed;
  if (!(time > 0 && time < 1))
    return false;
  const hcd_vec swept = hcd_cross(to_facet, way);
  const double along_first = hcd_dot(swept, second) / speed;
  const double along_second = mesh->dimension == 2 ? 0 : -hcd_dot(swept, first) / speed;
  return along_first >= -OVERLAP && along_second >= -OVERLAP &&
         along_first + along_second <= 1 + OVERLAP;
}

typedef struct sight_line {
  const hcd_screen *screen;
  hcd_vec start, way;
  /* A place just inside the mesh from the start. It tells on which side of an obstacle of zero
   * thickness the line begins. */
  hcd_vec inside;
} sight_line;

static bool leaves_through(const void *data, hcd_index item) {
  const sight_line *line = data;
  const hcd_screen *screen = line->screen;
  const hcd_mesh *mesh = screen->mesh;
  if (!crosses(mesh, &screen->tree.triangles[item], line->start, line->way))
    return false;
  const hcd_facet *facet = &mesh->facets[screen->facets[screen->tree.given_as[item]]];
  const hcd_vec outward = hcd_outward_normal(mesh, facet);
  return hcd_dot(line->way, outward) > 0 &&
         hcd_dot(hcd_subtract(line->inside, mesh->points[facet->point[0]]), outward) < 0;
}

bool hcd_is_unscreened(const hcd_screen *screen, hcd_index point, hcd_vec start, hcd_vec way) {
  const hcd_mesh *mesh = screen->mesh;
  if (screen->tree.item_count == 0)
    return true;
  const bool is_shifted = point != HCD_NONE && mesh->on_boundary[point];
  const sight_line line = {screen, start, way,
                           is_shifted ? hcd_subtract(start, screen->shifts[point]) : start};
  const double margin = 2 * mesh->flatness + OVERLAP * hcd_length(way);
  return !hcd_any_near_segment(&screen->tree, start, way, margin, leaves_through, &line);
}
