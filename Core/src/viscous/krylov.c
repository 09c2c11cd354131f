/* Restarts a Krylov method, and keeps the scale that measures its residuals up to date. */
#include "viscous/krylov.h"

/* An unknown that falls below the first share of its scale is measured anew. It may fall to the
 * second at a time. */
static const double STALE_SCALE = 0.25;
static const double LARGEST_FALL = 1e-3;

/* Sums run in this many lanes, so that no addition waits for the one before. */
enum { LANES = 4 };

typedef struct krylov_solver {
  hcd_krylov_system system;
  hcd_krylov_method method;
  double viscosity;
} krylov_solver;

hcd_status hcd_scaled_dot(const hcd_krylov_system *system, const double *a, const double *b,
                          double *product) {
  const double *factor = system->inverse_scale;
  double sum[LANES] = {0};
  int64_t row = 0;
  for (; row + LANES <= system->size; row += LANES)
    for (int k = 0; k < LANES; k++)
      sum[k] += (a[row + k] * factor[row + k]) * (b[row + k] * factor[row + k]);
  for (; row < system->size; row++)
    sum[0] += (a[row] * factor[row]) * (b[row] * factor[row]);
  *product = (sum[0] + sum[1]) + (sum[2] + sum[3]);
  return hcd_reduce(system->context, HCD_SUM, product, 1);
}

hcd_status hcd_size_of_residual(const hcd_krylov_system *system, const double *residual,
                                double *size) {
  double largest = 0;
  for (hcd_index row = 0; row < system->size; row++) {
    const double scaled = fabs(residual[row]) * system->inverse_scale[row];
    if (!(scaled <= largest)) /* seldom */
      largest = isnan(scaled) ? INFINITY : scaled;
  }
  *size = largest * system->in_cells;
  return hcd_reduce(system->context, HCD_MAX, size, 1);
}

static hcd_status run_method(krylov_solver *solver, const hcd_linear_problem *problem) {
  hcd_krylov_system *system = &solver->system;
  const double *scale = problem->viscous ? problem->viscous : problem->x;
  const double cell_size = problem->course->cell_size;
  /* With a tiny nu, x must still be accurate. */
  system->in_cells = (problem->viscous ? 1 : hcd_max(solver->viscosity, cell_size)) / cell_size;
  for (hcd_index row = 0; row < system->size; row++)
    system->inverse_scale[row] = system->sweeps.inverse_pivots[row] > 0 ? 1 / scale[row] : 0;
  const hcd_allocation *mark = system->context->scratch.newest;
  HCD_TRY(solver->method(system, problem));
  hcd_pool_rewind(&system->context->scratch, mark);
  return HCD_OK;
}

/* Keeps the viscous unknown, which is its own scale, positive. Gives its least ratio to the old
 * scale. */
static double keep_positive(const hcd_krylov_system *system, double *x) {
  double least_ratio = 1;
  for (hcd_index row = 0; row < system->size; row++) {
    if (system->inverse_scale[row] == 0)
      continue;
    const double ratio = x[row] * system->inverse_scale[row];
    if (!(ratio >= LARGEST_FALL))
      x[row] = LARGEST_FALL / system->inverse_scale[row];
    least_ratio = hcd_min(least_ratio, ratio);
  }
  return least_ratio;
}

static hcd_status solve(void *state, const hcd_linear_problem *problem) {
  krylov_solver *solver = state;
  const hcd_krylov_system *system = &solver->system;
  hcd_convergence *course = problem->course;
  for (double before = INFINITY;;) {
    HCD_TRY(run_method(solver, problem));
    double largest_drop = problem->viscous ? -1 : -keep_positive(system, problem->x);
    HCD_TRY(hcd_reduce(system->context, HCD_MAX, &largest_drop, 1));
    const double least_ratio = -largest_drop;
    const bool is_accurate = hcd_has_converged(course);
    const bool is_negative = is_accurate && least_ratio < -10 * LARGEST_FALL;
    const bool is_stuck = !hcd_must_stop(course) && !(course->last_residual < before / 2);
    if (is_negative || is_stuck)
      HCD_FAIL(system->context, HCD_ERROR_SOLVER,
               "The iterative solver did not converge. Use MUMPS, or a Viscosity of 0.");
    before = is_accurate ? INFINITY : course->last_residual;
    if (least_ratio < STALE_SCALE) /* the residual was measured against too large a scale */
      course->last_residual = hcd_max(course->last_residual / hcd_max(least_ratio, LARGEST_FALL),
                                      2 * course->tolerance);
    if (hcd_must_stop(course))
      return hcd_share(system->context, system->halo, problem->x, sizeof *problem->x);
  }
}

hcd_status hcd_prepare_krylov(const hcd_equations *equations, hcd_krylov_method method,
                              hcd_linear_solver *made) {
  hcd_context *context = equations->mesh->context;
  krylov_solver *solver = NULL;
  HCD_NEW(&context->scratch, solver, 1);
  *solver = (krylov_solver){
      {.context = context, .halo = &equations->halo, .size = equations->matrix.size},
      method,
      equations->viscosity};
  HCD_NEW(&context->scratch, solver->system.inverse_scale, equations->matrix.size);
  HCD_TRY(hcd_create_preconditioner(context, equations, &solver->system.sweeps));
  *made = (hcd_linear_solver){solver, solve, NULL};
  return HCD_OK;
}

hcd_status hcd_prepare_iterative(const hcd_equations *equations, hcd_linear_solver *solver) {
  return hcd_prepare_krylov(equations, hcd_run_bicgstab, solver);
}
