/* Disjoint sets of numbers. Each entry of `parents` names a lower member of its set, or itself. */
#ifndef HCD_SETS_H
#define HCD_SETS_H

#include "base/context.h"

static inline hcd_status hcd_create_sets(hcd_pool *pool, int64_t count, hcd_index **parents) {
  HCD_NEW(pool, *parents, count);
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

#endif
