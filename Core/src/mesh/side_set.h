/* Facets that may be periodic sides, and the search among them for the opposite of a place. */
#ifndef HCD_SIDE_SET_H
#define HCD_SIDE_SET_H

#include "mesh/mesh.h"

typedef struct hcd_side_facet {
  hcd_triangle shape;
  hcd_vec outward;
  int64_t ids[3];
  int32_t label;
} hcd_side_facet;

typedef struct hcd_side_set {
  HCD_LIST(hcd_side_facet) facets;
  hcd_box_tree tree;
} hcd_side_set;

/* Adds the facets of the other ranks, and builds the tree, in scratch memory. */
hcd_status hcd_complete_side_set(hcd_context *context, hcd_side_set *sides);

/* The facet that faces `facet` once that is moved, nearest to where `place` on it goes; or NULL. */
const hcd_side_facet *hcd_find_opposite(const hcd_side_set *sides, const hcd_side_facet *facet,
                                        const hcd_motion *motion, hcd_vec place);

/* The same from a little way into the facet, which tells the two sides of a slit apart. */
const hcd_side_facet *hcd_opposite_at_corner(const hcd_side_set *sides, const hcd_side_facet *facet,
                                             const hcd_motion *motion, hcd_vec corner);

/* Pairs the sides, and gives the period of each pair once. */
hcd_status hcd_find_periods(hcd_context *context, const hcd_side_set *sides, hcd_periods *periods);

#endif
