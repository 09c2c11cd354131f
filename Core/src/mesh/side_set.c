#include "mesh/side_set.h"

#include "base/closest_point.h"

/* Two meshes of one curved side lie this share of a facet apart at most, and their normals differ
 * by less than the angle with this cosine. */
static const double LARGEST_GAP = 0.15;
static const double LEAST_COSINE = 0.8;

/* Of the way from a corner to the middle. */
static const double INTO_FACET = 1e-3;

hcd_status hcd_complete_side_set(hcd_context *context, hcd_side_set *sides) {
  hcd_keyed_list keys = {0};
  HCD_POOL_LIST(&context->scratch, sides->facets);
  /* Ghosts repeat facets. Sorting also gives the same order on any number of ranks. */
  const hcd_side_facet *all = sides->facets.items;
  for (hcd_index k = 0; k < sides->facets.count; k++) {
    const hcd_vec *x = all[k].shape.corner;
    const uint64_t last = hcd_is_segment(&all[k].shape) ? 0 : hcd_hash_place(x[2]);
    HCD_APPEND(&context->scratch, keys,
               (hcd_keyed){hcd_hash_place(x[0]) + hcd_hash_place(x[1]) + last, k});
  }
  HCD_TRY(hcd_sort_list(context, &keys));
  HCD_NEW(&context->scratch, sides->facets.items, sides->facets.room);
  sides->facets.count = 0;
  for (int64_t k = 0; k < keys.count; k = hcd_run_end(&keys, k))
    sides->facets.items[sides->facets.count++] = all[keys.items[k].item];
  return hcd_build_tree_of(&context->scratch, (hcd_index)sides->facets.count, sides->facets.items,
                           sizeof(hcd_side_facet), &sides->tree);
}

typedef struct nearest_facet {
  const hcd_side_facet *facet;
  double gap;
} nearest_facet;

typedef struct search {
  const hcd_side_set *sides;
  hcd_vec place, outward;
  nearest_facet *best;
} search;

static bool keep_nearest(const void *data, hcd_index item) {
  const search *near = data;
  const hcd_side_facet *other = &near->sides->facets.items[near->sides->tree.given_as[item]];
  if (hcd_dot(other->outward, near->outward) > -LEAST_COSINE)
    return false;
  const double gap = hcd_length(hcd_way_to_triangle(near->place, &other->shape));
  if (gap < near->best->gap)
    *near->best = (nearest_facet){other, gap};
  return false;
}

const hcd_side_facet *hcd_find_opposite(const hcd_side_set *sides, const hcd_side_facet *facet,
                                        const hcd_motion *motion, hcd_vec place) {
  nearest_facet best = {NULL, LARGEST_GAP * hcd_longest_side(&facet->shape)};
  const search near = {sides, hcd_move(motion, place), hcd_turn(motion, facet->outward), &best};
  (void)hcd_any_near_segment(&sides->tree, near.place, (hcd_vec){0}, best.gap, keep_nearest, &near);
  return best.facet;
}

const hcd_side_facet *hcd_opposite_at_corner(const hcd_side_set *sides, const hcd_side_facet *facet,
                                             const hcd_motion *motion, hcd_vec corner) {
  const hcd_vec inwards = hcd_subtract(hcd_middle_of(&facet->shape), corner);
  return hcd_find_opposite(sides, facet, motion, hcd_add_scaled(corner, INTO_FACET, inwards));
}
