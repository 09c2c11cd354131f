/* The arrays of a result: making and filling them, and sending them out from the rank that
 * gathered. */
#include "problem/run.h"

static hcd_status make_numbers(const hcd_run *run, double **array, int64_t count) {
  HCD_NEW(&run->result->arena, *array, count);
  for (int64_t k = 0; k < count; k++)
    (*array)[k] = NAN;
  return HCD_OK;
}

static hcd_status make_labels(const hcd_run *run, int32_t **labels, int64_t count) {
  HCD_NEW(&run->result->arena, *labels, count);
  for (int64_t k = 0; k < count; k++)
    (*labels)[k] = HCD_NO_LABEL;
  return HCD_OK;
}

static bool has_field(const hcd_run *run, hcd_field field) {
  if (field == HCD_FIELD_NEAREST_POINT)
    return hcd_asks_for(run, HCD_OUTPUT_NEAREST_POINT);
  if (field == HCD_FIELD_DISTANCE || field == HCD_FIELD_DIRECTION)
    return field == HCD_FIELD_DISTANCE || hcd_asks_for(run, HCD_OUTPUT_DIRECTION);
  return run->problem->route == HCD_ROUTE_INSIDE &&
         ((field == HCD_FIELD_VISCOUS_DISTANCE && run->options.scheme != HCD_SCHEME_GEOMETRIC) ||
          field == HCD_FIELD_STRAIGHT_DISTANCE ||
          (field == HCD_FIELD_SHORTEST_WAY && hcd_asks_for(run, HCD_OUTPUT_SHORTEST_WAY)));
}

static bool has_cell_field(const hcd_run *run, hcd_cell_field field) {
  static const hcd_output outputs[] = {HCD_OUTPUT_CELL_DISTANCE, HCD_OUTPUT_FIRST_CELL_DISTANCE,
                                       HCD_OUTPUT_NEAREST_POINT};
  return hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE) && hcd_asks_for(run, outputs[field]);
}

static bool has_cell_labels(const hcd_run *run) {
  return hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE) && hcd_asks_for(run, HCD_OUTPUT_LABELS);
}

hcd_status hcd_make_point_arrays(const hcd_run *run) {
  hcd_result *result = run->result;
  const hcd_index count = run->grid.own_point_count;
  for (hcd_field field = 0; field < (hcd_field)HCD_FIELD_COUNT; field++)
    if (has_field(run, field))
      HCD_TRY(
          make_numbers(run, &result->fields[field], (int64_t)hcd_width_of_field(field) * count));
  HCD_NEW(&result->arena, result->is_original, count);
  return hcd_asks_for(run, HCD_OUTPUT_LABELS) ? make_labels(run, &result->labels, count) : HCD_OK;
}

hcd_status hcd_make_cell_arrays(const hcd_run *run) {
  hcd_result *result = run->result;
  const hcd_index count = run->grid.own_cell_count;
  for (hcd_cell_field field = 0; field < (hcd_cell_field)HCD_CELL_FIELD_COUNT; field++)
    if (has_cell_field(run, field))
      HCD_TRY(make_numbers(run, &result->cell_fields[field],
                           (int64_t)hcd_width_of_cell_field(field) * count));
  if (has_cell_labels(run))
    HCD_TRY(make_labels(run, &result->cell_labels, count));
  if (run->problem->is_whole_boundary)
    HCD_NEW(&result->arena, result->is_inner_face, count);
  return HCD_OK;
}

static void store(double *distances, double *feet, int32_t *labels, hcd_index item, double unit,
                  const hcd_path_end *end) {
  distances[item] = unit * end->distance;
  if (feet)
    hcd_store_vec(hcd_scale(unit, end->foot), &feet[3 * (size_t)item]);
  if (labels)
    labels[item] = end->label;
}

void hcd_store_at_point(const hcd_run *run, hcd_index point, double unit, const hcd_path_end *end) {
  double *const *fields = run->result->fields;
  store(fields[HCD_FIELD_DISTANCE], fields[HCD_FIELD_NEAREST_POINT], run->result->labels, point,
        unit, end);
}

void hcd_store_at_cell(const hcd_run *run, hcd_index cell, double unit, const hcd_path_end *end) {
  double *const *fields = run->result->cell_fields;
  store(fields[HCD_CELL_DISTANCE], fields[HCD_CELL_NEAREST_POINT], run->result->cell_labels, cell,
        unit, end);
}

hcd_index hcd_chosen_cell(const hcd_run *run, hcd_choice choice) {
  const hcd_index *wholes = run->problem->input.blocks.items[choice.block].wholes;
  const hcd_placement *place = &run->result->placements[choice.block];
  const hcd_index cell = wholes ? wholes[choice.number] : choice.number;
  return cell >= 0 && cell < place->cell_count ? place->first_cell + cell : HCD_NONE;
}

void hcd_label_wall_cells(const hcd_run *run) {
  const hcd_input *input = &run->problem->input;
  for (int64_t k = input->choices.count - 1; run->result->cell_labels && k >= 0; k--) {
    const hcd_choice choice = input->choices.items[k];
    if (choice.kind == HCD_WALL_CELLS && hcd_chosen_cell(run, choice) != HCD_NONE)
      run->result->cell_labels[hcd_chosen_cell(run, choice)] = choice.label;
  }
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
                    hcd_width_of_field(field) * sizeof(double)));
  HCD_TRY(scatter(run, true, &result->is_original, point_start, sizeof(bool)));
  HCD_TRY(scatter(run, hcd_asks_for(run, HCD_OUTPUT_LABELS), &result->labels, point_start,
                  sizeof(int32_t)));
  HCD_TRY(scatter(run, hcd_asks_for(run, HCD_OUTPUT_SIGNED_DISTANCE), &result->sides, point_start,
                  sizeof(uint8_t)));
  bool has_depths = result->depths != NULL;
  HCD_TRY(hcd_on_any_rank(run->context, &has_depths));
  HCD_TRY(scatter(run, has_depths, &result->depths, point_start, sizeof(double)));
  for (hcd_cell_field field = 0; field < (hcd_cell_field)HCD_CELL_FIELD_COUNT; field++)
    HCD_TRY(scatter(run, has_cell_field(run, field), &result->cell_fields[field], cell_start,
                    hcd_width_of_cell_field(field) * sizeof(double)));
  HCD_TRY(scatter(run, has_cell_labels(run), &result->cell_labels, cell_start, sizeof(int32_t)));
  HCD_TRY(scatter(run, run->problem->is_whole_boundary, &result->is_inner_face, cell_start,
                  sizeof(bool)));
  return broadcast_report(run);
}
