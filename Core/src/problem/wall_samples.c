/* Finds the piece of the wall that holds each foot, and the foot's weights on its corners. */
#include "base/closest_point.h"
#include "base/parallel.h"
#include "cells/centre.h"
#include "problem/run.h"

typedef struct sampler {
  const hcd_run *run;
  const hcd_grid *grid;
  hcd_periods periods;
  hcd_piece_shapes shapes; /* of all ranks */
  int64_t first_own;
  hcd_wall_tree tree, with_images;
  hcd_index *next_copy; /* [shapes]: round those at one place, as on the two sides of a sheet */
  hcd_list_kind kind;
} sampler;

hcd_status hcd_keep_wall_triangles(hcd_run *run, const hcd_bvh *wall, double unit) {
  const double factor = unit / run->grid.unit;
  for (hcd_index k = 0; hcd_asks_for(run, HCD_OUTPUT_WALL_VALUES) && k < wall->item_count; k++) {
    const hcd_vec *x = wall->triangles[k].corner;
    HCD_APPEND(&run->result->arena, run->wall_triangles,
               (hcd_triangle){
                   {hcd_scale(factor, x[0]), hcd_scale(factor, x[1]), hcd_scale(factor, x[2])}});
  }
  return HCD_OK;
}

static hcd_status link_copies(sampler *work) {
  hcd_context *context = work->run->context;
  hcd_keyed_list keys = {0};
  HCD_NEW(&context->scratch, work->next_copy, work->shapes.count);
  for (hcd_index k = 0; k < work->shapes.count; k++)
    HCD_APPEND(&context->scratch, keys, (hcd_keyed){work->shapes.items[k].key, k});
  HCD_TRY(hcd_sort_list(context, &keys));
  for (int64_t first = 0, k = 0; k < keys.count; k++) {
    const bool is_last = k + 1 == keys.count || keys.items[k + 1].key != keys.items[k].key;
    work->next_copy[keys.items[k].item] = keys.items[is_last ? first : k + 1].item;
    first = is_last ? k + 1 : first;
  }
  return HCD_OK;
}

/* From a foot towards its point, or towards that image of the point which is nearest. */
static hcd_vec departure_of(const sampler *work, hcd_vec foot, hcd_vec x) {
  for (int k = 0; k < 2 * work->periods.count; k++) {
    const hcd_motion motion = hcd_motion_of(&work->periods.items[k / 2]);
    const hcd_motion inverse = hcd_inverse(&motion);
    const hcd_vec image = hcd_move(k % 2 ? &inverse : &motion, x);
    x = hcd_distance(image, foot) < hcd_distance(x, foot) ? image : x;
  }
  return hcd_subtract(x, foot);
}

/* A point or a cell, of which one is HCD_NONE. */
typedef struct target {
  hcd_index point, cell;
  hcd_vec place;
} target;

static bool is_own_piece(const sampler *work, hcd_index number, const target *at) {
  const hcd_wall_samples *samples = &work->run->result->samples;
  if (number < work->first_own || number >= work->first_own + samples->pieces.count)
    return false;
  const hcd_face_piece *piece = &samples->pieces.items[number - work->first_own];
  return at->cell != HCD_NONE ? piece->cell == at->cell
                              : hcd_holds_point((hcd_nodes){piece->corner, 3}, at->point);
}

/* Of the pieces at one place, the target's own, or else the one that faces it. */
static hcd_index choose_side(const sampler *work, hcd_index first, hcd_vec foot, const target *at) {
  if (work->next_copy[first] == first)
    return first;
  const hcd_vec departure = departure_of(work, foot, at->place);
  hcd_index best = first;
  double most = -INFINITY;
  hcd_index piece = first;
  do {
    const double facing = is_own_piece(work, piece, at)
                              ? INFINITY
                              : hcd_dot(work->shapes.items[piece].inward, departure);
    best = facing > most ? piece : best;
    most = hcd_max(facing, most);
  } while ((piece = work->next_copy[piece]) != first);
  return best;
}

static hcd_wall_sample sample_at(const sampler *work, const double *given_foot, const target *at,
                                 hcd_index *leaf) {
  hcd_vec foot = hcd_scale(1 / work->grid->unit, hcd_vec_of(given_foot));
  if (isnan(foot.x) || work->shapes.count == 0)
    return (hcd_wall_sample){.piece = HCD_NONE};
  hcd_nearest nearest = hcd_find_nearest(&work->tree, foot, *leaf);
  /* A free wall that reaches out through a periodic side is laid on a surface as its image. */
  if (work->periods.count > 0 && hcd_length(nearest.offset) > HCD_MESHING_TOLERANCE)
    nearest = hcd_find_nearest(&work->with_images, foot, nearest.leaf);
  *leaf = nearest.leaf;
  foot = hcd_add(foot, nearest.offset);
  foot = nearest.image ? hcd_move(nearest.image, foot) : foot;
  const hcd_index piece = choose_side(work, work->tree.tree.given_as[nearest.item], foot, at);
  double weight[3];
  hcd_find_barycentric_weights(&work->shapes.items[piece].triangle, foot, weight);
  return (hcd_wall_sample){piece, {weight[1], weight[2]}};
}

static void sample_points(const void *data, hcd_range range) {
  const sampler *work = data;
  const hcd_result *result = work->run->result;
  hcd_index leaf = 0;
  for (hcd_index i = range.begin; i < range.end; i++)
    result->samples.at_points[i] =
        sample_at(work, &result->fields[HCD_FIELD_NEAREST_POINT][3 * (size_t)i],
                  &(target){i, HCD_NONE, work->grid->points.items[i]}, &leaf);
}

static void sample_cells(const void *data, hcd_range range) {
  const sampler *work = data;
  const hcd_result *result = work->run->result;
  const hcd_cell_list *cells = &work->grid->lists[work->kind];
  hcd_index leaf = 0;
  for (hcd_index k = range.begin; k < range.end; k++) {
    const hcd_index cell = cells->entries.items[k].tag;
    if (k == 0 || cells->entries.items[k - 1].tag != cell)
      result->samples.at_cells[cell] = sample_at(
          work, &result->cell_fields[HCD_CELL_NEAREST_POINT][3 * (size_t)cell],
          &(target){HCD_NONE, cell, hcd_mean_of(work->grid->points.items, hcd_nodes_of(cells, k))},
          &leaf);
  }
}

static hcd_status share_shapes(sampler *work, hcd_grid *grid) {
  hcd_context *context = work->run->context;
  HCD_LIST(int64_t) counts = {0};
  HCD_APPEND(&grid->arena, counts, work->shapes.count);
  HCD_ALLGATHER_LIST(&grid->arena, counts);
  for (int rank = 0; rank < hcd_rank(context); rank++)
    work->first_own += counts.items[rank];
  HCD_ALLGATHER_LIST(&grid->arena, work->shapes);
  HCD_TRY(hcd_build_bvh_of(&grid->arena, (hcd_index)work->shapes.count, work->shapes.items,
                           sizeof *work->shapes.items, &work->tree.tree));
  work->with_images = work->tree;
  HCD_TRY(hcd_list_images(&grid->arena, &work->periods, grid->own_point_count, grid->points.items,
                          &work->with_images));
  return link_copies(work);
}

static hcd_status sample(const hcd_run *run, hcd_grid *grid) {
  hcd_result *result = run->result;
  hcd_wall_samples *samples = &result->samples;
  sampler work = {.run = run, .grid = grid, .periods.count = result->report.period_count};
  HCD_TRY(hcd_read_points_and_choices(grid, &run->problem->input, result->placements));
  memcpy(work.periods.items, result->report.periods, sizeof work.periods.items);
  work.periods = hcd_scale_periods(1 / grid->unit, work.periods);
  HCD_TRY(hcd_list_wall_faces(run, grid, &work.shapes));
  hcd_arena_free(&result->arena, run->wall_triangles.items);
  HCD_TRY(share_shapes(&work, grid));
  HCD_NEW(&result->arena, samples->at_points, grid->own_point_count);
  HCD_TRY(hcd_parallel_for(run->context, grid->own_point_count, sample_points, &work));
  if (!hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE))
    return HCD_OK;
  HCD_NEW(&result->arena, samples->at_cells, grid->own_cell_count);
  for (hcd_index cell = 0; cell < grid->own_cell_count; cell++)
    samples->at_cells[cell].piece = HCD_NONE;
  for (work.kind = HCD_DOMAIN; work.kind <= HCD_LOWER_CELLS; work.kind++)
    HCD_TRY(hcd_parallel_for(run->context, hcd_cell_count(&grid->lists[work.kind]), sample_cells,
                             &work));
  return HCD_OK;
}

/* The run's own grid has been joined, cut or gathered, so the blocks are read once more. */
hcd_status hcd_sample_wall(const hcd_run *run) {
  hcd_grid grid = {.arena = {run->context, NULL}};
  run->context->is_stage_held = true;
  const hcd_status status = sample(run, &grid);
  run->context->is_stage_held = false;
  hcd_arena_destroy(grid.arena);
  return status;
}
