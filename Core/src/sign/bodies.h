/* Sorts a soup of triangles, or of segments in a plane, into bodies that are closed or open. */
#ifndef HCD_BODIES_H
#define HCD_BODIES_H

#include "base/bvh.h"
#include "base/rounding.h"
#include "base/sort.h"

/* What the arithmetic of a search may lose, as a share of its lengths. */
#define HCD_SIGN_ARITHMETIC (512 * HCD_ARITHMETIC_ERROR)

typedef enum hcd_face_kind {
  HCD_FACE_PANEL,    /* of an open body */
  HCD_FACE_SKIN,     /* of a closed one, between its inside and its outside */
  HCD_FACE_PARTITION /* within a closed one */
} hcd_face_kind;

typedef struct hcd_body_face {
  hcd_index sheet; /* the first of the faces that hang together with it, and are wound alike */
  hcd_face_kind kind;
  bool is_turned;      /* against the way it was given */
  bool is_unpaired[3]; /* the joint from this corner has not just one other face */
} hcd_body_face;

typedef struct hcd_bodies {
  hcd_bvh *tree;        /* of the faces, as hcd_tidy_soup leaves them */
  hcd_vec plane;        /* the normal of the segments' plane, or zero for triangles */
  hcd_index *body_of;   /* [items]: its first item */
  hcd_body_face *faces; /* [items] */
  bool has_skins, has_panels;
  bool has_rim; /* of a hole or a panel; a crack has none */
} hcd_bodies;

/* Fills all but the first two members, in scratch memory. Winds the faces of each sheet alike: as
 * most of them were, and on a skin outwards. */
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
  hcd_body_face *face = &bodies->faces[item];
  bool *swapped = &face->is_unpaired[hcd_are_curves(bodies) ? 0 : 1];
  const bool was_unpaired = swapped[0];
  swapped[0] = swapped[1];
  swapped[1] = was_unpaired;
  face->is_turned = !face->is_turned;
}

/* A joint is an edge of a triangle or an end of a segment, named by 3 * item + its first corner. */
static inline hcd_vec hcd_end_of_joint(const hcd_bodies *bodies, hcd_index joint, int end) {
  return bodies->tree->triangles[joint / 3]
      .corner[hcd_are_curves(bodies) ? joint % 3 : (joint + end) % 3];
}

#endif
