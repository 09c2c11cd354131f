#include "base/rounding.h"

#include "base/ranks.h"

/* Files hold this many digits at least. An array that needs fewer holds round numbers. */
enum { FEWEST_DIGITS = 6 };

/* More digits than a float has, and more than can be told from a double's own. */
enum { FLOAT_DIGITS = 8, MOST_DIGITS = 12 };

/* Rounding shows in nearly every coordinate, so a sample of the points tells it. */
enum { SAMPLES = 509 };

/* Nobody keeps a mesh in digits that move its points by more than this share of a cell. */
static const double LARGEST_SHARE_OF_CELL = 0.01;

/* What it takes to print some numbers exactly. */
typedef struct format {
  int digits, decimals;
} format;

static int exponent_of(double value) {
  return (int)floor(log10(fabs(value)));
}

/* Widens a format to print `value` to within the share `slack` of itself. */
static void widen_format(format *needed, double value, double slack) {
  if (value == 0 || needed->digits > MOST_DIGITS)
    return;
  const int exponent = exponent_of(value);
  int digits = 1;
  for (; digits <= MOST_DIGITS; digits++) {
    const double shifted = value * pow(10, digits - 1 - exponent);
    if (fabs(shifted - round(shifted)) <= slack * fabs(shifted))
      break;
  }
  needed->digits = digits > needed->digits ? digits : needed->digits;
  if (digits - 1 - exponent > needed->decimals)
    needed->decimals = digits - 1 - exponent;
}

static double half_of_last_digit(double value, int digits) {
  return value > 0 ? 0.5 * pow(10, exponent_of(value) + 1 - digits) : 0;
}

/* That of printf's %g or %e, and of its %f. None if the format shows no trace of either. */
static hcd_rounding printed_rounding(format needed, hcd_vec largest, double cell_size) {
  const int digits = needed.digits > FEWEST_DIGITS ? needed.digits : FEWEST_DIGITS;
  const hcd_rounding printed = {
      5 * pow(10, -digits),
      {half_of_last_digit(largest.x, digits), half_of_last_digit(largest.y, digits),
       half_of_last_digit(largest.z, digits)},
      needed.decimals >= FEWEST_DIGITS ? 0.5 * pow(10, -needed.decimals) : 0};
  const bool has_trace = needed.digits >= FEWEST_DIGITS || needed.decimals == FEWEST_DIGITS;
  return has_trace && needed.digits <= MOST_DIGITS &&
                 hcd_rounding_radius(&printed, largest) <= LARGEST_SHARE_OF_CELL * cell_size
             ? printed
             : (hcd_rounding){0};
}

hcd_rounding hcd_measure_rounding(int64_t count, const hcd_vec *points, double cell_size) {
  hcd_bounds box = {0};
  for (int64_t i = 0; i < count; i++)
    hcd_extend(&box, points[i]);
  format as_doubles = {0};
  format as_floats = {0}; /* a file of six digits may have been read into floats */
  bool are_floats = true;
  const int64_t samples = count < SAMPLES ? count : SAMPLES;
  for (int64_t k = 0; k < 3 * samples; k++) {
    double x[3];
    hcd_store_vec(points[k / 3 * count / samples], x);
    are_floats = are_floats && fabs(x[k % 3]) <= FLT_MAX && x[k % 3] == (float)x[k % 3];
    widen_format(&as_doubles, x[k % 3], HCD_ARITHMETIC_ERROR);
    if (are_floats && as_floats.digits <= FEWEST_DIGITS)
      widen_format(&as_floats, x[k % 3], FLT_EPSILON / 2);
  }

  const hcd_vec largest = hcd_farthest_corner(box);
  hcd_rounding rounding = printed_rounding(as_doubles, largest, cell_size);
  if (are_floats && as_doubles.digits > FLOAT_DIGITS) {
    rounding = (hcd_rounding){FLT_EPSILON, hcd_scale(FLT_EPSILON, largest), 0};
    if (as_floats.digits <= FEWEST_DIGITS)
      rounding = hcd_coarser_rounding(rounding, printed_rounding(as_floats, largest, cell_size));
  }
  return hcd_coarser_rounding(
      rounding, (hcd_rounding){HCD_ARITHMETIC_ERROR, hcd_scale(HCD_ARITHMETIC_ERROR, largest), 0});
}

hcd_rounding hcd_coarser_rounding(hcd_rounding a, hcd_rounding b) {
  return (hcd_rounding){
      hcd_max(a.relative, b.relative),
      {hcd_max(a.most.x, b.most.x), hcd_max(a.most.y, b.most.y), hcd_max(a.most.z, b.most.z)},
      hcd_max(a.least, b.least)};
}

hcd_rounding hcd_scale_rounding(double factor, hcd_rounding rounding) {
  return (hcd_rounding){rounding.relative, hcd_scale(factor, rounding.most),
                        factor * rounding.least};
}

hcd_status hcd_unite_rounding(hcd_context *context, hcd_rounding *rounding) {
  double values[5] = {rounding->relative, rounding->least};
  hcd_store_vec(rounding->most, &values[2]);
  HCD_TRY(hcd_reduce(context, HCD_MAX, values, 5));
  *rounding = (hcd_rounding){values[0], hcd_vec_of(&values[2]), values[1]};
  return HCD_OK;
}
