/* The statuses of MUMPS. The linker sends the core's calls through this file, which runs the real
 * one and then reports a failure in its place. */
#include "problems.h"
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
static int schur_size;
static bool schur_is_too_large; /* so that the loop takes sparse solves */
static bool is_slow;            /* so that each solve is due for a report of progress */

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
  if (job == FACTORISE)
    schur_size = mumps->icntl[18] ? mumps->size_schur : 0;
  if (job == ANALYSE && mumps->icntl[18] && schur_is_too_large)
    mumps->infog[16] = INT32_MAX; /* megabytes */
  if (job == fault.job && fault.times-- > 0) {
    mumps->infog[0] = fault.status;
    mumps->infog[1] = fault.detail;
  }
}
/* NOLINTEND(bugprone-reserved-identifier) */

static test_result solve_with_fault(int job, int status, int detail, int times) {
  const test_case problem = half_annulus(8);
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

TEST(the_loop_takes_one_factorisation_and_three_sweeps) {
  const test_result result = solve_with_fault(0, 0, 0, 0);
  assert_between(result.report.iterations, 20, 100);
  assert_true(calls[ANALYSE] == 1 && calls[FACTORISE] == 1 && calls[SOLVE] == 3);
}

static double along_x(hcd_vec x) {
  return x.x;
}
static hcd_vec to_channel(hcd_vec x) {
  return (hcd_vec){10 * x.x, x.y, x.z};
}

static test_result solve_by_loop(const test_case *problem, hcd_options options, bool is_plain) {
  schur_is_too_large = is_plain;
  const test_result result = solve(problem->mesh, problem->wall, options);
  schur_is_too_large = false;
  assert_true((schur_size == 0) == is_plain);
  return result;
}

static void compare_loops(test_case problem, hcd_options options) {
  const test_result fast = solve_by_loop(&problem, options, false);
  const test_result plain = solve_by_loop(&problem, options, true);
  const hcd_index count = problem.mesh.point_count;
  assert_int_equal(fast.report.iterations, plain.report.iterations);
  assert_between(
      largest_difference(fast.report.iterations, fast.report.residuals, plain.report.residuals), 0,
      1e-9);
  assert_between(largest_difference(count, fast.viscous, plain.viscous), 0, 1e-11);
  assert_between(largest_difference(count, fast.distance, plain.distance), 0, 1e-9);
}

TEST(the_loop_on_the_boundary_has_the_iterates_of_the_plain_one) {
  const test_case channel = make_case((grid_shape){{150, 15}, to_channel, .jitter = 0.2}, along_x);
  const test_case duct = make_case((grid_shape){{40, 3, 3}, .map = to_channel}, along_x);
  for (hcd_scheme scheme = HCD_SCHEME_PAPER; scheme <= HCD_SCHEME_PAPER_LUMPED; scheme++) {
    hcd_options options = with_correction(HCD_CORRECTION_EXTRAPOLATED);
    options.scheme = scheme;
    compare_loops(half_annulus(12), options);
    compare_loops(channel, options); /* phi falls below 1e-70 */
    compare_loops(duct, options);
    options.max_iterations = 25;
    compare_loops(half_annulus(12), options);
  }
}

/* The links across periodic sides make the system unsymmetric. */
TEST(so_it_has_with_periodic_sides) {
  const hcd_block block = make_boxes(HCD_SHAPE_QUAD, (int[]){0, 0, 0}, (int[]){24, 40, 0}, NULL);
  hcd_options options = defaults();
  options.scheme = HCD_SCHEME_PAPER;
  double *distances[2];
  for (int is_plain = 0; is_plain < 2; is_plain++) {
    trial t = open_trial(1, &block);
    assert_int_equal(hcd_problem_choose_points(t.problem, 0, 1, (hcd_index[]){4}, NULL), HCD_OK);
    assert_int_equal(hcd_problem_add_period(t.problem, &(hcd_period){.translation = {24}}), HCD_OK);
    schur_is_too_large = is_plain;
    assert_int_equal(hcd_problem_solve(t.problem, &options, &t.result), HCD_OK);
    assert_int_equal(schur_size == 0, is_plain);
    distances[is_plain] = field_of(t, &block, 0, HCD_FIELD_DISTANCE);
    close_trial(t);
  }
  schur_is_too_large = false;
  assert_between(largest_difference(25 * 41, distances[0], distances[1]), 0, 1e-10);
}

TEST(the_loop_stays_plain_where_the_boundary_is_large_or_near) {
  const test_case problems[] = {shell(4), block(10, 3), annulus(4)};
  hcd_options options = defaults();
  options.scheme = HCD_SCHEME_PAPER;
  for (int k = 0; k < COUNT(problems); k++) {
    calls[SOLVE] = 0;
    const hcd_report report = solve(problems[k].mesh, problems[k].wall, options).report;
    assert_true(schur_size == 0 && calls[SOLVE] == report.iterations);
  }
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
  is_slow = schur_is_too_large = true;
  assert_int_equal(try_solve(context, problem.mesh, problem.wall, options).status, HCD_OK);
  is_slow = schur_is_too_large = false;
  assert_between(seen.count, 10 + calls[SOLVE] / 8.0, calls[SOLVE] + 2);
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
    assert_between(largest_difference(9 * 33, result.distance, wanted.distance), 0, 1e-12);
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
      cmocka_unit_test(the_loop_takes_one_factorisation_and_three_sweeps),
      cmocka_unit_test(the_loop_on_the_boundary_has_the_iterates_of_the_plain_one),
      cmocka_unit_test(so_it_has_with_periodic_sides),
      cmocka_unit_test(the_loop_stays_plain_where_the_boundary_is_large_or_near),
      cmocka_unit_test(mumps_gets_no_team_of_threads),
      cmocka_unit_test(progress_moves_during_the_soner_loop),
      cmocka_unit_test(a_short_workspace_is_retried),
      cmocka_unit_test(what_more_workspace_cannot_cure_is_not_retried),
      cmocka_unit_test(other_statuses_name_the_cause),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
