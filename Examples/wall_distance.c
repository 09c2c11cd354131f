/* The distance to the floor of a unit square, on a mesh of four triangles. */
#include <hcd.h>
#include <stdio.h>

int main(void) {
  const double points[] = {0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0, 0.5, 0.5, 0};
  const hcd_index triangles[] = {0, 1, 4, 1, 2, 4, 2, 3, 4, 3, 0, 4};
  const hcd_index floor_edge[] = {0, 1};
  double distance[5];

  hcd_context *context = NULL;
  hcd_mesh *mesh = NULL;
  hcd_wall *wall = NULL;
  hcd_solution *solution = NULL;
  const bool failed =
      hcd_context_create(&context) || hcd_mesh_create(context, 2, 5, points, 4, triangles, &mesh) ||
      hcd_wall_create(mesh, &wall) || hcd_wall_add_cells(wall, 1, 1, floor_edge, NULL) ||
      hcd_solve(wall, NULL, &solution) ||
      hcd_solution_get_field(solution, HCD_FIELD_DISTANCE, distance);
  if (failed) {
    fprintf(stderr, "%s\n", hcd_context_get_error(context));
  } else {
    const hcd_report *report = hcd_solution_get_report(solution);
    for (int k = 0; k < report->warning_count; k++)
      fprintf(stderr, "%s\n", report->warnings[k]);
    for (int i = 0; i < 5; i++)
      printf("point %d: %.3f\n", i, distance[i]);
  }

  hcd_solution_destroy(solution);
  hcd_wall_destroy(wall);
  hcd_mesh_destroy(mesh);
  hcd_context_destroy(context);
  return failed;
}
