/* The three schemes against the exact solution of the viscous problem, and the paper's findings. */
#include "shapes.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NU 0.2

/* The modified Bessel functions, by the trapezium rule on their integrals. */
static double bessel_i(int order, double x) {
  double sum = 0;
  for (int k = 0; k < 40; k++)
    sum += exp(x * cos(PI * (k + 0.5) / 40)) * cos(order * PI * (k + 0.5) / 40) / 40;
  return sum;
}

static double bessel_k(int order, double x) {
  double sum = 0;
  for (int k = 0; k < 40; k++)
    sum += exp(-x * cosh(0.1 * (k + 0.5))) * cosh(order * 0.1 * (k + 0.5)) * 0.1;
  return sum;
}

/* On the annulus, with u(1) = 0 and u'(2) = 1, which both outer conditions come to. */
static double bessel_distance(double radius, double nu) {
  const double mix =
      (bessel_k(1, 2 / nu) - bessel_k(0, 2 / nu)) / (bessel_i(1, 2 / nu) + bessel_i(0, 2 / nu));
  return -nu * log((bessel_k(0, radius / nu) + mix * bessel_i(0, radius / nu)) /
                   (bessel_k(0, 1 / nu) + mix * bessel_i(0, 1 / nu)));
}

static double viscous_distance(hcd_vec x) {
  return bessel_distance(hcd_length(x), NU);
}

static double extrapolated_distance(hcd_vec x) {
  const double radius = hcd_length(x);
  return bessel_distance(radius, NU) -
         (bessel_distance(radius, 1.001 * NU) - bessel_distance(radius, 0.999 * NU)) / 0.002;
}

static hcd_options method(hcd_scheme scheme, hcd_outer_condition condition, double viscosity) {
  hcd_options options = with_correction(HCD_CORRECTION_NONE);
  options.scheme = scheme;
  options.outer_condition = condition;
  options.viscosity = viscosity;
  return options;
}

static hcd_vec to_ring(hcd_vec x) {
  return (hcd_vec){(1 + x.x) * cos(2 * PI * x.y), (1 + x.x) * sin(2 * PI * x.y), 0};
}

/* With no obtuse pair of cells, so that the fitted scheme drops no weight. */
static test_case polar_annulus(int n, double (*exact)(hcd_vec)) {
  return make_case((grid_shape){{n, 8 * n}, to_ring, .is_ring = true}, exact);
}

static void check_convergence(hcd_options options, double (*exact)(hcd_vec), double order,
                              double error) {
  const test_case coarse = polar_annulus(10, exact);
  const test_case fine = polar_annulus(20, exact);
  const double fine_error = error_of(fine, options).mean;
  assert_between(fine_error, 0, error);
  assert_between(log2(error_of(coarse, options).mean / fine_error), order, 3);
}

TEST(the_reference_has_the_known_values) {
  assert_near(bessel_distance(1.5, 0.1), 0.5199, 1e-4);
  assert_near(bessel_distance(2, 0.1), 1.0328, 1e-4);
}

TEST(robin_converges_to_bessel_at_second_order) {
  for (hcd_scheme scheme = HCD_SCHEME_FITTED; scheme <= HCD_SCHEME_PAPER_LUMPED; scheme++)
    check_convergence(method(scheme, HCD_OUTER_ROBIN, NU), viscous_distance, 1.8, 2e-3);
}

TEST(soner_converges_to_bessel) {
  check_convergence(method(HCD_SCHEME_FITTED, HCD_OUTER_SONER, NU), viscous_distance, 1.0, 1e-3);
  check_convergence(method(HCD_SCHEME_PAPER, HCD_OUTER_SONER, NU), viscous_distance, 1.0, 3e-3);
  check_convergence(method(HCD_SCHEME_PAPER_LUMPED, HCD_OUTER_SONER, NU), viscous_distance, 1.0,
                    3e-3);
}

TEST(extrapolation_is_the_derivative_in_viscosity) {
  const test_case problem = polar_annulus(20, extrapolated_distance);
  for (hcd_scheme scheme = HCD_SCHEME_FITTED; scheme <= HCD_SCHEME_PAPER_LUMPED; scheme++)
    for (hcd_outer_condition outer = HCD_OUTER_SONER; outer <= HCD_OUTER_ROBIN; outer++) {
      hcd_options options = method(scheme, outer, NU);
      options.correction = HCD_CORRECTION_EXTRAPOLATED;
      assert_between(error_of(problem, options).mean, 0,
                     5e-3); /* the viscous distance is 3e-2 away */
    }
}

TEST(phi_is_the_exponential_of_the_distance) {
  const test_case problem = annulus(6);
  hcd_options options = method(HCD_SCHEME_PAPER, HCD_OUTER_SONER, 0);
  options.correction = HCD_CORRECTION_AUTOMATIC;
  const test_result result = solve(problem.mesh, problem.wall, options);
  assert_int_equal(result.report.correction, HCD_CORRECTION_NONE);
  assert_int_equal(result.report.solver, HCD_SOLVER_MUMPS);
  assert_string_equal(result.warnings, "");
  for (hcd_index i = 0; i < problem.mesh.point_count; i++)
    assert_near(-result.report.viscosity * log(result.phi[i]), result.distance[i], 1e-12);
}

TEST(the_papers_loop_grows_with_the_mesh_and_the_fitted_one_does_not) {
  int paper[2];
  for (int level = 0; level < 2; level++) {
    const test_case problem = half_annulus(12 << level);
    const hcd_report report =
        solve(problem.mesh, problem.wall, method(HCD_SCHEME_PAPER_LUMPED, HCD_OUTER_SONER, 0.05))
            .report;
    paper[level] = report.iterations;
    assert_between(report.residuals[0], 0.1, INFINITY);
    assert_between(report.residuals[report.iterations - 1], 0, 1e-4);
    assert_between(solve(problem.mesh, problem.wall, defaults()).report.iterations, 1, 8);
  }
  assert_between((double)paper[1] / paper[0], 1.6, 2.8);
}

TEST(robin_is_worse_than_soner_round_an_obstacle) {
  const test_case problem = half_annulus(30);
  for (hcd_scheme scheme = HCD_SCHEME_FITTED; scheme <= HCD_SCHEME_PAPER; scheme++)
    assert_between(error_of(problem, method(scheme, HCD_OUTER_ROBIN, 0.04)).largest /
                       error_of(problem, method(scheme, HCD_OUTER_SONER, 0.04)).largest,
                   2, INFINITY);
}

static int count_nan(test_mesh mesh, const double *values) {
  int count = 0;
  for (hcd_index i = 0; i < mesh.point_count; i++)
    count += isnan(values[i]) != 0;
  return count;
}

static void check_offer(test_case problem, hcd_options options, const char *warnings) {
  static const char OFFER[] = "Use a Viscosity of ";
  assert_says(warnings, OFFER);
  options.viscosity = strtod(strstr(warnings, OFFER) + strlen(OFFER), NULL);
  const test_result result = solve(problem.mesh, problem.wall, options);
  assert_string_equal(result.warnings, "");
  assert_int_equal(count_nan(problem.mesh, result.distance), 0);
}

static void check_lost_points(test_case problem, hcd_options options) {
  const test_result result = solve(problem.mesh, problem.wall, options);
  char words[64];
  snprintf(words, sizeof words, "at %d points", count_nan(problem.mesh, result.distance));
  assert_says(result.warnings, words);
  assert_says(result.warnings, "Fitted");
  check_offer(problem, options, result.warnings);
  options.scheme = HCD_SCHEME_FITTED;
  options.outer_condition = HCD_OUTER_SONER;
  assert_between(error_of(problem, options).largest_in_edges, 0, 0.5);
}

TEST(negative_phi_is_counted) {
  check_lost_points(annulus(6), method(HCD_SCHEME_PAPER, HCD_OUTER_SONER, 0.01));
}

TEST(coarse_cells_are_told_of_where_phi_is_positive) {
  const test_case problem = polar_annulus(6, viscous_distance);
  const hcd_options options = method(HCD_SCHEME_PAPER_LUMPED, HCD_OUTER_SONER, 0.03);
  const test_result result = solve(problem.mesh, problem.wall, options);
  assert_says(result.warnings, "too coarse");
  check_offer(problem, options, result.warnings);
}

static hcd_vec to_channel(hcd_vec x) {
  return (hcd_vec){1000 * x.x, 4 * x.y, 0};
}
static double along_x(hcd_vec x) {
  return x.x;
}

TEST(underflow_is_counted) {
  check_lost_points(make_case((grid_shape){{1000, 4}, .map = to_channel}, along_x),
                    method(HCD_SCHEME_PAPER_LUMPED, HCD_OUTER_ROBIN, 1));
}

static hcd_vec to_graded_ring(hcd_vec x) {
  return to_ring((hcd_vec){pow(20, x.x) - 1, x.y, 0});
}
static double from_circle(hcd_vec x) {
  return hcd_length(x) < 1 + 1e-12 ? 0 : hcd_length(x) - 1;
}

/* The rougher ones have obtuse cells, which need more than the first guess. */
TEST(the_papers_own_viscosity_and_the_offered_one_suit_graded_meshes) {
  for (uint64_t seed = 0; seed < 8; seed++) {
    const test_case problem = make_case((grid_shape){{30, seed % 2 ? 60 : 24},
                                                     to_graded_ring,
                                                     .is_ring = true,
                                                     .jitter = 0.05 * (double)seed,
                                                     .seed = seed},
                                        from_circle);
    for (hcd_scheme scheme = HCD_SCHEME_PAPER; scheme <= HCD_SCHEME_PAPER_LUMPED; scheme++) {
      hcd_options options = method(scheme, HCD_OUTER_SONER, 0);
      const test_result result = solve(problem.mesh, problem.wall, options);
      assert_string_equal(result.warnings, "");
      assert_between(measure_error(problem.mesh, result.distance, from_circle).largest, 0,
                     0.3 * 19);
      options.viscosity = 0.3;
      check_offer(problem, options, solve(problem.mesh, problem.wall, options).warnings);
    }
  }
}

TEST(no_viscosity_suits_a_boundary_layer_with_a_far_field) {
  const test_case problem = boundary_layer(0);
  const double viscosities[] = {0, 0.01, 500};
  for (int k = 0; k < COUNT(viscosities); k++) {
    const test_result result = solve(problem.mesh, problem.wall,
                                     method(HCD_SCHEME_PAPER, HCD_OUTER_SONER, viscosities[k]));
    assert_says(result.warnings, "No Viscosity suits");
    assert_says(result.warnings, "Use the Fitted scheme");
    assert_true((count_nan(problem.mesh, result.distance) == 0) == (viscosities[k] != 0.01));
  }
}

TEST(fitted_distance_outlives_phi) {
  const test_case problem = make_case((grid_shape){{1000, 4}, to_channel, .jitter = 0.2}, along_x);
  const test_result result =
      solve(problem.mesh, problem.wall, method(HCD_SCHEME_FITTED, HCD_OUTER_SONER, 1));
  assert_true(result.phi[1000] == 0);
  assert_between(measure_error(problem.mesh, result.viscous, along_x).largest, 0, 1e-6);
}

TEST(solvers_agree) {
  const test_case problems[] = {half_annulus(16), shell(3), boundary_layer(0), boundary_layer(2)};
  for (int k = 0; k < COUNT(problems); k++) {
    hcd_options options = with_correction(HCD_CORRECTION_EXTRAPOLATED);
    options.tolerance = 1e-7;
    options.solver = HCD_SOLVER_MUMPS;
    const test_result direct = solve(problems[k].mesh, problems[k].wall, options);
    options.solver = HCD_SOLVER_ITERATIVE;
    const test_result sweeps = solve(problems[k].mesh, problems[k].wall, options);
    assert_int_equal(direct.report.solver, HCD_SOLVER_MUMPS);
    assert_int_equal(sweeps.report.solver, HCD_SOLVER_ITERATIVE);
    const hcd_index count = problems[k].mesh.point_count;
    assert_between(largest_difference(count, direct.viscous, sweeps.viscous), 0,
                   1e-5 * direct.report.viscosity);
    assert_between(largest_difference(count, direct.distance, sweeps.distance), 0,
                   1e-5 * direct.report.viscosity);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_reference_has_the_known_values),
      cmocka_unit_test(robin_converges_to_bessel_at_second_order),
      cmocka_unit_test(soner_converges_to_bessel),
      cmocka_unit_test(extrapolation_is_the_derivative_in_viscosity),
      cmocka_unit_test(phi_is_the_exponential_of_the_distance),
      cmocka_unit_test(the_papers_loop_grows_with_the_mesh_and_the_fitted_one_does_not),
      cmocka_unit_test(robin_is_worse_than_soner_round_an_obstacle),
      cmocka_unit_test(negative_phi_is_counted),
      cmocka_unit_test(coarse_cells_are_told_of_where_phi_is_positive),
      cmocka_unit_test(underflow_is_counted),
      cmocka_unit_test(the_papers_own_viscosity_and_the_offered_one_suit_graded_meshes),
      cmocka_unit_test(no_viscosity_suits_a_boundary_layer_with_a_far_field),
      cmocka_unit_test(fitted_distance_outlives_phi),
      cmocka_unit_test(solvers_agree),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
