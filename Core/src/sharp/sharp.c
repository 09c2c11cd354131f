#include "sharp/sharp.h"

#include "base/parallel.h"
#include "sharp/shadows.h"

static void find_falls(const void *data, hcd_range range) {
  const hcd_sharp *sharp = data;
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (sharp->distance[i] == INFINITY) {
      sharp->standing[i] = HCD_CUT_OFF;
      sharp->labels[i] = HCD_NO_LABEL;
    }
    if (!hcd_is_measured(sharp, i) || !hcd_is_own(mesh, i))
      continue;
    double lowest = sharp->distance[i];
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      lowest = hcd_min(lowest, sharp->distance[mesh->neighbours[n]]);
    sharp->fall[i] = sharp->distance[i] - lowest;
  }
}

/* On a surface, the free wall knows the triangles that it lies in. */
static void anchor_triangles(const hcd_sharp *sharp) {
  const hcd_wall *wall = sharp->wall;
  for (hcd_index k = 0; k < wall->free_count; k++)
    for (int corner = 0; corner < 3; corner++)
      sharp->is_anchor[wall->mesh->cells[wall->free_parts[k].cell].point[corner]] = true;
}

static hcd_status require_light(const hcd_sharp *sharp) {
  bool is_reached = false;
  for (hcd_index i = 0; i < sharp->mesh->point_count && !is_reached; i++)
    is_reached = sharp->distance[i] < INFINITY;
  HCD_TRY(hcd_on_any_rank(sharp->mesh->context, &is_reached));
  return is_reached ? HCD_OK : hcd_refuse_far_wall(sharp->wall);
}

hcd_status hcd_compute_sharp(hcd_pool *pool, const hcd_wall *wall, hcd_sharp *sharp) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_context *context = mesh->context;
  const hcd_allocation *mark = context->scratch.newest;
  *sharp = (hcd_sharp){.mesh = mesh, .wall = wall, .search_pool = {context, NULL}};
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_NEAREST_WALL));
  HCD_NEW(pool, sharp->standing, mesh->point_count);
  HCD_NEW(pool, sharp->straight, mesh->point_count);
  HCD_NEW(pool, sharp->distance, mesh->point_count);
  HCD_NEW(pool, sharp->direction, mesh->point_count);
  HCD_NEW(pool, sharp->fall, mesh->point_count);
  HCD_NEW(pool, sharp->labels, mesh->point_count);
  if (wall->free_count > 0)
    HCD_NEW(pool, sharp->is_anchor, mesh->point_count);
  HCD_TRY(hcd_flood_from_wall(sharp));
  hcd_pool_rewind(&context->scratch, mark);
  if (!mesh->is_curved)
    HCD_TRY(hcd_light_up(sharp));
  hcd_pool_rewind(&context->scratch, mark);
  if (wall->free_count > 0 && mesh->dimension == 2)
    anchor_triangles(sharp);

  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_MARCH));
  HCD_TRY(hcd_fill_shadows(sharp, false));
  hcd_pool_rewind(&context->scratch, mark);
  if (wall->free_count > 0)
    HCD_TRY(require_light(sharp));
  return hcd_parallel_for(context, mesh->point_count, find_falls, sharp);
}

hcd_status hcd_find_shortest_way(hcd_pool *pool, const hcd_sharp *sharp, const double **distance) {
  const hcd_mesh *mesh = sharp->mesh;
  *distance = sharp->distance;
  if (mesh->dimension == 3 || hcd_shadows_are_exact(mesh))
    return HCD_OK;
  hcd_pool *scratch = &mesh->context->scratch;
  const hcd_allocation *mark = scratch->newest;
  hcd_sharp exact = *sharp;
  HCD_NEW(pool, exact.distance, mesh->point_count);
  HCD_NEW(scratch, exact.direction, mesh->point_count);
  HCD_NEW(scratch, exact.labels, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    exact.distance[i] = sharp->standing[i] == HCD_IN_SHADOW ? INFINITY : sharp->distance[i];
  HCD_TRY(hcd_fill_shadows(&exact, true));
  hcd_pool_rewind(scratch, mark);
  *distance = exact.distance;
  return HCD_OK;
}
