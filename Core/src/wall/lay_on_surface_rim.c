/* Tells a curve that runs just outside the rim from one that leaves the mesh. Both are outside for
 * a stretch. One that leaves touches the rim, and then draws away fast for its length. */
#include "base/disjoint_sets.h"
#include "base/sort.h"
#include "wall/lay_on_surface_steps.h"

/* An arc over a side of a regular hexagon still follows the rim. */
static const double STEEPEST = 0.15;

/* A curve this share of the mesh's size from the rim touches it. */
static const double TOUCHING = 1e-8;

typedef struct stretch {
  double length, nearest, farthest;
} stretch;

/* Pieces that share an end are of one stretch. */
static hcd_status join_pieces(const hcd_laying *job, hcd_index **sets) {
  const hcd_index count = (hcd_index)job->outside.count;
  hcd_keyed *ends = NULL;
  HCD_NEW(job->work, ends, 2 * count);
  for (hcd_index k = 0; k < 2 * count; k++)
    ends[k] = (hcd_keyed){hcd_hash_place(job->outside.items[k / 2].end[k % 2]), k / 2};
  HCD_TRY(hcd_create_sets(job->work, count, sets));
  return hcd_unite_equal_keys(job->mesh->context, 2 * count, ends, *sets);
}

hcd_status hcd_lay_along_rim(hcd_laying *job) {
  const hcd_index count = (hcd_index)job->outside.count;
  const double touching = TOUCHING * job->mesh->size + 2 * job->noise;
  hcd_index *parent = NULL;
  stretch *stretches = NULL;
  HCD_NEW(job->work, stretches, count);
  HCD_TRY(join_pieces(job, &parent));
  for (hcd_index k = 0; k < count; k++)
    stretches[k].nearest = INFINITY;
  for (hcd_index k = 0; k < count; k++) {
    const hcd_outside_piece *piece = &job->outside.items[k];
    stretch *whole = &stretches[hcd_root_of(parent, k)];
    whole->length += hcd_distance(piece->end[0], piece->end[1]);
    for (int end = 0; end < 2; end++) {
      whole->farthest = hcd_max(whole->farthest, piece->overshoot[end]);
      whole->nearest = hcd_min(whole->nearest, piece->overshoot[end]);
    }
  }
  for (hcd_index k = 0; k < count; k++) {
    const stretch *whole = &stretches[hcd_root_of(parent, k)];
    const hcd_outside_piece *piece = &job->outside.items[k];
    hcd_free_part part = piece->laid;
    const bool leaves = whole->nearest <= touching && whole->farthest > STEEPEST * whole->length;
    const bool heads_away = fabs(piece->overshoot[1] - piece->overshoot[0]) >
                            hcd_distance(part.shape.corner[0], part.shape.corner[1]);
    if (leaves || heads_away) {
      /* Only the stretch's nearest place stays, in case nothing else of the curve does. */
      const int end = piece->overshoot[1] < piece->overshoot[0];
      if (piece->overshoot[end] > whole->nearest)
        continue;
      const hcd_vec place = part.shape.corner[end];
      part.shape = (hcd_triangle){{place, place, place}};
    }
    HCD_APPEND(job->work, job->laid, part);
  }
  return HCD_OK;
}
