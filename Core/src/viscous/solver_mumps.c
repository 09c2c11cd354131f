/* The direct solver: a multifrontal LU factorisation, once for all of Soner's steps. Only this file
 * knows MUMPS. */
#include "viscous/linear_solver.h"

#include "base/os.h"
#include "base/parallel.h"
#include "viscous/nested_dissection.h"

#include <dmumps_c.h>
#include <pthread.h>
#include <string.h>

/* The manual numbers these arrays from 1. */
#define ICNTL(k) icntl[(k)-1]
#define CNTL(k) cntl[(k)-1]
#define INFOG(k) infog[(k)-1]

enum { JOB_END = -2, JOB_START = -1, JOB_ANALYSE = 1, JOB_FACTORISE = 2, JOB_SOLVE = 3 };
enum { ORDER_GIVEN = 1, ORDER_AMF = 2, COMM_WORLD = -987654 };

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
  run_job(mumps, JOB_FACTORISE);
  return HCD_OK;
}

/* Factorises if asked, then solves if asked, and gives more workspace while either wants it. */
static hcd_status run_with_retries(mumps_solver *solver, const hcd_linear_problem *problem) {
  DMUMPS_STRUC_C *mumps = &solver->mumps;
  for (int retry = 0; retry <= MAX_RETRIES; retry++) {
    if (retry > 0)
      mumps->ICNTL(14) *= 2;
    if (retry > 0 || !problem)
      HCD_TRY(factorise(solver));
    if (problem && mumps->INFOG(1) >= 0) {
      mumps->rhs = memcpy(problem->x, problem->b, (size_t)mumps->n * sizeof *problem->x);
      run_job(mumps, JOB_SOLVE);
    }
    if (!workspace_was_short(mumps))
      break;
  }
  return check_status(solver);
}

static hcd_status solve(void *state, const hcd_linear_problem *problem) {
  return run_with_retries(state, problem);
}

static void release(void *state) {
  run_job(&((mumps_solver *)state)->mumps, JOB_END);
}

/* Lists the entries of I - W, numbered from 1. */
static hcd_status list_entries(const hcd_matrix *matrix, hcd_arena *arena, DMUMPS_STRUC_C *mumps) {
  mumps->n = matrix->size;
  mumps->nnz = matrix->size;
  for (hcd_index row = 0; row < matrix->size; row++)
    mumps->nnz += matrix->rows[row].end - matrix->rows[row].begin;
  HCD_TRY(require_memory(arena->context, ANALYSIS_BYTES_PER_ENTRY * (double)mumps->nnz +
                                             ANALYSIS_BYTES_PER_ROW * matrix->size));
  HCD_NEW(arena, mumps->irn, mumps->nnz);
  HCD_NEW(arena, mumps->jcn, mumps->nnz);
  HCD_NEW(arena, mumps->a, mumps->nnz);
  size_t entry = 0;
  for (hcd_index row = 0; row < matrix->size; row++) {
    mumps->irn[entry] = mumps->jcn[entry] = row + 1;
    mumps->a[entry++] = 1;
    for (hcd_index k = matrix->rows[row].begin; k < matrix->rows[row].end; k++) {
      mumps->irn[entry] = row + 1;
      mumps->jcn[entry] = matrix->columns[k] + 1;
      mumps->a[entry++] = -matrix->weights[k];
    }
  }
  return HCD_OK;
}

/* Nested dissection, which halves the work of AMF on volumes. */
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

hcd_status hcd_prepare_mumps(const hcd_equations *equations, hcd_linear_solver *solver) {
  hcd_context *context = equations->mesh->context;
  mumps_solver *direct = NULL;
  HCD_NEW(&context->scratch, direct, 1);
  direct->context = context;
  DMUMPS_STRUC_C *mumps = &direct->mumps;
  mumps->comm_fortran = COMM_WORLD;
  mumps->par = 1;
  run_job(mumps, JOB_START);
  HCD_TRY(check_status(direct));
  *solver = (hcd_linear_solver){direct, solve, release};

  mumps->ICNTL(1) = mumps->ICNTL(2) = mumps->ICNTL(3) = mumps->ICNTL(4) = 0; /* print nothing */
  /* These matrices need no pivoting, and without it the tiny values of phi keep all their digits.
   */
  mumps->ICNTL(6) = mumps->ICNTL(8) = 0;
  mumps->CNTL(1) = 0;
  mumps->ICNTL(7) = ORDER_AMF; /* the automatic choice differs from run to run */
  mumps->ICNTL(14) = FIRST_WORKSPACE_MARGIN;
  HCD_TRY(list_entries(&equations->matrix, &context->scratch, mumps));
  if (equations->mesh->dimension == 3)
    HCD_TRY(give_order(equations, mumps));
  run_job(mumps, JOB_ANALYSE);
  HCD_TRY(check_status(direct));
  return run_with_retries(direct, NULL);
}
