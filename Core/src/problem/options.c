/* Checks the caller's options. */
#include "problem/solution.h"

/* Each iteration's residual is kept, so this bounds their memory. */
enum { MAX_ITERATIONS = 10000000 };

static hcd_status check_choice(hcd_context *context, const char *name, int value, int last) {
  if (value < 0 || value > last)
    HCD_FAIL(context, HCD_ERROR_OPTION, "%s is %d. Give one of its named values, from 0 to %d.",
             name, value, last);
  return HCD_OK;
}

hcd_status hcd_read_options(hcd_context *context, const hcd_options *given, hcd_options *options) {
  *options = (hcd_options)HCD_DEFAULT_OPTIONS;
  if (!given)
    return HCD_OK;
  if (given->size != sizeof *options)
    HCD_FAIL(context, HCD_ERROR_OPTION,
             "The options have size %zu, and this library's have %zu. Start from "
             "HCD_DEFAULT_OPTIONS, and use a library as new as the header.",
             given->size, sizeof *options);
  *options = *given;
  HCD_TRY(check_choice(context, "Scheme", (int)options->scheme, HCD_SCHEME_GEOMETRIC));
  if (options->scheme == HCD_SCHEME_GEOMETRIC) {
    *options = (hcd_options)HCD_DEFAULT_OPTIONS;
    options->scheme = HCD_SCHEME_GEOMETRIC;
  }
  HCD_TRY(check_choice(context, "Correction", (int)options->correction, HCD_CORRECTION_SHARP));
  HCD_TRY(check_choice(context, "OuterCondition", (int)options->outer_condition, HCD_OUTER_ROBIN));
  HCD_TRY(check_choice(context, "Solver", (int)options->solver, HCD_SOLVER_MULTIGRID));
  if (!HCD_WITH_MUMPS &&
      (options->scheme == HCD_SCHEME_PAPER || options->scheme == HCD_SCHEME_PAPER_LUMPED ||
       options->solver == HCD_SOLVER_MUMPS))
    HCD_FAIL(
        context, HCD_ERROR_OPTION,
        "This build has no MUMPS, which the paper's schemes and the MUMPS solver need. Use the "
        "Fitted scheme with the Automatic solver, or a build with HCD_WITH_MUMPS.");
  if (!(options->viscosity >= 0 && isfinite(options->viscosity)))
    HCD_FAIL(context, HCD_ERROR_OPTION,
             "Viscosity is %g. Give a positive length, or 0 to choose it from the mesh.",
             options->viscosity);
  if (!(options->tolerance > 0 && options->tolerance <= 1))
    HCD_FAIL(context, HCD_ERROR_OPTION,
             "Tolerance is %g. Give a share of the cell size above 0 and up to 1, such as 1e-4.",
             options->tolerance);
  if (options->max_iterations < 1 || options->max_iterations > MAX_ITERATIONS)
    HCD_FAIL(context, HCD_ERROR_OPTION, "MaxIterations is %d. Give a count from 1 to %d.",
             options->max_iterations, MAX_ITERATIONS);
  if (options->scheme != HCD_SCHEME_FITTED && options->correction == HCD_CORRECTION_AUTOMATIC)
    options->correction = HCD_CORRECTION_NONE;
  return HCD_OK;
}
