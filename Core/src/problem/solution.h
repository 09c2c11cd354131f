/* The solve on a mesh of simplices, for hcd_solve and for a problem. */
#ifndef HCD_SOLUTION_H
#define HCD_SOLUTION_H

#include "visibility/sharp.h"

/* A solve in progress, and then its result. */
struct hcd_solution {
  const hcd_mesh *mesh;
  hcd_mesh *private_mesh; /* the same, if nothing after the solve needs its stars; else NULL */
  hcd_arena arena;
  hcd_options options;
  hcd_sharp sharp;

  /* What viscous/viscous.h finds. */
  double viscosity;
  const hcd_index *followed;
  const double *viscous, *distance;

  hcd_report report;
  hcd_warnings warnings;
  const char *warning_texts[HCD_MAX_WARNINGS];
};

/* Checks the options, and copies them or the defaults. */
hcd_status hcd_read_options(hcd_context *context, const hcd_options *given, hcd_options *options);

/* The arrays are allocated in `arena`. The search arena is the caller's to destroy, also after a
 * failure. */
hcd_status hcd_compute_sharp(hcd_arena *arena, const hcd_wall *wall, hcd_sharp *sharp);

/* The distance with no tolerance on triangles, in `arena`. In a volume it is the sharp one. */
hcd_status hcd_find_exact_geodesics(hcd_arena *arena, const hcd_sharp *sharp,
                                    const double **distance);

/* The halves of hcd_solve: the sharp distance, and the rest. A solution that is left after a
 * failure is the caller's to destroy. */
hcd_status hcd_begin_solution(const hcd_wall *wall, const hcd_options *given, hcd_solution **made);
hcd_status hcd_finish_solution(hcd_solution *solution);

hcd_status hcd_warn_of_defects(hcd_solution *solution);

/* Points the report at the warnings, through `texts`. */
void hcd_report_warnings(const hcd_warnings *warnings, const char *texts[HCD_MAX_WARNINGS],
                         hcd_report *report);

/* At a point of the mesh, in the caller's unit, and NaN where there is none. */
double hcd_field_at(const hcd_solution *solution, hcd_field field, hcd_index point);
hcd_vec hcd_direction_at(const hcd_solution *solution, hcd_index point);

#endif
