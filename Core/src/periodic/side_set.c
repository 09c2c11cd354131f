#include "periodic/side_set.h"

#include "base/closest_point.h"

/* Two meshes of one curved side lie this share of a facet apart at most, and their normals differ
 * by less than the angle with this cosine. More would pair the two faces of a thin blade. */
static const double LARGEST_GAP = 0.15;
static const double LEAST_COSINE = 0.8;

hcd_status hcd_gather_side_set(hcd_context *context, const hcd_rounding *rounding,
                               hcd_bounds bounds, hcd_side_set *sides) {
  sides->rounding = 2 * hcd_rounding_radius(rounding, hcd_farthest_corner(bounds)) +
                    HCD_MESHING_TOLERANCE * hcd_diagonal_of(bounds);
  hcd_keyed_list keys = {0};
  HCD_ALLGATHER_LIST(&context->scratch, sides->facets);
  /* Ghosts repeat facets. Sorting also gives the same order on any number of ranks. */
  const hcd_side_facet *all = sides->facets.items;
  for (hcd_index k = 0; k < sides->facets.count; k++) {
    const hcd_vec *x = all[k].shape.corner;
    const uint64_t last = hcd_is_segment(&all[k].shape) ? 0 : hcd_hash_place(x[2]);
    const bool is_back = hcd_dot(all[k].outward, hcd_upright(all[k].outward)) < 0;
    HCD_APPEND(&context->scratch, keys,
               (hcd_keyed){hcd_hash_place(x[0]) + hcd_hash_place(x[1]) + last + is_back, k});
  }
  HCD_TRY(hcd_sort_list(context, &keys));
  HCD_NEW(&context->scratch, sides->facets.items, keys.count);
  sides->facets.room = keys.count;
  sides->facets.count = 0;
  for (int64_t k = 0; k < keys.count; k = hcd_run_end(&keys, k))
    sides->facets.items[sides->facets.count++] = all[keys.items[k].item];
  return hcd_build_bvh_of(&context->scratch, (hcd_index)sides->facets.count, sides->facets.items,
                          sizeof(hcd_side_facet), &sides->tree);
}

typedef struct search {
  const hcd_side_map *map;
  hcd_vec place, outward;
  double reach;
  hcd_opposite *best;
} search;

static bool keep_nearest(const void *data, hcd_index item) {
  const search *near = data;
  const hcd_side_set *sides = near->map->sides;
  const hcd_side_facet *other = &sides->facets.items[sides->tree.given_as[item]];
  if (other->kind > near->map->onto || hcd_dot(other->outward, near->outward) > -LEAST_COSINE)
    return false;
  const double gap = hcd_length(hcd_offset_to_triangle(near->place, &other->shape));
  if (gap < hcd_min(near->best->gap, near->reach))
    *near->best = (hcd_opposite){other, gap};
  return false;
}

hcd_opposite hcd_find_opposite(const hcd_side_map *map, const hcd_side_facet *facet,
                               hcd_vec place) {
  hcd_opposite best = {NULL, INFINITY};
  const search near = {map, hcd_move(&map->motion, place), hcd_turn(&map->motion, facet->outward),
                       LARGEST_GAP * hcd_longest_side(&facet->shape), &best};
  (void)hcd_any_near_segment(&map->sides->tree, near.place, (hcd_vec){0}, near.reach, keep_nearest,
                             &near);
  return best;
}

double hcd_corner_gap(const hcd_side_map *map, const hcd_side_facet *facet) {
  double gap = 0;
  for (int k = 0; k < 3 && gap < INFINITY; k++)
    gap = hcd_max(gap, hcd_find_opposite(map, facet, facet->shape.corner[k]).gap);
  return gap;
}

double hcd_exact_gap(const hcd_side_set *sides, const hcd_side_facet *facet) {
  return HCD_EXACT_SHARE * hcd_longest_side(&facet->shape) + sides->rounding;
}

/* What nobody chose must fit exactly, or a thin trailing edge would become a periodic side. */
hcd_match hcd_match_facet(const hcd_side_set *sides, const hcd_motion *period,
                          const hcd_side_facet *facet, double *gap) {
  const hcd_vec middle = hcd_middle_of(&facet->shape);
  for (hcd_facet_kind onto = facet->kind; onto <= HCD_FACET_SPARE; onto++)
    for (int backwards = 0; backwards < 2; backwards++) {
      const hcd_side_map map = {sides, backwards ? hcd_inverse(period) : *period, onto};
      if (!hcd_find_opposite(&map, facet, middle).facet)
        continue;
      *gap = hcd_min(hcd_corner_gap(&map, facet), LARGEST_GAP * hcd_longest_side(&facet->shape));
      if (onto == HCD_FACET_SIDE)
        return HCD_PAIRED;
      if (*gap <= hcd_exact_gap(sides, facet))
        return HCD_COMPLETED;
    }
  return HCD_UNMATCHED;
}
