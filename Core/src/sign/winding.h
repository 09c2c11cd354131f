/* How often a surface winds round a point: the generalised winding number of Jacobson, Kavan and
 * Sorkine-Hornung, which is 1 inside a closed body, and which small holes hardly change. */
#ifndef HCD_WINDING_H
#define HCD_WINDING_H

#include "sign/bodies.h"

/* The edges in a box, as seen from afar: their sum, and the same weighted by the x, y and z of
 * their middles from the box's centre. */
typedef struct hcd_rim_moments {
  hcd_vec sum, first[3];
} hcd_rim_moments;

typedef struct hcd_winding {
  const hcd_bodies *bodies;
  hcd_face_kind kind;       /* of the faces that count */
  hcd_vec axis[3];          /* rays go along the last */
  hcd_bvh rim;              /* their unpaired edges, or the ends of a curve's segments */
  int *senses;              /* [rim items as given]: 1 at a segment's end, -1 at its start */
  hcd_rim_moments *moments; /* [rim boxes] */
} hcd_winding;

/* In scratch memory. It holds until a face is turned. */
hcd_status hcd_prepare_winding(hcd_context *context, const hcd_bodies *bodies, hcd_face_kind kind,
                               hcd_winding *winding);

double hcd_winding_number(const hcd_winding *winding, hcd_vec place);

/* Turns the skins that are cavities in other bodies inwards. */
hcd_status hcd_turn_cavities(hcd_context *context, const hcd_bodies *bodies);

#endif
