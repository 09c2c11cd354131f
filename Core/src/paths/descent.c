/* Descends the sharp distance from facet to facet: along its directions where those agree, and by
 * Hopf-Lax steps at rims, ridges and the boundary. */
#include "marching/facet_update.h"
#include "paths/path.h"

/* A step that ends this near an edge ends on it, so that no path circles one in ever less steps. */
static const double SNAPPING = 1e-3;

/* Directions agree if their mean is this long. A lower limit is faster, but cuts more corners. */
static const double AGREEMENT = 0.997;

/* A path is lost after this many steps in a row that bring it no nearer than it has been. */
enum { MOST_STALLS = 200 };

typedef struct step {
  hcd_arrival arrival;
  hcd_index cell;
  hcd_path_corner from; /* the last corner, or the same place beyond periodic sides */
} step;

bool hcd_find_end(const hcd_tracer *tracer, const hcd_path_corner *corner, hcd_path_corner *end) {
  const hcd_sharp *sharp = &tracer->sharp;
  const hcd_index point = corner->place.point[0];
  hcd_nearest nearest = {0};
  if (corner->place.size == 1 && sharp->state[point] >= HCD_IN_SIGHT)
    nearest.offset = hcd_scale(-sharp->distance[point], sharp->direction[point]);
  else if (corner->place.size == 1 ||
           !hcd_look_from(sharp, hcd_position_of(sharp->mesh, &corner->place), &nearest))
    return false;
  *end = hcd_end_beyond(corner, nearest.offset);
  return true;
}

static bool is_among_points_in_sight(const hcd_sharp *sharp, const hcd_place *place) {
  for (int k = 0; k < place->size; k++)
    if (sharp->state[place->point[k]] < HCD_IN_SIGHT)
      return false;
  return true;
}

/* Tries the cells at a corner but the one just left, and those beyond its periodic sides. */
static void try_steps(const hcd_tracer *tracer, const hcd_path_corner *from, hcd_index left,
                      int first_motion, step *best) {
  const hcd_mesh *mesh = tracer->mesh;
  const hcd_place *place = &from->place;
  const hcd_vec x = hcd_position_of(mesh, place);
  const double before = best->arrival.value;
  for (hcd_index cursor = 0, cell; (cell = hcd_next_cell_at(mesh, place, &cursor)) != HCD_NONE;)
    for (int k = 0; cell != left && k < place->size; k++) {
      const hcd_facet facet = hcd_facet_opposite(mesh, cell, place->point[k]);
      const double least = best->arrival.value;
      const double *u = tracer->sharp.distance;
      if (hcd_min(hcd_min(u[facet.point[0]], u[facet.point[1]]), u[facet.point[2]]) > least)
        continue;
      hcd_arrive_from_facet(&tracer->sharp, x, facet.point, DBL_MAX, &best->arrival);
      best->cell = best->arrival.value != least ? cell : best->cell;
    }
  if (best->arrival.value != before)
    best->from = *from;
  hcd_place other;
  for (int m = first_motion; m < mesh->motion_count; m++)
    if (hcd_cross_side(tracer, place, m, &other)) {
      const hcd_motion frame = hcd_compose(&mesh->motions[m], &from->frame);
      const hcd_path_corner beyond = hcd_corner_in(mesh, &frame, other);
      try_steps(tracer, &beyond, left, (m | 1) + 1, best);
    }
}

/* The best point of a place, or the best lower neighbour of a vertex; else HCD_NONE. */
static hcd_index lower_point(const hcd_sharp *sharp, const hcd_place *place) {
  const hcd_mesh *mesh = sharp->mesh;
  const bool is_vertex = place->size == 1;
  const hcd_index *start = &mesh->neighbour_start[place->point[0]];
  const hcd_index *points = is_vertex ? &mesh->neighbours[start[0]] : place->point;
  const hcd_vec x = hcd_position_of(mesh, place);
  hcd_index best = HCD_NONE;
  double least = INFINITY;
  for (hcd_index k = 0; k < (is_vertex ? start[1] - start[0] : place->size); k++) {
    const double u = sharp->distance[points[k]];
    const double value = u + hcd_distance(x, mesh->points[points[k]]);
    if (value < least && (!is_vertex || u < sharp->distance[place->point[0]])) {
      least = value;
      best = points[k];
    }
  }
  return best;
}

static hcd_vec mean_direction(const hcd_sharp *sharp, const hcd_place *place) {
  hcd_vec sum = {0};
  for (int k = 0; k < place->size; k++)
    sum = hcd_add_scaled(sum, place->weight[k], sharp->direction[place->point[k]]);
  return sum;
}

/* Crosses one cell against the direction, if that holds on the far side too. It is cheaper than
 * a Hopf-Lax step. Gives the distance there, or NaN. */
static double glide(const hcd_sharp *sharp, hcd_place *place, hcd_index *cell) {
  const hcd_mesh *mesh = sharp->mesh;
  const hcd_vec direction = mean_direction(sharp, place);
  const hcd_vec target = hcd_add_scaled(hcd_position_of(mesh, place), -2 * mesh->size, direction);
  hcd_index crossed = *cell;
  if (mesh->is_curved || !hcd_step_towards(mesh, target, place, &crossed) ||
      !(hcd_dot(direction, mean_direction(sharp, place)) > AGREEMENT * AGREEMENT))
    return NAN;
  double u = 0;
  for (int k = 0; k < place->size; k++) /* it would drift off a boundary that the path hugs */
    u += mesh->on_boundary[place->point[k]] ? NAN
                                            : place->weight[k] * sharp->distance[place->point[k]];
  *cell = isnan(u) ? *cell : crossed;
  return u;
}

/* A Hopf-Lax step if it leads below `limit`, and else one along an edge, out of a dip of the
 * interpolated distance. Gives the distance at `next`, or NaN. */
static double step_down(const hcd_tracer *tracer, const hcd_path_corner *last, double limit,
                        hcd_index *cell, hcd_path_corner *next) {
  const hcd_sharp *sharp = &tracer->sharp;
  step best = {.arrival = {.value = INFINITY}};
  try_steps(tracer, last, *cell, 0, &best);
  const double u = best.arrival.value - hcd_length(best.arrival.leg);
  const hcd_index own = last->place.point[0];
  const hcd_index point = u < limit ? HCD_NONE : lower_point(sharp, &last->place);
  *cell = point == HCD_NONE ? best.cell : HCD_NONE;
  if (point != HCD_NONE) {
    *next = hcd_corner_in(sharp->mesh, &last->frame, hcd_place_at(point));
    return sharp->distance[point];
  }
  if (!(u < limit) && hcd_is_anchor(sharp, own)) { /* a free wall lies in one of its cells */
    const hcd_vec direction = hcd_turn(&last->frame, sharp->direction[own]);
    *next = (hcd_path_corner){.x = hcd_add_scaled(last->x, -sharp->distance[own], direction)};
    return 0;
  }
  if (!isfinite(u))
    return NAN;
  *next = hcd_corner_in(sharp->mesh, &best.from.frame,
                        hcd_make_place(3, best.arrival.point, best.arrival.weight, SNAPPING));
  return u;
}

hcd_status hcd_descend(hcd_path *path) {
  const hcd_sharp *sharp = &path->tracer->sharp;
  hcd_index cell = HCD_NONE;
  double limit = INFINITY;
  double record = INFINITY;
  for (int stalls = 0; stalls < MOST_STALLS;) {
    HCD_RESERVE(path->arena, path->corners, 1);
    hcd_path_corner *next = &path->corners.items[path->corners.count++];
    const hcd_path_corner *last = next - 1;
    if (is_among_points_in_sight(sharp, &last->place) && hcd_find_end(path->tracer, last, next))
      return HCD_OK;
    hcd_place place = last->place;
    double u = record < INFINITY && stalls == 0 ? glide(sharp, &place, &cell) : NAN;
    if (isnan(u)) {
      u = limit = step_down(path->tracer, last, limit, &cell, next);
    } else {
      *next = hcd_corner_in(sharp->mesh, &last->frame, place);
      limit = INFINITY; /* the two steps interpolate differently */
    }
    if (isnan(u))
      break;
    if (limit <= 0)
      return HCD_OK;
    stalls = u < record ? 0 : stalls + 1;
    record = hcd_min(u, record);
  }
  path->corners.count = 0;
  return HCD_OK;
}
