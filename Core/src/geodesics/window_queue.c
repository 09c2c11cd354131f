#include "geodesics/window_queue.h"

/* More scans of the list cost time in each round, and fewer cost the heap's for more entries. */
enum { MOST_SCANS = 24 };

hcd_status hcd_take_due(hcd_arena *arena, hcd_queue *queue, double clock) {
  hcd_queue_entry *list = queue->list.items;
  const int64_t count = queue->list.count;
  int64_t first = 0;
  for (; first < count && list[first].scans == MOST_SCANS; first++) { /* the oldest come first */
    HCD_RESERVE(arena, queue->heap.entries, 1);
    hcd_heap_push(&queue->heap, list[first].item, list[first].distance);
  }

  queue->due.count = 0;
  HCD_RESERVE(arena, queue->due, count);
  hcd_queue_entry *due = queue->due.items;
  hcd_queue_entry *kept = list;
  double least = INFINITY;
  for (int64_t k = first; k < count; k++) {
    hcd_queue_entry entry = list[k];
    const bool stays = entry.distance > clock;
    entry.scans++;
    *due = *kept = entry;
    due += !stays;
    kept += stays;
    least = hcd_min(least, hcd_infinite_unless(stays, entry.distance));
  }
  queue->due.count = due - queue->due.items;
  queue->list.count = first < count ? kept - list : 0;

  while (hcd_heap_least(&queue->heap) <= clock) {
    const hcd_heap_entry entry = hcd_heap_pop(&queue->heap);
    HCD_APPEND(arena, queue->due, (hcd_queue_entry){entry.value, entry.item, 0});
  }
  queue->least = hcd_min(least, hcd_heap_least(&queue->heap));
  return HCD_OK;
}
