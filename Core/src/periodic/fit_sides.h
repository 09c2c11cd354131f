/* Proposes the motion that takes one piece of the periodic sides to another. */
#ifndef HCD_FIT_SIDES_H
#define HCD_FIT_SIDES_H

#include "periodic/pieces.h"

/* A motion replaces a simpler one if it leaves this share of the gap. More would let noise turn a
 * translation into a rotation, and less would take a thin sector for a slab. */
#define HCD_MUCH_BETTER 0.3

/* Gives the simplest motion that fits, if any does: a translation, or else a rotation or a screw.
 * An angle comes out positive, for which the period may lead from `to` to `from`. */
bool hcd_fit_sides(const hcd_piece *from, const hcd_piece *to, hcd_period *period);

#endif
