#include "marching/across_periodic_sides.h"

hcd_status hcd_list_link_users(hcd_arena *arena, const hcd_mesh *mesh, hcd_link_users *users) {
  *users = (hcd_link_users){0};
  HCD_RESERVE(arena, *users, 3 * (size_t)mesh->link_count);
  for (hcd_index k = 0; k < mesh->link_count; k++) {
    const hcd_link *link = &mesh->links[k];
    for (int corner = 0; corner < (hcd_is_partner(link) ? 1 : 3); corner++)
      users->items[users->count++] = (hcd_keyed){(uint64_t)link->from[corner], link->point};
  }
  return users->count > 0 ? hcd_sort_list(mesh->context, users) : HCD_OK;
}

static hcd_index first_link(const hcd_mesh *mesh, hcd_index point) {
  hcd_index low = 0;
  for (hcd_index high = mesh->link_count; low < high;) {
    const hcd_index middle = low + (high - low) / 2;
    if (mesh->links[middle].point < point)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

/* A vector across the link's side, into the cells of its point. */
static hcd_vec inwards(const hcd_mesh *mesh, const hcd_link *link) {
  const hcd_vec x = mesh->points[link->point];
  hcd_vec sum = {0};
  for (hcd_index n = mesh->neighbour_start[link->point]; n < mesh->neighbour_start[link->point + 1];
       n++)
    sum = hcd_add(sum, hcd_normalise(hcd_subtract(mesh->points[mesh->neighbours[n]], x)));
  const hcd_motion *motion = &mesh->motions[link->motion];
  const hcd_vec origin = mesh->points[link->from[0]];
  const hcd_vec first = hcd_turn(motion, hcd_subtract(mesh->points[link->from[1]], origin));
  if (link->from[1] == link->from[2])
    return hcd_cross(first, hcd_cross(sum, first));
  const hcd_vec normal =
      hcd_cross(first, hcd_turn(motion, hcd_subtract(mesh->points[link->from[2]], origin)));
  return hcd_scale(hcd_dot(sum, normal), normal);
}

void hcd_arrive_across_side(const hcd_sharp *sharp, hcd_index point, hcd_arrival *best) {
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index k = first_link(mesh, point); k < mesh->link_count && mesh->links[k].point == point;
       k++) {
    const hcd_link *link = &mesh->links[k];
    if (hcd_is_partner(link))
      continue;
    hcd_arrival across = hcd_arrive_on_facet(sharp, link->from, link->weight);
    if (!(across.value < best->value))
      continue;
    across.leg = hcd_turn(&mesh->motions[link->motion], across.leg);
    /* A path that leaves here came from here. Handed back and forth, its errors would add up. */
    if (best->value == INFINITY || hcd_dot(across.leg, inwards(mesh, link)) >= 0)
      *best = across;
  }
}

bool hcd_copy_partner(const hcd_sharp *sharp, hcd_index point, hcd_arrival *best) {
  const hcd_mesh *mesh = sharp->mesh;
  bool copied = false;
  for (hcd_index k = first_link(mesh, point); k < mesh->link_count && mesh->links[k].point == point;
       k++) {
    const hcd_link *link = &mesh->links[k];
    const hcd_index partner = link->from[0];
    const double value = sharp->distance[partner];
    if (!hcd_is_partner(link) || value == INFINITY ||
        !(value < best->value || (value == best->value && sharp->labels[partner] < best->label)))
      continue;
    *best = (hcd_arrival){value,
                          hcd_turn(&mesh->motions[link->motion], sharp->direction[partner]),
                          {partner, partner, partner},
                          {1, 0, 0},
                          sharp->labels[partner],
                          0};
    copied = true;
  }
  return copied;
}
