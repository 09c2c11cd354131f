/* Chooses the viscosity nu from the size of the cells, or checks the caller's. */
#include "base/sort.h"
#include "viscous/viscous.h"

/* In cell sizes. The extrapolated distance is best from 0.5 to 0.75. */
static const double FITTED_VISCOSITY = 0.65;

/* The paper's phi goes negative below half a cell size, and underflows at a distance of 708 nu. */
static const double PAPER_VISCOSITY = 0.75;
static const double PAPER_REACH = 500;

/* Across a cell of this many nu, the paper's distance is some 10% wrong even if phi is positive. */
static const double PAPER_LARGEST_CELL = 2.5;

/* In sizes of the mesh. A nu outside these is likely to be in the wrong unit. */
static const double LEAST_VISCOSITY = 1e-12;
static const double LARGEST_VISCOSITY = 10;

/* The median of the positive values on all ranks, or 0 if there are none. This is radix selection:
 * their bits sort as they do, so each pass finds one more byte of it. */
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
  hcd_arena_free(&mesh->context->scratch, matching);
  memcpy(median, &known, sizeof known);
  return HCD_OK;
}

/* The median over the points of the largest decrease of the distance along an edge. Unlike the edge
 * length it ignores the long sides of cells along the wall. */
static hcd_status measure_cells(hcd_viscous *method, double *largest_distance) {
  const hcd_mesh *mesh = method->mesh;
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (hcd_is_measured(method->sharp, i))
      *largest_distance = hcd_max(*largest_distance, method->sharp->distance[i]);
  HCD_TRY(find_median(mesh, method->sharp->cell_size, &method->cell_size));
  if (method->cell_size == 0)
    method->cell_size = mesh->size > 0 ? mesh->size : 1;
  return hcd_reduce(mesh->context, HCD_MAX, largest_distance, 1);
}

static void warn_of_coarse_cells(hcd_viscous *method) {
  hcd_index count = 0;
  for (hcd_index i = 0; i < method->mesh->point_count; i++)
    count += method->sharp->cell_size[i] > PAPER_LARGEST_CELL * method->viscosity &&
             hcd_is_original(method->mesh, i);
  if (count > 0)
    hcd_warn(method->warnings,
             "The cells at %d point%s are over %g times the Viscosity of %.2g, too coarse for the "
             "paper's schemes. Raise it, refine the mesh or use the Fitted scheme.",
             count, hcd_plural(count), PAPER_LARGEST_CELL, method->report->viscosity);
}

hcd_status hcd_choose_viscosity(hcd_viscous *method) {
  const hcd_mesh *mesh = method->mesh;
  const bool is_fitted = method->options->scheme == HCD_SCHEME_FITTED;
  const double given = method->options->viscosity;
  double largest_distance = 0;
  HCD_TRY(measure_cells(method, &largest_distance));
  const double chosen =
      is_fitted ? FITTED_VISCOSITY * method->cell_size
                : hcd_max(PAPER_VISCOSITY * method->cell_size, largest_distance / PAPER_REACH);
  method->viscosity = given > 0 ? given / mesh->unit : chosen;
  method->report->viscosity = given > 0 ? given : chosen * mesh->unit;

  const bool too_large = method->viscosity > LARGEST_VISCOSITY * mesh->size;
  if (given > 0 && (too_large || method->viscosity < LEAST_VISCOSITY * mesh->size))
    HCD_FAIL(
        mesh->context, HCD_ERROR_OPTION,
        "Viscosity is %g, far too %s for a mesh of size %g. It is a length: give about %.2g, or "
        "0 to choose it from the mesh.",
        given, too_large ? "large" : "small", mesh->size * mesh->unit, chosen * mesh->unit);
  if (!is_fitted)
    warn_of_coarse_cells(method);
  return HCD_OK;
}
