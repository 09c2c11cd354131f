/* The tracer: what is kept of a problem so that shortest paths need no further solve.
 *
 * A start that sees the wall gets one segment. From any other, a path descends the sharp distance
 * and is pulled taut: on triangles by strip.h, and in a volume by descent.c and pull_taut.c. */
#ifndef HCD_TRACER_H
#define HCD_TRACER_H

#include "geodesics/line_graph.h"
#include "geodesics/unfolding.h"
#include "visibility/sharp.h"

struct hcd_tracer {
  hcd_arena arena;
  double unit; /* the caller's length of 1 here */

  /* The straight route has no mesh, and fills only the walls of `sharp`. */
  hcd_mesh *mesh;
  hcd_wall *wall;
  hcd_solution *solution; /* owns the arrays of `sharp` */
  hcd_sharp sharp;

  hcd_bvh tree;          /* of the boundary's facets if the cells fill a space, else of the cells */
  hcd_vec *outwards;     /* [tree.item_count], of those facets; else NULL */
  uint8_t *side_motions; /* [point_count], or NULL: a bit for each motion onto the point's side */
  bool *is_solid;        /* [point_count], or NULL */

  /* On triangles that suit windows. */
  hcd_unfolding unfolding;
  hcd_index *part_start; /* [cell_count + 1] */
  hcd_triangle *parts;   /* the points and segments of the wall in each cell */

  hcd_line_graph graph; /* a mesh of lines has only this, and its lines in `tree` */

  hcd_arena paths_arena; /* holds the last call's paths */
};

/* Makes the rest of a tracer whose mesh, wall and sharp distance are set. */
hcd_status hcd_prepare_tracer(hcd_tracer *tracer);

hcd_status hcd_keep_line_graph(hcd_tracer *tracer, const hcd_line_graph *graph);

#endif
