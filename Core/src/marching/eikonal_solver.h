/* A label-correcting solver of the eikonal equation |grad u| = 1, for the points in shadow.
 *
 * It marches outwards as fast marching does, but a point may be updated again. Each update is a
 * Hopf-Lax step: star_search.c picks the facet, and facet_update.c takes the step. */
#ifndef HCD_EIKONAL_SOLVER_H
#define HCD_EIKONAL_SOLVER_H

#include "visibility/sharp.h"

/* Gives a distance, a direction and a label to the points in shadow, whose distance is infinite on
 * entry and stays so where no path leads. Paths cross periodic sides. All ranks call it together;
 * foreign points must have their owners' values before, and have them after. */
hcd_status hcd_solve_eikonal(hcd_sharp *sharp);

#endif
