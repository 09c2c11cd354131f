/* The Iterative solver: van der Vorst's BiCGStab, restarted, and preconditioned from the left so
 * that a residual is close to the error. Residuals are measured against the unknown's own scale. */
#include "viscous/linear_solver.h"
#include "viscous/modified_ilu.h"

#include <string.h>

/* An unknown that falls below the first share of its scale is measured anew, which costs a restart.
 * It may fall to the second at a time. Below the third, it is negative by more than its error. */
static const double STALE_SCALE = 0.25;
static const double LARGEST_FALL = 1e-3;
static const double NEGATIVE_SHARE = -1e-2;

/* Sums run in this many lanes, so that no addition waits for the one before. */
enum { LANES = 4 };

typedef struct bicgstab {
  const hcd_equations *equations;
  hcd_context *context;
  hcd_index size;
  hcd_ilu ilu;
  double *inverse_scale; /* [size]: 0 in other ranks' rows */

  /* Between two restarts. */
  const hcd_linear_problem *problem;
  double *residual, *shadow, *search, *search_image, *residual_image;
  double rho; /* the product of the residual and its shadow; NaN after a breakdown */
} bicgstab;

/* image = P^-1 (v - W v - b), where other ranks' entries of v are brought up to date first. */
static hcd_status apply(const bicgstab *run, double *v, const double *b, double *image) {
  HCD_TRY(hcd_exchange_halo(run->context, &run->equations->halo, v, sizeof *v));
  return hcd_apply_ilu(&run->ilu, v, b, image);
}

static hcd_status scaled_dot(const bicgstab *run, const double *a, const double *b,
                             double *product) {
  const double *factor = run->inverse_scale;
  double sum[LANES] = {0};
  int64_t row = 0;
  for (; row + LANES <= run->size; row += LANES)
    for (int k = 0; k < LANES; k++)
      sum[k] += (a[row + k] * factor[row + k]) * (b[row + k] * factor[row + k]);
  for (; row < run->size; row++)
    sum[0] += (a[row] * factor[row]) * (b[row] * factor[row]);
  *product = (sum[0] + sum[1]) + (sum[2] + sum[3]);
  return hcd_reduce(run->context, HCD_SUM, product, 1);
}

/* The largest change of distance on any rank, in cell sizes, that the residual stands for. */
static hcd_status measure_residual(const bicgstab *run, double *size) {
  double largest = 0;
  for (hcd_index row = 0; row < run->size; row++) {
    const double scaled = fabs(run->residual[row]) * run->inverse_scale[row];
    if (!(scaled <= largest)) /* seldom */
      largest = isnan(scaled) ? INFINITY : scaled;
  }
  *size = largest * hcd_cells_per_error(run->equations, run->problem);
  return hcd_reduce(run->context, HCD_MAX, size, 1);
}

/* Moves x along `direction`, whose image is given, and gives the size of the residual. */
static hcd_status advance(const bicgstab *run, double length, const double *direction,
                          const double *image, double *left) {
  length = isfinite(length) ? length : 0;
  for (hcd_index row = 0; row < run->size; row++) {
    run->problem->x[row] -= length * direction[row];
    run->residual[row] -= length * image[row];
  }
  return measure_residual(run, left);
}

/* Gives the size of the residual. It may end halfway, once that is within `enough`. */
static hcd_status take_step(bicgstab *run, double enough, double *left) {
  double slope = 0;
  HCD_TRY(apply(run, run->search, NULL, run->search_image));
  HCD_TRY(scaled_dot(run, run->shadow, run->search_image, &slope));
  const double alpha = run->rho / slope;
  HCD_TRY(advance(run, alpha, run->search, run->search_image, left));
  if (*left <= enough)
    return HCD_OK;

  double square = 0;
  HCD_TRY(apply(run, run->residual, NULL, run->residual_image));
  HCD_TRY(scaled_dot(run, run->residual_image, run->residual, &slope));
  HCD_TRY(scaled_dot(run, run->residual_image, run->residual_image, &square));
  const double omega = slope / square;
  HCD_TRY(advance(run, omega, run->residual, run->residual_image, left));

  double rho = 0;
  HCD_TRY(scaled_dot(run, run->shadow, run->residual, &rho));
  const double beta = rho / run->rho * alpha / omega;
  run->rho = isfinite(beta) ? rho : NAN;
  for (hcd_index row = 0; row < run->size; row++)
    run->search[row] =
        run->residual[row] + beta * (run->search[row] - omega * run->search_image[row]);
  return HCD_OK;
}

/* Takes steps until it must stop, breaks down, or is due for a restart. */
static hcd_status iterate(bicgstab *run) {
  const hcd_linear_problem *problem = run->problem;
  hcd_convergence *course = problem->course;
  const double *scale = hcd_scale_of(problem);
  for (hcd_index row = 0; row < run->size; row++)
    run->inverse_scale[row] = run->ilu.inverse_pivots[row] > 0 ? 1 / scale[row] : 0;
  const hcd_allocation *checkpoint = run->context->scratch.newest;
  double **vectors[] = {&run->residual, &run->shadow, &run->search, &run->search_image,
                        &run->residual_image};
  for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
    HCD_NEW(&run->context->scratch, *vectors[k], run->size);
  HCD_TRY(apply(run, problem->x, problem->b, run->residual));
  memcpy(run->shadow, run->residual, (size_t)run->size * sizeof *run->residual);
  memcpy(run->search, run->residual, (size_t)run->size * sizeof *run->residual);
  HCD_TRY(scaled_dot(run, run->shadow, run->residual, &run->rho));
  int steps = 0;
  do {
    double left = 0;
    HCD_TRY(take_step(run, course->tolerance, &left));
    HCD_TRY(hcd_record(run->context, course, left));
  } while (!hcd_must_stop(course) && !isnan(run->rho) && ++steps < HCD_STEPS_BETWEEN_RESTARTS);
  hcd_arena_rewind(&run->context->scratch, checkpoint);
  return HCD_OK;
}

/* Keeps the viscous unknown, which is its own scale, positive. Gives its least ratio to the old
 * scale. */
static double keep_positive(const bicgstab *run, double *x) {
  double least_ratio = 1;
  for (hcd_index row = 0; row < run->size; row++) {
    if (run->inverse_scale[row] == 0)
      continue;
    const double ratio = x[row] * run->inverse_scale[row];
    if (!(ratio >= LARGEST_FALL))
      x[row] = LARGEST_FALL / run->inverse_scale[row];
    least_ratio = hcd_min(least_ratio, ratio);
  }
  return least_ratio;
}

static hcd_status solve(void *state, const hcd_linear_problem *problem) {
  bicgstab *run = state;
  run->problem = problem;
  hcd_convergence *course = problem->course;
  for (double before = INFINITY;;) {
    HCD_TRY(iterate(run));
    double largest_drop = problem->viscous ? -1 : -keep_positive(run, problem->x);
    HCD_TRY(hcd_reduce(run->context, HCD_MAX, &largest_drop, 1));
    const double least_ratio = -largest_drop;
    const bool is_accurate = hcd_has_converged(course);
    const bool is_negative = is_accurate && least_ratio < NEGATIVE_SHARE;
    const bool is_stuck = !hcd_must_stop(course) && !(course->last_residual < before / 2);
    if (is_negative || is_stuck)
      HCD_FAIL(run->context, HCD_ERROR_SOLVER,
               "The Iterative solver did not converge. Use a Viscosity of 0%s.",
               HCD_WITH_MUMPS ? ", or the MUMPS solver" : "");
    before = is_accurate ? INFINITY : course->last_residual;
    if (least_ratio < STALE_SCALE) /* the residual was measured against too large a scale */
      course->last_residual = hcd_max(course->last_residual / hcd_max(least_ratio, LARGEST_FALL),
                                      2 * course->tolerance);
    if (hcd_must_stop(course))
      return hcd_exchange_halo(run->context, &run->equations->halo, problem->x, sizeof *problem->x);
  }
}

hcd_status hcd_prepare_bicgstab(const hcd_equations *equations, hcd_linear_solver *solver) {
  hcd_context *context = equations->mesh->context;
  bicgstab *run = NULL;
  HCD_NEW(&context->scratch, run, 1);
  *run = (bicgstab){.equations = equations, .context = context, .size = equations->matrix.size};
  HCD_NEW(&context->scratch, run->inverse_scale, run->size);
  *solver = (hcd_linear_solver){.state = run, .solve = solve};
  return hcd_factorise_ilu(context, equations, &run->ilu);
}
