/* The Hopf-Cole method of R. Abgrall, "Evaluating a distance function". With u = -nu log phi, the
 * viscous eikonal equation |grad u|^2 = 1 + nu lap u becomes the linear phi = nu^2 lap phi, with
 * phi = 1 on the wall. viscous.c takes the paper's three steps:
 *
 *   1. Assemble: assembly.c, with the rows of paper_scheme.c or of fitted_scheme.c.
 *   2. Solve: solver_mumps.c, solver_bicgstab.c, or hypre across ranks.
 *   3. Impose Soner's condition on the rest of the boundary, by repeating step 2: soner.c.
 *
 * correction.c then removes the bias that nu leaves. Lengths are in the mesh's unit. */
#ifndef HCD_VISCOUS_H
#define HCD_VISCOUS_H

#include "viscous/linear_solver.h"

typedef struct hcd_viscous {
  /* Given. */
  const hcd_mesh *mesh;
  hcd_mesh *private_mesh; /* the same, if nothing after the solve needs its stars; else NULL */
  const hcd_sharp *sharp;
  const hcd_options *options;
  hcd_prepare_solver *prepare_hypre; /* NULL on one rank */
  hcd_arena *arena;                  /* takes the arrays below */
  hcd_warnings *warnings;
  hcd_report *report; /* takes the viscosity, the solver and its steps, and the correction */

  /* Found. The three fields are not finite where they have no value. */
  double cell_size; /* a typical step of the distance from a point to a neighbour */
  double largest_cell, largest_distance;
  double viscosity;
  double *residuals;    /* [max_iterations] */
  hcd_index *followed;  /* [point_count], or NULL: the periodic link that gives a point its value */
  double *viscous;      /* [point_count]: -nu log phi */
  double *extrapolated; /* [point_count], or NULL: the same, extrapolated to nu = 0 */
  const double *distance; /* [point_count]: one of those, or the sharp distance */
} hcd_viscous;

hcd_status hcd_solve_viscous(hcd_viscous *method);

/* The paper's steps, once. */
hcd_status hcd_solve_at_viscosity(hcd_viscous *method);

/* The same for the paper's schemes, which only some nu suit: seeks one, or warns. */
hcd_status hcd_solve_paper(hcd_viscous *method);

/* Of the positive ones among [point_count] values, on all ranks; 0 if there are none. */
hcd_status hcd_find_median(const hcd_mesh *mesh, const double *values, double *median);

/* The least nu that is likely to keep the paper's phi positive. */
double hcd_paper_viscosity(const hcd_viscous *method);

/* The steps before and after the paper's. */
hcd_status hcd_choose_viscosity(hcd_viscous *method);
hcd_status hcd_choose_followers(hcd_viscous *method);
hcd_status hcd_correct(hcd_viscous *method);

/* Whether the correction may turn out to be Extrapolated, once the viscous distance is known. */
hcd_status hcd_needs_extrapolation(const hcd_viscous *method, bool *needs);

#endif
