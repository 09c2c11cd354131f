/* Picks the field that becomes the distance. */
#include "viscous/solution.h"

/* In shortest edges. The promise is a half; the rest allows for the wall's own rounding. */
static const double ALLOWED_ERROR = 0.45;

/* In the shadows marching is the only check, and it may itself be this share too long. */
static const double MARCHING_ERROR = 0.05;

/* A point this share of nu from the wall is in a boundary layer. Half an edge is then too loose:
 * turbulence models need the first cell's height to many digits. */
static const double LAYER_HEIGHT = 0.1;

bool hcd_needs_extrapolation(const hcd_solution *solution) {
  if (solution->options.correction != HCD_CORRECTION_AUTOMATIC)
    return solution->options.correction == HCD_CORRECTION_EXTRAPOLATED;
  for (hcd_index i = 0; i < solution->mesh->point_count; i++)
    if (hcd_is_measured(&solution->sharp, i) &&
        solution->sharp.distance[i] < LAYER_HEIGHT * solution->viscosity)
      return false;
  return true;
}

static bool keeps_promise(const hcd_solution *solution, hcd_index point) {
  const hcd_sharp *sharp = &solution->sharp;
  const double smooth = solution->extrapolated[point];
  const double allowed = ALLOWED_ERROR * solution->mesh->shortest_edge[point];
  const double doubt =
      sharp->standing[point] == HCD_IN_SIGHT ? 0 : MARCHING_ERROR * sharp->distance[point];
  return smooth > 0 && smooth >= sharp->straight[point] - allowed &&
         fabs(smooth - sharp->distance[point]) <= allowed + doubt;
}

static hcd_correction choose_correction(const hcd_solution *solution) {
  if (solution->options.correction != HCD_CORRECTION_AUTOMATIC)
    return solution->options.correction;
  if (!solution->extrapolated)
    return HCD_CORRECTION_SHARP;
  for (hcd_index i = 0; i < solution->mesh->point_count; i++)
    if (hcd_is_measured(&solution->sharp, i) && !keeps_promise(solution, i))
      return HCD_CORRECTION_SHARP;
  return HCD_CORRECTION_EXTRAPOLATED;
}

/* Where nu spans many cells, extrapolation can overshoot past the wall. */
static void mend_overshoot(hcd_solution *solution) {
  hcd_index count = 0;
  for (hcd_index i = 0; i < solution->mesh->point_count; i++)
    if (hcd_is_measured(&solution->sharp, i) && solution->extrapolated[i] <= 0) {
      solution->extrapolated[i] = solution->sharp.distance[i];
      count += hcd_is_original(solution->mesh, i) && solution->sharp.distance[i] > 0;
    }
  if (count > 0)
    hcd_warn(solution,
             "The extrapolated distance is not positive at %d point%s, which take the sharp one. "
             "Use the Automatic or the Sharp correction on this mesh.",
             count, hcd_plural(count));
}

void hcd_correct(hcd_solution *solution) {
  solution->report.correction = choose_correction(solution);
  if (solution->report.correction == HCD_CORRECTION_EXTRAPOLATED) {
    mend_overshoot(solution);
    solution->distance = solution->extrapolated;
  } else if (solution->report.correction == HCD_CORRECTION_SHARP) {
    solution->distance = solution->sharp.distance;
  } else {
    solution->distance = solution->viscous;
  }
}
