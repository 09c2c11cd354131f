/* The one rule for how far rounding may have moved a point.
 *
 * The precision is taken from the data, once for each array, and holds for each coordinate apart:
 * a height of 3 is precise though its northing is not. Any other tolerance is the arithmetic error
 * below, or a share of a length in the mesh. */
#ifndef HCD_ROUNDING_H
#define HCD_ROUNDING_H

#include "base/context.h"
#include "base/vector.h"

#include <float.h>

/* Mesh generators place points that they mean to coincide, or to lie in a plane, to about this
 * share of the mesh's size. A larger one would close real gaps. */
#define HCD_MESHING_TOLERANCE 1e-6

/* What a few operations in double precision lose, as a share of the largest number in them. */
#define HCD_ARITHMETIC_ERROR (8 * DBL_EPSILON)

/* A coordinate x may be off by min(relative |x|, most) + least. */
typedef struct hcd_rounding {
  double relative;
  hcd_vec most;
  double least;
} hcd_rounding;

/* Tells single precision and printed digits from their traces in `points`, which are in the
 * caller's unit. `cell_size` is that of a typical cell: digits too few to resolve it are taken for
 * round numbers, as on a map's grid. */
hcd_rounding hcd_measure_rounding(int64_t count, const hcd_vec *points, double cell_size);

/* Turning a mesh mixes its coordinates, so each has the arithmetic error of the largest. This is to
 * be added to `least`, once it is known which points the cells use. */
static inline double hcd_arithmetic_error(hcd_bounds box) {
  return HCD_ARITHMETIC_ERROR * hcd_largest_coordinate(box);
}

/* A rough `cell_size`, for `count` points in a box. */
static inline double hcd_guess_cell_size(hcd_bounds box, int64_t count) {
  return hcd_diagonal_of(box) / cbrt((double)count + 1);
}

hcd_rounding hcd_coarser_rounding(hcd_rounding a, hcd_rounding b);
hcd_rounding hcd_scale_rounding(double factor, hcd_rounding rounding);

static inline hcd_rounding hcd_double_rounding(hcd_rounding rounding) {
  return (hcd_rounding){2 * rounding.relative, hcd_scale(2, rounding.most), 2 * rounding.least};
}

/* Makes it the coarsest of all ranks'. */
hcd_status hcd_unite_rounding(hcd_context *context, hcd_rounding *rounding);

/* How far each coordinate of a point may be off. */
static inline hcd_vec hcd_rounding_at(const hcd_rounding *rounding, hcd_vec x) {
  return (hcd_vec){hcd_min(rounding->relative * fabs(x.x), rounding->most.x) + rounding->least,
                   hcd_min(rounding->relative * fabs(x.y), rounding->most.y) + rounding->least,
                   hcd_min(rounding->relative * fabs(x.z), rounding->most.z) + rounding->least};
}

/* How far the point may be off along a unit vector, and in any direction. */
static inline double hcd_rounding_along(const hcd_rounding *rounding, hcd_vec x, hcd_vec unit) {
  return hcd_dot(hcd_rounding_at(rounding, x), (hcd_vec){fabs(unit.x), fabs(unit.y), fabs(unit.z)});
}

static inline double hcd_rounding_radius(const hcd_rounding *rounding, hcd_vec x) {
  return hcd_length(hcd_rounding_at(rounding, x));
}

/* The corner of a box at which rounding is largest. */
static inline hcd_vec hcd_farthest_corner(hcd_bounds box) {
  return (hcd_vec){hcd_max(-box.low.x, box.high.x), hcd_max(-box.low.y, box.high.y),
                   hcd_max(-box.low.z, box.high.z)};
}

#endif
