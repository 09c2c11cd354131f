/* Sorting and selection in linear time. */
#ifndef HCD_SORT_H
#define HCD_SORT_H

#include "base/context.h"

#include <string.h>

typedef struct hcd_keyed {
  uint64_t key;
  hcd_index item;
} hcd_keyed;

/* A key that sorts as `value` does. */
static inline uint64_t hcd_key_of(double value) {
  uint64_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  return bits >> 63 ? ~bits : bits | UINT64_C(1) << 63;
}

/* Sorts by key, keeping the order of equal keys. */
hcd_status hcd_sort(hcd_context *context, hcd_index count, hcd_keyed *entries);

/* Moves the entry that sorting would put at `rank` there, with no larger key before it and no
 * smaller one after. */
void hcd_select(hcd_index count, hcd_keyed *entries, hcd_index rank);

/* In sorted entries, the place of the first whose key is at least `key`. */
static inline hcd_index hcd_first_with_key(hcd_index count, const hcd_keyed *entries,
                                           uint64_t key) {
  hcd_index low = 0;
  for (hcd_index high = count; low < high;) {
    const hcd_index middle = low + (high - low) / 2;
    if (entries[middle].key < key)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* Turns the sizes of `count` rows, held in starts[1] on, into the rows' starts. */
void hcd_accumulate(hcd_index count, hcd_index *starts);

#endif
