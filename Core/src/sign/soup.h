/* Tidies the faces of a wall as files give them, so that those that meet have equal corners. */
#ifndef HCD_SOUP_H
#define HCD_SOUP_H

#include "wall/wall.h"

/* Lists the triangles if there are any, or else the segments, in scratch memory. Corners that
 * nearly coincide become one, each face comes once, and none is degenerate. Baffles on a body go.
 */
hcd_status hcd_tidy_soup(hcd_context *context, const hcd_wall_shapes *shapes,
                         hcd_wall_shapes *faces, bool *are_triangles);

#endif
