#include "periodic/check_periods.h"

#include "periodic/pieces.h"

/* Directions within this sine of each other are parallel. It allows for typed digits. */
static const double PARALLEL = 1e-4;

/* A body with less than this share of the largest one's volume, such as a closed pore, need not
 * reach the periodic sides. More would overlook a short blade row. */
static const double SMALL_BODY = 0.01;

/* A side of which this share fits is whole: a few facets at its rim may miss by their rounding. */
static const double WHOLE_SIDE = 0.99;

bool hcd_is_periodic(const hcd_side_set *sides, const hcd_periods *periods,
                     const hcd_side_facet *facet) {
  double gap = 0;
  for (int k = 0; k < periods->count; k++) {
    const hcd_motion motion = hcd_motion_of(&periods->items[k]);
    if (hcd_match_facet(sides, &motion, facet, &gap) != HCD_UNMATCHED)
      return true;
  }
  return false;
}

bool hcd_are_parallel(hcd_vec a, hcd_vec b) {
  return hcd_length(hcd_cross(a, b)) <= PARALLEL * hcd_length(a) * hcd_length(b);
}

const char *hcd_add_to_periods(hcd_periods *periods, const hcd_period *period) {
  if (periods->count == 3)
    return "Give up to three periodic transforms.";
  hcd_periods all = *periods;
  all.items[all.count++] = *period;
  hcd_vec shifts[3] = {{0}};
  int count = 0;
  int turns = 0;
  hcd_vec axis = {0};
  for (const hcd_period *own = all.items; own < all.items + all.count; own++) {
    turns += own->angle != 0;
    axis = own->angle != 0 ? hcd_vec_of(own->axis) : axis;
    if (hcd_squared_length(hcd_vec_of(own->translation)) > 0)
      shifts[count++] = hcd_normalise(hcd_vec_of(own->translation));
  }
  if (turns > 1 || (turns == 1 && (count > 1 || !hcd_are_parallel(shifts[0], axis))))
    return "A periodic rotation goes with no other rotation, and with one translation at most, "
           "along its axis. Give only periods that the whole mesh has.";
  if ((count >= 2 && hcd_are_parallel(shifts[0], shifts[1])) ||
      (count == 3 && fabs(hcd_dot(hcd_cross(shifts[0], shifts[1]), shifts[2])) < PARALLEL &&
       !hcd_is_hexagonal(&all)))
    return "The periodic translations are not independent. Give each period of the whole mesh "
           "once, in one sense.";
  *periods = all;
  return NULL;
}

/* Infinite if there is no opposite, or none in `body` where one is given. */
static double gap_within(const hcd_piece *body, const hcd_side_map *map,
                         const hcd_side_facet *facet, hcd_vec place) {
  const hcd_opposite opposite = hcd_find_opposite(map, facet, place);
  return opposite.facet && (!body || hcd_is_member(body, opposite.facet)) ? opposite.gap : INFINITY;
}

/* The least gap at a facet's corners, as a share of its size: 0 if it is exact, and infinite if the
 * facet has no opposite. Two meshes of a curved side meet at some corners only. */
static double gap_at(const hcd_piece *body, const hcd_side_map *map, const hcd_side_facet *facet) {
  if (facet->kind > map->onto ||
      gap_within(body, map, facet, hcd_middle_of(&facet->shape)) == INFINITY)
    return INFINITY;
  const double exact = hcd_exact_gap(map->sides, facet);
  double least = 1;
  for (int k = 0; k < 3; k++) {
    const hcd_vec x = facet->shape.corner[k];
    const double gap = gap_within(body, map, facet, x);
    if (hcd_distance(x, hcd_move(&map->motion, x)) > exact) /* on the axis, any angle fits */
      least = hcd_min(least, gap <= exact ? 0 : gap / hcd_longest_side(&facet->shape));
  }
  return least;
}

/* The least gap that a period leaves between the sides, or between any facets of one body. */
static double least_gap(const hcd_side_set *sides, const hcd_piece *body,
                        const hcd_period *period) {
  const hcd_motion motion = hcd_motion_of(period);
  const hcd_facet_kind kind = body ? HCD_FACET_TAKEN : HCD_FACET_SIDE;
  const hcd_side_map maps[2] = {{sides, motion, kind}, {sides, hcd_inverse(&motion), kind}};
  double least = INFINITY;
  for (hcd_index k = 0; least > 0 && k < 2 * (body ? body->count : sides->facets.count); k++)
    least = hcd_min(least, gap_at(body, &maps[k % 2],
                                  body ? hcd_member(body, k / 2) : &sides->facets.items[k / 2]));
  return least;
}

static const hcd_period *first_unfit(const hcd_side_set *sides, const hcd_periods *periods) {
  for (int k = 0; k < periods->count; k++)
    if (least_gap(sides, NULL, &periods->items[k]) == INFINITY)
      return &periods->items[k];
  return NULL;
}

static hcd_status refuse(hcd_context *context, const hcd_side_set *sides, double unit,
                         const hcd_period *period) {
  if (period->angle != 0)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The periodic rotation by %g degrees maps no face of the boundary, off the wall, onto "
             "the boundary. Check the angle, the axis and the centre, or choose the periodic sides "
             "and give no angle, to have it found.",
             period->angle);
  hcd_bounds box = hcd_empty_bounds();
  for (int64_t k = 0; k < 3 * sides->facets.count; k++)
    hcd_extend(&box, sides->facets.items[k / 3].shape.corner[k % 3]);
  const hcd_vec shift = hcd_scale(unit, hcd_vec_of(period->translation));
  const hcd_vec span =
      sides->facets.count > 0 ? hcd_scale(unit, hcd_subtract(box.high, box.low)) : (hcd_vec){0};
  HCD_FAIL(context, HCD_ERROR_INPUT,
           "The periodic translation (%g, %g, %g) maps no face of the boundary, off the wall, onto "
           "the boundary, which spans (%g, %g, %g). Correct it, or choose the periodic sides and "
           "give none, to have it found.",
           shift.x, shift.y, shift.z, span.x, span.y, span.z);
}

/* Bodies that fill a period only together, side by side, are no fault. */
static bool fits_only_some(const hcd_pieces *bodies, const hcd_period *period) {
  double largest = 0;
  bool fits = false;
  bool misses = false;
  for (int64_t b = 0; b < bodies->count; b++)
    largest = hcd_max(largest, bodies->items[b].volume);
  for (int64_t b = 0; b < bodies->count; b++) {
    const hcd_piece *body = &bodies->items[b];
    if (body->volume > SMALL_BODY * largest + body->area * body->sides->rounding) {
      const bool is_exact = least_gap(body->sides, body, period) == 0;
      fits |= is_exact;
      misses |= !is_exact;
    }
  }
  return fits && misses;
}

/* A period that is wrong along the sides still fits where they overlap. */
static bool fits_only_part(const hcd_piece *side, const hcd_periods *periods) {
  double fitting = 0;
  for (hcd_index k = 0; k < side->count; k++) {
    const hcd_side_facet *facet = hcd_member(side, k);
    if (!hcd_are_parallel(facet->outward, side->normal)) /* a bent one may run on into a blade */
      return false;
    fitting += hcd_is_periodic(side->sides, periods, facet) * hcd_measure_of(&facet->shape);
  }
  return fitting > 0 && fitting < WHOLE_SIDE * side->area;
}

/* It then leaves both sides over, where a body that touches one side leaves only the other. */
static hcd_status warn_of_partial_fit(hcd_context *context, const hcd_side_set *sides,
                                      const hcd_periods *periods, hcd_warnings *warnings) {
  hcd_pieces pieces;
  int64_t partial_count = 0;
  HCD_TRY(hcd_list_pieces(context, sides, HCD_SMOOTH_SIDES, &pieces));
  for (int64_t k = 0; k < pieces.count; k++)
    partial_count += fits_only_part(&pieces.items[k], periods);
  if (partial_count >= 2)
    hcd_warn(warnings,
             "The periodic transforms fit only part of two flat sides of the mesh, so they "
             "may be shifted along them. Correct them, or choose the periodic sides.");
  return HCD_OK;
}

hcd_status hcd_try_periods(hcd_context *context, const hcd_side_set *sides, double unit,
                           bool are_chosen, hcd_periods *periods, hcd_warnings *warnings) {
  const int warning_count = warnings->count;
  hcd_pieces bodies;
  HCD_TRY(hcd_list_pieces(context, sides, HCD_BODIES, &bodies));
  const hcd_period *given = periods->items;
  const hcd_period *unfit = first_unfit(sides, periods);
  if (unfit) {
    hcd_periods screw = {1, {given[given[1].angle != 0]}};
    hcd_store_vec(hcd_add(hcd_vec_of(given[0].translation), hcd_vec_of(given[1].translation)),
                  screw.items[0].translation);
    if (periods->count != 2 || screw.items[0].angle == 0 || first_unfit(sides, &screw))
      return refuse(context, sides, unit, unfit);
    *periods = screw;
  }
  for (int k = 0; k < periods->count; k++) {
    const double gap = least_gap(sides, NULL, &periods->items[k]);
    if (gap > 0)
      hcd_warn(warnings,
               "Periodic transform %d misses the opposite side by %.2g of a face or more, and "
               "distances across it are off by as much. Correct it, or give more digits.",
               k + 1, gap);
    else if (fits_only_some(&bodies, &periods->items[k]))
      hcd_warn(warnings,
               "Periodic transform %d fits one part of the mesh and not another, yet all the wall "
               "is repeated by it. If they are blade rows with different pitches, distances are "
               "wrong on either route. " HCD_CURE_FOR_ROWS,
               k + 1);
  }
  return are_chosen || warnings->count > warning_count
             ? HCD_OK
             : warn_of_partial_fit(context, sides, periods, warnings);
}
