/* Running out of memory. The linker sends the core's calloc through this file. */
#include "base/context.h"
#include "problems.h"
#include "shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names */
void *__real_calloc(size_t count, size_t size);

static long allocations_left = -1;

void *__wrap_calloc(size_t count, size_t size) {
  return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static void fail_each_allocation(test_case problem, hcd_options options) {
  hcd_context *context = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  const test_result wanted = try_solve(context, problem.mesh, problem.wall, options);
  assert_int_equal(wanted.status, HCD_OK);
  long n = 0;
  for (bool has_failed = true; has_failed; n++) {
    allocations_left = n;
    const test_result result = try_solve(context, problem.mesh, problem.wall, options);
    has_failed = allocations_left < 0;
    allocations_left = -1;
    assert_int_equal(context->memory_used, 0);
    assert_true(result.status == HCD_OK || (has_failed && result.status == HCD_ERROR_MEMORY));
    if (result.status == HCD_OK) /* also where MUMPS, whose calloc is the same, could do without */
      assert_between(largest_difference(problem.mesh.point_count, result.distance, wanted.distance),
                     0, 0);
    assert_says(result.error, result.status ? "MB" : "");
  }
  assert_between(n, 40, 1000);
  hcd_context_destroy(context);
}

TEST(every_allocation_may_fail) {
  hcd_options options = defaults();
  fail_each_allocation(half_annulus(3), options);
  fail_each_allocation(sphere_band(3), options);

  options = with_correction(HCD_CORRECTION_EXTRAPOLATED);
  options.outer_condition = HCD_OUTER_ROBIN;
  options.solver = HCD_SOLVER_MUMPS;
  fail_each_allocation(corner(4, 2), options);
  options.scheme = HCD_SCHEME_PAPER;
  fail_each_allocation(half_annulus(3), options);
  allocations_left = 0;
  assert_int_equal(try_solve(NULL, block(2, 2).mesh, (test_wall){0}, options).status,
                   HCD_ERROR_MEMORY);
}

static hcd_vec upright(hcd_vec x) {
  return (hcd_vec){x.z, x.x, x.y};
}

static hcd_vec lifted(hcd_vec x) {
  return (hcd_vec){x.x + 0.1, x.y, x.z + 0.4};
}

/* Two blocks, a baffle, periodic sides to find, a free wall and tagged points, with every output.
 */
TEST(every_allocation_of_a_problem_may_fail) {
  hcd_block blocks[] = {make_boxes(HCD_SHAPE_POLYHEDRON, (int[]){0, 0, 0}, (int[]){2, 2, 3}, NULL),
                        make_boxes(HCD_SHAPE_TETRAHEDRON, (int[]){2, 0, 0}, (int[]){4, 2, 3}, NULL),
                        make_boxes(HCD_SHAPE_QUAD, (int[]){0, 0, 1}, (int[]){2, 2, 1}, upright),
                        make_boxes(HCD_SHAPE_QUAD, (int[]){0, 0, 0}, (int[]){2, 3, 0}, upright),
                        make_boxes(HCD_SHAPE_TRIANGLE, (int[]){0, 0, 4}, (int[]){2, 3, 4}, upright),
                        make_boxes(HCD_SHAPE_QUAD, (int[]){2, 0, 0}, (int[]){3, 1, 0}, lifted)};
  blocks[5].is_free = true;
  trial t = open_trial(COUNT(blocks), blocks);
  choose_block(t, HCD_ROLE_OBSTACLE, blocks, 2);
  choose_block(t, HCD_ROLE_PERIODIC, blocks, 3);
  choose_block(t, HCD_ROLE_PERIODIC, blocks, 4);
  choose_block(t, HCD_ROLE_WALL, blocks, 5);
  assert_int_equal(hcd_problem_choose_points(t.problem, 1, 5, NULL, NULL), HCD_OK);
  assert_int_equal(hcd_problem_set_outputs(t.problem, 2 * HCD_OUTPUT_WALL_VALUES - 1), HCD_OK);
  const size_t used = t.context->memory_used;
  for (hcd_route route = HCD_ROUTE_INSIDE; route <= HCD_ROUTE_STRAIGHT; route++) {
    assert_int_equal(hcd_problem_set_route(t.problem, route), HCD_OK);
    long n = 0;
    for (bool has_failed = true; has_failed; n++) {
      hcd_result *result = NULL;
      allocations_left = n;
      const hcd_status status = hcd_problem_solve(t.problem, NULL, &result);
      has_failed = allocations_left < 0;
      allocations_left = -1;
      assert_int_equal(status, has_failed ? HCD_ERROR_MEMORY : HCD_OK);
      hcd_result_destroy(result);
      assert_int_equal(t.context->memory_used, used);
    }
    assert_between(n, 100, 5000);
  }
  close_trial(t);
}

TEST(a_probe_may_run_out_too) {
  const test_case problem = block(2, 2);
  session s = open_session(problem.mesh);
  assert_int_equal(add_wall(s.wall, problem.wall), HCD_OK);
  assert_int_equal(hcd_solve(s.wall, NULL, &s.solution), HCD_OK);
  const size_t used = s.context->memory_used;
  for (long n = 0; n <= 4; n++) {
    double distance = 0;
    allocations_left = n;
    assert_int_equal(hcd_solution_probe(s.solution, 1, (double[]){0.2, 0.1, 0}, (hcd_index[]){0, 1},
                                        problem.mesh.cells, &distance),
                     n < 4 ? HCD_ERROR_MEMORY : HCD_OK);
    allocations_left = -1;
    assert_near(distance, n < 4 ? 0 : 0.2, 1e-15);
    assert_int_equal(s.context->memory_used, used);
  }
  close_session(s);
}

TEST(any_limit_gives_the_result_or_the_size_needed) {
  const test_case problem = shell(3);
  hcd_context *context = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  size_t enough[2] = {0};
  for (int k = 0; k < 2; k++) {
    hcd_options options = defaults();
    options.solver = k == 0 ? HCD_SOLVER_AUTOMATIC : HCD_SOLVER_MUMPS;
    for (size_t limit = 1000; !enough[k]; limit += limit / 4) {
      hcd_context_set_memory_limit(context, limit);
      const test_result result = try_solve(context, problem.mesh, problem.wall, options);
      enough[k] = result.status == HCD_OK ? limit : 0;
      assert_true(enough[k] || result.status == HCD_ERROR_MEMORY);
      assert_says(result.error, enough[k] ? "" : "MB");
    }
  }
  assert_between(enough[0], 100000, enough[1] - 1);
  hcd_context_destroy(context);
}

static double address_space_in_use(void) {
  char text[64] = "";
  FILE *file = fopen("/proc/self/statm", "r");
  assert_true(file && fgets(text, sizeof text, file) && fclose(file) == 0);
  return strtod(text, NULL) * (double)sysconf(_SC_PAGESIZE);
}

TEST(a_cap_on_the_process_is_heeded) {
  const test_case problem = shell(3);
  hcd_options options = defaults();
  options.solver = HCD_SOLVER_MUMPS;
  struct rlimit usual;
  assert_int_equal(getrlimit(RLIMIT_AS, &usual), 0);
  const struct rlimit tight = {(rlim_t)(address_space_in_use() + 40e6), usual.rlim_max};
  assert_int_equal(setrlimit(RLIMIT_AS, &tight), 0);
  const test_result direct = try_solve(NULL, problem.mesh, problem.wall, options);
  const test_result automatic = try_solve(NULL, problem.mesh, problem.wall, defaults());
  assert_int_equal(setrlimit(RLIMIT_AS, &usual), 0);
  assert_int_equal(direct.status, HCD_ERROR_MEMORY);
  assert_says(direct.error, "MUMPS needs about");
  assert_says(direct.error, "Iterative");
  assert_int_equal(automatic.status, HCD_OK);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(every_allocation_may_fail),
      cmocka_unit_test(every_allocation_of_a_problem_may_fail),
      cmocka_unit_test(a_probe_may_run_out_too),
      cmocka_unit_test(any_limit_gives_the_result_or_the_size_needed),
      cmocka_unit_test(a_cap_on_the_process_is_heeded),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
