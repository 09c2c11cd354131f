#include "marching/across_ranks.h"

typedef struct news {
  hcd_index place; /* among the points that the sender owns and the receiver copies */
  int32_t label;
  double distance;
  hcd_vec direction;
} news;

hcd_status hcd_list_copies(hcd_arena *arena, const hcd_mesh *mesh, hcd_copy_list *list) {
  if (!mesh->context->ranks)
    return HCD_OK;
  const int rank_count = hcd_rank_count(mesh->context);
  const hcd_parcels *owned = &mesh->halo.owned;
  HCD_RESERVE(arena, list->copies, owned->start[rank_count]);
  HCD_NEW(arena, list->ranks, owned->start[rank_count]);
  list->copies.count = owned->start[rank_count];
  for (int rank = 0; rank < rank_count; rank++)
    for (int64_t k = owned->start[rank]; k < owned->start[rank + 1]; k++) {
      list->copies.items[k] =
          (hcd_keyed){(uint64_t)((const hcd_index *)owned->items)[k], (hcd_index)k};
      list->ranks[k] = rank;
    }
  return hcd_sort_list(mesh->context, &list->copies);
}

static hcd_status send_news(hcd_arena *arena, const hcd_sharp *sharp, const hcd_copy_list *list,
                            const hcd_index_list *decreased, hcd_parcels *received,
                            hcd_parcels *received_feet) {
  HCD_LIST(news) sent = {0};
  HCD_LIST(hcd_vec) feet = {0};
  HCD_LIST(int) ranks = {0};
  for (int64_t f = 0; f < decreased->count; f++) {
    const hcd_index i = decreased->items[f];
    for (int64_t k = hcd_lower_bound(&list->copies, (uint64_t)i);
         k < list->copies.count && list->copies.items[k].key == (uint64_t)i; k++) {
      const int rank = list->ranks[list->copies.items[k].item];
      const hcd_index place =
          list->copies.items[k].item - (hcd_index)sharp->mesh->halo.owned.start[rank];
      HCD_APPEND(arena, sent,
                 (news){place, sharp->labels[i], sharp->distance[i], sharp->direction[i]});
      HCD_APPEND(arena, ranks, rank);
      if (sharp->feet)
        HCD_APPEND(arena, feet, sharp->feet[i]);
    }
  }
  if (sharp->feet)
    HCD_TRY(
        hcd_deliver_to(arena, feet.count, feet.items, ranks.items, sizeof(hcd_vec), received_feet));
  return hcd_deliver_to(arena, sent.count, sent.items, ranks.items, sizeof(news), received);
}

static hcd_status exchange_news(hcd_arena *arena, hcd_sharp *sharp, const hcd_copy_list *list,
                                hcd_index_list *decreased) {
  const hcd_parcels *copies = &sharp->mesh->halo.copies;
  hcd_parcels received = {0};
  hcd_parcels feet = {0};
  HCD_TRY(send_news(arena, sharp, list, decreased, &received, &feet));
  for (int rank = 0; rank < hcd_rank_count(arena->context); rank++)
    for (int64_t k = received.start[rank]; k < received.start[rank + 1]; k++) {
      const news *item = &((const news *)received.items)[k];
      const hcd_index i = ((const hcd_index *)copies->items)[copies->start[rank] + item->place];
      sharp->distance[i] = item->distance;
      sharp->direction[i] = item->direction;
      sharp->labels[i] = item->label;
      if (feet.items && sharp->feet)
        sharp->feet[i] = ((const hcd_vec *)feet.items)[k];
      HCD_APPEND(&arena->context->scratch, *decreased, i);
    }
  return HCD_OK;
}

hcd_status hcd_share_decreased(hcd_sharp *sharp, const hcd_copy_list *list,
                               hcd_index_list *decreased) {
  if (!sharp->mesh->context->ranks)
    return HCD_OK;
  hcd_arena messages = {sharp->mesh->context, NULL};
  const hcd_status status = exchange_news(&messages, sharp, list, decreased);
  hcd_arena_destroy(messages);
  return status;
}
