/* Keys by content: a reader makes new arrays at each time step, and each rank has its own. */
#include "case/study.h"
#include "cells/block_cells.h"

static uint64_t mix_array(uint64_t key, hcd_array array, int64_t count) {
  return array.data ? hcd_hash_bytes(key + array.type, array.data,
                                     (size_t)count * hcd_size_of_type(array.type))
                    : hcd_hash(key);
}

static uint64_t mix_block(uint64_t key, const hcd_block *block) {
  const int64_t cells = block->cell_count;
  const int64_t facts[] = {block->is_free,     block->point_count, cells,
                           block->whole_count, block->shape,       block->lattice[0],
                           block->lattice[1],  block->lattice[2]};
  key = hcd_hash_bytes(key + hcd_hash_text(block->name), facts, sizeof facts);
  key = mix_array(key, block->points, 3 * block->point_count);
  key = mix_array(key, block->global_ids, block->point_count);
  key = mix_array(key, (hcd_array){block->point_ghosts, HCD_UINT8}, block->point_count);
  key = mix_array(key, (hcd_array){block->shapes, HCD_UINT8}, cells);
  key = mix_array(key, (hcd_array){block->wholes, HCD_INT32}, cells);
  key = mix_array(key, block->offsets, cells + 1);
  return mix_array(key, block->nodes,
                   block->offsets.data ? hcd_integer_at(block->offsets, cells)
                                       : cells * hcd_size_of_shape(block->shape));
}

uint64_t hcd_hash_choices(const hcd_study *study) {
  const hcd_case *stated = study->stated;
  const int facts[] = {stated->has_walls, (int)stated->id_association, (int)stated->reference};
  uint64_t key = hcd_hash_bytes(hcd_hash_text(stated->id_array), facts, sizeof facts);
  for (int role = 0; role < 3; role++) {
    for (int64_t k = 0; k < study->finds[role].ids.count; k++)
      key = hcd_hash(key + study->finds[role].ids.items[k].key);
    for (int k = 0; k < stated->selections[role].selector_count; k++)
      key = hcd_hash(key + hcd_hash_text(stated->selections[role].selectors[k]));
    key = hcd_hash(key);
  }
  for (int k = 0; k < stated->wall_array_count; k++)
    key += hcd_hash_text(stated->wall_arrays[k]);
  return key;
}

uint64_t hcd_hash_problem(const hcd_problem *problem, const hcd_options *options) {
  const hcd_input *input = &problem->input;
  const hcd_context *context = problem->arena.context;
  uint64_t key = hcd_hash(hcd_hash_settings(problem, options) + (uint64_t)hcd_rank(context)) +
                 (uint64_t)hcd_rank_count(context);
  for (int64_t k = 0; k < input->blocks.count; k++)
    key = mix_block(key, &input->blocks.items[k]);
  return hcd_hash_bytes(key, input->choices.items,
                        (size_t)input->choices.count * sizeof(hcd_choice));
}
