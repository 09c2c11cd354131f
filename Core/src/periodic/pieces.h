/* Groups the facets of a boundary into pieces, and measures those. */
#ifndef HCD_PIECES_H
#define HCD_PIECES_H

#include "periodic/side_set.h"

typedef enum hcd_grouping {
  HCD_BY_LABEL,        /* the sides that have one label */
  HCD_CONNECTED_SIDES, /* the sides that share edges */
  HCD_SMOOTH_SIDES,    /* the same, but parted at creases */
  HCD_GROWN_SIDES,     /* the same, with the spare facets that continue them */
  HCD_BODIES           /* the whole boundary of each separate part of the mesh */
} hcd_grouping;

typedef struct hcd_piece {
  const hcd_side_set *sides;
  const hcd_keyed *members; /* [count]: their items are facets */
  const hcd_index *names;   /* [facets]: equal for the members of one piece */
  hcd_index count;
  double area, radius; /* the radius holds it, about its centroid */
  hcd_vec centroid, normal;
  double volume; /* that it encloses: negative for a hole */
} hcd_piece;

typedef HCD_LIST(hcd_piece) hcd_pieces;

static inline const hcd_side_facet *hcd_member(const hcd_piece *piece, hcd_index k) {
  return &piece->sides->facets.items[piece->members[k].item];
}

static inline bool hcd_is_member(const hcd_piece *piece, const hcd_side_facet *facet) {
  return piece->names[facet - piece->sides->facets.items] == piece->names[piece->members[0].item];
}

/* The pieces come by falling area, in scratch memory. */
hcd_status hcd_list_pieces(hcd_context *context, const hcd_side_set *sides, hcd_grouping grouping,
                           hcd_pieces *pieces);

#endif
