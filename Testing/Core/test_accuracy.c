/* The distance against closed forms, and its order of convergence. */
#include "shapes.h"

static void check_order(test_case coarse, test_case fine, hcd_correction correction, double order,
                        double error) {
  const double fine_error = error_of(fine, with_correction(correction)).mean;
  assert_between(fine_error, 0, error);
  assert_between(log2(error_of(coarse, with_correction(correction)).mean / fine_error), order, 3);
}

TEST(annulus_converges) {
  check_order(annulus(16), annulus(32), HCD_CORRECTION_NONE, 0.9, 4e-3);
  check_order(annulus(16), annulus(32), HCD_CORRECTION_EXTRAPOLATED, 0.9, 1.5e-3);
  check_order(annulus(16), annulus(32), HCD_CORRECTION_SHARP, 1.8, 3e-5);
}

TEST(shell_converges) {
  check_order(shell(5), shell(10), HCD_CORRECTION_EXTRAPOLATED, 0.8, 1e-2);
  check_order(shell(3), shell(6), HCD_CORRECTION_SHARP, 1.7, 2.5e-3);
}

TEST(half_annulus_converges) {
  check_order(half_annulus(16), half_annulus(32), HCD_CORRECTION_EXTRAPOLATED, 0.85, 7e-3);
  check_order(half_annulus(16), half_annulus(32), HCD_CORRECTION_SHARP, 0.75, 6e-3);
}

/* The corner is a point source, whose error falls as h log h. */
TEST(corner_converges) {
  check_order(corner(64, 0), corner(128, 0), HCD_CORRECTION_EXTRAPOLATED, 0.6, 2e-3);
  assert_between(error_of(corner(64, 0), with_correction(HCD_CORRECTION_SHARP)).largest, 0, 1e-13);
  check_order(corner(8, 8), corner(16, 16), HCD_CORRECTION_SHARP, 0.3, 3e-3);
}

TEST(sphere_surface_converges) {
  check_order(sphere_band(16), sphere_band(32), HCD_CORRECTION_EXTRAPOLATED, 0.85, 1e-3);
  check_order(sphere_band(16), sphere_band(32), HCD_CORRECTION_SHARP, 0.9, 5e-4);
  const test_case problem = sphere_band(4);
  const test_result result = solve(problem.mesh, problem.wall, defaults());
  assert_false(result.report.has_straight_distance);
  assert_true(isnan(result.straight[1]));
}

TEST(a_plane_wave_is_exact_for_any_viscosity) {
  for (int dimension = 2; dimension <= 3; dimension++)
    for (int power = -9; power <= 0; power++) {
      hcd_options options = with_correction(HCD_CORRECTION_NONE);
      options.viscosity = pow(10, power);
      assert_between(error_of(block(6, dimension), options).largest, 0, 1e-12);
    }
}

TEST(automatic_keeps_the_smooth_field_only_close_to_the_sharp_one) {
  const test_case problems[] = {block(8, 3), half_annulus(16), annulus(16), shell(4),
                                sphere_band(16)};
  for (int k = 0; k < COUNT(problems); k++) {
    const test_result result = solve(problems[k].mesh, problems[k].wall, defaults());
    const test_result sharp =
        solve(problems[k].mesh, problems[k].wall, with_correction(HCD_CORRECTION_SHARP));
    if (k < 2) /* a plane wave is extrapolated exactly, and a way round a bend is not */
      assert_int_equal(result.report.correction,
                       k == 0 ? HCD_CORRECTION_EXTRAPOLATED : HCD_CORRECTION_SHARP);
    assert_string_equal(result.warnings, "");
    for (hcd_index i = 0; i < problems[k].mesh.point_count; i++)
      if (!isnan(sharp.distance[i])) /* a ring leaves its last row of points unused */
        assert_near(result.distance[i], sharp.distance[i], 2e-3 * sharp.distance[i]);
  }
}

TEST(boundary_layer_is_right_to_the_first_cell) {
  for (int layers = 0; layers <= 2; layers++) {
    const test_case problem = boundary_layer(layers);
    const test_result result = solve(problem.mesh, problem.wall, defaults());
    assert_int_equal(result.report.correction, HCD_CORRECTION_SHARP);
    assert_string_equal(result.warnings, "");
    for (hcd_index i = 0; i < problem.mesh.point_count; i++) {
      const double exact = problem.exact(problem.mesh.points[i]);
      assert_near(result.distance[i], exact, 1e-8 * fabs(exact) + 1e-15);
      assert_between(result.viscous[i], exact / 2 - 1e-15, 2 * exact + 1e-15);
    }
  }
}

static hcd_vec to_six_digits(hcd_vec x) {
  const hcd_vec tilted = {3 + 0.6 * x.x, 3 + 0.64 * x.x + 0.6 * x.y, 3 + 0.48 * x.x - 0.8 * x.y};
  return (hcd_vec){1e-5 * round(1e5 * tilted.x), 1e-5 * round(1e5 * tilted.y),
                   1e-5 * round(1e5 * tilted.z)};
}

/* A spike of height 2e-5, among cells of 7e-5, in a plane of size 0.35. */
static hcd_vec to_spiked_plane(hcd_vec x) {
  return (hcd_vec){pow(x.x - 0.5, 3), pow(x.y - 0.5, 3), x.x == 0.5 && x.y == 0.5 ? 2e-5 : 0};
}

TEST(noise_does_not_make_a_plane_curved_but_a_small_feature_does) {
  const test_wall source = {0, 1, (hcd_index[]){0}, NULL};
  const test_mesh noisy = make_grid((grid_shape){{24, 24}, to_six_digits, .jitter = 0.2});
  const test_mesh spiked = make_grid((grid_shape){{24, 24}, .map = to_spiked_plane});
  assert_near(solve(noisy, source, defaults()).straight[25 * 25 - 1], sqrt(2), 2e-5);
  assert_false(solve(spiked, source, defaults()).report.has_straight_distance);
}

static double from_centre(hcd_vec x) {
  return hypot(hypot(x.x - 0.5, x.y - 0.5), x.z);
}

TEST(point_source_keeps_the_promise) {
  for (int layers = 0; layers <= 12; layers += 12)
    assert_between(
        error_of(make_case((grid_shape){{12, 12, layers}, .jitter = 0}, from_centre), defaults())
            .largest_in_edges,
        0, 0.5);
}

/* Rolling a sheet up keeps its distances, and leaves nothing but marching to find them. */
static hcd_vec to_sheared_roll(hcd_vec x) {
  const double arc = x.x;
  return (hcd_vec){cos(arc), sin(arc), 1e-3 * x.y + 0.5 * arc};
}

static double round_the_roll(hcd_vec x) {
  return atan2(x.y, x.x) * sqrt(1.25);
}

TEST(marching_crosses_stretched_obtuse_cells) {
  const test_case problem =
      make_case((grid_shape){{200, 20}, .map = to_sheared_roll}, round_the_roll);
  assert_between(error_of(problem, with_correction(HCD_CORRECTION_SHARP)).largest, 0, 5e-4);
  assert_between(error_of(problem, defaults()).largest, 0, 1e-3);
}

/* The ways run along the layer, which couples its points across them. */
static hcd_vec to_layered_bend(hcd_vec x) {
  const double radius = 1 + expm1(11 * x.x) / expm1(11);
  return (hcd_vec){radius * cos(PI * x.y), radius * sin(PI * x.y), 0};
}

TEST(boundary_layer_on_an_obstacle_takes_few_steps) {
  const test_case problem =
      make_case((grid_shape){{100, 300}, .map = to_layered_bend}, half_annulus(1).exact);
  const test_result result = solve(problem.mesh, problem.wall, defaults());
  assert_int_equal(result.report.solver, HCD_SOLVER_ITERATIVE);
  assert_between(result.report.iterations, 1, 30);
  assert_between(measure_error(problem.mesh, result.distance, problem.exact).largest, 0, 0.02);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(annulus_converges),
      cmocka_unit_test(shell_converges),
      cmocka_unit_test(half_annulus_converges),
      cmocka_unit_test(corner_converges),
      cmocka_unit_test(sphere_surface_converges),
      cmocka_unit_test(a_plane_wave_is_exact_for_any_viscosity),
      cmocka_unit_test(automatic_keeps_the_smooth_field_only_close_to_the_sharp_one),
      cmocka_unit_test(boundary_layer_is_right_to_the_first_cell),
      cmocka_unit_test(noise_does_not_make_a_plane_curved_but_a_small_feature_does),
      cmocka_unit_test(point_source_keeps_the_promise),
      cmocka_unit_test(marching_crosses_stretched_obtuse_cells),
      cmocka_unit_test(boundary_layer_on_an_obstacle_takes_few_steps),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
