/* Marching across periodic sides, with links made by hand. */
#include "marching.h"

/* Gives the number of links that are partners. */
static int check_partners(const test_march *march) {
  const hcd_sharp *sharp = &march->sharp;
  int count = 0;
  for (hcd_index k = 0; k < sharp->mesh->link_count; k++) {
    const hcd_link *link = &sharp->mesh->links[k];
    if (!hcd_is_partner(link) || sharp->state[link->point] != HCD_IN_SHADOW)
      continue;
    assert_true(sharp->distance[link->point] == sharp->distance[link->from[0]]);
    assert_int_equal(sharp->labels[link->point], sharp->labels[link->from[0]]);
    count++;
  }
  return count;
}

static march_error march_across(grid_shape shape, known_field field, int period_count,
                                const hcd_motion *periods, double cell, bool sides_match) {
  test_march march = open_march(make_grid(shape), field);
  link_sides(march.session.mesh, period_count, periods);
  assert_int_equal(hcd_solve_eikonal(&march.sharp), HCD_OK);
  assert_int_equal(2 * check_partners(&march) > march.sharp.mesh->link_count, sides_match);
  const march_error error = measure_march(&march, field, cell);
  close_march(&march);
  return error;
}

/* From the nearest copy of two sources, in a box that repeats along every axis. */
static known_way in_lattice(hcd_vec x, int dimension) {
  const hcd_vec sources[2] = {{0.21, 0.23, 0.78}, {0.62, 0.31, 0.7}};
  known_way best = {.distance = INFINITY};
  for (int k = 0; k < 2; k++) {
    const hcd_vec to_x = hcd_subtract(x, sources[k]);
    const hcd_vec way = {remainder(to_x.x, 1), remainder(to_x.y, 1),
                         dimension == 3 ? remainder(to_x.z, 1) : 0};
    if (hcd_length(way) < best.distance)
      best = (known_way){hcd_length(way), hcd_normalise(way), k, hcd_length(way) < 0.15};
  }
  return best;
}

static known_way in_square(hcd_vec x) {
  return in_lattice(x, 2);
}

static known_way in_cube(hcd_vec x) {
  return in_lattice(x, 3);
}

TEST(three_translations_with_sides_that_match_or_not) {
  const hcd_motion periods[] = {hcd_translation((hcd_vec){1, 0, 0}),
                                hcd_translation((hcd_vec){0, 1, 0}),
                                hcd_translation((hcd_vec){0, 0, 1})};
  for (int k = 0; k < 4; k++) {
    const bool sides_match = k % 2;
    const int dimension = 2 + k / 2;
    const grid_shape shape = {{16, 16, dimension == 3 ? 16 : 0}, .jitter = sides_match ? 0 : 0.15};
    const march_error error = march_across(shape, dimension == 3 ? in_cube : in_square, dimension,
                                           periods, 1.0 / 16, sides_match);
    assert_between(error.mean, 0, 0.02);
    assert_between(error.largest, 0, sides_match ? 0.1 : 0.2);
    assert_between(error.wrong_labels, 0, dimension == 3 ? 25 : 2);
  }
}

static hcd_vec to_sector(hcd_vec x) {
  return (hcd_vec){(1 + x.x) * cos(x.y * PI / 3), (1 + x.x) * sin(x.y * PI / 3), x.z / 2};
}

static known_way in_ring(hcd_vec x) {
  const double turn = remainder(atan2(x.y, x.x) - 0.2, PI / 3) - atan2(x.y, x.x);
  const hcd_vec way = hcd_subtract(x, (hcd_vec){1.5 * cos(turn), -1.5 * sin(turn), 0.25});
  return (known_way){hcd_length(way), hcd_normalise(way), 0, hcd_length(way) < 0.15};
}

TEST(directions_turn_with_a_rotation) {
  const hcd_motion period = hcd_rotation(PI / 3, (hcd_vec){0, 0, 1}, (hcd_vec){0});
  for (int sides_match = 0; sides_match < 2; sides_match++) {
    const grid_shape shape = {{16, 24, 8}, to_sector, .jitter = sides_match ? 0 : 0.15};
    const march_error error = march_across(shape, in_ring, 1, &period, 1.0 / 16, sides_match);
    assert_between(error.mean, 0, 0.02);
    assert_between(error.largest, 0, 0.1);
    assert_between(error.mean_turn, 0, 0.03);
  }
}

/* A strip whose period is slanted: a plane wave along y leaves it sideways again and again. */
static hcd_vec to_slanted_strip(hcd_vec x) {
  return (hcd_vec){x.x / 4 + 2 * x.y, 2 * x.y, x.z / 4};
}

static known_way along_y(hcd_vec x) {
  return (known_way){x.y, {0, 1, 0}, 0, x.y == 0};
}

TEST(a_way_crosses_many_times) {
  const hcd_motion period = hcd_translation((hcd_vec){0.25, 0, 0});
  for (int sides_match = 0; sides_match < 2; sides_match++) {
    const grid_shape shape = {{4, 40, 4}, to_slanted_strip, .jitter = sides_match ? 0 : 0.15};
    assert_between(march_across(shape, along_y, 1, &period, 0.05, sides_match).largest, 0, 0.02);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(three_translations_with_sides_that_match_or_not),
      cmocka_unit_test(directions_turn_with_a_rotation),
      cmocka_unit_test(a_way_crosses_many_times),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
