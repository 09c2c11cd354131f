/* What the steps of a solve ask of the other ranks. On one rank none of it costs anything.
 *
 * All ranks make the same calls in the same order. Each call begins by asking whether any rank has
 * failed. A rank that fails just returns, and answers that question in hcd_agree_on_status, so the
 * others fail at their next call and none waits for ever. */
#ifndef HCD_RANKS_H
#define HCD_RANKS_H

#include "base/context.h"
#include "base/vector.h"

typedef enum hcd_reduction { HCD_SUM, HCD_MAX } hcd_reduction;

/* The transport, which ranks/transport_mpi.c provides. */
typedef struct hcd_ranks {
  int rank, count;
  void *state;
  void (*reduce)(void *state, hcd_reduction reduction, double *values, int count);
  /* Sends `size` bytes to each rank, and receives as many from each. */
  void (*transpose)(void *state, const void *sent, void *received, int size);
  /* Sends bytes from sent_at[r] to rank r, and receives what it sends in `received`, in order. */
  void (*exchange)(void *state, const char *sent, const int64_t *sent_at, const int64_t *sent_bytes,
                   char *received, const int64_t *received_bytes);
  /* Sums over the ranks that share this one's memory. */
  void (*sum_on_node)(void *state, double *value);

  /* Set once the ranks have agreed on a failure, or by the transport when one of its calls fails.
   * No message is sent after that. */
  hcd_status failure;
  int64_t bytes_sent, rounds;
} hcd_ranks;

static inline int hcd_rank(const hcd_context *context) {
  return context->ranks ? context->ranks->rank : 0;
}

static inline int hcd_rank_count(const hcd_context *context) {
  return context->ranks ? context->ranks->count : 1;
}

/* Gives every rank the status and the message of the first that failed, if any did. */
hcd_status hcd_agree_on_status(hcd_context *context, hcd_status status);

/* Replaces each value by its sum, or its maximum, over the ranks. */
hcd_status hcd_reduce(hcd_context *context, hcd_reduction reduction, double *values, int count);

/* Replaces a value by its sum over the ranks that share this one's memory. */
hcd_status hcd_sum_on_node(hcd_context *context, double *value);

hcd_status hcd_on_any_rank(hcd_context *context, bool *holds);
hcd_status hcd_count_over_ranks(hcd_context *context, int64_t *count);

/* Makes a box hold those of all ranks. If all are empty, it becomes the origin. */
hcd_status hcd_unite_bounds(hcd_context *context, hcd_bounds *box);

/* Items of one size, grouped by the rank that they go to or come from. */
typedef struct hcd_parcels {
  void *items;
  int64_t *start; /* [ranks + 1] */
} hcd_parcels;

/* Delivers each rank's group. What arrives is allocated in `arena`. */
hcd_status hcd_deliver(hcd_arena *arena, hcd_parcels sent, size_t item_size, hcd_parcels *received);

/* The same for `count` items in any order, with the rank of each. Their order is kept. */
hcd_status hcd_deliver_to(hcd_arena *arena, int64_t count, const void *items, const int *ranks,
                          size_t item_size, hcd_parcels *received);

/* Replaces a list by the lists of all ranks, one after the other, allocated in `arena`. */
hcd_status hcd_allgather(hcd_arena *arena, void *list_address, hcd_index *count, size_t item_size);
#define HCD_ALLGATHER(arena, list, count) hcd_allgather(arena, &(list), &(count), sizeof *(list))

/* The same for an HCD_LIST. */
#define HCD_ALLGATHER_LIST(arena, list)                                                            \
  do {                                                                                             \
    hcd_index gathered = (hcd_index)(list).count;                                                  \
    HCD_RESERVE(arena, list, 0);                                                                   \
    HCD_TRY(HCD_ALLGATHER(arena, (list).items, gathered));                                         \
    (list).count = (list).room = gathered;                                                         \
  } while (0)

/* The entries of an array that pass between their owners and the ranks that hold copies. */
typedef struct hcd_halo {
  hcd_parcels owned, copies; /* of hcd_index */
} hcd_halo;

hcd_status hcd_exchange_halo(hcd_context *context, const hcd_halo *halo, void *array,
                             size_t item_size);

#endif
