/* A foot stays the same along a path, so a step takes that of the place where it starts. */
#include "marching/facet_update.h"

/* Feet that are farther apart than this many times their points lie on different stretches of wall,
 * and their mean on neither. A hollow wall spreads the feet of one stretch too. */
static const double MOST_SPREAD = 4;

hcd_vec hcd_foot_of(const hcd_sharp *sharp, const hcd_arrival *arrival) {
  const hcd_index *point = arrival->point;
  const hcd_vec *x = sharp->mesh->points;
  double weight[3];
  int heaviest = 0;
  for (int k = 0; k < 3; k++) {
    weight[k] = arrival->strangers >> k & 1 ? -1 : arrival->weight[k];
    heaviest = weight[k] > weight[heaviest] ? k : heaviest;
  }
  const hcd_vec foot = sharp->feet[point[heaviest]];
  hcd_vec shift = {0};
  double total = 0;
  for (int k = 0; k < 3; k++) {
    const hcd_vec apart = hcd_subtract(sharp->feet[point[k]], foot);
    if (weight[k] > 0 &&
        hcd_length(apart) <= MOST_SPREAD * hcd_distance(x[point[k]], x[point[heaviest]])) {
      shift = hcd_add_scaled(shift, weight[k], apart);
      total += weight[k];
    }
  }
  return total > 0 ? hcd_add_scaled(foot, 1 / total, shift) : foot;
}
