/* The paper's third step, a fixed point for Soner's condition that paths stay inside the mesh:
 * solve with the outer boundary's values fixed, update them from their neighbours, and repeat. */
#include "viscous/linear_solver.h"

/* A change below this share of the distance is rounding, and would never settle. */
static const double SETTLED_SHARE = 16 * DBL_EPSILON;

typedef HCD_LIST(hcd_index) row_list;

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

/* Puts the new values into b, and gives the largest change of distance. A change moves by one edge
 * each time, and stays the same until it has arrived everywhere. So progress is the share of the
 * points that have settled. */
static double update_boundary(const hcd_equations *equations, const hcd_linear_problem *problem,
                              row_list soner, double *settled_share) {
  const double small = problem->course->tolerance * problem->course->cell_size;
  double largest = 0;
  double settled = 0;
  for (int64_t k = 0; k < soner.count; k++) {
    const hcd_index row = soner.items[k];
    const hcd_index point = equations->point_of_row[row];
    const double updated = step_along_edges(equations, problem, point);
    const double change = fabs(updated - hcd_distance_of(equations, problem, point));
    if (isfinite(change) && change > SETTLED_SHARE * fabs(updated))
      largest = hcd_max(largest, change);
    settled += !(change > small);
    problem->b[row] = unknown_of(equations, problem, row, updated);
  }
  *settled_share = soner.count > 0 ? settled / (double)soner.count : 1;
  return largest;
}

static void copy_rows(row_list rows, const double *from, double *to) {
  for (int64_t k = 0; k < rows.count; k++)
    to[rows.items[k]] = from[rows.items[k]];
}

hcd_status hcd_run_soner_loop(const hcd_equations *equations, const hcd_linear_solver *solver,
                              const hcd_linear_problem *problem) {
  hcd_context *context = equations->mesh->context;
  hcd_convergence *course = problem->course;
  row_list soner = {0};
  for (hcd_index row = 0; row < equations->matrix.size; row++)
    if (equations->kinds[row] == HCD_ROW_SONER)
      HCD_APPEND(&context->scratch, soner, row);
  if (solver->condense)
    HCD_TRY(solver->condense(solver->state, problem));
  while (!hcd_must_stop(course)) {
    copy_rows(soner, problem->b, problem->x);
    if (solver->condense)
      solver->solve_near_boundary(solver->state, problem);
    else
      HCD_TRY(solver->solve(solver->state, problem));
    double settled = 0;
    const double change = update_boundary(equations, problem, soner, &settled);
    hcd_count_iteration(course, change / course->cell_size);
    HCD_TRY(hcd_poll(context, settled));
  }
  if (!solver->condense)
    return HCD_OK;
  copy_rows(soner, problem->x, problem->b); /* the last iterate, now in all rows */
  return solver->solve(solver->state, problem);
}
