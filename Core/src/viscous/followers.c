/* Of a point and its periodic partners, the one that the shortest path arrives at has an equation.
 * The others follow it. */
#include "marching/hopf_lax.h"
#include "periodic/partners.h"
#include "viscous/viscous.h"

/* Steps within this share of a cell of each other tie. */
static const double TIE = 1e-3;

/* A point with no partner follows the other side if its path crosses at a sine above this. */
static const double LEAST_CROSSING = 0.1;

hcd_status hcd_choose_followers(hcd_viscous *method) {
  const hcd_mesh *mesh = method->mesh;
  const hcd_sharp *sharp = method->sharp;
  if (mesh->periods.count == 0)
    return HCD_OK;
  const hcd_allocation *checkpoint = mesh->context->scratch.newest;
  uint64_t *keys = NULL;
  HCD_NEW(&mesh->context->scratch, keys, mesh->point_count);
  HCD_NEW(method->arena, method->followed, mesh->point_count);
  for (hcd_index k = 0; k < mesh->link_count; k++) {
    const hcd_index i = mesh->links[k].point;
    const double detour = hcd_step_from_star(mesh, sharp->distance, i).value - sharp->distance[i];
    const double rank = hcd_clamp(detour / (TIE * method->cell_size) + 0x1p20 + 0.5, 1, 0x1p31);
    keys[i] = (hcd_is_anchor(sharp, i) ? 0 : (uint64_t)rank << 32) | hcd_tie_break(mesh, i);
  }
  HCD_TRY(hcd_elect_leaders(mesh, keys, method->followed));
  for (hcd_index k = 0; k < mesh->link_count; k++) {
    const hcd_link *link = &mesh->links[k];
    if (!hcd_is_partner(link) && method->followed[link->point] == HCD_NONE &&
        hcd_dot(sharp->direction[link->point], link->outward) < -LEAST_CROSSING)
      method->followed[link->point] = k;
  }
  hcd_arena_rewind(&mesh->context->scratch, checkpoint);
  return HCD_OK;
}
