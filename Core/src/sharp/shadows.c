#include "sharp/shadows.h"

#include "sharp/march.h"

hcd_status hcd_fill_shadows(hcd_sharp *sharp, bool exactly) {
  (void)exactly;
  return hcd_march(sharp);
}
