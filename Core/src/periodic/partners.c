#include "periodic/partners.h"

/* A corner is as many links from its farthest partner as there are periods. Each round takes one.
 */
hcd_status hcd_elect_leaders(const hcd_mesh *mesh, uint64_t *keys, hcd_index *followed) {
  uint64_t *offers = NULL;
  HCD_NEW(&mesh->context->scratch, offers, mesh->link_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    followed[i] = HCD_NONE;
  for (int round = 0; round < mesh->periods.count; round++) {
    HCD_TRY(HCD_EXCHANGE_HALO(mesh, keys));
    for (hcd_index k = 0; k < mesh->link_count; k++)
      offers[k] = hcd_is_partner(&mesh->links[k]) ? keys[mesh->links[k].from[0]] : UINT64_MAX;
    for (hcd_index k = 0; k < mesh->link_count; k++)
      if (offers[k] < keys[mesh->links[k].point]) {
        keys[mesh->links[k].point] = offers[k];
        followed[mesh->links[k].point] = k;
      }
  }
  return HCD_OK;
}

hcd_status hcd_follow_leaders(const hcd_mesh *mesh, const hcd_index *followed, void *array,
                              size_t item_size, bool is_direction) {
  char *bytes = array;
  for (int round = 0; round < mesh->periods.count; round++) {
    HCD_TRY(hcd_exchange_halo(mesh->context, &mesh->halo, array, item_size));
    for (hcd_index k = 0; k < mesh->link_count; k++) {
      const hcd_link *link = &mesh->links[k];
      if (followed[link->point] != k || !hcd_is_partner(link))
        continue;
      void *own =
          memcpy(&bytes[link->point * item_size], &bytes[link->from[0] * item_size], item_size);
      if (is_direction)
        *(hcd_vec *)own = hcd_turn(&mesh->motions[link->motion], *(hcd_vec *)own);
    }
  }
  return hcd_exchange_halo(mesh->context, &mesh->halo, array, item_size);
}
