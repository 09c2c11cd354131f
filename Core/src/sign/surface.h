/* A wall that is repaired and oriented, and the side of it that faces a point. */
#ifndef HCD_SURFACE_H
#define HCD_SURFACE_H

#include "cells/grid.h"
#include "sign/bodies.h"
#include "wall/nearest_wall.h"

/* The same on all ranks. It points into itself, so it is never copied. */
typedef struct hcd_surface {
  hcd_wall_tree walls;
  hcd_bodies bodies;
} hcd_surface;

/* In scratch memory. Fails for a wall that has no two sides in the grid. */
hcd_status hcd_orient_surface(const hcd_grid *grid, const hcd_wall_shapes *shapes,
                              const hcd_periods *periods, hcd_surface *surface);

/* The cosine between the surface's normal at the nearest point and the direction from there to the
 * place: negative behind it, and 0 on it. */
double hcd_facing(const hcd_surface *surface, hcd_vec place, const hcd_nearest *nearest);

#endif
