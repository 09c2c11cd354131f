/* Carries the distance from the points that have one into the shadows. */
#ifndef HCD_MARCH_H
#define HCD_MARCH_H

#include "sharp/sharp.h"

/* Gives a distance, a direction and a label to the points in shadow, whose distance is infinite on
 * entry and stays so where no way leads. Ways cross periodic sides. All ranks call it together;
 * foreign points must have their owners' values before, and have them after. */
hcd_status hcd_march(hcd_sharp *sharp);

#endif
