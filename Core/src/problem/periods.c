/* The periods of a run: given, or found from the sides. */
#include "mesh/side_set.h"
#include "problem/run.h"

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

hcd_status hcd_settle_periods(hcd_run *run) {
  hcd_context *context = run->context;
  const hcd_allocation *mark = context->scratch.newest;
  hcd_side_set sides = {0};
  run->periods = hcd_scale_periods(1 / run->grid.unit, run->problem->periods);
  HCD_TRY(list_sides(run, &sides));
  if (run->periods.count > 0 && sides.facets.count == 0 && run->problem->is_whole_boundary &&
      run->marks.is_straight)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The Straight route cannot tell the periodic sides from the rest of the boundary. "
             "Choose the sides, or choose the wall.");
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
