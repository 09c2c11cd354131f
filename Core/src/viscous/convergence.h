/* The course of an iteration, whether the Soner loop's or the iterative solver's. */
#ifndef HCD_CONVERGENCE_H
#define HCD_CONVERGENCE_H

#include "base/context.h"
#include "base/vector.h"

/* Residuals are changes of distance, in cell sizes. */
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

#endif
