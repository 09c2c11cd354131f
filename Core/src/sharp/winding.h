/* How many closed bodies lie round a place: the generalised winding number of Jacobson, Kavan and
 * Sorkine-Hornung, which small holes hardly change. */
#ifndef HCD_WINDING_H
#define HCD_WINDING_H

#include "wall/bodies.h"

/* What the skins in a box of the tree look like from afar. */
typedef struct hcd_dipole {
  hcd_vec centre, strength;
  double size, radius;
} hcd_dipole;

typedef struct hcd_winding {
  const hcd_bodies *bodies;
  hcd_dipole *dipoles; /* one for each box */
} hcd_winding;

/* In scratch memory. Turns the bodies that are hollows in others. */
hcd_status hcd_prepare_winding(hcd_context *context, const hcd_bodies *bodies,
                               hcd_winding *winding);

double hcd_winding_number(const hcd_winding *winding, hcd_vec place);

#endif
