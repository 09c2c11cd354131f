/* The arrays of a result: making them, and sending them out from the rank that gathered. */
#include "problem/run.h"

static hcd_status make_numbers(const hcd_run *run, double **array, int64_t count) {
  HCD_NEW(&run->result->arena, *array, count);
  for (int64_t k = 0; k < count; k++)
    (*array)[k] = NAN;
  return HCD_OK;
}

static bool has_field(const hcd_run *run, hcd_field field) {
  if (field == HCD_FIELD_DISTANCE || field == HCD_FIELD_DIRECTION)
    return field == HCD_FIELD_DISTANCE || hcd_asks_for(run, HCD_OUTPUT_DIRECTION);
  return run->problem->route == HCD_ROUTE_INSIDE &&
         ((field == HCD_FIELD_VISCOUS_DISTANCE && run->options.scheme != HCD_SCHEME_GEOMETRIC) ||
          field == HCD_FIELD_STRAIGHT_DISTANCE ||
          (field == HCD_FIELD_SHORTEST_WAY && hcd_asks_for(run, HCD_OUTPUT_SHORTEST_WAY)));
}

static int width_of(hcd_field field) {
  return field == HCD_FIELD_DIRECTION ? 3 : 1;
}

hcd_status hcd_make_point_arrays(const hcd_run *run) {
  hcd_result *result = run->result;
  const hcd_index count = run->grid.own_point_count;
  for (hcd_field field = 0; field < (hcd_field)HCD_FIELD_COUNT; field++)
    if (has_field(run, field))
      HCD_TRY(make_numbers(run, &result->fields[field], (int64_t)width_of(field) * count));
  HCD_NEW(&result->arena, result->is_original, count);
  if (hcd_asks_for(run, HCD_OUTPUT_LABELS))
    HCD_NEW(&result->arena, result->labels, count);
  for (hcd_index i = 0; result->labels && i < count; i++)
    result->labels[i] = HCD_NO_LABEL;
  return HCD_OK;
}

hcd_status hcd_make_cell_arrays(const hcd_run *run) {
  hcd_result *result = run->result;
  const hcd_index count = run->grid.own_cell_count;
  if (hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE))
    HCD_TRY(make_numbers(run, &result->cell_fields[HCD_CELL_DISTANCE], count));
  if (hcd_asks_for(run, HCD_OUTPUT_FIRST_CELL_DISTANCE))
    HCD_TRY(make_numbers(run, &result->cell_fields[HCD_CELL_FIRST_DISTANCE], count));
  if (run->problem->is_whole_boundary)
    HCD_NEW(&result->arena, result->is_inner_face, count);
  return HCD_OK;
}

/* Replaces an array, if `exists`, by this rank's part of the first rank's. */
static hcd_status scatter(const hcd_run *run, bool exists, void *address, int64_t *start,
                          size_t size) {
  hcd_parcels whole = {0};
  hcd_parcels part = {0};
  if (!exists)
    return HCD_OK;
  whole.start = start;
  memcpy(&whole.items, address, sizeof whole.items);
  HCD_TRY(hcd_deliver(&run->result->arena, whole, size, &part));
  hcd_arena_free(&run->result->arena, whole.items);
  memcpy(address, &part.items, sizeof part.items);
  return HCD_OK;
}

static hcd_status broadcast_report(const hcd_run *run) {
  hcd_result *result = run->result;
  const bool is_first = hcd_rank(run->context) == 0;
  hcd_report *report = &result->report;
  hcd_warnings *warnings = &result->warnings;
  const double *residuals = report->residuals;
  hcd_index counts[3] = {is_first, is_first, is_first ? report->iterations : 0};
  HCD_TRY(HCD_ALLGATHER(&run->context->scratch, report, counts[0]));
  HCD_TRY(HCD_ALLGATHER(&run->context->scratch, warnings, counts[1]));
  HCD_TRY(HCD_ALLGATHER(&result->arena, residuals, counts[2]));
  result->report = *report;
  result->warnings = *warnings;
  result->report.residuals = residuals;
  return HCD_OK;
}

hcd_status hcd_scatter_result(const hcd_run *run, int64_t *point_start, int64_t *cell_start) {
  hcd_result *result = run->result;
  for (hcd_field field = 0; field < (hcd_field)HCD_FIELD_COUNT; field++)
    HCD_TRY(scatter(run, has_field(run, field), &result->fields[field], point_start,
                    width_of(field) * sizeof(double)));
  HCD_TRY(scatter(run, true, &result->is_original, point_start, sizeof(bool)));
  HCD_TRY(scatter(run, hcd_asks_for(run, HCD_OUTPUT_LABELS), &result->labels, point_start,
                  sizeof(int32_t)));
  HCD_TRY(scatter(run, hcd_asks_for(run, HCD_OUTPUT_SIGNED_DISTANCE), &result->sides, point_start,
                  sizeof(uint8_t)));
  bool has_depths = result->depths != NULL;
  HCD_TRY(hcd_on_any_rank(run->context, &has_depths));
  HCD_TRY(scatter(run, has_depths, &result->depths, point_start, sizeof(double)));
  HCD_TRY(scatter(run, hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE),
                  &result->cell_fields[HCD_CELL_DISTANCE], cell_start, sizeof(double)));
  HCD_TRY(scatter(run, hcd_asks_for(run, HCD_OUTPUT_FIRST_CELL_DISTANCE),
                  &result->cell_fields[HCD_CELL_FIRST_DISTANCE], cell_start, sizeof(double)));
  HCD_TRY(scatter(run, run->problem->is_whole_boundary, &result->is_inner_face, cell_start,
                  sizeof(bool)));
  return broadcast_report(run);
}
