/* How good the distance is: the points where it is exact, approximate or missing. */
#include "geodesics/geodesic_distance.h"
#include "problem/run.h"

#include <inttypes.h>
#include <stdio.h>

/* Mean errors in shadow, as docs/shadows.md measures them: of marching in local cell sizes, and of
 * windows with a tolerance as a share of the distance. */
static const double MARCHING_ERROR = 0.02;
static const double WINDOW_ERROR = 1e-4;

enum { EXACT, APPROXIMATE, MISSING, ERROR_SUM, TALLY_SIZE };

static void tally_mesh(const hcd_solution *solution, double tally[TALLY_SIZE]) {
  const hcd_sharp *sharp = &solution->sharp;
  const hcd_mesh *mesh = solution->mesh;
  const bool has_windows = hcd_suits_windows(mesh);
  const bool has_exact_shadows = hcd_geodesics_are_exact(mesh);
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    if (!hcd_is_original(mesh, i))
      continue;
    const double distance = solution->distance[i];
    const double limit = sharp->wall->max_distance;
    if (sharp->state[i] == HCD_TOO_FAR || (limit > 0 && distance > limit && isfinite(distance))) {
      tally[EXACT]++;
      continue;
    }
    /* The sharp distance is the best there is, so any other is off by its difference from that. */
    double error = fabs(distance - sharp->distance[i]);
    if (sharp->state[i] == HCD_IN_SHADOW && !has_exact_shadows)
      error = hcd_max(error,
                      has_windows ? WINDOW_ERROR * distance : MARCHING_ERROR * sharp->cell_size[i]);
    tally[!isfinite(distance) ? MISSING : error > 0 ? APPROXIMATE : EXACT]++;
    tally[ERROR_SUM] += isfinite(distance) ? mesh->unit * error : 0;
  }
}

hcd_status hcd_assess_accuracy(const hcd_run *run) {
  hcd_result *result = run->result;
  hcd_report *report = &result->report;
  double tally[TALLY_SIZE] = {0};
  if (run->solution)
    tally_mesh(run->solution, tally);
  for (hcd_index i = 0; !run->solution && i < run->grid.own_point_count; i++)
    tally[isnan(result->fields[HCD_FIELD_DISTANCE][i]) ? MISSING : EXACT] += result->is_original[i];
  HCD_TRY(hcd_reduce(run->context, HCD_SUM, tally, TALLY_SIZE));
  report->exact_count = (int64_t)tally[EXACT];
  report->approximate_count = (int64_t)tally[APPROXIMATE];
  report->missing_count = (int64_t)tally[MISSING];
  report->typical_error = tally[ERROR_SUM] / hcd_max(tally[APPROXIMATE], 1);
  report->is_marched = run->solution && run->solution->distance == run->solution->sharp.distance &&
                       !hcd_suits_windows(run->mesh);
  HCD_TRY(hcd_on_any_rank(run->context, &report->is_marched));

  const double *first_cells = result->cell_fields[HCD_CELL_FIRST_DISTANCE];
  double ends[2] = {-INFINITY, -INFINITY};
  for (hcd_index cell = 0; first_cells && cell < run->grid.own_cell_count; cell++) {
    ends[0] = hcd_max(-first_cells[cell], ends[0]);
    ends[1] = hcd_max(first_cells[cell], ends[1]);
  }
  HCD_TRY(hcd_reduce(run->context, HCD_MAX, ends, 2));
  report->least_first_cell = isfinite(ends[1]) ? -ends[0] : 0;
  report->largest_first_cell = isfinite(ends[1]) ? ends[1] : 0;
  return HCD_OK;
}

/* Only all or none of the points are 100% or 0% of them. */
static double percent_of(int64_t count, int64_t all) {
  const double percent = round(1000.0 * (double)count / (double)all) / 10;
  return count == 0 || count == all ? percent : hcd_clamp(percent, 0.1, 99.9);
}

void hcd_describe_accuracy(const hcd_report *report, unsigned outputs, char *text, size_t size) {
  enum { LINE = 80 };
  char lines[4][LINE] = {"", "", "", ""};
  const int64_t all =
      report ? report->exact_count + report->approximate_count + report->missing_count : 0;
  if (all > 0) {
    (void)snprintf(lines[0], LINE, "Exact at %g%% of the points",
                   percent_of(report->exact_count, all));
    if (report->approximate_count > 0)
      (void)snprintf(lines[1], LINE, "\nOff by about %.1g at %g%%", report->typical_error,
                     percent_of(report->approximate_count, all));
    if (report->missing_count > 0)
      (void)snprintf(lines[2], LINE, "\nNaN at %" PRId64 " point%s", report->missing_count,
                     hcd_plural(report->missing_count));
    if (outputs & HCD_OUTPUT_FIRST_CELL_DISTANCE && report->largest_first_cell > 0)
      (void)snprintf(lines[3], LINE, "\nFirst cells %.3g to %.3g", report->least_first_cell,
                     report->largest_first_cell);
  }
  (void)snprintf(text, text ? size : 0, "%s%s%s%s", lines[0], lines[1], lines[2], lines[3]);
}
