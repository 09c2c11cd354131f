/* The paper's schemes keep phi positive only if nu is large enough, and no formula says how large
 * on obtuse or stretched cells. So this tries rising values, for the result or for a warning. */
#include "viscous/viscous.h"

#include <inttypes.h>
#include <stdio.h>

/* Each try costs a solve. A larger factor takes fewer, and may leave more bias than is needed. */
static const double RAISE = 1.5;
enum { MOST_TRIES = 8 };

/* Across a cell of this many nu, the paper's distance is some 10% wrong even if phi is positive. */
static const double COARSE_CELL = 2.5;

static hcd_status count_lost_points(const hcd_viscous *method, int64_t *count) {
  *count = 0;
  for (hcd_index i = 0; i < method->mesh->point_count; i++)
    *count += hcd_is_measured(method->sharp, i) && !isfinite(method->viscous[i]) &&
              hcd_is_original(method->mesh, i);
  return hcd_count_over_ranks(method->mesh->context, count);
}

/* Up to two digits, so that a message gives just the value that was tried. */
static double round_up(double value) {
  const double step = pow(10, floor(log10(value)) - 1);
  return ceil(value / step) * step;
}

/* Solves, and raises nu until no point is lost or it would pass `limit`. */
static hcd_status seek_viscosity(hcd_viscous *method, double limit, int64_t *lost) {
  const int warning_count = method->warnings->count;
  for (int tries = 1;; tries++) {
    method->warnings->count = warning_count;
    HCD_TRY(hcd_solve_at_viscosity(method));
    HCD_TRY(count_lost_points(method, lost));
    const double raised = round_up(RAISE * method->report->viscosity);
    if (*lost == 0 || tries == MOST_TRIES || raised / method->mesh->unit > limit)
      return HCD_OK;
    method->report->viscosity = raised;
    method->viscosity = raised / method->mesh->unit;
  }
}

/* Seeks from `*viscosity` on, and leaves the caller's result alone. Gives infinity for none. */
static hcd_status try_aside(const hcd_viscous *method, double limit, double *viscosity) {
  hcd_options options = *method->options;
  options.correction = HCD_CORRECTION_NONE;
  hcd_arena arena = {method->mesh->context, NULL};
  hcd_warnings warnings = {0};
  hcd_report report = {.viscosity = *viscosity * method->mesh->unit};
  hcd_viscous trial = *method;
  trial.options = &options;
  trial.arena = &arena;
  trial.warnings = &warnings;
  trial.report = &report;
  trial.viscosity = *viscosity;
  trial.viscous = NULL;
  int64_t lost = 0;
  const hcd_status status = seek_viscosity(&trial, limit, &lost);
  hcd_arena_destroy(arena);
  *viscosity = lost == 0 ? trial.viscosity : INFINITY;
  return status;
}

static void warn(const hcd_viscous *method, int64_t lost, double needed, double median_distance) {
  const double unit = method->mesh->unit;
  char fault[HCD_MESSAGE_SIZE / 2] = "";
  if (lost > 0)
    (void)snprintf(fault, sizeof fault,
                   "With a Viscosity of %.2g, phi is negative or underflows at %" PRId64
                   " point%s, where the viscous distance is NaN. ",
                   method->report->viscosity, lost, hcd_plural(lost));
  else if (method->largest_cell > COARSE_CELL * method->viscosity)
    (void)snprintf(fault, sizeof fault,
                   "Cells of up to %.2g are too coarse for the paper's schemes with a Viscosity "
                   "of %.2g. ",
                   method->largest_cell * unit, method->report->viscosity);
  if (needed > median_distance)
    hcd_warn(method->warnings,
             "%sNo Viscosity suits the paper's schemes on this mesh: its worst cells need more "
             "than %.2g, and half of its points are nearer than that to the wall. Use the Fitted "
             "scheme.",
             fault, median_distance * unit);
  else if (fault[0])
    hcd_warn(method->warnings, "%sUse a Viscosity of %.2g, or the Fitted scheme.", fault,
             needed * unit);
}

/* The bias is some nu, so a nu above the distance of most points leaves nothing of it there. */
hcd_status hcd_solve_paper(hcd_viscous *method) {
  const double unit = method->mesh->unit;
  const bool is_given = method->options->viscosity > 0;
  double median_distance = 0;
  int64_t lost = 0;
  HCD_TRY(hcd_find_median(method->mesh, method->sharp->distance, &median_distance));
  HCD_TRY(seek_viscosity(method, is_given ? 0 : INFINITY, &lost));
  if (median_distance == 0) /* all is wall */
    return HCD_OK;
  double needed = lost > 0 ? INFINITY : hcd_min(method->viscosity, hcd_paper_viscosity(method));
  if (is_given && (lost > 0 || method->largest_cell > COARSE_CELL * method->viscosity)) {
    needed =
        round_up(unit * hcd_max(hcd_paper_viscosity(method), RAISE * method->viscosity)) / unit;
    if (lost > 0 && needed <= median_distance)
      HCD_TRY(try_aside(method, median_distance, &needed));
  }
  warn(method, lost, needed, median_distance);
  return HCD_OK;
}
