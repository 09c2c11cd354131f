/* The route inside the mesh: splits the grid, solves, and carries the fields back to its points. */
#include "base/parallel.h"
#include "mesh/foreign_points.h"
#include "periodic/partners.h"
#include "problem/run.h"
#include "ranks/partition.h"
#include "wall/apply_marks.h"

/* The mesh's points that the caller's stand for. The grid is gone by the time they are needed. */
typedef struct point_map {
  hcd_index *first;           /* [own points], or HCD_NONE */
  hcd_keyed_list other_sides; /* the caller's point as the key */
  bool *is_welded_one;        /* [own points]: the first copy of a point of the domain */
} point_map;

static void drop_list(hcd_arena *arena, hcd_cell_list *list) {
  hcd_arena_free(arena, list->entries.items);
  hcd_arena_free(arena, list->nodes.items);
  *list = (hcd_cell_list){0};
}

/* Points that have no simplex here may still be asked for. */
static hcd_status name_points(const hcd_run *run, const int64_t *ids) {
  hcd_mesh *mesh = run->mesh;
  hcd_arena *scratch = &run->context->scratch;
  HCD_LIST(hcd_named_point) lone = {0};
  HCD_TRY(hcd_name_points(mesh, ids));
  for (hcd_index i = 0; i < mesh->input_point_count; i++)
    if (ids[i] != HCD_NONE && mesh->point_of_input[i] == HCD_NONE)
      HCD_APPEND(
          scratch, lone,
          (hcd_named_point){ids[i], hcd_scale(1 / mesh->unit, run->grid.points.items[i]), i});
  HCD_TRY(hcd_add_lone_points(mesh, (hcd_index)lone.count, lone.items));
  hcd_arena_free(scratch, lone.items);
  return HCD_OK;
}

static hcd_status make_mesh(hcd_run *run) {
  hcd_grid *grid = &run->grid;
  hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  const bool keeps_cells = hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE);
  hcd_simplices simplices;
  int64_t *ids = NULL;
  HCD_TRY(hcd_split_domain(&run->marks.splitter, &simplices));
  if (run->context->ranks)
    HCD_TRY(hcd_hand_to_owners(&run->marks, &simplices, &ids));
  const bool is_shared = simplices.nodes.items == domain->nodes.items;
  if (!keeps_cells) {
    domain->nodes.items = is_shared ? NULL : domain->nodes.items;
    drop_list(&grid->arena, domain);
  }
  HCD_TRY(hcd_begin_mesh(run->context, grid->dimension, hcd_point_count(grid),
                         (const double *)grid->points.items,
                         simplices.nodes.count / (grid->dimension + 1), simplices.nodes.items,
                         &grid->rounding, &run->mesh));
  if (!keeps_cells || !is_shared)
    hcd_arena_free(&grid->arena, simplices.nodes.items);
  hcd_arena_rewind(&run->context->scratch, NULL);
  if (ids)
    HCD_TRY(name_points(run, ids));
  run->mesh->original_point_count = simplices.first_centre;
  run->mesh->periods = hcd_scale_periods(1 / run->mesh->unit, run->periods);
  run->mesh->patch_rounding = hcd_scale_rounding(1 / run->mesh->unit, grid->patch_rounding);
  run->mesh->unit *= grid->unit;
  return hcd_finish_mesh(run->mesh);
}

static hcd_status make_wall(hcd_run *run, const hcd_wall_shapes *free_shapes) {
  hcd_report *report = &run->result->report;
  HCD_TRY(hcd_wall_create(run->mesh, &run->wall));
  run->wall->is_whole_boundary = run->problem->is_whole_boundary;
  run->wall->max_distance = run->problem->max_distance / run->mesh->unit;
  run->wall->needs_feet = hcd_asks_for(run, HCD_OUTPUT_NEAREST_POINT);
  HCD_TRY(hcd_apply_marks(&run->marks, free_shapes, run->mesh, run->wall, &run->result->warnings));
  for (hcd_index k = 0; k < run->wall->part_count; k++)
    report->wall_face_count +=
        run->wall->parts[k].is_first && hcd_leads(run->mesh, run->wall->parts[k].point);
  return hcd_count_over_ranks(run->context, &report->wall_face_count);
}

hcd_status hcd_make_mesh_and_wall(hcd_run *run) {
  hcd_wall_shapes free_shapes;
  HCD_TRY(hcd_shapes_of_marks(&run->marks, true, &free_shapes));
  HCD_TRY(make_mesh(run));
  return make_wall(run, &free_shapes);
}

static hcd_status map_points(const hcd_run *run, point_map *map) {
  const hcd_grid *grid = &run->grid;
  hcd_mesh *mesh = run->mesh;
  HCD_NEW(&mesh->arena, map->first, grid->own_point_count);
  HCD_NEW(&mesh->arena, map->is_welded_one, grid->own_point_count);
  for (hcd_index i = 0; i < grid->own_point_count; i++) {
    map->first[i] = HCD_NONE;
    hcd_index eldest = HCD_NONE; /* an obstacle's sides may have different owners */
    for (hcd_index side = HCD_NONE; (side = hcd_next_copy(grid, i, side)) != HCD_NONE;) {
      if (hcd_has_flag(grid, i, HCD_POINT_USED) && hcd_uncut(grid, side) != grid->welded.items[i])
        continue; /* each side of a wall between two blocks keeps its own values */
      const hcd_index point = mesh->point_of_input[side];
      if (point != HCD_NONE && map->first[i] != HCD_NONE)
        HCD_APPEND(&mesh->arena, map->other_sides, (hcd_keyed){i, point});
      else if (point != HCD_NONE)
        map->first[i] = point;
      if (point != HCD_NONE &&
          (eldest == HCD_NONE || hcd_id_of(mesh, point) < hcd_id_of(mesh, eldest)))
        eldest = point;
    }
    map->is_welded_one[i] =
        grid->welded.items[i] == i && eldest != HCD_NONE && hcd_is_own(mesh, eldest);
  }
  return HCD_OK;
}

typedef struct collect_job {
  const hcd_run *run;
  const point_map *map;
  const double *shortest_path;
  hcd_vec *directions;
} collect_job;

static void find_directions(const void *data, hcd_range range) {
  const collect_job *job = data;
  for (hcd_index i = range.begin; i < range.end; i++)
    job->directions[i] = hcd_direction_at(job->run->solution, i);
}

static void collect_range(const void *data, hcd_range range) {
  const collect_job *job = data;
  const hcd_solution *solution = job->run->solution;
  const hcd_result *result = job->run->result;
  static const hcd_field plain[] = {HCD_FIELD_VISCOUS_DISTANCE, HCD_FIELD_STRAIGHT_DISTANCE};
  for (hcd_index i = range.begin; i < range.end; i++) {
    const hcd_index point = job->map->first[i];
    if (point == HCD_NONE)
      continue;
    result->fields[HCD_FIELD_DISTANCE][i] = solution->sharp.state[point] == HCD_TOO_FAR
                                                ? INFINITY
                                                : hcd_field_at(solution, HCD_FIELD_DISTANCE, point);
    for (int k = 0; k < 2; k++)
      if (result->fields[plain[k]])
        result->fields[plain[k]][i] = hcd_field_at(solution, plain[k], point);
    if (job->shortest_path && isfinite(job->shortest_path[point]))
      result->fields[HCD_FIELD_SHORTEST_WAY][i] = solution->mesh->unit * job->shortest_path[point];
    if (job->directions)
      hcd_store_vec(job->directions[point], &result->fields[HCD_FIELD_DIRECTION][3 * (size_t)i]);
    if (solution->sharp.feet && isfinite(solution->sharp.distance[point]))
      hcd_store_vec(hcd_scale(solution->mesh->unit, solution->sharp.feet[point]),
                    &result->fields[HCD_FIELD_NEAREST_POINT][3 * (size_t)i]);
    if (result->labels)
      result->labels[i] = solution->sharp.labels[point];
    result->is_original[i] = job->map->is_welded_one[i];
  }
}

static hcd_status collect(collect_job *job) {
  const hcd_run *run = job->run;
  const hcd_solution *solution = run->solution;
  const point_map *map = job->map;
  for (int64_t k = 0; k < map->other_sides.count; k++) {
    hcd_index *first = &map->first[map->other_sides.items[k].key];
    if (solution->distance[map->other_sides.items[k].item] < solution->distance[*first])
      *first = map->other_sides.items[k].item;
  }
  if (hcd_asks_for(run, HCD_OUTPUT_DIRECTION)) {
    HCD_NEW(&run->context->scratch, job->directions, run->mesh->point_count);
    HCD_TRY(hcd_parallel_for(run->context, run->mesh->point_count, find_directions, job));
    if (solution->report.has_phi)
      HCD_TRY(hcd_follow_leaders(run->mesh, solution->followed, job->directions, sizeof(hcd_vec),
                                 true));
  }
  HCD_TRY(hcd_make_point_arrays(run));
  return hcd_parallel_ranges(run->context, run->grid.own_point_count, HCD_COPY_GRAIN, collect_range,
                             job);
}

static hcd_status copy_report(const hcd_run *run) {
  const hcd_report *found = &run->solution->report;
  hcd_result *result = run->result;
  double *residuals = NULL;
  HCD_NEW(&result->arena, residuals, found->iterations);
  for (int k = 0; k < found->iterations; k++)
    residuals[k] = found->residuals[k];
  result->report.residuals = residuals;
  result->report.has_phi = found->has_phi;
  result->report.viscosity = found->viscosity;
  result->report.correction = found->correction;
  result->report.solver = found->solver;
  result->report.iterations = found->iterations;
  result->report.has_straight_distance = found->has_straight_distance;
  for (int k = 0; k < found->warning_count; k++)
    hcd_warn(&result->warnings, "%s", found->warnings[k]);
  return HCD_OK;
}

hcd_status hcd_go_inside(hcd_run *run) {
  point_map map = {0};
  collect_job job = {.run = run, .map = &map};
  const bool has_cells = hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE);
  HCD_TRY(hcd_make_mesh_and_wall(run));
  HCD_TRY(map_points(run, &map));
  if (!has_cells) /* each layer's memory goes before the next needs its own */
    hcd_arena_rewind(&run->grid.arena, NULL);

  HCD_TRY(hcd_begin_solution(run->wall, &run->options, &run->solution));
  hcd_solution *solution = run->solution;
  if (has_cells)
    HCD_TRY(hcd_measure_cells(run, &solution->sharp.walls));
  hcd_arena_rewind(&run->grid.arena, NULL);
  if (hcd_asks_for(run, HCD_OUTPUT_SHORTEST_WAY))
    HCD_TRY(hcd_find_exact_geodesics(&solution->arena, &solution->sharp, &job.shortest_path));
  HCD_TRY(hcd_keep_wall_triangles(run, &solution->sharp.ground.tree, run->mesh->unit));
  hcd_arena_rewind(&solution->sharp.search_arena, NULL);
  hcd_arena_free(&solution->arena, solution->sharp.straight);
  solution->sharp.straight = NULL;
  solution->private_mesh = hcd_asks_for(run, HCD_OUTPUT_DIRECTION) ? NULL : run->mesh;
  HCD_TRY(hcd_finish_solution(solution));
  HCD_TRY(collect(&job));
  return copy_report(run);
}
