/* Reads the cells that are measured in, and what tells their points apart. */
#include "cells/block_cells.h"
#include "cells/blocks.h"

static void flag_points(hcd_grid *grid, const hcd_index_list *nodes, uint8_t flag) {
  uint8_t *flags = grid->flags.items;
  const hcd_index *points = nodes->items;
  for (int64_t k = 0, count = nodes->count; k < count; k++)
    if (points[k] != HCD_NONE)
      flags[points[k]] |= flag;
}

/* An O-grid or a C-grid meets itself on the rim of its index space. */
static void flag_rim(const int64_t size[3], uint8_t *flags) {
  for (int64_t k = 0; k < size[2]; k++)
    for (int64_t j = 0; j < size[1]; j++) {
      const bool is_outer = (size[2] > 1 && (k == 0 || k == size[2] - 1)) ||
                            (size[1] > 1 && (j == 0 || j == size[1] - 1));
      for (int64_t i = 0; i < size[0] && (is_outer || size[0] > 1); i += is_outer ? 1 : size[0] - 1)
        flags[(k * size[1] + j) * size[0] + i] |= HCD_POINT_RIM;
    }
}

static hcd_status read_identities(hcd_grid *grid, const hcd_block *block, hcd_index first) {
  uint8_t *flags = &grid->flags.items[first];
  if (hcd_is_lattice(block))
    flag_rim(block->lattice, flags);
  for (int64_t i = 0; block->point_ghosts && i < block->point_count; i++)
    flags[i] |= block->point_ghosts[i] % 2 ? HCD_POINT_GHOST : 0;
  if (block->is_free) {
    for (int64_t i = 0; i < block->point_count; i++)
      flags[i] |= HCD_POINT_FREE;
    return HCD_OK;
  }
  /* Beside other blocks, a patch shows the values of the mesh at all its points. */
  if (block->point_count < grid->own_point_count || block->cell_count == 0)
    for (int64_t i = 0; i < block->point_count; i++)
      flags[i] |= HCD_POINT_LOOSE;
  while (block->global_ids.data && grid->global_ids.count < grid->own_point_count)
    HCD_APPEND(&grid->arena, grid->global_ids, HCD_NONE);
  for (int64_t i = 0; block->global_ids.data && i < block->point_count; i++)
    grid->global_ids.items[first + i] = hcd_integer_at(block->global_ids, i);
  return HCD_OK;
}

/* Makes room once, and refuses a mesh that is too large before any of it is read. */
static hcd_status reserve_domain(hcd_grid *grid, const hcd_input *input) {
  double cells = 0;
  double nodes = 0;
  for (int b = 0; b < input->blocks.count; b++) {
    const hcd_block *block = &input->blocks.items[b];
    if (block->is_free || block->cell_count == 0)
      continue;
    const int size = hcd_size_of_shape(hcd_shape_in_block(block, 0));
    cells += (double)block->cell_count;
    nodes += block->offsets.data && !hcd_is_lattice(block)
                 ? hcd_max((double)hcd_integer_at(block->offsets, block->cell_count), 0)
                 : (double)block->cell_count * (size > 0 ? size : 8);
  }
  HCD_TRY(hcd_require_memory(grid->arena.context,
                             sizeof(hcd_cell_entry) * cells + sizeof(hcd_index) * nodes, "The mesh",
                             HCD_LESS_MEMORY));
  const double spare = grid->arena.context->ranks ? 1.5 : 1; /* untouched, it costs no memory */
  HCD_RESERVE(&grid->arena, grid->lists[HCD_DOMAIN].entries, spare * cells);
  HCD_RESERVE(&grid->arena, grid->lists[HCD_DOMAIN].nodes, hcd_min(spare * nodes, INT32_MAX));
  return HCD_OK;
}

/* For each block, flags its cells that are solid obstacles, or leaves NULL if none is. */
static hcd_status flag_solid_obstacles(const hcd_grid *grid, const hcd_input *input, bool **flags) {
  for (int64_t k = 0; !input->ignores_obstacles && k < input->choices.count; k++) {
    const hcd_choice choice = input->choices.items[k];
    const hcd_block *block = &input->blocks.items[choice.block];
    if (!hcd_is_solid_obstacle(grid, block, choice))
      continue;
    if (!flags[choice.block])
      HCD_NEW(&grid->arena.context->scratch, flags[choice.block], block->cell_count);
    flags[choice.block][choice.number] = true;
  }
  return HCD_OK;
}

static hcd_status read_cells(hcd_grid *grid, const hcd_block *block, const hcd_placement *place,
                             const bool *is_obstacle) {
  for (int64_t cell = 0, last = 0; cell < block->cell_count; cell++) {
    HCD_TRY(hcd_poll_at(grid->arena.context, cell));
    const int64_t whole = block->wholes ? block->wholes[cell] : cell;
    if (whole < last || whole >= place->cell_count)
      return hcd_refuse(grid->arena.context, block, "cell", cell,
                        "is a piece of cell %d, out of order or out of range", (int)whole);
    last = whole;
    const int dimension = hcd_dimension_of((hcd_shape)hcd_shape_in_block(block, cell));
    const hcd_cell_entry entry = {.tag = place->first_cell + (hcd_index)whole};
    hcd_cell_list *list = &grid->lists[dimension == grid->dimension ? HCD_DOMAIN : HCD_LOWER_CELLS];
    if (dimension >= 0 && !(is_obstacle && is_obstacle[cell]))
      HCD_TRY(hcd_read_cell(&grid->arena, block, cell, place->first_point, entry, list));
  }
  return HCD_OK;
}

hcd_status hcd_read_domain(hcd_grid *grid, const hcd_input *input, const hcd_placement *placements,
                           bool with_lower_cells) {
  bool **obstacles = NULL;
  HCD_NEW(&grid->arena.context->scratch, obstacles, input->blocks.count);
  HCD_TRY(flag_solid_obstacles(grid, input, obstacles));
  HCD_TRY(reserve_domain(grid, input));
  for (int b = 0; b < input->blocks.count; b++) {
    const hcd_block *block = &input->blocks.items[b];
    HCD_TRY(read_identities(grid, block, placements[b].first_point));
    if (!block->is_free)
      HCD_TRY(read_cells(grid, block, &placements[b], obstacles[b]));
  }
  for (int kind = 0; kind < HCD_LIST_KINDS; kind++)
    flag_points(grid, &grid->lists[kind].nodes,
                kind == HCD_DOMAIN ? HCD_POINT_USED : HCD_POINT_LOOSE);
  grid->bounds = hcd_empty_bounds();
  for (hcd_index i = 0; i < grid->own_point_count; i++)
    if (hcd_has_flag(grid, i, HCD_POINT_USED)) {
      grid->flags.items[i] &= ~(HCD_POINT_LOOSE | HCD_POINT_FREE);
      hcd_extend(&grid->bounds, grid->points.items[i]);
    }
  HCD_TRY(hcd_unite_bounds(grid->arena.context, &grid->bounds));
  bool has_cells = hcd_cell_count(&grid->lists[HCD_DOMAIN]) > 0;
  HCD_TRY(hcd_on_any_rank(grid->arena.context, &has_cells));
  if (grid->dimension >= 2 && !has_cells)
    HCD_FAIL(grid->arena.context, HCD_ERROR_INPUT,
             "Every cell of the mesh is an obstacle. Choose fewer, or only faces.");
  grid->rounding.least += hcd_arithmetic_error(grid->bounds);
  if (!with_lower_cells)
    grid->lists[HCD_LOWER_CELLS].entries.count = grid->lists[HCD_LOWER_CELLS].nodes.count = 0;
  return HCD_OK;
}

/* A slit may run right through one of several blocks, and end in the next. The components that it
 * leaves are numbered among each other, as pieces that a reader has appended are not. */
static void unite_interleaved(const hcd_grid *grid, hcd_index *components) {
  for (hcd_index i = grid->own_point_count - 1; i > 0; i--)
    if (hcd_root_of(components, i) < i)
      hcd_unite(components, i, i - 1);
}

hcd_status hcd_find_components(hcd_grid *grid) {
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  HCD_TRY(hcd_create_sets(&grid->arena, grid->own_point_count, &grid->components.items));
  grid->components.count = grid->components.room = grid->own_point_count;
  hcd_index *components = grid->components.items;
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(grid->arena.context, cell));
    hcd_unite_nodes(components, hcd_nodes_of(domain, cell));
  }
  if (grid->block_count > 1)
    unite_interleaved(grid, components);
  for (hcd_index i = 0; i < grid->own_point_count; i++) { /* a parent has its number by now */
    grid->component_count += components[i] == i && hcd_has_flag(grid, i, HCD_POINT_USED);
    components[i] = components[i] == i ? grid->component_count : components[components[i]];
  }
  return HCD_OK;
}
