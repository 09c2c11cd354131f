/* Which side of the wall each of the grid's own points is on. docs/signs.md gives the rules. */
#ifndef HCD_SIGN_H
#define HCD_SIGN_H

#include "sign/surface.h"
#include "wall/marks.h"

typedef enum hcd_sign { HCD_SIGN_UNKNOWN = 0, HCD_SIGN_POSITIVE, HCD_SIGN_NEGATIVE } hcd_sign;

/* Where the surface cuts the welded grid into parts that lie on its two sides by turns, gives each
 * part one hcd_sign. */
hcd_status hcd_sign_components(const hcd_surface *surface, const hcd_grid *grid, uint8_t *sides);

/* Gives the points that are still unknown their side, each by its place alone. */
hcd_status hcd_sign_points(const hcd_surface *surface, const hcd_grid *grid, uint8_t *sides,
                           hcd_warnings *warnings);

/* Sets the depth of the points in labelled regions of the welded grid, in the caller's unit: their
 * distance from the border with the rest of the mesh. Tells whether the wall has other parts. */
hcd_status hcd_measure_depths(const hcd_marks *marks, const hcd_periods *periods, double *depths,
                              bool *has_others);

#endif
