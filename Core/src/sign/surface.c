#include "sign/surface.h"

#include "base/closest_point.h"
#include "sign/soup.h"
#include "sign/winding.h"

/* Curves have sides if they and the mesh lie within this share of their size from a plane. */
static const double FLAT_HEIGHT = 1e-4;

static hcd_vec longer(hcd_vec a, hcd_vec b) {
  return hcd_squared_length(b) > hcd_squared_length(a) ? b : a;
}

/* Sets spans[k] to the longest offset of any rank's point from the wall's first, across the spans
 * before it. */
static hcd_status find_span(const hcd_grid *grid, const hcd_wall_shapes *curves, hcd_vec *spans,
                            int k) {
  const hcd_vec origin = curves->items[0].triangle.corner[0];
  const hcd_vec before[2] = {hcd_normalise(spans[0]), hcd_normalise(spans[1])};
  for (int64_t i = -2 * curves->count; i < grid->own_point_count; i++) {
    hcd_vec offset = hcd_subtract(i < 0 ? curves->items[(-i - 1) / 2].triangle.corner[-i % 2]
                                        : grid->points.items[i],
                                  origin);
    for (int other = 0; other < k; other++)
      offset = hcd_add_scaled(offset, -hcd_dot(offset, before[other]), before[other]);
    spans[k] = longer(spans[k], offset);
  }
  hcd_vec *of_ranks = &spans[k];
  hcd_index count = 1;
  HCD_TRY(HCD_ALLGATHER(&grid->arena.context->scratch, of_ranks, count));
  hcd_vec longest = {0};
  for (hcd_index rank = 0; rank < count; rank++)
    longest = longer(longest, of_ranks[rank]);
  spans[k] = longest;
  return HCD_OK;
}

/* Leaves zero if the points span no plane, or more. A curve may lie a little off its mesh's. */
static hcd_status find_plane(const hcd_grid *grid, const hcd_wall_shapes *curves, hcd_vec *normal) {
  hcd_vec spans[3] = {{0}};
  for (int k = 0; k < 3; k++)
    HCD_TRY(find_span(grid, curves, spans, k));
  if (hcd_length(spans[2]) <= FLAT_HEIGHT * hcd_length(spans[0]))
    *normal = hcd_upright(hcd_normalise(hcd_cross(spans[0], spans[1])));
  return HCD_OK;
}

hcd_status hcd_orient_surface(const hcd_grid *grid, const hcd_wall_shapes *shapes,
                              const hcd_periods *periods, hcd_surface *surface) {
  hcd_context *context = grid->arena.context;
  hcd_wall_shapes faces = {0};
  bool are_triangles = false;
  surface->bodies = (hcd_bodies){.tree = &surface->walls.tree};
  HCD_TRY(hcd_tidy_soup(context, shapes, &faces, &are_triangles));
  if (!are_triangles && faces.count > 0 && grid->dimension < 3)
    HCD_TRY(find_plane(grid, &faces, &surface->bodies.plane));
  if (!are_triangles && !hcd_are_curves(&surface->bodies))
    HCD_FAIL(
        context, HCD_ERROR_INPUT,
        "A signed distance needs a wall with two sides: a surface, or a curve in the plane of a "
        "flat mesh. This wall has only %s. Choose another wall, or leave the sign out.",
        faces.count == 0       ? "points"
        : grid->dimension == 3 ? "curves in a volume"
                               : "curves in space");
  HCD_TRY(hcd_build_wall_tree(&context->scratch, &faces, &surface->walls));
  HCD_TRY(hcd_list_images(&context->scratch, periods, grid->own_point_count, grid->points.items,
                          &surface->walls));
  HCD_TRY(hcd_find_wall_bodies(context, &surface->bodies));
  return hcd_turn_cavities(context, &surface->bodies);
}

typedef struct pseudonormal {
  const hcd_bodies *bodies;
  hcd_index sheet;
  hcd_vec foot;
  double near;
  hcd_vec *sum;
} pseudonormal;

/* Weighted by their angles at the foot, the normals tell the side at any corner or edge: the
 * pseudonormal of Baerentzen and Aanaes. */
static bool add_normal(const void *data, hcd_index item) {
  const pseudonormal *at = data;
  const hcd_triangle *face = &at->bodies->tree->triangles[item];
  if (at->bodies->faces[item].sheet != at->sheet ||
      hcd_length(hcd_offset_to_triangle(at->foot, face)) > at->near)
    return false;
  double angle = HCD_PI;
  for (int k = 0; k < 3 && !hcd_is_segment(face); k++)
    if (hcd_distance(face->corner[k], at->foot) <= at->near)
      angle = hcd_angle(hcd_subtract(face->corner[(k + 1) % 3], face->corner[k]),
                        hcd_subtract(face->corner[(k + 2) % 3], face->corner[k]));
  *at->sum = hcd_add_scaled(*at->sum, angle, hcd_normalise(hcd_face_vector(at->bodies, item)));
  return false;
}

double hcd_facing(const hcd_surface *surface, hcd_vec place, const hcd_nearest *nearest) {
  const hcd_bodies *bodies = &surface->bodies;
  const hcd_vec to_foot =
      nearest->image ? hcd_turn(nearest->image, nearest->offset) : nearest->offset;
  const hcd_vec foot = hcd_add(nearest->image ? hcd_move(nearest->image, place) : place, to_foot);
  const double near = HCD_SIGN_ARITHMETIC * (1 + hcd_length(foot) + hcd_length(to_foot));
  if (hcd_length(to_foot) <= near)
    return 0;
  const hcd_vec away = hcd_scale(-1, hcd_normalise(to_foot));
  const double of_face = hcd_dot(away, hcd_normalise(hcd_face_vector(bodies, nearest->item)));
  if (fabs(of_face) >= 1 - HCD_SIGN_ARITHMETIC) /* the foot is within the face */
    return of_face;
  hcd_vec normal = {0};
  const pseudonormal at = {bodies, bodies->faces[nearest->item].sheet, foot, near, &normal};
  (void)hcd_any_near_segment(bodies->tree, foot, (hcd_vec){0}, near, add_normal, &at);
  return hcd_dot(away, hcd_normalise(normal));
}
