/* The Hopf-Lax update: the least of u(y) + |x - y| over y on a facet, with u linear on it. */
#ifndef HCD_HOPF_LAX_H
#define HCD_HOPF_LAX_H

#include "mesh/mesh.h"

typedef struct hcd_step {
  double value;       /* infinite where no point has a value */
  hcd_index point[3]; /* y is the mean of these... */
  double weight[3];   /* ...with these weights */
} hcd_step;

/* Lowers `step` to the update of `x` from a segment, which repeats its last point, or a triangle.
 * `u` is infinite at points that have no value yet. */
void hcd_step_from_facet(const hcd_mesh *mesh, const double *u, hcd_vec x, const hcd_index point[3],
                         hcd_step *step);

/* The update of a point from the far sides of all its cells. */
hcd_step hcd_step_from_star(const hcd_mesh *mesh, const double *u, hcd_index point);

#endif
