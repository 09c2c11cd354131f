/* Puts a free wall on a surface mesh. */
#ifndef HCD_LAY_ON_SURFACE_H
#define HCD_LAY_ON_SURFACE_H

#include "wall/wall.h"

typedef HCD_LIST(hcd_free_part) hcd_free_parts;

/* Replaces the wall's free parts by points and segments that each lie within one triangle.
 *
 * A point or a curve within about a cell of the surface goes to the nearest place on it. A curve
 * that leaves the mesh ends there. A triangle gives the curve in which it cuts the surface, and
 * triangles in a flat mesh's plane give the outline of what they cover. The rest is dropped. */
hcd_status hcd_lay_on_surface(hcd_wall *wall, hcd_warnings *warnings);

/* The same for any parts. The result is allocated in `arena`. */
hcd_status hcd_lay_parts(hcd_arena *arena, const hcd_mesh *mesh, hcd_index count,
                         const hcd_free_part *parts, hcd_free_parts *laid);

#endif
