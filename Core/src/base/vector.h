/* Vectors in three dimensions. */
#ifndef HCD_VECTOR_H
#define HCD_VECTOR_H

#include <math.h>
#include <stdbool.h>

#define HCD_PI 3.14159265358979323846

/* Shares and cosines that differ by less are equal. It is well above what a long chain of
 * operations loses, so that rounding does not decide a tie, and far below any error of a method. */
#define HCD_TIE 1e-9

/* A triangle whose sides meet at a smaller sine has a normal that is mostly rounding. */
#define HCD_COLLINEAR 1e-12

/* A simplex with less than this share of its sides' product has no size at all. A larger share
 * would drop the first cells of a boundary layer. */
#define HCD_FLAT 1e-14

typedef struct hcd_vec {
  double x, y, z;
} hcd_vec;

/* For breaking ties: no mesh is likely to have an edge or a plane across it. */
#define HCD_SKEW_DIRECTION ((hcd_vec){0.57, 0.31, 0.83})

/* Unlike fmin and fmax, these compile to one instruction. A NaN as `a` gives `b`. */
static inline double hcd_min(double a, double b) {
  return a < b ? a : b;
}
static inline double hcd_max(double a, double b) {
  return a > b ? a : b;
}

/* max(value, 0), written so that no compiler makes it a branch. */
static inline double hcd_positive_part(double value) {
  return (value + fabs(value)) / 2;
}

/* These two look up a table, where a cast or a choice could become a branch that is hard to
 * predict. */
static inline double hcd_as_double(bool holds) {
  static const double values[2] = {0, 1};
  return values[holds];
}

static inline double hcd_infinite_unless(bool holds, double value) {
  static const double penalties[2] = {INFINITY, 0};
  return value + penalties[holds];
}

static inline double hcd_clamp(double value, double low, double high) {
  return hcd_min(hcd_max(value, low), high);
}

static inline hcd_vec hcd_add(hcd_vec a, hcd_vec b) {
  return (hcd_vec){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline hcd_vec hcd_subtract(hcd_vec a, hcd_vec b) {
  return (hcd_vec){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline hcd_vec hcd_scale(double factor, hcd_vec a) {
  return (hcd_vec){factor * a.x, factor * a.y, factor * a.z};
}

/* a + factor * b */
static inline hcd_vec hcd_add_scaled(hcd_vec a, double factor, hcd_vec b) {
  return hcd_add(a, hcd_scale(factor, b));
}

static inline double hcd_dot(hcd_vec a, hcd_vec b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline hcd_vec hcd_cross(hcd_vec a, hcd_vec b) {
  return (hcd_vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double hcd_squared_length(hcd_vec a) {
  return hcd_dot(a, a);
}
static inline double hcd_length(hcd_vec a) {
  return sqrt(hcd_dot(a, a));
}
static inline double hcd_distance(hcd_vec a, hcd_vec b) {
  return hcd_length(hcd_subtract(a, b));
}

/* The zero vector stays zero. */
static inline hcd_vec hcd_normalise(hcd_vec a) {
  const double length = hcd_length(a);
  return length > 0 ? hcd_scale(1 / length, a) : a;
}

static inline double hcd_angle(hcd_vec a, hcd_vec b) {
  return atan2(hcd_length(hcd_cross(a, b)), hcd_dot(a, b));
}

/* Of a plane's two normals, always the same one: along +z for the plane of x and y. */
static inline hcd_vec hcd_upright(hcd_vec normal) {
  static const hcd_vec up = {0.32, 0.57, 0.75}; /* no likely plane holds it */
  return hcd_dot(normal, up) < 0 ? hcd_scale(-1, normal) : normal;
}

/* A box along the axes. */
typedef struct hcd_bounds {
  hcd_vec low, high;
} hcd_bounds;

static inline hcd_bounds hcd_empty_bounds(void) {
  return (hcd_bounds){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline void hcd_extend(hcd_bounds *bounds, hcd_vec point) {
  const hcd_vec low = bounds->low;
  const hcd_vec high = bounds->high;
  bounds->low =
      (hcd_vec){hcd_min(low.x, point.x), hcd_min(low.y, point.y), hcd_min(low.z, point.z)};
  bounds->high =
      (hcd_vec){hcd_max(high.x, point.x), hcd_max(high.y, point.y), hcd_max(high.z, point.z)};
}

static inline hcd_bounds hcd_join_bounds(hcd_bounds a, hcd_bounds b) {
  if (b.low.x <= b.high.x) {
    hcd_extend(&a, b.low);
    hcd_extend(&a, b.high);
  }
  return a;
}

/* It does not overflow or underflow, in any unit. */
static inline double hcd_diagonal_of(hcd_bounds box) {
  const hcd_vec side = hcd_subtract(box.high, box.low);
  return hypot(hypot(side.x, side.y), side.z);
}

static inline hcd_bounds hcd_widen(hcd_bounds box, double margin) {
  const hcd_vec reach = {margin, margin, margin};
  return (hcd_bounds){hcd_subtract(box.low, reach), hcd_add(box.high, reach)};
}

static inline bool hcd_bounds_meet(hcd_bounds a, hcd_bounds b) {
  return a.low.x <= b.high.x && a.low.y <= b.high.y && a.low.z <= b.high.z && b.low.x <= a.high.x &&
         b.low.y <= a.high.y && b.low.z <= a.high.z;
}

static inline double hcd_largest_coordinate(hcd_bounds box) {
  return hcd_max(hcd_max(hcd_max(-box.low.x, box.high.x), hcd_max(-box.low.y, box.high.y)),
                 hcd_max(-box.low.z, box.high.z));
}

/* The power of two that brings a box's coordinates to about 1. Dividing by it is exact. */
static inline double hcd_unit_of(hcd_bounds box) {
  return exp2(hcd_clamp(logb(hcd_largest_coordinate(box)), -1000, 1000));
}

static inline hcd_vec hcd_vec_of(const double x[3]) {
  return (hcd_vec){x[0], x[1], x[2]};
}

static inline void hcd_store_vec(hcd_vec from, double x[3]) {
  x[0] = from.x;
  x[1] = from.y;
  x[2] = from.z;
}

#endif
