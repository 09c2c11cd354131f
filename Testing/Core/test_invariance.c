/* hcd_problem_solve gives the same result however its input is placed and numbered, and whatever
 * else is asked for. HCD_SEEDS in the environment sets how many random scenes each test tries. */
#include "invariance_scenes.h"

#include "base/motion.h"

#include <stdlib.h>
#include <string.h>

enum { QUICK_SEEDS = 3 * SCENE_KINDS };

typedef enum change { MOVE = 1, TURN = 2, SCALE = 4, RENUMBER = 8 } change;

/* What a changed scene gave, in the unit and the numbering of the plain one. */
typedef struct outcome {
  hcd_status status;
  int warning_count;
  bool is_extrapolated;
  char message[512];
  double *distance, *straight, *signed_distance, *viscous;
} outcome;

static hcd_index *shuffled(uint64_t *seed, int64_t count, bool is_shuffled) {
  hcd_index *order = lasting_memory((size_t)count, sizeof *order);
  for (hcd_index k = 0; k < count; k++) {
    const hcd_index other = is_shuffled ? (hcd_index)random_between(seed, 0, k + 1) : k;
    order[k] = order[other];
    order[other] = k;
  }
  return order;
}

/* Point i becomes point_at[i], and cell i becomes cell_at[i]. All its cells are of one size. */
static hcd_block changed_block(const hcd_block *block, const hcd_motion *motion, double scale,
                               const hcd_index *point_at, const hcd_index *cell_at) {
  const int64_t size = block->cell_count > 0 ? ((const int32_t *)block->offsets.data)[1] : 0;
  hcd_vec *points = lasting_memory((size_t)block->point_count, sizeof *points);
  int64_t *nodes = lasting_memory((size_t)(size * block->cell_count), sizeof *nodes);
  for (hcd_index i = 0; i < block->point_count; i++)
    points[point_at[i]] = hcd_scale(scale, hcd_move(motion, point_of(block, i)));
  for (int64_t k = 0; k < size * block->cell_count; k++) {
    const int64_t node = ((const int64_t *)block->nodes.data)[k];
    const bool is_face_size = block->shape == HCD_SHAPE_POLYHEDRON && k % 5 == 0;
    nodes[cell_at[k / size] * size + k % size] = is_face_size ? node : point_at[node];
  }
  hcd_block changed = *block;
  changed.points.data = points;
  changed.nodes.data = nodes;
  return changed;
}

static void choose(trial t, const scene_choice *choice, const hcd_index *number_at) {
  hcd_index *numbers = lasting_memory((size_t)choice->count, sizeof *numbers);
  for (hcd_index k = 0; k < choice->count; k++)
    numbers[k] = number_at[choice->numbers ? choice->numbers[k] : k];
  assert_int_equal(
      choice->is_of_points
          ? hcd_problem_choose_points(t.problem, choice->block, choice->count, numbers, NULL)
          : hcd_problem_choose_cells(t.problem, choice->role, choice->block, choice->count, numbers,
                                     NULL),
      HCD_OK);
}

static double *restored(trial t, const hcd_block *blocks, hcd_field field,
                        const hcd_index *point_at, double scale) {
  const double *values = field_of(t, blocks, 0, field);
  double *plain = lasting_memory((size_t)blocks->point_count, sizeof *plain);
  for (hcd_index i = 0; i < blocks->point_count; i++)
    plain[i] = values[point_at[i]] / scale;
  return plain;
}

static outcome solve_changed(const scene *plain, uint64_t seed, unsigned changes, hcd_route route,
                             unsigned outputs) {
  hcd_motion motion = hcd_rotation(changes & TURN ? random_between(&seed, 0, 2 * PI) : 0,
                                   hcd_normalise(random_vec(&seed, 1)), (hcd_vec){0});
  motion.shift =
      hcd_scale(changes & MOVE ? 1e6 * plain->size : 0, hcd_normalise(random_vec(&seed, 1)));
  const double scale = changes & SCALE ? pow(10, random_between(&seed, -9, 9)) : 1;
  hcd_block blocks[MOST_SCENE_BLOCKS];
  hcd_index *point_at[MOST_SCENE_BLOCKS];
  hcd_index *cell_at[MOST_SCENE_BLOCKS];
  for (int b = 0; b < MOST_SCENE_BLOCKS; b++) {
    point_at[b] = shuffled(&seed, plain->blocks[b].point_count, changes & RENUMBER);
    cell_at[b] = shuffled(&seed, plain->blocks[b].cell_count, changes & RENUMBER);
    blocks[b] = changed_block(&plain->blocks[b], &motion, scale, point_at[b], cell_at[b]);
  }
  trial t = open_trial(plain->block_count, blocks);
  for (const scene_choice *choice = plain->choices; choice->count > 0; choice++)
    choose(t, choice, (choice->is_of_points ? point_at : cell_at)[choice->block]);
  if (plain->is_whole_boundary)
    assert_int_equal(hcd_problem_choose_boundary(t.problem), HCD_OK);
  outputs &= plain->has_sides ? ~0U : ~(unsigned)HCD_OUTPUT_SIGNED_DISTANCE;
  assert_int_equal(hcd_problem_set_route(t.problem, route), HCD_OK);
  assert_int_equal(hcd_problem_set_outputs(t.problem, outputs), HCD_OK);
  outcome found = {.status = hcd_problem_solve(t.problem, NULL, &t.result)};
  const hcd_report *report = hcd_result_get_report(t.result);
  found.warning_count = report ? report->warning_count : 0;
  found.is_extrapolated = report && report->correction == HCD_CORRECTION_EXTRAPOLATED;
  strncpy(found.message,
          found.warning_count > 0 ? report->warnings[0] : hcd_context_get_error(t.context),
          sizeof found.message - 1);
  if (found.status == HCD_OK) {
    found.distance = restored(t, blocks, HCD_FIELD_DISTANCE, point_at[0], scale);
    found.straight = restored(t, blocks, HCD_FIELD_STRAIGHT_DISTANCE, point_at[0], scale);
  }
  if (found.status == HCD_OK && route == HCD_ROUTE_INSIDE && !(changes & TURN))
    found.viscous = restored(t, blocks, HCD_FIELD_VISCOUS_DISTANCE, point_at[0], scale);
  if (found.status == HCD_OK && outputs & HCD_OUTPUT_SIGNED_DISTANCE)
    found.signed_distance = restored(t, blocks, HCD_FIELD_SIGNED_DISTANCE, point_at[0], scale);
  close_trial(t);
  return found;
}

/* In cells, which are about 1. Moving a point by a million sizes costs it 1e-9 of a cell. */
static const double EXACT = 1e-6;

/* A volume's shadows are marched on simplices, and turning a box changes how it is split. */
static const double MARCHED = 0.35;

/* Of the distance. The defaults take the extrapolated Hopf-Cole solution where it is this good. */
static const double PROMISED = 0.002;

/* Uncorrected, it feels ties between edges, and the split: so it is not compared after a turn. */
static const double VISCOUS = 0.1;

static void assert_alike(const scene *plain, int seed, const outcome *a, const outcome *b,
                         bool is_in_place) {
  if (a->status != HCD_OK || b->status != HCD_OK || a->warning_count + b->warning_count > 0)
    fail_msg("seed %d, %s: \"%s\", then \"%s\"", seed, plain->name, a->message, b->message);
  for (hcd_index i = 0; i < plain->blocks->point_count; i++) {
    const bool is_marched = plain->is_volume && (isnan(a->straight[i]) || isnan(b->straight[i]));
    const double allowed = is_in_place  ? 1e-13
                           : is_marched ? MARCHED
                                        : EXACT + (a->is_extrapolated || b->is_extrapolated) *
                                                      PROMISED * a->distance[i];
    if (a->viscous && b->viscous && !(fabs(a->viscous[i] - b->viscous[i]) <= VISCOUS))
      fail_msg("seed %d, %s, point %d: viscous %.9g, then %.9g", seed, plain->name, i,
               a->viscous[i], b->viscous[i]);
    const bool has_signs = a->signed_distance && b->signed_distance;
    if (!(fabs(a->distance[i] - b->distance[i]) <= allowed) ||
        (has_signs && !(fabs(a->signed_distance[i] - b->signed_distance[i]) <= allowed)))
      fail_msg("seed %d, %s, point %d: %.9g, then %.9g", seed, plain->name, i,
               (has_signs ? a->signed_distance : a->distance)[i],
               (has_signs ? b->signed_distance : b->distance)[i]);
  }
}

static int seed_count(void) {
  const char *given = getenv("HCD_SEEDS");
  return given ? (int)strtol(given, NULL, 10) : QUICK_SEEDS;
}

static void assert_invariant(unsigned changes) {
  for (int seed = 0; seed < seed_count(); seed++) {
    const scene plain = make_scene(seed);
    for (hcd_route route = HCD_ROUTE_INSIDE; route <= HCD_ROUTE_STRAIGHT; route++) {
      const outcome before = solve_changed(&plain, seed, 0, route, HCD_OUTPUT_SIGNED_DISTANCE);
      const outcome after = solve_changed(&plain, seed, changes, route, HCD_OUTPUT_SIGNED_DISTANCE);
      assert_alike(&plain, seed, &before, &after, false);
    }
  }
}

TEST(moving_by_a_million_sizes_changes_nothing) {
  assert_invariant(MOVE);
}

TEST(turning_changes_nothing) {
  assert_invariant(TURN);
}

TEST(scaling_changes_nothing) {
  assert_invariant(SCALE);
}

TEST(renumbering_changes_nothing) {
  assert_invariant(RENUMBER);
}

TEST(all_of_these_change_nothing) {
  assert_invariant(MOVE | TURN | SCALE | RENUMBER);
}

TEST(more_outputs_change_nothing) {
  const unsigned all = 2 * HCD_OUTPUT_WALL_VALUES - 1;
  for (int seed = 0; seed < seed_count(); seed++) {
    const scene plain = make_scene(seed);
    uint64_t random = seed;
    for (hcd_route route = HCD_ROUTE_INSIDE; route <= HCD_ROUTE_STRAIGHT; route++) {
      const unsigned some = 1 + (unsigned)random_between(&random, 0, all);
      const outcome bare = solve_changed(&plain, seed, TURN, route, 0);
      const outcome rich = solve_changed(&plain, seed, TURN, route, seed % 2 ? all : some);
      assert_alike(&plain, seed, &bare, &rich, true);
    }
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(moving_by_a_million_sizes_changes_nothing),
      cmocka_unit_test(turning_changes_nothing),
      cmocka_unit_test(scaling_changes_nothing),
      cmocka_unit_test(renumbering_changes_nothing),
      cmocka_unit_test(all_of_these_change_nothing),
      cmocka_unit_test(more_outputs_change_nothing),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
