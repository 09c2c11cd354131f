/* Pulls a path in a volume taut: drops the corners that a clear segment can pass, moves the
 * others to the best place on an edge of the boundary, and wraps anew what stays kinked. Every
 * segment stays in the mesh. */
#include "paths/corner.h"

/* A corner moves only if that saves this share of the path. A smaller one costs more walks. */
static const double LEAST_GAIN = 2e-5;

/* The same for a stretch that is laid anew, all of whose corners must then settle again. */
static const double LEAST_WRAP_GAIN = 2e-4;

/* Corners that pull at each other settle slowly. More passes would gain next to nothing. */
enum { MOST_PASSES = 30 };

/* Most segments that are blocked are so at once. This finds that before the other leg is walked. */
static bool sets_off(const hcd_mesh *mesh, const hcd_path_corner *from, const hcd_path_corner *to) {
  hcd_place place = from->place;
  return mesh->link_count > 0 ||
         hcd_step_towards(mesh, hcd_seen_from(from, to), &place, &(hcd_index){HCD_NONE});
}

/* Keeps the corners after `first` up to `last` that are needed, by Douglas and Peucker's splitting.
 * The kept ones are moved down to `count`, which never passes a corner that is yet to be read. */
static void simplify(hcd_path *path, int64_t first, int64_t last, int64_t *count) {
  hcd_path_corner *corners = path->corners.items;
  const hcd_path_corner *from = &corners[*count - 1];
  if (last == first + 1 || hcd_are_joined(path->tracer, from, &corners[last])) {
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

static bool keeps_both_legs(const hcd_tracer *tracer, const hcd_path_corner *corner,
                            const hcd_path_corner *moved) {
  return sets_off(tracer->mesh, moved, &corner[1]) && hcd_are_joined(tracer, moved, &corner[-1]) &&
         hcd_are_joined(tracer, moved, &corner[1]);
}

/* A corner in open space has no edge to go to. It slides down its next leg, a cell at a time. */
static bool slide_on(const hcd_tracer *tracer, hcd_path_corner *corner, double limit) {
  hcd_place place = corner->place;
  if (!hcd_step_towards(tracer->mesh, hcd_seen_from(corner, &corner[1]), &place,
                        &(hcd_index){HCD_NONE}))
    return false;
  const hcd_path_corner moved = hcd_corner_in(tracer->mesh, &corner->frame, place);
  if (!(hcd_length_through(corner, moved.x) < limit) || !keeps_both_legs(tracer, corner, &moved))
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
    const double length = hcd_length_through(&corners[k], corners[k].x);
    if (length != corners[k].settled) {
      if (hcd_are_joined(path->tracer, &corners[k - 1], &corners[k + 1]))
        continue;
      corners[k].settled = length;
      has_moved |=
          hcd_move_to_edge(path->tracer, &corners[k], length - least_gain, keeps_both_legs) ||
          slide_on(path->tracer, &corners[k], length - least_gain);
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

hcd_status hcd_pull_taut(hcd_path *path) {
  int64_t count = 1;
  simplify(path, 0, path->corners.count - 1, &count);
  path->corners.count = count;
  const double length = hcd_length_between(path, 0, count - 1);
  bool has_moved = true;
  for (int pass = 0; has_moved && pass < MOST_PASSES; pass++) {
    has_moved = relax(path, LEAST_GAIN * length);
    has_moved |= move_end(path, LEAST_GAIN * length);
    if (!has_moved)
      HCD_TRY(hcd_wrap_kinks(path, LEAST_WRAP_GAIN * length, &has_moved));
  }
  return HCD_OK;
}
