/* What the steps of laying a free wall share. */
#ifndef HCD_LAY_ON_SURFACE_STEPS_H
#define HCD_LAY_ON_SURFACE_STEPS_H

#include "base/sort.h"
#include "wall/lay_on_surface.h"

/* A piece of a curve that passes outside the rim. */
typedef struct hcd_outside_piece {
  hcd_free_part laid;  /* on the rim */
  hcd_vec end[2];      /* as given */
  double overshoot[2]; /* how far each end is beyond the rim */
} hcd_outside_piece;

typedef struct hcd_laying {
  const hcd_mesh *mesh;
  hcd_arena *work;
  hcd_bvh tree;                  /* of the cells that may be near */
  hcd_index *cells;              /* [tree.item_count]: their numbers, in the order given */
  double noise;                  /* places this close count as one */
  hcd_keyed_list sides_by_point; /* the periodic facets, under each of their ends */
  hcd_free_parts laid;
  HCD_LIST(hcd_outside_piece) outside;
} hcd_laying;

/* A point repeats its place. */
hcd_status hcd_lay_segment(hcd_laying *job, hcd_vec a, hcd_vec b, int32_t label);

/* Lays the outside pieces that follow the rim, once all segments are done. */
hcd_status hcd_lay_along_rim(hcd_laying *job);

/* Lays all the parts that are triangles. */
hcd_status hcd_lay_triangles(hcd_laying *job, hcd_index count, const hcd_free_part *parts);

/* Where the gap between two surfaces was likelier meant than the curve in which they cross. The
 * labels of `laid` number the parts `given`. */
void hcd_warn_of_crossing(const hcd_mesh *mesh, const hcd_free_part *given,
                          const hcd_free_parts *laid, hcd_warnings *warnings);

/* Shares of a segment's length. */
typedef struct hcd_span {
  double from, to;
} hcd_span;

/* Exact at both ends. */
static inline hcd_vec hcd_place_along(hcd_vec a, hcd_vec b, double share) {
  return share == 1 ? b : hcd_add_scaled(a, share, hcd_subtract(b, a));
}

/* The part of a span where a linear function, given at the segment's ends, is not negative. */
static inline hcd_span hcd_clip_span(hcd_span span, double at_start, double at_end) {
  if (at_start < 0)
    span.from = at_end < 0 ? 2 : hcd_max(span.from, at_start / (at_start - at_end));
  else if (at_end < 0)
    span.to = hcd_min(span.to, at_start / (at_start - at_end));
  return span;
}

/* Zero for a triangle that has no plane. */
hcd_vec hcd_unit_normal_of(const hcd_triangle *triangle);

/* The part of a span of the segment that lies over a triangle, or within `slack` of that. */
hcd_span hcd_clip_to_prism(hcd_span span, hcd_vec a, hcd_vec b, const hcd_triangle *triangle,
                           double slack);

/* A part in the cell that is `item` of the tree, between the cell's places nearest to a and b. */
hcd_free_part hcd_part_in(const hcd_laying *job, hcd_index item, hcd_vec a, hcd_vec b,
                          int32_t label);

#endif
