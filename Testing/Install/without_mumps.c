/* A library without MUMPS solves with the defaults, and refuses what needs MUMPS with the cure. */
#include <hcd.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static bool behaves(hcd_context *context, const hcd_wall *wall, hcd_scheme scheme,
                    hcd_solver solver, bool needs_mumps) {
  hcd_options options = HCD_DEFAULT_OPTIONS;
  options.scheme = scheme;
  options.solver = solver;
  hcd_solution *solution = NULL;
  double distance[5] = {0};
  const hcd_status status = hcd_solve(wall, &options, &solution);
  const char *error = hcd_context_get_error(context);
  const bool is_right =
      needs_mumps
          ? status == HCD_ERROR_OPTION && strstr(error, "no MUMPS") && strstr(error, "Fitted")
          : status == HCD_OK && !hcd_solution_get_field(solution, HCD_FIELD_DISTANCE, distance) &&
                fabs(distance[4] - 0.5) < 1e-3;
  if (!is_right)
    fprintf(stderr, "Scheme %d with solver %d gave status %d: %s\n", scheme, solver, status, error);
  hcd_solution_destroy(solution);
  return is_right;
}

int main(void) {
  const double points[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, 0.5, 0};
  const hcd_index triangles[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
  hcd_context *context = NULL;
  hcd_mesh *mesh = NULL;
  hcd_wall *wall = NULL;
  const bool holds = !hcd_context_create(&context) &&
                     !hcd_mesh_create(context, 2, 5, points, 4, triangles, &mesh) &&
                     !hcd_wall_create(mesh, &wall) &&
                     !hcd_wall_add_cells(wall, 1, 1, triangles, NULL) &&
                     behaves(context, wall, HCD_SCHEME_FITTED, HCD_SOLVER_AUTOMATIC, false) &&
                     behaves(context, wall, HCD_SCHEME_FITTED, HCD_SOLVER_MUMPS, true) &&
                     behaves(context, wall, HCD_SCHEME_PAPER, HCD_SOLVER_AUTOMATIC, true) &&
                     behaves(context, wall, HCD_SCHEME_PAPER_LUMPED, HCD_SOLVER_ITERATIVE, true);
  hcd_wall_destroy(wall);
  hcd_mesh_destroy(mesh);
  hcd_context_destroy(context);
  return !holds;
}
