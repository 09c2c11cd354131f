/* hypre's BiCGStab through its matrix-free interface, which asks the caller for each operation on
 * vectors. So the rows are not copied, no index spans the ranks, and the vectors come from our
 * pools: hypre would end the job if its own memory ran out.
 *
 * hypre stops by the 2-norm, but the tolerance holds at every point, and an operation has no way to
 * report a failure. So a run that is over gives 0 for every product, which hypre takes for the
 * exact solution. */
#include "ranks/solvers_hypre.h"
#include "viscous/krylov.h"

#include <string.h>

#if HYPRE_RELEASE_NUMBER < 30000
#include <krylov.h>
#else
#include <_hypre_krylov.h>
#endif

/* Ours come first. hypre asks for six. */
enum { RESIDUAL, CORRECTION, IMAGE, OWN_VECTORS, MOST_VECTORS = 16 };

typedef struct hypre_run hypre_run;

typedef struct vector {
  hypre_run *run;
  double *values;
} vector;

struct hypre_run {
  const hcd_krylov_system *system;
  hcd_convergence *course;
  vector vectors[MOST_VECTORS];
  int vector_count;
  int half_steps;
  bool is_over;
  hcd_status status;
};

static void note_status(hypre_run *run, hcd_status status) {
  run->status = run->status == HCD_OK ? status : run->status;
  run->is_over |= status != HCD_OK;
}

static hcd_status add_vector(hypre_run *run) {
  hcd_context *context = run->system->context;
  if (run->vector_count == MOST_VECTORS)
    HCD_FAIL(context, HCD_ERROR_SOLVER, "This version of hypre is not known. Use Iterative.");
  vector *added = &run->vectors[run->vector_count++];
  added->run = run;
  HCD_NEW(&context->scratch, added->values, run->system->size);
  return HCD_OK;
}

/* How many entries an operation works on. */
static hcd_index size_of(const vector *of) {
  return of->run->is_over ? 0 : of->run->system->size;
}

static void *create(void *like) {
  hypre_run *run = ((vector *)like)->run;
  if (!run->is_over)
    note_status(run, add_vector(run));
  return &run->vectors[run->vector_count - 1];
}

static HYPRE_Int leave_to_pool(void *object) {
  (void)object;
  return 0;
}

static HYPRE_Int copy(void *from, void *to) {
  if (size_of(to) > 0)
    memcpy(((vector *)to)->values, ((vector *)from)->values, size_of(to) * sizeof(double));
  return 0;
}

static HYPRE_Int clear(void *x) {
  if (size_of(x) > 0)
    memset(((vector *)x)->values, 0, size_of(x) * sizeof(double));
  return 0;
}

static HYPRE_Int scale(HYPRE_Complex factor, void *x) {
  double *values = ((vector *)x)->values;
  for (hcd_index row = 0, size = size_of(x); row < size; row++)
    values[row] *= factor;
  return 0;
}

static HYPRE_Int add_scaled(HYPRE_Complex factor, void *x, void *y) {
  const double *added = ((vector *)x)->values;
  double *sum = ((vector *)y)->values;
  for (hcd_index row = 0, size = size_of(y); row < size; row++)
    sum[row] += factor * added[row];
  return 0;
}

static HYPRE_Real dot(void *x, void *y) {
  hypre_run *run = ((vector *)x)->run;
  double product = 0;
  if (!run->is_over)
    note_status(
        run, hcd_scaled_dot(run->system, ((vector *)x)->values, ((vector *)y)->values, &product));
  return run->is_over ? 0 : product;
}

static void *prepare_product(void *run, void *x) {
  (void)x;
  return run;
}

/* y = alpha A x + beta y */
static HYPRE_Int multiply(void *state, HYPRE_Complex alpha, void *matrix, void *x,
                          HYPRE_Complex beta, void *y) {
  (void)matrix;
  hypre_run *run = state;
  const bool is_zero = x == &run->vectors[CORRECTION] && run->half_steps == 0;
  const bool is_plain = alpha == 1 && beta == 0;
  const vector *image = is_plain ? y : &run->vectors[IMAGE];
  if (!run->is_over && !is_zero)
    note_status(run, hcd_apply_system(run->system, ((vector *)x)->values, NULL, image->values));
  if (is_plain)
    return 0;
  scale(beta, y);
  return is_zero ? 0 : add_scaled(alpha, &run->vectors[IMAGE], y);
}

static HYPRE_Int tell_ranks(void *run, HYPRE_Int *rank, HYPRE_Int *count) {
  *rank = hcd_rank(((hypre_run *)run)->system->context);
  *count = hcd_rank_count(((hypre_run *)run)->system->context);
  return 0;
}

static hcd_status record(const hypre_run *run, const double *residual) {
  double size = 0;
  HCD_TRY(hcd_size_of_residual(run->system, residual, &size));
  return hcd_record(run->system->context, run->course, size);
}

static HYPRE_Int prepare_nothing(void *state, void *run, void *b, void *x) {
  (void)state, (void)run, (void)b, (void)x;
  return 0;
}

/* The system holds the sweeps already, so hypre's preconditioner only watches: every second vector
 * that it gets is the residual of the iterate at that time. */
static HYPRE_Int watch(void *state, void *matrix, void *given, void *image) {
  (void)state;
  hypre_run *run = matrix;
  if (!run->is_over && ++run->half_steps % 2 == 0) {
    note_status(run, record(run, ((vector *)given)->values));
    run->is_over |= hcd_must_stop(run->course);
  }
  return copy(given, image);
}

static void find_correction(hypre_run *run) {
  hcd_start_hypre();
  void *krylov = hypre_BiCGSTABCreate(hypre_BiCGSTABFunctionsCreate(
      create, leave_to_pool, prepare_product, multiply, leave_to_pool, dot, copy, clear, scale,
      add_scaled, tell_ranks, prepare_nothing, watch));
  hypre_BiCGSTABSetTol(krylov, 0);
  hypre_BiCGSTABSetMaxIter(krylov, HCD_STEPS_BETWEEN_RESTARTS);
  hypre_BiCGSTABSetup(krylov, run, &run->vectors[RESIDUAL], &run->vectors[CORRECTION]);
  hypre_BiCGSTABSolve(krylov, run, &run->vectors[RESIDUAL], &run->vectors[CORRECTION]);
  hypre_BiCGSTABDestroy(krylov);
  HYPRE_ClearAllErrors(); /* the residual tells how it went */
}

static hcd_status run_hypre(const hcd_krylov_system *system, const hcd_linear_problem *problem) {
  hypre_run run = {.system = system, .course = problem->course};
  for (int k = 0; k < OWN_VECTORS; k++)
    HCD_TRY(add_vector(&run));
  double *residual = run.vectors[RESIDUAL].values;
  HCD_TRY(hcd_apply_system(system, problem->x, problem->b, residual));
  find_correction(&run);
  HCD_TRY(run.status);
  for (hcd_index row = 0; row < system->size; row++)
    problem->x[row] -= run.vectors[CORRECTION].values[row];
  if (run.is_over)
    return HCD_OK;
  HCD_TRY(hcd_apply_system(system, problem->x, problem->b, residual)); /* hypre stopped itself */
  return record(&run, residual);
}

hcd_status hcd_prepare_hypre(const hcd_equations *equations, hcd_linear_solver *made) {
  return hcd_prepare_krylov(equations, run_hypre, made);
}
