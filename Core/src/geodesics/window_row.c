/* Keeps the windows on one side few: those from one source join, and rivals cut each other back. */
#include "geodesics/window.h"

#include <float.h>

/* Unfolded along two strips of triangles, one source differs by about this share of its range. */
static const double SAME_SOURCE = 1e-12;
static const double TIE = 1e-15;

/* Windows do not contest within this share of their distance from a source, nor in an overlap this
 * narrow. Larger shares keep more windows, and smaller ones let rounding cut paths off. */
static const double NEAR_SOURCE = 1e-4;
static const double LEAST_OVERLAP = 1e-9;

/* Windows that a flat vertex parted meet again on a later side. */
static bool can_join(const hcd_window *a, const hcd_window *b) {
  const double range = fabs(a->source.x) - a->source.y + (a->is_parallel ? 0 : a->high);
  const double slack = SAME_SOURCE * (a->is_parallel ? fabs(a->start) + a->high : range);
  return fabs(a->source.x - b->source.x) + fabs(a->source.y - b->source.y) <= SAME_SOURCE * range &&
         fabs(a->start - b->start) <= slack && a->is_parallel == b->is_parallel &&
         a->label == b->label && b->low <= a->high + slack && a->low <= b->high + slack;
}

/* How much longer the first window's path to x is than the second's, and the slope of that. */
typedef struct excess {
  double x, value, slope;
} excess;

static inline excess sample(const hcd_window *window, double x) {
  if (window->is_parallel)
    return (excess){x, window->start - x * window->source.x, -window->source.x};
  const double range = hcd_planar_length(x - window->source.x, window->source.y);
  return (excess){x, window->start + range, (x - window->source.x) / range};
}

static inline excess excess_at(const hcd_window *a, const hcd_window *b, double x) {
  const excess first = sample(a, x);
  const excess second = sample(b, x);
  return (excess){x, first.value - second.value, first.slope - second.slope};
}

/* The excess has at most one extremum: where the side meets the line through both sources. */
static double turning_point(const hcd_window *a, const hcd_window *b) {
  return (a->source.x * b->source.y - a->source.y * b->source.x) /
         ((a->is_parallel ? 0 : b->source.y) - (b->is_parallel ? 0 : a->source.y));
}

/* Takes an interval off either end of a window. One in its middle stays, which does no harm. */
static void cut(hcd_window *window, double low, double high) {
  if (low <= window->low + TIE * high)
    window->low = high;
  else if (high >= window->high - TIE * high)
    window->high = low;
}

/* Narrows the bracket of the excess's root, if x lies in it. */
static excess narrow(const hcd_window *a, const hcd_window *b, double x, excess *low,
                     excess *high) {
  if (!(x > low->x && x < high->x))
    return *low;
  const excess inner = excess_at(a, b, x);
  *((inner.value > 0) == (low->value > 0) ? low : high) = inner;
  return inner;
}

void hcd_contest_windows(hcd_window *a, hcd_window *b) {
  const double from = hcd_max(a->low, b->low);
  const double to = hcd_min(a->high, b->high);
  if (from >= to)
    return;
  excess low = excess_at(a, b, from);
  excess high = excess_at(a, b, to);
  double least = hcd_min(low.value, high.value);
  double most = hcd_max(low.value, high.value);
  const double tie = TIE * (fabs(a->start) + fabs(a->source.x) * !a->is_parallel -
                            a->source.y * !a->is_parallel + to);
  if (least < -tie && most > tie) {
    /* A secant step, then twice Newton's, so as to land on the root's other side. */
    const double secant = from + (to - from) * low.value / (low.value - high.value);
    const excess first = narrow(a, b, secant, &low, &high);
    narrow(a, b, first.x - 2 * first.value / first.slope, &low, &high);
    cut(low.value > 0 ? a : b, from, low.x);
    cut(low.value > 0 ? b : a, high.x, to);
    return;
  }
  if (low.slope * high.slope < 0) {
    const double extreme = excess_at(a, b, hcd_clamp(turning_point(a, b), from, to)).value;
    least = hcd_min(least, extreme);
    most = hcd_max(most, extreme);
  }

  if (most <= tie)
    cut(b, from, to);
  else if (least >= -tie)
    cut(a, from, to);
}

/* Next to a source, the rounding of a distance would decide on a wide fan of paths. */
static bool is_at_source(const hcd_window *window, double from, double to) {
  const double aside = fabs(hcd_clamp(window->source.x, from, to) - window->source.x);
  return !window->is_parallel &&
         aside - window->source.y < NEAR_SOURCE * (window->start + to - from);
}

/* Neighbours mostly overlap a little, where their paths close in on a ridge. There the excess is
 * linear to within the slack, and one cut at its root serves both. No branch depends on whether
 * they overlap or on which wins, since neither could be predicted. Gives false for other pairs. */
static inline bool cut_at_ridge(hcd_window *left, hcd_window *right, double slack) {
  const double from = right->low;
  const double to = left->high;
  const double width = hcd_positive_part(to - from);
  const double range = hcd_min(-left->source.y, -right->source.y);
  const double left_lead = hcd_window_distance(right, from, 0) - hcd_window_distance(left, from, 0);
  const double right_lead = hcd_window_distance(left, to, 0) - hcd_window_distance(right, to, 0);
  if ((left->low > from) | (to > right->high) |
      (width * width > range * hcd_min(slack, range / 4)) |
      (width * hcd_max(left_lead, right_lead) < 0))
    return false;
  const double share = hcd_positive_part(left_lead) /
                       (hcd_positive_part(left_lead) + hcd_positive_part(right_lead) + DBL_MIN);
  const double ridge = share * to + (1 - share) * from;
  left->high = hcd_min(to, ridge);
  right->low = hcd_max(from, ridge);
  return true;
}

static inline void contest_neighbours(hcd_window *left, hcd_window *right, double slack) {
  if (slack > 0 && cut_at_ridge(left, right, slack))
    return;
  const double from = hcd_max(left->low, right->low);
  const double to = hcd_min(left->high, right->high);
  if (to - from > LEAST_OVERLAP * to && !is_at_source(left, from, to) &&
      !is_at_source(right, from, to))
    hcd_contest_windows(left, right);
}

hcd_index hcd_settle_row(hcd_window *row, hcd_index count, double slack) {
  hcd_window *end = row + (count > 0);
  for (hcd_window *added = end; added < row + count; added++) {
    for (; end > row; end--) {
      hcd_window *last = end - 1;
      if (can_join(last, added)) {
        added->low = hcd_min(last->low, added->low);
        added->high = hcd_max(last->high, added->high);
        continue;
      }
      contest_neighbours(last, added, slack);
      if (last->low < last->high)
        break;
    }
    if (end != added)
      *end = *added;
    end += added->low < added->high;
  }
  return (hcd_index)(end - row);
}
