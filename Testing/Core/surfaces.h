/* What the tests of windows and of free walls on surfaces share. They call the core's own steps. */
#ifndef HCD_TEST_SURFACES_H
#define HCD_TEST_SURFACES_H

#include "support.h"
#include "wall/lay_on_surface.h"

/* By the input's points, in its unit. */
typedef struct ways {
  double *distance;
  hcd_vec *direction;
  int32_t *labels;
} ways;

/* Takes every point off the wall as in shadow, so that windows do all the work. */
ways find_ways(session s, bool exactly);

/* From one point of a mesh. */
ways ways_from(test_mesh mesh, hcd_index source, bool exactly);

/* Lays parts, given in the input's unit, as the session's free wall. Part k has the label k. */
void lay_free_wall(session s, int count, const hcd_triangle *shapes);

double distance_to_segment(hcd_vec x, hcd_vec a, hcd_vec b);

hcd_index point_nearest_to(test_mesh mesh, hcd_vec place);

/* Rolls a plane into a tube round the y axis, of `sides` flat strips and 1 in girth. */
hcd_vec roll_up(hcd_vec x, int sides);

/* A copy with each point moved by `map`. */
test_mesh mapped(test_mesh mesh, hcd_vec (*map)(hcd_vec));

/* Both meshes in one, with the points at equal places merged. The first keeps its numbers. */
test_mesh joined(test_mesh first, test_mesh second);

#endif
