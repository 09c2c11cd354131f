/* The Hopf-Lax update, the least of u(y) + |x - y| over y on a facet, with u quadratic on it:
 *
 *     u(y) = sum of w_k u_k - 1/2 sum over the edges of w_j w_k bend_jk,
 *
 * where w are the weights that make y the mean of the corners. */
#ifndef HCD_HOPF_LAX_QUADRATIC_H
#define HCD_HOPF_LAX_QUADRATIC_H

#include "base/vector.h"

#include <stdbool.h>

typedef struct hcd_quadratic {
  hcd_vec to_x[3]; /* from each corner */
  double u[3];
  double bend[3]; /* the second difference of u from corner k to the next */
  double skew[3]; /* how much more that is at corner k, and less at the next */
} hcd_quadratic;

/* With the skew, u is cubic along each edge. That hardly moves the best y, so only this counts it.
 */
static inline double hcd_value_on_facet(const hcd_quadratic *facet, const double w[3]) {
  double value = 0;
  for (int k = 0; k < 3; k++) {
    const double next = w[(k + 1) % 3];
    value += w[k] * (facet->u[k] - next * (facet->bend[k] + facet->skew[k] * (w[k] - next)) / 2);
  }
  return value;
}

/* Finds the weights of the best y in the triangle's plane, if there is one. */
bool hcd_best_in_plane(const hcd_quadratic *facet, double weight[3]);

/* The best y on the edge from corner k to the next, from 0 to 1. */
double hcd_best_on_edge(const hcd_quadratic *facet, int k);

#endif
