/* A case, as an adapter in C states it. The linker sends the core's calloc through this file. */
#include "base/context.h"
#include "hcd_case.h"
#include "support.h"

#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names */
void *__real_calloc(size_t count, size_t size);

static long allocations_left = -1;

void *__wrap_calloc(size_t count, size_t size) {
  return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

enum { MOST_OUTPUTS = 40, MOST_VALUES = 3 * 64, VOXEL = 11, PIXEL = 8 };

typedef struct scene {
  hcd_case stated;
  hcd_dataset dataset;
  hcd_cell_group groups[2];
  hcd_named_array arrays[2];
  double points[12][3], heights[12];
  int32_t nodes[8 + 8 + 4], offsets[4], stream[1 + 6 * 5], starts[2];
  uint8_t types[3];
  int16_t ids[27];

  int output_count;
  hcd_named_array outputs[MOST_OUTPUTS];
  char names[MOST_OUTPUTS][32];
  double values[MOST_OUTPUTS][MOST_VALUES];
} scene;

static bool add_array(void *data, int dataset, const hcd_named_array *array, void **values) {
  scene *own = data;
  assert_int_equal(dataset, array->association == HCD_ON_CASE ? -1 : 0);
  assert_between(array->count * array->components, 0, MOST_VALUES);
  own->outputs[own->output_count] = *array;
  strncpy(own->names[own->output_count], array->name, sizeof *own->names - 1);
  *values = own->values[own->output_count++];
  return true;
}

static bool remove_array(void *data, int dataset, const hcd_named_array *array) {
  return data && dataset == 0 && array;
}

static const double *output(const scene *own, const char *name) {
  for (int k = 0; k < own->output_count; k++)
    if (own->outputs[k].association == HCD_ON_POINTS && strcmp(own->names[k], name) == 0)
      return own->values[k];
  fail_msg("There is no array %s", name);
  return NULL;
}

static void begin_case(scene *own) {
  static const int32_t wall[] = {7, 9, 7};
  *own = (scene){.stated = {sizeof own->stated, 1, &own->dataset, .options = HCD_DEFAULT_OPTIONS,
                            .selections = {{COUNT(wall), wall}}, .user_data = own,
                            .add_array = add_array, .remove_array = remove_array}};
  own->stated.options.correction = HCD_CORRECTION_SHARP;
  own->dataset.array_count = 1;
  own->dataset.arrays = own->arrays;
  own->arrays[0] =
      (hcd_named_array){"BoundaryId", HCD_ON_CELLS, 1, 27, .values = {own->ids, HCD_INT16}};
}

/* Along x, a voxel and a polyhedron. A pixel at x = 0 has the id 7. */
static void make_two_cubes(scene *own) {
  static const char *const names[] = {"Phi"};
  static const int32_t faces[6][4] = {{4, 5, 7, 6},   {8, 9, 11, 10}, {4, 5, 9, 8},
                                      {6, 7, 11, 10}, {4, 6, 10, 8},  {5, 7, 11, 9}};
  begin_case(own);
  for (int k = 0; k < 12; k++) {
    memcpy(own->points[k], (double[]){k >> 2, k & 1, k >> 1 & 1}, sizeof *own->points);
    own->heights[k] = own->points[k][2];
  }
  for (int k = 0; k < 20; k++)
    own->nodes[k] = k < 8 ? k : k < 16 ? k - 4 : k - 16;
  own->stream[0] = 6;
  for (int k = 0; k < 30; k++)
    own->stream[1 + k] = k % 5 == 0 ? 4 : faces[k / 5][k % 5 - 1];
  memcpy(own->offsets, (int32_t[]){0, 8, 16}, 3 * sizeof *own->offsets);
  memcpy(own->types, (uint8_t[]){VOXEL, HCD_SHAPE_POLYHEDRON, PIXEL}, sizeof own->types);
  own->ids[2] = 7;
  own->groups[0] =
      (hcd_cell_group){2, own->types, {2, {own->offsets, HCD_INT32}, 16, {own->nodes, HCD_INT32}}};
  own->groups[1] = (hcd_cell_group){1, &own->types[2], {1, {0}, 4, {&own->nodes[16], HCD_INT32}}};
  own->arrays[1] =
      (hcd_named_array){"Phi", HCD_ON_POINTS, 1, 12, .values = {own->heights, HCD_DOUBLE}};
  own->dataset = (hcd_dataset){.name = "cubes",
                               .point_count = 12,
                               .points = {own->points, HCD_DOUBLE},
                               .group_count = 2,
                               .groups = own->groups,
                               .faces = {1, {0}, COUNT(own->stream), {own->stream, HCD_INT32}},
                               .faces_of_cells = {2, {0}, 2, {own->starts, HCD_INT32}},
                               .array_count = 2,
                               .arrays = own->arrays};
  own->stated.wall_array_count = 1;
  own->stated.wall_arrays = names;
}

/* An image of 3 by 3 by 3 cells, with the id 7 on the first and 2 on the last. */
static void make_image(scene *own, bool is_masked) {
  static const int32_t obstacle = 2;
  begin_case(own);
  own->ids[0] = 7;
  own->ids[26] = obstacle;
  own->dataset.point_count = 64;
  for (int axis = 0; axis < 3; axis++) {
    own->dataset.lattice[axis] = 4;
    own->dataset.spacing[axis] = 0.5;
    own->dataset.direction[4 * axis] = 1;
  }
  own->stated.options.scheme = HCD_SCHEME_GEOMETRIC;
  own->stated.selections[HCD_ROLE_OBSTACLE] = (hcd_selection){is_masked, &obstacle, 0, NULL};
}

static scene own;
static hcd_context *context;
static hcd_runner *runner;

static int open_runner(__attribute__((unused)) void **state) {
  return hcd_context_create(&context) != HCD_OK || hcd_runner_create(context, &runner) != HCD_OK;
}

static int close_runner(__attribute__((unused)) void **state) {
  hcd_runner_destroy(runner);
  const size_t left = context->memory_used;
  hcd_context_destroy(context);
  return left != 0;
}

static hcd_status run(void) {
  own.output_count = 0;
  return hcd_runner_run(runner, &own.stated);
}

TEST(a_run_gives_named_arrays_and_words) {
  make_two_cubes(&own);
  assert_int_equal(run(), HCD_OK);
  for (int k = 0; k < 12; k++) {
    assert_near(output(&own, "Distance")[k], own.points[k][0], 1e-12);
    assert_near(output(&own, "Wall_Phi")[k], own.points[k][2], 1e-12);
  }
  const hcd_case_report *report = hcd_runner_get_report(runner);
  assert_string_equal(report->wall, "BoundaryId 7 (1 face)");
  assert_int_equal(report->solve->warning_count, 2);
  assert_says(report->solve->warnings[0], "No face has the id 9 in the cell array 'BoundaryId'");
  assert_says(report->solve->warnings[1], "replaced or left out: point array 'Phi'");

  int32_t ids[HCD_MOST_IDS];
  int count = 0;
  assert_int_equal(hcd_case_list_ids(context, &own.stated, HCD_ROLE_WALL, ids, &count), HCD_OK);
  assert_true(count == 1 && ids[0] == 7);
  assert_int_equal(hcd_case_list_ids(context, &own.stated, HCD_ROLE_OBSTACLE, ids, &count), HCD_OK);
  assert_true(count == 2 && ids[0] == 0 && ids[1] == 7);
}

TEST(only_a_change_of_content_solves_again) {
  make_two_cubes(&own);
  assert_int_equal(run(), HCD_OK);
  own.heights[0] = 5;
  assert_int_equal(run(), HCD_OK);
  assert_near(output(&own, "Wall_Phi")[8], 5, 1e-12);
  assert_int_equal(hcd_runner_get_report(runner)->solve_count, 1);
  for (int k = 0; k < 3 * 12; k++) { /* the key holds every coordinate, to its last bit */
    own.points[k / 3][k % 3] = nextafter(own.points[k / 3][k % 3], 9);
    assert_int_equal(run(), HCD_OK);
    assert_int_equal(hcd_runner_get_report(runner)->solve_count, 2 + k);
  }
}

TEST(an_image_is_transformed_or_masked) {
  for (int is_masked = 0; is_masked < 2; is_masked++) {
    make_image(&own, is_masked);
    assert_int_equal(run(), HCD_OK);
    const double *distance = output(&own, "Distance");
    assert_near(distance[3], 1, 1e-12);
    assert_near(distance[15], sqrt(2), 1e-12);
    assert_true(is_masked ? isnan(distance[63]) : fabs(distance[63] - sqrt(3)) < 1e-12);
  }
}

TEST(a_case_that_is_not_whole_is_refused) {
  assert_int_equal(hcd_runner_run(runner, NULL), HCD_ERROR_INPUT);
  for (int fault = 0; fault < 6; fault++) {
    make_two_cubes(&own);
    own.stated.size -= fault == 0;
    for (int axis = 0; axis < 3; axis++) /* of more points than it has */
      own.dataset.lattice[axis] = fault == 5 ? 3 : 0;
    own.stated.wall_arrays = fault == 1 ? NULL : own.stated.wall_arrays;
    own.stated.add_array = fault == 2 ? NULL : add_array;
    own.arrays[0].values.data = fault == 3 ? NULL : own.ids;
    own.groups[0].nodes.values.type = fault == 4 ? HCD_FLOAT : HCD_INT32;
    assert_int_equal(run(), HCD_ERROR_INPUT);
    assert_string_equal(hcd_runner_get_report(runner)->summary, "No distance was computed.");
  }
}

/* The sanitizers watch that no such number is followed out of its array. */
TEST(a_wild_number_in_the_cells_is_refused) {
  int32_t *const lists[] = {own.nodes, own.offsets, own.stream, &own.starts[1]};
  const int sizes[] = {8, 3, COUNT(own.stream), 1};
  for (int list = 0; list < COUNT(lists); list++)
    for (int k = 0; k < 2 * sizes[list]; k++) {
      make_two_cubes(&own);
      lists[list][k / 2] = k % 2 ? -1 : INT32_MAX;
      assert_int_equal(run(), HCD_ERROR_INPUT);
      assert_says(hcd_context_get_error(context), "damaged");
    }
}

TEST(every_allocation_may_fail) {
  for (int kind = 0; kind < 3; kind++) {
    long n = 0;
    for (bool has_failed = true; has_failed; n++) {
      kind == 2 ? make_two_cubes(&own) : make_image(&own, kind);
      own.stated.options.viscosity = 0.5 + 1e-6 * (double)n; /* so that it solves again */
      allocations_left = n;
      const hcd_status status = run();
      has_failed = allocations_left < 0;
      allocations_left = -1;
      assert_int_equal(status, has_failed ? HCD_ERROR_MEMORY : HCD_OK);
    }
    assert_between(n, 50, 5000);
  }
}

int main(void) {
#define WITH_RUNNER(test) cmocka_unit_test_setup_teardown(test, open_runner, close_runner)
  const struct CMUnitTest tests[] = {WITH_RUNNER(a_run_gives_named_arrays_and_words),
                                     WITH_RUNNER(only_a_change_of_content_solves_again),
                                     WITH_RUNNER(an_image_is_transformed_or_masked),
                                     WITH_RUNNER(a_case_that_is_not_whole_is_refused),
                                     WITH_RUNNER(a_wild_number_in_the_cells_is_refused),
                                     WITH_RUNNER(every_allocation_may_fail)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
