/* The one routine that says which points lie at a place.
 *
 * Two points match if rounding can explain the gap in each coordinate, and if the gap is small
 * beside the cells at both. The second test keeps the layers of a boundary layer apart. */
#ifndef HCD_MATCH_POINTS_H
#define HCD_MATCH_POINTS_H

#include "base/kd_tree.h"
#include "base/rounding.h"

/* Set the first three members, and open it. */
typedef struct hcd_matcher {
  const hcd_vec *points;
  const hcd_rounding *rounding; /* the coarser of the two sides'; NULL if any gap may be meant */
  const float *largest_gaps;    /* [points], or NULL: no match lies farther from a point */
  hcd_kd_tree tree;
} hcd_matcher;

/* Reorders and keeps `members`, whose items are the points that can be found. */
hcd_status hcd_open_matcher(hcd_arena *arena, hcd_keyed_list members, hcd_matcher *matcher);

/* The farthest that a match can lie from `place` by rounding, for those who narrow the search. */
double hcd_match_radius(const hcd_rounding *rounding, hcd_vec place);

/* Visits the members that match `place`, within `largest_gap` of it. */
void hcd_visit_matches(const hcd_matcher *matcher, hcd_vec place, double largest_gap,
                       hcd_point_visitor visit, void *data);

/* The nearest of those, or HCD_NONE. */
hcd_index hcd_nearest_match(const hcd_matcher *matcher, hcd_vec place, double largest_gap);

/* Unites a member with all that it matches, in the sets of base/disjoint_sets.h. */
void hcd_unite_matches(const hcd_matcher *matcher, hcd_index member, hcd_index *sets);

#endif
