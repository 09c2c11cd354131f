#include "base/heap.h"

#include <math.h>

hcd_status hcd_create_heap(hcd_arena *arena, hcd_index item_count, hcd_heap *heap) {
  *heap = (hcd_heap){0};
  HCD_RESERVE(arena, heap->entries, item_count + 1);
  heap->entries.items[heap->entries.count++].value = INFINITY;
  if (item_count > 0)
    HCD_NEW(arena, heap->places, item_count);
  return HCD_OK;
}

static void put(const hcd_heap *heap, int64_t place, hcd_heap_entry entry) {
  heap->entries.items[place] = entry;
  if (heap->places)
    heap->places[entry.item] = (hcd_index)place;
}

static void sift_up(const hcd_heap *heap, int64_t place, hcd_heap_entry entry) {
  for (; place > 1 && heap->entries.items[place / 2].value > entry.value; place /= 2)
    put(heap, place, heap->entries.items[place / 2]);
  put(heap, place, entry);
}

void hcd_heap_push(hcd_heap *heap, hcd_index item, double value) {
  const int64_t place =
      heap->places && heap->places[item] ? heap->places[item] : heap->entries.count++;
  sift_up(heap, place, (hcd_heap_entry){value, item});
}

hcd_heap_entry hcd_heap_pop(hcd_heap *heap) {
  const hcd_heap_entry *entries = heap->entries.items;
  const hcd_heap_entry least = entries[1];
  const int64_t end = --heap->entries.count;
  /* Sink the gap to the bottom, then let the last entry rise from there. */
  int64_t gap = 1;
  for (int64_t child = 2; child < end; gap = child, child *= 2) {
    child += entries[child + 1].value < entries[child].value && child + 1 < end;
    put(heap, gap, entries[child]);
  }
  sift_up(heap, gap, entries[end]);
  if (heap->places)
    heap->places[least.item] = 0;
  return least;
}
