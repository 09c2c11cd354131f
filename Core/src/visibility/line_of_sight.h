/* Whether the segment from a point to the wall stays inside the mesh.
 *
 * It can leave only through the outer boundary. Segments often run along that, as on a symmetry
 * plane, where rounding would decide. So the test is against blockers: the outer boundary's facets,
 * moved outwards by a little. Every rank holds all of them, so the test needs no message. */
#ifndef HCD_LINE_OF_SIGHT_H
#define HCD_LINE_OF_SIGHT_H

#include "wall/nearest_wall.h"

typedef struct hcd_blocker {
  hcd_vec outward;
  hcd_vec origin; /* a point of the facet where it was */
} hcd_blocker;

/* A cell at a point of the wall. */
typedef struct hcd_wall_cell {
  hcd_vec at;
  hcd_vec corner[4];
  float wall_edge[4]; /* a corner's shortest edge if it is on the wall, else -1 */
} hcd_wall_cell;

typedef struct hcd_sight {
  const hcd_mesh *mesh;
  const hcd_wall_tree *walls;
  hcd_bvh tree;          /* of the moved facets */
  hcd_blocker *blockers; /* [tree.item_count] */
  hcd_vec *shifts;       /* [point_count]: how far each boundary point moved */
  HCD_LIST(hcd_wall_cell) wall_cells;
  hcd_keyed_list wall_cells_by_place;
} hcd_sight;

typedef struct hcd_sight_input {
  const hcd_wall *wall;
  const bool *on_wall;    /* [point_count] */
  const double *straight; /* [point_count]: the straight-line distance to the wall */
  bool has_bare_back;     /* some boundary that is not wall touches the wall from behind */
} hcd_sight_input;

/* Both fill their part of a sight whose mesh and walls are set. */
hcd_status hcd_build_blockers(hcd_arena *arena, const hcd_sight_input *input, hcd_sight *sight);
hcd_status hcd_list_wall_cells(hcd_arena *arena, const hcd_sight_input *input, hcd_sight *sight);

/* Whether the segment from `start` to its nearest wall point stays in the mesh. `point` is the
 * mesh's point there, or HCD_NONE for a place inside a cell. What hid the last place often hides
 * this one, so a series of calls keeps `hiding_box`, which starts as 0. */
bool hcd_is_in_sight(const hcd_sight *sight, hcd_index point, hcd_vec start,
                     const hcd_nearest *nearest, hcd_index *hiding_box);

/* Whether a segment that ends on an item of the wall meets it on a side that has cells. */
bool hcd_can_arrive(const hcd_sight *sight, hcd_index item, hcd_vec end, hcd_vec offset);

/* Whether a point's straight-line distance to the wall is no more than rounding. */
bool hcd_touches_wall(const hcd_mesh *mesh, hcd_index point, double straight);

#endif
