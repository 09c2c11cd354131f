/* Corners that move one at a time can lock each other on a curved boundary: a better path would
 * cross other edges. So a stretch with a kink is laid anew. It heads straight for its goal, and
 * wraps round each edge that is in the way. */
#include "paths/corner.h"

#include <string.h>

/* A kink of this angle wastes about an eighth of its square. A lower limit costs more tries. */
static const double LEAST_KINK = 0.02;

/* A step that gets nearer to its goal by a smaller share has only found its own edge again. */
static const double LEAST_PROGRESS = 1e-6;

/* A stretch reaches up to this many corners to each side. A longer one strays from a geodesic. */
enum { WIDEST_REACH = 8 };

/* It is given up after this many new corners. Beside a sharp edge it needs four for each cell. */
enum { MOST_CORNERS = 128 };

/* A taut path turns only on an edge of the boundary, and meets it at equal angles. */
static double kink_at(const hcd_mesh *mesh, const hcd_path_corner *corner) {
  const hcd_vec turn = hcd_add(hcd_normalise(hcd_subtract(corner[1].x, corner->x)),
                               hcd_normalise(hcd_subtract(corner[-1].x, corner->x)));
  const hcd_index *ends = corner->place.point;
  if (corner->place.size != 2 || !mesh->on_boundary[ends[0]] || !mesh->on_boundary[ends[1]])
    return hcd_length(turn);
  const hcd_vec along = hcd_normalise(hcd_subtract(mesh->points[ends[1]], mesh->points[ends[0]]));
  return fabs(hcd_dot(turn, hcd_turn(&corner->frame, along)));
}

/* Whether or not the corner sees it. */
static hcd_path_corner nearest_wall_of(const hcd_tracer *tracer, const hcd_path_corner *corner) {
  const hcd_nearest nearest =
      hcd_find_nearest(&tracer->sharp.walls, hcd_position_of(tracer->mesh, &corner->place), 0);
  return hcd_end_beyond(corner, nearest.offset);
}

/* `stop` is where the leg to the goal was blocked. The edge in the way lies beyond it. */
static bool gets_further(const hcd_tracer *tracer, const hcd_path_corner *stop,
                         const hcd_path_corner *moved) {
  return hcd_distance(moved->x, stop[1].x) <
             (1 - LEAST_PROGRESS) * hcd_distance(stop->x, stop[1].x) &&
         hcd_are_joined(tracer, moved, &stop[-1]);
}

/* From a vertex, the edge in the way does not meet it, but the boundary neighbour that lies ahead.
 */
static hcd_place neighbour_ahead(const hcd_mesh *mesh, hcd_index point, hcd_vec target) {
  const hcd_vec heading = hcd_subtract(target, mesh->points[point]);
  hcd_index best = point;
  double most = 0;
  for (hcd_index n = mesh->neighbour_start[point]; n < mesh->neighbour_start[point + 1]; n++) {
    const hcd_index other = mesh->neighbours[n];
    const double ahead =
        hcd_dot(heading, hcd_normalise(hcd_subtract(mesh->points[other], mesh->points[point])));
    if (mesh->on_boundary[other] && ahead > most) {
      most = ahead;
      best = other;
    }
  }
  return hcd_place_at(best);
}

/* Lays corners after the first, up to `goal` or, if that is NULL, to the wall. Gives their count,
 * or 0 if they would not be shorter than `limit`. */
static int wrap(const hcd_tracer *tracer, hcd_path_corner laid[MOST_CORNERS + 1],
                const hcd_path_corner *goal, double limit) {
  for (int count = 1; count < MOST_CORNERS; count++) {
    hcd_path_corner *corner = &laid[count];
    const hcd_path_corner *from = &corner[-1];
    corner[0] = corner[1] = goal ? *goal : nearest_wall_of(tracer, from);
    if (!(hcd_distance(from->x, corner->x) < limit))
      return 0;
    hcd_place stop = from->place;
    if (hcd_walk(tracer, hcd_seen_from(from, corner), &corner->place, &stop))
      return goal || hcd_find_end(tracer, from, corner) ? count : 0;
    *corner = hcd_corner_in(tracer->mesh, &from->frame, stop);
    if (stop.size == 1)
      corner->place = neighbour_ahead(tracer->mesh, stop.point[0], hcd_seen_from(from, &corner[1]));
    if (!hcd_move_to_edge(tracer, corner, limit, gets_further))
      return 0;
    limit -= hcd_distance(from->x, corner->x);
  }
  return 0;
}

/* Replaces the corners within `reach` of `middle`, if that saves `least_gain`. */
static hcd_status wrap_stretch(hcd_path *path, int64_t middle, int64_t reach, double least_gain,
                               bool *has_moved) {
  const int64_t first = middle > reach ? middle - reach : 0;
  const int64_t last =
      middle + reach < path->corners.count ? middle + reach : path->corners.count - 1;
  const int64_t rest = path->corners.count - 1 - last;
  hcd_path_corner *corners = path->corners.items;
  const double limit = hcd_length_between(path, first, last) - least_gain;
  hcd_path_corner laid[MOST_CORNERS + 1];
  laid[0] = corners[first];
  const int count = wrap(path->tracer, laid, rest > 0 ? &corners[last] : NULL, limit);
  *has_moved = count > 0;
  if (!*has_moved)
    return HCD_OK;
  HCD_RESERVE(path->arena, path->corners, count);
  corners = path->corners.items;
  memmove(&corners[first + 1 + count], &corners[last + 1], (size_t)rest * sizeof *corners);
  memcpy(&corners[first + 1], &laid[1], (size_t)count * sizeof *corners);
  path->corners.count = first + 1 + count + rest;
  return HCD_OK;
}

hcd_status hcd_wrap_kinks(hcd_path *path, double least_gain, bool *has_moved) {
  for (int64_t k = 1; k < path->corners.count; k++) {
    const bool is_end = k + 1 == path->corners.count; /* it may lie beside the best wall point */
    if (!is_end && kink_at(path->tracer->mesh, &path->corners.items[k]) < LEAST_KINK)
      continue;
    bool is_wrapped = false;
    for (int64_t reach = is_end ? 1 : WIDEST_REACH; reach > 0 && !is_wrapped; reach /= 2)
      HCD_TRY(wrap_stretch(path, k, reach, least_gain, &is_wrapped));
    *has_moved |= is_wrapped;
  }
  return HCD_OK;
}
