/* Chooses how a path on triangles leaves its start, among the waves that may reach it. */
#include "base/closest_point.h"
#include "paths/strip.h"

/* A further corner of the start's triangle is tried if it promises to save this share. */
static const double LEAST_PROMISE = 2e-3;

/* The same for a vertex beyond that triangle, whose promise is rougher. Less costs more tries. */
static const double LEAST_FAR_PROMISE = 3e-3;

/* A ridge counts if the wrong side of it could cost about this share of the distance. */
static const double LEAST_RIDGE = 5e-3;

/* So does a start within this many cells of the wall, where a missed wave costs most. */
static const double NEAR_WALL = 4;

/* A sliver, this many times as long as wide, lets more waves pass, and counts from farther. */
static const double SLIVER_ASPECT = 3;
static const double SLIVER_NEAR_WALL = 20;

/* Such a start tries the vertices within this many lengths of its triangle and a few crossings.
 * Near the wall, it seeks the wall through many crossings. More find rarer waves, and cost more. */
static const double VERTEX_REACH = 1.5;
enum { VERTEX_CROSSINGS = 12, MOST_CROSSINGS = 256 };

/* The distance at `x` if a point's wave went on as a plane. Where the wave's direction lies outside
 * the triangle's plane, it is taken for the least that turning it there can give. */
static double promise_of(const hcd_sharp *sharp, hcd_index point, hcd_vec normal, hcd_vec x) {
  const hcd_vec offset = hcd_subtract(x, sharp->mesh->points[point]);
  const double tilt = hcd_dot(sharp->direction[point], normal);
  return sharp->distance[point] + hcd_dot(sharp->direction[point], offset) -
         (sharp->distance[point] > 0 ? tilt * tilt : 0) * hcd_length(offset);
}

static hcd_strip_node node_at(hcd_strip_node_kind kind, hcd_index corner) {
  return (hcd_strip_node){.kind = kind, .in = corner, .out = corner};
}

/* From each end of a side, the distance falls no faster than one goes along it. */
static double least_distance_on(const hcd_tracer *tracer, hcd_index side) {
  const double *u = tracer->sharp.distance;
  const double sum = u[hcd_point_at(tracer->mesh, hcd_origin_of(side))] +
                     u[hcd_point_at(tracer->mesh, hcd_end_of(side))];
  return hcd_max(0, (sum - hcd_length_of(&tracer->unfolding, side)) / 2);
}

/* What the start sees of the unfolded triangles round it. */
typedef struct outlook {
  hcd_strip *strip;
  hcd_path *path;
  double *least;
  bool is_near_wall;
  double vertex_reach;
  hcd_vec start;                            /* in the plane of the layouts */
  hcd_strip_node nodes[MOST_CROSSINGS + 2]; /* the start, the crossings and an end */
} outlook;

/* Among ridges, the best wave may pass between a triangle's corners. It then reaches a vertex
 * beyond, or starts from wall there. `rays` bound what is seen through the side: at its origin and
 * its end.
 */
// NOLINTNEXTLINE(misc-no-recursion): MOST_CROSSINGS deep
static hcd_status look_through(outlook *view, int depth, hcd_index side, hcd_layout layout,
                               const hcd_vec rays[2]) {
  const hcd_tracer *tracer = view->strip->tracer;
  const hcd_strip_node crossing = hcd_crossing_at(&tracer->unfolding, side);
  const hcd_vec to_side =
      hcd_offset_to_segment(hcd_subtract(layout.corner[hcd_origin_of(side) & 3], view->start),
                            hcd_subtract(layout.corner[hcd_end_of(side) & 3], view->start));
  const double gap = hcd_length(to_side);
  const bool seeks_vertices = depth <= VERTEX_CROSSINGS && gap < view->vertex_reach;
  const bool seeks_wall = depth <= MOST_CROSSINGS && view->is_near_wall;
  if (crossing.out == side || !(seeks_vertices || seeks_wall) ||
      gap + least_distance_on(tracer, side) > (1 - LEAST_PROMISE) * *view->least)
    return HCD_OK;
  hcd_unfold_next(&tracer->unfolding, &crossing, &layout);
  const hcd_index apex = crossing.out;
  const hcd_triangle shape = hcd_shape_of_cell(tracer->mesh, apex >> 2);
  const hcd_vec start = hcd_fold_back(&layout, &shape, view->start);
  view->nodes[depth] = crossing;
  view->nodes[depth + 1] = node_at(HCD_NODE_VERTEX, apex);
  const hcd_vec to_apex = hcd_subtract(layout.corner[apex & 3], view->start);
  const bool sees_apex =
      hcd_turn_between(rays[0], to_apex) * hcd_turn_between(to_apex, rays[1]) > 0;
  if (sees_apex && seeks_vertices && hcd_length(to_apex) < view->vertex_reach &&
      promise_of(&tracer->sharp, hcd_point_at(tracer->mesh, apex),
                 hcd_normalise(hcd_area_of(&shape)),
                 start) < (1 - LEAST_FAR_PROMISE) * *view->least)
    HCD_TRY(hcd_try_departure(view->strip, depth + 2, view->nodes, view->path, view->least));
  view->nodes[depth + 1].kind = HCD_NODE_LOOSE;
  if (hcd_end_in_cell(view->strip, apex >> 2, start, &(double){(1 - LEAST_PROMISE) * *view->least}))
    HCD_TRY(hcd_try_departure(view->strip, depth + 2, view->nodes, view->path, view->least));

  for (int k = 0; k < 2; k++) { /* the side that leaves the entry's origin, and that from its end */
    const hcd_vec near = rays[k != crossing.is_reversed];
    const hcd_vec far = rays[k == crossing.is_reversed];
    const double sense = hcd_turn_between(near, far);
    if (!(sense * hcd_turn_between(near, to_apex) > 0))
      continue;
    const hcd_vec inner = sense * hcd_turn_between(to_apex, far) > 0 ? to_apex : far;
    const hcd_vec narrowed[2] = {k ? near : inner, k ? inner : near};
    HCD_TRY(look_through(view, depth + 1, hcd_corner_after(apex, 2 - k), layout, narrowed));
  }
  return HCD_OK;
}

/* Whether the waves at two corners close in on each other, so that a ridge runs between them. */
static bool has_ridge(const hcd_sharp *sharp, hcd_index cell) {
  const hcd_index *point = sharp->mesh->cells[cell].point;
  for (int k = 0; k < 3; k++) {
    const hcd_index a = point[k];
    const hcd_index b = point[(k + 1) % 3];
    if (hcd_dot(hcd_subtract(sharp->direction[a], sharp->direction[b]),
                hcd_subtract(sharp->mesh->points[b], sharp->mesh->points[a])) >
        LEAST_RIDGE * hcd_min(sharp->distance[a], sharp->distance[b]))
      return true;
  }
  return false;
}

static hcd_status look_round_start(hcd_strip *strip, hcd_index cell, hcd_path *path,
                                   double *least) {
  const hcd_layout layout = hcd_first_layout(&strip->tracer->unfolding, cell);
  const hcd_triangle shape = hcd_shape_of_cell(strip->tracer->mesh, cell);
  const double longest = hcd_longest_side(&shape);
  const bool is_sliver = longest * longest > SLIVER_ASPECT * 2 * hcd_measure_of(&shape);
  const bool is_near_wall = *least < (is_sliver ? SLIVER_NEAR_WALL : NEAR_WALL) * longest;
  if (!is_near_wall && !has_ridge(&strip->tracer->sharp, cell))
    return HCD_OK;
  outlook view = {.strip = strip,
                  .path = path,
                  .least = least,
                  .is_near_wall = is_near_wall,
                  .vertex_reach = VERTEX_REACH * longest};
  double weight[3];
  hcd_find_barycentric_weights(&shape, strip->start, weight);
  for (int k = 0; k < 3; k++)
    view.start = hcd_add_scaled(view.start, weight[k], layout.corner[k]);
  for (hcd_index side = 4 * cell; side < 4 * cell + 3; side++) {
    const hcd_vec rays[2] = {hcd_subtract(layout.corner[hcd_origin_of(side) & 3], view.start),
                             hcd_subtract(layout.corner[hcd_end_of(side) & 3], view.start)};
    view.nodes[0] = node_at(HCD_NODE_LOOSE, side);
    HCD_TRY(look_through(&view, 1, side, layout, rays));
  }
  return HCD_OK;
}

hcd_status hcd_trace_on_triangles(hcd_path *path, hcd_strip *strip) {
  const hcd_sharp *sharp = &path->tracer->sharp;
  const hcd_mesh *mesh = sharp->mesh;
  const hcd_place start = path->corners.items[0].place;
  const hcd_index cell = hcd_next_cell_at(mesh, &start, &(hcd_index){0});
  const hcd_triangle shape = hcd_shape_of_cell(mesh, cell);
  strip->start = path->corners.items[0].x;
  double least = INFINITY;
  path->corners.count = 0;
  if (hcd_end_in_cell(strip, cell, strip->start, &least)) {
    HCD_APPEND(path->arena, path->corners, (hcd_path_corner){.x = strip->start});
    HCD_APPEND(path->arena, path->corners, (hcd_path_corner){.x = strip->end});
  }
  double promises[3] = {INFINITY, INFINITY, INFINITY};
  for (int k = 0; k < start.size; k++)
    promises[k] =
        promise_of(sharp, start.point[k], hcd_normalise(hcd_area_of(&shape)), strip->start);
  for (;;) {
    int best = promises[1] < promises[0];
    best = promises[2] < promises[best] ? 2 : best;
    if (!(promises[best] < (1 - LEAST_PROMISE) * least))
      break;
    promises[best] = INFINITY;
    const hcd_index corner = hcd_corner_at(mesh, cell, start.point[best]);
    const hcd_strip_node nodes[] = {node_at(HCD_NODE_LOOSE, corner),
                                    node_at(HCD_NODE_VERTEX, corner)};
    const bool is_vertex = start.size == 1;
    HCD_TRY(hcd_try_departure(strip, 2 - is_vertex, &nodes[is_vertex], path, &least));
  }
  return start.size > 1 ? look_round_start(strip, cell, path, &least) : HCD_OK;
}
