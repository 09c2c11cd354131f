/* The wall distance at the cell centres of a channel of hexahedra, as a flow solver needs it. */
#include <hcd.h>
#include <stdio.h>

enum { LAYERS = 4, POINTS = 4 * (LAYERS + 1) };

int main(void) {
  /* A column of cells, each twice as high as the one below. */
  double points[POINTS][3];
  int32_t hexahedra[LAYERS][8];
  for (int i = 0; i < POINTS; i++) {
    points[i][0] = i % 4 == 1 || i % 4 == 2;
    points[i][1] = i % 4 >= 2;
    points[i][2] = 0.01 * ((1 << i / 4) - 1);
  }
  for (int k = 0; k < 8 * LAYERS; k++)
    hexahedra[k / 8][k % 8] = k / 8 * 4 + k % 8;
  const int32_t floor_face[] = {0, 1, 2, 3};

  const hcd_block fluid = {.size = sizeof fluid,
                           .point_count = POINTS,
                           .points = {points, HCD_DOUBLE},
                           .cell_count = LAYERS,
                           .shape = HCD_SHAPE_HEXAHEDRON,
                           .nodes = {hexahedra, HCD_INT32}};
  hcd_block wall = fluid; /* a patch on the same points */
  wall.cell_count = 1;
  wall.shape = HCD_SHAPE_QUAD;
  wall.nodes.data = floor_face;

  double distance[LAYERS];
  hcd_context *context = NULL;
  hcd_problem *problem = NULL;
  hcd_result *result = NULL;
  const bool failed =
      hcd_context_create(&context) || hcd_problem_create(context, &problem) ||
      hcd_problem_add_block(problem, &fluid) || hcd_problem_add_block(problem, &wall) ||
      hcd_problem_choose_cells(problem, HCD_ROLE_WALL, 1, wall.cell_count, NULL, NULL) ||
      hcd_problem_set_outputs(problem, HCD_OUTPUT_CELL_DISTANCE) ||
      hcd_problem_solve(problem, NULL, &result) ||
      hcd_result_get_cell_field(result, 0, HCD_CELL_DISTANCE, distance);
  if (failed) {
    fprintf(stderr, "%s\n", hcd_context_get_error(context));
  } else {
    const hcd_report *report = hcd_result_get_report(result);
    for (int k = 0; k < report->warning_count; k++)
      fprintf(stderr, "%s\n", report->warnings[k]);
    for (int cell = 0; cell < LAYERS; cell++)
      printf("cell %d: %.3f\n", cell, distance[cell]);
  }

  hcd_result_destroy(result);
  hcd_problem_destroy(problem);
  hcd_context_destroy(context);
  return failed;
}
