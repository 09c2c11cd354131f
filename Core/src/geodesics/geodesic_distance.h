/* The geodesic distance on triangles, flat or curved, by window propagation (Mitchell, Mount and
 * Papadimitriou), with the filter of Xin and Wang. It serves the points in shadow.
 *
 * window.h says what a window is. They start in window_from_wall.c, advance in window_rounds.c,
 * cross triangles in window_crossing.c, and bend round vertices in window_from_vertex.c. */
#ifndef HCD_GEODESIC_DISTANCE_H
#define HCD_GEODESIC_DISTANCE_H

#include "visibility/sharp.h"

/* Windows need triangles, and periodic sides whose points are all partners. */
bool hcd_suits_windows(const hcd_mesh *mesh);

/* Writes the distance, the direction and the label of the points in shadow, whose distance is
 * infinite on entry and stays so where no path leads. With `exactly`, no tolerance is used. */
hcd_status hcd_find_geodesics(hcd_sharp *sharp, bool exactly);

/* Writes the feet of the points in shadow. That takes a second propagation, whose windows know
 * their sources and so join less often. The distance of the first does not change. */
hcd_status hcd_find_geodesic_feet(const hcd_sharp *sharp);

/* Whether `exactly` would change nothing because the shadows are exact without it. */
bool hcd_geodesics_are_exact(const hcd_mesh *mesh);

#endif
