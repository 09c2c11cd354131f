/* Finds the motion that takes one periodic side to another. */
#ifndef HCD_FIT_SIDES_H
#define HCD_FIT_SIDES_H

#include "mesh/side_set.h"

/* The facets of a set that have one name. */
typedef struct hcd_side {
  const hcd_side_set *set;
  const hcd_index *name_of; /* [facets] */
  hcd_index name, count;    /* the name is its first facet */
  double area;
  hcd_vec centroid, normal;
  hcd_bounds bounds;
  bool is_paired;
} hcd_side;

/* Whether the simplest motion that fits is of the kind asked for: a translation, or else a rotation
 * or a screw. An angle comes out positive, for which the period may lead the other way. */
bool hcd_fit_sides(const hcd_side *from, const hcd_side *to, bool by_rotation, hcd_period *period);

#endif
