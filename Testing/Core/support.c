#include "support.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void check_between(double value, double low, double high, const char *name, const char *file,
                   int line) {
  if (value >= low && value <= high)
    return;
  print_error("%s is %.9g, not from %.9g to %.9g\n", name, value, low, high);
  _fail(file, line);
}

void check_says(const char *text, const char *words, const char *file, int line) {
  if (strstr(text, words))
    return;
  print_error("\"%s\" is not in \"%s\"\n", words, text);
  _fail(file, line);
}

/* The blocks form a list, so that the leak checker reports only the library's. */
void *lasting_memory(size_t count, size_t size) {
  static void *_Atomic newest;
  const size_t bytes = sizeof(max_align_t) + count * size;
  void **block = malloc(bytes);
  if (!block)
    abort();
  *block = atomic_exchange(&newest, block);
  return memset((char *)block + sizeof(max_align_t), 0, count * size);
}

double random_between(uint64_t *seed, double low, double high) {
  *seed = *seed * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  const uint64_t mixed = (*seed ^ *seed >> 31) * UINT64_C(0xbf58476d1ce4e5b9);
  return low + (high - low) * (double)(mixed >> 11) * 0x1p-53;
}

hcd_vec random_vec(uint64_t *seed, double reach) {
  const double x = random_between(seed, -reach, reach);
  const double y = random_between(seed, -reach, reach);
  return (hcd_vec){x, y, random_between(seed, -reach, reach)};
}

hcd_options defaults(void) {
  return (hcd_options)HCD_DEFAULT_OPTIONS;
}

hcd_options with_correction(hcd_correction correction) {
  hcd_options options = defaults();
  options.correction = correction;
  return options;
}

test_wall wall_where_zero(test_mesh mesh, double (*exact)(hcd_vec)) {
  const double *shortest = shortest_edges(mesh);
  hcd_index *points = lasting_memory((size_t)mesh.point_count, sizeof *points);
  hcd_index count = 0;
  for (hcd_index i = 0; i < mesh.point_count; i++)
    if (isfinite(shortest[i]) && fabs(exact(mesh.points[i])) < 1e-12)
      points[count++] = i;
  return (test_wall){TAGGED_POINTS, count, points, NULL};
}

hcd_status add_wall(hcd_wall *made, test_wall wall) {
  if (wall.dimension == WHOLE_BOUNDARY)
    return hcd_wall_add_boundary(made);
  if (wall.dimension == TAGGED_POINTS)
    return hcd_wall_add_points(made, wall.count, wall.cells, wall.labels);
  return hcd_wall_add_cells(made, wall.dimension, wall.count, wall.cells, wall.labels);
}

session open_session(test_mesh mesh) {
  session s = {0};
  assert_int_equal(hcd_context_create(&s.context), HCD_OK);
  assert_int_equal(hcd_mesh_create(s.context, mesh.dimension, mesh.point_count,
                                   (const double *)mesh.points, mesh.cell_count, mesh.cells,
                                   &s.mesh),
                   HCD_OK);
  assert_int_equal(hcd_wall_create(s.mesh, &s.wall), HCD_OK);
  return s;
}

void close_session(session s) {
  hcd_solution_destroy(s.solution);
  hcd_wall_destroy(s.wall);
  hcd_mesh_destroy(s.mesh);
  hcd_context_destroy(s.context);
}

static hcd_status read_solution(const hcd_solution *solution, size_t count, test_result *result) {
  const hcd_report *report = hcd_solution_get_report(solution);
  result->report = *report;
  result->report.residuals = memcpy(lasting_memory((size_t)report->iterations, sizeof(double)),
                                    report->residuals, (size_t)report->iterations * sizeof(double));
  result->report.warnings = NULL;
  for (int k = 0; k < report->warning_count; k++) {
    const size_t used = strlen(result->warnings);
    snprintf(result->warnings + used, sizeof result->warnings - used, "%s\n", report->warnings[k]);
  }
  result->direction = lasting_memory(count, sizeof(hcd_vec));
  result->labels = lasting_memory(count, sizeof(int32_t));
  hcd_status status = hcd_solution_get_labels(solution, result->labels);
  double **fields[] = {&result->distance, &result->viscous, &result->phi, &result->straight};
  for (int field = 0; field < COUNT(fields) && !status; field++) {
    *fields[field] = lasting_memory(count, sizeof(double));
    status = hcd_solution_get_field(solution, (hcd_field)field, *fields[field]);
  }
  return status
             ? status
             : hcd_solution_get_field(solution, HCD_FIELD_DIRECTION, (double *)result->direction);
}

test_result try_solve(hcd_context *context, test_mesh mesh, test_wall wall, hcd_options options) {
  test_result result = {0};
  hcd_context *own = NULL;
  hcd_mesh *made_mesh = NULL;
  hcd_wall *made_wall = NULL;
  hcd_solution *solution = NULL;
  hcd_status status = context ? HCD_OK : hcd_context_create(&own);
  context = context ? context : own;
  if (!status)
    status = hcd_mesh_create(context, mesh.dimension, mesh.point_count, (const double *)mesh.points,
                             mesh.cell_count, mesh.cells, &made_mesh);
  status = status ? status : hcd_wall_create(made_mesh, &made_wall);
  status = status ? status : add_wall(made_wall, wall);
  status = status ? status : hcd_solve(made_wall, &options, &solution);
  result.status = status ? status : read_solution(solution, (size_t)mesh.point_count, &result);
  if (result.status)
    snprintf(result.error, sizeof result.error, "%s", hcd_context_get_error(context));
  close_session((session){own, made_mesh, made_wall, solution});
  return result;
}

test_result solve(test_mesh mesh, test_wall wall, hcd_options options) {
  const test_result result = try_solve(NULL, mesh, wall, options);
  if (result.status) {
    fail_msg("%s", result.error);
    abort(); /* not reached, which the analyser cannot tell */
  }
  return result;
}

error_norms measure_error(test_mesh mesh, const double *values, double (*exact)(hcd_vec)) {
  const double *shortest = shortest_edges(mesh);
  error_norms norms = {0};
  int count = 0;
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    if (!isfinite(shortest[i]))
      continue;
    const double error = isfinite(values[i]) ? fabs(values[i] - exact(mesh.points[i])) : INFINITY;
    norms.mean += error;
    norms.largest = fmax(norms.largest, error);
    norms.largest_in_edges = fmax(norms.largest_in_edges, error / shortest[i]);
    count++;
  }
  norms.mean /= count;
  return norms;
}

double largest_difference(hcd_index count, const double *a, const double *b) {
  double largest = 0;
  for (hcd_index i = 0; i < count; i++)
    largest = fmax(largest, isnan(a[i]) != isnan(b[i]) ? INFINITY : fabs(a[i] - b[i]));
  return largest;
}
