/* Which points are one: walls from coarse files are recognised, and no other wall is moved. */
#include "problems.h"

#include <stdio.h>
#include <stdlib.h>

static const hcd_vec MAP_ORIGINS[] = {
    {500000.1, 5000000.1, 0}, {500000, 5000000, 0}, {4e6, 4e6, 0}};
static hcd_vec origin;

static hcd_vec on_the_map(hcd_vec x) {
  return hcd_add(origin, (hcd_vec){40 * x.x, 40 * x.y, 10 * x.z});
}

static void shift_block(hcd_block *block, hcd_vec shift) {
  for (hcd_index i = 0; i < block->point_count; i++)
    ((hcd_vec *)block->points.data)[i] = hcd_add(point_of(block, i), shift);
}

TEST(a_wall_near_the_points_of_a_map_stays_where_it_is) {
  static const double offsets[] = {3, 0.5, 0.01};
  for (int k = 0; k < COUNT(MAP_ORIGINS) * COUNT(offsets); k++) {
    origin = MAP_ORIGINS[k / COUNT(offsets)];
    const double offset = offsets[k % COUNT(offsets)];
    hcd_block blocks[2] = {
        make_boxes(HCD_SHAPE_HEXAHEDRON, (int[]){0, 0, 0}, (int[]){6, 6, 4}, on_the_map),
        make_boxes(HCD_SHAPE_QUAD, (int[]){0, 0, 0}, (int[]){6, 6, 0}, on_the_map)};
    blocks[1].is_free = true;
    shift_block(&blocks[1], (hcd_vec){0, 0, offset});
    trial t = open_trial(2, blocks);
    choose_block(t, HCD_ROLE_WALL, blocks, 1);
    solve_quietly(&t, 0);
    const double *distance = field_of(t, blocks, 0, HCD_FIELD_DISTANCE);
    for (hcd_index i = 0; i < blocks->point_count; i++)
      assert_near(distance[i], fabs(point_of(blocks, i).z - offset), 1e-7);
    close_trial(t);
  }
}

/* Its one cell is a vertex, on the first point. */
static hcd_block make_seed(hcd_vec place) {
  hcd_block seed = make_boxes(HCD_SHAPE_QUAD, (int[]){0, 0, 0}, (int[]){0, 0, 0}, NULL);
  *(hcd_vec *)seed.points.data = place;
  seed.shape = HCD_SHAPE_VERTEX;
  seed.cell_count = 1;
  seed.offsets.data = NULL;
  seed.is_free = true;
  return seed;
}

TEST(a_seed_north_of_a_point_of_a_map_stays_where_it_is) {
  for (int k = 0; k < COUNT(MAP_ORIGINS); k++) {
    origin = MAP_ORIGINS[k];
    const hcd_block blocks[2] = {
        make_boxes(HCD_SHAPE_QUAD, (int[]){0, 0, 0}, (int[]){9, 9, 0}, on_the_map),
        make_seed(hcd_add(origin, (hcd_vec){80, 83, 0}))};
    trial t = open_trial(2, blocks);
    choose_block(t, HCD_ROLE_WALL, blocks, 1);
    solve_quietly(&t, 0);
    const double *distance = field_of(t, blocks, 0, HCD_FIELD_DISTANCE);
    for (hcd_index i = 0; i < blocks->point_count; i++)
      assert_near(distance[i], hcd_distance(point_of(blocks, i), point_of(&blocks[1], 0)), 1e-7);
    close_trial(t);
  }
}

/* A bent wall at z = 0 of the lattice, under layers that start 1e-7 thick. */
static hcd_vec in_layers(hcd_vec x) {
  const double radius = 1 + (x.z > 0 ? pow(10, x.z - 8) : 0);
  return hcd_add(origin, (hcd_vec){radius * cos(0.21 * x.x), radius * sin(0.21 * x.x), x.y / 7});
}

static double saved(const char *format, bool as_float, double value) {
  char text[64];
  (void)snprintf(text, sizeof text, format, value);
  return as_float ? (float)strtod(text, NULL) : strtod(text, NULL);
}

TEST(walls_from_coarse_files_are_the_faces_of_the_mesh) {
  static const struct {
    const char *format;
    bool as_float;
  } files[] = {{"%.17g", true}, {"%g", false}, {"%g", true}, {"%f", false}, {"%.8e", false}};
  for (int k = 0; k < 4 * COUNT(files); k++) {
    origin = k % 2 ? (hcd_vec){31, -17, 5} : (hcd_vec){0};
    hcd_block blocks[2] = {
        make_boxes(HCD_SHAPE_HEXAHEDRON, (int[]){0, 0, 0}, (int[]){6, 5, 8}, in_layers),
        make_boxes(HCD_SHAPE_QUAD, (int[]){0, 0, 0}, (int[]){6, 5, 0}, in_layers)};
    blocks[1].is_free = k / 2 % 2;
    double *x = (double *)blocks[1].points.data;
    for (hcd_index i = 0; i < 3 * blocks[1].point_count; i++)
      x[i] = saved(files[k / 4].format, files[k / 4].as_float, x[i]);
    trial t = open_trial(2, blocks);
    choose_block(t, HCD_ROLE_WALL, blocks, 1);
    solve_quietly(&t, 0);
    assert_int_equal(hcd_result_get_report(t.result)->wall_face_count, 30);
    const double *distance = field_of(t, blocks, 0, HCD_FIELD_DISTANCE);
    for (hcd_index i = 0; i < blocks[1].point_count; i++) {
      assert_true(distance[i] == 0);
      assert_near(distance[i + blocks[1].point_count], 1e-7, 1e-12);
    }
    close_trial(t);
  }
}

static hcd_vec corrugated(hcd_vec x) {
  return hcd_add(origin, (hcd_vec){x.x, x.y, fmod(x.x, 2)});
}

TEST(a_corrugated_sheet_on_a_map_is_not_flat) {
  for (int k = 0; k < COUNT(MAP_ORIGINS); k++) {
    origin = MAP_ORIGINS[k];
    const hcd_block blocks[2] = {
        make_boxes(HCD_SHAPE_QUAD, (int[]){0, 0, 0}, (int[]){120, 120, 0}, corrugated),
        make_seed(origin)};
    trial t = open_trial(2, blocks);
    choose_block(t, HCD_ROLE_WALL, blocks, 1);
    solve_quietly(&t, 0);
    assert_near(field_of(t, blocks, 0, HCD_FIELD_DISTANCE)[120], 120 * sqrt(2), 1e-2);
    close_trial(t);
  }
}

static hcd_vec round_a_corner(hcd_vec x) {
  return (hcd_vec){(4 + x.x) * cos(0.4 * x.y), (4 + x.x) * sin(0.4 * x.y), x.z};
}

/* The second seed lies beyond the mesh's bounds, or within them but in the hollow of the bend. */
TEST(a_seed_off_the_mesh_is_told) {
  static const hcd_vec strays[] = {{30, 1, 0}, {0, 1, 0}};
  for (int k = 0; k < 4; k++) {
    const hcd_block blocks[3] = {make_boxes(k < 2 ? HCD_SHAPE_QUAD : HCD_SHAPE_HEXAHEDRON,
                                            (int[]){0, 0, 0}, (int[]){2, 8, k / 2}, round_a_corner),
                                 make_seed((hcd_vec){4.7, 0.3, 0}), make_seed(strays[k % 2])};
    trial t = open_trial(3, blocks);
    choose_block(t, HCD_ROLE_WALL, blocks, 1);
    choose_block(t, HCD_ROLE_WALL, blocks, 2);
    assert_int_equal(hcd_problem_solve(t.problem, NULL, &t.result), HCD_OK);
    const hcd_report *report = hcd_result_get_report(t.result);
    assert_int_equal(report->warning_count, 1);
    assert_says(report->warnings[0], k % 2 ? "(0, 1, 0)" : "(30, 1, 0)");
    close_trial(t);
  }
}

static hcd_vec bulging(hcd_vec x) {
  return (hcd_vec){x.x, x.y, 0.02 * (x.x * x.x + x.y * x.y) - 0.2};
}

static hcd_vec sagging(hcd_vec x) {
  return (hcd_vec){x.x + 0.3, x.y + 0.3, -bulging(x).z};
}

static hcd_vec upright(hcd_vec x) {
  return (hcd_vec){0.3, x.x, x.y};
}

TEST(a_surface_that_crosses_another_is_told_unless_it_is_a_plane) {
  for (int is_plane = 0; is_plane < 2; is_plane++) {
    hcd_block blocks[2] = {
        make_boxes(HCD_SHAPE_QUAD, (int[]){-5, -5, 0}, (int[]){5, 5, 0}, bulging),
        make_boxes(HCD_SHAPE_QUAD, (int[]){-6, -6, 0}, (int[]){6, 6, 0},
                   is_plane ? upright : sagging)};
    blocks[1].is_free = true;
    trial t = open_trial(2, blocks);
    choose_block(t, HCD_ROLE_WALL, blocks, 1);
    assert_int_equal(hcd_problem_solve(t.problem, NULL, &t.result), HCD_OK);
    const hcd_report *report = hcd_result_get_report(t.result);
    assert_int_equal(report->warning_count, !is_plane);
    if (!is_plane)
      assert_says(report->warnings[0], "Straight");
    close_trial(t);
  }
}

/* A flat pyramid on a warped base. Its centroid is a quarter of the way up, where the middle
 * between its faces would be a sixth. */
TEST(a_flattened_cell_is_measured_from_its_centroid) {
  const double warp = 0.06;
  const hcd_vec points[] = {
      {-4, -4, warp}, {4, -4, -warp}, {4, 4, warp}, {-4, 4, -warp}, {0, 0, 0.6}};
  const hcd_block blocks[2] = {{.size = sizeof(hcd_block),
                                .point_count = 5,
                                .points = {points, HCD_DOUBLE},
                                .cell_count = 1,
                                .shape = HCD_SHAPE_PYRAMID,
                                .nodes = {(int32_t[]){0, 1, 2, 3, 4}, HCD_INT32}},
                               make_seed(points[4])};
  trial t = open_trial(2, blocks);
  choose_block(t, HCD_ROLE_WALL, blocks, 1);
  solve_quietly(&t, HCD_OUTPUT_CELL_DISTANCE);
  assert_near(cell_field_of(t, blocks, 0, HCD_CELL_DISTANCE)[0], 0.75 * 0.6, 0.005);
  close_trial(t);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_wall_near_the_points_of_a_map_stays_where_it_is),
      cmocka_unit_test(a_seed_north_of_a_point_of_a_map_stays_where_it_is),
      cmocka_unit_test(walls_from_coarse_files_are_the_faces_of_the_mesh),
      cmocka_unit_test(a_corrugated_sheet_on_a_map_is_not_flat),
      cmocka_unit_test(a_seed_off_the_mesh_is_told),
      cmocka_unit_test(a_surface_that_crosses_another_is_told_unless_it_is_a_plane),
      cmocka_unit_test(a_flattened_cell_is_measured_from_its_centroid),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
