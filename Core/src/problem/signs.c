/* The steps that give the distance its sign. */
#include "problem/run.h"
#include "sign/sign.h"

/* Clears `needs_sides` if the wall is nothing but labelled regions. */
static hcd_status measure_regions(hcd_run *run, bool *needs_sides) {
  const hcd_cell_list *lists = run->grid.lists;
  bool has_labels =
      hcd_cell_count(&lists[HCD_WALL_POINTS]) + hcd_cell_count(&lists[HCD_WALL_REGIONS]) > 0;
  HCD_TRY(hcd_on_any_rank(run->context, &has_labels));
  if (!has_labels || run->grid.dimension < 2)
    return HCD_OK;
  hcd_run *welded = NULL;
  HCD_TRY(hcd_get_welded_run(run, &welded));
  HCD_NEW(&run->result->arena, run->result->depths, run->grid.own_point_count);
  return hcd_measure_depths(&welded->marks, &run->periods, run->result->depths, needs_sides);
}

hcd_status hcd_find_signs(hcd_run *run) {
  hcd_result *result = run->result;
  bool needs_sides = true;
  hcd_wall_shapes shapes = {0};
  HCD_NEW(&result->arena, result->sides, run->grid.own_point_count);
  HCD_TRY(measure_regions(run, &needs_sides));
  if (needs_sides)
    HCD_TRY(hcd_shapes_of_marks(&run->marks, false, &shapes));
  if (shapes.count == 0) /* if there is no wall at all, the route will say why */
    return HCD_OK;
  hcd_wall_shapes repeats = run->marks.repeats;
  HCD_ALLGATHER_LIST(&run->grid.arena, repeats);
  for (int64_t k = 0; k < repeats.count; k++)
    HCD_APPEND(&run->grid.arena, shapes, repeats.items[k]);
  const hcd_allocation *checkpoint = run->context->scratch.newest;
  hcd_surface surface;
  HCD_TRY(hcd_orient_surface(&run->grid, &shapes, &run->periods, &surface));
  hcd_arena_free(&run->grid.arena, shapes.items);
  if (surface.bodies.has_rim && run->grid.dimension >= 2) {
    hcd_run *welded = NULL;
    HCD_TRY(hcd_get_welded_run(run, &welded));
    HCD_TRY(hcd_sign_components(&surface, &welded->grid, result->sides));
  }
  HCD_TRY(hcd_sign_points(&surface, &run->grid, result->sides, &result->warnings));
  hcd_arena_rewind(&run->context->scratch, checkpoint);
  return HCD_OK;
}
