/* The whole solve of a problem, step by step. */
#include "problem/run.h"

#include "ranks/partition.h"

static bool is_straight(const hcd_run *run) {
  return run->problem->route == HCD_ROUTE_STRAIGHT;
}

static bool is_along_lines(const hcd_run *run) {
  return run->grid.dimension == 1 && !is_straight(run);
}

/* The straight route needs the domain only to find faces or cells of it. The outputs have no say.
 */
static hcd_status decide_to_weld(const hcd_run *run, bool *must_weld) {
  const hcd_cell_list *lists = run->grid.lists;
  *must_weld = !is_straight(run) || run->problem->is_whole_boundary ||
               hcd_cell_count(&lists[HCD_PERIODIC_SIDES]) > 0 || run->problem->periods.count > 0;
  for (int kind = HCD_WALL_POINTS; kind <= HCD_WALL_REGIONS; kind++)
    for (hcd_index cell = 0; cell < hcd_cell_count(&lists[kind]); cell++) {
      const int dimension = hcd_dimension_of(hcd_shape_of(&lists[kind], cell));
      *must_weld |= dimension == 3 || (dimension < 2 && !lists[kind].entries.items[cell].is_free);
    }
  *must_weld &= run->grid.dimension >= 2;
  return hcd_on_any_rank(run->context, must_weld);
}

static hcd_status check_dimension(const hcd_run *run) {
  if (run->grid.dimension >= 2 || is_along_lines(run) ||
      (is_straight(run) && !run->problem->is_whole_boundary))
    return HCD_OK;
  if (is_straight(run))
    HCD_FAIL(run->context, HCD_ERROR_NO_WALL,
             "Points and lines have no boundary to take as the wall. Choose a wall.");
  HCD_FAIL(
      run->context, HCD_ERROR_INPUT,
      "The mesh has only %s, and a path inside it needs lines, surface or volume cells. Load the "
      "whole "
      "mesh, make cells (in ParaView, by Delaunay 2D or Delaunay 3D), or take the Straight route.",
      run->grid.dimension == 0 ? "points" : "points, or all its cells are hidden or empty");
}

static hcd_status join_blocks(hcd_run *run) {
  hcd_grid *grid = &run->grid;
  if (run->context->ranks)
    HCD_TRY(hcd_add_border_layer(grid));
  HCD_TRY(hcd_find_coincident_points(grid));
  HCD_TRY(hcd_weld(grid));
  if (!is_straight(run))
    HCD_TRY(hcd_cut_at_obstacles(grid));
  return hcd_find_pinches(&run->marks.splitter);
}

static hcd_status mark_choices(hcd_run *run, bool is_welded) {
  hcd_marks *marks = &run->marks;
  HCD_TRY(hcd_mark_regions(marks));
  HCD_TRY(hcd_mark_chosen_cells(marks, &run->result->warnings));
  if (is_welded)
    HCD_TRY(hcd_mark_tagged_points(marks));
  if (run->problem->is_whole_boundary)
    HCD_TRY(hcd_mark_boundary(marks, is_straight(run)));
  HCD_TRY(hcd_drop_repeated_marks(marks));
  return hcd_sort_list(run->context, &marks->wall_faces);
}

hcd_status hcd_get_welded_run(hcd_run *run, hcd_run **welded) {
  hcd_run *copy = *welded = run->grid.locations.items ? run : run->welded_copy;
  if (copy->grid.locations.items)
    return HCD_OK;
  const hcd_input *input = &run->problem->input;
  copy->result = run->result;
  HCD_TRY(hcd_read_points_and_choices(&copy->grid, input, run->result->placements));
  HCD_TRY(hcd_read_domain(&copy->grid, input, run->result->placements, true));
  HCD_TRY(hcd_find_components(&copy->grid));
  HCD_TRY(join_blocks(copy));
  return mark_choices(copy, true);
}

/* The straight route then measures the cells anew, and leaves the first cells' field as it is. */
static hcd_status measure_first_cells(hcd_run *run) {
  hcd_run *welded = NULL;
  hcd_wall_shapes shapes;
  hcd_wall_tree walls;
  HCD_TRY(hcd_get_welded_run(run, &welded));
  HCD_TRY(hcd_shapes_of_marks(&welded->marks, false, &shapes));
  HCD_TRY(hcd_build_wall_tree(&welded->grid.arena, &shapes, &walls));
  return shapes.count > 0 ? hcd_measure_cells(welded, &walls) : HCD_OK;
}

/* What the optional outputs need of the grid. The route finds the marks as they were. */
static hcd_status prepare_outputs(hcd_run *run) {
  hcd_marks *marks = &run->marks;
  const int64_t mark_count = marks->list.count;
  const bool has_sign = hcd_asks_for(run, HCD_OUTPUT_SIGNED_DISTANCE);
  const bool has_first_cells = hcd_asks_for(run, HCD_OUTPUT_FIRST_CELL_DISTANCE);
  bool lacks_boundary = run->problem->is_whole_boundary && (has_sign || has_first_cells);
  for (int64_t k = 0; lacks_boundary && k < mark_count; k++)
    lacks_boundary = marks->list.items[k].role != HCD_MARK_BOUNDARY;
  if (lacks_boundary) {
    HCD_TRY(hcd_mark_boundary(marks, true));
    HCD_TRY(hcd_sort_list(run->context, &marks->wall_faces));
  }
  if (has_sign)
    HCD_TRY(hcd_find_signs(run));
  if (has_first_cells && !run->grid.locations.items && run->grid.dimension >= 2)
    HCD_TRY(measure_first_cells(run));
  if (hcd_asks_for(run, HCD_OUTPUT_LABELS))
    HCD_TRY(hcd_find_nearest_corners(run));
  marks->list.count = mark_count;
  hcd_arena_rewind(&run->welded_copy->grid.arena, NULL);
  return HCD_OK;
}

static hcd_status measure_in_cells(hcd_run *run, bool must_weld) {
  if (must_weld)
    HCD_TRY(join_blocks(run));
  HCD_TRY(mark_choices(run, must_weld));
  HCD_TRY(hcd_settle_periods(run));
  if (run->problem->tracer)
    return hcd_fill_tracer(run);
  HCD_TRY(hcd_make_cell_arrays(run));
  if (run->problem->is_whole_boundary)
    HCD_TRY(hcd_find_inner_faces(run));
  HCD_TRY(prepare_outputs(run));
  HCD_TRY(is_straight(run) ? hcd_go_straight(run) : hcd_go_inside(run));
  hcd_take_corner_labels(run);
  return HCD_OK;
}

static hcd_status solve_grid(hcd_run *run, bool must_weld) {
  HCD_TRY(is_along_lines(run) ? hcd_go_along_lines(run) : measure_in_cells(run, must_weld));
  if (run->problem->tracer)
    return HCD_OK;
  hcd_clip_result(run);
  return hcd_assess_accuracy(run);
}

/* Windows and the direct solver need the whole mesh. The other ranks wait for the first. */
static hcd_status solve_gathered(hcd_run *run) {
  hcd_context *context = run->context;
  hcd_ranks *ranks = context->ranks;
  int64_t *point_start = NULL;
  int64_t *cell_start = NULL;
  HCD_NEW(&run->result->arena, point_start, ranks->count + 1);
  HCD_NEW(&run->result->arena, cell_start, ranks->count + 1);
  HCD_TRY(hcd_gather_grid(&run->grid, point_start, cell_start));
  if (ranks->rank == 0) {
    context->ranks = NULL;
    const hcd_status status = solve_grid(run, true);
    context->ranks = ranks;
    HCD_TRY(status);
  }
  HCD_TRY(hcd_scatter_result(run, point_start, cell_start));
  run->result->report.was_gathered = true;
  return HCD_OK;
}

static hcd_status solve(hcd_run *run, const hcd_options *options) {
  const hcd_problem *problem = run->problem;
  hcd_arena arena = {run->context, NULL};
  HCD_NEW(&arena, run->result, 1);
  hcd_result *result = run->result;
  *result = (hcd_result){
      .arena = arena, .block_count = (int)problem->input.blocks.count, .route = problem->route};
  HCD_NEW(&result->arena, result->placements, result->block_count);
  HCD_TRY(hcd_read_options(run->context, options, &run->options));
  HCD_TRY(hcd_read_points_and_choices(&run->grid, &problem->input, result->placements));
  HCD_TRY(check_dimension(run));
  if (problem->max_distance > 0 || is_along_lines(run))
    run->options.scheme = HCD_SCHEME_GEOMETRIC;
  bool must_weld = false;
  HCD_TRY(decide_to_weld(run, &must_weld));
  const bool has_cells = hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE);
  if (must_weld || has_cells || is_along_lines(run))
    HCD_TRY(hcd_read_domain(&run->grid, &problem->input, result->placements,
                            has_cells || problem->is_whole_boundary));
  if (must_weld || is_along_lines(run))
    HCD_TRY(hcd_find_components(&run->grid));
  const bool must_gather =
      run->grid.dimension <= 2 || run->options.scheme == HCD_SCHEME_PAPER ||
      run->options.scheme == HCD_SCHEME_PAPER_LUMPED ||
      (run->options.solver == HCD_SOLVER_MUMPS && run->options.scheme == HCD_SCHEME_FITTED);
  HCD_TRY(run->context->ranks && must_gather && !is_straight(run) ? solve_gathered(run)
                                                                  : solve_grid(run, must_weld));
  hcd_label_wall_cells(run);
  if (hcd_asks_for(run, HCD_OUTPUT_WALL_VALUES))
    HCD_TRY(hcd_sample_wall(run));
  hcd_report_warnings(&result->warnings, result->warning_texts, &result->report);
  result->report.rank_count = hcd_rank_count(run->context);
  if (run->context->ranks) {
    result->report.bytes_sent = run->context->ranks->bytes_sent;
    result->report.rounds = run->context->ranks->rounds;
  }
  return HCD_OK;
}

static void begin_run(const hcd_problem *problem, hcd_run *run) {
  hcd_context *context = problem->arena.context;
  *run = (hcd_run){.problem = problem, .context = context, .grid = {.arena = {context, NULL}}};
  run->marks = (hcd_marks){
      .grid = &run->grid, .splitter = {.grid = &run->grid}, .is_straight = is_straight(run)};
}

hcd_status hcd_run_problem(const hcd_problem *problem, const hcd_options *options,
                           hcd_result **result) {
  if (result)
    *result = NULL;
  if (!problem)
    return HCD_ERROR_INPUT;
  hcd_context *context = problem->arena.context;
  hcd_run run;
  hcd_run welded_copy;
  begin_run(problem, &run);
  begin_run(problem, &welded_copy);
  run.welded_copy = &welded_copy;
  if (!result)
    hcd_set_error(context, "hcd_problem_solve needs a place for the result, not NULL.");
  const hcd_status status =
      hcd_agree_on_status(context, result ? solve(&run, options) : HCD_ERROR_INPUT);
  hcd_solution_destroy(run.solution);
  hcd_wall_destroy(run.wall);
  hcd_mesh_destroy(run.mesh);
  hcd_arena_destroy(run.grid.arena);
  hcd_arena_destroy(welded_copy.grid.arena);
  if (status == HCD_OK && result)
    *result = run.result;
  else
    hcd_result_destroy(run.result);
  return hcd_finish_call(context, status);
}
