/* A tracer is a run that stops at the sharp distance, and keeps that. */
#include "paths/tracer.h"
#include "problem/run.h"

hcd_status hcd_fill_tracer(hcd_run *run) {
  hcd_tracer *tracer = run->problem->tracer;
  tracer->unit = run->grid.unit;
  if (run->problem->route == HCD_ROUTE_STRAIGHT)
    return hcd_build_straight_walls(run, &tracer->arena, &tracer->sharp.walls);
  if (run->grid.dimension == 1)
    return hcd_keep_line_graph(tracer, &run->line_graph);
  HCD_TRY(hcd_make_mesh_and_wall(run));
  hcd_arena_rewind(&run->grid.arena, NULL);
  tracer->unit = run->mesh->unit;
  tracer->mesh = run->mesh;
  tracer->wall = run->wall;
  run->mesh = NULL;
  run->wall = NULL;
  HCD_TRY(hcd_begin_solution(tracer->wall, &run->options, &tracer->solution));
  tracer->sharp = tracer->solution->sharp;
  return hcd_prepare_tracer(tracer);
}

hcd_status hcd_tracer_create(const hcd_problem *problem, hcd_tracer **tracer) {
  if (tracer)
    *tracer = NULL;
  if (!problem)
    return HCD_ERROR_INPUT;
  hcd_arena arena = {problem->arena.context, NULL};
  if (!tracer)
    HCD_FAIL(arena.context, HCD_ERROR_INPUT,
             "hcd_tracer_create needs a place for the tracer, not NULL.");
  hcd_problem bare = *problem;
  bare.outputs = 0;
  bare.max_distance = 0;
  HCD_NEW(&arena, bare.tracer, 1);
  bare.tracer->arena = arena;
  hcd_result *result = NULL;
  const hcd_status status = hcd_run_problem(&bare, NULL, &result);
  hcd_result_destroy(result);
  if (status == HCD_OK)
    *tracer = bare.tracer;
  else
    hcd_tracer_destroy(bare.tracer);
  return status;
}
