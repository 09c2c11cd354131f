/* The statuses of MUMPS. The linker sends the core's calls through this file, which runs the real
 * one and then reports a failure in its place. */
#include "shapes.h"

#include <dmumps_c.h>
#include <omp.h>
#include <time.h>

enum { ANALYSE = 1, FACTORISE = 2, SOLVE = 3 };

static struct { int job, status, detail, times; } fault;

static int calls[4];
static int open_instances;
static int workspace_percent;
static int threads_offered;
static bool is_slow; /* so that each solve is due for a report of progress */

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names */
void __real_dmumps_c(DMUMPS_STRUC_C *mumps);

void __wrap_dmumps_c(DMUMPS_STRUC_C *mumps) {
  const int job = mumps->job;
  __real_dmumps_c(mumps);
  open_instances += (job == -1) - (job == -2);
  workspace_percent = mumps->icntl[13];
  threads_offered = omp_get_max_threads();
  if (is_slow && job == SOLVE)
    (void)nanosleep(&(struct timespec){.tv_nsec = 25000000}, NULL);
  calls[job > 0 ? job : 0]++;
  if (job == fault.job && fault.times-- > 0) {
    mumps->infog[0] = fault.status;
    mumps->infog[1] = fault.detail;
  }
}
/* NOLINTEND(bugprone-reserved-identifier) */

static test_result solve_with_fault(int job, int status, int detail, int times) {
  const test_case problem = half_annulus(4);
  hcd_options options = defaults();
  options.scheme = HCD_SCHEME_PAPER;
  fault.job = job;
  fault.status = status;
  fault.detail = detail;
  fault.times = times;
  calls[ANALYSE] = calls[FACTORISE] = calls[SOLVE] = 0;
  const test_result result = try_solve(NULL, problem.mesh, problem.wall, options);
  assert_int_equal(open_instances, 0);
  return result;
}

TEST(the_loop_analyses_and_factorises_once) {
  const test_result result = solve_with_fault(0, 0, 0, 0);
  assert_in_range(result.report.iterations, 5, 100);
  assert_true(calls[ANALYSE] == 1 && calls[FACTORISE] == 1 &&
              calls[SOLVE] == result.report.iterations);
}

TEST(mumps_gets_no_team_of_threads) {
  omp_set_num_threads(3);
  solve_with_fault(0, 0, 0, 0);
  assert_int_equal(threads_offered, 1);
  assert_int_equal(omp_get_max_threads(), 3);
}

typedef struct rises {
  double last;
  int count;
} rises;

static bool count_rises(void *data, const char *stage, double fraction) {
  (void)stage;
  rises *seen = data;
  seen->count += calls[SOLVE] > 0 && fraction > seen->last;
  seen->last = fraction;
  return true;
}

TEST(progress_moves_during_the_soner_loop) {
  const test_case problem = half_annulus(8);
  hcd_options options = defaults();
  options.scheme = HCD_SCHEME_PAPER_LUMPED;
  options.viscosity = 0.06;
  hcd_context *context = NULL;
  rises seen = {0};
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  hcd_context_set_progress(context, count_rises, &seen);
  calls[SOLVE] = 0;
  is_slow = true;
  assert_int_equal(try_solve(context, problem.mesh, problem.wall, options).status, HCD_OK);
  is_slow = false;
  assert_in_range(seen.count, 10 + calls[SOLVE] / 8, calls[SOLVE] + 2);
  hcd_context_destroy(context);
}

TEST(a_short_workspace_is_retried) {
  const test_result wanted = solve_with_fault(0, 0, 0, 0);
  const int usual_percent = workspace_percent;
  const int faults[][2] = {{FACTORISE, -8},  {FACTORISE, -9}, {FACTORISE, -17},
                           {FACTORISE, -20}, {SOLVE, -15},    {SOLVE, -14}};
  for (int k = 0; k < COUNT(faults); k++) {
    const test_result result = solve_with_fault(faults[k][0], faults[k][1], 0, 2);
    assert_int_equal(result.status, HCD_OK);
    assert_true(calls[FACTORISE] == 3 && workspace_percent > usual_percent);
    assert_between(largest_difference(5 * 17, result.distance, wanted.distance), 0, 1e-12);
  }
}

TEST(what_more_workspace_cannot_cure_is_not_retried) {
  for (int status = -11; status >= -12; status--) {
    const test_result result = solve_with_fault(SOLVE, status, 0, 1);
    assert_int_equal(result.status, HCD_ERROR_SOLVER);
    assert_says(result.error, status == -11 ? "INFOG(1) = -11" : "INFOG(1) = -12");
    assert_int_equal(calls[FACTORISE], 1);
  }
}

TEST(other_statuses_name_the_cause) {
  const struct {
    int job, status, detail;
    hcd_status wanted;
    const char *words;
  } cases[] = {
      {FACTORISE, -13, -500, HCD_ERROR_MEMORY, "4000.0 MB more. Use the Fitted scheme"},
      {ANALYSE, -7, 2000000, HCD_ERROR_MEMORY, "8.0 MB"},
      {FACTORISE, -9, 0, HCD_ERROR_MEMORY, "workspace"},
      {ANALYSE, -51, 0, HCD_ERROR_LIMIT, "32-bit"},
      {ANALYSE, -52, 1, HCD_ERROR_SOLVER, "64-bit integers"},
      {FACTORISE, -10, 0, HCD_ERROR_SOLVER, "singular"},
      {SOLVE, -22, 7, HCD_ERROR_SOLVER, "INFOG(1) = -22 and INFOG(2) = 7"},
  };
  for (int k = 0; k < COUNT(cases); k++) {
    const test_result result =
        solve_with_fault(cases[k].job, cases[k].status, cases[k].detail, 1000);
    assert_int_equal(result.status, cases[k].wanted);
    assert_says(result.error, cases[k].words);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_loop_analyses_and_factorises_once),
      cmocka_unit_test(mumps_gets_no_team_of_threads),
      cmocka_unit_test(progress_moves_during_the_soner_loop),
      cmocka_unit_test(a_short_workspace_is_retried),
      cmocka_unit_test(what_more_workspace_cannot_cure_is_not_retried),
      cmocka_unit_test(other_statuses_name_the_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
