/* The tracer's calls: what it keeps, its threads, and its failures. */
#include "base/context.h"
#include "problems.h"

#include <omp.h>

enum { START_COUNT = 40 };

/* An L of triangles or tetrahedra, whose wall is the point at the origin. */
static trial open_corner(int height) {
  const hcd_shape shape = height ? HCD_SHAPE_TETRAHEDRON : HCD_SHAPE_QUAD;
  const hcd_block blocks[] = {make_boxes(shape, (int[]){0, 0, 0}, (int[]){9, 3, height}, NULL),
                              make_boxes(shape, (int[]){6, 3, 0}, (int[]){9, 9, height}, NULL)};
  const trial t = open_trial(COUNT(blocks), blocks);
  assert_int_equal(hcd_problem_choose_points(t.problem, 0, 1, NULL, NULL), HCD_OK);
  return t;
}

static void scatter(int height, double starts[START_COUNT][3]) {
  uint64_t seed = 1;
  for (int k = 0; k < START_COUNT; k++) {
    const hcd_vec x = random_vec(&seed, 1);
    hcd_store_vec((hcd_vec){7.5 + x.x, 7.5 + x.y, height * (1 + x.z) / 2}, starts[k]);
  }
}

TEST(paths_outlive_the_problem_and_ignore_the_threads) {
  for (int height = 0; height <= 3; height += 3) {
    trial t = open_corner(height);
    hcd_tracer *tracer = NULL;
    assert_int_equal(hcd_tracer_create(t.problem, &tracer), HCD_OK);
    hcd_problem_destroy(t.problem);
    t.problem = NULL;
    double starts[START_COUNT][3];
    double lengths[START_COUNT] = {0};
    scatter(height, starts);
    for (int threads = 1; threads <= 3; threads += 2) {
      const hcd_paths *paths = NULL;
      omp_set_num_threads(threads);
      assert_int_equal(hcd_tracer_trace(tracer, START_COUNT, starts[0], &paths), HCD_OK);
      assert_int_equal(paths->offsets[START_COUNT], 3 * START_COUNT);
      for (int k = 0; k < START_COUNT; k++) {
        const double *x = starts[k];
        assert_near(paths->lengths[k], hypot(hypot(x[0] - 6, x[1] - 3) + hypot(6, 3), x[2]), 2e-3);
        assert_true(threads == 1 || paths->lengths[k] == lengths[k]);
        lengths[k] = paths->lengths[k];
      }
    }
    hcd_tracer_destroy(tracer);
    assert_int_equal(t.context->memory_used, 0);
    close_trial(t);
  }
}

TEST(any_memory_limit_gives_paths_or_an_error_and_no_leak) {
  for (int height = 0; height <= 3; height += 3) {
    const trial t = open_corner(height);
    const size_t before = t.context->memory_used;
    double starts[START_COUNT][3];
    scatter(height, starts);
    hcd_status status = HCD_ERROR_MEMORY;
    for (size_t room = 100; status != HCD_OK; room += room / 8) {
      hcd_tracer *tracer = NULL;
      const hcd_paths *paths = NULL;
      hcd_context_set_memory_limit(t.context, before + room);
      status = hcd_tracer_create(t.problem, &tracer);
      hcd_context_set_memory_limit(t.context, t.context->memory_used + 100);
      assert_int_not_equal(hcd_tracer_trace(tracer, START_COUNT, starts[0], &paths), HCD_OK);
      assert_null(paths);
      assert_true(status == HCD_OK || status == HCD_ERROR_MEMORY);
      hcd_tracer_destroy(tracer);
      assert_int_equal(t.context->memory_used, before);
    }
    close_trial(t);
  }
}

TEST(bad_arguments_are_refused) {
  const trial t = open_corner(0);
  hcd_tracer *tracer = NULL;
  const hcd_paths *paths = NULL;
  assert_int_equal(hcd_tracer_create(t.problem, NULL), HCD_ERROR_INPUT);
  assert_int_equal(hcd_tracer_create(t.problem, &tracer), HCD_OK);
  assert_int_equal(hcd_tracer_trace(tracer, 1, NULL, &paths), HCD_ERROR_INPUT);
  assert_says(hcd_context_get_error(t.context), "their coordinates");
  assert_int_equal(hcd_tracer_trace(tracer, 0, NULL, &paths), HCD_OK);
  assert_int_equal(hcd_tracer_trace(tracer, 1, (double[]){2, 7, 0}, &paths), HCD_OK);
  assert_true(isnan(paths->lengths[0]));
  assert_says(paths->warnings[0], "off the mesh");
  hcd_tracer_destroy(tracer);
  close_trial(t);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(paths_outlive_the_problem_and_ignore_the_threads),
      cmocka_unit_test(any_memory_limit_gives_paths_or_an_error_and_no_leak),
      cmocka_unit_test(bad_arguments_are_refused)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
