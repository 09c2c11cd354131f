/* hypre's solvers, which only libhcd_mpi has. */
#ifndef HCD_SOLVER_HYPRE_H
#define HCD_SOLVER_HYPRE_H

#include "base/ranks.h"
#include "viscous/linear_solver.h"

/* For HCD_SOLVER_HYPRE and HCD_SOLVER_MULTIGRID. The context's ranks are an hcd_mpi's. Fails with
 * HCD_ERROR_SOLVER, on all of them, where hypre's indices or the free memory would not do. */
hcd_prepare_solver hcd_prepare_hypre;

/* The ranks of a solve are the first member of this, so code that libhcd shares can reach hypre. */
typedef struct hcd_ranks_with_hypre {
  hcd_ranks ranks;
  hcd_prepare_solver *prepare_hypre;
} hcd_ranks_with_hypre;

static inline hcd_prepare_solver *hcd_hypre_of(const hcd_context *context) {
  return context->ranks ? ((const hcd_ranks_with_hypre *)context->ranks)->prepare_hypre : NULL;
}

#endif
