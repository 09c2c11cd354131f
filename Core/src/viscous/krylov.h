/* What a Krylov method sees: the rows with the sweeps applied, so that a residual is close to the
 * error, and measured against the unknown's own scale. */
#ifndef HCD_KRYLOV_H
#define HCD_KRYLOV_H

#include "viscous/linear_solver.h"
#include "viscous/preconditioner.h"

enum { HCD_STEPS_BETWEEN_RESTARTS = 100 };

typedef struct hcd_krylov_system {
  hcd_context *context;
  const hcd_halo *halo;
  hcd_index size;
  hcd_preconditioner sweeps;
  double *inverse_scale; /* [size]: 0 in other ranks' rows */
  double in_cells;       /* the change of distance that a scaled error of 1 stands for */
} hcd_krylov_system;

/* Takes and records steps until it must stop, breaks down, or is due for a restart. It records one
 * at least. Its scratch memory is the caller's to free. */
typedef hcd_status (*hcd_krylov_method)(const hcd_krylov_system *system,
                                        const hcd_linear_problem *problem);

hcd_status hcd_run_bicgstab(const hcd_krylov_system *system, const hcd_linear_problem *problem);

/* A solver that restarts `method` until the error is within the tolerance at every point. */
hcd_status hcd_prepare_krylov(const hcd_equations *equations, hcd_krylov_method method,
                              hcd_linear_solver *made);

/* image = P^-1 (v - W v - b), where other ranks' entries of v are brought up to date first. */
static inline hcd_status hcd_apply_system(const hcd_krylov_system *system, double *v,
                                          const double *b, double *image) {
  HCD_TRY(hcd_share(system->context, system->halo, v, sizeof *v));
  return hcd_sweep(&system->sweeps, v, b, image);
}

/* Over all ranks. */
hcd_status hcd_scaled_dot(const hcd_krylov_system *system, const double *a, const double *b,
                          double *product);

/* The largest change of distance on any rank, in cells, that a residual stands for. */
hcd_status hcd_size_of_residual(const hcd_krylov_system *system, const double *residual,
                                double *size);

#endif
