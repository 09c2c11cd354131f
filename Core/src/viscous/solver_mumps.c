/* The direct solver: a multifrontal factorisation, once for all of Soner's steps. Only this file
 * knows MUMPS. */
#include "viscous/linear_solver.h"

#include "base/os.h"
#include "base/parallel.h"
#include "viscous/nested_dissection.h"
#include "viscous/schur_complement.h"

#include <dmumps_c.h>
#include <pthread.h>
#include <string.h>

/* The manual numbers these arrays from 1. */
#define ICNTL(k) icntl[(k)-1]
#define CNTL(k) cntl[(k)-1]
#define INFOG(k) infog[(k)-1]

enum { JOB_END = -2, JOB_START = -1, JOB_ANALYSE = 1, JOB_FACTORISE = 2, JOB_SOLVE = 3 };
enum { ORDER_GIVEN = 1, ORDER_AMF = 2, COMM_WORLD = -987654 };
enum { POSITIVE_DEFINITE = 1, SCHUR_IN_PLACE = 3, CONDENSE = 1, EXPAND = 2 };

/* MUMPS deals the Schur complement out to processes in such blocks. For one, any size will do. */
enum { SCHUR_BLOCK = 64 };

/* In percent above what the analysis finds. Its estimate of the memory includes this much. Each
 * retry doubles it, and costs a factorisation. */
enum { FIRST_WORKSPACE_MARGIN = 20, MAX_RETRIES = 6 };

/* What the analysis needs, which MUMPS can only estimate once it has been done. */
static const double ANALYSIS_BYTES_PER_ENTRY = 64;
static const double ANALYSIS_BYTES_PER_ROW = 200;

static const char *const MEMORY_CURE =
    "Use the Fitted scheme with the Iterative solver, or a coarser mesh.";

/* OpenBLAS maps a buffer of 128 MB when first called, and waits for ever if it cannot. */
static const double BLAS_ADDRESS_SPACE = 300e6;

/* MUMPS keeps state in globals, even for separate instances. */
static pthread_mutex_t library_lock = PTHREAD_MUTEX_INITIALIZER;

typedef struct mumps_solver {
  hcd_context *context;
  DMUMPS_STRUC_C mumps;
  hcd_schur schur;
} mumps_solver;

/* A MUMPS built with OpenMP would leave a team of threads, for which a forked child waits. */
static void run_job(DMUMPS_STRUC_C *mumps, int job) {
  const int hosts_threads = hcd_set_thread_count(1);
  mumps->job = job;
  (void)pthread_mutex_lock(&library_lock);
  dmumps_c(mumps);
  (void)pthread_mutex_unlock(&library_lock);
  hcd_set_thread_count(hosts_threads);
}

/* For these the manual asks for a larger ICNTL(14) and a new factorisation. */
static bool workspace_was_short(const DMUMPS_STRUC_C *mumps) {
  const int code = mumps->INFOG(1);
  return code == -8 || code == -9 || code == -14 || code == -15 || code == -17 || code == -20;
}

static hcd_status check_status(const mumps_solver *solver) {
  const int code = solver->mumps.INFOG(1);
  const int detail = solver->mumps.INFOG(2);
  if (code >= 0) /* its warnings are about bad indices and options that are not used here */
    return HCD_OK;
  if (code == -5 || code == -7 || code == -13) {
    const double entries = detail < 0 ? -1e6 * detail : detail; /* negative counts millions */
    HCD_FAIL(solver->context, HCD_ERROR_MEMORY,
             "MUMPS ran out of memory: it needs about %.1f MB more. %s",
             entries * (code == -7 ? 4e-6 : 8e-6), MEMORY_CURE);
  }
  if (code == -19 || workspace_was_short(&solver->mumps))
    HCD_FAIL(solver->context, HCD_ERROR_MEMORY,
             "MUMPS ran out of workspace (status %d) with %d%% more than its estimate. %s", code,
             (int)solver->mumps.ICNTL(14), MEMORY_CURE);
  if (code == -51)
    HCD_FAIL(solver->context, HCD_ERROR_LIMIT,
             "The system is too large for the 32-bit indices of MUMPS. %s", MEMORY_CURE);
  if (code == -52)
    HCD_FAIL(solver->context, HCD_ERROR_SOLVER,
             "MUMPS has 64-bit integers, but an ordering library that it calls does not. Build "
             "them alike, or use the Fitted scheme with the Iterative solver.");
  if (code == -6 || code == -10)
    HCD_FAIL(solver->context, HCD_ERROR_SOLVER,
             "MUMPS found the system singular. Use the Fitted scheme, with a Viscosity of 0.");
  HCD_FAIL(solver->context, HCD_ERROR_SOLVER,
           "MUMPS failed with INFOG(1) = %d and INFOG(2) = %d; its manual explains them. Use the "
           "Fitted scheme with the Iterative solver.",
           code, detail);
}

static hcd_status require_memory(hcd_context *context, double bytes) {
  HCD_TRY(hcd_require_memory(context, bytes, "MUMPS", MEMORY_CURE));
  if (bytes + BLAS_ADDRESS_SPACE > hcd_available_address_space())
    return hcd_require_memory(context, bytes + BLAS_ADDRESS_SPACE, "MUMPS", MEMORY_CURE);
  return HCD_OK;
}

static hcd_status factorise(mumps_solver *solver) {
  DMUMPS_STRUC_C *mumps = &solver->mumps;
  const double growth = (100.0 + mumps->ICNTL(14)) / (100 + FIRST_WORKSPACE_MARGIN);
  HCD_TRY(require_memory(solver->context, 1e6 * mumps->INFOG(17) * growth));
  HCD_TRY(hcd_poll(solver->context, 0));
  mumps->ICNTL(26) = 0;
  run_job(mumps, JOB_FACTORISE);
  if (mumps->INFOG(1) >= 0 && solver->schur.size > 0 && !hcd_factorise_schur(&solver->schur))
    mumps->INFOG(1) = -10; /* its own status for that */
  return HCD_OK;
}

/* Whether the symmetric matrix leaves a column's entries to the right-hand side. */
static bool is_moved(const hcd_schur *schur, hcd_index column) {
  return schur->is_symmetric && schur->equations->kinds[column] != HCD_ROW_INTERIOR;
}

/* Turns b into the right-hand side of MUMPS's matrix, in place. */
static void move_known_values(const hcd_schur *schur, double *b) {
  const hcd_matrix *matrix = &schur->equations->matrix;
  for (hcd_index row = 0; schur->is_symmetric && row < matrix->size; row++) {
    for (hcd_index k = matrix->rows[row].begin; k < matrix->rows[row].end; k++)
      if (is_moved(schur, matrix->columns[k]))
        b[row] += matrix->weights[k] * b[matrix->columns[k]];
    b[row] *= hcd_row_factor(schur, row);
  }
}

/* With a Schur complement, MUMPS's forward and backward sweeps enclose the dense solve. */
static void substitute(mumps_solver *solver, const hcd_linear_problem *problem,
                       bool only_condenses) {
  DMUMPS_STRUC_C *mumps = &solver->mumps;
  mumps->rhs = memcpy(problem->x, problem->b, (size_t)mumps->n * sizeof *problem->x);
  for (hcd_index row = 0; only_condenses && row < mumps->n; row++)
    if (solver->schur.equations->kinds[row] == HCD_ROW_SONER)
      mumps->rhs[row] = 0;
  move_known_values(&solver->schur, mumps->rhs);
  mumps->redrhs = only_condenses ? solver->schur.condensed : solver->schur.right_side;
  mumps->ICNTL(26) = solver->schur.size > 0 ? CONDENSE : 0;
  run_job(mumps, JOB_SOLVE);
  if (solver->schur.size == 0 || only_condenses || mumps->INFOG(1) < 0)
    return;
  hcd_solve_schur(&solver->schur);
  mumps->ICNTL(26) = EXPAND;
  run_job(mumps, JOB_SOLVE);
}

/* Factorises if asked, then solves if asked, and gives more workspace while either wants it. */
static hcd_status run_with_retries(mumps_solver *solver, const hcd_linear_problem *problem,
                                   bool only_condenses) {
  DMUMPS_STRUC_C *mumps = &solver->mumps;
  for (int retry = 0; retry <= MAX_RETRIES; retry++) {
    if (retry > 0)
      mumps->ICNTL(14) *= 2;
    if (retry > 0 || !problem)
      HCD_TRY(factorise(solver));
    if (problem && mumps->INFOG(1) >= 0)
      substitute(solver, problem, only_condenses);
    if (!workspace_was_short(mumps))
      break;
  }
  return check_status(solver);
}

static hcd_status solve(void *state, const hcd_linear_problem *problem) {
  return run_with_retries(state, problem, false);
}

static hcd_status condense(void *state, const hcd_linear_problem *problem) {
  return run_with_retries(state, problem, true);
}

static void solve_near_boundary(void *state, const hcd_linear_problem *problem) {
  hcd_solve_near_boundary(&((mumps_solver *)state)->schur, problem);
}

static void release(void *state) {
  run_job(&((mumps_solver *)state)->mumps, JOB_END);
}

/* Lists the entries of I - W, numbered from 1; of a symmetric system, those of one triangle. */
static hcd_status list_entries(const hcd_schur *schur, hcd_arena *arena, DMUMPS_STRUC_C *mumps) {
  const hcd_matrix *matrix = &schur->equations->matrix;
  mumps->n = matrix->size;
  mumps->nnz = matrix->size;
  for (hcd_index row = 0; row < matrix->size; row++)
    mumps->nnz +=
        (mumps->sym ? matrix->rows[row].upper : matrix->rows[row].end) - matrix->rows[row].begin;
  HCD_TRY(require_memory(arena->context, ANALYSIS_BYTES_PER_ENTRY * (double)mumps->nnz +
                                             ANALYSIS_BYTES_PER_ROW * matrix->size));
  HCD_NEW(arena, mumps->irn, mumps->nnz);
  HCD_NEW(arena, mumps->jcn, mumps->nnz);
  HCD_NEW(arena, mumps->a, mumps->nnz);
  size_t entry = 0;
  for (hcd_index row = 0; row < matrix->size; row++) {
    const double factor = hcd_row_factor(schur, row);
    const hcd_index end = mumps->sym ? matrix->rows[row].upper : matrix->rows[row].end;
    mumps->irn[entry] = mumps->jcn[entry] = row + 1;
    mumps->a[entry++] = factor;
    for (hcd_index k = matrix->rows[row].begin; k < end; k++) {
      if (is_moved(schur, matrix->columns[k]))
        continue;
      mumps->irn[entry] = row + 1;
      mumps->jcn[entry] = matrix->columns[k] + 1;
      mumps->a[entry++] = -factor * matrix->weights[k];
    }
  }
  mumps->nnz = (MUMPS_INT8)entry;
  return HCD_OK;
}

/* Nested dissection. It halves the work of AMF on volumes, and that of AMD, which MUMPS would take
 * for a Schur complement. */
static hcd_status give_order(const hcd_equations *equations, DMUMPS_STRUC_C *mumps) {
  const hcd_mesh *mesh = equations->mesh;
  const hcd_index count = mesh->point_count;
  hcd_index *place_of = NULL;
  HCD_NEW(&mesh->context->scratch, place_of, count);
  HCD_NEW(&mesh->context->scratch, mumps->perm_in, count);
  HCD_TRY(require_memory(mesh->context, hcd_dissection_memory(mesh)));
  HCD_TRY(hcd_order_by_dissection(mesh, place_of));
  for (hcd_index i = 0; i < count; i++)
    mumps->perm_in[equations->row_of_point[i]] = place_of[i] + 1;
  mumps->ICNTL(7) = ORDER_GIVEN;
  return hcd_poll(mesh->context, 0);
}

/* A given order must end in the Schur complement's rows. */
static hcd_status put_schur_last(mumps_solver *solver) {
  DMUMPS_STRUC_C *mumps = &solver->mumps;
  const hcd_schur *schur = &solver->schur;
  MUMPS_INT *row_at = NULL; /* from 1, and 0 for those rows */
  HCD_NEW(&solver->context->scratch, row_at, mumps->n);
  for (MUMPS_INT row = 0; row < mumps->n; row++)
    row_at[mumps->perm_in[row] - 1] = row + 1;
  for (MUMPS_INT k = 0; k < schur->size; k++) {
    row_at[mumps->perm_in[schur->rows[k] - 1] - 1] = 0;
    mumps->perm_in[schur->rows[k] - 1] = mumps->n - schur->size + k + 1;
  }
  for (MUMPS_INT k = 0, place = 0; k < mumps->n; k++)
    if (row_at[k] > 0)
      mumps->perm_in[row_at[k] - 1] = ++place;
  hcd_arena_free(&solver->context->scratch, row_at);
  return HCD_OK;
}

/* Gives up the Schur complement if the memory would not do for it. */
static hcd_status analyse(mumps_solver *solver) {
  DMUMPS_STRUC_C *mumps = &solver->mumps;
  hcd_schur *schur = &solver->schur;
  mumps->ICNTL(19) = schur->size > 0 ? SCHUR_IN_PLACE : 0;
  mumps->size_schur = mumps->lredrhs = schur->size;
  mumps->nprow = mumps->npcol = 1;
  mumps->mblock = mumps->nblock = SCHUR_BLOCK;
  mumps->listvar_schur = schur->rows;
  run_job(mumps, JOB_ANALYSE);
  HCD_TRY(check_status(solver));
  if (schur->size == 0)
    return HCD_OK;
  const size_t entries = (size_t)schur->size * (size_t)schur->size;
  const double bytes = 1e6 * mumps->INFOG(17) + (double)(entries * sizeof *schur->matrix);
  if (require_memory(solver->context, bytes) != HCD_OK) {
    schur->size = 0;
    return analyse(solver);
  }
  hcd_arena *scratch = &solver->context->scratch;
  HCD_NEW(scratch, schur->matrix, entries);
  HCD_NEW(scratch, schur->pivots, schur->size);
  HCD_NEW(scratch, schur->condensed, schur->size);
  HCD_NEW(scratch, schur->right_side, schur->size);
  mumps->schur = schur->matrix;
  mumps->schur_lld = schur->size;
  return HCD_OK;
}

hcd_status hcd_prepare_mumps(const hcd_equations *equations, hcd_linear_solver *solver) {
  hcd_context *context = equations->mesh->context;
  mumps_solver *direct = NULL;
  HCD_NEW(&context->scratch, direct, 1);
  direct->context = context;
  HCD_TRY(hcd_choose_schur_rows(equations, &direct->schur));
  DMUMPS_STRUC_C *mumps = &direct->mumps;
  mumps->comm_fortran = COMM_WORLD;
  mumps->par = 1;
  mumps->sym = direct->schur.is_symmetric ? POSITIVE_DEFINITE : 0;
  run_job(mumps, JOB_START);
  HCD_TRY(check_status(direct));
  *solver = (hcd_linear_solver){.state = direct, .solve = solve, .release = release};

  mumps->ICNTL(1) = mumps->ICNTL(2) = mumps->ICNTL(3) = mumps->ICNTL(4) = 0; /* print nothing */
  /* These matrices need no pivoting, and without it the tiny values of phi keep all their digits.
   */
  mumps->ICNTL(6) = mumps->ICNTL(8) = 0;
  mumps->CNTL(1) = 0;
  mumps->ICNTL(7) = ORDER_AMF; /* the automatic choice differs from run to run */
  mumps->ICNTL(14) = FIRST_WORKSPACE_MARGIN;
  HCD_TRY(list_entries(&direct->schur, &context->scratch, mumps));
  if (equations->mesh->dimension == 3 || direct->schur.size > 0)
    HCD_TRY(give_order(equations, mumps));
  if (direct->schur.size > 0)
    HCD_TRY(put_schur_last(direct));
  HCD_TRY(analyse(direct));
  if (direct->schur.size > 0) {
    solver->condense = condense;
    solver->solve_near_boundary = solve_near_boundary;
  }
  return run_with_retries(direct, NULL, false);
}
