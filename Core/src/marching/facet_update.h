/* A step to any place from a facet, on which the directions at the corners tell how u bends. */
#ifndef HCD_FACET_UPDATE_H
#define HCD_FACET_UPDATE_H

#include "visibility/sharp.h"

/* How a path reaches a place. */
typedef struct hcd_arrival {
  double value;       /* infinite until there is a path */
  hcd_vec leg;        /* its last straight part */
  hcd_index point[3]; /* that part starts at the mean of these... */
  double weight[3];   /* ...with these weights */
  int32_t label;
  unsigned strangers; /* as bits: those of the points that belong to another wave */
} hcd_arrival;

/* Where the path meets the wall, from the feet of its points. It may lie a little off the wall. */
hcd_vec hcd_foot_of(const hcd_sharp *sharp, const hcd_arrival *arrival);

/* Orders paths. Their last parts decide between equal ones, so that neither rounding nor the
 * numbering of the points does. */
static inline double hcd_cost_of_path(double value, hcd_vec leg) {
  return value + hcd_dot(leg, hcd_scale(HCD_TIE, HCD_SKEW_DIRECTION));
}

/* Replaces `best` if a better path to `x` crosses a triangle, or a segment, which repeats its last
 * point. Corners without a distance are left out. u sags below its linear form by at most
 * `sag_limit` times the length of the path. */
void hcd_arrive_from_facet(const hcd_sharp *sharp, hcd_vec x, const hcd_index facet[3],
                           double sag_limit, hcd_arrival *best);

/* The path that passes the mean of the corners with these weights. Its `leg` is its direction
 * there. There is none unless every corner has a distance. */
hcd_arrival hcd_arrive_on_facet(const hcd_sharp *sharp, const hcd_index facet[3],
                                const double weight[3]);

#endif
