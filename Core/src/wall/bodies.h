/* Sorts a soup of triangles, or of segments in a plane, into bodies that are closed or open. */
#ifndef HCD_BODIES_H
#define HCD_BODIES_H

#include "base/box_tree.h"
#include "base/sort.h"

typedef struct hcd_bodies {
  hcd_box_tree *tree; /* of the faces, as hcd_tidy_soup leaves them */
  hcd_vec plane;      /* the normal of the segments' plane, or zero for triangles */
  hcd_index *body_of; /* [items]: its first item */
  bool *is_closed;    /* [items] */
  bool *is_skin;      /* [items]: of a closed body, and no partition within it */
} hcd_bodies;

/* Fills the last three members, in scratch memory. Winds the faces of each body alike: as most of
 * them were, and on a skin outwards. */
hcd_status hcd_find_wall_bodies(hcd_context *context, hcd_bodies *bodies);

static inline bool hcd_are_curves(const hcd_bodies *bodies) {
  return hcd_squared_length(bodies->plane) > 0;
}

/* The face's size times its normal, which is on the right of a segment. */
static inline hcd_vec hcd_face_vector(const hcd_bodies *bodies, hcd_index item) {
  const hcd_triangle *face = &bodies->tree->triangles[item];
  return hcd_are_curves(bodies)
             ? hcd_cross(hcd_subtract(face->corner[1], face->corner[0]), bodies->plane)
             : hcd_area_of(face);
}

static inline void hcd_turn_face(const hcd_bodies *bodies, hcd_index item) {
  hcd_vec *corner = bodies->tree->triangles[item].corner;
  const hcd_vec first = corner[0];
  corner[0] = corner[1];
  corner[1] = first;
  if (hcd_are_curves(bodies))
    corner[2] = first;
}

#endif
