/* The closed forms and the tree, against plain searches. */
#include "base/closest_point.h"
#include "marching/hopf_lax.h"
#include "support.h"
#include "wall/nearest_wall.h"

typedef struct facet_cost {
  hcd_vec corner[3];
  double u[3];
  hcd_vec x;
} facet_cost;

static double cost_at(const facet_cost *cost, double s, double t) {
  const double weight[3] = {1 - s, s * (1 - t), s * t};
  hcd_vec y = {0};
  double u = 0;
  for (int k = 0; k < 3; k++) {
    y = hcd_add_scaled(y, weight[k], cost->corner[k]);
    u += weight[k] * cost->u[k];
  }
  return u + hcd_distance(cost->x, y);
}

/* The cost is convex, so cutting a third off the interval keeps its minimum. */
static double least_across(const facet_cost *cost, double s) {
  double low = 0;
  double high = 1;
  for (int step = 0; step < 60; step++) {
    const double third = (high - low) / 3;
    if (cost_at(cost, s, low + third) < cost_at(cost, s, high - third))
      high -= third;
    else
      low += third;
  }
  return cost_at(cost, s, low);
}

static double least_cost(const facet_cost *cost) {
  double low = 0;
  double high = 1;
  for (int step = 0; step < 60; step++) {
    const double third = (high - low) / 3;
    if (least_across(cost, low + third) < least_across(cost, high - third))
      high -= third;
    else
      low += third;
  }
  return least_across(cost, low);
}

/* In turn: any triangle, a needle, a cap, a segment, and a thin cell with x close above it. */
static facet_cost random_facet(uint64_t *seed, int trial) {
  facet_cost cost = {.x = random_vec(seed, 1)};
  for (int k = 0; k < 3; k++)
    cost.corner[k] = random_vec(seed, 1);
  const hcd_vec middle = hcd_scale(0.5, hcd_add(cost.corner[0], cost.corner[1]));
  if (trial % 5 == 1 || trial % 5 == 2)
    cost.corner[2] = hcd_add(trial % 5 == 1 ? cost.corner[1] : middle, random_vec(seed, 1e-6));
  if (trial % 5 == 3)
    cost.corner[2] = cost.corner[1];
  if (trial % 5 == 4)
    cost.x = hcd_add(hcd_scale(0.5, hcd_add(middle, cost.corner[2])), random_vec(seed, 1e-6));
  return cost;
}

TEST(closest_point_is_the_least_distance) {
  uint64_t seed = 1;
  for (int trial = 0; trial < 200; trial++) {
    const facet_cost cost = random_facet(&seed, trial);
    const hcd_triangle triangle = {{cost.corner[0], cost.corner[1], cost.corner[2]}};
    assert_near(hcd_length(hcd_offset_to_triangle(cost.x, &triangle)), least_cost(&cost), 1e-9);
  }
}

TEST(hopf_lax_is_the_least_cost) {
  uint64_t seed = 2;
  for (int trial = 0; trial < 300; trial++) {
    facet_cost cost = random_facet(&seed, trial);
    const hcd_vec slope = random_vec(&seed, 0.9);
    for (int k = 0; k < 3; k++)
      cost.u[k] = hcd_dot(slope, cost.corner[k]);
    const hcd_mesh mesh = {.points = cost.corner};
    const hcd_index facet[3] = {0, 1, trial % 5 == 3 ? 1 : 2};
    hcd_step step = {.value = INFINITY};
    hcd_step_from_facet(&mesh, cost.u, cost.x, facet, &step);
    assert_near(step.value, least_cost(&cost), 1e-8);
    assert_near(step.weight[0] + step.weight[1] + step.weight[2], 1, 1e-12);
  }
}

TEST(hopf_lax_skips_points_without_a_value) {
  hcd_vec points[] = {{0, 0, 0}, {2, 0, 0}, {1, 1, 0}};
  const hcd_mesh mesh = {.points = points};
  hcd_step step = {.value = INFINITY};
  hcd_step_from_facet(&mesh, (double[]){1, 1, INFINITY}, (hcd_vec){1, 3, 4}, (hcd_index[]){0, 1, 2},
                      &step);
  assert_near(step.value, 6, 1e-14);
}

TEST(tree_finds_what_a_full_search_finds) {
  enum { ITEMS = 700 };
  uint64_t seed = 3;
  static hcd_triangle triangles[ITEMS];
  static hcd_vec outwards[ITEMS];
  for (int k = 0; k < ITEMS; k++) {
    const facet_cost shape = random_facet(&seed, k);
    const hcd_vec place = random_vec(&seed, 1);
    for (int corner = 0; corner < 3; corner++)
      triangles[k].corner[corner] = hcd_add_scaled(place, k % 7 ? 0.1 : 0, shape.corner[corner]);
  }
  hcd_context *context = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  for (hcd_index count = 1; count <= ITEMS; count = 3 * count + 1) {
    hcd_wall_tree walls = {.outwards = outwards};
    assert_int_equal(hcd_build_bvh(&context->scratch, count, triangles, &walls.tree), HCD_OK);
    for (int trial = 0; trial < 200; trial++) {
      const hcd_vec x = random_vec(&seed, 2);
      double least = INFINITY;
      for (hcd_index k = 0; k < count; k++)
        least = fmin(least, hcd_length(hcd_offset_to_triangle(x, &triangles[k])));
      assert_near(hcd_length(hcd_find_nearest(&walls, x, trial % walls.tree.first_leaf).offset),
                  least, 1e-14);
    }
  }
  hcd_finish_call(context, HCD_OK);
  hcd_context_destroy(context);
}

static bool is_wanted_item(const void *wanted, hcd_index item) {
  return item == *(const hcd_index *)wanted;
}

TEST(a_segment_finds_the_item_that_it_meets_from_any_guess) {
  enum { ITEMS = 300 };
  uint64_t seed = 5;
  static hcd_triangle triangles[ITEMS];
  for (int k = 0; k < ITEMS; k++) {
    const hcd_vec place = random_vec(&seed, 1);
    for (int corner = 0; corner < 3; corner++)
      triangles[k].corner[corner] = hcd_add(place, random_vec(&seed, k % 7 ? 0.1 : 0));
  }
  hcd_context *context = NULL;
  hcd_bvh tree;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  assert_int_equal(hcd_build_bvh(&context->scratch, ITEMS, triangles, &tree), HCD_OK);
  for (int trial = 0; trial < 10 * ITEMS; trial++) {
    const hcd_index item = trial % ITEMS;
    const hcd_index guess = trial % (2 * tree.first_leaf);
    const hcd_vec way = random_vec(&seed, trial % 11 ? 2 : 0);
    const hcd_vec met = tree.triangles[item].corner[trial / ITEMS % 3];
    hcd_segment_query query = {hcd_add_scaled(met, -random_between(&seed, 0, 1), way), way, 1e-12,
                               is_wanted_item, &item};
    const hcd_box *found = &tree.boxes[hcd_find_near_segment(&tree, &query, guess)];
    assert_true(found->begin <= item && item < found->end);
    query.start.x += 20;
    assert_int_equal(hcd_find_near_segment(&tree, &query, guess), 0);
  }
  hcd_finish_call(context, HCD_OK);
  hcd_context_destroy(context);
}

/* Straight and plane walls leave the boxes' axes to rounding. */
TEST(tree_holds_straight_walls_at_any_angle) {
  enum { PARTS = 12 };
  uint64_t seed = 4;
  hcd_context *context = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  for (int trial = 0; trial < 3000; trial++) {
    const hcd_vec start = random_vec(&seed, 1);
    const hcd_vec step = random_vec(&seed, 0.1);
    hcd_triangle segments[PARTS];
    hcd_vec outwards[PARTS] = {{0}};
    for (int k = 0; k < PARTS; k++) {
      const hcd_vec end = hcd_add_scaled(start, k + 1, step);
      segments[k] = (hcd_triangle){{hcd_add_scaled(start, k, step), end, end}};
    }
    hcd_wall_tree walls = {.outwards = outwards};
    assert_int_equal(hcd_build_bvh(&context->scratch, PARTS, segments, &walls.tree), HCD_OK);
    for (int k = 0; k < PARTS; k++)
      assert_near(
          hcd_length(hcd_find_nearest(&walls, hcd_add_scaled(start, k + 0.5, step), 0).offset), 0,
          1e-14);
    hcd_finish_call(context, HCD_OK);
  }
  hcd_context_destroy(context);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(closest_point_is_the_least_distance),
      cmocka_unit_test(hopf_lax_is_the_least_cost),
      cmocka_unit_test(hopf_lax_skips_points_without_a_value),
      cmocka_unit_test(tree_finds_what_a_full_search_finds),
      cmocka_unit_test(a_segment_finds_the_item_that_it_meets_from_any_guess),
      cmocka_unit_test(tree_holds_straight_walls_at_any_angle),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
