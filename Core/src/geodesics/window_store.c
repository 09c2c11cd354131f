#include "geodesics/window_store.h"

hcd_status hcd_make_bundle(hcd_arena *arena, hcd_window_store *store, int size) {
  const int64_t room = (int64_t)2 << size;
  if (store->windows.count + room > INT32_MAX)
    HCD_FAIL(arena->context, HCD_ERROR_LIMIT,
             "The paths over this surface need more windows than 32-bit indices allow. Use a "
             "coarser mesh, or do not ask for the exact shortest paths (in ParaView, the Reference "
             "Shortest Way).");
  HCD_RESERVE(arena, store->windows, room);
  HCD_APPEND(arena, store->bundles,
             (hcd_bundle){.first = (hcd_index)store->windows.count, .size = size});
  store->windows.count += room;
  hcd_free_bundle(store, (hcd_index)store->bundles.count - 1);
  return HCD_OK;
}
