#include "sharp/window_front.h"

/* The share of a distance that rounding may have changed. */
static const double ROUNDING = 1e-13;

/* Within this many cells of the wall the tolerance shrinks, to keep the relative error small. */
static const double NEAR_CELLS = 30;

/* A window belongs to the front that reached a node if, continued to it, it is within this share of
 * the tolerance. */
static const double SAME_FRONT = 0.1;

static hcd_pool *pool_of(const hcd_front *front) {
  return &front->layout.mesh->context->scratch;
}

static void rise(hcd_queue_entry *heap, int64_t place, hcd_queue_entry turn) {
  for (; place > 0 && heap[(place - 1) / 2].distance > turn.distance; place = (place - 1) / 2)
    heap[place] = heap[(place - 1) / 2];
  heap[place] = turn;
}

static hcd_status enqueue(hcd_front *front, double distance, hcd_index item) {
  HCD_RESERVE(pool_of(front), front->queue, 1);
  rise(front->queue.items, front->queue.count++, (hcd_queue_entry){distance, item});
  return HCD_OK;
}

/* Sinks the gap to the bottom, then lets the last entry rise from there. */
static hcd_queue_entry dequeue(hcd_front *front) {
  hcd_queue_entry *heap = front->queue.items;
  const hcd_queue_entry first = heap[0];
  const int64_t count = --front->queue.count;
  int64_t gap = 0;
  for (int64_t child = 1; child < count; gap = child, child = 2 * child + 1) {
    child += heap[child + 1].distance < heap[child].distance;
    heap[gap] = heap[child];
  }
  rise(heap, gap, heap[count]);
  return first;
}

hcd_status hcd_offer_way(hcd_front *front, hcd_index side, double distance, double entry,
                         int32_t label, bool is_bent) {
  hcd_node *node = hcd_node_at(&front->layout, side);
  /* Within rounding, a straight way beats a bent one, and else the first stays. */
  const double handicap = node->is_bent && !is_bent ? -ROUNDING : ROUNDING;
  if (!(distance * (1 + (is_bent && node->is_bent ? 0 : handicap)) < node->distance))
    return HCD_OK;
  if (node->is_wanted) {
    node->is_wanted = false;
    front->wanted_count--;
    front->horizon = hcd_max(front->horizon, distance);
  }
  node->distance = distance;
  node->entry = entry;
  node->arrival = side;
  node->label = label;
  node->is_bent = is_bent;
  const bool is_passive =
      !is_bent && front->tolerance == 0 && (node->fan == HCD_FAN_FLAT || node->fan == HCD_FAN_CONE);
  return is_passive ? HCD_OK
                    : enqueue(front, distance, -1 - (hcd_index)(node - front->layout.nodes));
}

/* Whether a node, at x on the side, takes over a window that is better than it by `lead`. */
static bool takes_over(const hcd_node *node, double x, const hcd_window *window, double lead,
                       double tolerance) {
  return lead < tolerance && node->fan == HCD_FAN_GENTLE && (x < window->low || x > window->high) &&
         fabs(hcd_value_at(window, x, 0) - node->distance) < SAME_FRONT * tolerance;
}

/* Xin and Wang's filter drops a window if a way through an end of the side, and on along the side,
 * beats it at its far end. The tolerance widens that. Gives the number kept. */
static hcd_index filter(const hcd_front *front, hcd_index side, hcd_window *windows,
                        hcd_index count) {
  const hcd_layout *layout = &front->layout;
  const double *lengths = hcd_triangle_of(layout, side)->length;
  const double length = lengths[side & 3];
  const hcd_node *origin = hcd_node_at(layout, hcd_origin_of(side));
  const hcd_node *end = hcd_node_at(layout, hcd_end_of(side));
  const double shortest = hcd_min(hcd_min(lengths[0], lengths[1]), lengths[2]);
  const double tolerance =
      front->tolerance * hcd_min(shortest, hcd_min(origin->distance, end->distance) / NEAR_CELLS);
  hcd_index kept = 0;
  for (hcd_window *window = windows; window < windows + count; window++) {
    const double at_low = hcd_value_at(window, window->low, 0);
    const double at_high = hcd_value_at(window, window->high, 0);
    const double over_origin = origin->distance + window->high - at_high;
    const double over_end = end->distance + (length - window->low) - at_low;
    const double lead = hcd_min(over_origin, over_end);
    if (lead < tolerance && (lead < -10 * ROUNDING * (at_high + length) ||
                             takes_over(origin, 0, window, over_origin, tolerance) ||
                             takes_over(end, length, window, over_end, tolerance)))
      continue;
    const bool has_foot =
        !window->is_parallel & (window->source.x > window->low) & (window->source.x < window->high);
    window->nearest = has_foot ? window->start - window->source.y : hcd_min(at_low, at_high);
    windows[kept++] = *window;
  }
  return kept;
}

/* Asks for the memory that a side's turn will touch, which is then a front's length of turns away.
 */
static void prefetch_turn(const hcd_layout *layout, hcd_index side) {
  const hcd_index exits[2] = {hcd_origin_of(side), hcd_end_of(side)};
  for (int k = 0; k < 2; k++) {
    const hcd_flat_triangle *next = hcd_triangle_of(layout, hcd_joint_of(layout, exits[k]).side);
    HCD_PREFETCH(next->length);
    HCD_PREFETCH(next->node);
    HCD_PREFETCH(next->turns);
  }
  HCD_PREFETCH(hcd_node_at(layout, side));
}

/* Merges windows into the list that waits at a side. */
static hcd_status deliver(hcd_front *front, hcd_joint to, double length, const hcd_window *windows,
                          hcd_index count) {
  HCD_RESERVE(pool_of(front), front->store, count + 1);
  hcd_window *store = front->store.items;
  hcd_index *first = &hcd_triangle_of(&front->layout, to.side)->waiting[to.side & 3];
  const double queued = *first ? store[*first].nearest : INFINITY;
  if (!*first)
    prefetch_turn(&front->layout, to.side);
  double nearest = queued;
  hcd_index *link = first;
  for (hcd_index k = 0; k < count; k++) {
    const hcd_window window =
        to.is_reversed ? hcd_reversed(&windows[count - 1 - k], length) : windows[k];
    link = hcd_link_window(front, link, &window);
    nearest = hcd_min(nearest, window.nearest);
  }
  store[*first].nearest = nearest;
  return nearest < queued ? enqueue(front, nearest, to.side) : HCD_OK;
}

hcd_status hcd_send_windows(hcd_front *front, hcd_index side, hcd_window *windows,
                            hcd_index count) {
  count = count ? filter(front, side, windows, count) : 0;
  if (count == 0)
    return HCD_OK;
  for (hcd_joint to = hcd_joint_of(&front->layout, side); to.side != side;) {
    HCD_TRY(deliver(front, to, hcd_length_of(&front->layout, side), windows, count));
    const hcd_joint next = hcd_joint_of(&front->layout, to.side);
    to = (hcd_joint){next.side, next.is_reversed != to.is_reversed};
  }
  return HCD_OK;
}

static hcd_status take_side(hcd_front *front, hcd_index side, double distance) {
  const hcd_window *store = front->store.items;
  hcd_index *first = &hcd_triangle_of(&front->layout, side)->waiting[side & 3];
  if (!*first || store[*first].nearest != distance)
    return HCD_OK;
  for (front->row.count = 0; *first; hcd_unlink_window(front, first)) {
    HCD_RESERVE(pool_of(front), front->row, 1);
    front->row.count =
        hcd_add_to_row(front->row.items, (hcd_index)front->row.count, &store[*first]);
  }
  HCD_TRY(hcd_weigh_history(front, side));
  return hcd_cross_triangle(front, side);
}

hcd_status hcd_advance_windows(hcd_front *front) {
  const double all_wanted = front->wanted_count + 1;
  for (int64_t step = 0; front->queue.count > 0; step++) {
    if (step % 4096 == 0)
      HCD_TRY(hcd_poll(front->layout.mesh->context, 1 - front->wanted_count / all_wanted));
    const hcd_queue_entry turn = dequeue(front);
    if (front->wanted_count == 0 && turn.distance > front->horizon)
      break;
    if (turn.item >= 0)
      HCD_TRY(take_side(front, turn.item, turn.distance));
    else if (front->layout.nodes[-1 - turn.item].distance == turn.distance)
      HCD_TRY(hcd_start_from_node(front, -1 - turn.item));
  }
  return HCD_OK;
}
