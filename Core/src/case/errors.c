/* Compares the distance with a reference. */
#include "base/parallel.h"
#include "case/study.h"

hcd_status hcd_check_reference(const hcd_study *study) {
  const hcd_case *stated = study->stated;
  const char *name = stated->reference_array;
  if ((unsigned)stated->reference > HCD_REFERENCE_SHORTEST_WAY ||
      (stated->reference == HCD_REFERENCE_EXPRESSION && !stated->evaluate_reference))
    HCD_FAIL(study->context, HCD_ERROR_OPTION,
             "Reference is %d. Give one of its named values, and for an expression its callback.",
             (int)stated->reference);
  if (stated->reference != HCD_REFERENCE_ARRAY)
    return HCD_OK;
  if (!name || !*name)
    HCD_FAIL(study->context, HCD_ERROR_OPTION,
             "Reference is Array, but no Reference Array is chosen. Choose a point array.");
  for (const hcd_source *own = study->sources; own < study->sources + study->mesh_count; own++) {
    const hcd_named_array *array = NULL;
    HCD_TRY(hcd_find_scalars(study, own, name, HCD_ON_POINTS, &array));
    if (!array && own->highest == study->dimension) /* a patch may lack it */
      HCD_FAIL(study->context, HCD_ERROR_OPTION,
               "The mesh%s has no point array '%s'. Choose another Reference Array.", own->where,
               name);
  }
  return HCD_OK;
}

static hcd_named_array on_points(const char *name) {
  return (hcd_named_array){name, HCD_ON_POINTS, 1, .values.type = HCD_DOUBLE};
}

static hcd_status read_field(const hcd_study *study, int number, hcd_field field, double *values) {
  HCD_TRY(hcd_result_get_field(study->result, number, field, values));
  hcd_spread_output(&study->sources[number], on_points(""), values);
  return HCD_OK;
}

static hcd_status add_reference(hcd_study *study, int number, double **exact) {
  const hcd_case *stated = study->stated;
  const hcd_source *source = &study->sources[number];
  const int64_t count = source->counts[HCD_ON_POINTS];
  const bool is_of_wall = hcd_is_of_wall(stated->reference);
  /* Inside the mesh, nothing is known beyond the limit. */
  const double unknown =
      stated->max_distance > 0 && stated->route == HCD_ROUTE_INSIDE ? stated->max_distance : NAN;
  hcd_named_array array = on_points("ExactDistance");
  if (is_of_wall && !study->result && isnan(unknown)) /* sharing saves a third of the memory */
    array.values.data = source->distance;
  HCD_TRY(hcd_add_output(study, source, array, exact));
  if (!*exact || *exact == source->distance)
    return HCD_OK;
  if (stated->reference == HCD_REFERENCE_EXPRESSION)
    return stated->evaluate_reference(stated->user_data, number, *exact)
               ? HCD_OK
               : hcd_fail_callback(study->context);
  if (is_of_wall && study->result)
    return read_field(study, number,
                      stated->reference == HCD_REFERENCE_NEAREST_WALL ? HCD_FIELD_STRAIGHT_DISTANCE
                                                                      : HCD_FIELD_SHORTEST_WAY,
                      *exact);
  const hcd_named_array *given = NULL;
  if (!is_of_wall)
    HCD_TRY(hcd_find_scalars(study, source, stated->reference_array, HCD_ON_POINTS, &given));
  for (int64_t i = 0; i < count; i++)
    (*exact)[i] = given                                          ? hcd_number_at(given->values, i)
                  : is_of_wall && source->distance[i] != unknown ? source->distance[i]
                                                                 : NAN;
  return HCD_OK;
}

typedef struct difference_job {
  const double *values, *exact;
  double *errors;
} difference_job;

static void subtract(const void *data, hcd_range range) {
  const difference_job *job = data;
  for (hcd_index i = range.begin; i < range.end; i++)
    job->errors[i] = fabs(job->values[i] - job->exact[i]);
}

static hcd_status add_difference(hcd_study *study, const hcd_source *source, const char *name,
                                 difference_job *job) {
  HCD_TRY(hcd_add_output(study, source, on_points(name), &job->errors));
  const hcd_index count = job->errors ? (hcd_index)source->counts[HCD_ON_POINTS] : 0;
  return hcd_parallel_ranges(study->context, count, HCD_COPY_GRAIN, subtract, job);
}

typedef struct tally {
  double max, sum, count;
} tally;

/* Counts each point of the domain once, however many blocks and ranks hold it. */
static tally add_to_tally(const hcd_study *study, int number, const double *errors, tally all) {
  const hcd_source *source = &study->sources[number];
  const hcd_placement *place = study->result ? &study->result->placements[number] : NULL;
  const bool *is_original = place ? &study->result->is_original[place->first_point] : NULL;
  const int64_t count = !place                  ? source->counts[HCD_ON_POINTS]
                        : place->repeats_points ? 0
                                                : place->point_count;
  for (int64_t i = 0; i < count; i++) {
    const double error = errors[hcd_given_item(source, HCD_ON_POINTS, i)];
    if (isfinite(error) && (!is_original || is_original[i]))
      all = (tally){hcd_max(all.max, error), all.sum + error, all.count + 1};
  }
  return all;
}

static hcd_status add_to_source(hcd_study *study, int number, tally *all) {
  const hcd_source *source = &study->sources[number];
  const double *distance = source->distance;
  const int64_t count = source->counts[HCD_ON_POINTS];
  double *exact = NULL;
  double *relative = NULL;
  HCD_TRY(add_reference(study, number, &exact));
  if (count > 0 && (!exact || !distance))
    return HCD_OK;
  difference_job own = {distance, exact, NULL};
  HCD_TRY(add_difference(study, source, "Error", &own));
  double *errors = own.errors;
  /* In shadow the reference is then the very field that it would be compared with. */
  if (errors && study->stated->reference == HCD_REFERENCE_SHORTEST_WAY &&
      study->report.is_marched) {
    HCD_TRY(read_field(study, number, HCD_FIELD_STRAIGHT_DISTANCE, errors));
    for (int64_t i = 0; i < count; i++)
      errors[i] = isnan(errors[i]) && distance[i] != 0 ? NAN : 0;
  }
  if (errors)
    *all = add_to_tally(study, number, errors, *all);
  if (study->report.has_phi && (source->viscous || count == 0))
    HCD_TRY(add_difference(study, source, "ViscousError",
                           &(difference_job){source->viscous, exact, NULL}));
  if (study->stated->needs_relative_error)
    HCD_TRY(hcd_add_output(study, source, on_points("RelativeError"), &relative));
  /* On the wall the reference is 0, or its rounding noise, and the ratio would mean nothing. */
  for (int64_t i = 0; relative && errors && i < count; i++)
    relative[i] = distance[i] == 0 && !isnan(errors[i]) ? 0 : errors[i] / fabs(exact[i]);
  return HCD_OK;
}

hcd_status hcd_add_errors(hcd_study *study) {
  const hcd_reference kind = study->stated->reference;
  const bool exists = kind == HCD_REFERENCE_NEAREST_WALL ? study->report.has_straight_distance
                                                         : kind != HCD_REFERENCE_NONE;
  tally all = {0};
  for (int number = 0; exists && number < study->mesh_count; number++)
    HCD_TRY(add_to_source(study, number, &all));
  double sums[2] = {all.sum, all.count};
  HCD_TRY(hcd_reduce(study->context, HCD_SUM, sums, 2));
  HCD_TRY(hcd_reduce(study->context, HCD_MAX, &all.max, 1));
  study->error_max = sums[1] > 0 ? all.max : NAN;
  study->error_mean = sums[1] > 0 ? sums[0] / sums[1] : NAN;
  return HCD_OK;
}
