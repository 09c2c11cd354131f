/* Doubled sheets and very thin tubes form loops so short that a window could circle them almost for
 * ever before the filter drops it. So a side where sheets branch, or that has had many turns,
 * remembers its windows, and a later one goes on only where it beats them. */
#include "sharp/window_front.h"

enum { MANY_TURNS = 24, LOOPING_TURNS = 64 };

/* A triangle lower than this share of a side can be part of such a loop. */
static const double SLIVER = 1e-4;

/* What beats the past can be a thin slice that creeps along the loop by its own width each round.
 */
static bool is_creeping(const hcd_layout *layout, hcd_index side, const hcd_window *window) {
  const double length = hcd_length_of(layout, side);
  const double width = window->high - window->low;
  if (hcd_apex_of(layout, side).y > SLIVER * length)
    return false;
  if (hcd_triangle_of(layout, side)->turns[side & 3] == LOOPING_TURNS)
    return hcd_is_branching(layout, side) || width < 1e-3 * length;
  return width < 1e-7 * (window->is_parallel ? length : hcd_min(length, -window->source.y));
}

/* Cuts `window` by the past ones from `link` on, and frees those that it uses up. */
static void face_past(hcd_front *front, hcd_index *link, hcd_window *window) {
  hcd_window *store = front->store.items;
  while (*link && store[*link].low < window->high && window->low < window->high) {
    hcd_window *past = &store[*link];
    hcd_contest_windows(past, window);
    if (past->low < past->high)
      link = &past->next;
    else
      hcd_unlink_window(front, link);
  }
}

hcd_status hcd_weigh_history(hcd_front *front, hcd_index side) {
  const hcd_mesh *mesh = front->layout.mesh;
  uint8_t *turns = &hcd_triangle_of(&front->layout, side)->turns[side & 3];
  *turns += *turns < LOOPING_TURNS;
  if (*turns < MANY_TURNS && !hcd_is_branching(&front->layout, side))
    return HCD_OK;
  if (!front->past)
    HCD_NEW(&mesh->context->scratch, front->past, 4 * mesh->cell_count);
  HCD_RESERVE(&mesh->context->scratch, front->store, front->row.count);
  hcd_window *store = front->store.items;
  hcd_index *first = &front->past[side]; /* no window before it reaches the row's next */
  int64_t kept = 0;
  for (int64_t k = 0; k < front->row.count; k++) {
    hcd_window window = front->row.items[k];
    while (*first && store[*first].high <= window.low)
      first = &store[*first].next;
    face_past(front, first, &window);
    if (window.low >= window.high || is_creeping(&front->layout, side, &window))
      continue;
    front->row.items[kept++] = window;
    hcd_link_window(front, first, &window);
  }
  front->row.count = kept;
  return HCD_OK;
}
