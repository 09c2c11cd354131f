/* Pulls a path in a volume taut: drops the corners that a clear segment can pass, and moves the
 * others to the best place on an edge of the boundary. Every segment stays in the mesh. */
#include "paths/path.h"

/* A corner moves only if that saves this share of the path. A smaller one costs more walks. */
static const double LEAST_GAIN = 2e-5;

/* Corners that pull at each other settle slowly. More passes would gain next to nothing. */
enum { MOST_PASSES = 30 };

static hcd_vec seen_from(const hcd_path_corner *from, const hcd_path_corner *to) {
  return hcd_turn_back(&from->frame, hcd_subtract(to->x, from->frame.shift));
}

/* Two corners of the path are joined if the segment between them stays in the mesh. */
static bool are_joined(const hcd_tracer *tracer, const hcd_path_corner *from,
                       const hcd_path_corner *to) {
  return hcd_is_clear(tracer, from->place, seen_from(from, to), &to->place);
}

/* Most segments that are blocked are so at once. This finds that before the other leg is walked. */
static bool sets_off(const hcd_mesh *mesh, const hcd_path_corner *from, const hcd_path_corner *to) {
  hcd_place place = from->place;
  return mesh->link_count > 0 ||
         hcd_step_towards(mesh, seen_from(from, to), &place, &(hcd_index){HCD_NONE});
}

/* Keeps the corners after `first` up to `last` that are needed, by Douglas and Peucker's splitting.
 * The kept ones are moved down to `count`, which never passes a corner that is yet to be read. */
static void simplify(hcd_path *path, int64_t first, int64_t last, int64_t *count) {
  hcd_path_corner *corners = path->corners.items;
  const hcd_path_corner *from = &corners[*count - 1];
  if (last == first + 1 || are_joined(path->tracer, from, &corners[last])) {
    corners[(*count)++] = corners[last];
    return;
  }
  const hcd_vec chord = hcd_subtract(corners[last].x, from->x);
  int64_t farthest = (first + last) / 2;
  double most = 0;
  for (int64_t k = first + 1; k < last; k++) {
    const double away = hcd_squared_length(hcd_cross(hcd_subtract(corners[k].x, from->x), chord));
    farthest = away > most ? k : farthest;
    most = hcd_max(away, most);
  }
  simplify(path, first, farthest, count);
  simplify(path, farthest, last, count);
}

static double length_through(const hcd_path_corner *corner, hcd_vec x) {
  return hcd_distance(corner[-1].x, x) + hcd_distance(x, corner[1].x);
}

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

/* Tries the edges between boundary points that start at a point of the corner's place. */
static bool move_to_edge(const hcd_tracer *tracer, hcd_path_corner *corner, double least_gain) {
  const hcd_mesh *mesh = tracer->mesh;
  const hcd_place place = corner->place;
  double limit = length_through(corner, corner->x) - least_gain;
  bool has_moved = false;
  if (hcd_distance(corner[-1].x, corner[1].x) > limit)
    return false;
  for (int k = 0; k < place.size; k++) {
    const hcd_index i = place.point[k];
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++) {
      const hcd_index j = mesh->neighbours[n];
      if (!mesh->on_boundary[j])
        continue;
      const hcd_path_corner moved =
          best_on_edge(mesh, corner, (hcd_index[]){mesh->on_boundary[i] ? i : j, j});
      const double length = length_through(corner, moved.x);
      if (length < limit && sets_off(mesh, &moved, &corner[1]) &&
          are_joined(tracer, &moved, &corner[-1]) && are_joined(tracer, &moved, &corner[1])) {
        *corner = moved;
        limit = length - least_gain;
        has_moved = true;
      }
    }
  }
  return has_moved;
}

/* A corner in open space has no edge to go to. It slides down its next leg, a cell at a time. */
static bool slide_on(const hcd_tracer *tracer, hcd_path_corner *corner, double least_gain) {
  hcd_place place = corner->place;
  if (!hcd_step_towards(tracer->mesh, seen_from(corner, &corner[1]), &place,
                        &(hcd_index){HCD_NONE}))
    return false;
  const hcd_path_corner moved = hcd_corner_in(tracer->mesh, &corner->frame, place);
  if (!(length_through(corner, moved.x) < length_through(corner, corner->x) - least_gain) ||
      !are_joined(tracer, &moved, &corner[-1]) || !are_joined(tracer, &moved, &corner[1]))
    return false;
  *corner = moved;
  return true;
}

/* Gives whether any corner has moved. */
static bool relax(hcd_path *path, double least_gain) {
  hcd_path_corner *corners = path->corners.items;
  int64_t count = 1;
  bool has_moved = false;
  for (int64_t k = 1; k + 1 < path->corners.count; k++) {
    corners[k - 1] = corners[count - 1];
    const double length = length_through(&corners[k], corners[k].x);
    if (length != corners[k].settled) {
      if (are_joined(path->tracer, &corners[k - 1], &corners[k + 1]))
        continue;
      corners[k].settled = length;
      has_moved |= move_to_edge(path->tracer, &corners[k], least_gain) ||
                   slide_on(path->tracer, &corners[k], least_gain);
    }
    corners[count++] = corners[k];
  }
  corners[count++] = corners[path->corners.count - 1];
  path->corners.count = count;
  return has_moved;
}

/* The end slides along the wall, to the nearest point of the corner before it. */
static bool move_end(const hcd_path *path, double least_gain) {
  hcd_path_corner *end = &path->corners.items[path->corners.count - 1];
  const double length = hcd_distance(end[-1].x, end->x);
  return hcd_find_end(path->tracer, &end[-1], end) &&
         hcd_distance(end[-1].x, end->x) < length - least_gain;
}

void hcd_pull_taut(hcd_path *path) {
  int64_t count = 1;
  simplify(path, 0, path->corners.count - 1, &count);
  path->corners.count = count;
  double least_gain = 0;
  for (int64_t k = 1; k < count; k++)
    least_gain += LEAST_GAIN * hcd_distance(path->corners.items[k - 1].x, path->corners.items[k].x);
  bool has_moved = true;
  for (int pass = 0; has_moved && pass < MOST_PASSES; pass++) {
    has_moved = relax(path, least_gain);
    has_moved |= move_end(path, least_gain);
  }
}
