#include "problems.h"

/* The corners of a box that each cell of it takes, and -1 after each cell. */
static const int *pattern_of(hcd_shape shape) {
  static const int quad[] = {0, 1, 2, 3, -1, -1};
  static const int triangles[] = {0, 1, 2, -1, 0, 2, 3, -1, -1};
  static const int hexahedron[] = {0, 1, 2, 3, 4, 5, 6, 7, -1, -1};
  static const int wedges[] = {0, 1, 2, 4, 5, 6, -1, 0, 2, 3, 4, 6, 7, -1, -1};
  static const int tetrahedra[] = {0, 1, 2, 6,  -1, 0, 2, 3, 6,  -1, 0, 3, 7, 6,  -1, 0,
                                   7, 4, 6, -1, 0,  4, 5, 6, -1, 0,  5, 1, 6, -1, -1};
  /* Its faces are wound either way, as files have them. */
  static const int polyhedron[] = {0, 1, 2, 3, 4, 5, 6, 7, 0, 1, 5, 4,  1,
                                   2, 6, 5, 3, 2, 6, 7, 0, 4, 7, 3, -1, -1};
  switch (shape) {
  case HCD_SHAPE_TRIANGLE:
    return triangles;
  case HCD_SHAPE_HEXAHEDRON:
    return hexahedron;
  case HCD_SHAPE_WEDGE:
    return wedges;
  case HCD_SHAPE_TETRAHEDRON:
    return tetrahedra;
  case HCD_SHAPE_POLYHEDRON:
    return polyhedron;
  default:
    return quad;
  }
}

hcd_block make_boxes(hcd_shape shape, const int low[3], const int high[3],
                     hcd_vec (*map)(hcd_vec)) {
  const int nx = high[0] - low[0] + 1;
  const int ny = high[1] - low[1] + 1;
  const int nz = high[2] - low[2] + 1;
  const int count = nx * ny * nz;
  hcd_vec *points = lasting_memory(count, sizeof *points);
  int64_t *nodes = lasting_memory(30 * (size_t)count, sizeof *nodes);
  int32_t *offsets = lasting_memory(6 * (size_t)count + 1, sizeof *offsets);
  hcd_block block = {.size = sizeof block,
                     .point_count = count,
                     .points = {points, HCD_DOUBLE},
                     .shape = shape,
                     .nodes = {nodes, HCD_INT64},
                     .offsets = {offsets, HCD_INT32}};
  for (int p = 0, used = 0; p < count; p++) {
    const int place[3] = {p % nx, p / nx % ny, p / nx / ny};
    points[p] = (hcd_vec){low[0] + place[0], low[1] + place[1], low[2] + place[2]};
    points[p] = map ? map(points[p]) : points[p];
    if (place[0] == nx - 1 || place[1] == ny - 1 || (nz > 1 && place[2] == nz - 1))
      continue;
    const int corners[4] = {p, p + 1, p + nx + 1, p + nx};
    for (const int *corner = pattern_of(shape); *corner >= 0; corner++) {
      for (int k = 0; *corner >= 0; corner++, k++) {
        if (shape == HCD_SHAPE_POLYHEDRON && k % 4 == 0)
          nodes[used++] = 4;
        nodes[used++] = corners[*corner % 4] + *corner / 4 * nx * ny;
      }
      offsets[++block.cell_count] = used;
    }
  }
  return block;
}

hcd_vec point_of(const hcd_block *block, int64_t point) {
  return ((const hcd_vec *)block->points.data)[point];
}

trial open_trial(int block_count, const hcd_block *blocks) {
  trial t = {0};
  assert_int_equal(hcd_context_create(&t.context), HCD_OK);
  assert_int_equal(hcd_problem_create(t.context, &t.problem), HCD_OK);
  for (int b = 0; b < block_count; b++)
    assert_int_equal(hcd_problem_add_block(t.problem, &blocks[b]), HCD_OK);
  return t;
}

void close_trial(trial t) {
  hcd_result_destroy(t.result);
  hcd_problem_destroy(t.problem);
  hcd_context_destroy(t.context);
}

void choose_block(trial t, hcd_role role, const hcd_block *blocks, int block) {
  assert_int_equal(
      hcd_problem_choose_cells(t.problem, role, block, blocks[block].cell_count, NULL, NULL),
      HCD_OK);
}

void solve_quietly(trial *t, unsigned outputs) {
  const hcd_options options = with_correction(HCD_CORRECTION_SHARP);
  assert_int_equal(hcd_problem_set_outputs(t->problem, outputs), HCD_OK);
  if (hcd_problem_solve(t->problem, &options, &t->result) != HCD_OK)
    fail_msg("%s", hcd_context_get_error(t->context));
  const hcd_report *report = hcd_result_get_report(t->result);
  assert_string_equal(report->warning_count > 0 ? report->warnings[0] : "", "");
}

double *field_of(trial t, const hcd_block *blocks, int block, hcd_field field) {
  double *values = lasting_memory(3 * blocks[block].point_count, sizeof *values);
  assert_int_equal(hcd_result_get_field(t.result, block, field, values), HCD_OK);
  return values;
}

double *cell_field_of(trial t, const hcd_block *blocks, int block, hcd_cell_field field) {
  double *values = lasting_memory(blocks[block].cell_count, sizeof *values);
  assert_int_equal(hcd_result_get_cell_field(t.result, block, field, values), HCD_OK);
  return values;
}
