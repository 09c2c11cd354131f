/* hypre's BiCGStab with algebraic multigrid, whose steps hardly grow with the ranks. */
#ifndef HCD_SOLVER_HYPRE_H
#define HCD_SOLVER_HYPRE_H

#include "viscous/linear_solver.h"

/* The context's ranks are an hcd_mpi's. Fails with HCD_ERROR_SOLVER, on all of them, where hypre's
 * indices or the free memory would not do. */
hcd_status hcd_prepare_hypre(const hcd_equations *equations, hcd_linear_solver *made);

#endif
