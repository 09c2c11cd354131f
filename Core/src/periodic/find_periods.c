/* Pairs of like pieces propose motions, each is verified on every facet of the sides, and a greedy
 * set cover picks the periods. Two steps of one side fit each other too, but nothing else. */
#include "periodic/find_periods.h"

#include "periodic/check_periods.h"
#include "periodic/fit_sides.h"

/* Pieces whose areas differ by more are not tried. Two meshes of a curved side differ a little. */
static const double LIKE_AREA = 0.05;

/* The largest pieces of each grouping propose motions. The time grows with the square of this. */
enum { MOST_PIECES = 64 };

/* Areas within this share are equal, since facets along a rim may or may not find an opposite. */
static const double SAME_AREA = 0.01;

/* Up to this share of the sides' area may stay unmatched, with a warning in place of an error. */
static const double MOST_UNMATCHED = 0.1;

typedef struct candidate {
  hcd_period period;
  hcd_vec place; /* on a piece that it was fitted to */
  double apart;  /* its two pieces */
  double paired; /* the area that it takes from side to side, of what is left */
  double gap;    /* the mean */
} candidate;

typedef struct cover {
  hcd_context *context;
  const hcd_side_set *sides;
  HCD_LIST(candidate) candidates;
  bool *is_matched; /* [facets] */
  double left;      /* the sides' area that is not */
} cover;

static bool is_known(const cover *work, const candidate *fresh, double radius) {
  const hcd_motion motion = hcd_motion_of(&fresh->period);
  for (int64_t k = 0; k < 2 * work->candidates.count; k++) {
    const hcd_motion forwards = hcd_motion_of(&work->candidates.items[k / 2].period);
    const hcd_motion known = k % 2 ? hcd_inverse(&forwards) : forwards;
    double apart = hcd_distance(hcd_move(&known, fresh->place), hcd_move(&motion, fresh->place));
    for (int row = 0; row < 3; row++)
      apart = hcd_max(apart, radius * hcd_distance(known.row[row], motion.row[row]));
    if (apart <= work->sides->rounding)
      return true;
  }
  return false;
}

static hcd_status propose(cover *work, hcd_grouping grouping) {
  hcd_pieces pieces;
  HCD_TRY(hcd_list_pieces(work->context, work->sides, grouping, &pieces));
  for (int64_t j = 1; j < pieces.count && j < MOST_PIECES; j++)
    for (int64_t i = 0; i < j; i++) {
      const hcd_piece *from = &pieces.items[i];
      const hcd_piece *to = &pieces.items[j];
      candidate fresh = {.place = from->centroid,
                         .apart = hcd_distance(from->centroid, to->centroid)};
      HCD_TRY(hcd_poll(work->context, 0));
      if (to->area >= (1 - LIKE_AREA) * from->area && hcd_fit_sides(from, to, &fresh.period) &&
          !is_known(work, &fresh, from->radius))
        HCD_APPEND(&work->context->scratch, work->candidates, fresh);
    }
  return HCD_OK;
}

/* Scores a candidate on the facets that are left. It gives up once it cannot pair `needed`. */
static hcd_status verify(const cover *work, candidate *tried, double needed) {
  const hcd_motion motion = hcd_motion_of(&tried->period);
  double within_reach = work->left;
  double gaps = 0;
  tried->paired = 0;
  for (hcd_index f = 0; f < work->sides->facets.count && within_reach >= needed; f++) {
    HCD_TRY(hcd_poll_at_search(work->context, f));
    const hcd_side_facet *facet = &work->sides->facets.items[f];
    if (facet->kind != HCD_FACET_SIDE || work->is_matched[f])
      continue;
    const double area = hcd_measure_of(&facet->shape);
    double gap = 0;
    if (hcd_match_facet(work->sides, &motion, facet, &gap) == HCD_PAIRED) {
      tried->paired += area;
      gaps += area * gap;
    } else {
      within_reach -= area;
    }
  }
  tried->gap = hcd_max(gaps / tried->paired, work->sides->rounding);
  return HCD_OK;
}

/* The one that fits more; then one that fits much closer; then the simpler; then the shorter. */
static bool is_better(const candidate *a, const candidate *b) {
  if (fabs(a->paired - b->paired) > SAME_AREA * b->paired)
    return a->paired > b->paired;
  if (hcd_min(a->gap, b->gap) < HCD_MUCH_BETTER * hcd_max(a->gap, b->gap))
    return a->gap < b->gap;
  if ((a->period.angle == 0) != (b->period.angle == 0))
    return a->period.angle == 0;
  return a->apart < (1 - SAME_AREA) * b->apart;
}

/* Its `paired` is 0 if no candidate pairs anything that is left. */
static hcd_status find_best(const cover *work, candidate *best) {
  *best = (candidate){0};
  for (int64_t k = 0; k < work->candidates.count && work->left > 0; k++) {
    candidate tried = work->candidates.items[k];
    HCD_TRY(verify(work, &tried, (1 - SAME_AREA) * best->paired));
    if (tried.paired > 0 && is_better(&tried, best))
      *best = tried;
  }
  return HCD_OK;
}

/* Takes out what a period matches, if there is one, and measures the rest. */
static void take_out(cover *work, const hcd_period *period) {
  const hcd_motion motion = period ? hcd_motion_of(period) : (hcd_motion){0};
  work->left = 0;
  for (hcd_index f = 0; f < work->sides->facets.count; f++) {
    const hcd_side_facet *facet = &work->sides->facets.items[f];
    double gap = 0;
    if (facet->kind != HCD_FACET_SIDE || work->is_matched[f])
      continue;
    work->is_matched[f] =
        period && hcd_match_facet(work->sides, &motion, facet, &gap) != HCD_UNMATCHED;
    if (!work->is_matched[f])
      work->left += hcd_measure_of(&facet->shape);
  }
}

static bool are_two_pitches(const hcd_periods *periods, const hcd_period *other) {
  for (const hcd_period *own = periods->items; own < periods->items + periods->count; own++)
    if ((own->angle == 0) == (other->angle == 0) &&
        hcd_are_parallel(hcd_vec_of(own->angle != 0 ? own->axis : own->translation),
                         hcd_vec_of(own->angle != 0 ? other->axis : other->translation)))
      return true;
  return false;
}

hcd_status hcd_find_periods(hcd_context *context, const hcd_side_set *sides, hcd_periods *periods) {
  cover work = {.context = context, .sides = sides};
  HCD_NEW(&context->scratch, work.is_matched, sides->facets.count);
  for (hcd_grouping grouping = HCD_BY_LABEL; grouping <= HCD_GROWN_SIDES; grouping++)
    HCD_TRY(propose(&work, grouping));
  take_out(&work, NULL);
  const double area = work.left;
  candidate best;
  for (periods->count = 0;;) {
    HCD_TRY(find_best(&work, &best));
    if (best.paired == 0 || hcd_add_to_periods(periods, &best.period))
      break;
    take_out(&work, &best.period);
  }
  if (periods->count > 0 && work.left <= MOST_UNMATCHED * area)
    return HCD_OK;
  if (best.paired > 0 && are_two_pitches(periods, &best.period))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The periodic sides pair up with two pitches, as blade rows with different numbers of "
             "blades do, and no one period is right for both. " HCD_CURE_FOR_ROWS);
  HCD_FAIL(context, HCD_ERROR_INPUT,
           "The periodic sides do not pair up: no translations, nor a rotation with a translation "
           "along its axis, take each to another. Choose both sides of each pair and nothing else. "
           "Patches that lie on each other, as at a fan or a sliding interface, are no periodic "
           "sides.");
}
