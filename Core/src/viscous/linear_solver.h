/* The paper's second and third steps: solving x - W x = b, for many b after preparing once. */
#ifndef HCD_LINEAR_SOLVER_H
#define HCD_LINEAR_SOLVER_H

#include "viscous/assembly.h"

#include <float.h>

/* BiCGStab starts anew from the true residual this often. That loses speed, and ends a drift. */
enum { HCD_STEPS_BETWEEN_RESTARTS = 100 };

/* The course of Soner's loop or of an iterative solver. Residuals are changes of distance, in cell
 * sizes. */
typedef struct hcd_convergence {
  double cell_size;
  double tolerance;
  int max_iterations;
  int iterations;
  double *residuals; /* [max_iterations], or NULL */
  double last_residual;
} hcd_convergence;

static inline bool hcd_has_converged(const hcd_convergence *course) {
  return course->iterations > 0 && course->last_residual <= course->tolerance;
}

static inline bool hcd_must_stop(const hcd_convergence *course) {
  return hcd_has_converged(course) || course->iterations == course->max_iterations;
}

static inline void hcd_count_iteration(hcd_convergence *course, double residual) {
  if (course->residuals)
    course->residuals[course->iterations] = residual;
  course->iterations++;
  course->last_residual = residual;
}

/* The same, and reports the progress. */
static inline hcd_status hcd_record(hcd_context *context, hcd_convergence *course,
                                    double residual) {
  hcd_count_iteration(course, residual);
  return hcd_poll(context, hcd_clamp(log(residual) / log(course->tolerance / 2), 0, 1));
}

typedef struct hcd_linear_problem {
  double *b; /* [rows] */
  double *x; /* [rows]: a guess on entry */
  /* NULL in the viscous problem, whose x is positive and stands for offset - nu log x. In its
   * derivative this is the viscous problem's x, and x stands for offset + x / viscous. */
  const double *viscous;
  hcd_convergence *course; /* the iterative solver stops by it, and records in it */
} hcd_linear_problem;

/* What an error of x is measured against, in each row. */
static inline const double *hcd_scale_of(const hcd_linear_problem *problem) {
  return problem->viscous ? problem->viscous : problem->x;
}

/* The distance that x stands for at a point, or infinity where phi is not positive. */
static inline double hcd_distance_of(const hcd_equations *equations,
                                     const hcd_linear_problem *problem, hcd_index point) {
  const hcd_index row = equations->row_of_point[point];
  const double offset =
      equations->scheme == HCD_SCHEME_FITTED ? equations->sharp->distance[point] : 0;
  if (!(hcd_scale_of(problem)[row] >= DBL_MIN))
    return INFINITY;
  return problem->viscous ? offset + problem->x[row] / problem->viscous[row]
                          : offset - equations->viscosity * log(problem->x[row]);
}

/* The change of distance, in cell sizes, that an error as large as the scale stands for. It is not
 * let fall with a tiny nu, since x must still be accurate. */
static inline double hcd_cells_per_error(const hcd_equations *equations,
                                         const hcd_linear_problem *problem) {
  const double cell_size = problem->course->cell_size;
  return (problem->viscous ? 1 : hcd_max(equations->viscosity, cell_size)) / cell_size;
}

typedef struct hcd_linear_solver {
  void *state; /* in scratch memory */
  hcd_status (*solve)(void *state, const hcd_linear_problem *problem);
  /* Or NULL. These serve while b changes only in Soner's rows: the first once, and the second in
   * place of `solve`. It sets x only in the rows next to those. */
  hcd_status (*condense)(void *state, const hcd_linear_problem *problem);
  void (*solve_near_boundary)(void *state, const hcd_linear_problem *problem);
  void (*release)(void *state); /* where set, call it even after a failure */
} hcd_linear_solver;

typedef hcd_status hcd_prepare_solver(const hcd_equations *equations, hcd_solver kind,
                                      hcd_linear_solver *solver);

hcd_status hcd_prepare_mumps(const hcd_equations *equations, hcd_linear_solver *solver);

/* For the fitted scheme, which has no negative weight. */
hcd_status hcd_prepare_bicgstab(const hcd_equations *equations, hcd_linear_solver *solver);

/* On entry the Soner rows of problem->b hold the start. Stopping short is no failure. */
hcd_status hcd_run_soner_loop(const hcd_equations *equations, const hcd_linear_solver *solver,
                              const hcd_linear_problem *problem);

#endif
