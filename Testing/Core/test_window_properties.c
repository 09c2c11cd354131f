/* What windows must give on any surface, tried on seeded random ones. */
#include "surfaces.h"

#include <omp.h>

#ifndef SEEDS
#define SEEDS 60
#endif

static uint64_t hole_seed;

static bool is_random_hole(hcd_vec x) {
  uint64_t seed = hole_seed + (uint64_t)(1e4 * x.x) * 10007 + (uint64_t)(1e4 * x.y);
  random_between(&seed, 0, 1);
  return random_between(&seed, 0, 1) < 0.15;
}

/* Crumpled, stretched up to a hundred times; every other one has holes, which make pinch points. */
static test_mesh random_surface(uint64_t seed, int size, double roughness) {
  hole_seed = seed;
  const test_mesh mesh = make_grid((grid_shape){{size, size},
                                                .is_hole = seed % 2 ? is_random_hole : NULL,
                                                .jitter = seed % 3 ? 0.24 : 0,
                                                .seed = seed});
  const double stretch = seed % 5 < 2 ? 1 : pow(10, random_between(&seed, -2, 0));
  const double height = roughness * pow(10, random_between(&seed, -2, 0.5)) / size;
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    hcd_vec *x = &mesh.points[i];
    x->z = roughness * 0.2 * sin(7 * x->x) * sin(5 * x->y) + random_between(&seed, 0, height);
    x->y *= stretch;
  }
  return mesh;
}

static hcd_index random_point(test_mesh mesh, uint64_t *seed) {
  return mesh.cells[(int)random_between(seed, 0, 3 * mesh.cell_count)];
}

/* Bellman and Ford's way along the edges. */
static double *along_edges(test_mesh mesh, hcd_index source) {
  double *distance = lasting_memory((size_t)mesh.point_count, sizeof *distance);
  for (hcd_index i = 0; i < mesh.point_count; i++)
    distance[i] = i == source ? 0 : INFINITY;
  for (bool has_fallen = true; has_fallen;) {
    has_fallen = false;
    for (hcd_index k = 0; k < 6 * mesh.cell_count; k++) {
      const hcd_index from = mesh.cells[k / 2];
      const hcd_index to = mesh.cells[k / 6 * 3 + (k / 2 + 1 + k % 2) % 3];
      const double way = distance[from] + hcd_distance(mesh.points[from], mesh.points[to]);
      has_fallen |= way < distance[to];
      distance[to] = fmin(distance[to], way);
    }
  }
  return distance;
}

TEST(a_way_is_between_the_straight_line_and_the_edges_and_is_the_same_back) {
  for (uint64_t trial = 0, seed = 0; trial < SEEDS; trial++) {
    const test_mesh mesh = random_surface(trial, 14, 1);
    const hcd_index source = random_point(mesh, &seed);
    const double *distance = ways_from(mesh, source, true).distance;
    const double *longest = along_edges(mesh, source);
    for (hcd_index k = 0; k < 3 * mesh.cell_count; k++) {
      const hcd_index i = mesh.cells[k];
      assert_int_equal(isfinite(distance[i]), isfinite(longest[i]));
      assert_between(distance[i], hcd_distance(mesh.points[i], mesh.points[source]) - 1e-12,
                     longest[i] + 1e-12);
    }
    const hcd_index target = random_point(mesh, &seed);
    assert_near(ways_from(mesh, target, true).distance[source], distance[target], 1e-11);
  }
}

/* Splits cells at a new point, which changes no distance. The point may lie on a side, at a corner
 * or within rounding of them, so the cells become caps and needles. Some cells are then repeated.
 */
static test_mesh with_slivers(test_mesh mesh, uint64_t seed) {
  mesh = copy_mesh(copy_mesh(mesh));
  const double weights[] = {0, 0, 1e-14, 1e-10, 1e-7, 1e-5, 1e-3, 0.5, 1};
  for (hcd_index left = mesh.cell_count / 4; left > 0; left--) {
    /* Often one of the last, so that slivers are split again. */
    const double first = left % 2 ? 0 : mesh.cell_count - 4;
    hcd_index *cell = &mesh.cells[3 * (int)random_between(&seed, first, mesh.cell_count)];
    const hcd_vec origin = mesh.points[cell[0]];
    hcd_vec place = origin;
    for (int k = 1; k < 3; k++)
      place = hcd_add_scaled(place, weights[(int)random_between(&seed, 0, COUNT(weights))] / 2,
                             hcd_subtract(mesh.points[cell[k]], origin));
    const hcd_index added = mesh.point_count++;
    mesh.points[added] = place;
    for (int k = 1; k < 4 && (k < 3 || left % 8 == 0); k++) {
      hcd_index *part = &mesh.cells[3 * mesh.cell_count++];
      part[0] = cell[k % 3];
      part[1] = cell[(k + 1) % 3];
      part[2] = added;
    }
    cell[2] = added;
  }
  return mesh;
}

TEST(slivers_and_degenerate_cells_change_nothing) {
  for (uint64_t trial = 0, seed = 0; trial < SEEDS; trial++) {
    const test_mesh mesh = random_surface(trial, 10, trial % 4 ? 1 : 0);
    const hcd_index source = random_point(mesh, &seed);
    const double *before = ways_from(mesh, source, true).distance;
    const double *after = ways_from(with_slivers(mesh, trial), source, true).distance;
    assert_between(largest_difference(mesh.point_count, before, after), 0, 1e-9);
  }
}

TEST(a_closed_loop_of_degenerate_cells_traps_no_window) {
  test_mesh mesh = copy_mesh(make_grid((grid_shape){.cells = {4, 4}}));
  const hcd_index line[] = {10, 11, 12, 13, 14};
  for (int a = 0; a < 5; a++)
    for (int b = a + 1; b < 5; b++)
      for (int c = b + 1; c < 5; c++) {
        hcd_index *cell = &mesh.cells[3 * mesh.cell_count++];
        cell[0] = line[a];
        cell[1] = line[b];
        cell[2] = line[c];
      }
  const double *distance = ways_from(mesh, 1, true).distance;
  for (hcd_index i = 0; i < mesh.point_count; i++)
    assert_near(distance[i], hcd_distance(mesh.points[i], mesh.points[1]), 1e-9);
}

static double tube_radius;

static hcd_vec to_thin_tube(hcd_vec x) {
  const double radius = tube_radius * (1 + x.x);
  return (hcd_vec){x.x, radius * cos(2 * PI * x.y), radius * sin(2 * PI * x.y)};
}

TEST(a_tube_as_thin_as_a_line_traps_no_window) {
  for (int power = 3; power < 18; power++) {
    tube_radius = pow(10, -power);
    const test_mesh tube =
        make_grid((grid_shape){{8, 6}, to_thin_tube, .is_ring = true, .jitter = 0.24});
    const double *distance = ways_from(tube, 3, true).distance;
    for (hcd_index i = 0; i < tube.point_count; i++)
      assert_near(distance[i], fabs(tube.points[i].x - tube.points[3].x), 10 * tube_radius + 1e-9);
  }
}

static hcd_vec to_layers(hcd_vec x) {
  return (hcd_vec){x.y, 1e-8 * (pow(1e8, x.x) - 1), 0};
}

/* Their thin triangles take many turns, as those of a loop do. */
TEST(boundary_layers_lose_no_window) {
  for (uint64_t trial = 0, seed = 0; trial < 4; trial++) {
    const test_mesh mesh =
        make_grid((grid_shape){{200, 40}, to_layers, .jitter = 0.2, .seed = trial});
    const hcd_index source = random_point(mesh, &seed);
    const double *distance = ways_from(mesh, source, true).distance;
    for (hcd_index i = 0; i < mesh.point_count; i++) {
      const double straight = hcd_distance(mesh.points[i], mesh.points[source]);
      assert_near(distance[i], straight, 1e-10 * straight);
    }
  }
}

/* Gives the mean relative error against the exact mode, which the tests above hold. */
static double check_tolerance(test_mesh mesh, hcd_index source) {
  const double *exact = ways_from(mesh, source, true).distance;
  const ways found = ways_from(mesh, source, false);
  double sum = 0;
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    assert_int_equal(isfinite(found.distance[i]), isfinite(exact[i]));
    if (!isfinite(exact[i]) || i == source)
      continue;
    assert_between(found.distance[i] / exact[i] - 1, -1e-11, 1e-2);
    assert_near(hcd_length(found.direction[i]), 1, 1e-12);
    sum += found.distance[i] / exact[i] - 1;
  }
  assert_between(sum / mesh.point_count, -1e-11, 2e-4);
  return sum / mesh.point_count;
}

TEST(the_tolerance_keeps_its_promise) {
  for (uint64_t trial = 0, seed = 0; trial < SEEDS / 10; trial++) {
    const test_mesh mesh = random_surface(trial, 100, 1);
    check_tolerance(mesh, random_point(mesh, &seed));
  }
}

static hcd_vec to_hills(hcd_vec x) {
  return (hcd_vec){x.x, x.y, 0.2 * sin(7 * x.x) * sin(5 * x.y)};
}

TEST(the_error_falls_under_refinement) {
  const double coarse =
      check_tolerance(make_grid((grid_shape){{100, 100}, to_hills, .jitter = 0.2}), 0);
  const double fine =
      check_tolerance(make_grid((grid_shape){{320, 320}, to_hills, .jitter = 0.2}), 0);
  assert_between(fine / coarse, 0, 0.7);
}

TEST(thread_count_does_not_change_a_bit) {
  const test_mesh mesh = random_surface(1, 100, 1);
  const int usual = omp_get_max_threads();
  omp_set_num_threads(1);
  const ways one = ways_from(mesh, mesh.cells[3000], false);
  omp_set_num_threads(5);
  const ways five = ways_from(mesh, mesh.cells[3000], false);
  omp_set_num_threads(usual);
  assert_memory_equal(one.distance, five.distance, mesh.point_count * sizeof(double));
  assert_memory_equal(one.direction, five.direction, mesh.point_count * sizeof(hcd_vec));
}

TEST(memory_stays_modest) {
  const test_mesh mesh = make_grid((grid_shape){{250, 250}, to_hills, .jitter = 0.2});
  const session s = open_session(mesh);
  assert_int_equal(hcd_wall_add_cells(s.wall, 0, 1, mesh.cells, NULL), HCD_OK);
  s.context->memory_limit = s.context->memory_used + 300 * (size_t)mesh.point_count;
  assert_true(isfinite(find_ways(s, false).distance[mesh.point_count - 1]));
  close_session(s);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_way_is_between_the_straight_line_and_the_edges_and_is_the_same_back),
      cmocka_unit_test(slivers_and_degenerate_cells_change_nothing),
      cmocka_unit_test(a_closed_loop_of_degenerate_cells_traps_no_window),
      cmocka_unit_test(a_tube_as_thin_as_a_line_traps_no_window),
      cmocka_unit_test(boundary_layers_lose_no_window),
      cmocka_unit_test(the_tolerance_keeps_its_promise),
      cmocka_unit_test(the_error_falls_under_refinement),
      cmocka_unit_test(memory_stays_modest),
      cmocka_unit_test(thread_count_does_not_change_a_bit)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
