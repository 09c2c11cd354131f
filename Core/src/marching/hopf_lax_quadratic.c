/* Let u have the slope a under x, at the height H, and the Hessian M. At the best y, the ray to x
 * has the length L, and its unit direction has the part p = (I + L M)^-1 a along the facet. So
 *
 *     |p|^2 + (H / L)^2 = 1,
 *
 * one equation for L, as in a trust region. The inverse root of its left side is concave in L and
 * nearly straight, so Newton's method needs few steps even where a thin cell is grazed. */
#include "marching/hopf_lax_quadratic.h"

/* It only ends a search that rounding keeps from settling. */
enum { MAX_NEWTON_STEPS = 12 };

/* The value's error is about the square of this share of L. */
static const double LAST_CHANGE = 1e-3;

/* The least H, in edges, which keeps H / L defined where x lies on the facet. */
static const double LEAST_HEIGHT = 1e-12;

/* The first ray rises at this squared sine at least. A flatter one would start far from the root.
 */
static const double LEAST_FIRST_RISE = 0.01;

/* Exact for a linear u, unless the ray would graze the facet. */
static double first_length(double height, double squared_slope) {
  return height / sqrt(hcd_max(1 - squared_slope, LEAST_FIRST_RISE));
}

/* Newton's change of L, from |p|^2 and from half the rate at which that falls with L. */
static double change_of_length(double length, double height, double squared_p, double fall) {
  const double inverse = 1 / length;
  const double squared_cosine = height * inverse * height * inverse;
  const double sum = squared_p + squared_cosine;
  return hcd_max(sum * (sqrt(sum) - 1) / (fall + squared_cosine * inverse), height - length);
}

bool hcd_best_in_plane(const hcd_quadratic *facet, double weight[3]) {
  /* In axes along the first edge and across it, the corners are (0, 0), (base, 0) and the tip. */
  const hcd_vec first = hcd_subtract(facet->to_x[0], facet->to_x[1]);
  const hcd_vec second = hcd_subtract(facet->to_x[0], facet->to_x[2]);
  const hcd_vec normal = hcd_cross(first, second);
  const double base = hcd_length(first);
  const double area = hcd_length(normal);
  if (!(area > HCD_FLAT * hcd_squared_length(first)))
    return false;
  const double per_base = 1 / base;
  const double per_area = 1 / area;
  const double per_tip = base * per_area;
  const double shear = hcd_dot(first, second) * per_base * per_base;
  const double height =
      hcd_max(fabs(hcd_dot(facet->to_x[0], normal)) * per_area, LEAST_HEIGHT * base);
  const double foot_s = hcd_dot(facet->to_x[0], first) * per_base;
  const double foot_t = hcd_dot(facet->to_x[0], hcd_cross(normal, first)) * per_area * per_base;

  const double *bend = facet->bend;
  const double mixed = (bend[0] + bend[2] - bend[1]) / 2;
  const double m_ss = bend[0] * per_base * per_base;
  const double m_st = (mixed - shear * bend[0]) * per_area;
  const double m_tt = (bend[2] - shear * (2 * mixed - shear * bend[0])) * per_tip * per_tip;
  const double rise[2] = {facet->u[1] - facet->u[0] - bend[0] / 2,
                          facet->u[2] - facet->u[0] - bend[2] / 2};
  const double a_s = rise[0] * per_base + m_ss * foot_s + m_st * foot_t;
  const double a_t = (rise[1] - shear * rise[0]) * per_tip + m_st * foot_s + m_tt * foot_t;

  double length = first_length(height, a_s * a_s + a_t * a_t);
  for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
    const double ss = 1 + length * m_ss;
    const double st = length * m_st;
    const double tt = 1 + length * m_tt;
    if (!(ss > 0 && ss * tt > st * st))
      return false;
    const double inverse = 1 / (ss * tt - st * st);
    const double p_s = (tt * a_s - st * a_t) * inverse;
    const double p_t = (ss * a_t - st * a_s) * inverse;
    const double q_s = (tt * p_s - st * p_t) * inverse; /* the rate of L p */
    const double q_t = (ss * p_t - st * p_s) * inverse;
    const double fall = q_s * (m_ss * p_s + m_st * p_t) + q_t * (m_st * p_s + m_tt * p_t);
    const double change = change_of_length(length, height, p_s * p_s + p_t * p_t, fall);
    if (fabs(change) <= LAST_CHANGE * length) {
      weight[2] = (foot_t - length * p_t - change * q_t) * per_tip;
      weight[1] = (foot_s - length * p_s - change * q_s) * per_base - shear * weight[2];
      weight[0] = 1 - weight[1] - weight[2];
      return true;
    }
    length += change;
  }
  return false;
}

double hcd_best_on_edge(const hcd_quadratic *facet, int k) {
  const int next = k == 2 ? 0 : k + 1;
  const hcd_vec to_x = facet->to_x[k];
  const hcd_vec edge = hcd_subtract(to_x, facet->to_x[next]);
  const double bend = facet->bend[k];
  const double rise = facet->u[next] - facet->u[k] - bend / 2;
  const double along = hcd_dot(to_x, edge);
  if (rise * hcd_length(to_x) >= along)
    return 0;
  if ((rise + bend) * hcd_length(facet->to_x[next]) <= hcd_dot(facet->to_x[next], edge))
    return 1;

  const double base = hcd_length(edge);
  const double per_base = 1 / base;
  const double height = hcd_max(hcd_length(hcd_cross(to_x, edge)) * per_base, LEAST_HEIGHT * base);
  const double foot = along * per_base;
  const double m = bend * per_base * per_base;
  const double a = rise * per_base + m * foot;
  double length = first_length(height, a * a);
  for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
    const double inverse = 1 / (1 + length * m);
    const double p = a * inverse;
    const double change = change_of_length(length, height, p * p, p * p * m * inverse);
    length += change;
    if (fabs(change) <= LAST_CHANGE * length)
      break;
  }
  return hcd_clamp((foot - length * a / (1 + length * m)) * per_base, 0, 1);
}
