/* The solvers across ranks. Both are hypre's BiCGStab, and they differ in the preconditioner. */
#ifndef HCD_SOLVERS_HYPRE_H
#define HCD_SOLVERS_HYPRE_H

#include "viscous/linear_solver.h"

#include <HYPRE_utilities.h>

/* With each rank's own incomplete factorisation, on the rows where they lie. */
hcd_status hcd_prepare_hypre(const hcd_equations *equations, hcd_linear_solver *made);

/* With algebraic multigrid, whose steps hardly grow with the ranks, on a copy of the rows. The
 * context's ranks are an hcd_mpi's. Fails with HCD_ERROR_SOLVER, on all of them, where hypre's
 * indices or the free memory would not do. */
hcd_status hcd_prepare_multigrid(const hcd_equations *equations, hcd_linear_solver *made);

/* hypre is never finalised, since the host may use it too. */
static inline void hcd_start_hypre(void) {
#if HYPRE_RELEASE_NUMBER < 22900
  HYPRE_Init();
#else
  HYPRE_Initialize();
#endif
}

#endif
