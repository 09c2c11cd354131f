/* BiCGStab, preconditioned by one sweep away from the wall and one back.
 *
 * With W = L + U, the preconditioner is P = (D - L) D^-1 (D - U), an incomplete factorisation whose
 * diagonal D gives it the row sums of I - W. It is close to exact both where the rows only carry
 * values away from the wall, and across a boundary layer, where they are nearly tridiagonal. */
#include "linear_solver.h"

#include <string.h>

enum { MAX_RESTARTS = 30, MAX_STEPS = 200 };

/* A positive unknown falls by at most this factor before its scale is taken anew. */
static const double LARGEST_FALL = 1e-3;

typedef struct iterative_solver {
  hcd_context *context;
  const hcd_matrix *matrix;
  double *inverse_pivots; /* 1 / D */
  double *inverse_scale;
  double *residual, *shadow, *search, *search_image, *residual_image, *spare;
} iterative_solver;

static void find_pivots(const iterative_solver *solver) {
  const hcd_matrix *matrix = solver->matrix;
  double *passed_on = solver->spare; /* the row sums of D^-1 U */
  for (hcd_index row = 0; row < matrix->size; row++) {
    const hcd_matrix_row entries = matrix->rows[row];
    double pivot = 1;
    double upper = 0;
    for (hcd_index k = entries.begin; k < entries.upper; k++)
      pivot -= matrix->weights[k] * passed_on[matrix->columns[k]];
    for (hcd_index k = entries.upper; k < entries.end; k++)
      upper += matrix->weights[k];
    /* Rows that sum to more than 1 would wear the pivot away. */
    solver->inverse_pivots[row] = 1 / hcd_max(pivot, hcd_max(upper, 1e-3));
    passed_on[row] = upper * solver->inverse_pivots[row];
  }
}

/* image = P^-1 (v - W v - b), where b may be NULL for zero. */
static hcd_status apply(const iterative_solver *solver, const double *restrict v,
                        const double *restrict b, double *restrict image) {
  const hcd_matrix_row *rows = solver->matrix->rows;
  const hcd_index *columns = solver->matrix->columns;
  const double *weights = solver->matrix->weights;
  const hcd_index size = solver->matrix->size;
  /* Holding v - image for the rows done lets one pass both multiply and solve with D - L. */
  double *restrict mixed = memcpy(solver->spare, v, (size_t)size * sizeof *v);
  for (hcd_index row = 0; row < size; row++) {
    double sum = b ? v[row] - b[row] : v[row];
    for (hcd_index k = rows[row].begin; k < rows[row].end; k++)
      sum -= weights[k] * mixed[columns[k]];
    image[row] = sum * solver->inverse_pivots[row];
    mixed[row] -= image[row];
  }
  for (hcd_index row = size - 1; row >= 0; row--) {
    double sum = 0;
    for (hcd_index k = rows[row].upper; k < rows[row].end; k++)
      sum += weights[k] * image[columns[k]];
    image[row] += sum * solver->inverse_pivots[row];
  }
  return hcd_poll(solver->context, 0);
}

static double scaled_dot(const iterative_solver *solver, const double *a, const double *b) {
  const double *factor = solver->inverse_scale;
  double sum = 0;
  for (hcd_index row = 0; row < solver->matrix->size; row++)
    sum += (a[row] * factor[row]) * (b[row] * factor[row]);
  return sum;
}

/* Moves x along `direction`, whose image is given, and gives the largest scaled residual. The
 * residual is preconditioned, so it is close to the error. */
static double advance(const iterative_solver *solver, double *x, double length,
                      const double *direction, const double *image) {
  double largest = 0;
  for (hcd_index row = 0; row < solver->matrix->size; row++) {
    x[row] -= length * direction[row];
    solver->residual[row] -= length * image[row];
    largest = hcd_max(fabs(solver->residual[row]) * solver->inverse_scale[row], largest);
  }
  return largest;
}

/* Stops at the accuracy, at a breakdown or after MAX_STEPS. */
static hcd_status run_bicgstab(const iterative_solver *solver, double *x, double accuracy,
                               bool *reached) {
  const hcd_index size = solver->matrix->size;
  memcpy(solver->shadow, solver->residual, (size_t)size * sizeof *x);
  memcpy(solver->search, solver->residual, (size_t)size * sizeof *x);
  double rho = scaled_dot(solver, solver->shadow, solver->residual);
  *reached = rho == 0;
  for (int step = 0; step < MAX_STEPS && !*reached; step++) {
    HCD_TRY(apply(solver, solver->search, NULL, solver->search_image));
    const double alpha = rho / scaled_dot(solver, solver->shadow, solver->search_image);
    if (!isfinite(alpha))
      break;
    *reached = advance(solver, x, alpha, solver->search, solver->search_image) <= accuracy;
    if (*reached)
      break;
    HCD_TRY(apply(solver, solver->residual, NULL, solver->residual_image));
    const double omega = scaled_dot(solver, solver->residual_image, solver->residual) /
                         scaled_dot(solver, solver->residual_image, solver->residual_image);
    if (!isfinite(omega))
      break;
    *reached = advance(solver, x, omega, solver->residual, solver->residual_image) <= accuracy;
    const double next_rho = scaled_dot(solver, solver->shadow, solver->residual);
    const double beta = next_rho / rho * alpha / omega;
    if (!isfinite(beta))
      break;
    rho = next_rho;
    for (hcd_index row = 0; row < size; row++)
      solver->search[row] =
          solver->residual[row] + beta * (solver->search[row] - omega * solver->search_image[row]);
  }
  return HCD_OK;
}

/* Keeps an unknown that is its own scale positive. Gives the factor by which the scale was too
 * large. */
static double keep_positive(const iterative_solver *solver, double *x) {
  double least_ratio = 1;
  for (hcd_index row = 0; row < solver->matrix->size; row++) {
    const double ratio = x[row] * solver->inverse_scale[row];
    if (!(ratio >= LARGEST_FALL))
      x[row] = LARGEST_FALL / solver->inverse_scale[row];
    least_ratio = hcd_min(least_ratio, ratio);
  }
  return least_ratio;
}

static hcd_status solve(void *state, const hcd_linear_problem *problem) {
  const iterative_solver *solver = state;
  const double *scale = problem->scale ? problem->scale : problem->x;
  for (int restart = 0; restart < MAX_RESTARTS; restart++) {
    for (hcd_index row = 0; row < solver->matrix->size; row++)
      solver->inverse_scale[row] = 1 / scale[row];
    HCD_TRY(apply(solver, problem->x, problem->b, solver->residual));
    bool reached = false;
    HCD_TRY(run_bicgstab(solver, problem->x, problem->accuracy, &reached));
    if ((problem->scale || keep_positive(solver, problem->x) > 0.25) && reached)
      return HCD_OK;
  }
  HCD_FAIL(solver->context, HCD_ERROR_SOLVER,
           "The iterative solver did not converge. Use MUMPS, or a Viscosity of 0.");
}

hcd_status hcd_prepare_iterative(const hcd_equations *equations, hcd_linear_solver *solver) {
  hcd_context *context = equations->mesh->context;
  iterative_solver *state = NULL;
  HCD_NEW(&context->scratch, state, 1);
  *state = (iterative_solver){.context = context, .matrix = &equations->matrix};
  double **vectors[] = {&state->inverse_pivots, &state->inverse_scale, &state->residual,
                        &state->shadow,         &state->search,        &state->search_image,
                        &state->residual_image, &state->spare};
  for (size_t k = 0; k < sizeof vectors / sizeof *vectors; k++)
    HCD_NEW(&context->scratch, *vectors[k], equations->matrix.size);
  find_pivots(state);
  *solver = (hcd_linear_solver){HCD_SOLVER_ITERATIVE, state, solve, NULL};
  return HCD_OK;
}
