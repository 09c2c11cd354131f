/* The Soner fixed point: solve, update the distance on the outer boundary from its neighbours, and
 * solve again until it stays. */
#ifndef HCD_SONER_H
#define HCD_SONER_H

#include "linear_solver.h"

typedef struct hcd_soner_loop {
  const hcd_equations *equations;
  const hcd_linear_solver *solver;
  double cell_size; /* the unit of the tolerance and the residuals */
  double tolerance;
  int max_iterations;

  /* NULL for the viscous problem, whose unknown stands for u = offset - nu log x. For its
   * derivative this is the viscous x, and the unknown stands for offset + x / viscous. */
  const double *viscous;
  double *b; /* [rows]: on entry, the Soner rows hold the start of the loop */
  double *x; /* [rows]: a guess on entry */

  double *residuals; /* [max_iterations], or NULL */
  int iterations;
  double last_residual;
} hcd_soner_loop;

/* Stopping short is no failure: compare last_residual with the tolerance. */
hcd_status hcd_run_soner_loop(hcd_soner_loop *loop);

/* The distance that x stands for at a point, or infinity where phi is not positive. */
double hcd_decode(const hcd_soner_loop *loop, hcd_index point);

#endif
