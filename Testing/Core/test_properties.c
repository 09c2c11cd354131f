/* What must hold on any mesh, tried on seeded random ones. */
#include "shapes.h"

#include <omp.h>
#include <stdlib.h>
#include <string.h>

static bool is_pillar(hcd_vec x) {
  return fabs(x.x - 0.5) < 0.2 && fabs(x.y - 0.5) < 0.2;
}

/* Jittered, graded, stretched up to a thousand times and sheared; every other one has a hole. */
static test_mesh random_mesh(uint64_t seed) {
  const bool is_volume = seed % 3 == 0;
  grid_shape shape = {.is_hole = seed % 2 ? is_pillar : NULL, .seed = seed};
  for (int axis = 0; axis < 2 + is_volume; axis++)
    shape.cells[axis] = (int)random_between(&seed, axis == 2 ? 1 : 4, is_volume ? 8 : 20);
  shape.jitter = random_between(&seed, 0, is_volume ? 0.15 : 0.24);
  const test_mesh mesh = make_grid(shape);
  const double stretch = pow(10, random_between(&seed, -3, 0));
  const double shear = random_between(&seed, -1, 1);
  const double grading = random_between(&seed, 0.01, 2);
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    hcd_vec *x = &mesh.points[i];
    x->y = stretch * expm1(grading * x->y) / expm1(grading);
    x->x += shear * x->y;
  }
  return mesh;
}

/* A few of the points in use, as bare sources, so that the straight line is plain to find. */
static test_wall random_sources(test_mesh mesh, uint64_t seed) {
  hcd_index *points = lasting_memory(4, sizeof *points);
  for (int k = 0; k < 4; k++)
    points[k] = mesh.cells[(int)random_between(&seed, 0, mesh.cell_count * (mesh.dimension + 1))];
  return (test_wall){0, 1 + (hcd_index)(seed >> 62), points, NULL};
}

TEST(the_promise_holds) {
  for (uint64_t seed = 0; seed < 300; seed++) {
    const test_mesh mesh = random_mesh(seed);
    const test_wall wall = random_sources(mesh, seed);
    const test_result result = solve(mesh, wall, defaults());
    const double *shortest = shortest_edges(mesh);
    const double *sharp = solve(mesh, wall, with_correction(HCD_CORRECTION_SHARP)).distance;
    assert_string_equal(result.warnings, "");
    for (hcd_index i = 0; i < mesh.point_count; i++) {
      double straight = INFINITY;
      for (hcd_index k = 0; k < wall.count; k++)
        straight = fmin(straight, hcd_distance(mesh.points[i], mesh.points[wall.cells[k]]));
      if (!isfinite(shortest[i])) {
        assert_true(isnan(result.distance[i]));
        continue;
      }
      const double exact = seed % 2 == 0 ? straight : sharp[i]; /* with no hole, all is in sight */
      assert_int_equal(result.distance[i] > 0, straight > 0);
      assert_int_equal(result.viscous[i] > 0, straight > 0);
      assert_between(exact, (1 - 2e-3) * straight, 5);
      assert_near(result.distance[i], exact, fmin(2e-3 * exact, 0.05 * shortest[i]));
    }
  }
}

TEST(extrapolation_that_overshoots_is_mended_and_named) {
  int warned_count = 0;
  for (uint64_t seed = 0; seed < 200; seed++) {
    const test_mesh mesh = random_mesh(seed);
    hcd_options options = with_correction(HCD_CORRECTION_EXTRAPOLATED);
    options.viscosity = seed % 4 < 2 ? 0.02 : 1;
    const test_result result = solve(mesh, random_sources(mesh, seed), options);
    warned_count += strstr(result.warnings, "not positive") != NULL;
    for (hcd_index i = 0; i < mesh.point_count; i++)
      assert_int_equal(result.distance[i] > 0, result.viscous[i] > 0);
  }
  assert_between(warned_count, 1, 100);
}

static hcd_index *random_order(hcd_index count, uint64_t *seed) {
  hcd_index *order = lasting_memory((size_t)count, sizeof *order);
  for (hcd_index k = 0; k < count; k++) {
    const hcd_index other = (hcd_index)random_between(seed, 0, k + 1);
    order[k] = order[other];
    order[other] = k;
  }
  return order;
}

TEST(numbering_does_not_matter) {
  const test_case problems[] = {half_annulus(12), corner(8, 4), sphere_band(8)};
  uint64_t seed = 5;
  for (int k = 0; k < COUNT(problems); k++) {
    const test_mesh mesh = problems[k].mesh;
    const int corners = mesh.dimension + 1;
    const hcd_index *new_point = random_order(mesh.point_count, &seed);
    const hcd_index *new_cell = random_order(mesh.cell_count, &seed);
    const test_mesh shuffled = copy_mesh(mesh);
    for (hcd_index i = 0; i < mesh.point_count; i++)
      shuffled.points[new_point[i]] = mesh.points[i];
    for (hcd_index c = 0; c < mesh.cell_count; c++)
      for (int corner = 0; corner < corners; corner++)
        shuffled.cells[new_cell[c] * corners + (corner + c) % corners] =
            new_point[mesh.cells[c * corners + corner]];
    const double *before = solve(mesh, problems[k].wall, defaults()).distance;
    const double *after =
        solve(shuffled, wall_where_zero(shuffled, problems[k].exact), defaults()).distance;
    for (hcd_index i = 0; i < mesh.point_count; i++)
      assert_between(largest_difference(1, &before[i], &after[new_point[i]]), 0, 1e-12);
  }
}

TEST(unit_place_and_orientation_do_not_matter) {
  const test_case problems[] = {half_annulus(12), corner(8, 4), sphere_band(8)};
  const double units[] = {1e-200, 1e-7, 1, 1e6, 1e200};
  for (int k = 0; k < COUNT(problems); k++) {
    const test_mesh mesh = problems[k].mesh;
    const test_result before = solve(mesh, problems[k].wall, defaults());
    for (int u = 0; u < COUNT(units); u++) {
      const test_mesh moved = copy_mesh(mesh);
      for (hcd_index i = 0; i < mesh.point_count; i++) {
        const hcd_vec x = mesh.points[i];
        const hcd_vec turned = {0.6 * x.x - 0.8 * x.z, 0.64 * x.x + 0.6 * x.y + 0.48 * x.z,
                                0.48 * x.x - 0.8 * x.y + 0.36 * x.z};
        moved.points[i] = hcd_scale(units[u], hcd_add(turned, (hcd_vec){u == 2 ? 1e5 : 0, -3, 0}));
      }
      const test_result after = solve(moved, problems[k].wall, defaults());
      for (hcd_index i = 0; i < mesh.point_count; i++)
        after.distance[i] /= units[u];
      assert_int_equal(after.report.correction, before.report.correction);
      assert_between(largest_difference(mesh.point_count, before.distance, after.distance), 0,
                     1e-5);
    }
  }
}

TEST(thread_count_does_not_change_a_bit) {
  const test_case problems[] = {half_annulus(40), shell(4)};
  const int usual = omp_get_max_threads();
  for (int k = 0; k < COUNT(problems); k++) {
    omp_set_num_threads(1);
    const test_result one = solve(problems[k].mesh, problems[k].wall, defaults());
    omp_set_num_threads(5);
    const test_result five = solve(problems[k].mesh, problems[k].wall, defaults());
    assert_memory_equal(one.distance, five.distance, problems[k].mesh.point_count * sizeof(double));
  }
  omp_set_num_threads(usual);
}

/* Moves, merges and rewires points until little of a mesh is left. */
static void damage(test_mesh mesh, uint64_t *seed) {
  const hcd_index entries = mesh.cell_count * (mesh.dimension + 1);
  const double extremes[] = {0, 1e-300, 1e-17, 1e17, 1e300};
  for (int blow = (int)random_between(seed, 1, 30); blow > 0; blow--) {
    const hcd_index a = (hcd_index)random_between(seed, 0, mesh.point_count);
    const hcd_index b = (hcd_index)random_between(seed, 0, mesh.point_count);
    const double kind = random_between(seed, 0, 1);
    if (kind < 0.3)
      mesh.points[a] = mesh.points[b];
    else if (kind < 0.6)
      mesh.cells[(hcd_index)random_between(seed, 0, entries)] = a;
    else if (kind < 0.98)
      mesh.points[a].x = random_between(seed, -1, 2);
    else
      mesh.points[a].y = extremes[b % COUNT(extremes)];
  }
}

TEST(damaged_meshes_get_a_sane_result_or_a_message) {
  int solved_count = 0;
  for (uint64_t trial = 0; trial < 400; trial++) {
    uint64_t seed = trial;
    const test_mesh mesh = random_mesh(trial);
    damage(mesh, &seed);
    hcd_options options = defaults();
    options.scheme = trial % 7 == 0 ? HCD_SCHEME_PAPER : HCD_SCHEME_FITTED;
    options.outer_condition = trial % 5 == 0 ? HCD_OUTER_ROBIN : HCD_OUTER_SONER;
    options.max_iterations = 50;
    const test_wall wall =
        trial % 4 ? random_sources(mesh, trial) : (test_wall){.dimension = WHOLE_BOUNDARY};
    const test_result result = try_solve(NULL, mesh, wall, options);
    if (result.status != HCD_OK) {
      assert_true(strlen(result.error) > 20);
      continue;
    }
    solved_count++;
    for (hcd_index i = 0; i < mesh.point_count && options.scheme == HCD_SCHEME_FITTED; i++)
      if (result.labels[i] != HCD_NO_LABEL)
        assert_true(result.distance[i] >= 0 && isfinite(result.distance[i]));
  }
  assert_between(solved_count, 395, 400);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_promise_holds),
      cmocka_unit_test(extrapolation_that_overshoots_is_mended_and_named),
      cmocka_unit_test(numbering_does_not_matter),
      cmocka_unit_test(unit_place_and_orientation_do_not_matter),
      cmocka_unit_test(thread_count_does_not_change_a_bit),
      cmocka_unit_test(damaged_meshes_get_a_sane_result_or_a_message),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
