/* The distance at the centres of the caller's cells. */
#include "base/parallel.h"
#include "cells/centre.h"
#include "cells/patch.h"
#include "marching/in_cell.h"
#include "problem/run.h"

typedef struct cell_job {
  const hcd_run *run;
  const hcd_wall_tree *walls;
  const hcd_sharp *sharp; /* NULL on the straight route */
  double unit;            /* of the walls */
  hcd_list_kind kind;
  hcd_keyed_list order; /* the first piece of each cell, near ones together */
} cell_job;

/* The mesh's point for a node, and on an obstacle the lesser of its sides unless the node is the
 * domain's own. HCD_NONE where no path leads. */
static hcd_index point_of(const void *data, hcd_index node) {
  const cell_job *job = data;
  const hcd_grid *grid = &job->run->grid;
  const hcd_index *point_of_input = job->sharp->mesh->point_of_input;
  hcd_index best = HCD_NONE;
  for (hcd_index side = job->kind == HCD_DOMAIN ? node : hcd_next_copy(grid, node, HCD_NONE);
       side != HCD_NONE;
       side = job->kind == HCD_DOMAIN ? HCD_NONE : hcd_next_copy(grid, node, side)) {
    const hcd_index point = point_of_input[side];
    if (point != HCD_NONE && job->sharp->state[point] != HCD_CUT_OFF &&
        (best == HCD_NONE || job->sharp->distance[point] < job->sharp->distance[best]))
      best = point;
  }
  return best;
}

static hcd_path_end measure(const cell_job *job, hcd_index first, hcd_nearest *nearest) {
  const hcd_grid *grid = &job->run->grid;
  const hcd_cell_list *cells = &grid->lists[job->kind];
  const hcd_cell_entry *entries = cells->entries.items;
  hcd_centre centre = hcd_centre_of(grid, job->kind, first);
  hcd_index end = first + 1;
  for (; end < hcd_cell_count(cells) && !entries[end].is_foreign &&
         entries[end].tag == entries[first].tag;
       end++) {
    const hcd_centre piece = hcd_centre_of(grid, job->kind, end);
    centre.measure += piece.measure;
    if (centre.measure > 0)
      centre.place = hcd_add_scaled(centre.place, piece.measure / centre.measure,
                                    hcd_subtract(piece.place, centre.place));
  }
  const hcd_vec x = hcd_scale(grid->unit / job->unit, centre.place);
  if (entries[first].is_solid)
    return (hcd_path_end){0, x, HCD_NO_LABEL};
  if (!job->sharp) {
    *nearest = hcd_find_nearest_within(job->walls, x, nearest->leaf,
                                       hcd_reach_for(job->run->problem->max_distance / job->unit));
    return hcd_straight_path_end(job->walls, x, nearest);
  }
  return hcd_path_end_in_cell(job->sharp, &(hcd_enclosure){cells, first, end, point_of, job}, x,
                              nearest);
}

static void measure_range(const void *data, hcd_range range) {
  const cell_job *job = data;
  const hcd_cell_entry *entries = job->run->grid.lists[job->kind].entries.items;
  hcd_nearest nearest = {0};
  for (hcd_index k = range.begin; k < range.end; k++) {
    const hcd_index first = job->order.items[k].item;
    const hcd_path_end end = measure(job, first, &nearest);
    hcd_store_at_cell(job->run, entries[first].tag, job->unit, &end);
  }
}

static hcd_status measure_list(cell_job job) {
  hcd_context *context = job.run->context;
  const hcd_grid *grid = &job.run->grid;
  const hcd_cell_list *cells = &grid->lists[job.kind];
  const hcd_cell_entry *entries = cells->entries.items;
  hcd_bounds box = hcd_empty_bounds();
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    hcd_extend(&box, grid->points.items[i]);
  const double size = hcd_distance(box.low, box.high);
  HCD_RESERVE(&context->scratch, job.order, hcd_cell_count(cells));
  for (hcd_index cell = 0; cell < hcd_cell_count(cells) && !entries[cell].is_foreign; cell++)
    if (cell == 0 || entries[cell].tag != entries[cell - 1].tag)
      job.order.items[job.order.count++] = (hcd_keyed){
          hcd_morton_key(&box, size, grid->points.items[hcd_nodes_of(cells, cell).at[0]]), cell};
  HCD_TRY(hcd_sort_list(context, &job.order));
  return hcd_parallel_for(context, (hcd_index)job.order.count, measure_range, &job);
}

/* A face with cells on both sides shows the lesser. */
static hcd_status show_first_cells(const cell_job *job) {
  const hcd_run *run = job->run;
  const hcd_grid *grid = &run->grid;
  double *const *fields = run->result->cell_fields;
  hcd_cover_list covers;
  HCD_TRY(hcd_list_covers(grid, HCD_LOWER_CELLS, &covers));
  for (int64_t k = 0; k < covers.count; k++) {
    const hcd_cover_entry cover = covers.items[k];
    const hcd_cell_entry cell = grid->lists[HCD_DOMAIN].entries.items[cover.cell];
    hcd_face face;
    hcd_get_face(&grid->lists[HCD_DOMAIN], cover.cell, cover.position, &face);
    if (cell.is_solid ||
        hcd_look_up(&run->marks.wall_faces, hcd_point_set_of(face.nodes, NULL).key) == HCD_NONE)
      continue;
    double distance = NAN;
    if (cell.is_foreign) { /* a cell on the wall sees it */
      const hcd_vec x =
          hcd_scale(grid->unit / job->unit, hcd_centre_of(grid, HCD_DOMAIN, cover.cell).place);
      distance = job->unit * hcd_length(hcd_find_nearest(job->walls, x, 0).offset);
    } else {
      distance = fields[HCD_CELL_DISTANCE][cell.tag];
    }
    double *shown = &fields[HCD_CELL_FIRST_DISTANCE]
                           [grid->lists[HCD_LOWER_CELLS].entries.items[cover.patch_cell].tag];
    *shown = fmin(*shown, distance);
  }
  return HCD_OK;
}

hcd_status hcd_measure_cells(const hcd_run *run, const hcd_wall_tree *walls) {
  const hcd_allocation *checkpoint = run->context->scratch.newest;
  cell_job job = {.run = run,
                  .walls = walls,
                  .sharp = run->solution ? &run->solution->sharp : NULL,
                  .unit = run->solution ? run->mesh->unit : run->grid.unit};
  for (job.kind = HCD_DOMAIN; job.kind <= HCD_LOWER_CELLS; job.kind++)
    HCD_TRY(measure_list(job));
  if (hcd_asks_for(run, HCD_OUTPUT_FIRST_CELL_DISTANCE) && run->grid.locations.items)
    HCD_TRY(show_first_cells(&job));
  hcd_arena_rewind(&run->context->scratch, checkpoint);
  return HCD_OK;
}
