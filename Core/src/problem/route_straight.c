/* The straight line to the nearest wall point, through anything. */
#include "base/parallel.h"
#include "problem/run.h"

/* Points are sorted this many at a time: enough for each search to start near its answer. */
enum { BATCH = 1 << 16 };

typedef struct straight_job {
  const hcd_run *run;
  hcd_wall_tree walls;
  double reach;
  hcd_keyed *order; /* [BATCH] */
} straight_job;

static void store(const hcd_run *run, hcd_index point, hcd_vec offset, const hcd_path_end *end) {
  const hcd_result *result = run->result;
  hcd_store_at_point(run, point, run->grid.unit, end);
  if (result->fields[HCD_FIELD_DIRECTION])
    hcd_store_vec(hcd_scale(-1, hcd_normalise(offset)),
                  &result->fields[HCD_FIELD_DIRECTION][3 * (size_t)point]);
  result->is_original[point] = true;
}

static void measure_range(const void *data, hcd_range range) {
  const straight_job *job = data;
  hcd_nearest nearest = {0};
  for (hcd_index k = range.begin; k < range.end; k++) {
    const hcd_index i = job->order[k].item;
    const hcd_vec x = job->run->grid.points.items[i];
    nearest = hcd_find_nearest_within(&job->walls, x, nearest.leaf, job->reach);
    const hcd_path_end end = hcd_straight_path_end(&job->walls, x, &nearest);
    store(job->run, i, nearest.offset, &end);
  }
}

static hcd_status measure_block(straight_job *job, const hcd_placement *place) {
  hcd_context *context = job->run->context;
  const hcd_vec *x = job->run->grid.points.items;
  const hcd_index end = place->first_point + place->point_count;
  for (hcd_index first = place->first_point; first < end; first += BATCH) {
    const hcd_index count = end - first < BATCH ? end - first : BATCH;
    hcd_bounds box = hcd_empty_bounds();
    for (hcd_index k = 0; k < count; k++)
      hcd_extend(&box, x[first + k]);
    const double size = hcd_distance(box.low, box.high);
    for (hcd_index k = 0; k < count; k++)
      job->order[k] = (hcd_keyed){hcd_morton_key(&box, size, x[first + k]), first + k};
    HCD_TRY(hcd_sort(context, count, job->order));
    HCD_TRY(hcd_parallel_for(context, count, measure_range, job));
  }
  return HCD_OK;
}

static hcd_status clear_solids(const hcd_run *run) {
  const hcd_grid *grid = &run->grid;
  const hcd_mark **solid_at = NULL;
  for (int64_t k = 0; k < run->marks.list.count; k++) {
    const hcd_mark *mark = &run->marks.list.items[k];
    if (mark->role == HCD_MARK_SOLID && !solid_at)
      /* NOLINTNEXTLINE(bugprone-sizeof-expression): it is an array of pointers */
      HCD_NEW(&run->context->scratch, solid_at, hcd_point_count(grid));
    if (mark->role == HCD_MARK_SOLID)
      solid_at[grid->locations.items[mark->part.point[0]]] = mark;
  }
  for (hcd_index i = 0; solid_at && i < grid->own_point_count; i++)
    if (grid->locations.items[i] != HCD_NONE && solid_at[grid->locations.items[i]])
      store(run, i, (hcd_vec){0},
            &(hcd_path_end){0, grid->points.items[i],
                            solid_at[grid->locations.items[i]]->part.label});
  return HCD_OK;
}

hcd_status hcd_build_straight_walls(hcd_run *run, hcd_arena *arena, hcd_wall_tree *walls) {
  hcd_context *context = run->context;
  hcd_grid *grid = &run->grid;
  hcd_wall_shapes shapes;
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_NEAREST_WALL));
  HCD_TRY(hcd_shapes_of_marks(&run->marks, false, &shapes));
  if (shapes.count == 0)
    HCD_FAIL(context, HCD_ERROR_NO_WALL,
             "The wall is empty, or it is the boundary of a closed mesh. Choose cells or points.");
  HCD_TRY(hcd_build_wall_tree(arena, &shapes, walls));
  hcd_arena_free(&grid->arena, shapes.items);
  return hcd_list_images(arena, &run->periods, grid->own_point_count, grid->points.items, walls);
}

hcd_status hcd_go_straight(hcd_run *run) {
  hcd_context *context = run->context;
  hcd_grid *grid = &run->grid;
  hcd_result *result = run->result;
  straight_job job = {.run = run, .reach = hcd_reach_for(run->problem->max_distance / grid->unit)};
  HCD_TRY(hcd_build_straight_walls(run, &grid->arena, &job.walls));
  HCD_TRY(hcd_keep_wall_triangles(run, &job.walls.tree, grid->unit));
  HCD_TRY(hcd_make_point_arrays(run));
  HCD_NEW(&grid->arena, job.order, hcd_min(BATCH, grid->own_point_count));
  for (int b = 0; b < result->block_count; b++) {
    const hcd_placement *place = &result->placements[b];
    if (!place->is_free && place->point_count > 0 && !result->is_original[place->first_point])
      HCD_TRY(measure_block(&job, place));
  }
  HCD_TRY(clear_solids(run));
  if (hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE))
    HCD_TRY(hcd_measure_cells(run, &job.walls));
  HCD_TRY(hcd_find_originals(run));
  result->report.has_straight_distance = true;
  HCD_TRY(hcd_count_wall_faces(run, &result->report.wall_face_count));
  return hcd_begin_stage(context, HCD_STAGE_DONE);
}
