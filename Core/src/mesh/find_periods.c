/* Finds the periods from the sides alone. A motion takes one side's centroid to the other's, and
 * its mean normal to the other's inverted. That leaves one translation or one rotation to try. */
#include "base/closest_point.h"
#include "base/sets.h"
#include "mesh/side_set.h"

static const double AREA_TOLERANCE = 0.05;

/* This share of a side's samples must find the other side. */
static const double LEAST_FIT = 0.9;

/* Periods this close, relative to their size, are one. */
static const double SAME_PERIOD = 1e-2;

enum { SAMPLES = 200, MOST_SIDES = 64 };

typedef struct side {
  hcd_index name, count;
  double area;
  hcd_vec centroid, normal;
  hcd_bounds bounds;
  bool is_paired;
} side;

typedef struct pairing {
  const hcd_side_set *set;
  hcd_index *name_of; /* [facets]: the first facet of each one's side */
  int count;
  side sides[MOST_SIDES];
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
      work->sides[work->count++] = (side){.name = f, .bounds = hcd_empty_bounds()};
    side *own = work->sides;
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
  for (side *own = work->sides; own < work->sides + work->count; own++) {
    own->centroid = hcd_scale(1 / own->area, own->centroid);
    own->normal = hcd_normalise(own->normal);
  }
  return true;
}

/* The mean gap that a period leaves between two sides, or infinity if it does not fit them. */
static double misfit(const pairing *work, const side *from, const side *to,
                     const hcd_period *period) {
  const hcd_motion motion = hcd_motion_of(period);
  const hcd_side_facet *facets = work->set->facets.items;
  double gaps = 0;
  int tried = 0;
  int found = 0;
  for (hcd_index f = from->name, seen = 0; f < work->set->facets.count; f++) {
    if (work->name_of[f] != from->name || seen++ % (from->count / SAMPLES + 1) != 0)
      continue;
    const hcd_vec corner = facets[f].shape.corner[tried++ % 2];
    const hcd_side_facet *other = hcd_find_opposite(work->set, &facets[f], &motion, corner);
    if (other && work->name_of[other - facets] == to->name) {
      gaps += hcd_length(hcd_way_to_triangle(hcd_move(&motion, corner), &other->shape));
      found++;
    }
  }
  return found >= LEAST_FIT * tried ? gaps / found : INFINITY;
}

static hcd_vec without_noise(hcd_vec way) {
  const double noise = 1e-9 * hcd_length(way);
  return (hcd_vec){fabs(way.x) < noise ? 0 : way.x, fabs(way.y) < noise ? 0 : way.y,
                   fabs(way.z) < noise ? 0 : way.z};
}

/* The bounds are exact where two meshes of a curved side differ, and the centroids average noise.
 */
static bool try_translation(const pairing *work, const side *from, const side *to,
                            hcd_period *period) {
  const hcd_vec shifts[2] = {
      hcd_scale(0.5, hcd_add(hcd_subtract(to->bounds.low, from->bounds.low),
                             hcd_subtract(to->bounds.high, from->bounds.high))),
      hcd_subtract(to->centroid, from->centroid)};
  double least = INFINITY;
  for (int k = 0; k < 2; k++) {
    hcd_period trial = {0};
    hcd_store_vec(without_noise(shifts[k]), trial.translation);
    const double gap = misfit(work, from, to, &trial);
    if (gap < 0.9 * least && hcd_dot(shifts[k], from->normal) < 0) {
      least = gap;
      *period = trial;
    }
  }
  return least < INFINITY;
}

/* The axis is square to the moves of both the centroid and the normal. */
static bool try_rotation(const pairing *work, const side *from, const side *to,
                         hcd_period *period) {
  const hcd_vec chord = hcd_subtract(to->centroid, from->centroid);
  const hcd_vec target = hcd_scale(-1, to->normal);
  const hcd_vec axis = hcd_upright(
      without_noise(hcd_normalise(hcd_cross(chord, hcd_subtract(target, from->normal)))));
  const double along = hcd_dot(from->normal, axis) * hcd_dot(target, axis);
  double angle =
      atan2(hcd_dot(hcd_cross(from->normal, target), axis), hcd_dot(from->normal, target) - along);
  if (hcd_squared_length(axis) == 0 || fabs(angle) < 1e-6)
    return false;
  const double sectors = round(2 * HCD_PI / angle);
  if (fabs(sectors * angle / (2 * HCD_PI) - 1) < 1e-5)
    angle = 2 * HCD_PI / sectors;
  hcd_vec centre = hcd_add_scaled(hcd_add_scaled(from->centroid, 0.5, chord), 0.5 / tan(angle / 2),
                                  hcd_cross(axis, chord));
  centre = hcd_add_scaled(centre, -hcd_dot(centre, axis), axis);
  *period = (hcd_period){.angle = angle * (180 / HCD_PI)};
  hcd_store_vec(axis, period->axis);
  if (hcd_length(centre) > 1e-9 * hcd_length(from->centroid))
    hcd_store_vec(centre, period->centre);
  return misfit(work, from, to, period) < INFINITY;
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

/* Pairs the two nearest sides that fit. Gives false if there are none, or too many periods. */
static bool pair_next(pairing *work, bool by_rotation, hcd_periods *periods) {
  side *pair[2] = {NULL, NULL};
  hcd_period best = {0};
  double least = INFINITY;
  for (side *from = work->sides; from < work->sides + work->count; from++)
    for (side *to = from + 1; !from->is_paired && to < work->sides + work->count; to++) {
      hcd_period period;
      const double apart = hcd_distance(from->centroid, to->centroid);
      if (to->is_paired || apart >= least || fabs(to->area / from->area - 1) > AREA_TOLERANCE ||
          !(by_rotation ? try_rotation : try_translation)(work, from, to, &period))
        continue;
      least = apart;
      best = period;
      pair[0] = from;
      pair[1] = to;
    }
  if (!pair[0])
    return false;
  if (!is_known(periods, &best, pair[0]->centroid)) {
    if (periods->count == 3)
      return false;
    best.angle = fabs(best.angle);
    periods->items[periods->count++] = best;
  }
  pair[0]->is_paired = pair[1]->is_paired = true;
  return true;
}

static bool pair_all(pairing *work, hcd_periods *periods) {
  int pairs = 0;
  periods->count = 0;
  for (int by_rotation = 0; by_rotation < 2; by_rotation++)
    while (pair_next(work, by_rotation, periods))
      pairs++;
  return 2 * pairs == work->count;
}

hcd_status hcd_find_periods(hcd_context *context, const hcd_side_set *sides, hcd_periods *periods) {
  pairing work = {.set = sides};
  for (int by_label = 0; by_label < 2; by_label++) {
    HCD_TRY(group_facets(context, &work, by_label));
    if (measure_sides(&work) && pair_all(&work, periods))
      return HCD_OK;
  }
  HCD_FAIL(
      context, HCD_ERROR_INPUT,
      "The periodic sides do not pair up: no translation or rotation takes each to another. "
      "Choose both sides of each pair and nothing else, or give the translations or the angle.");
}
