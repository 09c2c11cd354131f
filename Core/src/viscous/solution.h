/* A solve in progress, and then its result. */
#ifndef HCD_SOLUTION_H
#define HCD_SOLUTION_H

#include "sharp/sharp.h"

/* More than there are kinds of warning. */
#define HCD_MAX_WARNINGS 12

struct hcd_solution {
  const hcd_mesh *mesh;
  hcd_pool pool;
  hcd_options options;
  hcd_sharp sharp;
  double cell_size; /* a typical step of the distance from a point to a neighbour */
  double viscosity;
  double *viscous;        /* [point_count]; like the next two, not finite where it has no value */
  double *extrapolated;   /* [point_count], or NULL */
  const double *distance; /* [point_count]: one of those, or the sharp distance */

  hcd_report report;
  const char *warnings[HCD_MAX_WARNINGS];
  char warning_texts[HCD_MAX_WARNINGS][HCD_MESSAGE_SIZE];
};

void hcd_warn(hcd_solution *solution, const char *format, ...) HCD_PRINTF(2);

static inline const char *hcd_plural(int64_t count) {
  return count == 1 ? "" : "s";
}

/* Whether the correction may turn out to be Extrapolated. */
bool hcd_needs_extrapolation(const hcd_solution *solution);

/* The steps of hcd_solve, in order. */
hcd_status hcd_read_options(hcd_context *context, const hcd_options *given, hcd_options *options);
hcd_status hcd_warn_of_defects(hcd_solution *solution);
hcd_status hcd_choose_viscosity(hcd_solution *solution);
hcd_status hcd_solve_viscous(hcd_solution *solution);
void hcd_correct(hcd_solution *solution);

#endif
