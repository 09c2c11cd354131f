#include "marching/requeue.h"

/* A first guess lies this far from the neighbour's tangent plane, which is too low, to the path
 * along the edge, which is too high. A guess that is early costs more than one that is late. */
static const double LATENESS = 0.8;

/* A path that shortens at a lower rate as its start moves gains less than marching asks for. */
static const double LEAST_SLOPE = 0.005;

/* A point that leads a neighbour by more than their edge must be updated. This share of the square
 * spares those that only rounding puts there, as on a grid along the paths. */
static const double LEAD_MARGIN = 1e-6;

static bool share_cell(const hcd_mesh *mesh, hcd_index point, const hcd_index others[3]) {
  int found = 0;
  for (hcd_index k = mesh->star_start[point]; k < mesh->star_start[point + 1]; k++) {
    const hcd_cell *cell = &mesh->cells[mesh->stars[k]];
    found |= hcd_has_corner(cell, others[0]) & hcd_has_corner(cell, others[1]) &
             hcd_has_corner(cell, others[2]);
  }
  return found;
}

/* Whether a path that starts on the rim of a facet would shorten if its start moved towards another
 * point: that point's plane is further below the start than the start's plane is below it. */
static bool is_drawn_to(hcd_wave other, hcd_vec to_here, hcd_wave here, double stride) {
  const hcd_vec edge = hcd_subtract(hcd_scale(stride, here.direction), to_here);
  const double rise = other.value - (here.value - stride);
  const double descent = hcd_positive_part(hcd_dot(other.direction, edge) - rise) -
                         (rise - hcd_dot(here.direction, edge));
  return descent * fabs(descent) > LEAST_SLOPE * LEAST_SLOPE * hcd_squared_length(edge);
}

double hcd_requeue_time(const hcd_sharp *sharp, hcd_index point, const hcd_upwind_support *upwind,
                        hcd_index decreased) {
  const hcd_mesh *mesh = sharp->mesh;
  const hcd_wave other = hcd_wave_at(sharp, decreased);
  const hcd_vec to_here = hcd_subtract(mesh->points[point], mesh->points[decreased]);
  if (sharp->distance[point] == INFINITY)
    return other.value + LATENESS * hcd_length(to_here) +
           (1 - LATENESS) * hcd_dot(other.direction, to_here);

  const hcd_wave here = hcd_wave_at(sharp, point);
  const hcd_index *p = upwind->point;
  const double lead = hcd_positive_part(here.value - other.value);
  if ((p[0] == decreased) | (p[1] == decreased) | (p[2] == decreased) |
      (lead * lead > (1 + LEAD_MARGIN) * hcd_squared_length(to_here)) |
      hcd_may_overtake(other, to_here, here, upwind->stride))
    return here.value;
  const bool starts_on_rim = p[mesh->dimension - 1] == p[0];
  const bool is_drawn = is_drawn_to(other, to_here, here, upwind->stride);
  if (!(starts_on_rim & is_drawn)) /* one branch, which is seldom taken the other way */
    return INFINITY;
  return share_cell(mesh, point, (hcd_index[]){p[0], p[1], decreased}) ? here.value : INFINITY;
}
