/* Carries the distance from the points that have one into the shadows. */
#ifndef HCD_MARCH_H
#define HCD_MARCH_H

#include "sharp/sharp.h"

/* Gives a distance, a direction and a label to the points in shadow. */
hcd_status hcd_march(hcd_sharp *sharp);

#endif
