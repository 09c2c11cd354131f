#include "geodesics/window_front.h"

hcd_status hcd_open_front(hcd_front *front) {
  HCD_NEW(hcd_arena_of(front), front->states, front->unfolding.mesh->cell_count);
  HCD_APPEND(hcd_arena_of(front), front->store.bundles, (hcd_bundle){.nearest = INFINITY});
  front->sides.least = front->vertices.least = INFINITY;
  HCD_TRY(hcd_create_heap(hcd_arena_of(front), 0, &front->sides.heap));
  return hcd_create_heap(hcd_arena_of(front), 0, &front->vertices.heap);
}

void hcd_accept_path(hcd_front *front, const hcd_vertex_path *path) {
  hcd_vertex *vertex = &front->unfolding.vertices[path->vertex];
  if (!hcd_is_shorter(path, vertex))
    return;
  front->wanted_count -= vertex->is_wanted;
  front->horizon = hcd_max(front->horizon, hcd_as_double(vertex->is_wanted) * path->distance);
  vertex->is_wanted = false;
  vertex->distance = path->distance;
  vertex->entry = path->entry;
  vertex->arrival = path->arrival;
  vertex->label = path->label;
  vertex->is_bent = path->is_bent;
  const bool is_passive = !path->is_bent & (front->tolerance == 0) &
                          ((vertex->kind == HCD_VERTEX_FLAT) | (vertex->kind == HCD_VERTEX_CONE));
  hcd_enqueue_if(!is_passive, &front->vertices, path->distance, path->vertex);
}

hcd_status hcd_offer_path(hcd_front *front, hcd_index side, hcd_vertex_path path) {
  HCD_RESERVE(hcd_arena_of(front), front->vertices.list, 1);
  path.vertex = hcd_triangle_of(&front->unfolding, side)->vertex[side & 3];
  path.arrival = side;
  hcd_accept_path(front, &path);
  return HCD_OK;
}

static inline hcd_status let_wait(hcd_front *front, const hcd_outflow *outflow, hcd_index side,
                                  hcd_index number) {
  HCD_RESERVE(hcd_arena_of(front), front->sides.list, 1);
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
  const hcd_unfolding *unfolding = &front->unfolding;
  const double length = hcd_length_of(unfolding, outflow->from);
  const hcd_index count = outflow->count;
  for (hcd_adjacency to = hcd_adjacency_of(unfolding, outflow->to); to.side != outflow->from;) {
    hcd_index copy = 0;
    HCD_TRY(hcd_take_bundle(hcd_arena_of(front), &front->store, hcd_bundle_size(count), &copy));
    const hcd_window *windows = hcd_windows_of(&front->store, bundle);
    for (hcd_index k = 0; k < count; k++)
      hcd_windows_of(&front->store, copy)[k] =
          to.is_reversed ? hcd_reversed(&windows[count - 1 - k], length) : windows[k];
    HCD_TRY(let_wait(front, outflow, to.side, copy));
    const hcd_adjacency next = hcd_adjacency_of(unfolding, to.side);
    to = (hcd_adjacency){next.side, next.is_reversed != to.is_reversed};
  }
  return HCD_OK;
}

hcd_status hcd_deliver_bundle(hcd_front *front, const hcd_outflow *outflow, hcd_index bundle) {
  HCD_TRY(let_wait(front, outflow, outflow->to, bundle));
  return hcd_is_branching(&front->unfolding, outflow->from)
             ? enter_other_sheets(front, outflow, bundle)
             : HCD_OK;
}

hcd_status hcd_deliver_window(hcd_front *front, const hcd_lone_window *lone) {
  hcd_index bundle = 0;
  HCD_TRY(hcd_take_bundle(hcd_arena_of(front), &front->store, 0, &bundle));
  *hcd_windows_of(&front->store, bundle) = lone->window;
  return hcd_deliver_bundle(front, &lone->outflow, bundle);
}

hcd_status hcd_send_window(hcd_front *front, hcd_index side, hcd_window window) {
  hcd_lone_window lone;
  return hcd_leave_by(&front->unfolding, front->tolerance, side, window, &lone)
             ? hcd_deliver_window(front, &lone)
             : HCD_OK;
}
