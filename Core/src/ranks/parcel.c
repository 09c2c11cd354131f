/* A parcel is a header, the points, and then for each kind of cell their count and the cells. */
#include "ranks/parcel.h"

#include "mesh/mesh.h"

typedef struct parcel_header {
  int64_t point_count, component_count, cell_count;
} parcel_header;

typedef struct packed_point {
  hcd_vec place;
  int64_t global_id;
  int32_t component, flags;
} packed_point;

static size_t words_for(size_t bytes) {
  return (bytes + sizeof(int64_t) - 1) / sizeof(int64_t);
}

static hcd_status put(hcd_packer *packer, const void *data, size_t bytes) {
  HCD_RESERVE(&packer->grid->arena.context->scratch, packer->words, words_for(bytes));
  memcpy(&packer->words.items[packer->words.count], data, bytes);
  packer->words.count += (int64_t)words_for(bytes);
  return HCD_OK;
}

static const int64_t *take(const int64_t *words, void *data, size_t bytes) {
  memcpy(data, words, bytes);
  return words + words_for(bytes);
}

hcd_status hcd_choose_to_pack(hcd_packer *packer, hcd_list_kind kind, hcd_index cell) {
  const hcd_nodes nodes = hcd_nodes_of(&packer->grid->lists[kind], cell);
  for (int k = 0; k < nodes.size; k++)
    if (nodes.at[k] != HCD_NONE)
      packer->numbers[nodes.at[k]] = 1;
  HCD_APPEND(&packer->grid->arena.context->scratch, packer->cells[kind], cell);
  return HCD_OK;
}

static hcd_status pack_cell(hcd_packer *packer, const hcd_cell_list *list, hcd_index cell) {
  const hcd_nodes nodes = hcd_nodes_of(list, cell);
  HCD_TRY(put(packer, &list->entries.items[cell], sizeof(hcd_cell_entry)));
  for (int k = 0; k < nodes.size; k += 2) {
    hcd_index pair[2] = {HCD_NONE, HCD_NONE};
    for (int n = 0; n < 2 && k + n < nodes.size; n++)
      if (nodes.at[k + n] != HCD_NONE)
        pair[n] = packer->numbers[nodes.at[k + n]] - 1;
    HCD_TRY(put(packer, pair, sizeof pair));
  }
  return HCD_OK;
}

hcd_status hcd_pack(hcd_packer *packer) {
  const hcd_grid *grid = packer->grid;
  parcel_header header = {0, grid->component_count, grid->own_cell_count};
  for (hcd_index i = 0; i < grid->own_point_count; i++)
    if (packer->numbers[i])
      packer->numbers[i] = (hcd_index)++header.point_count;
  HCD_TRY(put(packer, &header, sizeof header));
  for (hcd_index i = 0; i < grid->own_point_count; i++) {
    if (!packer->numbers[i])
      continue;
    const packed_point point = {grid->points.items[i],
                                grid->global_ids.count > 0 ? grid->global_ids.items[i] : HCD_NONE,
                                grid->components.items[i], grid->flags.items[i]};
    HCD_TRY(put(packer, &point, sizeof point));
  }
  for (int kind = 0; kind < HCD_LIST_KINDS; kind++) {
    HCD_TRY(put(packer, &packer->cells[kind].count, sizeof(int64_t)));
    for (int64_t k = 0; k < packer->cells[kind].count; k++)
      HCD_TRY(pack_cell(packer, &grid->lists[kind], packer->cells[kind].items[k]));
    packer->cells[kind].count = 0;
  }
  memset(packer->numbers, 0, (size_t)grid->own_point_count * sizeof *packer->numbers);
  return HCD_OK;
}

static hcd_status add_point(hcd_grid *grid, const packed_point *point) {
  while (point->global_id >= 0 && grid->global_ids.count < hcd_point_count(grid))
    HCD_APPEND(&grid->arena, grid->global_ids, HCD_NONE);
  if (point->global_id >= 0 || grid->global_ids.count > 0)
    HCD_APPEND(&grid->arena, grid->global_ids, point->global_id);
  HCD_APPEND(&grid->arena, grid->points, point->place);
  HCD_APPEND(&grid->arena, grid->flags, (uint8_t)point->flags);
  HCD_APPEND(&grid->arena, grid->components, grid->component_count + point->component);
  return HCD_OK;
}

hcd_status hcd_unpack(hcd_grid *grid, const int64_t *words, int rank, bool is_foreign) {
  hcd_context *context = grid->arena.context;
  const hcd_index first_point = hcd_point_count(grid);
  parcel_header header;
  words = take(words, &header, sizeof header);
  HCD_TRY(hcd_require_count(context, first_point + header.point_count, "points"));
  HCD_TRY(hcd_require_count(context, grid->own_cell_count + (is_foreign ? 0 : header.cell_count),
                            "cells"));
  for (int64_t k = 0; k < header.point_count; k++) {
    packed_point point;
    words = take(words, &point, sizeof point);
    HCD_TRY(add_point(grid, &point));
  }
  for (int kind = 0; kind < HCD_LIST_KINDS; kind++)
    for (int64_t left = *words++; left > 0; left--) {
      hcd_cell_list *list = &grid->lists[kind];
      hcd_cell_entry entry;
      words = take(words, &entry, sizeof entry);
      entry.is_foreign = is_foreign;
      entry.tag += kind <= HCD_LOWER_CELLS && !is_foreign ? grid->own_cell_count : 0;
      if (kind == HCD_DOMAIN && is_foreign)
        HCD_APPEND(&grid->arena, grid->origins, hcd_id(rank, 2 * (int64_t)entry.start));
      HCD_TRY(hcd_add_cell(&grid->arena, list, entry, (hcd_nodes){NULL, entry.size}));
      hcd_index *nodes = &list->nodes.items[list->nodes.count - entry.size];
      words = take(words, nodes, entry.size * sizeof *nodes);
      for (int k = 0; k < (int)entry.size; k++)
        nodes[k] += nodes[k] == HCD_NONE ? 0 : first_point;
    }
  grid->component_count += (hcd_index)header.component_count;
  if (!is_foreign) {
    grid->own_point_count = hcd_point_count(grid);
    grid->own_cell_count += (hcd_index)header.cell_count;
  }
  return HCD_OK;
}
