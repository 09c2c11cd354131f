#include "sharp/window_front.h"

hcd_status hcd_open_front(hcd_front *front) {
  HCD_NEW(hcd_pool_of(front), front->states, front->layout.mesh->cell_count);
  HCD_APPEND(hcd_pool_of(front), front->store.bundles, (hcd_bundle){.nearest = INFINITY});
  front->sides.least = front->nodes.least = INFINITY;
  HCD_TRY(hcd_create_heap(hcd_pool_of(front), 0, &front->sides.heap));
  return hcd_create_heap(hcd_pool_of(front), 0, &front->nodes.heap);
}

void hcd_accept_way(hcd_front *front, const hcd_way *way) {
  hcd_node *node = &front->layout.nodes[way->node];
  if (!hcd_is_shorter(way, node))
    return;
  front->wanted_count -= node->is_wanted;
  front->horizon = hcd_max(front->horizon, hcd_as_double(node->is_wanted) * way->distance);
  node->is_wanted = false;
  node->distance = way->distance;
  node->entry = way->entry;
  node->arrival = way->arrival;
  node->label = way->label;
  node->is_bent = way->is_bent;
  const bool is_passive = !way->is_bent & (front->tolerance == 0) &
                          ((node->fan == HCD_FAN_FLAT) | (node->fan == HCD_FAN_CONE));
  hcd_enqueue_if(!is_passive, &front->nodes, way->distance, way->node);
}

hcd_status hcd_offer_way(hcd_front *front, hcd_index side, hcd_way way) {
  HCD_RESERVE(hcd_pool_of(front), front->nodes.list, 1);
  way.node = hcd_triangle_of(&front->layout, side)->node[side & 3];
  way.arrival = side;
  hcd_accept_way(front, &way);
  return HCD_OK;
}

static inline hcd_status let_wait(hcd_front *front, const hcd_outflow *outflow, hcd_index side,
                                  hcd_index number) {
  HCD_RESERVE(hcd_pool_of(front), front->sides.list, 1);
  hcd_index *first = &front->states[side >> 2].waiting[side & 3];
  hcd_bundle *bundles = front->store.bundles.items;
  const double queued = bundles[*first].nearest;
  bundles[number].nearest = hcd_min(outflow->nearest, queued);
  bundles[number].count = outflow->count;
  bundles[number].next = *first;
  *first = number;
  hcd_enqueue_if(outflow->nearest < queued, &front->sides, outflow->nearest, side);
  return HCD_OK;
}

static hcd_status enter_other_sheets(hcd_front *front, const hcd_outflow *outflow,
                                     hcd_index bundle) {
  const hcd_layout *layout = &front->layout;
  const double length = hcd_length_of(layout, outflow->from);
  const hcd_index count = outflow->count;
  for (hcd_joint to = hcd_joint_of(layout, outflow->to); to.side != outflow->from;) {
    hcd_index copy = 0;
    HCD_TRY(hcd_take_bundle(hcd_pool_of(front), &front->store, hcd_bundle_size(count), &copy));
    const hcd_window *windows = hcd_windows_of(&front->store, bundle);
    for (hcd_index k = 0; k < count; k++)
      hcd_windows_of(&front->store, copy)[k] =
          to.is_reversed ? hcd_reversed(&windows[count - 1 - k], length) : windows[k];
    HCD_TRY(let_wait(front, outflow, to.side, copy));
    const hcd_joint next = hcd_joint_of(layout, to.side);
    to = (hcd_joint){next.side, next.is_reversed != to.is_reversed};
  }
  return HCD_OK;
}

hcd_status hcd_deliver_bundle(hcd_front *front, const hcd_outflow *outflow, hcd_index bundle) {
  HCD_TRY(let_wait(front, outflow, outflow->to, bundle));
  return hcd_is_branching(&front->layout, outflow->from)
             ? enter_other_sheets(front, outflow, bundle)
             : HCD_OK;
}

hcd_status hcd_deliver_window(hcd_front *front, const hcd_lone_window *lone) {
  hcd_index bundle = 0;
  HCD_TRY(hcd_take_bundle(hcd_pool_of(front), &front->store, 0, &bundle));
  *hcd_windows_of(&front->store, bundle) = lone->window;
  return hcd_deliver_bundle(front, &lone->outflow, bundle);
}

hcd_status hcd_send_window(hcd_front *front, hcd_index side, hcd_window window) {
  hcd_lone_window lone;
  return hcd_leave_by(&front->layout, front->tolerance, side, window, &lone)
             ? hcd_deliver_window(front, &lone)
             : HCD_OK;
}
