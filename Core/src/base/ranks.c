#include "base/ranks.h"

#include <stdio.h>
#include <string.h>

/* Every character of a message fits a double, so a maximum can carry it from one rank to all. */
static hcd_status spread_failure(hcd_context *context, int source, hcd_status status) {
  hcd_ranks *ranks = context->ranks;
  double text[HCD_ERROR_SIZE + 1] = {0};
  for (int k = 0; ranks->rank == source && k < HCD_ERROR_SIZE; k++)
    text[k] = (unsigned char)context->error[k];
  text[HCD_ERROR_SIZE] = ranks->rank == source ? status : HCD_OK;
  ranks->reduce(ranks->state, HCD_MAX, text, HCD_ERROR_SIZE + 1);
  HCD_TRY(ranks->failure);
  char message[HCD_ERROR_SIZE];
  for (int k = 0; k < HCD_ERROR_SIZE; k++)
    message[k] = (char)(unsigned char)text[k];
  if (source == 0)
    hcd_set_error(context, "%s", message);
  else
    hcd_set_error(context, "On rank %d: %s", source, message);
  ranks->failure = (hcd_status)text[HCD_ERROR_SIZE];
  return ranks->failure;
}

hcd_status hcd_agree_on_status(hcd_context *context, hcd_status status) {
  hcd_ranks *ranks = context->ranks;
  if (!ranks)
    return status;
  HCD_TRY(ranks->failure);
  double earliness = status == HCD_OK ? 0 : ranks->count - ranks->rank;
  ranks->reduce(ranks->state, HCD_MAX, &earliness, 1);
  HCD_TRY(ranks->failure);
  return earliness == 0 ? HCD_OK : spread_failure(context, ranks->count - (int)earliness, status);
}

hcd_status hcd_reduce(hcd_context *context, hcd_reduction reduction, double *values, int count) {
  if (!context->ranks)
    return HCD_OK;
  HCD_TRY(hcd_agree_on_status(context, HCD_OK));
  context->ranks->reduce(context->ranks->state, reduction, values, count);
  return context->ranks->failure;
}

hcd_status hcd_sum_on_node(hcd_context *context, double *value) {
  if (!context->ranks)
    return HCD_OK;
  HCD_TRY(hcd_agree_on_status(context, HCD_OK));
  context->ranks->sum_on_node(context->ranks->state, value);
  return context->ranks->failure;
}

hcd_status hcd_on_any_rank(hcd_context *context, bool *holds) {
  double flag = *holds;
  HCD_TRY(hcd_reduce(context, HCD_MAX, &flag, 1));
  *holds = flag > 0;
  return HCD_OK;
}

hcd_status hcd_count_over_ranks(hcd_context *context, int64_t *count) {
  double sum = (double)*count; /* exact up to 2^53 */
  HCD_TRY(hcd_reduce(context, HCD_SUM, &sum, 1));
  *count = (int64_t)sum;
  return HCD_OK;
}

hcd_status hcd_unite_bounds(hcd_context *context, hcd_bounds *box) {
  double ends[6] = {-box->low.x, -box->low.y, -box->low.z, box->high.x, box->high.y, box->high.z};
  HCD_TRY(hcd_reduce(context, HCD_MAX, ends, 6));
  *box = (hcd_bounds){hcd_scale(-1, hcd_vec_of(ends)), hcd_vec_of(&ends[3])};
  if (box->low.x > box->high.x)
    *box = (hcd_bounds){0};
  return HCD_OK;
}

/* `sizes` holds, for each rank, where its bytes begin, how many go, and how many come. */
static hcd_status exchange(hcd_context *context, const void *sent, const int64_t *sizes,
                           void *received) {
  hcd_ranks *ranks = context->ranks;
  const int64_t *sent_bytes = &sizes[ranks->count];
  HCD_TRY(hcd_agree_on_status(context, HCD_OK));
  ranks->exchange(ranks->state, sent, sizes, sent_bytes, received, &sent_bytes[ranks->count]);
  for (int r = 0; r < ranks->count; r++)
    ranks->bytes_sent += r == ranks->rank ? 0 : sent_bytes[r];
  ranks->rounds++;
  return ranks->failure;
}

/* With `to_all`, every rank gets the one group that `sent` holds. */
static hcd_status deliver(hcd_arena *arena, hcd_parcels sent, bool to_all, size_t item_size,
                          hcd_parcels *received) {
  hcd_context *context = arena->context;
  const int count = context->ranks->count;
  int64_t *sizes = NULL;
  HCD_NEW(arena, sizes, 3 * count);
  HCD_NEW(arena, received->start, count + 1);
  int64_t *going = &sizes[count];
  int64_t *coming = &going[count];
  for (int r = 0; r < count; r++) {
    const int64_t *group = &sent.start[to_all ? 0 : r];
    sizes[r] = group[0] * (int64_t)item_size;
    going[r] = (group[1] - group[0]) * (int64_t)item_size;
  }
  HCD_TRY(hcd_agree_on_status(context, HCD_OK));
  context->ranks->transpose(context->ranks->state, going, coming, sizeof *going);
  HCD_TRY(context->ranks->failure);
  for (int r = 0; r < count; r++)
    received->start[r + 1] = received->start[r] + coming[r] / (int64_t)item_size;
  received->items = hcd_arena_allocate(arena, (size_t)received->start[count], item_size);
  return received->items ? exchange(context, sent.items, sizes, received->items) : HCD_ERROR_MEMORY;
}

hcd_status hcd_deliver(hcd_arena *arena, hcd_parcels sent, size_t item_size,
                       hcd_parcels *received) {
  return deliver(arena, sent, false, item_size, received);
}

hcd_status hcd_deliver_to(hcd_arena *arena, int64_t count, const void *items, const int *ranks,
                          size_t item_size, hcd_parcels *received) {
  const int rank_count = hcd_rank_count(arena->context);
  int64_t *next = NULL;
  char *grouped = NULL;
  HCD_NEW(arena, next, rank_count + 2);
  HCD_NEW(arena, grouped, (size_t)count * item_size);
  for (int64_t k = 0; k < count; k++)
    next[ranks[k] + 2]++;
  for (int r = 0; r < rank_count; r++)
    next[r + 2] += next[r + 1];
  for (int64_t k = 0; k < count; k++) /* filling a group moves its entry to the next's start */
    memcpy(&grouped[(size_t)next[ranks[k] + 1]++ * item_size],
           (const char *)items + (size_t)k * item_size, item_size);
  HCD_TRY(hcd_deliver(arena, (hcd_parcels){grouped, next}, item_size, received));
  hcd_arena_free(arena, grouped);
  return HCD_OK;
}

hcd_status hcd_allgather(hcd_arena *arena, void *list_address, hcd_index *count, size_t item_size) {
  hcd_context *context = arena->context;
  if (!context->ranks)
    return HCD_OK;
  int64_t start[2] = {0, *count};
  hcd_parcels own = {.start = start};
  hcd_parcels all = {0};
  memcpy(&own.items, list_address, sizeof own.items);
  HCD_TRY(deliver(arena, own, true, item_size, &all));
  if (all.start[context->ranks->count] > HCD_MAX_COUNT)
    HCD_FAIL(context, HCD_ERROR_LIMIT,
             "Every rank holds the wall and the boundary, and they have more than the limit of %d "
             "faces. Use a coarser mesh.",
             HCD_MAX_COUNT);
  *count = (hcd_index)all.start[context->ranks->count];
  memcpy(list_address, &all.items, sizeof all.items);
  return HCD_OK;
}

hcd_status hcd_exchange_halo(hcd_context *context, const hcd_halo *halo, void *array,
                             size_t item_size) {
  if (!context->ranks)
    return HCD_OK;
  const int count = context->ranks->count;
  const hcd_allocation *checkpoint = context->scratch.newest;
  const hcd_index *owned = halo->owned.items;
  const hcd_index *copies = halo->copies.items;
  int64_t *sizes = NULL;
  char *sent = NULL;
  char *received = NULL;
  HCD_NEW(&context->scratch, sizes, 3 * count);
  HCD_NEW(&context->scratch, sent, (size_t)halo->owned.start[count] * item_size);
  HCD_NEW(&context->scratch, received, (size_t)halo->copies.start[count] * item_size);
  for (int r = 0; r < count; r++) {
    sizes[r] = halo->owned.start[r] * (int64_t)item_size;
    sizes[count + r] = (halo->owned.start[r + 1] - halo->owned.start[r]) * (int64_t)item_size;
    sizes[2 * count + r] = (halo->copies.start[r + 1] - halo->copies.start[r]) * (int64_t)item_size;
  }
  for (int64_t k = 0; k < halo->owned.start[count]; k++)
    memcpy(&sent[k * item_size], (char *)array + owned[k] * item_size, item_size);
  HCD_TRY(exchange(context, sent, sizes, received));
  for (int64_t k = 0; k < halo->copies.start[count]; k++)
    memcpy((char *)array + copies[k] * item_size, &received[k * item_size], item_size);
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
