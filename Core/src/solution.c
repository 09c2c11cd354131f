/* Hands a solution back in the caller's numbering and unit. */
#include "viscous/solution.h"

#include "base/parallel.h"
#include "mesh/element.h"

#include <stdarg.h>
#include <stdio.h>

void hcd_warn(hcd_solution *solution, const char *format, ...) {
  char *text = solution->warning_texts[solution->report.warning_count];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(text, HCD_MESSAGE_SIZE, format, arguments);
  va_end(arguments);
  solution->warnings[solution->report.warning_count++] = text;
}

void hcd_solution_destroy(hcd_solution *solution) {
  if (solution)
    hcd_pool_destroy(solution->pool);
}

const hcd_report *hcd_solution_get_report(const hcd_solution *solution) {
  return solution ? &solution->report : NULL;
}

static double value_at(const hcd_solution *solution, hcd_field field, hcd_index point) {
  const hcd_sharp *sharp = &solution->sharp;
  double u = field == HCD_FIELD_DISTANCE ? solution->distance[point] : solution->viscous[point];
  if (field == HCD_FIELD_STRAIGHT_DISTANCE)
    u = sharp->standing[point] == HCD_IN_SHADOW || solution->mesh->is_curved
            ? NAN
            : sharp->distance[point];
  if (!isfinite(u))
    return NAN;
  return field == HCD_FIELD_PHI ? exp(-u / solution->viscosity) : u * solution->mesh->unit;
}

static hcd_vec direction_at(const hcd_solution *solution, hcd_index point) {
  if (!isfinite(solution->distance[point]))
    return (hcd_vec){NAN, NAN, NAN};
  if (solution->report.correction == HCD_CORRECTION_SHARP &&
      hcd_is_measured(&solution->sharp, point))
    return solution->sharp.direction[point];
  return hcd_unit_gradient(solution->mesh, solution->distance, point);
}

typedef struct field_job {
  const hcd_solution *solution;
  hcd_field field;
  double *values;
} field_job;

static void copy_field(const void *data, hcd_range range) {
  const field_job *job = data;
  for (hcd_index input = range.begin; input < range.end; input++) {
    const hcd_index point = job->solution->mesh->point_of_input[input];
    if (job->field != HCD_FIELD_DIRECTION) {
      job->values[input] = point == HCD_NONE ? NAN : value_at(job->solution, job->field, point);
      continue;
    }
    const hcd_vec direction =
        point == HCD_NONE ? (hcd_vec){NAN, NAN, NAN} : direction_at(job->solution, point);
    double *value = &job->values[3 * (size_t)input];
    value[0] = direction.x;
    value[1] = direction.y;
    value[2] = direction.z;
  }
}

hcd_status hcd_solution_get_field(const hcd_solution *solution, hcd_field field, double *values) {
  if (!solution)
    return HCD_ERROR_INPUT;
  const hcd_mesh *mesh = solution->mesh;
  if (!values || (unsigned)field > HCD_FIELD_DIRECTION)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "hcd_solution_get_field needs one of the named fields, and an array to fill.");
  field_job job = {.solution = solution, .field = field};
  job.values = values;
  return hcd_parallel_ranges(mesh->context, mesh->input_point_count, 16384, copy_field, &job);
}

hcd_status hcd_solution_get_labels(const hcd_solution *solution, int32_t *labels) {
  if (!solution)
    return HCD_ERROR_INPUT;
  const hcd_mesh *mesh = solution->mesh;
  if (!labels)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "hcd_solution_get_labels needs an array to fill, not NULL.");
  for (hcd_index input = 0; input < mesh->input_point_count; input++) {
    const hcd_index point = mesh->point_of_input[input];
    labels[input] = point == HCD_NONE ? HCD_NO_LABEL : solution->sharp.labels[point];
  }
  return HCD_OK;
}
