/* Disjoint sets as trees. Each member starts as its own parent; a set's lowest is its root. */
#ifndef HCD_SETS_H
#define HCD_SETS_H

#include "hcd.h"

static inline hcd_index hcd_root_of(hcd_index *parent, hcd_index member) {
  while (parent[member] != member) {
    parent[member] = parent[parent[member]];
    member = parent[member];
  }
  return member;
}

static inline void hcd_unite(hcd_index *parent, hcd_index a, hcd_index b) {
  a = hcd_root_of(parent, a);
  b = hcd_root_of(parent, b);
  parent[a > b ? a : b] = a > b ? b : a;
}

#endif
