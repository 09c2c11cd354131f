/* Whether the segment from a point to the wall stays inside the mesh.
 *
 * It can leave only through the outer boundary. Segments often run along that, as on a symmetry
 * plane, where rounding would decide. So the test is against a screen: the outer boundary moved
 * outwards by a little. */
#ifndef HCD_SIGHT_H
#define HCD_SIGHT_H

#include "base/box_tree.h"
#include "wall/wall.h"

typedef struct hcd_screen {
  const hcd_mesh *mesh;
  const bool *on_wall; /* [point_count] */
  hcd_box_tree tree;   /* of the moved facets */
  hcd_index *facets;   /* [tree.item_count]: their numbers in the mesh, in the order given */
  hcd_vec *shifts;     /* [point_count]: how far each boundary point moved */
} hcd_screen;

/* `straight` holds each point's straight-line distance to the wall. The screen keeps `on_wall`. */
hcd_status hcd_build_screen(hcd_pool *pool, const hcd_mesh *mesh, const bool *on_wall,
                            const double *straight, hcd_screen *screen);

/* Whether the way stays before the screen. `point` is the mesh's point at `start`, or HCD_NONE for
 * a place inside a cell. */
bool hcd_is_unscreened(const hcd_screen *screen, hcd_index point, hcd_vec start, hcd_vec way);

/* Whether the way, to the nearest point of `part`, meets it on a side that has cells. */
bool hcd_can_arrive(const hcd_screen *screen, const hcd_wall_part *part, hcd_vec start,
                    hcd_vec way);

/* Whether a point's straight-line distance to the wall is no more than rounding. */
bool hcd_touches_wall(const hcd_mesh *mesh, hcd_index point, double straight);

#endif
