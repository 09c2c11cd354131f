/* Van der Vorst's BiCGStab, for one rank, where there may be no hypre, and for Iterative. */
#include "viscous/krylov.h"

#include <string.h>

typedef struct bicgstab {
  const hcd_krylov_system *system;
  double *x;
  double *residual, *shadow, *search, *search_image, *residual_image;
  double rho; /* the product of the residual and its shadow; NaN after a breakdown */
} bicgstab;

/* Moves x along `direction`, whose image is given, and gives the size of the residual. */
static hcd_status advance(const bicgstab *run, double length, const double *direction,
                          const double *image, double *left) {
  length = isfinite(length) ? length : 0;
  for (hcd_index row = 0; row < run->system->size; row++) {
    run->x[row] -= length * direction[row];
    run->residual[row] -= length * image[row];
  }
  return hcd_size_of_residual(run->system, run->residual, left);
}

/* Gives the size of the residual. It may end halfway, once that is within `enough`. */
static hcd_status take_step(bicgstab *run, double enough, double *left) {
  const hcd_krylov_system *system = run->system;
  double slope = 0;
  HCD_TRY(hcd_apply_system(system, run->search, NULL, run->search_image));
  HCD_TRY(hcd_scaled_dot(system, run->shadow, run->search_image, &slope));
  const double alpha = run->rho / slope;
  HCD_TRY(advance(run, alpha, run->search, run->search_image, left));
  if (*left <= enough)
    return HCD_OK;

  double square = 0;
  HCD_TRY(hcd_apply_system(system, run->residual, NULL, run->residual_image));
  HCD_TRY(hcd_scaled_dot(system, run->residual_image, run->residual, &slope));
  HCD_TRY(hcd_scaled_dot(system, run->residual_image, run->residual_image, &square));
  const double omega = slope / square;
  HCD_TRY(advance(run, omega, run->residual, run->residual_image, left));

  double rho = 0;
  HCD_TRY(hcd_scaled_dot(system, run->shadow, run->residual, &rho));
  const double beta = rho / run->rho * alpha / omega;
  run->rho = isfinite(beta) ? rho : NAN;
  for (hcd_index row = 0; row < system->size; row++)
    run->search[row] =
        run->residual[row] + beta * (run->search[row] - omega * run->search_image[row]);
  return HCD_OK;
}

hcd_status hcd_run_bicgstab(const hcd_krylov_system *system, const hcd_linear_problem *problem) {
  hcd_convergence *course = problem->course;
  bicgstab run = {.system = system, .x = problem->x};
  double **vectors[] = {&run.residual, &run.shadow, &run.search, &run.search_image,
                        &run.residual_image};
  for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
    HCD_NEW(&system->context->scratch, *vectors[k], system->size);
  HCD_TRY(hcd_apply_system(system, problem->x, problem->b, run.residual));
  memcpy(run.shadow, run.residual, (size_t)system->size * sizeof *run.x);
  memcpy(run.search, run.residual, (size_t)system->size * sizeof *run.x);
  HCD_TRY(hcd_scaled_dot(system, run.shadow, run.residual, &run.rho));
  int steps = 0;
  do {
    double left = 0;
    HCD_TRY(take_step(&run, course->tolerance, &left));
    HCD_TRY(hcd_record(system->context, course, left));
  } while (!hcd_must_stop(course) && !isnan(run.rho) && ++steps < HCD_STEPS_BETWEEN_RESTARTS);
  return HCD_OK;
}
