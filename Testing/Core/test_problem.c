/* Cells as solvers hold them, through hcd_problem. */
#include "problems.h"

#include <stdio.h>

#define BOXES(shape, x0, y0, z0, x1, y1, z1, map)                                                  \
  make_boxes(shape, (int[]){x0, y0, z0}, (int[]){x1, y1, z1}, map)

TEST(blocks_of_every_shape_make_one_domain) {
  const hcd_block blocks[] = {BOXES(HCD_SHAPE_HEXAHEDRON, 0, 0, 0, 2, 4, 4, NULL),
                              BOXES(HCD_SHAPE_TETRAHEDRON, 2, 0, 0, 4, 4, 4, NULL),
                              BOXES(HCD_SHAPE_POLYHEDRON, 4, 0, 0, 6, 4, 4, NULL),
                              BOXES(HCD_SHAPE_WEDGE, 6, 0, 0, 8, 4, 4, NULL)};
  trial t = open_trial(COUNT(blocks), blocks);
  assert_int_equal(hcd_problem_choose_boundary(t.problem), HCD_OK);
  solve_quietly(&t, HCD_OUTPUT_CELL_DISTANCE);
  int originals = 0;
  for (int b = 0; b < COUNT(blocks); b++) {
    const double *distance = field_of(t, blocks, b, HCD_FIELD_DISTANCE);
    bool is_original[75];
    assert_int_equal(hcd_result_get_originals(t.result, b, is_original), HCD_OK);
    for (int i = 0; i < blocks[b].point_count; i++) {
      const hcd_vec x = point_of(&blocks[b], i);
      assert_near(distance[i], fmin(4 - fabs(x.x - 4), 2 - fmax(fabs(x.y - 2), fabs(x.z - 2))),
                  1e-14);
      originals += is_original[i];
    }
  }
  assert_int_equal(originals, 9 * 5 * 5);
  assert_near(cell_field_of(t, blocks, 2, HCD_CELL_DISTANCE)[2 + 8], 1.5, 1e-14);
  /* The tetrahedra show two triangles for each square, and the wedges do at the top and bottom. */
  assert_int_equal(hcd_result_get_report(t.result)->wall_face_count, 2 * 16 + 4 * 32 + 32 + 16);
  close_trial(t);
}

static hcd_vec twisted(hcd_vec x) {
  return (hcd_vec){x.x / 4, x.y / 4, 1e-5 * (exp2(x.z) - 1) + 0.02 * (x.x / 4) * (x.y / 4)};
}

/* The wall's faces are warped by thirty first cells. */
TEST(centres_on_a_warped_wall_are_half_a_cell_from_it) {
  for (int k = 0; k < 2; k++) {
    const hcd_block blocks[] = {
        BOXES(k ? HCD_SHAPE_POLYHEDRON : HCD_SHAPE_HEXAHEDRON, 0, 0, 0, 4, 4, 6, twisted),
        BOXES(HCD_SHAPE_QUAD, 0, 0, 0, 4, 4, 0, twisted)};
    trial t = open_trial(COUNT(blocks), blocks);
    choose_block(t, HCD_ROLE_WALL, blocks, 1);
    solve_quietly(&t, HCD_OUTPUT_FIRST_CELL_DISTANCE);
    const double *centres = cell_field_of(t, blocks, 0, HCD_CELL_DISTANCE);
    for (int cell = 0, layer = 0; cell < blocks[0].cell_count; layer = ++cell / 16)
      assert_near(centres[cell] / (1e-5 * (1.5 * exp2(layer) - 1)), 1, 1e-3);
    assert_near(cell_field_of(t, blocks, 1, HCD_CELL_FIRST_DISTANCE)[5], 5e-6, 1e-8);
    assert_true(isnan(cell_field_of(t, blocks, 0, HCD_CELL_FIRST_DISTANCE)[5]));
    close_trial(t);
  }
}

/* Two cells in each layer share two faces, round an edge that only they have. Bent out of their
 * plane, the quads that share three points are both convex. */
TEST(quads_that_share_three_points_are_no_defect) {
  const hcd_vec plan[] = {{-1, 0, 0}, {0, 0, 0.7}, {1, 0, 0}, {0, 1, -0.4}, {0, -1, -0.4}};
  const int32_t quads[2][4] = {{0, 1, 2, 3}, {2, 1, 0, 4}};
  uint64_t seed = 5;
  for (int turn = 0; turn < 40; turn++) {
    const hcd_vec along = hcd_normalise(random_vec(&seed, 1));
    const hcd_vec across = hcd_normalise(hcd_cross(along, random_vec(&seed, 1)));
    const hcd_vec up = hcd_cross(along, across);
    hcd_vec points[20];
    int32_t nodes[6][8];
    for (int i = 0; i < 20; i++) {
      const int level = i / 5;
      points[i] =
          hcd_add_scaled(hcd_add_scaled(hcd_scale(plan[i % 5].x, along), plan[i % 5].y, across),
                         plan[i % 5].z + level, up);
    }
    for (int k = 0; k < 48; k++)
      nodes[k / 8][k % 8] = quads[k / 8 % 2][k % 4] + 5 * (k / 16 + k % 8 / 4);
    const hcd_block block = {.size = sizeof block,
                             .point_count = 20,
                             .points = {points, HCD_DOUBLE},
                             .cell_count = 6,
                             .shape = HCD_SHAPE_HEXAHEDRON,
                             .nodes = {nodes, HCD_INT32}};
    trial t = open_trial(1, &block);
    assert_int_equal(hcd_problem_choose_points(t.problem, 0, 5, NULL, NULL), HCD_OK);
    solve_quietly(&t, 0);
    assert_near(field_of(t, &block, 0, HCD_FIELD_DISTANCE)[16], 3, 1e-12);
    close_trial(t);
  }
}

static hcd_vec quarter_ring(hcd_vec x) {
  const double radius = 1 + x.x / 40;
  return (hcd_vec){radius * cos(x.y * PI / 120), radius * sin(x.y * PI / 120), x.z};
}

/* Round a unit circle phi is K0(r / nu) / K0(1 / nu), which puts 0.0199 on the distance at r = 1.5.
 */
TEST(a_mesh_one_cell_thick_has_the_viscous_solution_of_a_flat_one) {
  const hcd_block block = BOXES(HCD_SHAPE_HEXAHEDRON, 0, 0, 0, 40, 60, 1, quarter_ring);
  hcd_index wall[122];
  for (int k = 0; k < COUNT(wall); k++)
    wall[k] = 41 * k;
  trial t = open_trial(1, &block);
  hcd_options options = defaults();
  options.viscosity = 0.1;
  assert_int_equal(hcd_problem_choose_points(t.problem, 0, COUNT(wall), wall, NULL), HCD_OK);
  assert_int_equal(hcd_problem_solve(t.problem, &options, &t.result), HCD_OK);
  const double *viscous = field_of(t, &block, 0, HCD_FIELD_VISCOUS_DISTANCE);
  for (int side = 0; side < 2; side++)
    assert_near(viscous[20 + 41 * (30 + 61 * side)], 0.5199, 2e-3);
  close_trial(t);
}

TEST(a_lattice_of_floats_may_have_blanked_cells) {
  float points[12][3];
  for (int k = 0; k < 36; k++) {
    const int place[3] = {k / 3 % 4, k / 12, 0};
    points[k / 3][k % 3] = (float)place[k % 3];
  }
  const uint8_t shapes[] = {1, HCD_SHAPE_NONE, 1, 1, 1, 1};
  const hcd_block block = {.size = sizeof block,
                           .point_count = 12,
                           .points = {points, HCD_FLOAT},
                           .cell_count = 6,
                           .shapes = shapes,
                           .lattice = {4, 3, 1}};
  trial t = open_trial(1, &block);
  assert_int_equal(hcd_problem_choose_points(t.problem, 0, 1, NULL, (int32_t[]){7}), HCD_OK);
  solve_quietly(&t, HCD_OUTPUT_CELL_DISTANCE | HCD_OUTPUT_LABELS);
  assert_near(field_of(t, &block, 0, HCD_FIELD_DISTANCE)[3], 2 * sqrt(2) + 1, 1e-12);
  assert_true(isnan(cell_field_of(t, &block, 0, HCD_CELL_DISTANCE)[1]));
  int32_t labels[12];
  assert_int_equal(hcd_result_get_labels(t.result, 0, labels), HCD_OK);
  assert_int_equal(labels[3], 7);
  close_trial(t);
}

TEST(a_result_outlives_its_problem_and_holds_only_what_was_asked) {
  const hcd_block block = BOXES(HCD_SHAPE_POLYGON, 0, 0, 0, 2, 2, 0, NULL);
  trial t = open_trial(1, &block);
  assert_int_equal(hcd_problem_choose_boundary(t.problem), HCD_OK);
  solve_quietly(&t, 0);
  hcd_problem_destroy(t.problem);
  t.problem = NULL;
  double values[27];
  assert_near(field_of(t, &block, 0, HCD_FIELD_DISTANCE)[4], 1, 1e-15);
  assert_int_equal(hcd_result_get_field(t.result, 0, HCD_FIELD_DIRECTION, values), HCD_ERROR_INPUT);
  assert_says(hcd_context_get_error(t.context), "hcd_problem_set_outputs");
  assert_int_equal(hcd_result_get_field(t.result, 1, HCD_FIELD_DISTANCE, values), HCD_ERROR_INPUT);
  assert_int_equal(hcd_result_get_field(t.result, 0, (hcd_field)99, values), HCD_ERROR_INPUT);
  assert_int_equal(hcd_result_get_cell_field(t.result, 0, HCD_CELL_DISTANCE, values),
                   HCD_ERROR_INPUT);
  assert_int_equal(hcd_result_get_labels(t.result, 0, NULL), HCD_ERROR_INPUT);
  close_trial(t);
}

static void assert_refused(hcd_block block, const char *words) {
  trial t = open_trial(0, NULL);
  hcd_status status = hcd_problem_add_block(t.problem, &block);
  assert_int_equal(hcd_problem_choose_boundary(t.problem), HCD_OK);
  if (status == HCD_OK)
    status = hcd_problem_solve(t.problem, NULL, &t.result);
  assert_int_equal(status, HCD_ERROR_INPUT);
  assert_null(t.result);
  assert_says(hcd_context_get_error(t.context), words);
  close_trial(t);
}

#define WITH(base, change)                                                                         \
  (damaged = (base), (void)(damaged.change), damaged) /* NOLINT(bugprone-macro-parentheses) */

TEST(a_damaged_block_is_named_with_its_fault) {
  hcd_block good = BOXES(HCD_SHAPE_POLYHEDRON, 0, 0, 0, 2, 1, 1, NULL);
  hcd_block damaged;
  good.name = "rotor";
  assert_refused(WITH(good, size = 8), "sizeof(hcd_block)");
  assert_refused(WITH(good, point_count = -1), "negative");
  assert_refused(WITH(good, points.type = HCD_INT32), "no points");
  assert_refused(WITH(good, nodes.data = NULL), "no nodes");
  assert_refused(WITH(good, offsets.data = NULL), "no offsets");
  assert_refused(WITH(good, shape = (hcd_shape)11), "no shape");
  assert_refused(WITH(good, lattice[0] = 5), "lattice");
  assert_refused(WITH(good, global_ids = good.points), "global ids");
  assert_refused(WITH(good, point_count = 11), "cell 1 of block rotor names point 11");
  assert_refused(WITH(good, shape = HCD_SHAPE_WEDGE), "30 points");
  assert_refused(WITH(good, shapes = ((uint8_t[]){42, 77})), "unknown shape 77");
  assert_refused(WITH(good, offsets.data = ((int32_t[]){0, 29, 60})), "list of faces");
  assert_refused(WITH(good, offsets.data = ((int32_t[]){0, 70, 60})), "do not rise");
  assert_refused(WITH(good, wholes = ((hcd_index[]){0, 0})), "out of range");
}

/* Like cells are read in runs of a few hundred, which must not hide a fault among them. */
TEST(a_fault_among_like_cells_is_found_wherever_it_lies) {
  enum { CELLS = 600 };
  const hcd_block good = BOXES(HCD_SHAPE_HEXAHEDRON, 0, 0, 0, CELLS, 1, 1, NULL);
  static int64_t nodes[8 * CELLS];
  static int64_t offsets[CELLS + 1];
  hcd_block block = good;
  block.nodes = (hcd_array){nodes, HCD_INT64};
  block.offsets = (hcd_array){offsets, HCD_INT64};
  const int places[] = {0, 1, 255, 256, 300, CELLS - 1};
  const int64_t wrong[] = {-1, good.point_count, INT64_C(1) << 32, INT64_MIN, INT64_MAX};
  for (int p = 0; p < COUNT(places); p++) {
    char words[32];
    for (int k = 0; k < 8 * CELLS; k++)
      nodes[k] = ((const int32_t *)good.nodes.data)[k];
    for (int k = 0; k <= CELLS; k++)
      offsets[k] = (int64_t)8 * k;
    (void)snprintf(words, sizeof words, "cell %d ", places[p]);
    offsets[places[p] + 1]--;
    assert_refused(block, words);
    offsets[places[p] + 1]++;
    for (int k = 0; k < COUNT(wrong); k++) {
      nodes[8 * places[p] + 7] = wrong[k];
      assert_refused(block, words);
    }
  }
}

TEST(choices_and_periods_are_checked) {
  const hcd_block block = BOXES(HCD_SHAPE_HEXAHEDRON, 0, 0, 0, 2, 2, 2, NULL);
  trial t = open_trial(1, &block);
  assert_int_equal(hcd_problem_choose_cells(t.problem, HCD_ROLE_WALL, 1, 1, NULL, NULL),
                   HCD_ERROR_INPUT);
  assert_int_equal(hcd_problem_choose_cells(t.problem, (hcd_role)3, 0, 1, NULL, NULL),
                   HCD_ERROR_INPUT);
  assert_int_equal(hcd_problem_choose_points(t.problem, 0, 2, (hcd_index[]){0, 27}, NULL),
                   HCD_ERROR_INPUT);
  assert_says(hcd_context_get_error(t.context), "point 27");
  assert_int_equal(hcd_problem_solve(t.problem, NULL, &t.result), HCD_ERROR_NO_WALL);
  assert_int_equal(hcd_problem_set_route(t.problem, (hcd_route)2), HCD_ERROR_OPTION);
  assert_int_equal(hcd_problem_set_outputs(t.problem, 2 * HCD_OUTPUT_WALL_VALUES),
                   HCD_ERROR_OPTION);
  assert_int_equal(hcd_problem_add_period(t.problem, &(hcd_period){.angle = 30}), HCD_ERROR_INPUT);
  assert_int_equal(hcd_problem_add_period(t.problem, &(hcd_period){.translation = {2}}), HCD_OK);
  assert_int_equal(hcd_problem_add_period(t.problem, &(hcd_period){.translation = {-2}}),
                   HCD_ERROR_INPUT);
  assert_says(hcd_context_get_error(t.context), "not independent");
  assert_int_equal(hcd_problem_add_period(t.problem, &(hcd_period){.angle = 30, .axis = {0, 0, 1}}),
                   HCD_ERROR_INPUT);
  choose_block(t, HCD_ROLE_OBSTACLE, &block, 0);
  assert_int_equal(hcd_problem_solve(t.problem, NULL, &t.result), HCD_ERROR_INPUT);
  assert_says(hcd_context_get_error(t.context), "Every cell of the mesh is an obstacle");
  close_trial(t);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(blocks_of_every_shape_make_one_domain),
      cmocka_unit_test(centres_on_a_warped_wall_are_half_a_cell_from_it),
      cmocka_unit_test(quads_that_share_three_points_are_no_defect),
      cmocka_unit_test(a_mesh_one_cell_thick_has_the_viscous_solution_of_a_flat_one),
      cmocka_unit_test(a_lattice_of_floats_may_have_blanked_cells),
      cmocka_unit_test(a_result_outlives_its_problem_and_holds_only_what_was_asked),
      cmocka_unit_test(a_damaged_block_is_named_with_its_fault),
      cmocka_unit_test(a_fault_among_like_cells_is_found_wherever_it_lies),
      cmocka_unit_test(choices_and_periods_are_checked),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
