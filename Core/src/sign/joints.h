/* Faces meet at joints: the edges of triangles, or the ends of segments. Two that are wound alike
 * pass through their joint in opposite senses. Those that hang together so make a sheet. */
#ifndef HCD_JOINTS_H
#define HCD_JOINTS_H

#include "sign/bodies.h"

typedef struct hcd_joints {
  hcd_context *context;
  hcd_bodies *bodies;
  hcd_index *windings; /* sets of 2 * item + whether it is turned, that agree */
  hcd_index_list open; /* the joints on the rims of holes */
} hcd_joints;

/* Fills the last two members and the bodies' body_of, in scratch memory. */
hcd_status hcd_join_faces(hcd_joints *joints);

/* The first item of a face's sheet. */
hcd_index hcd_sheet_of(const hcd_joints *joints, hcd_index item);

#endif
