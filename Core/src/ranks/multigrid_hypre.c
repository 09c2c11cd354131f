/* hypre's BiCGStab with its multigrid. It stops by the norm of the residual, which says little of
 * the error on stretched cells. So it is called for corrections, until the preconditioned residual
 * is within the tolerance at every point. */
#include "ranks/solvers_hypre.h"
#include "ranks/transport_mpi.h"

#include <HYPRE.h>
#include <HYPRE_parcsr_ls.h>

/* hypre ends the job when memory runs out, so this much must be free before it starts. */
static const double BYTES_PER_ENTRY = 100;
static const double BYTES_PER_ROW = 300;

/* Each call aims this far below what the tolerance seems to need. */
static const double MARGIN = 0.8;

enum { STEPS_PER_CALL = 100, ROWS_AT_ONCE = 4096 };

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
  HYPRE_Solver krylov, multigrid;

  const hcd_linear_problem *problem; /* being solved */
  int half_steps;
  hcd_status poll_status;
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
  HCD_TRY(HCD_POOL_LISTS(&context->scratch, counts, rank_count));
  double total = 0;
  double first = 0;
  for (int rank = 0; rank < rank_count; total += counts[rank++])
    first = rank == hcd_rank(context) ? total : first;
  bool is_unfit =
      total >= ldexp(1, 8 * sizeof(HYPRE_BigInt) - 1) ||
      hcd_require_memory(context, BYTES_PER_ENTRY * entries + BYTES_PER_ROW * solver->count,
                         "Multigrid", "") != HCD_OK;
  HCD_TRY(hcd_on_any_rank(context, &is_unfit));
  if (is_unfit)
    HCD_FAIL(context, HCD_ERROR_SOLVER,
             "The system is too large for Multigrid, which was chosen, or taken because hypre's "
             "usual solver stalled. Use more ranks, or another Solver with a Viscosity of 0.");
  solver->first = (HYPRE_BigInt)first;
  for (hcd_index k = 0; k < solver->count; k++)
    solver->numbers[solver->rows[k]] = solver->first + k;
  return hcd_share(context, &equations->halo, solver->numbers, sizeof *solver->numbers);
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
  hcd_pool *scratch = &solver->context->scratch;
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
static double size_of_change(const hypre_solver *solver, HYPRE_ParVector change) {
  const hcd_linear_problem *problem = solver->problem;
  const double *scale = problem->viscous ? problem->viscous : problem->x;
  const double cell_size = problem->course->cell_size;
  double largest = 0;
  HYPRE_ParVectorGetValues(change, solver->count, NULL, solver->values);
  for (hcd_index k = 0; k < solver->count; k++) {
    const double relative = fabs(solver->values[k] / scale[solver->rows[k]]);
    largest = isnan(relative) ? INFINITY : hcd_max(relative, largest);
  }
  MPI_Allreduce(MPI_IN_PLACE, &largest, 1, MPI_DOUBLE, MPI_MAX, solver->communicator);
  return largest * (problem->viscous ? 1 : hcd_max(solver->equations->viscosity, cell_size)) /
         cell_size;
}

/* Every second call gets a step's residual, which is how the steps come to be recorded. */
static HYPRE_Int precondition(HYPRE_Solver state, HYPRE_ParCSRMatrix matrix, HYPRE_ParVector given,
                              HYPRE_ParVector image) {
  hypre_solver *solver = (hypre_solver *)state;
  HYPRE_BoomerAMGSolve(solver->multigrid, matrix, given, image);
  if (++solver->half_steps % 2 == 0) {
    const hcd_status status =
        hcd_record(solver->context, solver->problem->course, size_of_change(solver, image));
    solver->poll_status = solver->poll_status == HCD_OK ? status : solver->poll_status;
  }
  return 0;
}

static HYPRE_Int set_up_multigrid(HYPRE_Solver state, HYPRE_ParCSRMatrix matrix,
                                  HYPRE_ParVector given, HYPRE_ParVector image) {
  return HYPRE_BoomerAMGSetup(((hypre_solver *)state)->multigrid, matrix, given, image);
}

/* Puts b - (x - W x) into the residual, and gives the size of the error that it stands for. */
static hcd_status find_residual(hypre_solver *solver, double *error) {
  const hcd_linear_problem *problem = solver->problem;
  const hcd_matrix *matrix = &solver->equations->matrix;
  HCD_TRY(hcd_share(solver->context, &solver->equations->halo, problem->x, sizeof *problem->x));
  for (hcd_index k = 0; k < solver->count; k++) {
    const hcd_index row = solver->rows[k];
    double sum = problem->b[row] - problem->x[row];
    for (hcd_index e = matrix->rows[row].begin; e < matrix->rows[row].end; e++)
      sum += matrix->weights[e] * problem->x[matrix->columns[e]];
    solver->values[k] = sum;
  }
  HYPRE_IJVectorSetValues(solver->residual.whole, solver->count, NULL, solver->values);
  HYPRE_ParVectorSetConstantValues(solver->correction.part, 0);
  HYPRE_BoomerAMGSolve(solver->multigrid, solver->matrix, solver->residual.part,
                       solver->correction.part);
  *error = size_of_change(solver, solver->correction.part);
  return HCD_OK;
}

static hcd_status correct(hypre_solver *solver, double error) {
  const hcd_convergence *course = solver->problem->course;
  const int steps_left = course->max_iterations - course->iterations;
  solver->half_steps = 0;
  HYPRE_ParVectorSetConstantValues(solver->correction.part, 0);
  HYPRE_ParCSRBiCGSTABSetTol(solver->krylov,
                             hcd_clamp(MARGIN * course->tolerance / error, 1e-12, 0.1));
  HYPRE_ParCSRBiCGSTABSetMaxIter(solver->krylov,
                                 steps_left < STEPS_PER_CALL ? steps_left : STEPS_PER_CALL);
  HYPRE_ParCSRBiCGSTABSolve(solver->krylov, solver->matrix, solver->residual.part,
                            solver->correction.part);
  HYPRE_ClearAllErrors(); /* the next residual tells how it went */
  HYPRE_ParVectorGetValues(solver->correction.part, solver->count, NULL, solver->values);
  for (hcd_index k = 0; k < solver->count; k++)
    solver->problem->x[solver->rows[k]] += solver->values[k];
  return solver->poll_status;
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
               "Multigrid did not converge. Use a Viscosity of 0.");
    course->iterations -= before == INFINITY; /* no step has been taken yet */
    HCD_TRY(correct(solver, error));
  }
}

static void release(void *state) {
  const hypre_solver *solver = state;
  HYPRE_ParCSRBiCGSTABDestroy(solver->krylov);
  HYPRE_BoomerAMGDestroy(solver->multigrid);
  HYPRE_IJVectorDestroy(solver->residual.whole);
  HYPRE_IJVectorDestroy(solver->correction.whole);
  HYPRE_IJMatrixDestroy(solver->whole);
  HYPRE_ClearAllErrors();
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

hcd_status hcd_prepare_multigrid(const hcd_equations *equations, hcd_linear_solver *made) {
  hcd_context *context = equations->mesh->context;
  hypre_solver *solver = NULL;
  HCD_NEW(&context->scratch, solver, 1);
  solver->equations = equations;
  solver->context = context;
  solver->communicator = ((const hcd_mpi *)context->ranks->state)->communicator;
  HCD_TRY(number_rows(solver));
  const hcd_allocation *mark = context->scratch.newest;
  row_batch *batch = NULL;
  HCD_NEW(&context->scratch, batch, 1);
  HCD_TRY(measure_rows(solver, batch));
  HCD_TRY(hcd_agree_on_status(context, HCD_OK)); /* hypre's own messages ask no such question */

  hcd_start_hypre();
  fill_matrix(solver, batch);
  hcd_pool_rewind(&context->scratch, mark);
  create_vector(solver, &solver->residual);
  create_vector(solver, &solver->correction);
  create_multigrid(&solver->multigrid);
  HYPRE_ParCSRBiCGSTABCreate(solver->communicator, &solver->krylov);
  HYPRE_ParCSRBiCGSTABSetPrecond(solver->krylov, precondition, set_up_multigrid,
                                 (HYPRE_Solver)solver);
  HYPRE_ParCSRBiCGSTABSetup(solver->krylov, solver->matrix, solver->residual.part,
                            solver->correction.part);
  *made = (hcd_linear_solver){solver, solve, release};
  return HCD_OK;
}
