/* The distance and what comes with it, as named arrays: from a result, or an image's transform. */
#include "case/study.h"

enum {
  DISTANCE,
  VISCOUS,
  PHI,
  DIRECTION,
  SIGNED,
  LABELS,
  FEET,
  CELL_DISTANCE,
  CELL_LABELS,
  CELL_FEET,
  FIRST_CELLS,
  RESULT_COUNT
};

static const struct {
  const char *name;
  int field;        /* an hcd_field, or from CELL_DISTANCE on an hcd_cell_field; -1 for labels */
  unsigned outputs; /* that must all be asked for */
} RESULTS[RESULT_COUNT] = {
    {"Distance", HCD_FIELD_DISTANCE, 0},
    {"ViscousDistance", HCD_FIELD_VISCOUS_DISTANCE, 0},
    {"Phi", HCD_FIELD_PHI, 0},
    {"Direction", HCD_FIELD_DIRECTION, HCD_OUTPUT_DIRECTION},
    {"SignedDistance", HCD_FIELD_SIGNED_DISTANCE, HCD_OUTPUT_SIGNED_DISTANCE},
    {"NearestWallId", -1, HCD_OUTPUT_LABELS},
    {"NearestWallPoint", HCD_FIELD_NEAREST_POINT, HCD_OUTPUT_NEAREST_POINT},
    {"Distance", HCD_CELL_DISTANCE, HCD_OUTPUT_CELL_DISTANCE},
    {"NearestWallId", -1, HCD_OUTPUT_CELL_DISTANCE | HCD_OUTPUT_LABELS},
    {"NearestWallPoint", HCD_CELL_NEAREST_POINT,
     HCD_OUTPUT_CELL_DISTANCE | HCD_OUTPUT_NEAREST_POINT},
    {"FirstCellDistance", HCD_CELL_FIRST_DISTANCE, HCD_OUTPUT_FIRST_CELL_DISTANCE}};

/* The numbers rise, so going backwards overwrites no value that is yet to move. */
void hcd_spread_output(const hcd_source *source, hcd_named_array array, void *values) {
  const hcd_index *numbers = source->numbers[array.association];
  if (!numbers || !values)
    return;
  const size_t size = hcd_size_of_type(array.values.type);
  const size_t width = size * (size_t)array.components;
  int64_t left =
      array.association == HCD_ON_POINTS ? source->block.point_count : source->block.cell_count;
  for (int64_t item = source->counts[array.association] - 1; item >= 0; item--) {
    char *target = (char *)values + item * width;
    if (left > 0 && numbers[left - 1] == item)
      memmove(target, (char *)values + --left * width, width);
    else if (array.values.type == HCD_DOUBLE)
      for (int k = 0; k < array.components; k++)
        ((double *)target)[k] = NAN;
    else
      memset(target, HCD_NO_LABEL, width);
  }
}

static hcd_status read_result(const hcd_result *result, int block, int kind, void *values) {
  const int field = RESULTS[kind].field;
  if (kind >= CELL_DISTANCE)
    return field < 0 ? hcd_result_get_cell_labels(result, block, values)
                     : hcd_result_get_cell_field(result, block, (hcd_cell_field)field, values);
  return field < 0 ? hcd_result_get_labels(result, block, values)
                   : hcd_result_get_field(result, block, (hcd_field)field, values);
}

static hcd_status add_to_source(hcd_study *study, int number) {
  hcd_source *source = &study->sources[number];
  void *made[RESULT_COUNT] = {0};
  for (int kind = 0; kind < RESULT_COUNT; kind++) {
    if (RESULTS[kind].outputs & ~study->stated->outputs ||
        ((kind == VISCOUS || kind == PHI) && !study->report.has_phi))
      continue;
    const hcd_named_array array = {RESULTS[kind].name,
                                   kind >= CELL_DISTANCE ? HCD_ON_CELLS : HCD_ON_POINTS,
                                   kind == DIRECTION || kind == FEET || kind == CELL_FEET ? 3 : 1,
                                   .values.type = RESULTS[kind].field < 0 ? HCD_INT32 : HCD_DOUBLE};
    HCD_TRY(hcd_add_output(study, source, array, &made[kind]));
    if (study->result && made[kind])
      HCD_TRY(read_result(study->result, number, kind, made[kind]));
    hcd_spread_output(source, array, made[kind]);
  }
  source->distance = made[DISTANCE];
  source->viscous = made[VISCOUS];
  if (study->result)
    return HCD_OK;
  const hcd_image_fields points = {made[DISTANCE], made[SIGNED], made[DIRECTION], made[FEET],
                                   made[LABELS]};
  const hcd_image_fields cells = {made[CELL_DISTANCE], NULL, NULL, made[CELL_FEET],
                                  made[CELL_LABELS]};
  return hcd_image_transform(study->context, &study->image, &points,
                             cells.distance ? &cells : NULL);
}

hcd_status hcd_add_results(hcd_study *study) {
  for (int number = 0; number < study->mesh_count; number++)
    HCD_TRY(add_to_source(study, number));
  return HCD_OK;
}
