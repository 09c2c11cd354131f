/* SU2's native mesh format: what the files of its parser share. */
#ifndef HCD_SU2_H
#define HCD_SU2_H

#include "draft.h"

/* A point that an older periodic mesh sends across a periodic side, or receives. */
typedef struct hcd_su2_copy {
  int64_t point, transform;
  bool is_received;
} hcd_su2_copy;

/* The zone that is being read. Its first group is that of its cells, and its markers follow. */
typedef struct hcd_su2_zone {
  int64_t first_point, first_cell, first_group;
  bool has_points, has_cells, has_markers;
  int64_t own_point_count; /* those after them are received */
  int64_t transform_count;
  int64_t first_copy;
} hcd_su2_zone;

typedef struct hcd_su2 {
  hcd_scanner *scanner;
  hcd_draft *draft;
  int dimension;
  hcd_cell_form *forms; /* by VTK's type */
  hcd_su2_zone zone;
  HCD_LIST(hcd_su2_copy) copies;
} hcd_su2;

hcd_status hcd_parse_su2(hcd_scanner *scanner, hcd_draft *draft);

/* Gives the KEYWORD of the next line, and stops after its '='. The line is passed if it has none,
 * and the keyword is then empty. */
hcd_text hcd_su2_next_keyword(hcd_scanner *scanner);

/* The sections, from the '=' of their keywords. */
hcd_status hcd_su2_read_points(hcd_su2 *su2);
hcd_status hcd_su2_read_cells(hcd_su2 *su2);
hcd_status hcd_su2_read_markers(hcd_su2 *su2);

/* Takes out of the zone the layer of cells that SU2_MSH added beyond a periodic side. */
hcd_status hcd_su2_drop_halo(hcd_su2 *su2);

/* Gives one id to the points that markers of different zones have at one place. */
hcd_status hcd_su2_join_zones(hcd_context *context, hcd_draft *draft);

#endif
