/* Puts the wall at 0, and its connected components in shadow, by a depth-first search. */
#include "visibility/sharp.h"

static void put_on_wall(hcd_sharp *sharp, hcd_index point, int32_t label) {
  if (sharp->state[point] != HCD_ON_WALL || label < sharp->labels[point])
    sharp->labels[point] = label;
  sharp->state[point] = HCD_ON_WALL;
}

static bool is_point(const hcd_wall_part *part) {
  return part->point[0] == part->point[1] && part->point[1] == part->point[2];
}

static hcd_status mark_wall(hcd_sharp *sharp) {
  const hcd_wall *wall = sharp->wall;
  const hcd_mesh *mesh = wall->mesh;
  for (hcd_index i = 0; i < mesh->point_count; i++)
    sharp->labels[i] = HCD_NO_LABEL;
  for (hcd_index k = 0; k < wall->part_count; k++)
    for (int corner = 0; corner < 3; corner++)
      put_on_wall(sharp, wall->parts[k].point[corner], wall->parts[k].label);
  for (hcd_index k = 0; k < wall->solid_count; k++)
    put_on_wall(sharp, wall->solid_points[k].point, wall->solid_points[k].label);
  for (hcd_index k = 0; k < wall->part_count; k++) /* a point's own label goes before its faces' */
    if (is_point(&wall->parts[k]))
      sharp->labels[wall->parts[k].point[0]] = INT32_MAX;
  for (hcd_index k = 0; k < wall->part_count; k++)
    if (is_point(&wall->parts[k]))
      put_on_wall(sharp, wall->parts[k].point[0], wall->parts[k].label);
  for (int round = 0;; round++) { /* the partner of a wall's point is one too */
    HCD_TRY(HCD_EXCHANGE_HALO(mesh, sharp->state));
    HCD_TRY(HCD_EXCHANGE_HALO(mesh, sharp->labels));
    if (round == mesh->periods.count)
      break;
    for (hcd_index k = 0; k < mesh->link_count; k++) {
      const hcd_link *link = &mesh->links[k];
      if (hcd_is_partner(link) && sharp->state[link->from[0]] == HCD_ON_WALL)
        put_on_wall(sharp, link->point, sharp->labels[link->from[0]]);
    }
  }
  for (hcd_index i = 0; i < mesh->point_count; i++)
    sharp->distance[i] = sharp->state[i] == HCD_ON_WALL ? 0 : INFINITY;
  return HCD_OK;
}

/* Spreads from the points that were reached since the last call. Sets `has_spread` if any were. */
static hcd_status spread(hcd_sharp *sharp, hcd_index *waiting, bool *is_done, bool *has_spread) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_index count = 0;
  for (hcd_index k = 0; k < mesh->link_count; k++)
    if (sharp->state[mesh->links[k].point] == HCD_CUT_OFF &&
        sharp->state[mesh->links[k].from[0]] != HCD_CUT_OFF)
      sharp->state[mesh->links[k].point] = HCD_IN_SHADOW;
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (sharp->state[i] != HCD_CUT_OFF && !is_done[i])
      waiting[count++] = i;
  *has_spread = count > 0;
  for (int64_t step = 0; count > 0; step++) {
    HCD_TRY(hcd_poll_at(mesh->context, step));
    const hcd_index i = waiting[--count];
    is_done[i] = true;
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++) {
      const hcd_index j = mesh->neighbours[n];
      if (sharp->state[j] == HCD_CUT_OFF && hcd_is_own(mesh, j)) {
        sharp->state[j] = HCD_IN_SHADOW;
        waiting[count++] = j;
      }
    }
  }
  return HCD_OK;
}

hcd_status hcd_find_connected_points(hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  HCD_TRY(mark_wall(sharp));
  if (sharp->wall->free_count > 0) { /* only sight can tell what is joined to a free wall */
    for (hcd_index i = 0; i < mesh->point_count; i++)
      if (sharp->state[i] == HCD_CUT_OFF)
        sharp->state[i] = HCD_IN_SHADOW;
    return HCD_OK;
  }
  hcd_index *waiting = NULL;
  bool *is_done = NULL;
  HCD_NEW(&mesh->context->scratch, waiting, mesh->point_count);
  HCD_NEW(&mesh->context->scratch, is_done, mesh->point_count);
  for (bool has_spread = true; has_spread;) {
    HCD_TRY(spread(sharp, waiting, is_done, &has_spread));
    HCD_TRY(HCD_EXCHANGE_HALO(mesh, sharp->state));
    HCD_TRY(hcd_on_any_rank(mesh->context, &has_spread));
  }
  return HCD_OK;
}
