/* The sharp distance, step by step: the points in sight, and then those in shadow. */
#include "base/closest_point.h"
#include "base/parallel.h"
#include "geodesics/geodesic_distance.h"
#include "marching/eikonal_solver.h"
#include "problem/solution.h"

static void find_cell_sizes(const void *data, hcd_range range) {
  const hcd_sharp *sharp = data;
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (sharp->distance[i] == INFINITY) {
      sharp->state[i] = sharp->reach && sharp->state[i] != HCD_CUT_OFF ? HCD_TOO_FAR : HCD_CUT_OFF;
      sharp->labels[i] = HCD_NO_LABEL;
    }
    if (!hcd_is_measured(sharp, i) || !hcd_is_own(mesh, i))
      continue;
    double lowest = sharp->distance[i];
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      lowest = hcd_min(lowest, sharp->distance[mesh->neighbours[n]]);
    sharp->cell_size[i] = sharp->distance[i] - lowest;
  }
}

/* On a surface, the free wall knows the triangles that it lies in. Rounding picks the triangle of a
 * part that lies on an edge, so that part anchors the edge's ends alone. */
static void anchor_triangles(const hcd_sharp *sharp) {
  const hcd_wall *wall = sharp->wall;
  const hcd_vec *x = wall->mesh->points;
  for (hcd_index k = 0; k < 3 * wall->free_count; k++) {
    const hcd_free_part *part = &wall->free_parts[k / 3];
    const hcd_index apex = wall->mesh->cells[part->cell].point[k % 3];
    const hcd_triangle edge =
        hcd_triangle_at(x, hcd_facet_opposite(wall->mesh, part->cell, apex).point);
    sharp->is_anchor[apex] |=
        hcd_length(hcd_offset_to_triangle(hcd_middle_of(&part->shape), &edge)) >=
        HCD_MESHING_TOLERANCE * hcd_length(hcd_offset_to_triangle(x[apex], &edge));
  }
}

static hcd_status require_reached_point(const hcd_sharp *sharp) {
  bool is_reached = false;
  for (hcd_index i = 0; i < sharp->mesh->point_count && !is_reached; i++)
    is_reached = sharp->distance[i] < INFINITY;
  HCD_TRY(hcd_on_any_rank(sharp->mesh->context, &is_reached));
  return is_reached ? HCD_OK : hcd_refuse_far_wall(sharp->wall);
}

hcd_status hcd_compute_sharp(hcd_arena *arena, const hcd_wall *wall, hcd_sharp *sharp) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_context *context = mesh->context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  *sharp = (hcd_sharp){.mesh = mesh, .wall = wall, .search_arena = {context, NULL}};
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_NEAREST_WALL));
  HCD_NEW(arena, sharp->state, mesh->point_count);
  HCD_NEW(arena, sharp->straight, mesh->point_count);
  HCD_NEW(arena, sharp->distance, mesh->point_count);
  HCD_NEW(arena, sharp->direction, mesh->point_count);
  HCD_NEW(arena, sharp->cell_size, mesh->point_count);
  HCD_NEW(arena, sharp->labels, mesh->point_count);
  if (wall->free_count > 0)
    HCD_NEW(arena, sharp->is_anchor, mesh->point_count);
  if (wall->max_distance > 0)
    HCD_TRY(hcd_limit_reach(arena, sharp));
  if (wall->needs_feet)
    HCD_TRY(hcd_start_feet(arena, sharp));
  HCD_TRY(hcd_find_connected_points(sharp));
  hcd_arena_rewind(&context->scratch, checkpoint);
  if (!mesh->is_curved)
    HCD_TRY(hcd_find_points_in_sight(sharp));
  hcd_arena_rewind(&context->scratch, checkpoint);
  if (wall->free_count > 0 && mesh->dimension == 2)
    anchor_triangles(sharp);

  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_MARCH));
  HCD_TRY(hcd_suits_windows(mesh) ? hcd_find_geodesics(sharp, false) : hcd_solve_eikonal(sharp));
  hcd_arena_rewind(&context->scratch, checkpoint);
  if (wall->free_count > 0)
    HCD_TRY(require_reached_point(sharp));
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, find_cell_sizes, sharp));
  if (sharp->feet && hcd_suits_windows(mesh))
    HCD_TRY(hcd_find_geodesic_feet(sharp));
  return sharp->feet ? hcd_ground_feet(sharp) : HCD_OK;
}

hcd_status hcd_find_exact_geodesics(hcd_arena *arena, const hcd_sharp *sharp,
                                    const double **distance) {
  const hcd_mesh *mesh = sharp->mesh;
  *distance = sharp->distance;
  if (!hcd_suits_windows(mesh) || hcd_geodesics_are_exact(mesh))
    return HCD_OK;
  hcd_arena *scratch = &mesh->context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  hcd_sharp exact = *sharp;
  HCD_NEW(arena, exact.distance, mesh->point_count);
  HCD_NEW(scratch, exact.direction, mesh->point_count);
  HCD_NEW(scratch, exact.labels, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    exact.distance[i] = sharp->state[i] == HCD_IN_SHADOW ? INFINITY : sharp->distance[i];
  HCD_TRY(hcd_find_geodesics(&exact, true));
  hcd_arena_rewind(scratch, checkpoint);
  *distance = exact.distance;
  return HCD_OK;
}
