/* Up to SU2 6, SU2_MSH prepared a periodic mesh by copying a layer of cells from one side to beyond
 * the other, and appending them. That buries the periodic marker in the mesh, so they are taken
 * out.
 *
 * Transform 0 is the identity, and the others are pairs: the first half fills the points of a
 * periodic side, and the second half the new points of the layer. */
#include "su2.h"

static bool touches(const hcd_draft *draft, const bool *is_halo, int64_t first_point,
                    hcd_member member) {
  const hcd_draft_cell *cell = &draft->cells.items[member.cell];
  for (int k = 0; k < cell->form->node_count; k++)
    if (is_halo[draft->nodes.items[cell->first_node + k] - first_point])
      return true;
  return false;
}

/* The count of a group's members before the first that touches the halo, if all after it do too.
 * Else -1. */
static int64_t count_own(const hcd_su2 *su2, const bool *is_halo, const hcd_draft_group *group) {
  int64_t own = 0;
  for (int64_t m = 0; m < group->member_count; m++) {
    const hcd_member member = su2->draft->members.items[group->first_member + m];
    if (!touches(su2->draft, is_halo, su2->zone.first_point, member) && own++ < m)
      return -1;
  }
  return own;
}

hcd_status hcd_su2_drop_halo(hcd_su2 *su2) {
  const hcd_su2_zone *zone = &su2->zone;
  hcd_draft *draft = su2->draft;
  const int64_t point_count = draft->points.count - zone->first_point;
  if (zone->transform_count < 3 || zone->own_point_count < 0)
    return HCD_OK;
  bool *is_halo = NULL;
  HCD_NEW(&su2->scanner->context->scratch, is_halo, point_count);
  for (int64_t r = zone->first_receiver; r < su2->receivers.count; r++) {
    const hcd_su2_receiver receiver = su2->receivers.items[r];
    if (receiver.point >= zone->own_point_count && receiver.point < point_count &&
        receiver.transform > zone->transform_count / 2)
      is_halo[receiver.point] = true;
  }
  /* A file that is laid out in another way stays whole. */
  bool is_appended = count_own(su2, is_halo, &draft->groups.items[zone->first_group]) > 0;
  for (int64_t g = zone->first_group + 1; g < draft->groups.count; g++)
    is_appended = is_appended && count_own(su2, is_halo, &draft->groups.items[g]) > 0;
  for (int64_t g = zone->first_group; g < draft->groups.count && is_appended; g++)
    draft->groups.items[g].member_count = count_own(su2, is_halo, &draft->groups.items[g]);
  hcd_pool_free(&su2->scanner->context->scratch, is_halo);
  return HCD_OK;
}
