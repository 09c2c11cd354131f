/* The facets of a boundary, and the search among them for the one that a motion takes a facet to.
 */
#ifndef HCD_SIDE_SET_H
#define HCD_SIDE_SET_H

#include "base/bvh.h"
#include "base/motion.h"
#include "base/ranks.h"
#include "base/rounding.h"
#include "base/sort.h"

/* A gap of this share of a facet is none. Less would ask for more digits in a given period. */
#define HCD_EXACT_SHARE 1e-3

/* A search for one kind takes in those before it. */
typedef enum hcd_facet_kind {
  HCD_FACET_SIDE,  /* chosen as a periodic side; with none chosen, all that may be one */
  HCD_FACET_SPARE, /* it may complete the chosen sides */
  HCD_FACET_TAKEN  /* it is something else, such as a wall */
} hcd_facet_kind;

typedef struct hcd_side_facet {
  hcd_triangle shape;
  hcd_vec outward;
  int64_t ids[3];
  int32_t label;
  hcd_facet_kind kind;
} hcd_side_facet;

typedef struct hcd_side_set {
  HCD_LIST(hcd_side_facet) facets;
  hcd_bvh tree;
  double rounding; /* how far it, and the mesh generator, may have moved partners apart */
} hcd_side_set;

/* Adds the facets of the other ranks, and builds the tree, in scratch memory. `rounding` and
 * `bounds` are the whole mesh's. */
hcd_status hcd_gather_side_set(hcd_context *context, const hcd_rounding *rounding,
                               hcd_bounds bounds, hcd_side_set *sides);

/* A motion, and the facets that it may take others to. */
typedef struct hcd_side_map {
  const hcd_side_set *sides;
  hcd_motion motion;
  hcd_facet_kind onto;
} hcd_side_map;

typedef struct hcd_opposite {
  const hcd_side_facet *facet; /* or NULL */
  double gap;                  /* or infinity */
} hcd_opposite;

/* The facet that faces `facet` once that is moved, nearest to where `place` on it goes. */
hcd_opposite hcd_find_opposite(const hcd_side_map *map, const hcd_side_facet *facet, hcd_vec place);

/* The largest gap that the motion leaves at a facet's corners. */
double hcd_corner_gap(const hcd_side_map *map, const hcd_side_facet *facet);

/* The gap up to which a facet counts as lying exactly on its opposite. */
double hcd_exact_gap(const hcd_side_set *sides, const hcd_side_facet *facet);

typedef enum hcd_match {
  HCD_UNMATCHED,
  HCD_COMPLETED, /* it or its opposite is spare */
  HCD_PAIRED     /* both are sides */
} hcd_match;

/* What a period, forwards or backwards, makes of a facet. */
hcd_match hcd_match_facet(const hcd_side_set *sides, const hcd_motion *period,
                          const hcd_side_facet *facet, double *gap);

#endif
