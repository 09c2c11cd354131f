/* Disjoint sets (union-find). Each entry of `parents` names a lower member of its set, or itself.
 */
#ifndef HCD_DISJOINT_SETS_H
#define HCD_DISJOINT_SETS_H

#include "base/sort.h"

static inline hcd_status hcd_create_sets(hcd_arena *arena, int64_t count, hcd_index **parents) {
  HCD_NEW(arena, *parents, count);
  for (hcd_index member = 0; member < count; member++)
    (*parents)[member] = member;
  return HCD_OK;
}

/* The lowest member of a set. */
static inline hcd_index hcd_root_of(hcd_index *parents, hcd_index member) {
  while (parents[member] != member)
    member = parents[member] = parents[parents[member]];
  return member;
}

static inline void hcd_unite(hcd_index *parents, hcd_index a, hcd_index b) {
  a = hcd_root_of(parents, a);
  b = hcd_root_of(parents, b);
  parents[a > b ? a : b] = a < b ? a : b;
}

/* Sorts the entries, and unites the items of those that have one key. */
static inline hcd_status hcd_unite_equal_keys(hcd_context *context, int64_t count,
                                              hcd_keyed *entries, hcd_index *parents) {
  HCD_TRY(hcd_sort(context, (hcd_index)count, entries));
  for (int64_t k = 1; k < count; k++)
    if (entries[k].key == entries[k - 1].key)
      hcd_unite(parents, entries[k].item, entries[k - 1].item);
  return HCD_OK;
}

#endif
