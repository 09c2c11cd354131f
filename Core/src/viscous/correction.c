/* Picks the field that becomes the distance. */
#include "viscous/solution.h"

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

typedef struct comparison {
  double count, relative, in_edges; /* sums */
  double beyond_limits, in_layer;   /* counts */
  double relative_left;             /* the sum that extrapolation would leave */
} comparison;

static hcd_status compare_with_sharp(const hcd_solution *solution, const double *field,
                                     comparison *found) {
  const hcd_mesh *mesh = solution->mesh;
  const double *u = solution->sharp.distance;
  double sums[6] = {0};
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    if (!hcd_is_measured(&solution->sharp, i) || !hcd_is_own(mesh, i))
      continue;
    const double gap = fabs(field[i] - u[i]);
    const double relative = gap == 0 ? 0 : gap / u[i];
    const double in_edges = gap == 0 ? 0 : gap / mesh->shortest_edge[i];
    sums[0]++;
    sums[1] += relative;
    sums[2] += in_edges;
    sums[3] += !(relative <= LARGEST_RELATIVE && in_edges <= LARGEST_IN_EDGES);
    sums[4] += u[i] < LAYER_HEIGHT * solution->viscosity;
    const bool is_behind = !mesh->is_curved && solution->sharp.standing[i] == HCD_IN_SHADOW;
    sums[5] += relative * (is_behind ? BIAS_LEFT_BEHIND_OBSTACLES : BIAS_LEFT);
  }
  HCD_TRY(hcd_reduce(mesh->context, HCD_SUM, sums, 6));
  *found = (comparison){sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]};
  return HCD_OK;
}

hcd_status hcd_needs_extrapolation(const hcd_solution *solution, bool *needs) {
  *needs = solution->options.correction == HCD_CORRECTION_EXTRAPOLATED;
  if (solution->options.correction != HCD_CORRECTION_AUTOMATIC)
    return HCD_OK;
  comparison bias;
  HCD_TRY(compare_with_sharp(solution, solution->viscous, &bias));
  *needs = bias.in_layer == 0 && bias.relative_left <= MEAN_RELATIVE * bias.count;
  return HCD_OK;
}

static hcd_status choose_correction(const hcd_solution *solution, hcd_correction *correction) {
  *correction = solution->options.correction;
  if (*correction != HCD_CORRECTION_AUTOMATIC)
    return HCD_OK;
  *correction = HCD_CORRECTION_SHARP;
  if (!solution->extrapolated)
    return HCD_OK;
  comparison error;
  HCD_TRY(compare_with_sharp(solution, solution->extrapolated, &error));
  if (error.beyond_limits == 0 && error.relative <= MEAN_RELATIVE * error.count &&
      error.in_edges <= MEAN_IN_EDGES * error.count)
    *correction = HCD_CORRECTION_EXTRAPOLATED;
  return HCD_OK;
}

/* Where nu spans many cells, extrapolation can overshoot past the wall. */
static hcd_status mend_overshoot(hcd_solution *solution) {
  int64_t count = 0;
  for (hcd_index i = 0; i < solution->mesh->point_count; i++)
    if (hcd_is_measured(&solution->sharp, i) && solution->extrapolated[i] <= 0) {
      solution->extrapolated[i] = solution->sharp.distance[i];
      count += hcd_is_original(solution->mesh, i) && solution->sharp.distance[i] > 0;
    }
  HCD_TRY(hcd_count_over_ranks(solution->mesh->context, &count));
  if (count > 0)
    hcd_warn(&solution->warnings,
             "The extrapolated distance is not positive at %" PRId64
             " point%s, which take the sharp "
             "one. Use the Automatic or the Sharp correction on this mesh.",
             count, hcd_plural(count));
  return HCD_OK;
}

hcd_status hcd_correct(hcd_solution *solution) {
  HCD_TRY(choose_correction(solution, &solution->report.correction));
  if (solution->report.correction == HCD_CORRECTION_EXTRAPOLATED) {
    solution->distance = solution->extrapolated;
    return mend_overshoot(solution);
  }
  solution->distance = solution->report.correction == HCD_CORRECTION_SHARP
                           ? solution->sharp.distance
                           : solution->viscous;
  return HCD_OK;
}
