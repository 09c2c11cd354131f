/* Picks the field that becomes the distance: the viscous one, its extrapolation u - nu du/dnu to
 * nu = 0, or the sharp one. */
#include "viscous/viscous.h"

#include <inttypes.h>

/* How close the smooth field must be to the sharp one for Automatic to keep it: at every point and
 * on average, as a share of the distance and of the point's shortest edge. */
static const double LARGEST_RELATIVE = 2e-3;
static const double LARGEST_IN_EDGES = 0.05;
static const double MEAN_RELATIVE = 5e-5;
static const double MEAN_IN_EDGES = 5e-3;

/* Extrapolation leaves at least about these shares of the viscous bias. It takes a second solve, so
 * it is not tried where that would be too much. */
static const double BIAS_LEFT = 0.035;
static const double BIAS_LEFT_BEHIND_OBSTACLES = 0.15;

/* A point this share of nu from the wall is in a boundary layer, where turbulence models need the
 * first cell's height to many digits. */
static const double LAYER_HEIGHT = 0.1;

static double share_left_at(const hcd_sharp *sharp, hcd_index point) {
  const bool is_behind = !sharp->mesh->is_curved && sharp->state[point] == HCD_IN_SHADOW;
  return is_behind ? BIAS_LEFT_BEHIND_OBSTACLES : BIAS_LEFT;
}

/* Whether Automatic may keep the extrapolated field. A forecast judges it by the viscous one. */
static hcd_status is_close_to_sharp(const hcd_viscous *method, bool is_forecast, bool *is_close) {
  enum { COUNT, RELATIVE, IN_EDGES, UNFIT, SUMS };
  const hcd_mesh *mesh = method->mesh;
  const double *u = method->sharp->distance;
  double sums[SUMS] = {0};
  for (hcd_index i = 0; i < mesh->point_count && sums[UNFIT] == 0; i++) {
    if (!hcd_is_measured(method->sharp, i) || !hcd_is_own(mesh, i))
      continue;
    const double gap = is_forecast
                           ? share_left_at(method->sharp, i) * fabs(method->viscous[i] - u[i])
                           : fabs(method->extrapolated[i] - u[i]);
    const double relative = gap == 0 ? 0 : gap / u[i];
    const double in_edges = gap == 0 ? 0 : gap / mesh->shortest_edge[i];
    sums[COUNT]++;
    sums[RELATIVE] += relative;
    sums[IN_EDGES] += in_edges;
    sums[UNFIT] += !(relative <= LARGEST_RELATIVE && in_edges <= LARGEST_IN_EDGES) ||
                   u[i] < LAYER_HEIGHT * method->viscosity;
  }
  HCD_TRY(hcd_reduce(mesh->context, HCD_SUM, sums, SUMS));
  *is_close = sums[UNFIT] == 0 && sums[RELATIVE] <= MEAN_RELATIVE * sums[COUNT] &&
              sums[IN_EDGES] <= MEAN_IN_EDGES * sums[COUNT];
  return HCD_OK;
}

hcd_status hcd_needs_extrapolation(const hcd_viscous *method, bool *needs) {
  *needs = method->options->correction == HCD_CORRECTION_EXTRAPOLATED;
  return method->options->correction == HCD_CORRECTION_AUTOMATIC
             ? is_close_to_sharp(method, true, needs)
             : HCD_OK;
}

static hcd_status choose_correction(const hcd_viscous *method, hcd_correction *correction) {
  *correction = method->options->correction;
  if (*correction != HCD_CORRECTION_AUTOMATIC)
    return HCD_OK;
  bool is_close = false;
  if (method->extrapolated)
    HCD_TRY(is_close_to_sharp(method, false, &is_close));
  *correction = is_close ? HCD_CORRECTION_EXTRAPOLATED : HCD_CORRECTION_SHARP;
  return HCD_OK;
}

/* Where nu spans many cells, extrapolation can overshoot past the wall. */
static hcd_status mend_overshoot(hcd_viscous *method) {
  int64_t count = 0;
  for (hcd_index i = 0; i < method->mesh->point_count; i++)
    if (hcd_is_measured(method->sharp, i) && method->extrapolated[i] <= 0) {
      method->extrapolated[i] = method->sharp->distance[i];
      count += hcd_is_original(method->mesh, i) && method->sharp->distance[i] > 0;
    }
  HCD_TRY(hcd_count_over_ranks(method->mesh->context, &count));
  if (count > 0)
    hcd_warn(method->warnings,
             "The extrapolated distance is not positive at %" PRId64
             " point%s, which take the sharp "
             "one. Use the Automatic or the Sharp correction on this mesh.",
             count, hcd_plural(count));
  return HCD_OK;
}

hcd_status hcd_correct(hcd_viscous *method) {
  HCD_TRY(choose_correction(method, &method->report->correction));
  if (method->report->correction == HCD_CORRECTION_EXTRAPOLATED) {
    method->distance = method->extrapolated;
    return mend_overshoot(method);
  }
  method->distance = method->report->correction == HCD_CORRECTION_SHARP ? method->sharp->distance
                                                                        : method->viscous;
  return HCD_OK;
}
