/* SU2_MSH, of older versions of SU2, prepared a periodic mesh by copying a layer of cells from one
 * side to beyond the other, and appending them. That buries a periodic marker in the mesh, so they
 * are taken out.
 *
 * Transform 0 is the identity, and the others are pairs. The first half sends the points of the
 * buried side to the opposite one, and the second half fills the layer's new points. */
#include "su2.h"

typedef enum point_role { ROLE_PLAIN, ROLE_ON_BURIED_SIDE, ROLE_NEW } point_role;

typedef struct node_counts {
  int of[ROLE_NEW + 1];
} node_counts;

static node_counts count_roles(const hcd_su2 *su2, const uint8_t *roles, int64_t member) {
  const hcd_draft *draft = su2->draft;
  const hcd_draft_cell *cell = &draft->cells.items[draft->members.items[member].cell];
  node_counts counts = {0};
  for (int k = 0; k < cell->form->node_count; k++)
    counts.of[roles[draft->nodes.items[cell->first_node + k] - su2->zone.first_point]]++;
  return counts;
}

/* How many of a group's members come before those of the layer, or 0 if they are mixed. In a hollow
 * of the buried side, a cell of the layer has no new point. */
static int64_t count_own(const hcd_su2 *su2, const uint8_t *roles, const hcd_draft_group *group) {
  const bool is_marker = group->number > 0;
  int64_t own = group->member_count;
  for (; own > 0; own--) {
    const node_counts last = count_roles(su2, roles, group->first_member + own - 1);
    if (!last.of[ROLE_NEW] && (is_marker || last.of[ROLE_PLAIN]))
      break;
  }
  for (int64_t m = 0; m < own; m++)
    if (count_roles(su2, roles, group->first_member + m).of[ROLE_NEW])
      return 0;
  return own;
}

hcd_status hcd_su2_drop_halo(hcd_su2 *su2) {
  const hcd_su2_zone *zone = &su2->zone;
  hcd_draft *draft = su2->draft;
  const int64_t point_count = draft->points.count - zone->first_point;
  if (zone->transform_count < 3 || zone->own_point_count < 0)
    return HCD_OK;
  uint8_t *roles = NULL;
  HCD_NEW(&su2->scanner->context->scratch, roles, point_count);
  bool has_layer = false;
  for (int64_t c = zone->first_copy; c < su2->copies.count; c++) {
    const hcd_su2_copy copy = su2->copies.items[c];
    const bool fills_layer = copy.transform > zone->transform_count / 2;
    if (copy.point >= point_count || copy.transform < 1)
      continue;
    if (copy.is_received && fills_layer && copy.point >= zone->own_point_count) {
      roles[copy.point] = ROLE_NEW;
      has_layer = true;
    } else if (!copy.is_received && !fills_layer) {
      roles[copy.point] = ROLE_ON_BURIED_SIDE;
    }
  }
  /* A file that is laid out in another way stays whole. */
  for (int64_t g = zone->first_group; g < draft->groups.count && has_layer; g++)
    has_layer = count_own(su2, roles, &draft->groups.items[g]) > 0;
  for (int64_t g = zone->first_group; g < draft->groups.count && has_layer; g++)
    draft->groups.items[g].member_count = count_own(su2, roles, &draft->groups.items[g]);
  hcd_arena_free(&su2->scanner->context->scratch, roles);
  return HCD_OK;
}
