#include "wall/mark_sides.h"

#include "periodic/check_periods.h"

#include <inttypes.h>

static void warn_of_changes(const hcd_side_set *sides, const hcd_periods *periods,
                            hcd_warnings *warnings) {
  int64_t unmatched = 0;
  int64_t added = 0;
  for (int64_t f = 0; f < sides->facets.count; f++) {
    const hcd_side_facet *facet = &sides->facets.items[f];
    const bool fits = hcd_is_periodic(sides, periods, facet);
    unmatched += facet->kind == HCD_FACET_SIDE && !fits;
    added += facet->kind == HCD_FACET_SPARE && fits;
  }
  if (unmatched > 0)
    hcd_warn(warnings,
             "No periodic transform takes %" PRId64 " facet%s of the chosen sides to another side, "
             "so no path crosses there. Choose both sides of each pair, and check that the whole "
             "mesh has the same periods.",
             unmatched, hcd_plural(unmatched));
  if (added > 0)
    hcd_warn(warnings,
             "The periodic sides were completed with %" PRId64 " facet%s that the period takes "
             "exactly onto the boundary. That is right for a decomposed OpenFOAM case. If they are "
             "a wall of no thickness, choose them as wall.",
             added, hcd_plural(added));
}

/* Drops the marks and the faces of the whole boundary that have turned out to be sides. */
static void take_from_wall(hcd_marks *marks, const hcd_keyed_list *parts,
                           const hcd_keyed_list *faces) {
  int64_t kept = 0;
  for (int64_t k = 0; k < marks->list.count; k++) {
    const hcd_mark *mark = &marks->list.items[k];
    if (mark->role != HCD_MARK_BOUNDARY ||
        hcd_look_up(parts, hcd_key_of_part(mark->part.point)) == HCD_NONE)
      marks->list.items[kept++] = *mark;
  }
  marks->list.count = kept;
  kept = 0;
  for (int64_t k = 0; k < marks->wall_faces.count; k++)
    if (hcd_look_up(faces, marks->wall_faces.items[k].key) == HCD_NONE)
      marks->wall_faces.items[kept++] = marks->wall_faces.items[k];
  marks->wall_faces.count = kept;
}

hcd_status hcd_mark_sides(hcd_marks *marks, const hcd_boundary *boundary,
                          const hcd_periods *periods, hcd_warnings *warnings) {
  hcd_grid *grid = marks->grid;
  hcd_context *context = grid->arena.context;
  const hcd_facet_kind unmarked = boundary->has_chosen_sides ? HCD_FACET_SPARE : HCD_FACET_SIDE;
  hcd_keyed_list parts = {0};
  hcd_keyed_list faces = {0};
  for (hcd_index k = 0; k < boundary->own.count; k++) {
    HCD_TRY(hcd_poll_at_search(context, k));
    const hcd_outer_facet *own = &boundary->own.items[k];
    const hcd_side_facet facet = hcd_side_facet_of(grid, own);
    if (own->kind != unmarked || !hcd_is_periodic(&boundary->all, periods, &facet))
      continue;
    HCD_APPEND(&grid->arena, marks->list, (hcd_mark){own->part, HCD_MARK_SIDE});
    HCD_APPEND(&context->scratch, parts, (hcd_keyed){hcd_key_of_part(own->part.point), k});
    HCD_APPEND(&context->scratch, faces, (hcd_keyed){own->face, k});
  }
  HCD_TRY(hcd_sort_list(context, &parts));
  HCD_TRY(hcd_sort_list(context, &faces));
  take_from_wall(marks, &parts, &faces);
  if (boundary->has_chosen_sides)
    warn_of_changes(&boundary->all, periods, warnings);
  return HCD_OK;
}
