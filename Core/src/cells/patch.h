/* Recognises the faces of the domain that the cells of a patch stand for. */
#ifndef HCD_PATCH_H
#define HCD_PATCH_H

#include "cells/grid.h"

typedef struct hcd_patch {
  const hcd_grid *grid;
  const hcd_cell_list *cells;
  uint8_t *is_touched; /* [points]: a cell of the patch, of any dimension, is at its location */
  hcd_keyed_list by_location; /* the patch's faces, under each of their locations */
  hcd_index *covering;        /* what hcd_cover found */
} hcd_patch;

/* In scratch memory. Cells that lie off the mesh are passed over. */
hcd_status hcd_open_patch(const hcd_grid *grid, hcd_list_kind kind, hcd_patch *patch);

/* Lists the patch's cells that make up a face of the domain, and gives their count: those that hold
 * it, or several that fill it. Writers cut the faces of a wall in their own ways. */
int hcd_cover(const hcd_patch *patch, hcd_nodes face);

typedef struct hcd_cover_entry {
  hcd_index cell; /* of the domain */
  int position;   /* of its face */
  hcd_index patch_cell;
  bool is_first; /* of the entries of that face */
} hcd_cover_entry;

typedef HCD_LIST(hcd_cover_entry) hcd_cover_list;

/* All that hcd_cover finds in the domain, in scratch memory. */
hcd_status hcd_list_covers(const hcd_grid *grid, hcd_list_kind kind, hcd_cover_list *covers);

#endif
