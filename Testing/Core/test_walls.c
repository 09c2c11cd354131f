/* Walls of every kind, and obstacles in the way. */
#include "shapes.h"

static bool is_on_plate(hcd_vec x) {
  return x.x == 0.5 && x.y < 0.5;
}
static bool is_right(hcd_vec x) {
  return x.x > 0.5;
}

/* A plate of zero thickness at x = 0.5, from the floor up to y = 0.5. */
static test_mesh plate_mesh(int layers) {
  return cut_mesh(make_grid((grid_shape){{24, 24, layers}, .jitter = 0}), is_on_plate, is_right);
}

static bool is_behind_plate(test_mesh mesh, hcd_index point, int layers) {
  return is_right(mesh.points[point]) || point >= 25 * 25 * (layers + 1);
}

static double from_plate_top(hcd_vec x) {
  return hypot(x.x - 0.5, x.y - 0.5);
}
static double from_plate(hcd_vec x) {
  return x.y <= 0.5 ? fabs(x.x - 0.5) : from_plate_top(x);
}
static double along_x(hcd_vec x) {
  return x.x;
}

TEST(ways_go_round_a_plate_of_zero_thickness) {
  for (int layers = 0; layers <= 2; layers += 2) {
    const test_mesh mesh = plate_mesh(layers);
    const test_result result = solve(mesh, wall_where_zero(mesh, along_x), defaults());
    assert_says(result.warnings, "duplicate points");
    for (hcd_index i = 0; i < mesh.point_count; i++) {
      const hcd_vec x = mesh.points[i];
      const bool is_hidden = is_behind_plate(mesh, i, layers) && x.y < 0.5;
      assert_near(result.distance[i], is_hidden ? 0.5 + from_plate_top(x) : x.x,
                  is_hidden ? 0.04 : 0.021);
      if (x.y != 0.5 && (x.x != 0.5 || !is_hidden))
        assert_int_equal(isnan(result.straight[i]) != 0, is_hidden);
    }
  }
}

TEST(a_plate_that_is_wall_on_one_side_only) {
  for (int layers = 0; layers <= 2; layers += 2) {
    const test_mesh mesh = plate_mesh(layers);
    test_wall wall = wall_where_zero(mesh, from_plate);
    wall.count -= mesh.point_count - 25 * 25 * (layers + 1); /* the twins come last */
    const test_result result = solve(mesh, wall, defaults());
    for (hcd_index i = 0; i < mesh.point_count; i++) {
      const hcd_vec x = mesh.points[i];
      assert_near(result.distance[i],
                  is_behind_plate(mesh, i, layers) ? from_plate_top(x) : from_plate(x), 0.04);
    }
  }
}

static hcd_vec turned_in_single_precision(hcd_vec x) {
  return (hcd_vec){(float)(0.6 * x.x - 0.8 * x.z), (float)(0.64 * x.x + 0.6 * x.y + 0.48 * x.z),
                   (float)(0.48 * x.x - 0.8 * x.y + 0.36 * x.z)};
}

TEST(rounding_lets_no_sight_through_a_plate_and_hides_nothing_before_it) {
  const test_mesh upright = plate_mesh(2);
  test_wall wall = wall_where_zero(upright, from_plate);
  wall.count -= upright.point_count - 25 * 25 * 3;
  const test_mesh mesh = copy_mesh(upright);
  for (hcd_index i = 0; i < mesh.point_count; i++) { /* sheared, with a first cell of 4e-5 */
    const hcd_vec x = upright.points[i];
    const double across = 0.5 * pow(2 * x.x - 1, 3) * (0.05 + fabs(x.x - 0.5));
    mesh.points[i] = turned_in_single_precision((hcd_vec){across, x.y + 0.7 * across, x.z});
  }
  const test_result result = solve(mesh, wall, defaults());
  for (hcd_index i = 0; i < mesh.point_count; i++)
    if (fabs(upright.points[i].y - 0.2) < 0.1 && fabs(upright.points[i].x - 0.5) < 0.4)
      assert_int_equal(isnan(result.straight[i]) != 0, is_behind_plate(upright, i, 2));
}

static bool is_in_plate(hcd_vec x) {
  return x.x > 0.5 && x.x < 0.55 && x.y < 0.5;
}

/* Single precision is coarse at y = 300, but holds the plate's thickness of 1e-4. */
static hcd_vec to_far_thin_plate(hcd_vec x) {
  return (hcd_vec){(float)(x.x - 0.5 - (x.x > 0.52 ? 0.0499 : 0)), (float)(x.y + 300), 0};
}

static double from_plate_front(hcd_vec x) {
  return x.x == 0 && x.y <= 300.5 ? 0 : 1;
}

TEST(a_thin_plate_far_from_the_origin_is_opaque) {
  const test_case problem = make_case(
      (grid_shape){{20, 20}, to_far_thin_plate, .is_hole = is_in_plate}, from_plate_front);
  const test_result result = solve(problem.mesh, problem.wall, defaults());
  assert_string_equal(result.warnings, "");
  for (hcd_index i = 11; i <= 20; i++)
    assert_near(result.distance[i], hypot(problem.mesh.points[i].x, 0.5), 0.04);
}

static double from_ceiling(hcd_vec x) {
  return 1 - x.y;
}
static bool is_on_shelf(hcd_vec x) {
  return x.y == 0.5 && x.x < 0.5;
}
static bool is_above(hcd_vec x) {
  return x.y > 0.5;
}

TEST(a_line_that_grazes_a_tip_is_in_sight) {
  for (int layers = 0; layers <= 2; layers += 2) {
    const test_mesh mesh =
        cut_mesh(make_grid((grid_shape){{8, 8, layers}, .jitter = 0}), is_on_shelf, is_above);
    const test_result result = solve(mesh, wall_where_zero(mesh, from_ceiling), defaults());
    for (hcd_index i = 0; i < mesh.point_count; i++)
      if (mesh.points[i].y < 0.5)
        assert_int_equal(isnan(result.straight[i]) != 0, mesh.points[i].x < 0.5);
  }
}

TEST(each_side_of_a_plate_has_its_own_label) {
  for (int layers = 0; layers <= 2; layers += 2) {
    const test_mesh mesh = plate_mesh(layers);
    test_wall wall = wall_where_zero(mesh, from_plate);
    int32_t *labels = lasting_memory((size_t)wall.count, sizeof *labels);
    for (hcd_index k = 0; k < wall.count; k++)
      labels[k] = is_behind_plate(mesh, wall.cells[k], layers) ? 7 : 3;
    wall.labels = labels;
    const test_result result = solve(mesh, wall, defaults());
    assert_string_equal(result.warnings, "");
    assert_between(measure_error(mesh, result.distance, from_plate).largest_in_edges, 0, 0.5);
    for (hcd_index i = 0; i < mesh.point_count; i++)
      if (mesh.points[i].y < 0.45)
        assert_int_equal(result.labels[i], is_behind_plate(mesh, i, layers) ? 7 : 3);
  }
}

static bool is_divider(hcd_vec x) {
  return fabs(x.x - 0.5) < 0.05 && x.y < 0.9;
}
static double from_marks(hcd_vec x) {
  return x.y == 0 && (fabs(x.x - 0.45) < 1e-9 || x.x == 1) ? 0 : 1;
}

TEST(labels_follow_the_way_and_not_the_straight_line) {
  test_case problem = make_case((grid_shape){{20, 20}, .is_hole = is_divider}, from_marks);
  problem.wall.labels = (int32_t[]){4, 9};
  const test_result result = solve(problem.mesh, problem.wall, defaults());
  assert_int_equal(result.labels[8], 4);
  assert_int_equal(result.labels[11], 9); /* at x = 0.55, just behind the divider */
  assert_int_equal(result.labels[10], HCD_NO_LABEL);
  assert_near(result.distance[11], 0.45, 0.025);
}

static double from_axis(hcd_vec x) {
  return hypot(x.x - 0.5, x.y - 0.5);
}
static double from_middle(hcd_vec x) {
  return fabs(x.x - 0.5);
}

TEST(curves_and_sheets_inside_the_mesh) {
  const test_mesh mesh = make_grid((grid_shape){{8, 8, 8}, .jitter = 0});
  const hcd_index axis[] = {40, 40 + 4 * 81, 40 + 4 * 81, 40 + 8 * 81};
  const test_result curve =
      solve(mesh, (test_wall){1, 2, axis, NULL}, with_correction(HCD_CORRECTION_SHARP));
  assert_between(measure_error(mesh, curve.straight, from_axis).largest, 0, 1e-14);

  const test_mesh square = make_grid((grid_shape){{8, 8}, .jitter = 0});
  hcd_index sheet[8 * 8 * 2 * 3];
  for (int k = 0; k < COUNT(sheet); k++)
    sheet[k] = 4 + 9 * square.cells[k];
  assert_between(measure_error(mesh,
                               solve(mesh, (test_wall){2, 128, sheet, NULL}, defaults()).distance,
                               from_middle)
                     .largest,
                 0, 1e-6);

  const test_wall tagged = wall_where_zero(mesh, from_axis);
  assert_between(
      measure_error(mesh, solve(mesh, tagged, defaults()).distance, from_axis).largest_in_edges, 0,
      0.5);
}

/* The gap between the wall y = 0 and the parabola above it closes at x = 0. */
static hcd_vec to_cusp(hcd_vec x) {
  return (hcd_vec){1e-4 + x.x, (1e-4 + x.x) * (1e-4 + x.x) * x.y, 0};
}
static double along_y(hcd_vec x) {
  return x.y;
}

TEST(cusp) {
  const test_case problem = make_case((grid_shape){{40, 8}, to_cusp, .jitter = 0.2}, along_y);
  assert_between(error_of(problem, defaults()).largest_in_edges, 0, 0.5);
}

/* Joukowski's map makes a cusp of the trailing edge. */
static hcd_vec to_airfoil(hcd_vec x) {
  const double radius = 1.1 + 1e-5 * expm1(14 * x.x);
  const double a = radius * cos(2 * PI * x.y) - 0.1;
  const double b = radius * sin(2 * PI * x.y);
  return (hcd_vec){a + a / (a * a + b * b), b - b / (a * a + b * b), 0};
}

TEST(sharp_trailing_edge) {
  enum { RINGS = 50, RAYS = 96 };
  const test_mesh mesh = make_grid((grid_shape){{RINGS, RAYS}, to_airfoil, .is_ring = true});
  hcd_index segments[2 * RAYS];
  for (int k = 0; k < 2 * RAYS; k++)
    segments[k] = (k + 1) / 2 % RAYS * (RINGS + 1);
  const test_result result = solve(mesh, (test_wall){1, RAYS, segments, NULL}, defaults());
  assert_string_equal(result.warnings, "");
  const double *shortest = shortest_edges(mesh);
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    double least = INFINITY;
    for (int k = 0; k < RAYS; k++) {
      const hcd_vec from = hcd_subtract(mesh.points[i], mesh.points[segments[2 * k]]);
      const hcd_vec edge =
          hcd_subtract(mesh.points[segments[2 * k + 1]], mesh.points[segments[2 * k]]);
      least = fmin(least,
                   hcd_length(hcd_add_scaled(
                       from, -hcd_clamp(hcd_dot(from, edge) / hcd_dot(edge, edge), 0, 1), edge)));
    }
    assert_near(result.distance[i], least, shortest[i] / 2);
    assert_true(isfinite(result.viscous[i]));
  }
}

TEST(no_interior_point) {
  assert_between(error_of(corner(24, 1), defaults()).largest, 0, 0.04);
  assert_between(
      error_of(make_case((grid_shape){{30, 1}, .jitter = 0.3}, along_x), defaults()).largest, 0,
      1e-9);
}

static double from_sides(hcd_vec x) {
  return fmin(fmin(fmin(x.x, 1 - x.x), fmin(x.y, 1 - x.y)), fmin(x.z, 1 - x.z));
}

TEST(whole_boundary) {
  const test_mesh mesh = block(10, 3).mesh;
  for (hcd_scheme scheme = HCD_SCHEME_FITTED; scheme <= HCD_SCHEME_PAPER_LUMPED; scheme++) {
    hcd_options options = defaults();
    options.scheme = scheme;
    const test_result result = solve(mesh, (test_wall){.dimension = WHOLE_BOUNDARY}, options);
    assert_between(result.report.iterations, 1, scheme == HCD_SCHEME_FITTED ? 15 : 1);
    assert_between(measure_error(mesh, result.distance, from_sides).largest, 0,
                   scheme ? 0.2 : 0.05);
    assert_between(measure_error(mesh, result.straight, from_sides).largest, 0, 1e-14);
  }
}

/* A wedge of five degrees in a slanted frame, rounded to single precision. */
static hcd_vec to_noisy_wedge(hcd_vec x) {
  const double radius = 1 + 1e-4 * expm1(10 * x.x);
  return turned_in_single_precision(
      (hcd_vec){radius * cos(0.087 * x.y), radius * sin(0.087 * x.y), x.z});
}

TEST(sight_runs_along_noisy_symmetry_planes) {
  const test_mesh mesh = make_grid((grid_shape){{30, 2, 10}, .map = to_noisy_wedge});
  hcd_index wall[3 * 11];
  for (int k = 0; k < COUNT(wall); k++)
    wall[k] = 31 * k;
  const test_result result =
      solve(mesh, (test_wall){TAGGED_POINTS, COUNT(wall), wall, NULL}, defaults());
  for (hcd_index i = 0; i < mesh.point_count; i++)
    assert_near(result.straight[i], 1e-4 * expm1(10 * (i % 31) / 30.0), 1e-6);
}

TEST(direction_points_away_from_the_wall) {
  const test_case problem = annulus(16);
  for (hcd_correction correction = HCD_CORRECTION_NONE; correction <= HCD_CORRECTION_SHARP;
       correction++) {
    const test_result result = solve(problem.mesh, problem.wall, with_correction(correction));
    for (hcd_index i = 0; i < problem.mesh.point_count; i++)
      assert_between(hcd_distance(result.direction[i], hcd_normalise(problem.mesh.points[i])), 0,
                     0.05);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(ways_go_round_a_plate_of_zero_thickness),
      cmocka_unit_test(a_plate_that_is_wall_on_one_side_only),
      cmocka_unit_test(rounding_lets_no_sight_through_a_plate_and_hides_nothing_before_it),
      cmocka_unit_test(a_thin_plate_far_from_the_origin_is_opaque),
      cmocka_unit_test(a_line_that_grazes_a_tip_is_in_sight),
      cmocka_unit_test(each_side_of_a_plate_has_its_own_label),
      cmocka_unit_test(labels_follow_the_way_and_not_the_straight_line),
      cmocka_unit_test(curves_and_sheets_inside_the_mesh),
      cmocka_unit_test(cusp),
      cmocka_unit_test(sharp_trailing_edge),
      cmocka_unit_test(no_interior_point),
      cmocka_unit_test(whole_boundary),
      cmocka_unit_test(sight_runs_along_noisy_symmetry_planes),
      cmocka_unit_test(direction_points_away_from_the_wall),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
