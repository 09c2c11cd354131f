/* Rigid motions, which take one periodic side to the other. */
#ifndef HCD_MOTION_H
#define HCD_MOTION_H

#include "base/vector.h"
#include "hcd.h"

typedef struct hcd_motion {
  hcd_vec row[3]; /* of the rotation */
  hcd_vec shift;  /* after it */
} hcd_motion;

static inline hcd_vec hcd_turn(const hcd_motion *motion, hcd_vec v) {
  return (hcd_vec){hcd_dot(motion->row[0], v), hcd_dot(motion->row[1], v),
                   hcd_dot(motion->row[2], v)};
}

static inline hcd_vec hcd_turn_back(const hcd_motion *motion, hcd_vec v) {
  return hcd_add_scaled(hcd_add_scaled(hcd_scale(v.x, motion->row[0]), v.y, motion->row[1]), v.z,
                        motion->row[2]);
}

static inline hcd_vec hcd_move(const hcd_motion *motion, hcd_vec point) {
  return hcd_add(hcd_turn(motion, point), motion->shift);
}

static inline hcd_motion hcd_translation(hcd_vec shift) {
  return (hcd_motion){{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, shift};
}

/* By `angle` radians about the unit vector `axis` through `centre`. */
static inline hcd_motion hcd_rotation(double angle, hcd_vec axis, hcd_vec centre) {
  hcd_motion motion = hcd_translation((hcd_vec){0});
  for (int k = 0; k < 3; k++) { /* Rodrigues' formula: a row is a unit vector turned backwards */
    const hcd_vec unit = motion.row[k];
    motion.row[k] = hcd_add_scaled(
        hcd_add_scaled(hcd_scale(cos(angle), unit), -sin(angle), hcd_cross(axis, unit)),
        (1 - cos(angle)) * hcd_dot(axis, unit), axis);
  }
  motion.shift = hcd_subtract(centre, hcd_turn(&motion, centre));
  return motion;
}

static inline hcd_motion hcd_inverse(const hcd_motion *motion) {
  const hcd_vec *r = motion->row;
  return (hcd_motion){
      {{r[0].x, r[1].x, r[2].x}, {r[0].y, r[1].y, r[2].y}, {r[0].z, r[1].z, r[2].z}},
      hcd_scale(-1, hcd_turn_back(motion, motion->shift))};
}

/* First `first`, and then `second`. */
static inline hcd_motion hcd_compose(const hcd_motion *first, const hcd_motion *second) {
  return (hcd_motion){{hcd_turn_back(first, second->row[0]), hcd_turn_back(first, second->row[1]),
                       hcd_turn_back(first, second->row[2])},
                      hcd_move(second, first->shift)};
}

/* The period's axis is a unit vector. */
static inline hcd_motion hcd_motion_of(const hcd_period *period) {
  hcd_motion motion = period->angle == 0
                          ? hcd_translation((hcd_vec){0})
                          : hcd_rotation(period->angle * (HCD_PI / 180), hcd_vec_of(period->axis),
                                         hcd_vec_of(period->centre));
  motion.shift = hcd_add(motion.shift, hcd_vec_of(period->translation));
  return motion;
}

typedef struct hcd_periods {
  int count;
  hcd_period items[3];
} hcd_periods;

/* Vectors typed with four digits still close a hexagon; a larger share would take other cells. */
#define HCD_HEXAGON_GAP 1e-4

/* Whether the third translation is the sum or the difference of the others, as in a hexagon. */
static inline bool hcd_is_hexagonal(const hcd_periods *periods) {
  for (int signs = 0; periods->count == 3 && signs < 4; signs++) {
    const hcd_vec third = hcd_vec_of(periods->items[2].translation);
    hcd_vec sum = third;
    for (int k = 0; k < 2; k++)
      sum = hcd_add_scaled(sum, signs >> k & 1 ? 1 : -1, hcd_vec_of(periods->items[k].translation));
    if (hcd_length(sum) < HCD_HEXAGON_GAP * hcd_length(third))
      return true;
  }
  return false;
}

/* The same periods in another unit. */
static inline hcd_periods hcd_scale_periods(double factor, hcd_periods periods) {
  for (int k = 0; k < 3 * periods.count; k++) {
    periods.items[k / 3].translation[k % 3] *= factor;
    periods.items[k / 3].centre[k % 3] *= factor;
  }
  return periods;
}

#endif
