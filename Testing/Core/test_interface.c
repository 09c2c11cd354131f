/* The functions that a plain solve does not reach: probes, split cells, progress and threads. */
#include "shapes.h"

#include <pthread.h>
#include <string.h>

static void solve_session(session *s, test_wall wall) {
  assert_int_equal(add_wall(s->wall, wall), HCD_OK);
  assert_int_equal(hcd_solve(s->wall, NULL, &s->solution), HCD_OK);
}

/* The largest error at the centres of all cells. */
static double error_at_centres(test_case problem) {
  const test_mesh mesh = problem.mesh;
  const int corners = mesh.dimension + 1;
  hcd_vec *centres = lasting_memory((size_t)mesh.cell_count, sizeof *centres);
  hcd_index *first_cell = lasting_memory((size_t)mesh.cell_count + 1, sizeof *first_cell);
  double *probed = lasting_memory((size_t)mesh.cell_count, sizeof *probed);
  double *exact = lasting_memory((size_t)mesh.cell_count, sizeof *exact);
  for (hcd_index c = 0; c < mesh.cell_count; c++) {
    for (int k = 0; k < corners; k++)
      centres[c] =
          hcd_add_scaled(centres[c], 1.0 / corners, mesh.points[mesh.cells[c * corners + k]]);
    first_cell[c + 1] = c + 1;
    exact[c] = problem.exact(centres[c]);
  }
  session s = open_session(mesh);
  solve_session(&s, problem.wall);
  assert_int_equal(hcd_solution_probe(s.solution, mesh.cell_count, (const double *)centres,
                                      first_cell, mesh.cells, probed),
                   HCD_OK);
  close_session(s);
  return largest_difference(mesh.cell_count, probed, exact);
}

static double from_origin(hcd_vec x) {
  return hcd_length(x);
}

TEST(probes_are_exact_in_sight_where_a_mean_of_the_points_is_not) {
  assert_between(error_at_centres(make_case((grid_shape){{3, 3, 3}, .jitter = 0.1}, from_origin)),
                 0, 1e-14);
}

TEST(probes_follow_the_way_round_obstacles_and_over_surfaces) {
  assert_between(error_at_centres(half_annulus(24)), 0, 0.02);
  assert_between(error_at_centres(corner(12, 2)), 0, 0.05);
  assert_between(error_at_centres(sphere_band(24)), 0, 4e-3);
}

TEST(probes_check_their_input) {
  const test_case problem = block(2, 2);
  session s = open_session(problem.mesh);
  solve_session(&s, problem.wall);
  const double place[] = {0.1, 0.1, 0};
  double distance = 0;
  assert_int_equal(hcd_solution_probe(s.solution, 0, NULL, NULL, NULL, NULL), HCD_OK);
  assert_int_equal(hcd_solution_probe(s.solution, 1, place, (hcd_index[]){0, 0}, NULL, &distance),
                   HCD_OK);
  assert_true(isnan(distance));
  assert_int_equal(
      hcd_solution_probe(s.solution, 1, place, (hcd_index[]){1, 0}, problem.mesh.cells, &distance),
      HCD_ERROR_INPUT);
  assert_int_equal(hcd_solution_probe(s.solution, 1, place, (hcd_index[]){0, 1},
                                      (hcd_index[]){0, 1, 99}, &distance),
                   HCD_ERROR_INPUT);
  assert_int_equal(hcd_solution_probe(s.solution, 1, NULL, NULL, NULL, NULL), HCD_ERROR_INPUT);
  close_session(s);
}

/* The distance from the centre of one cube to tagged points of its floor, 0 1 3 2, which is split
 * from 0 to 3. */
static double distance_of_centre(bool is_marked, hcd_index tagged_count) {
  session s = open_session(make_grid((grid_shape){{1, 1, 1}, .jitter = 0}));
  assert_int_equal(hcd_mesh_mark_split(s.mesh, 8, is_marked, (hcd_index[]){3, 0}), HCD_OK);
  solve_session(&s, (test_wall){TAGGED_POINTS, tagged_count, (hcd_index[]){0, 3, 1, 2}, NULL});
  double distance = 0;
  assert_int_equal(hcd_solution_probe(s.solution, 1, (double[]){0.5, 0.5, 0.5}, (hcd_index[]){0, 1},
                                      (hcd_index[]){0, 1, 3, 7}, &distance),
                   HCD_OK);
  close_session(s);
  return distance;
}

TEST(a_diagonal_between_tagged_points_is_wall_only_in_a_tagged_face) {
  assert_near(distance_of_centre(false, 3), 0.5, 1e-14);
  assert_near(distance_of_centre(true, 3), sqrt(0.5), 1e-14);
  assert_near(distance_of_centre(true, 4), 0.5, 1e-14);
}

TEST(null_is_refused_everywhere) {
  const test_case problem = block(2, 2);
  session s = open_session(problem.mesh);
  solve_session(&s, problem.wall);
  session none = s;
  const hcd_status statuses[] = {
      hcd_context_create(NULL),
      hcd_mesh_create(NULL, 2, 0, NULL, 0, NULL, &none.mesh),
      hcd_mesh_create(s.context, 2, 0, NULL, 0, NULL, NULL),
      hcd_mesh_mark_split(NULL, 0, 0, NULL),
      hcd_mesh_mark_split(s.mesh, 99, 0, NULL),
      hcd_mesh_get_boundary_points(NULL, NULL),
      hcd_mesh_get_boundary_points(s.mesh, NULL),
      hcd_wall_create(NULL, &none.wall),
      hcd_wall_create(s.mesh, NULL),
      hcd_wall_add_cells(NULL, 0, 0, NULL, NULL),
      hcd_wall_add_points(NULL, 0, NULL, NULL),
      hcd_wall_add_boundary(NULL),
      hcd_solve(NULL, NULL, &none.solution),
      hcd_solve(s.wall, NULL, NULL),
      hcd_solution_get_field(NULL, HCD_FIELD_PHI, NULL),
      hcd_solution_get_field(s.solution, HCD_FIELD_PHI, NULL),
      hcd_solution_get_labels(NULL, NULL),
      hcd_solution_get_labels(s.solution, NULL),
      hcd_solution_probe(NULL, 1, NULL, NULL, NULL, NULL),
  };
  for (int k = 0; k < COUNT(statuses); k++)
    assert_int_equal(statuses[k], HCD_ERROR_INPUT);
  assert_true(!none.mesh && !none.wall && !none.solution && !hcd_solution_get_report(NULL));
  hcd_context_set_progress(NULL, NULL, NULL);
  hcd_context_set_memory_limit(NULL, 0);
  assert_says(hcd_context_get_error(NULL), "no context");
  assert_says(hcd_get_version(), ".");
  close_session(s);
}

TEST(a_wall_grows_part_by_part) {
  const test_case problem = block(6, 2);
  session s = open_session(problem.mesh);
  for (hcd_index k = 0; k < 6; k++)
    assert_int_equal(hcd_wall_add_cells(s.wall, 1, 1, (hcd_index[]){7 * k, 7 * k + 7}, NULL),
                     HCD_OK);
  solve_session(&s, (test_wall){0});
  double distance[49];
  assert_int_equal(hcd_solution_get_field(s.solution, HCD_FIELD_DISTANCE, distance), HCD_OK);
  assert_between(measure_error(problem.mesh, distance, problem.exact).largest, 0, 1e-12);
  close_session(s);
}

typedef struct watcher {
  pthread_t thread;
  const char *stage;
  double fraction;
  int stage_count, cancel_at_stage;
  bool is_orderly;
} watcher;

static bool watch(void *data, const char *stage, double fraction) {
  watcher *seen = data;
  seen->is_orderly &= fraction >= seen->fraction && pthread_equal(seen->thread, pthread_self());
  seen->stage_count += !seen->stage || strcmp(stage, seen->stage) != 0;
  seen->stage = stage;
  seen->fraction = fraction;
  return seen->stage_count != seen->cancel_at_stage;
}

TEST(progress_rises_and_each_stage_can_be_cancelled) {
  const test_case problem = half_annulus(20);
  hcd_context *context = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  for (int stage = 1; stage <= 11; stage++) {
    watcher seen = {.thread = pthread_self(), .cancel_at_stage = stage, .is_orderly = true};
    hcd_context_set_progress(context, watch, &seen);
    assert_int_equal(
        try_solve(context, problem.mesh, problem.wall, with_correction(HCD_CORRECTION_EXTRAPOLATED))
            .status,
        stage <= 10 ? HCD_CANCELLED : HCD_OK);
    assert_int_equal(seen.stage_count, stage <= 10 ? stage : 10);
    assert_true(seen.is_orderly && (seen.fraction == 1) == (stage >= 10));
  }
  hcd_context_destroy(context);
}

typedef struct errand {
  test_case problem;
  test_result result;
} errand;

static void *run_errand(void *data) {
  errand *task = data;
  hcd_options options = defaults();
  options.solver = HCD_SOLVER_MUMPS;
  for (int repeat = 0; repeat < 10; repeat++)
    task->result = try_solve(NULL, task->problem.mesh, task->problem.wall, options);
  return NULL;
}

TEST(two_threads_may_use_mumps_at_once) {
  errand alone = {.problem = shell(2)};
  errand together[2] = {alone, alone};
  run_errand(&alone);
  pthread_t threads[2];
  for (int k = 0; k < 2; k++)
    assert_int_equal(pthread_create(&threads[k], NULL, run_errand, &together[k]), 0);
  for (int k = 0; k < 2; k++) {
    assert_int_equal(pthread_join(threads[k], NULL), 0);
    assert_int_equal(together[k].result.status, HCD_OK);
    assert_between(largest_difference(alone.problem.mesh.point_count, alone.result.distance,
                                      together[k].result.distance),
                   0, 1e-12);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(probes_are_exact_in_sight_where_a_mean_of_the_points_is_not),
      cmocka_unit_test(probes_follow_the_way_round_obstacles_and_over_surfaces),
      cmocka_unit_test(probes_check_their_input),
      cmocka_unit_test(a_diagonal_between_tagged_points_is_wall_only_in_a_tagged_face),
      cmocka_unit_test(null_is_refused_everywhere),
      cmocka_unit_test(a_wall_grows_part_by_part),
      cmocka_unit_test(progress_rises_and_each_stage_can_be_cancelled),
      cmocka_unit_test(two_threads_may_use_mumps_at_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
