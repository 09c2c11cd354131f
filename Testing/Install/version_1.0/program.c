/* A user's program from the time of version 1.0, which calls each function of the header beside it.
 * Both stand for programs that are already compiled: never update them. */
#include "hcd.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = 9, POINTS = SIDE * SIDE * SIDE, CELLS = 6 * (SIDE - 1) * (SIDE - 1) * (SIDE - 1) };
enum { FLOOR_LABEL = 7 };

static hcd_context *context;
static double points[POINTS][3];
static hcd_index cells[CELLS][4];

#define REQUIRE(condition) require(condition, #condition)

static void require(bool holds, const char *condition) {
  if (holds)
    return;
  (void)fprintf(stderr, "Failed: %s. %s\n", condition, hcd_context_get_error(context));
  exit(1);
}

/* The unit cube. Each small cube has a tetrahedron for each way along its edges to its far corner.
 */
static void make_cube(void) {
  const hcd_index steps[3] = {1, SIDE, SIDE * SIDE};
  int cell = 0;
  for (hcd_index i = 0; i < POINTS; i++) {
    for (int axis = 0; axis < 3; axis++)
      points[i][axis] = (i / steps[axis] % SIDE) / (SIDE - 1.0);
    for (int way = 0; way < 6 && points[i][0] < 1 && points[i][1] < 1 && points[i][2] < 1; way++) {
      cells[cell][0] = i;
      cells[cell][1] = i + steps[way % 3];
      cells[cell][2] = cells[cell][1] + steps[(way + 1 + way / 3) % 3];
      cells[cell++][3] = i + steps[0] + steps[1] + steps[2];
    }
  }
}

static bool count_call(void *calls, const char *stage, double fraction) {
  ++*(int *)calls;
  return stage && fraction >= 0 && fraction <= 1;
}

static void measure_from_floor(const hcd_mesh *mesh) {
  hcd_index floor_points[SIDE * SIDE];
  int32_t labels[POINTS];
  for (int i = 0; i < SIDE * SIDE; i++) {
    floor_points[i] = i;
    labels[i] = FLOOR_LABEL;
  }
  hcd_wall *wall = NULL;
  REQUIRE(!hcd_wall_create(mesh, &wall));
  REQUIRE(!hcd_wall_add_points(wall, SIDE * SIDE, floor_points, labels));
  REQUIRE(!hcd_wall_add_cells(wall, 2, 1, (hcd_index[]){0, 1, SIDE + 1}, labels));

  /* Options that were added later must not be read from whatever follows these. */
  struct {
    hcd_options options;
    char other_data[256];
  } memory = {.options = HCD_DEFAULT_OPTIONS};
  memset(memory.other_data, 0x7f, sizeof memory.other_data);
  memory.options.correction = HCD_CORRECTION_EXTRAPOLATED;
  memory.options.solver = HCD_SOLVER_MUMPS;
  memory.options.viscosity = 0.125;
  hcd_solution *solution = NULL;
  REQUIRE(!hcd_solve(wall, &memory.options, &solution));

  const hcd_report *report = hcd_solution_get_report(solution);
  REQUIRE(report->viscosity == 0.125 && report->correction == HCD_CORRECTION_EXTRAPOLATED);
  REQUIRE(report->solver == HCD_SOLVER_MUMPS && report->has_straight_distance);
  REQUIRE(report->warning_count == 0);

  static double distance[POINTS];
  static double direction[POINTS][3];
  REQUIRE(!hcd_solution_get_field(solution, HCD_FIELD_DISTANCE, distance));
  REQUIRE(!hcd_solution_get_field(solution, HCD_FIELD_DIRECTION, *direction));
  REQUIRE(!hcd_solution_get_labels(solution, labels));
  for (int i = 0; i < POINTS; i++) {
    REQUIRE(fabs(distance[i] - points[i][2]) < 1e-3);
    REQUIRE(direction[i][2] > 0.99 && labels[i] == FLOOR_LABEL);
  }
  REQUIRE(!hcd_solution_probe(solution, 1, (double[]){0.1, 0.05, 0.02}, (hcd_index[]){0, 6}, *cells,
                              distance));
  REQUIRE(fabs(distance[0] - 0.02) < 1e-12);
  hcd_solution_destroy(solution);
  hcd_wall_destroy(wall);
}

static void measure_from_boundary(const hcd_mesh *mesh) {
  static double distance[POINTS];
  bool on_boundary[POINTS];
  hcd_options options = HCD_DEFAULT_OPTIONS;
  options.correction = HCD_CORRECTION_SHARP;
  hcd_wall *wall = NULL;
  hcd_solution *solution = NULL;
  REQUIRE(!hcd_wall_create(mesh, &wall));
  REQUIRE(hcd_solve(wall, &options, &solution) == HCD_ERROR_NO_WALL);
  REQUIRE(!hcd_wall_add_boundary(wall) && !hcd_solve(wall, &options, &solution));
  REQUIRE(!hcd_solution_get_field(solution, HCD_FIELD_DISTANCE, distance));
  REQUIRE(!hcd_mesh_get_boundary_points(mesh, on_boundary));
  for (int i = 0; i < POINTS; i++) {
    double exact = 1;
    for (int axis = 0; axis < 3; axis++)
      exact = fmin(exact, fmin(points[i][axis], 1 - points[i][axis]));
    REQUIRE(fabs(distance[i] - exact) < 1e-12 && on_boundary[i] == (exact == 0));
  }
  hcd_solution_destroy(solution);
  hcd_wall_destroy(wall);
}

int main(void) {
  int progress_calls = 0;
  hcd_mesh *mesh = NULL;
  make_cube();
  REQUIRE(strncmp(hcd_get_version(), "1.", 2) == 0 && !hcd_context_create(&context));
  hcd_context_set_progress(context, count_call, &progress_calls);
  hcd_context_set_memory_limit(context, 1000);
  REQUIRE(hcd_mesh_create(context, 3, POINTS, *points, CELLS, *cells, &mesh) == HCD_ERROR_MEMORY);
  hcd_context_set_memory_limit(context, 0);
  REQUIRE(!hcd_mesh_create(context, 3, POINTS, *points, CELLS, *cells, &mesh));
  REQUIRE(!hcd_mesh_mark_split(mesh, POINTS, 0, NULL));
  measure_from_floor(mesh);
  measure_from_boundary(mesh);
  REQUIRE(progress_calls > 0);
  hcd_mesh_destroy(mesh);
  hcd_context_destroy(context);
  return 0;
}
