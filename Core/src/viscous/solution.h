/* A solve in progress, and then its result. */
#ifndef HCD_SOLUTION_H
#define HCD_SOLUTION_H

#include "sharp/sharp.h"

struct hcd_solution {
  const hcd_mesh *mesh;
  hcd_mesh *private_mesh; /* the same, if nothing after the solve needs its stars; else NULL */
  hcd_pool pool;
  hcd_options options;
  hcd_sharp sharp;
  double cell_size; /* a typical step of the distance from a point to a neighbour */
  double viscosity;
  hcd_index
      *followed;   /* [point_count], or NULL: the periodic link that a point takes its value by */
  double *viscous; /* [point_count]; like the next two, not finite where it has no value */
  double *extrapolated;   /* [point_count], or NULL */
  const double *distance; /* [point_count]: one of those, or the sharp distance */

  hcd_report report;
  hcd_warnings warnings;
  const char *warning_texts[HCD_MAX_WARNINGS];
};

/* Whether the correction may turn out to be Extrapolated, once the viscous distance is known. */
hcd_status hcd_needs_extrapolation(const hcd_solution *solution, bool *needs);

/* Checks the options, and copies them or the defaults. */
hcd_status hcd_read_options(hcd_context *context, const hcd_options *given, hcd_options *options);

/* The steps that follow the sharp distance, in order. */
hcd_status hcd_choose_viscosity(hcd_solution *solution);
hcd_status hcd_choose_followers(hcd_solution *solution);
hcd_status hcd_solve_viscous(hcd_solution *solution);
hcd_status hcd_correct(hcd_solution *solution);

#endif
