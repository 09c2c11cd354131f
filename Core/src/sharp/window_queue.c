#include "sharp/window_queue.h"

enum { MOST_SCANS = 24 };

static void rise(hcd_queue_entry *heap, int64_t place, hcd_queue_entry entry) {
  for (; place > 0 && heap[(place - 1) / 2].distance > entry.distance; place = (place - 1) / 2)
    heap[place] = heap[(place - 1) / 2];
  heap[place] = entry;
}

/* Sinks the gap to the bottom, then lets the last entry rise from there. */
static hcd_queue_entry pop(hcd_queue_entries *entries) {
  hcd_queue_entry *heap = entries->items;
  const hcd_queue_entry first = heap[0];
  const int64_t count = --entries->count;
  int64_t gap = 0;
  for (int64_t child = 1; child < count; gap = child, child = 2 * child + 1) {
    child += heap[child + 1].distance < heap[child].distance;
    heap[gap] = heap[child];
  }
  rise(heap, gap, heap[count]);
  return first;
}

hcd_status hcd_take_due(hcd_pool *pool, hcd_queue *queue, double clock) {
  hcd_queue_entry *list = queue->list.items;
  const int64_t count = queue->list.count;
  int64_t first = 0;
  for (; first < count && list[first].scans == MOST_SCANS; first++) { /* the oldest come first */
    HCD_RESERVE(pool, queue->heap, 1);
    rise(queue->heap.items, queue->heap.count++, list[first]);
  }

  queue->due.count = 0;
  HCD_RESERVE(pool, queue->due, count);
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

  while (queue->heap.count > 0 && queue->heap.items[0].distance <= clock)
    HCD_APPEND(pool, queue->due, pop(&queue->heap));
  queue->least = queue->heap.count > 0 ? hcd_min(least, queue->heap.items[0].distance) : least;
  return HCD_OK;
}
