/* Hands a solution back in the caller's numbering and unit. */
#include "problem/solution.h"

#include "base/parallel.h"
#include "mesh/element.h"

void hcd_solution_destroy(hcd_solution *solution) {
  if (!solution)
    return;
  hcd_arena_destroy(solution->sharp.search_arena);
  hcd_arena_destroy(solution->arena);
}

const hcd_report *hcd_solution_get_report(const hcd_solution *solution) {
  return solution ? &solution->report : NULL;
}

double hcd_field_at(const hcd_solution *solution, hcd_field field, hcd_index point) {
  const hcd_sharp *sharp = &solution->sharp;
  double u = field == HCD_FIELD_PHI || field == HCD_FIELD_VISCOUS_DISTANCE
                 ? solution->viscous[point]
                 : solution->distance[point];
  if (field == HCD_FIELD_STRAIGHT_DISTANCE)
    u = sharp->state[point] == HCD_IN_SHADOW || solution->mesh->is_curved ? NAN
                                                                          : sharp->distance[point];
  if (!isfinite(u))
    return NAN;
  return field == HCD_FIELD_PHI ? exp(-u / solution->viscosity) : u * solution->mesh->unit;
}

hcd_vec hcd_direction_at(const hcd_solution *solution, hcd_index point) {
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
      job->values[input] = point == HCD_NONE ? NAN : hcd_field_at(job->solution, job->field, point);
      continue;
    }
    const hcd_vec direction =
        point == HCD_NONE ? (hcd_vec){NAN, NAN, NAN} : hcd_direction_at(job->solution, point);
    hcd_store_vec(direction, &job->values[3 * (size_t)input]);
  }
}

hcd_status hcd_solution_get_field(const hcd_solution *solution, hcd_field field, double *values) {
  if (!solution)
    return HCD_ERROR_INPUT;
  const hcd_mesh *mesh = solution->mesh;
  if (!values || (unsigned)field > HCD_FIELD_DIRECTION)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "hcd_solution_get_field needs one of the named fields, and an array to fill.");
  if ((field == HCD_FIELD_PHI || field == HCD_FIELD_VISCOUS_DISTANCE) && !solution->viscous)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "The Geometric scheme has no phi and no viscous distance. Use the Fitted scheme.");
  field_job job = {.solution = solution, .field = field};
  job.values = values;
  return hcd_parallel_ranges(mesh->context, mesh->input_point_count, HCD_COPY_GRAIN, copy_field,
                             &job);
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
