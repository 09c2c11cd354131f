/* The straight route joins no blocks, so it tells the copies of a point or a face by their place.
 */
#include "problem/run.h"

/* Each key goes to the rank that it names, where it meets its copies. */
static hcd_status send_to_judges(hcd_context *context, hcd_keyed_list *keys, hcd_parcels *arrived) {
  int *judges = NULL;
  HCD_NEW(&context->scratch, judges, keys->count);
  for (int64_t k = 0; k < keys->count; k++)
    judges[k] = (int)(keys->items[k].key % (uint64_t)hcd_rank_count(context));
  HCD_TRY(hcd_deliver_to(&context->scratch, keys->count, keys->items, judges, sizeof *keys->items,
                         arrived));
  keys->count = arrived->start[hcd_rank_count(context)];
  return hcd_require_count(context, keys->count, "points");
}

/* Leaves in the list those entries whose key has come before, on this rank or an earlier one. */
static hcd_status keep_repeats(hcd_context *context, hcd_keyed_list *keys) {
  hcd_parcels arrived = {keys->items, (int64_t[]){0, keys->count}};
  hcd_keyed_list order = {0};
  bool *is_repeat = NULL;
  const int rank_count = hcd_rank_count(context);
  if (context->ranks)
    HCD_TRY(send_to_judges(context, keys, &arrived));
  hcd_keyed *entries = arrived.items;
  HCD_RESERVE(&context->scratch, order, keys->count);
  HCD_NEW(&context->scratch, is_repeat, keys->count);
  for (hcd_index k = 0; k < keys->count; k++)
    order.items[order.count++] = (hcd_keyed){entries[k].key, k};
  HCD_TRY(hcd_sort_list(context, &order));
  for (int64_t k = 1; k < order.count; k++)
    is_repeat[order.items[k].item] = order.items[k].key == order.items[k - 1].key;
  keys->count = 0;
  for (int64_t rank = 0, k = 0; rank < rank_count; rank++) {
    for (; k < arrived.start[rank + 1]; k++)
      if (is_repeat[k])
        entries[keys->count++] = entries[k];
    arrived.start[rank + 1] = keys->count;
  }
  if (context->ranks) {
    hcd_parcels returned = {0};
    HCD_TRY(hcd_deliver(&context->scratch, arrived, sizeof *entries, &returned));
    *keys = (hcd_keyed_list){returned.items, returned.start[rank_count], 0};
  }
  return HCD_OK;
}

typedef struct block_box {
  hcd_bounds bounds;
  int rank;
  hcd_index begin, end; /* its points */
} block_box;

typedef HCD_LIST(block_box) block_boxes;

static hcd_status flag_domain(const hcd_run *run, block_boxes *boxes) {
  bool *is_original = run->result->is_original;
  memset(is_original, 0, (size_t)run->grid.own_point_count * sizeof *is_original);
  for (int b = 0; b < run->result->block_count; b++) {
    const hcd_placement *place = &run->result->placements[b];
    block_box box = {hcd_empty_bounds(), hcd_rank(run->context), place->first_point,
                     place->first_point + place->point_count};
    if (box.begin == box.end || is_original[box.begin] || !place->is_of_domain)
      continue;
    for (hcd_index i = box.begin; i < box.end; i++) {
      is_original[i] = true;
      hcd_extend(&box.bounds, run->grid.points.items[i]);
    }
    HCD_APPEND(&run->context->scratch, *boxes, box);
  }
  HCD_ALLGATHER_LIST(&run->context->scratch, *boxes);
  return HCD_OK;
}

/* Only a point in another block's box can have a copy. */
static hcd_status list_candidates(const hcd_run *run, const block_boxes *boxes,
                                  const block_box *own, hcd_keyed_list *keys) {
  HCD_LIST(hcd_bounds) near = {0};
  for (const block_box *other = boxes->items; other < boxes->items + boxes->count; other++)
    if (other != own && hcd_bounds_meet(own->bounds, other->bounds))
      HCD_APPEND(&run->context->scratch, near, other->bounds);
  for (hcd_index i = own->begin; near.count > 0 && i < own->end; i++) {
    const hcd_vec x = run->grid.points.items[i];
    int64_t k = 0;
    while (k < near.count && !hcd_bounds_meet((hcd_bounds){x, x}, near.items[k]))
      k++;
    if (k < near.count)
      HCD_APPEND(&run->context->scratch, *keys, (hcd_keyed){hcd_hash_place(x), i});
  }
  return HCD_OK;
}

hcd_status hcd_find_originals(const hcd_run *run) {
  const hcd_allocation *checkpoint = run->context->scratch.newest;
  block_boxes boxes = {0};
  hcd_keyed_list keys = {0};
  HCD_TRY(flag_domain(run, &boxes));
  for (int64_t k = 0; k < boxes.count; k++)
    if (boxes.items[k].rank == hcd_rank(run->context))
      HCD_TRY(list_candidates(run, &boxes, &boxes.items[k], &keys));
  HCD_TRY(keep_repeats(run->context, &keys));
  for (int64_t k = 0; k < keys.count; k++)
    run->result->is_original[keys.items[k].item] = false;
  hcd_arena_rewind(&run->context->scratch, checkpoint);
  return HCD_OK;
}

hcd_status hcd_count_wall_faces(const hcd_run *run, int64_t *count) {
  const hcd_allocation *checkpoint = run->context->scratch.newest;
  hcd_keyed_list keys = {0};
  for (hcd_index k = 0; k < run->marks.list.count; k++) {
    const hcd_mark *face = &run->marks.list.items[k];
    uint64_t key = 0;
    for (int corner = 0; corner < 3; corner++)
      key += hcd_hash_place(run->grid.points.items[face->part.point[corner]]);
    if (face->role <= HCD_MARK_BOUNDARY && face->part.is_first)
      HCD_APPEND(&run->context->scratch, keys, (hcd_keyed){key, k});
  }
  *count = keys.count;
  HCD_TRY(keep_repeats(run->context, &keys));
  *count -= keys.count;
  hcd_arena_rewind(&run->context->scratch, checkpoint);
  return hcd_count_over_ranks(run->context, count);
}
