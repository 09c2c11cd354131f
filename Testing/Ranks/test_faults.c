/* Whatever goes wrong on one rank, all return the same status and message, and free everything.
 * The linker sends the core's calloc through this file. */
#include "base/context.h"
#include "check.h"
#include "scene.h"

#include <math.h>
#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names */
void *__real_calloc(size_t count, size_t size);

/* The event that strikes when this has run down to 0: an allocation, or a call for progress. */
static long allocations_left = -1;
static long calls_left = -1;

void *__wrap_calloc(size_t count, size_t size) {
  return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static bool goes_on(void *data, const char *stage, double fraction) {
  (void)data, (void)stage, (void)fraction;
  return calls_left-- != 0;
}

static whole_mesh whole;
static piece own;

typedef struct attempt {
  hcd_context *context;
  hcd_problem *problem;
  hcd_options options;
} attempt;

static attempt prepare(const char *name, int partition) {
  attempt made = {.options = options_of(scene_named(name))};
  make_whole(scene_named(name), &whole);
  cut_piece(&whole, &partitions[partition], test.rank, test.rank_count, &own);
  if (hcd_context_create(&made.context) || state_problem(made.context, &own, &made.problem))
    MPI_Abort(MPI_COMM_WORLD, 1);
  hcd_context_set_progress(made.context, goes_on, NULL);
  return made;
}

static void discard(attempt done) {
  hcd_problem_destroy(done.problem);
  hcd_context_destroy(done.context);
}

static hcd_status solve(attempt trial) {
  const size_t memory_before = trial.context->memory_used;
  hcd_result *result = NULL;
  const hcd_status status =
      hcd_problem_solve_mpi(trial.problem, MPI_COMM_WORLD, &trial.options, &result);
  CHECK((result != NULL) == (status == HCD_OK), "the result belies the status %d", status);
  hcd_result_destroy(result);
  CHECK(trial.context->memory_used == memory_before, "%zu bytes leak",
        trial.context->memory_used - memory_before);
  char own_words[HCD_ERROR_SIZE + 16] = "";
  char first_words[sizeof own_words];
  snprintf(own_words, sizeof own_words, "%d %s", status,
           status ? hcd_context_get_error(trial.context) : "");
  memcpy(first_words, own_words, sizeof own_words);
  MPI_Bcast(first_words, sizeof first_words, MPI_CHAR, 0, MPI_COMM_WORLD);
  CHECK(strcmp(own_words, first_words) == 0, "\"%s\", but \"%s\" on the first", own_words,
        first_words);
  return status;
}

static void expect(attempt trial, hcd_status wanted, const char *words) {
  const hcd_status status = solve(trial);
  const char *message = hcd_context_get_error(trial.context);
  CHECK(status == wanted && strstr(message, words), "status %d, \"%s\"", status, message);
}

/* Strikes at each event in turn, on each rank by turns, until a solve has no more. */
static void strike_everywhere(const char *name, int partition, long *left, hcd_status wanted) {
  const attempt trial = prepare(name, partition);
  long failures = 0;
  for (long n = 0, misses = 0; misses < test.rank_count; n++) {
    const bool is_victim = n % test.rank_count == test.rank;
    BEGIN("%s, event %ld", name, n);
    *left = is_victim ? n : -1;
    const hcd_status status = solve(trial);
    int has_struck = is_victim && *left < 0;
    *left = -1;
    MPI_Allreduce(MPI_IN_PLACE, &has_struck, 1, MPI_INT, MPI_MAX, MPI_COMM_WORLD);
    /* METIS and MUMPS can do without some memory, and the last call for progress comes too late. */
    CHECK(status == HCD_OK || (has_struck && status == wanted), "status %d, \"%s\"", status,
          hcd_context_get_error(trial.context));
    failures += status != HCD_OK;
    misses = has_struck ? 0 : misses + 1;
  }
  CHECK(failures >= 2, "only %ld solves failed", failures);
  discard(trial);
}

static void fail_each_allocation(void) {
  const char *names[] = {"free wall", "periodic shadows", "tagged points", "straight and periodic",
                         "surface"};
  for (int k = 0; k < COUNT_OF(names); k++)
    strike_everywhere(names[k], k, &allocations_left, HCD_ERROR_MEMORY);
}

static void cancel_at_each_call(void) {
  const char *names[] = {"comb", "straight to the boundary", "mumps"};
  for (int k = 0; k < COUNT_OF(names); k++)
    strike_everywhere(names[k], k, &calls_left, HCD_CANCELLED);
}

static void limit_the_memory(const char *name, int victim) {
  const attempt trial = prepare(name, 0);
  int failures = 0;
  for (size_t limit = 1000;; limit += limit / 4, failures++) {
    BEGIN("%s, within %zu bytes on rank %d", name, limit, victim);
    hcd_context_set_memory_limit(trial.context, test.rank == victim ? limit : 0);
    const hcd_status status = solve(trial);
    if (status != HCD_ERROR_MEMORY) {
      CHECK(status == HCD_OK && failures > 5, "status %d after %d failures", status, failures);
      break;
    }
    const char *message = hcd_context_get_error(trial.context);
    CHECK(strstr(message, "MB") && (strstr(message, "On rank") != NULL) == (victim > 0), "\"%s\"",
          message);
  }
  discard(trial);
}

static void give_bad_input(const char *name) {
  const bool is_last = test.rank == test.rank_count - 1;
  attempt trial = prepare(name, 0);
  piece_block *part = &own.blocks[0];
  BEGIN("%s, with bad input", name);
  const double x = part->points[9];
  part->points[9] = is_last ? NAN : x;
  expect(trial, HCD_ERROR_INPUT, "point 3 ");
  part->points[9] = x;

  trial.options.tolerance *= is_last ? 2 : 1;
  expect(trial, HCD_ERROR_OPTION, "The ranks differ");
  trial.options.tolerance = is_last ? -1 : 1e-4;
  expect(trial, HCD_ERROR_OPTION, "On rank");
  trial.options.tolerance = 1e-4;

  hcd_result *result = NULL;
  hcd_status status = hcd_problem_solve_mpi(trial.problem, MPI_COMM_WORLD, &trial.options,
                                            is_last ? NULL : &result);
  CHECK(status == HCD_ERROR_INPUT && !result, "status %d with no place for the result", status);
  status = hcd_problem_solve_mpi(is_last ? NULL : trial.problem, MPI_COMM_WORLD, &trial.options,
                                 &result);
  CHECK(status == HCD_ERROR_INPUT && !result, "status %d with no problem", status);
  status = hcd_problem_solve_mpi(trial.problem, MPI_COMM_NULL, &trial.options, &result);
  CHECK(status == HCD_ERROR_INPUT && !result, "status %d with no communicator", status);
  CHECK(solve(trial) == HCD_OK, "then \"%s\"", hcd_context_get_error(trial.context));

  hcd_problem_destroy(trial.problem);
  CHECK(!hcd_problem_create(trial.context, &trial.problem), "no problem was made");
  expect(trial, HCD_ERROR_INPUT, "has only points");
  CHECK(!hcd_problem_add_block(trial.problem, &part->block), "the block was refused");
  expect(trial, HCD_ERROR_NO_WALL, "wall");
  discard(trial);
}

/* A solver reaches a tolerance near rounding, or says that it has not. */
static void stop_short(const char *name, hcd_solver solver) {
  attempt trial = prepare(name, 0);
  trial.options.solver = solver;
  trial.options.tolerance = 1e-11;
  for (int most = 1; most <= 1000; most *= 1000) {
    BEGIN("%s, with solver %d and %d iterations at most", name, solver, most);
    trial.options.max_iterations = most;
    hcd_result *result = NULL;
    if (hcd_problem_solve_mpi(trial.problem, MPI_COMM_WORLD, &trial.options, &result)) {
      note_failure("%s", hcd_context_get_error(trial.context));
      continue;
    }
    const hcd_report *report = hcd_result_get_report(result);
    bool warns = false;
    for (int k = 0; k < report->warning_count; k++)
      warns |= strstr(report->warnings[k], "stopped short") != NULL;
    CHECK(report->solver == solver && report->iterations <= most, "solver %d took %d",
          report->solver, report->iterations);
    CHECK(warns == (most == 1) && warns == (report->residuals[report->iterations - 1] > 1e-11),
          "the warning is %d at a residual of %g", warns,
          report->residuals[report->iterations - 1]);
    hcd_result_destroy(result);
  }
  discard(trial);
}

int main(void) {
  start_tests();
  const char *names[] = {"obstacles", "straight", "surface"};
  for (int k = 0; k < COUNT_OF(names); k++) {
    give_bad_input(names[k]);
    limit_the_memory(names[k], 0);
    limit_the_memory(names[k], test.rank_count - 1);
  }
  for (int solver = HCD_SOLVER_ITERATIVE; solver <= HCD_SOLVER_MULTIGRID; solver++)
    stop_short("comb", (hcd_solver)solver);
  cancel_at_each_call();
  fail_each_allocation();
  return finish_tests();
}
