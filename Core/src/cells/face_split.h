/* Cuts a face into triangles in a way that depends only on where its points are. So the cells on
 * its two sides and the wall on it agree, and so do runs on any number of ranks. */
#ifndef HCD_FACE_SPLIT_H
#define HCD_FACE_SPLIT_H

#include "cells/grid.h"

typedef struct hcd_corners {
  hcd_index point[3];
} hcd_corners;

typedef struct hcd_ring_cut {
  double smallest; /* of its triangles */
  int tip;         /* of the triangle on the chord */
} hcd_ring_cut;

/* Its arrays are in the grid's arena. */
typedef struct hcd_face_splitter {
  hcd_grid *grid;
  uint8_t *is_pinched;    /* [points], or NULL if none is */
  hcd_keyed_list pinches; /* sorted hcd_corner_key */
  hcd_index_list ring;    /* the last face, from its lowest point, with no collapsed edge */
  bool is_reversed;       /* the ring runs against that face */
  bool is_fan;            /* its triangles fan out from its lowest point */
  HCD_LIST(hcd_corners) triangles; /* each call appends to these, wound as the ring is */
  HCD_LIST(hcd_ring_cut) cuts;
} hcd_face_splitter;

/* Two faces may meet along two edges in a row, as at a hanging node or where only two cells share
 * an edge. If both cut off the triangle at that pinched corner, four cells would share it. */
hcd_status hcd_find_pinches(hcd_face_splitter *splitter);

static inline uint64_t hcd_corner_key(hcd_index before, hcd_index tip, hcd_index after) {
  return hcd_hash(hcd_hash(before) + hcd_hash(after) + (uint64_t)tip);
}

/* The position of the first point, in an order by height and then by number. */
int hcd_find_lowest(const hcd_grid *grid, hcd_nodes nodes);

/* No neighbour need agree on a cell of a surface, so there a quad takes its shorter diagonal, which
 * does not depend on how the mesh is turned. */
hcd_status hcd_split_face(hcd_face_splitter *splitter, hcd_nodes face, bool is_surface_cell);

#endif
