/* Finds the faces that cells share. */
#ifndef HCD_FACE_TABLE_H
#define HCD_FACE_TABLE_H

#include "cells/grid.h"

typedef struct hcd_face_use {
  hcd_index cell;
  int position;      /* for hcd_get_face */
  uint64_t cell_key; /* equal for copies of a cell, such as ghosts */
} hcd_face_use;

typedef struct hcd_face_table {
  const hcd_cell_list *cells;
  hcd_keyed_list faces; /* sorted, so a run is the uses of one face; the items number `uses` */
  HCD_LIST(hcd_face_use) uses;
} hcd_face_table;

typedef struct hcd_face_filter {
  const uint8_t *flags;   /* of points; NULL takes all faces */
  int least_flagged;      /* corners that a face must have */
  int least_size;         /* distinct corners: a face that has collapsed parts nothing */
  const hcd_index *names; /* if not NULL, points with one name are one */
} hcd_face_filter;

/* In scratch memory. */
hcd_status hcd_tabulate_faces(hcd_context *context, const hcd_cell_list *cells,
                              hcd_face_filter filter, hcd_face_table *table);

static inline const hcd_face_use *hcd_use_at(const hcd_face_table *table, int64_t entry) {
  return &table->uses.items[table->faces.items[entry].item];
}

/* Gives the cell too. */
static inline hcd_index hcd_face_at(const hcd_face_table *table, int64_t entry, hcd_face *face) {
  const hcd_face_use *use = hcd_use_at(table, entry);
  hcd_get_face(table->cells, use->cell, use->position, face);
  return use->cell;
}

/* Whether the face whose run begins at `first` has different cells on its two sides. */
bool hcd_is_inner_face(const hcd_face_table *table, int64_t first);

#endif
