/* A binary heap of points whose values may be lowered while they wait. */
#ifndef HCD_HEAP_H
#define HCD_HEAP_H

#include "base/context.h"

typedef struct hcd_heap_entry {
  double value;
  hcd_index point;
} hcd_heap_entry;

typedef struct hcd_heap {
  hcd_index count;
  hcd_heap_entry *entries; /* [point_count + 1], used from 1; the first is infinite */
  hcd_index *places;       /* [point_count], 0 for a point that is not waiting */
} hcd_heap;

hcd_status hcd_create_heap(hcd_pool *pool, hcd_index point_count, hcd_heap *heap);

/* Adds a point, or lowers the value of one that is waiting. */
void hcd_heap_lower(hcd_heap *heap, hcd_index point, double value);

hcd_heap_entry hcd_heap_pop(hcd_heap *heap);

/* Infinite for a point that is not waiting. */
static inline double hcd_heap_value(const hcd_heap *heap, hcd_index point) {
  return heap->entries[heap->places[point]].value;
}

/* Infinite for an empty heap. */
static inline double hcd_heap_least(const hcd_heap *heap) {
  return heap->entries[heap->count > 0].value;
}

#endif
