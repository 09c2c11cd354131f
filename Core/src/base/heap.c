#include "base/heap.h"

#include <math.h>

hcd_status hcd_create_heap(hcd_pool *pool, hcd_index point_count, hcd_heap *heap) {
  heap->count = 0;
  HCD_NEW(pool, heap->entries, point_count + 1);
  HCD_NEW(pool, heap->places, point_count);
  heap->entries[0].value = INFINITY;
  return HCD_OK;
}

static void put(hcd_heap *heap, hcd_index place, hcd_heap_entry entry) {
  heap->entries[place] = entry;
  heap->places[entry.point] = place;
}

static void rise_from(hcd_heap *heap, hcd_index place, hcd_heap_entry entry) {
  for (; place > 1 && heap->entries[place / 2].value > entry.value; place /= 2)
    put(heap, place, heap->entries[place / 2]);
  put(heap, place, entry);
}

void hcd_heap_lower(hcd_heap *heap, hcd_index point, double value) {
  const hcd_index place = heap->places[point] ? heap->places[point] : ++heap->count;
  rise_from(heap, place, (hcd_heap_entry){value, point});
}

hcd_heap_entry hcd_heap_pop(hcd_heap *heap) {
  const hcd_heap_entry least = heap->entries[1];
  const hcd_heap_entry last = heap->entries[heap->count--];
  /* Sink the gap to the bottom, then let the last entry rise from there. */
  hcd_index gap = 1;
  for (hcd_index child = 2; child <= heap->count; gap = child, child *= 2) {
    child += heap->entries[child + 1].value < heap->entries[child].value && child < heap->count;
    put(heap, gap, heap->entries[child]);
  }
  rise_from(heap, gap, last);
  heap->places[least.point] = 0;
  return least;
}
