/* Each SU2 zone has points of its own. Where zones meet point to point, they are one domain. */
#include "su2.h"

#include "base/sort.h"

/* Sets `zone_of` to 1 + the zone for the points of markers, and lists those points. */
static hcd_index list_marked_points(const hcd_draft *draft, int32_t *zone_of, hcd_keyed *points) {
  hcd_index count = 0;
  for (int64_t g = 0; g < draft->groups.count; g++) {
    const hcd_draft_group *group = &draft->groups.items[g];
    for (int64_t m = 0; m < group->member_count && group->number > 0; m++) {
      const hcd_member member = draft->members.items[group->first_member + m];
      const hcd_draft_cell *cell = &draft->cells.items[member.cell];
      for (int k = 0; k < cell->form->node_count; k++) {
        const hcd_index point = (hcd_index)draft->nodes.items[cell->first_node + k];
        if (!zone_of[point])
          points[count++].item = point;
        zone_of[point] = group->zone + 1;
      }
    }
  }
  return count;
}

hcd_status hcd_su2_join_zones(hcd_context *context, hcd_draft *draft) {
  const hcd_vec *places = draft->points.items;
  int32_t *zone_of = NULL;
  hcd_keyed *points = NULL;
  HCD_NEW(&context->scratch, zone_of, draft->points.count);
  HCD_NEW(&context->scratch, points, draft->points.count);
  const hcd_index count = list_marked_points(draft, zone_of, points);
  for (int axis = 0; axis < 3; axis++) {
    for (hcd_index p = 0; p < count; p++) {
      const hcd_vec place = places[points[p].item];
      points[p].key = hcd_key_of((axis == 0 ? place.x : axis == 1 ? place.y : place.z) + 0.0);
    }
    HCD_TRY(hcd_sort(context, count, points)); /* the 0.0 above turned -0 into 0 */
  }

  /* The points of one place are now together, by zone. Two of one zone are the sides of a slit. */
  for (hcd_index first = 0, end = 0; first < count; first = end) {
    bool is_slit = false;
    for (end = first + 1;
         end < count && hcd_is_same_place(places[points[first].item], places[points[end].item]);
         end++)
      is_slit |= zone_of[points[end].item] == zone_of[points[end - 1].item];
    for (hcd_index p = first + 1; p < end && !is_slit; p++)
      draft->point_ids.items[points[p].item] = draft->point_ids.items[points[first].item];
  }
  return HCD_OK;
}
