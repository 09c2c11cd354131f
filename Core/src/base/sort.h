/* Keys, and sorting and selection by them in linear time: radix sort and quickselect. */
#ifndef HCD_SORT_H
#define HCD_SORT_H

#include "base/context.h"
#include "base/vector.h"

#include <string.h>

#define HCD_NONE (-1)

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

/* Scatters a number over 64 bits (SplitMix64). A sum of these is a key for a set, in any order. */
static inline uint64_t hcd_hash(uint64_t number) {
  number += UINT64_C(0x9e3779b97f4a7c15);
  number = (number ^ number >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
  number = (number ^ number >> 27) * UINT64_C(0x94d049bb133111eb);
  return number ^ number >> 31;
}

/* Mixes bytes into a key. */
uint64_t hcd_hash_bytes(uint64_t key, const void *bytes, size_t size);

/* Equal for equal places. Adding 0 turns -0 into 0. */
static inline uint64_t hcd_hash_place(hcd_vec x) {
  return hcd_hash(hcd_hash(hcd_hash(hcd_key_of(x.x + 0)) + hcd_key_of(x.y + 0)) +
                  hcd_key_of(x.z + 0));
}

/* The position along Morton's curve through a box. */
uint64_t hcd_morton_key(const hcd_bounds *box, double size, hcd_vec x);

typedef HCD_LIST(hcd_keyed) hcd_keyed_list;
typedef HCD_LIST(hcd_index) hcd_index_list;

/* In sorted entries: the first whose key is not below `key`, and the end of a run of equal keys. */
int64_t hcd_lower_bound(const hcd_keyed_list *sorted, uint64_t key);
int64_t hcd_run_end(const hcd_keyed_list *sorted, int64_t first);

/* The item of the first entry with `key`, or HCD_NONE. */
hcd_index hcd_look_up(const hcd_keyed_list *sorted, uint64_t key);

/* Sorts by key, keeping the order of equal keys. */
hcd_status hcd_sort(hcd_context *context, hcd_index count, hcd_keyed *entries);

static inline hcd_status hcd_sort_list(hcd_context *context, const hcd_keyed_list *list) {
  return hcd_sort(context, (hcd_index)list->count, list->items);
}

/* Moves the entry that sorting would put at `rank` there, with no larger key before it and no
 * smaller one after. */
void hcd_select(hcd_index count, hcd_keyed *entries, hcd_index rank);

/* Turns the sizes of `count` rows, held in starts[1] on, into the rows' starts. */
void hcd_accumulate(hcd_index count, hcd_index *starts);

#endif
