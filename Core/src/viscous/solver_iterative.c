/* BiCGStab, with the sweeps of preconditioner.h. */
#include "viscous/linear_solver.h"
#include "viscous/preconditioner.h"

#include <string.h>

enum { STEPS_BETWEEN_RESTARTS = 100 };

/* An unknown that falls below the first share of its scale is measured anew. It may fall to the
 * second at a time. */
static const double STALE_SCALE = 0.25;
static const double LARGEST_FALL = 1e-3;

typedef struct iterative_solver {
  hcd_context *context;
  const hcd_halo *halo;
  hcd_index size;
  double viscosity;
  hcd_preconditioner sweeps;
  double *inverse_scale;
  double *residual, *shadow, *search, *search_image, *residual_image;
} iterative_solver;

static double scaled_dot(const iterative_solver *solver, const double *a, const double *b) {
  const double *factor = solver->inverse_scale;
  double sum = 0;
  for (hcd_index row = 0; row < solver->size; row++)
    sum += (a[row] * factor[row]) * (b[row] * factor[row]);
  return sum;
}

/* Moves x along `direction`, whose image is given, and gives the largest scaled residual. The
 * residual is preconditioned, so it is close to the error. */
static double advance(const iterative_solver *solver, double *x, double length,
                      const double *direction, const double *image) {
  double largest = 0;
  double sum = 0; /* keeps a NaN, which the maximum would drop */
  for (hcd_index row = 0; row < solver->size; row++) {
    x[row] -= length * direction[row];
    solver->residual[row] -= length * image[row];
    const double scaled = fabs(solver->residual[row]) * solver->inverse_scale[row];
    largest = hcd_max(scaled, largest);
    sum += scaled;
  }
  return isnan(sum) ? INFINITY : largest;
}

/* image = P^-1 (v - W v - b), where other ranks' entries of v are brought up to date first. */
static hcd_status apply(const iterative_solver *solver, double *v, const double *b, double *image) {
  HCD_TRY(hcd_share(solver->context, solver->halo, v, sizeof *v));
  return hcd_sweep(&solver->sweeps, v, b, image);
}

/* One step, from the product `rho` of the residual and its shadow. Gives the largest scaled
 * residual, and sets rho to NaN at a breakdown. It may end halfway, once within `enough`. */
static hcd_status take_step(const iterative_solver *solver, double *x, double enough, double *rho,
                            double *left) {
  hcd_context *context = solver->context;
  HCD_TRY(apply(solver, solver->search, NULL, solver->search_image));
  double slope = scaled_dot(solver, solver->shadow, solver->search_image);
  HCD_TRY(hcd_reduce(context, HCD_SUM, &slope, 1));
  const double alpha = *rho / slope;
  *left = advance(solver, x, isfinite(alpha) ? alpha : 0, solver->search, solver->search_image);
  HCD_TRY(hcd_reduce(context, HCD_MAX, left, 1));
  if (*left <= enough)
    return HCD_OK;
  HCD_TRY(apply(solver, solver->residual, NULL, solver->residual_image));
  double products[2] = {scaled_dot(solver, solver->residual_image, solver->residual),
                        scaled_dot(solver, solver->residual_image, solver->residual_image)};
  HCD_TRY(hcd_reduce(context, HCD_SUM, products, 2));
  const double omega = products[0] / products[1];
  *left = advance(solver, x, isfinite(omega) ? omega : 0, solver->residual, solver->residual_image);
  HCD_TRY(hcd_reduce(context, HCD_MAX, left, 1));
  double next_rho = scaled_dot(solver, solver->shadow, solver->residual);
  HCD_TRY(hcd_reduce(context, HCD_SUM, &next_rho, 1));
  const double beta = next_rho / *rho * alpha / omega;
  *rho = isfinite(beta) ? next_rho : NAN;
  for (hcd_index row = 0; row < solver->size; row++)
    solver->search[row] =
        solver->residual[row] + beta * (solver->search[row] - omega * solver->search_image[row]);
  return HCD_OK;
}

/* Takes steps until it must stop, breaks down, or is due for a restart. */
static hcd_status run_bicgstab(const iterative_solver *solver, const hcd_linear_problem *problem) {
  hcd_convergence *course = problem->course;
  const size_t bytes = (size_t)solver->size * sizeof *problem->x;
  const double *scale = problem->viscous ? problem->viscous : problem->x;
  /* The length that a scaled error of 1 stands for. With a tiny nu, x must still be accurate. */
  const double unit = problem->viscous ? 1 : hcd_max(solver->viscosity, course->cell_size);
  const double in_cells = unit / course->cell_size;
  for (hcd_index row = 0; row < solver->size; row++)
    solver->inverse_scale[row] = solver->sweeps.inverse_pivots[row] > 0 ? 1 / scale[row] : 0;
  HCD_TRY(apply(solver, problem->x, problem->b, solver->residual));
  memcpy(solver->shadow, solver->residual, bytes);
  memcpy(solver->search, solver->residual, bytes);
  double rho = scaled_dot(solver, solver->shadow, solver->residual);
  HCD_TRY(hcd_reduce(solver->context, HCD_SUM, &rho, 1));
  int steps = 0;
  do {
    double left = 0;
    HCD_TRY(take_step(solver, problem->x, course->tolerance / in_cells, &rho, &left));
    HCD_TRY(hcd_record(solver->context, course, left * in_cells));
  } while (!hcd_must_stop(course) && !isnan(rho) && ++steps < STEPS_BETWEEN_RESTARTS);
  return HCD_OK;
}

/* Keeps the viscous unknown, which is its own scale, positive. Gives its least ratio to the old
 * scale. */
static double keep_positive(const iterative_solver *solver, double *x) {
  double least_ratio = 1;
  for (hcd_index row = 0; row < solver->size; row++) {
    if (solver->inverse_scale[row] == 0)
      continue;
    const double ratio = x[row] * solver->inverse_scale[row];
    if (!(ratio >= LARGEST_FALL))
      x[row] = LARGEST_FALL / solver->inverse_scale[row];
    least_ratio = hcd_min(least_ratio, ratio);
  }
  return least_ratio;
}

static hcd_status solve(void *state, const hcd_linear_problem *problem) {
  const iterative_solver *solver = state;
  hcd_convergence *course = problem->course;
  for (double before = INFINITY;;) {
    HCD_TRY(run_bicgstab(solver, problem));
    double largest_drop = problem->viscous ? -1 : -keep_positive(solver, problem->x);
    HCD_TRY(hcd_reduce(solver->context, HCD_MAX, &largest_drop, 1));
    const double least_ratio = -largest_drop;
    const bool is_accurate = hcd_has_converged(course);
    const bool is_negative = is_accurate && least_ratio < -10 * LARGEST_FALL;
    const bool is_stuck = !hcd_must_stop(course) && !(course->last_residual < before / 2);
    if (is_negative || is_stuck)
      HCD_FAIL(solver->context, HCD_ERROR_SOLVER,
               "The iterative solver did not converge. Use MUMPS, or a Viscosity of 0.");
    before = is_accurate ? INFINITY : course->last_residual;
    if (least_ratio < STALE_SCALE) /* the residual was measured against too large a scale */
      course->last_residual = hcd_max(course->last_residual / hcd_max(least_ratio, LARGEST_FALL),
                                      2 * course->tolerance);
    if (hcd_must_stop(course))
      return hcd_share(solver->context, solver->halo, problem->x, sizeof *problem->x);
  }
}

hcd_status hcd_prepare_iterative(const hcd_equations *equations, hcd_linear_solver *solver) {
  hcd_context *context = equations->mesh->context;
  iterative_solver *state = NULL;
  HCD_NEW(&context->scratch, state, 1);
  *state = (iterative_solver){.context = context,
                              .halo = &equations->halo,
                              .size = equations->matrix.size,
                              .viscosity = equations->viscosity};
  double **vectors[] = {&state->inverse_scale, &state->residual,     &state->shadow,
                        &state->search,        &state->search_image, &state->residual_image};
  for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
    HCD_NEW(&context->scratch, *vectors[k], equations->matrix.size);
  HCD_TRY(hcd_create_preconditioner(context, equations, &state->sweeps));
  *solver = (hcd_linear_solver){state, solve, NULL};
  return HCD_OK;
}
