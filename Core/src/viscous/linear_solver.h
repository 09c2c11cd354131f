/* Solves x - W x = b for many b, after preparing once. */
#ifndef HCD_LINEAR_SOLVER_H
#define HCD_LINEAR_SOLVER_H

#include "viscous/convergence.h"
#include "viscous/equations.h"

#include <float.h>

typedef struct hcd_linear_problem {
  double *b; /* [rows] */
  double *x; /* [rows]: a guess on entry */
  /* NULL in the viscous problem, whose x is positive and stands for offset - nu log x. In its
   * derivative this is the viscous problem's x, and x stands for offset + x / viscous. */
  const double *viscous;
  hcd_convergence *course; /* the iterative solver stops by it, and records in it */
} hcd_linear_problem;

/* The distance that x stands for at a point, or infinity where phi is not positive. */
static inline double hcd_distance_of(const hcd_equations *equations,
                                     const hcd_linear_problem *problem, hcd_index point) {
  const hcd_index row = equations->row_of_point[point];
  const double offset =
      equations->scheme == HCD_SCHEME_FITTED ? equations->sharp->distance[point] : 0;
  if (!((problem->viscous ? problem->viscous : problem->x)[row] >= DBL_MIN))
    return INFINITY;
  return problem->viscous ? offset + problem->x[row] / problem->viscous[row]
                          : offset - equations->viscosity * log(problem->x[row]);
}

typedef struct hcd_linear_solver {
  void *state; /* in scratch memory */
  hcd_status (*solve)(void *state, const hcd_linear_problem *problem);
  void (*release)(void *state); /* where set, call it even after a failure */
} hcd_linear_solver;

hcd_status hcd_prepare_mumps(const hcd_equations *equations, hcd_linear_solver *solver);

/* For the fitted scheme, which has no negative weight. */
hcd_status hcd_prepare_iterative(const hcd_equations *equations, hcd_linear_solver *solver);

#endif
