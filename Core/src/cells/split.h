/* Splits the welded domain into triangles or tetrahedra. */
#ifndef HCD_SPLIT_H
#define HCD_SPLIT_H

#include "cells/face_split.h"

/* In the grid's arena. The centres that some solids need are appended to the grid's points. */
typedef struct hcd_simplices {
  hcd_index_list nodes; /* it may be the domain's own list */
  /* In `nodes`, those of other ranks' cells lie between these. Those that fill gaps follow. */
  int64_t foreign_begin, foreign_end;
  hcd_index first_centre;
  hcd_keyed_list centres; /* for each use of one: the cell as the key, and the centre */
} hcd_simplices;

hcd_status hcd_split_domain(hcd_face_splitter *splitter, hcd_simplices *simplices);

/* Two blocks may cut the face between them in different ways, as OpenFOAM's reader does at the
 * borders of processors. That leaves a closed gap of no volume, which would pass for boundary. This
 * fills each with flat tetrahedra. */
hcd_status hcd_fill_gaps(hcd_grid *grid, hcd_index_list *tetrahedra);

#endif
