/* Clips a result at the problem's limit. The routes search a little beyond it, and leave the points
 * that they do not reach infinitely far. */
#include "problem/run.h"

static void clip(double *values, hcd_index count, double limit) {
  for (hcd_index k = 0; values && k < count; k++)
    values[k] = values[k] > limit ? limit : values[k];
}

static void blank(double *values, int width, hcd_index item) {
  for (int k = 0; values && k < width; k++)
    values[(size_t)width * item + k] = NAN;
}

void hcd_clip_result(const hcd_run *run) {
  const hcd_result *result = run->result;
  const double limit = run->problem->max_distance;
  double *const *fields = result->fields;
  double *const *cell_fields = result->cell_fields;
  if (limit == 0)
    return;
  for (hcd_index i = 0; i < run->grid.own_point_count; i++)
    if (fields[HCD_FIELD_DISTANCE][i] > limit) {
      fields[HCD_FIELD_DISTANCE][i] = limit;
      blank(fields[HCD_FIELD_STRAIGHT_DISTANCE], 1, i);
      blank(fields[HCD_FIELD_SHORTEST_WAY], 1, i);
      blank(fields[HCD_FIELD_DIRECTION], 3, i);
      blank(fields[HCD_FIELD_NEAREST_POINT], 3, i);
      if (result->labels)
        result->labels[i] = HCD_NO_LABEL;
    }
  for (hcd_index cell = 0; cell_fields[HCD_CELL_DISTANCE] && cell < run->grid.own_cell_count;
       cell++)
    if (cell_fields[HCD_CELL_DISTANCE][cell] > limit)
      hcd_store_at_cell(run, cell, 1, &(hcd_path_end){limit, {NAN, NAN, NAN}, HCD_NO_LABEL});
  clip(cell_fields[HCD_CELL_FIRST_DISTANCE], run->grid.own_cell_count, limit);
  clip(result->depths, run->grid.own_point_count, limit);
}
