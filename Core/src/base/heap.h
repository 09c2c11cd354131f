/* A binary min-heap. An indexed one can also lower the value of an item that waits. */
#ifndef HCD_HEAP_H
#define HCD_HEAP_H

#include "base/context.h"

typedef struct hcd_heap_entry {
  double value;
  hcd_index item;
} hcd_heap_entry;

typedef struct hcd_heap {
  HCD_LIST(hcd_heap_entry) entries; /* used from 1; the first is infinite */
  hcd_index *places; /* [item_count], 0 for an item that is not waiting; NULL unless indexed */
} hcd_heap;

/* Makes a heap that is indexed by items below `item_count`. With 0 it takes any, and repeats. */
hcd_status hcd_create_heap(hcd_arena *arena, hcd_index item_count, hcd_heap *heap);

/* Adds an item, or lowers the value of an indexed one. A heap with no index must be given room. */
void hcd_heap_push(hcd_heap *heap, hcd_index item, double value);

hcd_heap_entry hcd_heap_pop(hcd_heap *heap);

/* Infinite for an item that is not waiting. */
static inline double hcd_heap_value(const hcd_heap *heap, hcd_index item) {
  return heap->entries.items[heap->places[item]].value;
}

/* Infinite for an empty heap. */
static inline double hcd_heap_least(const hcd_heap *heap) {
  return heap->entries.items[heap->entries.count > 1].value;
}

#endif
