/* The public calls that state a problem. */
#include "problem/problem.h"

#include "periodic/check_periods.h"

#include <inttypes.h>

hcd_status hcd_problem_create(hcd_context *context, hcd_problem **problem) {
  if (problem)
    *problem = NULL;
  if (!context)
    return HCD_ERROR_INPUT;
  if (!problem)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "hcd_problem_create needs a place for the problem, not NULL.");
  hcd_arena arena = {context, NULL};
  HCD_NEW(&arena, *problem, 1);
  (*problem)->arena = arena;
  return HCD_OK;
}

void hcd_problem_destroy(hcd_problem *problem) {
  if (problem)
    hcd_arena_destroy(problem->arena);
}

hcd_status hcd_problem_add_block(hcd_problem *problem, const hcd_block *block) {
  if (!problem)
    return HCD_ERROR_INPUT;
  HCD_TRY(hcd_check_block(problem->arena.context, block));
  HCD_APPEND(&problem->arena, problem->input.blocks, *block);
  return HCD_OK;
}

static hcd_status choose(hcd_problem *problem, hcd_list_kind kind, int block, int64_t count,
                         const hcd_index *numbers, const int32_t *labels) {
  hcd_context *context = problem->arena.context;
  hcd_input *input = &problem->input;
  const char *thing = kind == HCD_WALL_POINTS ? "point" : "cell";
  if (block < 0 || block >= input->blocks.count || count < 0)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "%" PRId64 " %ss of block %d were chosen, but there are %" PRId64 " blocks. Give a "
             "count of 0 or more, and a block that was added, numbered from 0.",
             count, thing, block, input->blocks.count);
  const hcd_block *source = &input->blocks.items[block];
  const int64_t limit = kind == HCD_WALL_POINTS ? source->point_count : source->cell_count;
  for (int64_t k = 0; k < count; k++)
    if ((numbers ? numbers[k] : k) < 0 || (numbers ? numbers[k] : k) >= limit)
      HCD_FAIL(context, HCD_ERROR_INPUT,
               "Block %d has %" PRId64 " %ss, numbered from 0, but %s %" PRId64 " was chosen. "
               "Repair the list.",
               block, limit, thing, thing, numbers ? numbers[k] : k);
  HCD_RESERVE(&problem->arena, input->choices, count);
  for (hcd_index k = 0; k < count; k++)
    input->choices.items[input->choices.count++] =
        (hcd_choice){kind, block, numbers ? numbers[k] : k, labels ? labels[k] : block};
  return HCD_OK;
}

hcd_status hcd_problem_choose_cells(hcd_problem *problem, hcd_role role, int block, int64_t count,
                                    const hcd_index *cells, const int32_t *labels) {
  if (!problem)
    return HCD_ERROR_INPUT;
  if ((unsigned)role > HCD_ROLE_PERIODIC)
    HCD_FAIL(problem->arena.context, HCD_ERROR_INPUT,
             "The role is %d. Give one of its named values.", (int)role);
  return choose(problem, hcd_kind_of_role(role), block, count, cells, labels);
}

hcd_status hcd_problem_choose_points(hcd_problem *problem, int block, int64_t count,
                                     const hcd_index *points, const int32_t *labels) {
  return problem ? choose(problem, HCD_WALL_POINTS, block, count, points, labels) : HCD_ERROR_INPUT;
}

hcd_status hcd_problem_choose_boundary(hcd_problem *problem) {
  if (!problem)
    return HCD_ERROR_INPUT;
  problem->is_whole_boundary = true;
  return HCD_OK;
}

hcd_status hcd_problem_add_period(hcd_problem *problem, const hcd_period *period) {
  if (!problem)
    return HCD_ERROR_INPUT;
  hcd_context *context = problem->arena.context;
  if (!period)
    HCD_FAIL(context, HCD_ERROR_INPUT, "hcd_problem_add_period needs a period, not NULL.");
  const double shift = hcd_length(hcd_vec_of(period->translation));
  const double axis = hcd_length(hcd_vec_of(period->axis));
  if (!isfinite(shift + axis + hcd_length(hcd_vec_of(period->centre))) ||
      !(fabs(period->angle) < 360) || (period->angle == 0 ? shift : axis) == 0)
    HCD_FAIL(
        context, HCD_ERROR_INPUT,
        "The periodic transform has a translation of length %g, an angle of %g and an axis of "
        "length %g. Give a finite translation that is not 0, or an angle within 360 degrees and "
        "an axis that is not 0.",
        shift, period->angle, axis);
  hcd_period own = *period;
  hcd_store_vec(hcd_normalise(hcd_vec_of(period->axis)), own.axis);
  const char *fault = hcd_add_to_periods(&problem->periods, &own);
  if (fault)
    HCD_FAIL(context, HCD_ERROR_INPUT, "%s", fault);
  return HCD_OK;
}

hcd_status hcd_problem_set_route(hcd_problem *problem, hcd_route route) {
  if (!problem)
    return HCD_ERROR_INPUT;
  if ((unsigned)route > HCD_ROUTE_STRAIGHT)
    HCD_FAIL(problem->arena.context, HCD_ERROR_OPTION, "Route is %d. Give one of its named values.",
             (int)route);
  problem->route = route;
  problem->input.ignores_obstacles = route == HCD_ROUTE_STRAIGHT;
  return HCD_OK;
}

hcd_status hcd_problem_set_max_distance(hcd_problem *problem, double max_distance) {
  if (!problem)
    return HCD_ERROR_INPUT;
  if (!(max_distance >= 0 && isfinite(max_distance)))
    HCD_FAIL(problem->arena.context, HCD_ERROR_OPTION,
             "MaxDistance is %g. Give a positive length, or 0 for no limit.", max_distance);
  problem->max_distance = max_distance + 0;
  return HCD_OK;
}

hcd_status hcd_problem_set_outputs(hcd_problem *problem, unsigned outputs) {
  if (!problem)
    return HCD_ERROR_INPUT;
  if (outputs >= 2 * HCD_OUTPUT_WALL_VALUES)
    HCD_FAIL(problem->arena.context, HCD_ERROR_OPTION,
             "The outputs are %u. Give a sum of the named ones.", outputs);
  /* The first cells' distance is picked from that of all cells, and the wall's values are read at
   * the nearest points. */
  problem->outputs = outputs |
                     (outputs & HCD_OUTPUT_FIRST_CELL_DISTANCE ? HCD_OUTPUT_CELL_DISTANCE : 0) |
                     (outputs & HCD_OUTPUT_WALL_VALUES ? HCD_OUTPUT_NEAREST_POINT : 0);
  return HCD_OK;
}

uint64_t hcd_hash_settings(const hcd_problem *problem, const hcd_options *options) {
  const double settings[] = {
      options->scheme,         options->correction, options->outer_condition,
      options->solver,         options->viscosity,  options->tolerance,
      options->max_iterations, problem->route,      problem->is_whole_boundary,
      problem->max_distance};
  return hcd_hash_bytes(hcd_hash_bytes(0, settings, sizeof settings), problem->periods.items,
                        (size_t)problem->periods.count * sizeof(hcd_period));
}

hcd_status hcd_require_same_settings(const hcd_problem *problem, const hcd_options *options,
                                     uint64_t key) {
  hcd_context *context = problem->arena.context;
  key = hcd_hash(hcd_hash(hcd_hash_settings(problem, options) + problem->outputs) + key);
  double ends[2] = {(double)(key >> 12), -(double)(key >> 12)}; /* as much as a double holds */
  HCD_TRY(hcd_reduce(context, HCD_MAX, ends, 2));
  if (ends[0] != -ends[1])
    HCD_FAIL(
        context, HCD_ERROR_OPTION,
        "The ranks differ in their options, route, limit, outputs, periods or choice of the wall. "
        "Give them all the same.");
  return HCD_OK;
}

hcd_status hcd_problem_solve(const hcd_problem *problem, const hcd_options *options,
                             hcd_result **result) {
  return hcd_run_problem(problem, options, result);
}
