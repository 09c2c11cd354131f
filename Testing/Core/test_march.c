/* Marching in the shadows, against distances in closed form. */
#include "marching.h"
#include "marching/facet_update.h"

#include <omp.h>

static march_error error_of_march(grid_shape shape, known_field field, double cell) {
  test_march march = open_march(make_grid(shape), field);
  assert_int_equal(hcd_solve_eikonal(&march.sharp), HCD_OK);
  const march_error error = measure_march(&march, field, cell);
  close_march(&march);
  return error;
}

static bool is_cut_away(hcd_vec x) {
  return x.x > 0.25 && x.y < 0.25;
}

/* From the origin. Unfolded about the edge, the way is straight. */
static known_way over_edge(hcd_vec x) {
  if (x.x <= 0.25 || x.y >= x.x)
    return (known_way){hcd_length(x), hcd_normalise(x), 0, true};
  const hcd_vec from_edge = {x.x - 0.25, x.y - 0.25, 0};
  const double level = sqrt(0.125) + hcd_length(from_edge);
  const hcd_vec way = hcd_add_scaled((hcd_vec){0, 0, x.z}, level, hcd_normalise(from_edge));
  return (known_way){hcd_length(way), hcd_normalise(way), 0, false};
}

static const grid_shape ROOM = {{24, 24, 24}, .is_hole = is_cut_away, .jitter = 0.15};

TEST(a_slanted_way_over_an_edge) {
  const march_error error = error_of_march(ROOM, over_edge, 1.0 / 24);
  assert_between(error.mean, 0, 0.02);
  assert_between(error.largest, 0, 0.08);
  assert_between(error.mean_turn, 0, 0.01);
}

static known_way round_bend(hcd_vec x) {
  if (x.x >= 1)
    return (known_way){x.y, {0, 1, 0}, 0, true};
  const double radius = fmax(hypot(x.x, x.y), 1);
  const double turn = atan2(fabs(x.y), x.x) - acos(1 / radius);
  return (known_way){sqrt(radius * radius - 1) + turn, {-sin(turn), cos(turn), 0}, 0, false};
}

static hcd_vec to_bend(hcd_vec x) {
  return (hcd_vec){(1 + x.x) * cos(PI * x.y), (1 + x.x) * sin(PI * x.y), x.z / 4};
}

TEST(round_a_bend) {
  for (int layers = 0; layers <= 5; layers += 5) { /* triangles, then tetrahedra */
    const march_error error =
        error_of_march((grid_shape){{20, 80, layers}, to_bend, .jitter = 0.15}, round_bend, 0.05);
    assert_between(error.mean, 0, 0.02);
    assert_between(error.largest, 0, 0.06);
    assert_between(error.mean_turn, 0, 0.01);
  }
}

static hcd_vec to_layers(hcd_vec x) {
  return to_bend((hcd_vec){x.x > 0 ? pow(1e-5, 1 - x.x) : 0, x.y, x.z});
}

static hcd_vec to_sheared_layers(hcd_vec x) {
  const double shear = (0.2 * pow(1e-5, 1 - x.x) + 0.03 * x.z) * sin(PI * x.y);
  return to_layers((hcd_vec){x.x, x.y + shear, x.z});
}

TEST(along_boundary_layers) {
  hcd_vec (*const maps[])(hcd_vec) = {to_layers, to_sheared_layers};
  for (int k = 0; k < COUNT(maps); k++) {
    const march_error error =
        error_of_march((grid_shape){{40, 60, 4}, .map = maps[k]}, round_bend, 0.05);
    assert_between(error.mean, 0, 0.02);
    assert_between(error.largest, 0, 0.1);
  }
}

TEST(two_ways_meet_in_a_ridge) {
  const march_error error = error_of_march(
      (grid_shape){{24, 24, 24}, .is_hole = is_in_pillar, .jitter = 0.15}, behind_pillar, 1.0 / 24);
  assert_between(error.mean, 0, 0.02);
  assert_between(error.largest, 0, 0.08);
  assert_between(error.mean_turn, 0, 0.02);
  assert_int_equal(error.wrong_labels, 0);
}

static hcd_vec to_tube(hcd_vec x) {
  return (hcd_vec){cos(2 * PI * x.y), sin(2 * PI * x.y), 3 * x.x};
}

/* The faceted tube unrolls exactly. */
static known_way on_tube(hcd_vec x) {
  const double round = atan2(x.y, x.x) * sin(PI / 64) / (PI / 64);
  const hcd_vec way = {-x.y * round, x.x * round, x.z};
  return (known_way){hcd_length(way), hcd_normalise(way), 0, hcd_length(way) == 0};
}

TEST(from_a_point_on_a_curved_surface) {
  const march_error error =
      error_of_march((grid_shape){{30, 64}, to_tube, .is_ring = true}, on_tube, 0.1);
  assert_between(error.mean, 0, 0.03);
  assert_between(error.largest, 0, 0.1);
}

TEST(places_within_the_cells_gain_as_much) {
  const grid_shape shapes[] = {ROOM, {{24, 24, 24}, .is_hole = is_in_pillar, .jitter = 0.15}};
  const known_field fields[] = {over_edge, behind_pillar};
  for (int k = 0; k < COUNT(shapes); k++) {
    test_march march = open_march(make_grid(shapes[k]), fields[k]);
    const hcd_mesh *mesh = march.sharp.mesh;
    assert_int_equal(hcd_solve_eikonal(&march.sharp), HCD_OK);
    double sum = 0;
    int count = 0;
    for (hcd_index c = 0; c < mesh->cell_count; c++) {
      const hcd_index *corner = mesh->cells[c].point;
      hcd_vec centre = {0};
      for (int j = 0; j < 4; j++)
        centre = hcd_add_scaled(centre, 0.25, mesh->points[corner[j]]);
      const known_way exact = fields[k](hcd_scale(mesh->unit, centre));
      if (exact.is_lit)
        continue;
      hcd_arrival arrival = {.value = INFINITY};
      for (int j = 0; j < 4; j++)
        hcd_arrive_from_facet(&march.sharp, centre, hcd_facet_opposite(mesh, c, corner[j]).point,
                              DBL_MAX, &arrival);
      const double best = arrival.value;
      assert_near(best * mesh->unit, exact.distance, 0.1 / 24);
      sum += fabs(best * mesh->unit - exact.distance);
      count++;
    }
    assert_between(sum / count, 0, 0.02 / 24);
    close_march(&march);
  }
}

static bool is_gap(hcd_vec x) {
  return x.x > 0.75 && x.x < 0.875;
}

static known_way from_left_side(hcd_vec x) {
  return (known_way){x.x, {1, 0, 0}, 7, x.x == 0};
}

TEST(a_plane_wave_is_exact_and_stops_at_a_gap) {
  test_march march =
      open_march(make_grid((grid_shape){{8, 8, 8}, .is_hole = is_gap}), from_left_side);
  assert_int_equal(hcd_solve_eikonal(&march.sharp), HCD_OK);
  for (hcd_index i = 0; i < march.sharp.mesh->point_count; i++) {
    const double x = place_of(&march, i).x;
    const known_way way = way_at(&march, i);
    assert_true(x < 0.8 ? fabs(way.distance - x) < 1e-14 : way.distance == INFINITY);
    assert_int_equal(way.label, x < 0.8 ? 7 : HCD_NO_LABEL);
  }
  close_march(&march);
}

static known_way from_origin(hcd_vec x) {
  return (known_way){.is_lit = hcd_length(x) == 0};
}

/* Bellman and Ford's relaxation, over the edges of the cells. */
static double *ways_along_edges(const hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  double *lengths = lasting_memory((size_t)mesh->point_count, sizeof *lengths);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    lengths[i] = sharp->distance[i];
  for (bool has_decreased = true; has_decreased;) {
    has_decreased = false;
    for (hcd_index k = 0; k < 16 * mesh->cell_count; k++) {
      const hcd_index a = mesh->cells[k / 16].point[k / 4 % 4];
      const hcd_index b = mesh->cells[k / 16].point[k % 4];
      const double length = lengths[a] + hcd_distance(mesh->points[a], mesh->points[b]);
      has_decreased |= length < lengths[b];
      lengths[b] = fmin(lengths[b], length);
    }
  }
  return lengths;
}

/* Stretched and sheared; a third of them tangled, and a third with cells of no volume. */
static test_mesh rough_mesh(uint64_t seed) {
  const test_mesh mesh = make_grid((grid_shape){
      {8, 8, 5}, .is_hole = is_in_pillar, .jitter = seed % 3 == 1 ? 0.9 : 0.15, .seed = seed});
  const bool has_flat_cells = seed % 3 == 2;
  const double stretch = pow(10, random_between(&seed, -3, 0));
  const double shear = random_between(&seed, -1, 1);
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    hcd_vec *x = &mesh.points[i];
    x->z = stretch * (has_flat_cells ? floor(2.5 * x->z + 0.01) : x->z);
    x->x += shear * x->z;
  }
  return mesh;
}

TEST(between_the_straight_line_and_the_way_along_edges) {
  for (uint64_t seed = 0; seed < 90; seed++) {
    test_march march = open_march(rough_mesh(seed), from_origin);
    const hcd_mesh *mesh = march.sharp.mesh;
    const double *longest = ways_along_edges(&march.sharp);
    const bool knows_straight = seed % 2;
    for (hcd_index i = 0; knows_straight && i < mesh->point_count; i++)
      march.sharp.straight[i] = hcd_length(mesh->points[i]);
    assert_int_equal(hcd_solve_eikonal(&march.sharp), HCD_OK);
    for (hcd_index i = 0; i < mesh->point_count; i++) {
      const double straight = hcd_length(mesh->points[i]);
      /* Without the straight line to hold it up, it may sag by a part of a cell. */
      const double sag = knows_straight ? 0 : (seed % 3 ? 0.4 : 0.1) / 8 / mesh->unit;
      assert_between(march.sharp.distance[i], straight - sag, longest[i] * (1 + 1e-4));
      assert_near(hcd_length(march.sharp.direction[i]), straight > 0, 1e-12);
    }
    close_march(&march);
  }
}

TEST(threads_do_not_change_a_bit) {
  const test_mesh mesh = make_grid((grid_shape){{40, 40, 40}, .is_hole = is_in_pillar});
  const int usual = omp_get_max_threads();
  test_march marches[2];
  for (int k = 0; k < 2; k++) {
    omp_set_num_threads(1 + 2 * k);
    marches[k] = open_march(mesh, from_origin);
    assert_int_equal(hcd_solve_eikonal(&marches[k].sharp), HCD_OK);
  }
  omp_set_num_threads(usual);
  const size_t count = (size_t)marches[0].sharp.mesh->point_count;
  assert_memory_equal(marches[0].sharp.distance, marches[1].sharp.distance, count * sizeof(double));
  assert_memory_equal(marches[0].sharp.direction, marches[1].sharp.direction,
                      count * sizeof(hcd_vec));
  close_march(&marches[0]);
  close_march(&marches[1]);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_slanted_way_over_an_edge),
      cmocka_unit_test(round_a_bend),
      cmocka_unit_test(along_boundary_layers),
      cmocka_unit_test(two_ways_meet_in_a_ridge),
      cmocka_unit_test(from_a_point_on_a_curved_surface),
      cmocka_unit_test(places_within_the_cells_gain_as_much),
      cmocka_unit_test(a_plane_wave_is_exact_and_stops_at_a_gap),
      cmocka_unit_test(between_the_straight_line_and_the_way_along_edges),
      cmocka_unit_test(threads_do_not_change_a_bit),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
