/* The periods of a run and their sides: either is found from the other, and then both are checked.
 */
#include "periodic/check_periods.h"
#include "periodic/find_periods.h"
#include "problem/run.h"
#include "wall/mark_sides.h"

/* A surface is flat if its rim tilts by less than this sine. It only decides whether to check. */
static const double FLAT_RIM = 1e-2;

static bool is_flat_rim(const hcd_side_set *sides) {
  hcd_vec plane = {0};
  for (int64_t k = 0; k < sides->facets.count; k++) {
    const hcd_side_facet *edge = &sides->facets.items[k];
    const hcd_vec normal = hcd_normalise(
        hcd_cross(hcd_subtract(edge->shape.corner[1], edge->shape.corner[0]), edge->outward));
    plane = hcd_squared_length(plane) == 0 ? normal : plane;
    if (hcd_length(hcd_cross(normal, plane)) > FLAT_RIM)
      return false;
  }
  return sides->facets.count > 0;
}

static hcd_status settle(hcd_run *run, bool has_chosen_sides) {
  const bool is_whole_boundary = run->problem->is_whole_boundary;
  hcd_warnings *warnings = &run->result->warnings;
  hcd_boundary boundary = {.has_chosen_sides = has_chosen_sides};
  HCD_TRY(hcd_list_boundary(&run->marks, is_whole_boundary, &boundary));
  /* A curved surface, such as one blade of a row, need not fill a period unless it needs sides. */
  const bool needs_sides = has_chosen_sides || is_whole_boundary || !run->marks.is_straight;
  if (!needs_sides && run->grid.dimension == 2 && !is_flat_rim(&boundary.all))
    return HCD_OK;
  if (run->periods.count == 0)
    HCD_TRY(hcd_find_periods(run->context, &boundary.all, &run->periods));
  HCD_TRY(hcd_try_periods(run->context, &boundary.all, run->grid.unit, boundary.has_chosen_sides,
                          &run->periods, warnings));
  return needs_sides ? hcd_mark_sides(&run->marks, &boundary, &run->periods, warnings) : HCD_OK;
}

hcd_status hcd_settle_periods(hcd_run *run) {
  hcd_context *context = run->context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  bool has_chosen_sides = hcd_cell_count(&run->grid.lists[HCD_PERIODIC_SIDES]) > 0;
  HCD_TRY(hcd_on_any_rank(context, &has_chosen_sides));
  run->periods = hcd_scale_periods(1 / run->grid.unit, run->problem->periods);
  if ((has_chosen_sides || run->periods.count > 0) && run->grid.dimension >= 2)
    HCD_TRY(settle(run, has_chosen_sides));
  const hcd_periods told = hcd_scale_periods(run->grid.unit, run->periods);
  run->result->report.period_count = told.count;
  memcpy(run->result->report.periods, told.items, sizeof told.items);
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
