/* The solve on a mesh and a wall: the sharp distance, and then the viscous one. */
#include "problem/solution.h"
#include "ranks/solver_hypre.h"
#include "viscous/viscous.h"

/* What is asked of the free memory. Too much would refuse a mesh that fits, and too little would
 * let the system end the process. */
static const double BYTES_PER_POINT[] = {[2] = 320, [3] = 220}; /* by dimension */
static const double BYTES_PER_NEIGHBOUR = 12;
static const double BYTES_PER_WALL_PART = 250;
static const double BYTES_PER_FACET = 60;

static hcd_status check_wall(const hcd_wall *wall) {
  hcd_context *context = wall->mesh->context;
  double counts[3] = {(double)wall->part_count + wall->free_count + wall->solid_count,
                      wall->mesh->point_count, (double)wall->stray_count};
  HCD_TRY(hcd_reduce(context, HCD_SUM, counts, 3));
  if (counts[0] > 0)
    return HCD_OK;
  if (counts[1] == 0)
    HCD_FAIL(
        context, HCD_ERROR_NO_WALL,
        "The mesh has no cell with distinct points, so it has no wall. Check its connectivity.");
  if (counts[2] > 0)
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
  const double bytes = BYTES_PER_POINT[mesh->dimension] * mesh->point_count +
                       BYTES_PER_NEIGHBOUR * mesh->neighbour_start[mesh->point_count] +
                       BYTES_PER_WALL_PART * (wall->part_count + wall->free_count) +
                       BYTES_PER_FACET * mesh->facet_count;
  return hcd_require_memory(mesh->context, bytes, "Solving", HCD_LESS_MEMORY);
}

hcd_status hcd_begin_solution(const hcd_wall *wall, const hcd_options *given, hcd_solution **made) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_arena arena = {mesh->context, NULL};
  HCD_NEW(&arena, *made, 1);
  hcd_solution *solution = *made;
  solution->mesh = mesh;
  solution->arena = arena;
  solution->report.rank_count = 1;
  solution->report.has_straight_distance = !mesh->is_curved;

  HCD_TRY(hcd_read_options(mesh->context, given, &solution->options));
  HCD_TRY(check_wall(wall));
  HCD_TRY(require_memory(wall));
  return hcd_compute_sharp(&solution->arena, wall, &solution->sharp);
}

void hcd_report_warnings(const hcd_warnings *warnings, const char *texts[HCD_MAX_WARNINGS],
                         hcd_report *report) {
  for (int k = 0; k < warnings->count; k++)
    texts[k] = warnings->texts[k];
  report->warning_count = warnings->count;
  report->warnings = texts;
}

static hcd_status solve_for_phi(hcd_solution *solution) {
  hcd_viscous method = {.mesh = solution->mesh,
                        .private_mesh = solution->private_mesh,
                        .sharp = &solution->sharp,
                        .options = &solution->options,
                        .prepare_hypre = hcd_hypre_of(solution->mesh->context),
                        .arena = &solution->arena,
                        .warnings = &solution->warnings,
                        .report = &solution->report};
  HCD_TRY(hcd_solve_viscous(&method));
  solution->viscosity = method.viscosity;
  solution->followed = method.followed;
  solution->viscous = method.viscous;
  solution->distance = method.distance;
  solution->report.has_phi = true;
  return HCD_OK;
}

hcd_status hcd_finish_solution(hcd_solution *solution) {
  HCD_TRY(hcd_warn_of_defects(solution));
  if (solution->options.scheme == HCD_SCHEME_GEOMETRIC) {
    solution->distance = solution->sharp.distance;
    solution->report.correction = HCD_CORRECTION_SHARP;
  } else {
    HCD_TRY(solve_for_phi(solution));
  }
  hcd_report_warnings(&solution->warnings, solution->warning_texts, &solution->report);
  return hcd_begin_stage(solution->mesh->context, HCD_STAGE_DONE);
}

hcd_status hcd_solve(const hcd_wall *wall, const hcd_options *options, hcd_solution **solution) {
  if (solution)
    *solution = NULL;
  if (!wall)
    return HCD_ERROR_INPUT;
  if (!solution)
    HCD_FAIL(wall->mesh->context, HCD_ERROR_INPUT,
             "hcd_solve needs a place for the solution, not NULL.");
  hcd_status status = hcd_begin_solution(wall, options, solution);
  if (status == HCD_OK)
    status = hcd_finish_solution(*solution);
  if (status != HCD_OK) {
    hcd_solution_destroy(*solution);
    *solution = NULL;
  }
  return hcd_finish_call(wall->mesh->context, status);
}
