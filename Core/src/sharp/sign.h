/* Which side of the wall a place is on. */
#ifndef HCD_SIGN_H
#define HCD_SIGN_H

#include "sharp/nearest_wall.h"

/* Sets `is_negative` inside a closed wall and behind an open one. `dimension` is the mesh's. */
hcd_status hcd_find_signs(hcd_context *context, const hcd_wall_shapes *shapes,
                          const hcd_periods *periods, int dimension, hcd_index count,
                          const hcd_vec *places, bool *is_negative, hcd_warnings *warnings);

#endif
