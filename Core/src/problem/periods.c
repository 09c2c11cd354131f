/* The periods of a run: given, or found from the sides. */
#include "mesh/check_periods.h"
#include "problem/run.h"

#include <float.h>

static hcd_status list_sides(const hcd_run *run, hcd_side_set *sides) {
  for (int64_t k = 0; k < run->marks.list.count; k++) {
    const hcd_wall_part *part = &run->marks.list.items[k].part;
    if (run->marks.list.items[k].role == HCD_MARK_SIDE)
      HCD_APPEND(&run->context->scratch, sides->facets,
                 (hcd_side_facet){.shape = hcd_triangle_at(run->grid.points.items, part->point),
                                  .outward = part->centre,
                                  .label = part->label});
  }
  return hcd_complete_side_set(run->context, sides);
}

static bool is_flat_rim(const hcd_side_set *sides) {
  hcd_vec plane = {0};
  for (int64_t k = 0; k < sides->facets.count; k++) {
    const hcd_side_facet *edge = &sides->facets.items[k];
    const hcd_vec normal = hcd_normalise(
        hcd_cross(hcd_subtract(edge->shape.corner[1], edge->shape.corner[0]), edge->outward));
    plane = hcd_squared_length(plane) == 0 ? normal : plane;
    if (hcd_length(hcd_cross(normal, plane)) > 1e-2)
      return false;
  }
  return sides->facets.count > 0;
}

/* The straight route joins no sides, so nothing else would try the periods. Lines, points and a
 * curved surface, such as one blade of a row, need not fill a period and cannot tell. */
static hcd_status try_given_periods(hcd_run *run, hcd_side_set *sides) {
  const hcd_grid *grid = &run->grid;
  const bool are_chosen = sides->facets.count > 0;
  if (!are_chosen && run->problem->is_whole_boundary)
    HCD_FAIL(run->context, HCD_ERROR_INPUT,
             "The Straight route cannot tell the periodic sides from the rest of the boundary. "
             "Choose the sides, or choose the wall.");
  if (grid->dimension < 2)
    return HCD_OK;
  if (!are_chosen) {
    *sides = (hcd_side_set){0};
    HCD_TRY(hcd_mark_possible_sides(&run->marks));
    HCD_TRY(list_sides(run, sides));
    if (grid->dimension == 2 && !is_flat_rim(sides))
      return HCD_OK;
  }
  hcd_period_trial trial = {.sides = sides, .unit = grid->unit, .bounds = hcd_empty_bounds()};
  for (int64_t k = 0; k < 3 * sides->facets.count; k++) {
    const hcd_vec x = sides->facets.items[k / 3].shape.corner[k % 3];
    trial.rounding = hcd_max(trial.rounding, FLT_EPSILON / 2 * hcd_length(x));
  }
  for (int b = 0; b < run->result->block_count; b++) {
    const hcd_placement *place = &run->result->placements[b];
    for (hcd_index i = 0; !place->is_free && i < place->point_count; i++)
      hcd_extend(&trial.bounds, grid->points.items[place->first_point + i]);
  }
  HCD_TRY(hcd_unite_bounds(run->context, &trial.bounds));
  return hcd_try_periods(run->context, &trial, &run->periods, &run->result->warnings);
}

hcd_status hcd_settle_periods(hcd_run *run) {
  hcd_context *context = run->context;
  const hcd_allocation *mark = context->scratch.newest;
  hcd_side_set sides = {0};
  run->periods = hcd_scale_periods(1 / run->grid.unit, run->problem->periods);
  HCD_TRY(list_sides(run, &sides));
  if (run->periods.count > 0 && run->marks.is_straight)
    HCD_TRY(try_given_periods(run, &sides));
  if (run->periods.count == 0 && sides.facets.count > 0) {
    HCD_TRY(hcd_find_periods(context, &sides, &run->periods));
    HCD_TRY(hcd_check_periods(context, &run->periods));
  }
  const hcd_periods told = hcd_scale_periods(run->grid.unit, run->periods);
  run->result->report.period_count = told.count;
  memcpy(run->result->report.periods, told.items, sizeof told.items);
  hcd_pool_rewind(&context->scratch, mark);
  return HCD_OK;
}
