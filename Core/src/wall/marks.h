/* What the caller's choices come to on the welded grid: points, segments and triangles that are
 * wall, obstacle or periodic side. Faces are cut just as the cells on them will be. */
#ifndef HCD_MARKS_H
#define HCD_MARKS_H

#include "cells/face_split.h"
#include "wall/wall.h"

typedef enum hcd_mark_role {
  HCD_MARK_WALL,
  HCD_MARK_FREE,     /* wall that is no side of any cell */
  HCD_MARK_BOUNDARY, /* wall, if the split mesh has it on its boundary and not periodic */
  HCD_MARK_SOLID,    /* a point within the wall */
  HCD_MARK_OBSTACLE,
  HCD_MARK_SIDE /* periodic */
} hcd_mark_role;

typedef struct hcd_mark {
  hcd_wall_part part; /* on the grid's points */
  hcd_mark_role role;
} hcd_mark;

/* Its lists are in the grid's arena. Only this rank's own cells leave marks. */
typedef struct hcd_marks {
  hcd_grid *grid;
  hcd_face_splitter splitter;
  HCD_LIST(hcd_mark) list;
  hcd_keyed_list wall_faces; /* the point sets of the domain's faces that are wall, foreign too */
  bool is_straight;          /* the route: any wall may then lie off the mesh */
  bool has_inner_tags;       /* some tagged points of this rank lie off the boundary */
  hcd_wall_shapes
      corner_pieces;       /* faces whose points differ in their labels, cut into their shares */
  hcd_wall_shapes repeats; /* of free marks, which tell a face with two sides */
} hcd_marks;

/* Marks a vertex, a segment or a polygon, as it is wound or the other way. */
hcd_status hcd_mark_nodes(hcd_marks *marks, hcd_mark_role role, hcd_nodes nodes, int32_t label,
                          bool is_turned);

/* Marks a face of the domain's cell. Its normal agrees with that of `like`, or with none given
 * points into the cell. */
hcd_status hcd_mark_face(hcd_marks *marks, hcd_mark_role role, hcd_index cell, hcd_nodes face,
                         int32_t label, hcd_nodes like);

/* Keeps the first of marks that have the same role and points. */
hcd_status hcd_drop_repeated_marks(hcd_marks *marks);

static inline uint64_t hcd_key_of_part(const hcd_index point[3]) {
  return hcd_point_set_of((hcd_nodes){point, 3}, NULL).key;
}

/* The steps that make the marks, in order. Before welding, only the first two can be taken, and
 * they take everything as free. */
hcd_status hcd_mark_regions(hcd_marks *marks);
hcd_status hcd_mark_chosen_cells(hcd_marks *marks, hcd_warnings *warnings);
hcd_status hcd_mark_tagged_points(hcd_marks *marks);
hcd_status hcd_mark_boundary(hcd_marks *marks, bool with_simplices);

/* The wall's marks of all ranks, or just the free ones, in the grid's arena. */
hcd_status hcd_shapes_of_marks(const hcd_marks *marks, bool only_free, hcd_wall_shapes *shapes);

#endif
