#include "sharp/sign.h"

#include "base/closest_point.h"
#include "base/parallel.h"
#include "sharp/winding.h"
#include "wall/soup.h"

/* Curves have sides if they and the mesh lie within this share of their size from a plane. */
static const double FLAT_HEIGHT = 1e-4;

typedef struct sign_job {
  hcd_wall_tree walls;
  hcd_bodies bodies;
  hcd_winding winding;
  bool has_open, has_closed;
  const hcd_vec *places;
  bool *is_negative, *is_behind; /* the second: of an open piece, and in no closed one */
} sign_job;

typedef struct point_cloud {
  const hcd_wall_shapes *shapes;
  hcd_index count;
  const hcd_vec *places;
} point_cloud;

/* The farthest way from the wall's first point, across the unit vectors `along` and `across`. */
static hcd_vec farthest_way(const point_cloud *cloud, hcd_vec along, hcd_vec across) {
  const hcd_vec origin = cloud->shapes->items[0].triangle.corner[0];
  hcd_vec best = {0};
  for (int64_t i = 0; i < cloud->count + 2 * cloud->shapes->count; i++) {
    const int64_t end = i - cloud->count;
    hcd_vec way = hcd_subtract(end < 0 ? cloud->places[i]
                                       : cloud->shapes->items[end / 2].triangle.corner[end % 2],
                               origin);
    way = hcd_add_scaled(hcd_add_scaled(way, -hcd_dot(way, along), along), -hcd_dot(way, across),
                         across);
    best = hcd_squared_length(way) > hcd_squared_length(best) ? way : best;
  }
  return best;
}

/* Zero if the points span no plane, or more. A curve may lie a little off its mesh's plane. */
static hcd_vec find_plane(const point_cloud *cloud) {
  const hcd_vec length = farthest_way(cloud, (hcd_vec){0}, (hcd_vec){0});
  const hcd_vec along = hcd_normalise(length);
  const hcd_vec across = hcd_normalise(farthest_way(cloud, along, (hcd_vec){0}));
  const double height = hcd_length(farthest_way(cloud, along, across));
  return height <= FLAT_HEIGHT * hcd_length(length) ? hcd_upright(hcd_cross(along, across))
                                                    : (hcd_vec){0};
}

typedef struct normal_sum {
  const hcd_bodies *bodies;
  hcd_vec foot;
  double near;
  hcd_vec *sum;
} normal_sum;

/* Weighted by their angles at the foot, the normals tell the side at any corner or edge
 * (Baerentzen and Aanaes). */
static bool add_normal(const void *data, hcd_index item) {
  const normal_sum *at = data;
  const hcd_triangle *face = &at->bodies->tree->triangles[item];
  if (hcd_length(hcd_way_to_triangle(at->foot, face)) > at->near)
    return false;
  double angle = HCD_PI;
  for (int k = 0; k < 3 && !hcd_is_segment(face); k++)
    if (hcd_distance(face->corner[k], at->foot) <= at->near)
      angle = hcd_angle(hcd_subtract(face->corner[(k + 1) % 3], face->corner[k]),
                        hcd_subtract(face->corner[(k + 2) % 3], face->corner[k]));
  *at->sum = hcd_add_scaled(*at->sum, angle, hcd_normalise(hcd_face_vector(at->bodies, item)));
  return false;
}

static bool is_behind(const sign_job *job, hcd_vec place, const hcd_nearest *nearest) {
  const hcd_vec way = nearest->image ? hcd_turn(nearest->image, nearest->way) : nearest->way;
  hcd_vec normal = {0};
  const normal_sum at = {&job->bodies, hcd_add(place, way), 1e-12 * (1 + hcd_length(way)), &normal};
  (void)hcd_any_near_segment(&job->walls.tree, at.foot, (hcd_vec){0}, at.near, add_normal, &at);
  return hcd_dot(way, normal) > 1e-9 * hcd_length(way) * hcd_length(normal);
}

static bool is_enclosed(const sign_job *job, hcd_vec place) {
  for (int k = 0; k < job->walls.image_count; k++)
    if (hcd_winding_number(&job->winding, hcd_move(&job->walls.images[k], place)) > 0.5)
      return true;
  return hcd_winding_number(&job->winding, place) > 0.5;
}

static void find_signs(const void *data, hcd_range range) {
  const sign_job *job = data;
  hcd_nearest nearest = {0};
  for (hcd_index i = range.begin; i < range.end; i++) {
    const hcd_vec place = job->places[i];
    job->is_negative[i] = is_enclosed(job, place);
    if (job->is_negative[i] || !job->has_open)
      continue;
    nearest = hcd_find_nearest(&job->walls, place, nearest.leaf);
    job->is_negative[i] = job->is_behind[i] =
        !job->bodies.is_closed[nearest.item] &&
        is_behind(job, nearest.image ? hcd_move(nearest.image, place) : place, &nearest);
  }
}

/* In an assembly of parts, a loose panel makes all the space behind it negative. */
static hcd_status warn_of_open_pieces(hcd_context *context, const sign_job *job, hcd_index count,
                                      hcd_warnings *warnings) {
  bool is_any_behind = false;
  for (hcd_index i = 0; job->has_open && job->has_closed && i < count; i++)
    is_any_behind |= job->is_behind[i];
  HCD_TRY(hcd_on_any_rank(context, &is_any_behind));
  if (is_any_behind)
    hcd_warn(warnings, "The wall has open pieces beside its closed bodies, and the signed distance "
                       "is negative behind their normals too, outside all bodies. If that is not "
                       "meant, close those pieces or leave them out.");
  return HCD_OK;
}

hcd_status hcd_find_signs(hcd_context *context, const hcd_wall_shapes *shapes,
                          const hcd_periods *periods, int dimension, hcd_index count,
                          const hcd_vec *places, bool *is_negative, hcd_warnings *warnings) {
  const hcd_allocation *mark = context->scratch.newest;
  sign_job job = {.places = places};
  job.is_negative = is_negative;
  job.bodies.tree = &job.walls.tree;
  hcd_wall_shapes faces = {0};
  bool are_triangles = false;
  HCD_TRY(hcd_tidy_soup(context, shapes, &faces, &are_triangles));
  if (!are_triangles && faces.count > 0 && dimension < 3)
    job.bodies.plane = find_plane(&(point_cloud){&faces, count, places});
  const bool has_sides = are_triangles || hcd_squared_length(job.bodies.plane) > 0;
  if (!has_sides && count > 0)
    HCD_FAIL(
        context, HCD_ERROR_INPUT,
        "A signed distance needs a wall with two sides: a surface, or a curve in the plane of a "
        "flat mesh. This wall has only %s. Choose another wall, or leave the sign out.",
        faces.count == 0 ? "points"
        : dimension == 3 ? "curves in a volume"
                         : "curves in space");
  HCD_TRY(hcd_build_wall_tree(&context->scratch, &faces, &job.walls));
  HCD_TRY(hcd_list_images(&context->scratch, periods, count, places, &job.walls));
  if (count > 0) {
    HCD_TRY(hcd_find_wall_bodies(context, &job.bodies));
    HCD_TRY(hcd_prepare_winding(context, &job.bodies, &job.winding));
    for (hcd_index item = 0; item < faces.count; item++) {
      job.has_open |= !job.bodies.is_closed[item];
      job.has_closed |= job.bodies.is_closed[item];
    }
    HCD_NEW(&context->scratch, job.is_behind, job.has_open ? count : 0);
    HCD_TRY(hcd_parallel_for(context, count, find_signs, &job));
  }
  HCD_TRY(warn_of_open_pieces(context, &job, count, warnings));
  hcd_pool_rewind(&context->scratch, mark);
  return HCD_OK;
}
