/* The whole method, step by step. */
#include "viscous/solution.h"

static hcd_status check_wall(const hcd_wall *wall) {
  hcd_context *context = wall->mesh->context;
  if (wall->part_count > 0)
    return HCD_OK;
  if (wall->mesh->point_count == 0)
    HCD_FAIL(
        context, HCD_ERROR_NO_WALL,
        "The mesh has no cell with distinct points, so it has no wall. Check its connectivity.");
  if (wall->stray_count > 0)
    HCD_FAIL(context, HCD_ERROR_NO_WALL,
             "The wall lies off the mesh: it has points that no cell uses. Merge the wall's points "
             "with the mesh's.");
  if (wall->is_whole_boundary)
    HCD_FAIL(context, HCD_ERROR_NO_WALL,
             "The mesh is closed, so it has no boundary to take as the wall. Choose points or "
             "curves on it as the wall.");
  HCD_FAIL(context, HCD_ERROR_NO_WALL,
           "The wall is empty. Add cells, points or the boundary to it.");
}

static hcd_status require_memory(const hcd_wall *wall) {
  const hcd_mesh *mesh = wall->mesh;
  const double bytes = 220.0 * mesh->point_count + 12.0 * mesh->neighbour_start[mesh->point_count] +
                       250.0 * wall->part_count + 60.0 * mesh->facet_count;
  return hcd_require_memory(mesh->context, bytes, "Solving",
                            "Free some memory or use a coarser mesh.");
}

static hcd_status solve(const hcd_wall *wall, const hcd_options *given, hcd_solution **made) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_pool pool = {mesh->context, NULL};
  HCD_NEW(&pool, *made, 1);
  hcd_solution *solution = *made;
  solution->mesh = mesh;
  solution->pool = pool;
  solution->report.warnings = solution->warnings;
  solution->report.has_straight_distance = !mesh->is_curved;

  HCD_TRY(hcd_read_options(mesh->context, given, &solution->options));
  HCD_TRY(check_wall(wall));
  HCD_TRY(require_memory(wall));
  HCD_TRY(hcd_compute_sharp(&solution->pool, wall, &solution->sharp));
  HCD_TRY(hcd_warn_of_defects(solution));
  HCD_TRY(hcd_choose_viscosity(solution));
  HCD_TRY(hcd_solve_viscous(solution));
  hcd_correct(solution);
  return hcd_begin_stage(mesh->context, HCD_STAGE_DONE);
}

hcd_status hcd_solve(const hcd_wall *wall, const hcd_options *options, hcd_solution **solution) {
  if (solution)
    *solution = NULL;
  if (!wall)
    return HCD_ERROR_INPUT;
  if (!solution)
    HCD_FAIL(wall->mesh->context, HCD_ERROR_INPUT,
             "hcd_solve needs a place for the solution, not NULL.");
  const hcd_status status = solve(wall, options, solution);
  if (status != HCD_OK) {
    hcd_solution_destroy(*solution);
    *solution = NULL;
  }
  return hcd_finish_call(wall->mesh->context, status);
}
