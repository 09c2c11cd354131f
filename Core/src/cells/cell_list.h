/* Linear cells of any shape, and their faces. */
#ifndef HCD_CELL_LIST_H
#define HCD_CELL_LIST_H

#include "base/disjoint_sets.h"
#include "base/sort.h"

/* A cell's `size` has room for this many nodes. */
#define HCD_MAX_CELL_NODES ((1 << 22) - 1)

typedef struct hcd_cell_entry {
  hcd_index start; /* in the list's nodes */
  int32_t tag;     /* a label, or the number of the caller's cell */
  unsigned size : 22, shape : 6;
  unsigned is_foreign : 1; /* another rank's */
  unsigned is_free : 1;    /* a wall, or a face of a solid obstacle, that may lie off the mesh */
  unsigned is_solid : 1;   /* of the domain, and wall throughout */
} hcd_cell_entry;

typedef struct hcd_cell_list {
  HCD_LIST(hcd_cell_entry) entries;
  hcd_index_list nodes; /* in a polyhedron, HCD_NONE follows each face */
} hcd_cell_list;

/* A view of a cell's or a face's points. */
typedef struct hcd_nodes {
  const hcd_index *at;
  int size;
} hcd_nodes;

static inline hcd_index hcd_cell_count(const hcd_cell_list *list) {
  return (hcd_index)list->entries.count;
}

static inline hcd_nodes hcd_nodes_of(const hcd_cell_list *list, hcd_index cell) {
  const hcd_cell_entry entry = list->entries.items[cell];
  return (hcd_nodes){&list->nodes.items[entry.start], entry.size};
}

static inline hcd_shape hcd_shape_of(const hcd_cell_list *list, hcd_index cell) {
  return (hcd_shape)list->entries.items[cell].shape;
}

/* -1 for no cell. */
static inline int hcd_dimension_of(hcd_shape shape) {
  return (shape >= HCD_SHAPE_VERTEX) + (shape >= HCD_SHAPE_SEGMENT) +
         (shape >= HCD_SHAPE_TRIANGLE) + (shape >= HCD_SHAPE_TETRAHEDRON) - 1;
}

/* That of a vertex, a segment or a polygon with `size` points. */
static inline hcd_shape hcd_shape_of_face(int size) {
  return size > 2 ? HCD_SHAPE_POLYGON : size == 2 ? HCD_SHAPE_SEGMENT : HCD_SHAPE_VERTEX;
}

/* Sets the entry's start and size. `nodes` must not lie in the list; NULL leaves them to fill. */
hcd_status hcd_add_cell(hcd_arena *arena, hcd_cell_list *list, hcd_cell_entry entry,
                        hcd_nodes nodes);

/* A face of a solid, or an edge of a polygon. It points into itself, so it is never copied. */
typedef struct hcd_face {
  hcd_nodes nodes;
  int position; /* which finds it again, with hcd_get_face */
  int next;
  hcd_index store[4];
} hcd_face;

/* Steps on from `hcd_face face = {0}`, and gives false after the last. */
bool hcd_next_face(const hcd_cell_list *list, hcd_index cell, hcd_face *face);

static inline void hcd_get_face(const hcd_cell_list *list, hcd_index cell, int position,
                                hcd_face *face) {
  *face = (hcd_face){.next = position};
  (void)hcd_next_face(list, cell, face);
}

static inline bool hcd_holds_point(hcd_nodes nodes, hcd_index point) {
  for (int k = 0; k < nodes.size; k++)
    if (nodes.at[k] == point)
      return true;
  return false;
}

/* How many of the nodes have a flag that is not 0. */
static inline int hcd_count_flagged(hcd_nodes nodes, const uint8_t *flags) {
  int count = 0;
  for (int k = 0; k < nodes.size; k++)
    count += nodes.at[k] != HCD_NONE && flags[nodes.at[k]];
  return count;
}

/* Puts all the nodes in one of the disjoint `sets`. */
static inline void hcd_unite_nodes(hcd_index *sets, hcd_nodes nodes) {
  for (int k = 1; k < nodes.size; k++)
    if (nodes.at[k] != HCD_NONE && sets[nodes.at[k]] != sets[nodes.at[0]])
      hcd_unite(sets, nodes.at[0], nodes.at[k]);
}

typedef struct hcd_point_set {
  uint64_t key; /* the same for the same points, in any order and however often */
  int size;
} hcd_point_set;

/* `names`, if not NULL, renames the points first. */
hcd_point_set hcd_point_set_of(hcd_nodes nodes, const hcd_index *names);

#endif
