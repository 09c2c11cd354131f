/* print_fields MESH.vtk: prints the distance and the viscous distance at each point, to all digits.
 * The file is as Gmsh saves it, and its cell array is 1 on the wall. */
#include <hcd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool holds, const char *fault) {
  if (holds)
    return;
  fprintf(stderr, "%s\n", fault);
  exit(1);
}

static void *allocate(int64_t count, size_t size) {
  void *array = calloc((size_t)count + 1, size);
  require(array, "There is no memory.");
  return array;
}

static void skip_past(FILE *file, const char *key) {
  char word[64] = "";
  while (strcmp(word, key) != 0)
    require(fscanf(file, "%63s", word) == 1, "The file is not as Gmsh saves it.");
}

static double read_number(FILE *file) {
  double number = 0;
  require(fscanf(file, "%lf", &number) == 1, "The file lacks a number.");
  return number;
}

static hcd_block read_block(FILE *file) {
  hcd_block block = {.size = sizeof block};
  skip_past(file, "POINTS");
  block.point_count = (int64_t)read_number(file);
  skip_past(file, "double");
  double *points = allocate(3 * block.point_count, sizeof *points);
  for (int64_t k = 0; k < 3 * block.point_count; k++)
    points[k] = read_number(file);

  skip_past(file, "CELLS");
  block.cell_count = (int64_t)read_number(file);
  const int64_t room = (int64_t)read_number(file);
  int64_t *nodes = allocate(room, sizeof *nodes);
  int64_t *offsets = allocate(block.cell_count, sizeof *offsets);
  for (int64_t cell = 0; cell < block.cell_count; cell++) {
    offsets[cell + 1] = offsets[cell] + (int64_t)read_number(file);
    require(offsets[cell] <= offsets[cell + 1] && offsets[cell + 1] <= room, "A cell is invalid.");
    for (int64_t k = offsets[cell]; k < offsets[cell + 1]; k++)
      nodes[k] = (int64_t)read_number(file);
  }

  skip_past(file, "CELL_TYPES");
  (void)read_number(file);
  uint8_t *shapes = allocate(block.cell_count, sizeof *shapes);
  for (int64_t cell = 0; cell < block.cell_count; cell++)
    shapes[cell] = (uint8_t)read_number(file);
  block.points = (hcd_array){points, HCD_DOUBLE};
  block.nodes = (hcd_array){nodes, HCD_INT64};
  block.offsets = (hcd_array){offsets, HCD_INT64};
  block.shapes = shapes;
  return block;
}

int main(int count, char **arguments) {
  require(count == 2, "Usage: print_fields MESH.vtk");
  FILE *file = fopen(arguments[1], "r");
  require(file, "The mesh does not open.");
  const hcd_block block = read_block(file);
  hcd_index *wall = allocate(block.cell_count, sizeof *wall);
  int64_t wall_count = 0;
  skip_past(file, "default");
  for (hcd_index cell = 0; cell < block.cell_count; cell++)
    if (read_number(file) == 1)
      wall[wall_count++] = cell;

  double *distance = allocate(block.point_count, sizeof *distance);
  double *viscous = allocate(block.point_count, sizeof *viscous);
  hcd_context *context = NULL;
  hcd_problem *problem = NULL;
  hcd_result *result = NULL;
  const bool failed = hcd_context_create(&context) || hcd_problem_create(context, &problem) ||
                      hcd_problem_add_block(problem, &block) ||
                      hcd_problem_choose_cells(problem, HCD_ROLE_WALL, 0, wall_count, wall, NULL) ||
                      hcd_problem_solve(problem, NULL, &result) ||
                      hcd_result_get_field(result, 0, HCD_FIELD_DISTANCE, distance) ||
                      hcd_result_get_field(result, 0, HCD_FIELD_VISCOUS_DISTANCE, viscous);
  require(!failed, hcd_context_get_error(context));
  for (int64_t i = 0; i < block.point_count; i++)
    printf("%.17g %.17g\n", distance[i], viscous[i]);
  return 0;
}
