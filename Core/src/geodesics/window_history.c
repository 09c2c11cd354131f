/* Doubled sheets and very thin tubes form loops so short that a window could circle them almost for
 * ever before the filter drops it. So a side where sheets branch, or that has had many events,
 * remembers its windows, and a later one goes on only where it beats them. */
#include "geodesics/window_front.h"

/* A triangle lower than this share of a side can be part of such a loop. */
static const double SLIVER = 1e-4;

/* A side that has had this many events is taken to lie in a loop. One in a boundary layer may have
 * about as many as there are layers, so only a defect is suspected early. */
enum { LOOPING_AT_DEFECT = 64, LOOPING = 4096 };

/* In lengths of the side: a narrower window is dropped in a loop, and in any sliver. Dropping wider
 * ones ends loops sooner, but loses paths. */
static const double LOOPING_WIDTH = 1e-3;
static const double SLIVER_WIDTH = 1e-7;

/* What beats the past can be a thin slice that creeps along the loop by its own width each round.
 */
static bool is_creeping(const hcd_front *front, hcd_index side, const hcd_window *window) {
  const hcd_unfolding *unfolding = &front->unfolding;
  const double length = hcd_length_of(unfolding, side);
  const double width = window->high - window->low;
  if (hcd_apex_of(unfolding, side).y > SLIVER * length)
    return false;
  const bool is_branching = hcd_is_branching(unfolding, side);
  const bool is_defect = is_branching || hcd_is_degenerate(hcd_triangle_of(unfolding, side));
  if (front->states[side >> 2].visits[side & 3] >= (is_defect ? LOOPING_AT_DEFECT : LOOPING))
    return is_branching || width < LOOPING_WIDTH * length;
  return width < SLIVER_WIDTH * (window->is_parallel ? length : hcd_min(length, -window->source.y));
}

/* Cuts `window` by the past ones from `link` on, and frees those that it uses up. */
static void face_past(hcd_history *history, hcd_index *link, hcd_window *window) {
  hcd_past_window *items = history->windows.items;
  while (*link && items[*link].window.low < window->high && window->low < window->high) {
    const hcd_index slot = *link;
    hcd_past_window *past = &items[slot];
    hcd_contest_windows(&past->window, window);
    if (past->window.low < past->window.high) {
      link = &past->next;
    } else {
      *link = past->next;
      past->next = history->spare;
      history->spare = slot;
    }
  }
}

/* Puts a copy of `window` into a list, in rising order from `link` on. There is room for it. */
static void remember(hcd_history *history, hcd_index *link, const hcd_window *window) {
  hcd_past_window *items = history->windows.items;
  const hcd_index slot = history->spare ? history->spare : (hcd_index)history->windows.count++;
  history->spare = items[history->spare].next;
  while (*link && items[*link].window.low < window->low)
    link = &items[*link].next;
  items[slot] = (hcd_past_window){*window, *link};
  *link = slot;
}

/* Gives the number that are kept. */
static hcd_index weigh_row(hcd_front *front, hcd_index side, hcd_window *row, hcd_index count) {
  hcd_past_window *items = front->history.windows.items;
  hcd_index *first = &front->history.first[side]; /* no window before it reaches the row's next */
  hcd_index kept = 0;
  for (hcd_index k = 0; k < count; k++) {
    hcd_window window = row[k];
    while (*first && items[*first].window.high <= window.low)
      first = &items[*first].next;
    face_past(&front->history, first, &window);
    if (window.low >= window.high || is_creeping(front, side, &window))
      continue;
    row[kept++] = window;
    remember(&front->history, first, &window);
  }
  return kept;
}

/* Sorts the windows of a list of bundles into one new bundle. */
static hcd_status unite_bundles(hcd_arena *arena, hcd_window_store *store, hcd_index *list) {
  hcd_index count = 0;
  hcd_index number = 0;
  for (hcd_index k = *list; k; k = store->bundles.items[k].next)
    count += store->bundles.items[k].count;
  HCD_TRY(hcd_take_bundle(arena, store, hcd_bundle_size(count), &number));
  hcd_bundle *united = &store->bundles.items[number];
  united->count = united->next = 0;
  for (hcd_index k = *list, next = 0; k; k = next) {
    next = store->bundles.items[k].next;
    united->count = hcd_sort_into_row(hcd_windows_of(store, number), united->count,
                                      hcd_windows_of(store, k), store->bundles.items[k].count);
    hcd_free_bundle(store, k);
  }
  *list = number;
  return HCD_OK;
}

hcd_status hcd_weigh_history(hcd_front *front, hcd_index side) {
  hcd_arena *arena = hcd_arena_of(front);
  hcd_history *history = &front->history;
  if (!history->first) {
    HCD_NEW(arena, history->first, 4 * front->unfolding.mesh->cell_count);
    HCD_APPEND(arena, history->windows, (hcd_past_window){0});
  }
  hcd_index *waiting = &front->states[side >> 2].waiting[side & 3];
  HCD_TRY(unite_bundles(arena, &front->store, waiting));
  hcd_bundle *bundle = &front->store.bundles.items[*waiting];
  hcd_window *row = hcd_windows_of(&front->store, *waiting);
  HCD_RESERVE(arena, history->windows, bundle->count);
  bundle->count = weigh_row(front, side, row, hcd_settle_row(row, bundle->count, 0));
  return HCD_OK;
}
