#include "viscous/soner.h"

/* The least of u_j + |x_i - x_j| over the neighbours. */
static double step_along_edges(const hcd_equations *equations, const hcd_linear_problem *problem,
                               hcd_index point) {
  const hcd_mesh *mesh = equations->mesh;
  double least = INFINITY;
  for (hcd_index n = mesh->neighbour_start[point]; n < mesh->neighbour_start[point + 1]; n++) {
    const hcd_index j = mesh->neighbours[n];
    least = hcd_min(least, hcd_distance_of(equations, problem, j) +
                               hcd_distance(mesh->points[j], mesh->points[point]));
  }
  return least;
}

/* The inverse of hcd_distance_of, with no offset. */
static double unknown_of(const hcd_equations *equations, const hcd_linear_problem *problem,
                         hcd_index row, double u) {
  if (!isfinite(u))
    return 0;
  return problem->viscous ? u * problem->viscous[row] : exp(-u / equations->viscosity);
}

/* Puts the new values into b, and gives the largest change of distance. */
static double update_boundary(const hcd_equations *equations, const hcd_linear_problem *problem) {
  double largest = 0;
  for (hcd_index row = 0; row < equations->matrix.size; row++) {
    if (equations->kinds[row] != HCD_ROW_SONER)
      continue;
    const hcd_index point = equations->point_of_row[row];
    const double updated = step_along_edges(equations, problem, point);
    const double change = fabs(updated - hcd_distance_of(equations, problem, point));
    if (isfinite(change) && change > 16 * DBL_EPSILON * fabs(updated))
      largest = hcd_max(largest, change);
    problem->b[row] = unknown_of(equations, problem, row, updated);
  }
  return largest;
}

hcd_status hcd_run_soner_loop(const hcd_equations *equations, const hcd_linear_solver *solver,
                              const hcd_linear_problem *problem) {
  hcd_convergence *course = problem->course;
  while (!hcd_must_stop(course)) {
    HCD_TRY(solver->solve(solver->state, problem));
    HCD_TRY(hcd_record(equations->mesh->context, course,
                       update_boundary(equations, problem) / course->cell_size));
  }
  return HCD_OK;
}
