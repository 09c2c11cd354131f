/* Finds the periods from the sides alone: groups their facets, and pairs the groups. */
#include "base/sets.h"
#include "mesh/fit_sides.h"

static const double AREA_TOLERANCE = 0.05;

/* Periods this close, relative to their size, are one. */
static const double SAME_PERIOD = 1e-2;

enum { MOST_SIDES = 64 };

typedef struct pairing {
  const hcd_side_set *set;
  hcd_index *name_of; /* [facets]: the first facet of each one's side */
  int count;
  hcd_side sides[MOST_SIDES];
} pairing;

/* A side is a smooth piece, or else all that has one label. */
static hcd_status group_facets(hcd_context *context, pairing *work, bool by_label) {
  const hcd_side_facet *facets = work->set->facets.items;
  hcd_keyed_list keys = {0};
  HCD_TRY(hcd_create_sets(&context->scratch, work->set->facets.count, &work->name_of));
  for (hcd_index k = 0; k < 3 * work->set->facets.count; k++) {
    const uint64_t place = hcd_hash_place(facets[k / 3].shape.corner[k % 3]);
    HCD_APPEND(&context->scratch, keys,
               (hcd_keyed){by_label ? (uint32_t)facets[k / 3].label : place, k / 3});
  }
  HCD_TRY(hcd_sort_list(context, &keys));
  for (int64_t k = 1; k < keys.count; k++)
    for (int64_t other = k - 1; other >= 0 && keys.items[other].key == keys.items[k].key; other--)
      if (by_label || hcd_dot(facets[keys.items[k].item].outward,
                              facets[keys.items[other].item].outward) > 0.7) {
        hcd_unite(work->name_of, keys.items[k].item, keys.items[other].item);
        break;
      }
  return HCD_OK;
}

static bool measure_sides(pairing *work) {
  work->count = 0;
  for (hcd_index f = 0; f < work->set->facets.count; f++) {
    const hcd_side_facet *facet = &work->set->facets.items[f];
    const hcd_index name = work->name_of[f] = hcd_root_of(work->name_of, f);
    if (name == f && work->count == MOST_SIDES)
      return false;
    if (name == f)
      work->sides[work->count++] = (hcd_side){
          .set = work->set, .name_of = work->name_of, .name = f, .bounds = hcd_empty_bounds()};
    hcd_side *own = work->sides;
    while (own->name != name)
      own++;
    const double area = hcd_measure_of(&facet->shape);
    own->count++;
    own->area += area;
    own->centroid = hcd_add_scaled(own->centroid, area, hcd_middle_of(&facet->shape));
    own->normal = hcd_add_scaled(own->normal, area, facet->outward);
    for (int k = 0; k < 3; k++)
      hcd_extend(&own->bounds, facet->shape.corner[k]);
  }
  for (hcd_side *own = work->sides; own < work->sides + work->count; own++) {
    own->centroid = hcd_scale(1 / own->area, own->centroid);
    own->normal = hcd_normalise(own->normal);
  }
  return true;
}

/* Forwards or backwards. A period may be found twice, as before and behind a blade. */
static bool is_known(const hcd_periods *periods, const hcd_period *period, hcd_vec place) {
  const hcd_motion motion = hcd_motion_of(period);
  const hcd_vec moved = hcd_move(&motion, place);
  for (int k = 0; k < periods->count; k++) {
    const hcd_motion known = hcd_motion_of(&periods->items[k]);
    if (hcd_min(hcd_distance(hcd_move(&known, place), moved),
                hcd_distance(hcd_move(&known, moved), place)) <=
        SAME_PERIOD * hcd_distance(moved, place))
      return true;
  }
  return false;
}

typedef struct side_pair {
  hcd_side *from, *to;
  hcd_period period;
  double apart;
  int support; /* the pairs that have this period */
} side_pair;

typedef HCD_LIST(side_pair) side_pairs;

static hcd_status list_pairs(hcd_context *context, pairing *work, bool by_rotation,
                             side_pairs *pairs) {
  for (hcd_side *from = work->sides; from < work->sides + work->count; from++)
    for (hcd_side *to = from + 1; !from->is_paired && to < work->sides + work->count; to++) {
      side_pair pair = {from, to, .apart = hcd_distance(from->centroid, to->centroid)};
      HCD_TRY(hcd_poll(context, 0));
      if (!to->is_paired && fabs(to->area / from->area - 1) <= AREA_TOLERANCE &&
          hcd_fit_sides(from, to, by_rotation, &pair.period))
        HCD_APPEND(&context->scratch, *pairs, pair);
    }
  for (int64_t k = 0; k < pairs->count; k++) {
    const hcd_periods own = {1, {pairs->items[k].period}};
    for (const side_pair *other = pairs->items; other < pairs->items + pairs->count; other++)
      pairs->items[k].support += is_known(&own, &other->period, other->from->centroid);
  }
  return HCD_OK;
}

/* Sides of one shape also fit crosswise, but the true period fits the most. Then the nearest. */
static const side_pair *best_pair(const side_pairs *pairs) {
  const side_pair *best = NULL;
  for (int64_t k = 0; k < pairs->count; k++) {
    const side_pair *pair = &pairs->items[k];
    if (!pair->from->is_paired && !pair->to->is_paired &&
        (!best || pair->support > best->support ||
         (pair->support == best->support && pair->apart < best->apart)))
      best = pair;
  }
  return best;
}

/* Leaves sides unpaired if there are too many periods. */
static hcd_status pair_sides(hcd_context *context, pairing *work, hcd_periods *periods,
                             int *paired) {
  periods->count = 0;
  for (int by_rotation = 0; by_rotation < 2; by_rotation++) {
    side_pairs pairs = {0};
    HCD_TRY(list_pairs(context, work, by_rotation, &pairs));
    for (const side_pair *pair; (pair = best_pair(&pairs)); *paired += 2) {
      if (!is_known(periods, &pair->period, pair->from->centroid)) {
        if (periods->count == 3)
          return HCD_OK;
        periods->items[periods->count++] = pair->period;
      }
      pair->from->is_paired = pair->to->is_paired = true;
    }
  }
  return HCD_OK;
}

hcd_status hcd_find_periods(hcd_context *context, const hcd_side_set *sides, hcd_periods *periods) {
  pairing work = {.set = sides};
  for (int by_label = 0; by_label < 2; by_label++) {
    int paired = 0;
    HCD_TRY(group_facets(context, &work, by_label));
    if (!measure_sides(&work))
      continue;
    HCD_TRY(pair_sides(context, &work, periods, &paired));
    if (paired == work.count)
      return HCD_OK;
  }
  HCD_FAIL(
      context, HCD_ERROR_INPUT,
      "The periodic sides do not pair up: no translation or rotation takes each to another. "
      "Choose both sides of each pair and nothing else, or give the translations or the angle. "
      "Patches that lie on each other, as at a fan or a sliding interface, are no periodic sides.");
}
