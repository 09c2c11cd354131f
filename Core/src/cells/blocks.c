#include "cells/blocks.h"

#include "cells/block_cells.h"

/* Blocks that share one array of points, as a zone and its patches do, share their numbers too. */
static hcd_status place_blocks(hcd_grid *grid, const hcd_input *input, hcd_placement *placements) {
  hcd_context *context = grid->arena.context;
  hcd_keyed_list arrays = {0};
  for (int b = 0; b < input->blocks.count; b++) {
    const hcd_block *block = &input->blocks.items[b];
    const uint64_t key = hcd_hash((uintptr_t)block->points.data) + (uint64_t)block->point_count;
    HCD_APPEND(&context->scratch, arrays, (hcd_keyed){key, b});
  }
  HCD_TRY(hcd_sort_list(context, &arrays));
  for (int64_t k = 0; k < arrays.count; k++) /* for now, the first block with the same points */
    placements[arrays.items[k].item].first_point = hcd_look_up(&arrays, arrays.items[k].key);

  int64_t points = 0;
  int64_t cells = 0;
  bool *is_taken = NULL;
  HCD_NEW(&context->scratch, is_taken, input->blocks.count);
  for (int b = 0; b < input->blocks.count; b++) {
    const hcd_block *block = &input->blocks.items[b];
    const int source = placements[b].first_point;
    placements[b] = (hcd_placement){
        .first_point = source == b ? (hcd_index)points : placements[source].first_point,
        .point_count = (hcd_index)block->point_count,
        .first_cell = (hcd_index)cells,
        .cell_count = (hcd_index)(block->wholes ? block->whole_count : block->cell_count),
        .is_free = block->is_free,
        .repeats_points = is_taken[source]};
    is_taken[source] |= !block->is_free;
    points += source == b ? block->point_count : 0;
    cells += placements[b].cell_count;
    HCD_TRY(hcd_require_count(context, points, "points"));
    HCD_TRY(hcd_require_count(context, cells, "cells"));
  }
  grid->own_point_count = (hcd_index)points;
  grid->own_cell_count = (hcd_index)cells;
  return hcd_require_memory(context, HCD_GRID_BYTES_PER_POINT * (double)points, "The mesh",
                            HCD_LESS_MEMORY);
}

static hcd_status read_points(hcd_grid *grid, const hcd_block *block, hcd_bounds *box) {
  for (int64_t i = 0; i < block->point_count; i++) {
    HCD_TRY(hcd_poll_at(grid->arena.context, i));
    const hcd_vec x = hcd_point_in_block(block, i);
    if (!isfinite(x.x) || !isfinite(x.y) || !isfinite(x.z))
      return hcd_refuse(grid->arena.context, block, "point", i, "lies at (%g, %g, %g)", x.x, x.y,
                        x.z);
    hcd_extend(box, x);
    grid->points.items[grid->points.count++] = x;
  }
  return HCD_OK;
}

/* Sets the bounds and both roundings, in the caller's unit. */
static hcd_status measure_rounding(hcd_grid *grid, const hcd_input *input,
                                   const hcd_placement *placements, hcd_bounds of_mesh) {
  hcd_context *context = grid->arena.context;
  int64_t count = grid->own_point_count;
  HCD_TRY(hcd_count_over_ranks(context, &count));
  HCD_TRY(hcd_unite_bounds(context, &of_mesh));
  grid->bounds = of_mesh;
  for (int b = 0; b < input->blocks.count; b++) {
    const hcd_placement *place = &placements[b];
    hcd_rounding *coarsest = place->is_of_domain ? &grid->rounding : &grid->patch_rounding;
    if (!place->repeats_points || (place->is_of_domain && coarsest->relative == 0))
      *coarsest = hcd_coarser_rounding(*coarsest,
                                       hcd_measure_rounding(place->point_count,
                                                            &grid->points.items[place->first_point],
                                                            hcd_guess_cell_size(of_mesh, count)));
  }
  HCD_TRY(hcd_unite_rounding(context, &grid->rounding));
  return hcd_unite_rounding(context, &grid->patch_rounding);
}

/* Coordinates of about 1 can be squared and cubed in any unit. */
static hcd_status read_all_points(hcd_grid *grid, const hcd_input *input,
                                  const hcd_placement *placements) {
  hcd_bounds box = hcd_empty_bounds();
  hcd_bounds of_mesh = box;
  /* Other ranks' points may follow. Room that is never touched costs no memory. */
  HCD_RESERVE(&grid->arena, grid->points,
              grid->own_point_count + (grid->arena.context->ranks ? grid->own_point_count / 2 : 0));
  HCD_RESERVE(&grid->arena, grid->flags, grid->own_point_count);
  grid->flags.count = grid->own_point_count;
  for (int b = 0; b < input->blocks.count; b++)
    if (placements[b].first_point == hcd_point_count(grid))
      HCD_TRY(read_points(grid, &input->blocks.items[b], placements[b].is_free ? &box : &of_mesh));
  HCD_TRY(measure_rounding(grid, input, placements, of_mesh));
  box = hcd_join_bounds(box, of_mesh);
  HCD_TRY(hcd_unite_bounds(grid->arena.context, &box));
  grid->unit = hcd_unit_of(box);
  const double factor = 1 / grid->unit;
  grid->bounds =
      (hcd_bounds){hcd_scale(factor, grid->bounds.low), hcd_scale(factor, grid->bounds.high)};
  grid->rounding = hcd_scale_rounding(factor, grid->rounding);
  grid->patch_rounding = hcd_scale_rounding(factor, grid->patch_rounding);
  for (hcd_index i = 0; i < grid->own_point_count; i++)
    grid->points.items[i] = hcd_scale(factor, grid->points.items[i]);
  return HCD_OK;
}

static hcd_status find_dimension(hcd_grid *grid, const hcd_input *input,
                                 hcd_placement *placements) {
  double highest = -1;
  int *dimensions = NULL; /* of each block, and 0 for bare points */
  HCD_NEW(&grid->arena.context->scratch, dimensions, input->blocks.count);
  for (int b = 0; b < input->blocks.count; b++) {
    const hcd_block *block = &input->blocks.items[b];
    const int64_t count = block->shapes || block->cell_count == 0 ? block->cell_count : 1;
    for (int64_t cell = 0, checked = -1; cell < count; cell++) {
      const int shape = hcd_shape_in_block(block, cell);
      if (shape == checked)
        continue;
      if (hcd_size_of_shape(shape) < 0)
        return hcd_refuse(grid->arena.context, block, "cell", cell, "has the unknown shape %d",
                          shape);
      checked = shape;
      dimensions[b] = (int)hcd_max(dimensions[b], hcd_dimension_of((hcd_shape)shape));
      if (!block->is_free)
        highest = hcd_max(highest, hcd_dimension_of((hcd_shape)shape));
    }
  }
  HCD_TRY(hcd_reduce(grid->arena.context, HCD_MAX, &highest, 1));
  grid->dimension = (int)highest;
  for (int b = 0; b < input->blocks.count; b++) {
    placements[b].is_of_domain = !placements[b].is_free && dimensions[b] >= grid->dimension;
    grid->block_count += placements[b].is_of_domain;
  }
  return hcd_count_over_ranks(grid->arena.context, &grid->block_count);
}

/* Those of its faces that other cells share will be obstacles, which makes it tight. */
static hcd_status read_solid_obstacle(hcd_grid *grid, const hcd_block *block, hcd_index first_point,
                                      hcd_choice choice, hcd_cell_list *solid) {
  solid->entries.count = solid->nodes.count = 0;
  HCD_TRY(hcd_read_cell(&grid->arena.context->scratch, block, choice.number, first_point,
                        (hcd_cell_entry){0}, solid));
  for (hcd_face face = {0}; hcd_next_face(solid, 0, &face);) {
    const hcd_cell_entry entry = {
        .tag = choice.label, .shape = hcd_shape_of_face(face.nodes.size), .is_free = true};
    HCD_TRY(hcd_add_cell(&grid->arena, &grid->lists[HCD_OBSTACLES], entry, face.nodes));
  }
  return HCD_OK;
}

bool hcd_is_solid_obstacle(const hcd_grid *grid, const hcd_block *block, hcd_choice choice) {
  return choice.kind == HCD_OBSTACLES && !block->is_free && grid->dimension >= 2 &&
         hcd_dimension_of((hcd_shape)hcd_shape_in_block(block, choice.number)) == grid->dimension;
}

static hcd_status read_choice(hcd_grid *grid, const hcd_block *block, hcd_index first_point,
                              hcd_choice choice) {
  hcd_cell_entry entry = {
      .tag = choice.label, .shape = HCD_SHAPE_VERTEX, .is_free = block->is_free};
  if (choice.kind == HCD_WALL_POINTS)
    return hcd_add_cell(&grid->arena, &grid->lists[choice.kind], entry,
                        (hcd_nodes){&(hcd_index){first_point + choice.number}, 1});
  const int dimension = hcd_dimension_of((hcd_shape)hcd_shape_in_block(block, choice.number));
  if (dimension < 0)
    return HCD_OK;
  if (choice.kind != HCD_WALL_CELLS && dimension != grid->dimension - 1)
    HCD_FAIL(grid->arena.context, HCD_ERROR_INPUT,
             "%s must be faces of the mesh, of dimension %d, but a chosen cell has dimension %d. "
             "Choose the patches that hold those faces.",
             choice.kind == HCD_OBSTACLES ? "Obstacles" : "The periodic sides", grid->dimension - 1,
             dimension);
  const bool is_region = dimension >= grid->dimension && dimension >= 2;
  return hcd_read_cell(&grid->arena, block, choice.number, first_point, entry,
                       &grid->lists[is_region ? HCD_WALL_REGIONS : choice.kind]);
}

hcd_status hcd_read_points_and_choices(hcd_grid *grid, const hcd_input *input,
                                       hcd_placement *placements) {
  HCD_TRY(hcd_begin_stage(grid->arena.context, HCD_STAGE_READ));
  HCD_TRY(place_blocks(grid, input, placements));
  HCD_TRY(find_dimension(grid, input, placements));
  HCD_TRY(read_all_points(grid, input, placements));
  hcd_cell_list solid = {0};
  for (int64_t k = 0; k < input->choices.count; k++) {
    const hcd_choice choice = input->choices.items[k];
    const hcd_block *block = &input->blocks.items[choice.block];
    const hcd_index first_point = placements[choice.block].first_point;
    HCD_TRY(hcd_poll_at(grid->arena.context, k));
    if (!hcd_is_solid_obstacle(grid, block, choice))
      HCD_TRY(read_choice(grid, block, first_point, choice));
    else if (!input->ignores_obstacles)
      HCD_TRY(read_solid_obstacle(grid, block, first_point, choice, &solid));
  }
  return HCD_OK;
}
