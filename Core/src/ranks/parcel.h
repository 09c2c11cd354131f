/* Cells of a grid, with their points, packed for another rank. */
#ifndef HCD_PARCEL_H
#define HCD_PARCEL_H

#include "cells/grid.h"

typedef HCD_LIST(int64_t) hcd_words;

typedef struct hcd_packer {
  const hcd_grid *grid;
  hcd_words words;
  hcd_index *numbers; /* [own points]: within the parcel from 1, and 0 for one that stays */
  hcd_index_list cells[HCD_LIST_KINDS];
} hcd_packer;

/* Notes that a cell goes, with its points. */
hcd_status hcd_choose_to_pack(hcd_packer *packer, hcd_list_kind kind, hcd_index cell);

/* Appends what was chosen to the words, in scratch memory, and forgets the choice. */
hcd_status hcd_pack(hcd_packer *packer);

/* Appends a parcel from `rank` to the grid. Its cells become foreign ones, or else this rank's own.
 */
hcd_status hcd_unpack(hcd_grid *grid, const int64_t *words, int rank, bool is_foreign);

#endif
