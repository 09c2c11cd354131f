/* Settles which faces of the boundary are periodic sides. */
#ifndef HCD_MARK_SIDES_H
#define HCD_MARK_SIDES_H

#include "periodic/side_set.h"
#include "wall/marks.h"

/* A facet of this rank's boundary. */
typedef struct hcd_outer_facet {
  hcd_wall_part part; /* as in a mark of a side */
  uint64_t face;      /* the key of its face in wall_faces */
  hcd_facet_kind kind;
} hcd_outer_facet;

typedef struct hcd_boundary {
  HCD_LIST(hcd_outer_facet) own;
  hcd_side_set all; /* of all ranks */
  bool has_chosen_sides;
} hcd_boundary;

static inline hcd_side_facet hcd_side_facet_of(const hcd_grid *grid, const hcd_outer_facet *own) {
  return (hcd_side_facet){.shape = hcd_triangle_at(grid->points.items, own->part.point),
                          .outward = own->part.outward,
                          .label = own->part.label,
                          .kind = own->kind};
}

/* In scratch memory, once the other marks are made and `has_chosen_sides` is set. */
hcd_status hcd_list_boundary(hcd_marks *marks, bool is_whole_boundary, hcd_boundary *boundary);

/* Marks as sides just what the periods take to an opposite, chosen or not, and takes that out of
 * the wall. Warns where it differs from what was chosen. */
hcd_status hcd_mark_sides(hcd_marks *marks, const hcd_boundary *boundary,
                          const hcd_periods *periods, hcd_warnings *warnings);

#endif
