/* Checks the options, and chooses the viscosity. */
#include "base/sort.h"
#include "viscous/solution.h"

enum { MAX_ITERATIONS = 10000000 };

/* In cell sizes. The extrapolated distance is best from 0.5 to 0.75. */
static const double FITTED_VISCOSITY = 0.65;

/* The paper's phi goes negative below half a cell size, and underflows at a distance of 708 nu. */
static const double PAPER_VISCOSITY = 0.75;

static const double PAPER_REACH = 500;

/* Across a cell of this many nu, the paper's distance is some 10% wrong even if phi is positive. */
static const double PAPER_LARGEST_CELL = 2.5;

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
  HCD_TRY(check_choice(context, "Scheme", (int)options->scheme, HCD_SCHEME_PAPER_LUMPED));
  HCD_TRY(check_choice(context, "Correction", (int)options->correction, HCD_CORRECTION_SHARP));
  HCD_TRY(check_choice(context, "OuterCondition", (int)options->outer_condition, HCD_OUTER_ROBIN));
  HCD_TRY(check_choice(context, "Solver", (int)options->solver, HCD_SOLVER_MULTIGRID));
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

/* The median of the positive values on all ranks, or 0 if there are none. Their bits sort as they
 * do, so each pass finds one more byte of it. */
static hcd_status find_median(const hcd_mesh *mesh, const double *values, double *median) {
  uint64_t *matching = NULL; /* the values that match so far */
  hcd_index count = 0;
  HCD_NEW(&mesh->context->scratch, matching, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (values[i] > 0)
      memcpy(&matching[count++], &values[i], sizeof *matching);
  uint64_t known = 0;
  double below = -1; /* how many of those come before it */
  for (int shift = 56; shift >= 0; shift -= 8) {
    hcd_index tally[256] = {0};
    double counts[256];
    for (hcd_index i = 0; i < count; i++)
      tally[matching[i] >> shift & 255]++;
    for (int byte = 0; byte < 256; byte++)
      counts[byte] = tally[byte];
    HCD_TRY(hcd_reduce(mesh->context, HCD_SUM, counts, 256));
    if (below < 0) {
      double total = 0;
      for (int byte = 0; byte < 256; byte++)
        total += counts[byte];
      if (total == 0)
        break;
      below = floor(total / 2);
    }
    uint64_t byte = 0;
    for (; below >= counts[byte]; byte++)
      below -= counts[byte];
    known |= byte << shift;
    hcd_index kept = 0;
    for (hcd_index i = 0; i < count; i++) {
      const uint64_t bits = matching[i];
      matching[kept] = bits;
      kept += (bits >> shift & 255) == byte;
    }
    count = kept;
  }
  hcd_pool_free(&mesh->context->scratch, matching);
  memcpy(median, &known, sizeof known);
  return HCD_OK;
}

/* The median over the points of the largest fall of the distance to a neighbour. Unlike the edge
 * length it ignores the long sides of cells along the wall. */
static hcd_status measure_cells(hcd_solution *solution, double *largest_distance) {
  const hcd_mesh *mesh = solution->mesh;
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (hcd_is_measured(&solution->sharp, i))
      *largest_distance = hcd_max(*largest_distance, solution->sharp.distance[i]);
  HCD_TRY(find_median(mesh, solution->sharp.fall, &solution->cell_size));
  if (solution->cell_size == 0)
    solution->cell_size = mesh->size > 0 ? mesh->size : 1;
  return hcd_reduce(mesh->context, HCD_MAX, largest_distance, 1);
}

static void warn_of_coarse_cells(hcd_solution *solution) {
  hcd_index count = 0;
  for (hcd_index i = 0; i < solution->mesh->point_count; i++)
    count += solution->sharp.fall[i] > PAPER_LARGEST_CELL * solution->viscosity &&
             hcd_is_original(solution->mesh, i);
  if (count > 0)
    hcd_warn(&solution->warnings,
             "The cells at %d point%s are over %g times the Viscosity of %.2g, too coarse for the "
             "paper's schemes. Raise it, refine the mesh or use the Fitted scheme.",
             count, hcd_plural(count), PAPER_LARGEST_CELL, solution->report.viscosity);
}

hcd_status hcd_choose_viscosity(hcd_solution *solution) {
  const hcd_mesh *mesh = solution->mesh;
  const bool is_fitted = solution->options.scheme == HCD_SCHEME_FITTED;
  const double given = solution->options.viscosity;
  double largest_distance = 0;
  HCD_TRY(measure_cells(solution, &largest_distance));
  const double chosen =
      is_fitted ? FITTED_VISCOSITY * solution->cell_size
                : hcd_max(PAPER_VISCOSITY * solution->cell_size, largest_distance / PAPER_REACH);
  solution->viscosity = given > 0 ? given / mesh->unit : chosen;
  solution->report.viscosity = given > 0 ? given : chosen * mesh->unit;

  const bool too_large = solution->viscosity > 10 * mesh->size;
  if (given > 0 && (too_large || solution->viscosity < 1e-12 * mesh->size))
    HCD_FAIL(
        mesh->context, HCD_ERROR_OPTION,
        "Viscosity is %g, far too %s for a mesh of size %g. It is a length: give about %.2g, or "
        "0 to choose it from the mesh.",
        given, too_large ? "large" : "small", mesh->size * mesh->unit, chosen * mesh->unit);
  if (!is_fitted)
    warn_of_coarse_cells(solution);
  return HCD_OK;
}
