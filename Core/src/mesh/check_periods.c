#include "mesh/check_periods.h"

#include "base/closest_point.h"

/* A period fits exactly if it takes some corner to within this share of a facet of the other side.
 */
static const double EXACT = 1e-3;

/* The least gap at a facet's corners, as a share of its size. Infinite if it has no opposite. */
static double gap_at(const hcd_period_trial *trial, const hcd_side_facet *facet,
                     const hcd_motion *motion) {
  const double size = hcd_longest_side(&facet->shape);
  if (!hcd_find_opposite(trial->sides, facet, motion, hcd_middle_of(&facet->shape)))
    return INFINITY;
  double least = 1;
  for (int k = 0; k < 3; k++) {
    const hcd_vec x = facet->shape.corner[k];
    const hcd_vec place = hcd_move(motion, x);
    const hcd_side_facet *other = hcd_opposite_at_corner(trial->sides, facet, motion, x);
    if (other && hcd_distance(x, place) > EXACT * size) /* on the axis, any angle fits */
      least = hcd_min(
          least,
          (hcd_length(hcd_way_to_triangle(place, &other->shape)) - 8 * trial->rounding) / size);
  }
  return least;
}

/* Gives the first period that fits no facet, or their count. */
static hcd_status measure_gaps(hcd_context *context, const hcd_period_trial *trial,
                               const hcd_periods *periods, double gaps[3], int *unfit) {
  for (*unfit = 0; *unfit < periods->count; ++*unfit) {
    const hcd_motion forwards = hcd_motion_of(&periods->items[*unfit]);
    const hcd_motion motions[2] = {forwards, hcd_inverse(&forwards)};
    double *gap = &gaps[*unfit];
    *gap = INFINITY;
    for (int64_t k = 0; *gap > EXACT && k < 2 * trial->sides->facets.count; k++) {
      HCD_TRY(hcd_poll_at(context, 16 * k));
      *gap = hcd_min(*gap, gap_at(trial, &trial->sides->facets.items[k / 2], &motions[k % 2]));
    }
    if (*gap == INFINITY)
      break;
  }
  return HCD_OK;
}

static hcd_status refuse(hcd_context *context, const hcd_period_trial *trial,
                         const hcd_period *period) {
  const hcd_vec shift = hcd_scale(trial->unit, hcd_vec_of(period->translation));
  const hcd_vec span = hcd_scale(trial->unit, hcd_subtract(trial->bounds.high, trial->bounds.low));
  if (period->angle != 0)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The periodic rotation by %g degrees maps no face of the boundary, off the wall, onto "
             "the boundary. Check the angle, the axis and the centre, or choose the periodic sides "
             "and leave the angle at 0 to have them found.",
             period->angle);
  HCD_FAIL(
      context, HCD_ERROR_INPUT,
      "The periodic translation (%g, %g, %g) maps no face of the boundary, off the wall, onto "
      "the boundary of a mesh that spans (%g, %g, %g). Correct it, or choose the periodic sides "
      "and give none, to have it found.",
      shift.x, shift.y, shift.z, span.x, span.y, span.z);
}

hcd_status hcd_try_periods(hcd_context *context, const hcd_period_trial *trial,
                           hcd_periods *periods, hcd_warnings *warnings) {
  const hcd_period *given = periods->items;
  double gaps[3] = {0};
  int unfit = 0;
  HCD_TRY(measure_gaps(context, trial, periods, gaps, &unfit));
  if (unfit < periods->count) {
    const hcd_period fault = given[unfit];
    if (periods->count != 2 || (given[0].angle != 0) == (given[1].angle != 0))
      return refuse(context, trial, &fault);
    hcd_period screw = given[given[1].angle != 0];
    hcd_store_vec(hcd_add(hcd_vec_of(given[0].translation), hcd_vec_of(given[1].translation)),
                  screw.translation);
    *periods = (hcd_periods){1, {screw}};
    HCD_TRY(measure_gaps(context, trial, periods, gaps, &unfit));
    if (unfit == 0)
      return refuse(context, trial, &fault);
  }
  for (int k = 0; k < periods->count; k++)
    if (gaps[k] > EXACT)
      hcd_warn(warnings,
               "Periodic transform %d misses the opposite side by %.2g of a face or more, and "
               "distances across it are off by as much. Correct it, or give more digits.",
               k + 1, gaps[k]);
  return HCD_OK;
}
