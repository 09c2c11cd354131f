/* The solve keeps to what MPI and hypre ask of a library, and leaves the host's state as it was.
 * The linker sends the core's calls below through this file. */
#include "base/parallel.h"
#include "check.h"
#include "ranks/transport_mpi.h"
#include "scene.h"

#include <HYPRE.h>
#include <HYPRE_IJ_mv.h>
#include <math.h>
#include <pthread.h>
#include <string.h>

static long calls_left = -1; /* the call of MPI that fails when this has run down to 0 */
static bool fails_messages;
static int thread_level = MPI_THREAD_FUNNELED;
static _Atomic int threads_made;
static double free_memory = INFINITY;
static int matrices_on_host;

static int unless_struck(int code) {
  return calls_left-- == 0 ? MPI_ERR_OTHER : code;
}

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names */
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
HYPRE_Int __real_HYPRE_IJMatrixAssemble(HYPRE_IJMatrix matrix);

int __wrap_MPI_Comm_dup(MPI_Comm given, MPI_Comm *made) {
  return calls_left-- == 0 ? MPI_ERR_OTHER : PMPI_Comm_dup(given, made);
}

int __wrap_MPI_Comm_split_type(MPI_Comm given, int type, int key, MPI_Info info, MPI_Comm *made) {
  return calls_left-- == 0 ? MPI_ERR_OTHER : PMPI_Comm_split_type(given, type, key, info, made);
}

int __wrap_MPI_Allreduce(const void *in, void *out, int count, MPI_Datatype type, MPI_Op operation,
                         MPI_Comm ranks) {
  return unless_struck(PMPI_Allreduce(in, out, count, type, operation, ranks));
}

int __wrap_MPI_Alltoall(const void *in, int in_count, MPI_Datatype in_type, void *out, int count,
                        MPI_Datatype type, MPI_Comm ranks) {
  return unless_struck(PMPI_Alltoall(in, in_count, in_type, out, count, type, ranks));
}

int __wrap_MPI_Waitall(int count, MPI_Request *requests, MPI_Status *statuses) {
  const int code = PMPI_Waitall(count, requests, statuses);
  return fails_messages ? MPI_ERR_OTHER : code;
}

int __wrap_MPI_Query_thread(int *level) {
  *level = thread_level;
  return MPI_SUCCESS;
}

int __wrap_pthread_create(pthread_t *made, const pthread_attr_t *kind, void *(*work)(void *),
                          void *job) {
  threads_made++;
  return __real_pthread_create(made, kind, work, job);
}

double __wrap_hcd_available_memory(void) {
  return free_memory;
}

HYPRE_Int __wrap_HYPRE_IJMatrixAssemble(HYPRE_IJMatrix matrix) {
  HYPRE_MemoryLocation memory = HYPRE_MEMORY_UNDEFINED;
  HYPRE_GetMemoryLocation(&memory);
  matrices_on_host += memory == HYPRE_MEMORY_HOST;
  return __real_HYPRE_IJMatrixAssemble(matrix);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static whole_mesh whole;
static piece own;
static hcd_context *context;
static hcd_problem *problem;
static hcd_options options;
static hcd_report report; /* without its arrays */

static void prepare(const scene *scene, const partition *partition) {
  BEGIN("%s", scene->name);
  options = options_of(scene);
  make_whole(scene, &whole);
  cut_piece(&whole, partition, test.rank, test.rank_count, &own);
  hcd_problem_destroy(problem);
  if (state_problem(context, &own, &problem))
    MPI_Abort(MPI_COMM_WORLD, 1);
}

static hcd_status solve(void) {
  const size_t memory_before = context->memory_used;
  hcd_result *result = NULL;
  const hcd_status status = hcd_problem_solve_mpi(problem, MPI_COMM_WORLD, &options, &result);
  report = result ? *hcd_result_get_report(result) : (hcd_report){0};
  hcd_result_destroy(result);
  CHECK(context->memory_used == memory_before, "it leaks");
  return status;
}

static void expect(hcd_status status, hcd_status wanted, const char *words) {
  const char *message = status ? hcd_context_get_error(context) : "";
  CHECK(status == wanted && strstr(message, words), "status %d, \"%s\"", status, message);
}

static void fail_each_call_of_mpi(const char *name) {
  prepare(scene_named(name), &partitions[0]);
  long n = 0;
  for (;; n += 1 + n / 20) {
    BEGIN("%s, call %ld", name, n);
    calls_left = n;
    const hcd_status status = solve();
    if (calls_left >= 0)
      break;
    expect(status, HCD_ERROR_SOLVER, "MPI failed");
  }
  calls_left = -1;
  CHECK(n > 100, "the solve made few calls");
  fails_messages = true;
  expect(solve(), HCD_ERROR_SOLVER, "MPI failed");
  fails_messages = false;
}

static void keep_to_the_thread_level(void) {
  prepare(scene_named("tetrahedra"), &partitions[0]);
  const int hosts_threads = hcd_set_thread_count(2);
  const int levels[] = {MPI_THREAD_SINGLE, MPI_THREAD_FUNNELED};
  for (int k = 0; k < COUNT_OF(levels); k++) {
    thread_level = levels[k];
    threads_made = 0;
    expect(solve(), HCD_OK, "");
    CHECK((threads_made > 0) == (k > 0), "%d threads at level %d", threads_made, thread_level);
    CHECK(hcd_thread_count() == 2, "the host is left with %d threads", hcd_thread_count());
  }
  hcd_set_thread_count(hosts_threads);
}

/* hypre is running by now. */
static void leave_hypre_as_it_was(const char *name) {
  prepare(scene_named(name), &partitions[0]);
  HYPRE_SetMemoryLocation(HYPRE_MEMORY_DEVICE);
  for (int has_error = 0; has_error < 2; has_error++) {
    if (has_error)
      HYPRE_IJMatrixInitialize(NULL);
    const HYPRE_Int errors = HYPRE_GetError();
    HYPRE_MemoryLocation memory = HYPRE_MEMORY_UNDEFINED;
    matrices_on_host = 0;
    expect(solve(), HCD_OK, "");
    HYPRE_GetMemoryLocation(&memory);
    CHECK((errors != 0) == has_error && HYPRE_GetError() == errors, "the flag was %d, and is %d",
          (int)errors, (int)HYPRE_GetError());
    CHECK(matrices_on_host == 1 && memory == HYPRE_MEMORY_DEVICE,
          "%d on the host, then location %d", matrices_on_host, memory);
  }
  HYPRE_ClearAllErrors();
}

static hcd_status ask_for(double bytes) {
  hcd_mpi mpi;
  hcd_status status = hcd_open_mpi(context, MPI_COMM_WORLD, &mpi);
  if (status == HCD_OK)
    status = hcd_require_memory(context, bytes, "The test", "");
  hcd_close_mpi(&mpi);
  return status;
}

static void share_the_memory_of_a_node(void) {
  BEGIN("the memory of a node");
  free_memory = 10e6;
  expect(ask_for(6e6), HCD_ERROR_MEMORY, "12.0 MB of memory for the ranks of one node");
  expect(ask_for(test.rank == 0 ? 9e6 : 0), HCD_OK, "");
  free_memory = INFINITY;
}

static face_role first_face(const double *centre) {
  return centre[0] == 0 && centre[1] < 1 && centre[2] < 1 ? WALL : PLAIN;
}

static void expect_solver(hcd_solver wanted, bool takes_many_steps) {
  expect(solve(), HCD_OK, "");
  CHECK(report.solver == wanted && (report.iterations > 100) == takes_many_steps &&
            report.warning_count == 0,
        "solver %d took %d steps, with %d warnings", report.solver, report.iterations,
        report.warning_count);
}

/* With scattered cells, each step carries values only a few cells along the pipe. */
static void hand_over_after_many_steps(void) {
  static const scene pipe = {"pipe", {400, 2, 2}, HCD_SHAPE_HEXAHEDRON, .role_of = first_face};
  prepare(&pipe, &(partition){"scattered", .cut = SCATTERED});
  options.viscosity = 1;
  options.tolerance = 1e-10;
  options.solver = HCD_SOLVER_ITERATIVE;
  expect_solver(HCD_SOLVER_ITERATIVE, true);
  options.solver = HCD_SOLVER_AUTOMATIC;
  expect_solver(HCD_SOLVER_MULTIGRID, false);
  /* Phi now leaks through the sides, and falls further than hypre's norm can follow. */
  options.outer_condition = HCD_OUTER_ROBIN;
  options.tolerance = 1e-8;
  expect_solver(HCD_SOLVER_ITERATIVE, true);
  for (options.solver = HCD_SOLVER_HYPRE; options.solver <= HCD_SOLVER_MULTIGRID;
       options.solver++) {
    expect(solve(), HCD_OK, "");
    CHECK(report.solver == HCD_SOLVER_ITERATIVE && report.warning_count == 1,
          "solver %d stood in for %d, with %d warnings", report.solver, options.solver,
          report.warning_count);
  }
}

int main(void) {
  start_tests();
  if (hcd_context_create(&context))
    MPI_Abort(MPI_COMM_WORLD, 1);
  fail_each_call_of_mpi("floor");
  fail_each_call_of_mpi("hypre");
  keep_to_the_thread_level();
  leave_hypre_as_it_was("hypre");
  leave_hypre_as_it_was("multigrid");
  share_the_memory_of_a_node();
  hand_over_after_many_steps();
  finish_tests();

  BEGIN("after MPI_Finalize");
  expect(solve(), HCD_ERROR_INPUT, "MPI is not running");
  hcd_problem_destroy(problem);
  hcd_context_destroy(context);
  return test.failures > 0;
}
