/* Bad input gets the right result, a warning or an error that names the cause. */
#include "shapes.h"

static hcd_vec square_points[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}};
static hcd_index square_cells[] = {0, 1, 2, 0, 2, 3};
static const test_mesh square = {2, 4, 2, square_points, square_cells};
static const test_wall floor_edge = {1, 1, (const hcd_index[]){0, 1}, NULL};
static const test_wall whole_boundary = {.dimension = WHOLE_BOUNDARY};

#define assert_refused(mesh, wall, options, wanted, words)                                         \
  do {                                                                                             \
    const test_result refusal = try_solve(NULL, mesh, wall, options);                              \
    assert_int_equal(refusal.status, wanted);                                                      \
    assert_says(refusal.error, words);                                                             \
  } while (0)

static void check_distances(test_result result, hcd_index count, const double *wanted) {
  assert_between(largest_difference(count, result.distance, wanted), 0, 1e-9);
}

TEST(coordinates_must_be_finite) {
  const double values[] = {NAN, INFINITY, -INFINITY};
  for (int k = 0; k < COUNT(values); k++) {
    const test_mesh mesh = copy_mesh(square);
    mesh.points[3].z = values[k];
    assert_refused(mesh, floor_edge, defaults(), HCD_ERROR_INPUT, "point 3");
  }
}

TEST(cells_must_name_points_of_the_mesh) {
  const test_mesh mesh = copy_mesh(square);
  mesh.cells[4] = 4;
  assert_refused(mesh, floor_edge, defaults(), HCD_ERROR_INPUT, "cell 1 names point 4");
  mesh.cells[4] = -1;
  assert_refused(mesh, floor_edge, defaults(), HCD_ERROR_INPUT, "cell 1 names point -1");
  assert_refused(square, ((test_wall){1, 1, (hcd_index[]){0, 9}, NULL}), defaults(),
                 HCD_ERROR_INPUT, "wall cell 0 names point 9");
  assert_refused(square, ((test_wall){TAGGED_POINTS, 1, (hcd_index[]){9}, NULL}), defaults(),
                 HCD_ERROR_INPUT, "names point 9");
}

TEST(counts_and_dimensions_are_checked_before_any_array_is_read) {
  assert_refused(((test_mesh){1, 4, 2, square_points, square_cells}), floor_edge, defaults(),
                 HCD_ERROR_INPUT, "dimension is 1");
  assert_refused(((test_mesh){2, -4, 2, square_points, square_cells}), floor_edge, defaults(),
                 HCD_ERROR_INPUT, "-4");
  assert_refused(((test_mesh){2, 4, 2, square_points, NULL}), floor_edge, defaults(),
                 HCD_ERROR_INPUT, "NULL");
  assert_refused(((test_mesh){2, 4, HCD_MAX_COUNT + 1, square_points, square_cells}), floor_edge,
                 defaults(), HCD_ERROR_LIMIT, "178956970");
  assert_refused(square, ((test_wall){2, 1, square_cells, NULL}), defaults(), HCD_ERROR_INPUT,
                 "dimension 2");
}

TEST(there_must_be_a_wall) {
  assert_refused(square, ((test_wall){0}), defaults(), HCD_ERROR_NO_WALL, "empty");
  assert_refused(((test_mesh){.dimension = 3}), whole_boundary, defaults(), HCD_ERROR_NO_WALL,
                 "no cell");
  hcd_vec corners[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const test_mesh closed = {2, 4, 4, corners, (hcd_index[]){0, 1, 2, 0, 1, 3, 0, 2, 3, 1, 2, 3}};
  assert_refused(closed, whole_boundary, defaults(), HCD_ERROR_NO_WALL, "closed");
}

TEST(walls_off_the_mesh) {
  test_mesh mesh = copy_mesh(square);
  mesh.points[mesh.point_count++] = (hcd_vec){5, 5, 0};
  assert_refused(mesh, ((test_wall){TAGGED_POINTS, 1, (hcd_index[]){4}, NULL}), defaults(),
                 HCD_ERROR_NO_WALL, "off the mesh");
  const test_result result =
      solve(mesh, (test_wall){1, 2, (hcd_index[]){0, 1, 1, 4}, NULL}, defaults());
  assert_says(result.warnings, "lost 1 part ");
  check_distances(result, 5, (double[]){0, 0, 1, 1, NAN});
}

TEST(unused_points_get_nan_silently) {
  test_mesh mesh = copy_mesh(square);
  mesh.points[mesh.point_count++] = (hcd_vec){1e30, 0, 7};
  const test_result result = solve(mesh, floor_edge, defaults());
  assert_string_equal(result.warnings, "");
  check_distances(result, 5, (double[]){0, 0, 1, 1, NAN});
  assert_true(isnan(result.phi[4]) && isnan(result.direction[4].x) &&
              result.labels[4] == HCD_NO_LABEL);
}

TEST(a_part_without_a_wall_is_counted) {
  test_mesh mesh = copy_mesh(square);
  for (int i = 0; i < 4; i++)
    mesh.points[mesh.point_count++] = hcd_add(square.points[i], (hcd_vec){3, 0, 0});
  for (int k = 0; k < 6; k++)
    mesh.cells[6 + k] = square.cells[k] + 4;
  mesh.cell_count = 4;
  for (hcd_scheme scheme = HCD_SCHEME_FITTED; scheme <= HCD_SCHEME_PAPER_LUMPED; scheme++) {
    hcd_options options = defaults();
    options.scheme = scheme;
    const test_result result = solve(mesh, floor_edge, options);
    assert_says(result.warnings, "4 points");
    check_distances(result, 8, (double[]){0, 0, 1, 1, NAN, NAN, NAN, NAN});
    assert_true(isnan(result.straight[4]) && isnan(result.viscous[4]) &&
                isnan(result.direction[4].y));
  }
}

TEST(flat_repeated_and_flipped_cells) {
  hcd_vec points[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0, 0}, {1, 0.25, 0}};
  hcd_index cells[] = {0, 1, 2, 0, 2, 3, 0, 4, 1, 2, 2, 3, 3, 2, 0, 1, 5, 2};
  const test_result result = solve((test_mesh){2, 6, 6, points, cells}, floor_edge, defaults());
  assert_string_equal(result.warnings, "");
  check_distances(result, 6, (double[]){0, 0, 1, 1, 0, 0.25});
}

TEST(the_smallest_meshes) {
  hcd_vec points[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  hcd_index cell[] = {0, 1, 2, 3};
  for (int dimension = 2; dimension <= 3; dimension++)
    for (hcd_solver solver = HCD_SOLVER_MUMPS; solver <= HCD_SOLVER_ITERATIVE; solver++) {
      const test_mesh mesh = {dimension, dimension + 1, 1, points, cell};
      hcd_options options = defaults();
      options.solver = solver;
      check_distances(solve(mesh, (test_wall){0, 1, cell, NULL}, options), dimension + 1,
                      (double[]){0, 1, 1, 1});
      assert_says(solve(mesh, whole_boundary, options).warnings, "Every point lies on the wall");
    }
}

TEST(a_soup_of_triangles_is_named) {
  const test_case problem = block(4, 2);
  test_mesh soup = {2, 3 * problem.mesh.cell_count, problem.mesh.cell_count, NULL, NULL};
  soup.points = lasting_memory((size_t)soup.point_count, sizeof *soup.points);
  soup.cells = lasting_memory((size_t)soup.point_count, sizeof *soup.cells);
  uint64_t seed = 1;
  for (hcd_index i = 0; i < soup.point_count; i++) {
    soup.points[i] = problem.mesh.points[problem.mesh.cells[i]];
    soup.points[i].y += random_between(&seed, 0, 1e-8);
    soup.cells[i] = i;
  }
  assert_says(solve(soup, whole_boundary, defaults()).warnings, "duplicate points");
  assert_says(solve(soup, wall_where_zero(soup, problem.exact), defaults()).warnings,
              "duplicate points");
}

TEST(hanging_nodes_are_named) {
  hcd_vec points[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.5, 0.5, 0}};
  const test_mesh mesh = {2, 5, 3, points, (hcd_index[]){0, 1, 2, 0, 4, 3, 4, 2, 3}};
  assert_says(solve(mesh, whole_boundary, defaults()).warnings, "hanging nodes");
  assert_says(solve(mesh, floor_edge, defaults()).warnings, "hanging nodes");
}

static hcd_vec to_inner_ring(hcd_vec x) {
  return (hcd_vec){(1 + x.x) * cos(x.y), (1 + x.x) * sin(x.y), x.z};
}
static hcd_vec to_outer_ring(hcd_vec x) {
  return to_inner_ring((hcd_vec){1 + x.x, x.y, x.z});
}

TEST(a_curved_sliding_interface_is_named) {
  for (int layers = 0; layers <= 2; layers += 2) {
    const test_mesh outer = make_grid((grid_shape){{3, 5, layers}, .map = to_outer_ring});
    test_mesh both = copy_mesh(make_grid((grid_shape){{3, 7, layers}, .map = to_inner_ring}));
    const int corners = both.dimension + 1;
    for (hcd_index k = 0; k < outer.cell_count * corners; k++)
      both.cells[both.cell_count * corners + k] = both.point_count + outer.cells[k];
    for (hcd_index i = 0; i < outer.point_count; i++) /* turned, so that no two points coincide */
      both.points[both.point_count++] =
          (hcd_vec){0.9998 * outer.points[i].x - 0.02 * outer.points[i].y,
                    0.02 * outer.points[i].x + 0.9998 * outer.points[i].y, outer.points[i].z};
    both.cell_count += outer.cell_count;
    assert_says(solve(both, whole_boundary, defaults()).warnings, "sliding interface");
  }
}

TEST(overlapping_cells_are_named_but_branching_sheets_are_measured) {
  hcd_vec points[] = {{0, 0, 0}, {1, 0, 0}, {1, 1, 0}, {0, 1, 0}, {0.2, 0.6, 0}};
  const test_mesh mesh = {2, 5, 3, points, (hcd_index[]){0, 1, 2, 0, 2, 3, 0, 2, 4}};
  assert_says(solve(mesh, floor_edge, defaults()).warnings, "non-manifold");
  points[4] = (hcd_vec){0.5, 0.5, 1};
  const test_result result = solve(mesh, (test_wall){1, 1, (hcd_index[]){0, 2}, NULL}, defaults());
  assert_string_equal(result.warnings, "");
  check_distances(result, 5, (double[]){0, sqrt(0.5), 0, sqrt(0.5), 1});
}

TEST(options_that_make_no_sense) {
  const double viscosities[] = {-1, NAN, INFINITY, 1e6, 1e-20};
  hcd_options options = defaults();
  for (int k = 0; k < COUNT(viscosities); k++) {
    options.viscosity = viscosities[k];
    assert_refused(square, floor_edge, options, HCD_ERROR_OPTION, "Viscosity");
  }
  options = defaults();
  options.tolerance = NAN;
  assert_refused(square, floor_edge, options, HCD_ERROR_OPTION, "Tolerance");
  options = defaults();
  options.max_iterations = 0;
  assert_refused(square, floor_edge, options, HCD_ERROR_OPTION, "MaxIterations");
  assert_refused(square, floor_edge, with_correction((hcd_correction)9), HCD_ERROR_OPTION,
                 "Correction is 9");
  assert_refused(square, floor_edge, ((hcd_options){0}), HCD_ERROR_OPTION, "HCD_DEFAULT_OPTIONS");
}

TEST(a_poor_viscosity_still_keeps_the_promise) {
  const test_case problem = annulus(8);
  const double viscosities[] = {1e-7, 1e-2, 3, 50};
  for (int k = 0; k < COUNT(viscosities); k++) {
    hcd_options options = defaults();
    options.viscosity = viscosities[k];
    assert_between(error_of(problem, options).largest_in_edges, 0, 0.5);
  }
}

TEST(stopping_short_warns) {
  const test_case problem = half_annulus(8);
  for (hcd_scheme scheme = HCD_SCHEME_FITTED; scheme <= HCD_SCHEME_PAPER; scheme++) {
    hcd_options options = defaults();
    options.scheme = scheme;
    options.max_iterations = 1;
    const test_result result = solve(problem.mesh, problem.wall, options);
    assert_int_equal(result.report.iterations, 1);
    assert_says(result.warnings, "stopped short after 1 iteration,");
  }
}

TEST(any_tolerance_and_any_count_give_a_result) {
  const test_case problem = boundary_layer(0);
  const double tolerances[] = {1e-300, 1e-4, 1};
  for (int k = 0; k < 2 * COUNT(tolerances); k++) {
    hcd_options options = defaults();
    options.solver = HCD_SOLVER_ITERATIVE;
    options.tolerance = tolerances[k / 2];
    options.max_iterations = k % 2 ? 1 : 1000;
    assert_between(error_of(problem, options).largest_in_edges, 0, 0.5);
  }
}

TEST(the_papers_schemes_say_what_they_cannot_do) {
  const test_case problem = annulus(8);
  hcd_options options = defaults();
  options.scheme = HCD_SCHEME_PAPER_LUMPED;
  options.solver = HCD_SOLVER_ITERATIVE;
  options.viscosity = 1e-3;
  const test_result result = solve(problem.mesh, problem.wall, options);
  assert_says(result.warnings, "MUMPS was used");
  assert_says(result.warnings, "Use a Viscosity of");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(coordinates_must_be_finite),
      cmocka_unit_test(cells_must_name_points_of_the_mesh),
      cmocka_unit_test(counts_and_dimensions_are_checked_before_any_array_is_read),
      cmocka_unit_test(there_must_be_a_wall),
      cmocka_unit_test(walls_off_the_mesh),
      cmocka_unit_test(unused_points_get_nan_silently),
      cmocka_unit_test(a_part_without_a_wall_is_counted),
      cmocka_unit_test(flat_repeated_and_flipped_cells),
      cmocka_unit_test(the_smallest_meshes),
      cmocka_unit_test(a_soup_of_triangles_is_named),
      cmocka_unit_test(hanging_nodes_are_named),
      cmocka_unit_test(a_curved_sliding_interface_is_named),
      cmocka_unit_test(overlapping_cells_are_named_but_branching_sheets_are_measured),
      cmocka_unit_test(options_that_make_no_sense),
      cmocka_unit_test(a_poor_viscosity_still_keeps_the_promise),
      cmocka_unit_test(stopping_short_warns),
      cmocka_unit_test(any_tolerance_and_any_count_give_a_result),
      cmocka_unit_test(the_papers_schemes_say_what_they_cannot_do),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
