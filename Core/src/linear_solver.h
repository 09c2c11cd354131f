/* Solves x - W x = b for many b, after preparing once. */
#ifndef HCD_LINEAR_SOLVER_H
#define HCD_LINEAR_SOLVER_H

#include "equations.h"

typedef struct hcd_linear_problem {
  const double *b; /* [rows] */
  double *x;       /* [rows]: a guess on entry */
  /* An iterative solver stops when no error is above accuracy * scale[row]. With NULL the scale is
   * x itself, which must be positive. */
  const double *scale;
  double accuracy;
} hcd_linear_problem;

typedef struct hcd_linear_solver {
  hcd_solver kind;
  void *state; /* in scratch memory */
  hcd_status (*solve)(void *state, const hcd_linear_problem *problem);
  void (*release)(void *state); /* where set, call it even after a failure */
} hcd_linear_solver;

hcd_status hcd_prepare_mumps(const hcd_equations *equations, hcd_linear_solver *solver);

/* For matrices with no negative weight. */
hcd_status hcd_prepare_iterative(const hcd_equations *equations, hcd_linear_solver *solver);

#endif
