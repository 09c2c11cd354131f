/* Sides or vertices that wait for their distance to come. Most are due within a few rounds, so they
 * lie in a plain list that each round scans. Those that stay longer move to a heap. */
#ifndef HCD_WINDOW_QUEUE_H
#define HCD_WINDOW_QUEUE_H

#include "base/heap.h"
#include "base/vector.h"

typedef struct hcd_queue_entry {
  double distance;
  hcd_index item; /* which may be in the queue more than once */
  int32_t scans;
} hcd_queue_entry;

typedef HCD_LIST(hcd_queue_entry) hcd_queue_entries;

typedef struct hcd_queue {
  hcd_queue_entries list;
  hcd_heap heap;
  hcd_queue_entries due; /* what hcd_take_due gave last */
  double least;          /* infinite if nothing waits */
} hcd_queue;

/* The list has room. Whether an item waits is hard to predict, so that is no branch. */
static inline void hcd_enqueue_if(bool waits, hcd_queue *queue, double distance, hcd_index item) {
  queue->list.items[queue->list.count] = (hcd_queue_entry){distance, item, 0};
  queue->list.count += waits;
  queue->least = hcd_min(queue->least, hcd_infinite_unless(waits, distance));
}

hcd_status hcd_take_due(hcd_arena *arena, hcd_queue *queue, double clock);

#endif
