/* Chooses the viscosity nu from the size of the cells, or checks the caller's. */
#include "base/sort.h"
#include "viscous/viscous.h"

/* In cell sizes. The extrapolated distance is best from 0.5 to 0.75. */
static const double FITTED_VISCOSITY = 0.65;

/* The paper's phi goes negative where nu is below about half a cell, and underflows at a distance
 * of 708 nu. The largest cell gets less margin than the typical one, since nu biases all points. */
static const double PAPER_VISCOSITY = 0.75;
static const double PAPER_VISCOSITY_IN_LARGEST_CELL = 0.6;
static const double PAPER_REACH = 500;

/* In sizes of the mesh. A nu outside these is likely to be in the wrong unit. */
static const double LEAST_VISCOSITY = 1e-12;
static const double LARGEST_VISCOSITY = 10;

/* Radix selection: the values' bits sort as they do, so each pass finds one more byte. */
hcd_status hcd_find_median(const hcd_mesh *mesh, const double *values, double *median) {
  uint64_t *matching = NULL; /* the values that match so far */
  hcd_index count = 0;
  HCD_NEW(&mesh->context->scratch, matching, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (values[i] > 0 && isfinite(values[i]))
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
static hcd_status measure_cells(hcd_viscous *method) {
  const hcd_mesh *mesh = method->mesh;
  double largest[2] = {0};
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (hcd_is_measured(method->sharp, i)) {
      largest[0] = hcd_max(largest[0], method->sharp->cell_size[i]);
      largest[1] = hcd_max(largest[1], method->sharp->distance[i]);
    }
  HCD_TRY(hcd_reduce(mesh->context, HCD_MAX, largest, 2));
  method->largest_cell = largest[0];
  method->largest_distance = largest[1];
  HCD_TRY(hcd_find_median(mesh, method->sharp->cell_size, &method->cell_size));
  if (method->cell_size == 0)
    method->cell_size = mesh->size > 0 ? mesh->size : 1;
  return HCD_OK;
}

double hcd_paper_viscosity(const hcd_viscous *method) {
  return hcd_max(hcd_max(PAPER_VISCOSITY * method->cell_size,
                         PAPER_VISCOSITY_IN_LARGEST_CELL * method->largest_cell),
                 method->largest_distance / PAPER_REACH);
}

hcd_status hcd_choose_viscosity(hcd_viscous *method) {
  const hcd_mesh *mesh = method->mesh;
  const double given = method->options->viscosity;
  HCD_TRY(measure_cells(method));
  const double chosen = method->options->scheme == HCD_SCHEME_FITTED
                            ? FITTED_VISCOSITY * method->cell_size
                            : hcd_paper_viscosity(method);
  method->viscosity = given > 0 ? given / mesh->unit : chosen;
  method->report->viscosity = given > 0 ? given : chosen * mesh->unit;

  const bool too_large = method->viscosity > LARGEST_VISCOSITY * mesh->size;
  if (given > 0 && (too_large || method->viscosity < LEAST_VISCOSITY * mesh->size))
    HCD_FAIL(
        mesh->context, HCD_ERROR_OPTION,
        "Viscosity is %g, far too %s for a mesh of size %g. It is a length: give about %.2g, or "
        "0 to choose it from the mesh.",
        given, too_large ? "large" : "small", mesh->size * mesh->unit, chosen * mesh->unit);
  return HCD_OK;
}
