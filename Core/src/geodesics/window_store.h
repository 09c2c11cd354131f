/* Room for the windows that wait. They travel in bundles, which are linked by their numbers. */
#ifndef HCD_WINDOW_STORE_H
#define HCD_WINDOW_STORE_H

#include "geodesics/window.h"

/* Windows on one side, rising by their low ends. */
typedef struct hcd_bundle {
  double nearest;  /* the least distance in it, and in those that follow it */
  hcd_index first; /* in the store */
  hcd_index count;
  hcd_index next; /* at the same side, or among the free ones; 0 for none */
  int32_t size;   /* it has room for 2 << size windows */
} hcd_bundle;

typedef struct hcd_window_store {
  HCD_LIST(hcd_window) windows;
  HCD_LIST(hcd_bundle) bundles; /* item 0 is empty, and infinitely far */
  hcd_index free[32];           /* by size */
} hcd_window_store;

static inline int hcd_bundle_size(hcd_index count) {
  int size = (count > 2) + (count > 4) + (count > 8) + (count > 16);
  while (count > (int64_t)2 << size)
    size++;
  return size;
}

static inline hcd_window *hcd_windows_of(const hcd_window_store *store, hcd_index bundle) {
  return &store->windows.items[store->bundles.items[bundle].first];
}

static inline void hcd_free_bundle(hcd_window_store *store, hcd_index number) {
  hcd_bundle *bundle = &store->bundles.items[number];
  bundle->next = store->free[bundle->size];
  store->free[bundle->size] = number;
}

/* Adds a free one. The store's arrays may move. */
hcd_status hcd_make_bundle(hcd_arena *arena, hcd_window_store *store, int size);

static inline hcd_status hcd_take_bundle(hcd_arena *arena, hcd_window_store *store, int size,
                                         hcd_index *number) {
  if (!store->free[size])
    HCD_TRY(hcd_make_bundle(arena, store, size));
  *number = store->free[size];
  store->free[size] = store->bundles.items[*number].next;
  return HCD_OK;
}

#endif
