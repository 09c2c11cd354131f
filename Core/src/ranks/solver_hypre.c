/* hypre's BiCGStab on a copy of the matrix, preconditioned by block Jacobi ILU(0) or by BoomerAMG.
 * It stops by the norm of the residual, which says little of the error on stretched cells. So it is
 * called for corrections, until the preconditioned residual is within the tolerance at every point.
 */
#include "ranks/solver_hypre.h"

#include "ranks/transport_mpi.h"

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>

/* hypre ends the job when memory runs out, so this much must be free before it starts. */
static const double BYTES_PER_ENTRY = 100;
static const double BYTES_PER_ROW = 300;

/* Each call aims at this share of what the tolerance seems to need: a lower one takes more steps,
 * and a higher one more calls. A call's residual falls by a factor within the next two. */
static const double MARGIN = 0.8;
static const double LEAST_REDUCTION = 0.1;
static const double MOST_REDUCTION = 1e-12;

/* Rows are copied this many at a time, which trades calls for memory. */
enum { ROWS_AT_ONCE = 4096 };

typedef struct preconditioner {
  const char *name; /* of the Solver */
  void (*create)(HYPRE_Solver *made);
  HYPRE_PtrToParSolverFcn set_up, apply;
  HYPRE_Int (*destroy)(HYPRE_Solver solver);
} preconditioner;

/* What hypre keeps for the whole process, where the host may use it too. */
typedef struct host_state {
  HYPRE_Int errors;
  HYPRE_MemoryLocation memory;
  HYPRE_ExecutionPolicy execution;
} host_state;

typedef struct vector {
  HYPRE_IJVector whole;
  HYPRE_ParVector part;
} vector;

typedef struct hypre_solver {
  const hcd_equations *equations;
  hcd_context *context;
  MPI_Comm communicator;
  HYPRE_BigInt first;    /* of this rank's rows, among all */
  hcd_index count;       /* own rows */
  hcd_index *rows;       /* [count]: their numbers in the equations */
  HYPRE_BigInt *numbers; /* [equations' rows]: among all */
  double *values;        /* [count] */
  HYPRE_IJMatrix whole;
  HYPRE_ParCSRMatrix matrix;
  vector residual, correction;
  const preconditioner *method;
  HYPRE_Solver krylov, inner;
  host_state host;

  const hcd_linear_problem *problem; /* being solved */
  int half_steps;
  hcd_status step_status; /* of the first step that failed: hypre has no way to stop */
} hypre_solver;

static hcd_status number_rows(hypre_solver *solver) {
  const hcd_equations *equations = solver->equations;
  hcd_context *context = solver->context;
  const hcd_matrix *matrix = &equations->matrix;
  double entries = 0;
  HCD_NEW(&context->scratch, solver->rows, matrix->size);
  HCD_NEW(&context->scratch, solver->numbers, matrix->size);
  HCD_NEW(&context->scratch, solver->values, matrix->size);
  for (hcd_index row = 0; row < matrix->size; row++)
    if (hcd_is_own(equations->mesh, equations->point_of_row[row])) {
      solver->rows[solver->count++] = row;
      entries += matrix->rows[row].end - matrix->rows[row].begin + 1;
    }
  hcd_index *counts = &solver->count;
  hcd_index rank_count = 1;
  HCD_TRY(HCD_ALLGATHER(&context->scratch, counts, rank_count));
  double total = 0;
  double first = 0;
  for (int rank = 0; rank < rank_count; total += counts[rank++])
    first = rank == hcd_rank(context) ? total : first;
  bool is_unfit =
      hcd_require_memory(context, BYTES_PER_ENTRY * entries + BYTES_PER_ROW * solver->count,
                         "hypre", "") != HCD_OK ||
      total >= ldexp(1, 8 * sizeof(HYPRE_BigInt) - 1);
  HCD_TRY(hcd_on_any_rank(context, &is_unfit));
  if (is_unfit)
    HCD_FAIL(context, HCD_ERROR_SOLVER,
             "The system is too large for the free memory, or for hypre's indices. Use more nodes, "
             "or the Iterative solver with a Viscosity of 0.");
  solver->first = (HYPRE_BigInt)first;
  for (hcd_index k = 0; k < solver->count; k++)
    solver->numbers[solver->rows[k]] = solver->first + k;
  return hcd_exchange_halo(context, &equations->halo, solver->numbers, sizeof *solver->numbers);
}

typedef struct row_batch {
  HYPRE_Int *own_sizes, *foreign_sizes; /* [count] */
  HYPRE_Int sizes[ROWS_AT_ONCE];
  HYPRE_BigInt rows[ROWS_AT_ONCE];
  HYPRE_BigInt *columns;
  double *values;
} row_batch;

/* Without each row's exact sizes, filling hypre's matrix takes a hundred times longer. */
static hcd_status measure_rows(const hypre_solver *solver, row_batch *batch) {
  const hcd_matrix *matrix = &solver->equations->matrix;
  hcd_arena *scratch = &solver->context->scratch;
  HCD_NEW(scratch, batch->own_sizes, solver->count);
  HCD_NEW(scratch, batch->foreign_sizes, solver->count);
  int64_t most = 0;
  for (int64_t k = 0, entries = 0; k < solver->count; k++) {
    const hcd_matrix_row row = matrix->rows[solver->rows[k]];
    for (hcd_index e = row.begin; e < row.end; e++) {
      const HYPRE_BigInt column = solver->numbers[matrix->columns[e]] - solver->first;
      batch->foreign_sizes[k] += column < 0 || column >= solver->count;
    }
    batch->own_sizes[k] = row.end - row.begin + 1 - batch->foreign_sizes[k];
    entries = (k % ROWS_AT_ONCE == 0 ? 0 : entries) + row.end - row.begin + 1;
    most = entries > most ? entries : most;
  }
  HCD_NEW(scratch, batch->columns, most);
  HCD_NEW(scratch, batch->values, most);
  return HCD_OK;
}

static void fill_matrix(hypre_solver *solver, row_batch *batch) {
  const hcd_matrix *matrix = &solver->equations->matrix;
  const HYPRE_BigInt last = solver->first + solver->count - 1;
  HYPRE_IJMatrixCreate(solver->communicator, solver->first, last, solver->first, last,
                       &solver->whole);
  HYPRE_IJMatrixSetObjectType(solver->whole, HYPRE_PARCSR);
  HYPRE_IJMatrixSetDiagOffdSizes(solver->whole, batch->own_sizes, batch->foreign_sizes);
  HYPRE_IJMatrixInitialize(solver->whole);
  for (hcd_index k = 0, size = 0, entries = 0; k < solver->count; k++) {
    const hcd_matrix_row row = matrix->rows[solver->rows[k]];
    batch->sizes[size] = row.end - row.begin + 1;
    batch->rows[size++] = batch->columns[entries] = solver->first + k;
    batch->values[entries++] = 1;
    for (hcd_index e = row.begin; e < row.end; e++) {
      batch->columns[entries] = solver->numbers[matrix->columns[e]];
      batch->values[entries++] = -matrix->weights[e];
    }
    if (size == ROWS_AT_ONCE || k + 1 == solver->count) {
      HYPRE_IJMatrixSetValues(solver->whole, size, batch->sizes, batch->rows, batch->columns,
                              batch->values);
      size = entries = 0;
    }
  }
  HYPRE_IJMatrixAssemble(solver->whole);
  HYPRE_IJMatrixGetObject(solver->whole, (void **)&solver->matrix);
}

static void create_vector(const hypre_solver *solver, vector *made) {
  HYPRE_IJVectorCreate(solver->communicator, solver->first, solver->first + solver->count - 1,
                       &made->whole);
  HYPRE_IJVectorSetObjectType(made->whole, HYPRE_PARCSR);
  HYPRE_IJVectorInitialize(made->whole);
  HYPRE_IJVectorAssemble(made->whole);
  HYPRE_IJVectorGetObject(made->whole, (void **)&made->part);
}

/* The largest change of distance, in cell sizes, that a change of the unknown stands for. */
static hcd_status size_of_change(const hypre_solver *solver, HYPRE_ParVector change, double *size) {
  const hcd_linear_problem *problem = solver->problem;
  const double *scale = hcd_scale_of(problem);
  double largest = 0;
  HYPRE_ParVectorGetValues(change, solver->count, NULL, solver->values);
  for (hcd_index k = 0; k < solver->count; k++) {
    const double relative = fabs(solver->values[k] / scale[solver->rows[k]]);
    largest = isnan(relative) ? INFINITY : hcd_max(relative, largest);
  }
  *size = largest * hcd_cells_per_error(solver->equations, problem);
  return hcd_reduce(solver->context, HCD_MAX, size, 1);
}

static void record_step(hypre_solver *solver, HYPRE_ParVector change) {
  double size = 0;
  hcd_status status = size_of_change(solver, change, &size);
  if (status == HCD_OK)
    status = hcd_record(solver->context, solver->problem->course, size);
  solver->step_status = solver->step_status == HCD_OK ? status : solver->step_status;
}

/* Every second call gets a step's residual, which is how the steps come to be recorded. */
static HYPRE_Int precondition(HYPRE_Solver state, HYPRE_ParCSRMatrix matrix, HYPRE_ParVector given,
                              HYPRE_ParVector image) {
  hypre_solver *solver = (hypre_solver *)state;
  solver->method->apply(solver->inner, matrix, given, image);
  if (++solver->half_steps % 2 == 0)
    record_step(solver, image);
  return 0;
}

static HYPRE_Int set_up(HYPRE_Solver state, HYPRE_ParCSRMatrix matrix, HYPRE_ParVector given,
                        HYPRE_ParVector image) {
  const hypre_solver *solver = (hypre_solver *)state;
  return solver->method->set_up(solver->inner, matrix, given, image);
}

/* Puts b - (x - W x) into the residual, and gives the size of the error that it stands for. */
static hcd_status find_residual(hypre_solver *solver, double *error) {
  const hcd_linear_problem *problem = solver->problem;
  const hcd_matrix *matrix = &solver->equations->matrix;
  HCD_TRY(
      hcd_exchange_halo(solver->context, &solver->equations->halo, problem->x, sizeof *problem->x));
  for (hcd_index k = 0; k < solver->count; k++) {
    const hcd_index row = solver->rows[k];
    double sum = problem->b[row] - problem->x[row];
    for (hcd_index e = matrix->rows[row].begin; e < matrix->rows[row].end; e++)
      sum += matrix->weights[e] * problem->x[matrix->columns[e]];
    solver->values[k] = sum;
  }
  HYPRE_IJVectorSetValues(solver->residual.whole, solver->count, NULL, solver->values);
  HYPRE_ParVectorSetConstantValues(solver->correction.part, 0);
  solver->method->apply(solver->inner, solver->matrix, solver->residual.part,
                        solver->correction.part);
  return size_of_change(solver, solver->correction.part, error);
}

static hcd_status correct(hypre_solver *solver, double error) {
  const hcd_convergence *course = solver->problem->course;
  const int steps_left = course->max_iterations - course->iterations;
  solver->half_steps = 0;
  HYPRE_ParVectorSetConstantValues(solver->correction.part, 0);
  HYPRE_ParCSRBiCGSTABSetTol(solver->krylov, hcd_clamp(MARGIN * course->tolerance / error,
                                                       MOST_REDUCTION, LEAST_REDUCTION));
  HYPRE_ParCSRBiCGSTABSetMaxIter(solver->krylov, steps_left < HCD_STEPS_BETWEEN_RESTARTS
                                                     ? steps_left
                                                     : HCD_STEPS_BETWEEN_RESTARTS);
  HYPRE_ParCSRBiCGSTABSolve(solver->krylov, solver->matrix, solver->residual.part,
                            solver->correction.part);
  HYPRE_ClearError(~solver->host.errors); /* the next residual tells how it went */
  HYPRE_ParVectorGetValues(solver->correction.part, solver->count, NULL, solver->values);
  for (hcd_index k = 0; k < solver->count; k++)
    solver->problem->x[solver->rows[k]] += solver->values[k];
  return hcd_agree_on_status(solver->context, solver->step_status);
}

static hcd_status solve(void *state, const hcd_linear_problem *problem) {
  hypre_solver *solver = state;
  hcd_convergence *course = problem->course;
  solver->problem = problem;
  for (double before = INFINITY, error = 0;; before = error) {
    HCD_TRY(find_residual(solver, &error));
    course->iterations -= course->iterations > 0; /* the last step's true residual */
    HCD_TRY(hcd_agree_on_status(solver->context, hcd_record(solver->context, course, error)));
    if (hcd_must_stop(course))
      return HCD_OK;
    if (!(error < before / 2))
      HCD_FAIL(solver->context, HCD_ERROR_SOLVER,
               "The %s solver did not converge. Use a Viscosity of 0.", solver->method->name);
    course->iterations -= before == INFINITY; /* no step has been taken yet */
    HCD_TRY(correct(solver, error));
  }
}

static void release(void *state) {
  const hypre_solver *solver = state;
  HYPRE_ParCSRBiCGSTABDestroy(solver->krylov);
  solver->method->destroy(solver->inner);
  HYPRE_IJVectorDestroy(solver->residual.whole);
  HYPRE_IJVectorDestroy(solver->correction.whole);
  HYPRE_IJMatrixDestroy(solver->whole);
  HYPRE_ClearError(~solver->host.errors);
  HYPRE_SetMemoryLocation(solver->host.memory);
  HYPRE_SetExecutionPolicy(solver->host.execution);
}

/* A build for GPUs expects its arrays on the device, unless told otherwise. hypre is never
 * finalised, since the host may use it too. */
static host_state start_hypre(void) {
#if HYPRE_RELEASE_NUMBER < 22900
  HYPRE_Init();
#else
  HYPRE_Initialize();
#endif
  host_state host = {.errors = HYPRE_GetError()};
  HYPRE_GetMemoryLocation(&host.memory);
  HYPRE_GetExecutionPolicy(&host.execution);
  HYPRE_SetMemoryLocation(HYPRE_MEMORY_HOST);
  HYPRE_SetExecutionPolicy(HYPRE_EXEC_HOST);
  return host;
}

/* Each rank factorises its own rows. Their order, away from the wall, is better than hypre's. */
static void create_ilu(HYPRE_Solver *made) {
  enum { BLOCK_JACOBI = 0, NO_REORDERING = 0 };
  HYPRE_ILUCreate(made);
  HYPRE_ILUSetType(*made, BLOCK_JACOBI);
  HYPRE_ILUSetLocalReordering(*made, NO_REORDERING);
  HYPRE_ILUSetMaxIter(*made, 1);
  HYPRE_ILUSetTol(*made, 0);
}

/* One cycle with approximate ideal restriction (AIR), which suits rows that carry values one way.
 */
static void create_multigrid(HYPRE_Solver *made) {
  enum {
    HMIS = 10,
    ONE_POINT = 100,
    AIR_1 = 1,
    FORWARD_GAUSS_SEIDEL = 13,
    BACKWARD_GAUSS_SEIDEL = 14
  };
  HYPRE_BoomerAMGCreate(made);
  HYPRE_BoomerAMGSetCoarsenType(*made, HMIS);
  HYPRE_BoomerAMGSetRestriction(*made, AIR_1);
  HYPRE_BoomerAMGSetInterpType(*made, ONE_POINT);
  HYPRE_BoomerAMGSetCycleRelaxType(*made, BACKWARD_GAUSS_SEIDEL, 1);
  HYPRE_BoomerAMGSetCycleRelaxType(*made, FORWARD_GAUSS_SEIDEL, 2);
  HYPRE_BoomerAMGSetMaxIter(*made, 1);
  HYPRE_BoomerAMGSetTol(*made, 0);
}

hcd_status hcd_prepare_hypre(const hcd_equations *equations, hcd_solver kind,
                             hcd_linear_solver *made) {
  static const preconditioner ilu = {"hypre", create_ilu, HYPRE_ILUSetup, HYPRE_ILUSolve,
                                     HYPRE_ILUDestroy};
  static const preconditioner multigrid = {"Multigrid", create_multigrid, HYPRE_BoomerAMGSetup,
                                           HYPRE_BoomerAMGSolve, HYPRE_BoomerAMGDestroy};
  hcd_context *context = equations->mesh->context;
  hypre_solver *solver = NULL;
  HCD_NEW(&context->scratch, solver, 1);
  solver->equations = equations;
  solver->context = context;
  solver->method = kind == HCD_SOLVER_MULTIGRID ? &multigrid : &ilu;
  solver->communicator = ((const hcd_mpi *)context->ranks->state)->communicator;
  HCD_TRY(number_rows(solver));
  const hcd_allocation *checkpoint = context->scratch.newest;
  row_batch *batch = NULL;
  HCD_NEW(&context->scratch, batch, 1);
  HCD_TRY(measure_rows(solver, batch));
  HCD_TRY(hcd_agree_on_status(context, HCD_OK)); /* hypre's own messages ask no such question */

  solver->host = start_hypre();
  fill_matrix(solver, batch);
  hcd_arena_rewind(&context->scratch, checkpoint);
  create_vector(solver, &solver->residual);
  create_vector(solver, &solver->correction);
  solver->method->create(&solver->inner);
  HYPRE_ParCSRBiCGSTABCreate(solver->communicator, &solver->krylov);
  HYPRE_ParCSRBiCGSTABSetPrecond(solver->krylov, precondition, set_up, (HYPRE_Solver)solver);
  HYPRE_ParCSRBiCGSTABSetup(solver->krylov, solver->matrix, solver->residual.part,
                            solver->correction.part);
  *made = (hcd_linear_solver){.state = solver, .solve = solve, .release = release};
  bool has_failed = HYPRE_GetError() & ~solver->host.errors;
  HCD_TRY(hcd_on_any_rank(context, &has_failed));
  if (has_failed)
    HCD_FAIL(context, HCD_ERROR_SOLVER,
             "The %s solver could not be set up. Use the Iterative solver.", solver->method->name);
  return HCD_OK;
}
