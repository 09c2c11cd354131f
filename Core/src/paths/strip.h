/* A path on triangles, as the sides that it crosses and the vertices that it passes.
 *
 * strip_rays.c finds one by following the windows' directions back to the wall. strip_funnel.c
 * makes it a geodesic. strip_start.c chooses how it leaves the start, and strip.c where it meets
 * the wall. */
#ifndef HCD_STRIP_H
#define HCD_STRIP_H

#include "paths/path.h"

typedef enum hcd_strip_node_kind {
  HCD_NODE_CROSSING, /* `in` and `out` are sides */
  HCD_NODE_VERTEX,   /* they are corners */
  HCD_NODE_LOOSE     /* an end of the path, anywhere in their triangle */
} hcd_strip_node_kind;

typedef struct hcd_strip_node {
  hcd_strip_node_kind kind;
  hcd_index in, out; /* of the triangles before and after it */
  bool is_reversed;  /* the two sides run against each other */
  bool is_hit;       /* a ray ended right on it, so the leg before it is straight already */
  double share;      /* of side `in`, from its origin to the crossing */
  /* In the first layout of the leg after it, while the shares amid that leg wait; else zero. */
  hcd_planar heading;
} hcd_strip_node;

/* A leg is the part between two nodes that are no crossings. */
typedef struct hcd_strip {
  const hcd_tracer *tracer;
  hcd_arena *arena;
  HCD_LIST(hcd_strip_node) nodes;
  hcd_vec start, end; /* of loose ends */
} hcd_strip;

/* One triangle of a strip that is unfolded into the plane z = 0. */
typedef struct hcd_layout {
  hcd_vec corner[3];
  double sense; /* 1 if the corners run anticlockwise, else -1 */
} hcd_layout;

/* Positive if `b` lies to the left of `a`. */
static inline double hcd_turn_between(hcd_vec a, hcd_vec b) {
  return a.x * b.y - a.y * b.x;
}

static inline hcd_layout hcd_first_layout(const hcd_unfolding *unfolding, hcd_index cell) {
  const hcd_planar apex = hcd_apex_of(unfolding, 4 * cell);
  return (hcd_layout){{{apex.x, apex.y, 0}, {0, 0, 0}, {hcd_length_of(unfolding, 4 * cell), 0, 0}},
                      1};
}

/* Replaces a layout by the one beyond a crossing. */
static inline void hcd_unfold_next(const hcd_unfolding *unfolding, const hcd_strip_node *crossing,
                                   hcd_layout *layout) {
  const hcd_vec origin =
      layout->corner[hcd_corner_after(crossing->in, 1 + crossing->is_reversed) & 3];
  const hcd_vec end = layout->corner[hcd_corner_after(crossing->in, 2 - crossing->is_reversed) & 3];
  /* The known length spares a root that each step would wait for, unless rounding has spoilt it. */
  hcd_vec along = hcd_scale(1 / hcd_length_of(unfolding, crossing->out), hcd_subtract(end, origin));
  if (!(fabs(along.x * along.x + along.y * along.y - 1) < HCD_COLLINEAR))
    along = hcd_normalise(along);
  const hcd_planar apex = hcd_apex_of(unfolding, crossing->out);
  layout->sense = crossing->is_reversed ? layout->sense : -layout->sense;
  const double height = layout->sense * apex.y;
  layout->corner[hcd_origin_of(crossing->out) & 3] = origin;
  layout->corner[hcd_end_of(crossing->out) & 3] = end;
  layout->corner[crossing->out & 3] = (hcd_vec){origin.x + apex.x * along.x - height * along.y,
                                                origin.y + apex.x * along.y + height * along.x, 0};
}

/* From a side into the next triangle on its edge. At a closed side, `out` is `in`. */
static inline hcd_strip_node hcd_crossing_at(const hcd_unfolding *unfolding, hcd_index side) {
  const hcd_adjacency next = hcd_adjacency_of(unfolding, side);
  return (hcd_strip_node){
      .kind = HCD_NODE_CROSSING, .in = side, .out = next.side, .is_reversed = next.is_reversed};
}

/* Where several sheets meet at an edge, makes a crossing lead into the next of them. */
static inline void hcd_take_next_sheet(const hcd_unfolding *unfolding, hcd_strip_node *crossing) {
  const hcd_adjacency next = hcd_adjacency_of(unfolding, crossing->out);
  crossing->out = next.side;
  crossing->is_reversed ^= next.is_reversed;
}

/* Where the line through `from` along `heading` meets a side, as a share of the side. */
static inline double hcd_share_of_side(const hcd_layout *layout, hcd_index side, hcd_vec from,
                                       hcd_vec heading) {
  const double a =
      hcd_turn_between(heading, hcd_subtract(layout->corner[hcd_origin_of(side) & 3], from));
  const double b =
      hcd_turn_between(heading, hcd_subtract(layout->corner[hcd_end_of(side) & 3], from));
  return hcd_clamp(a / (a - b), 0, 1);
}

/* A crossing or a vertex, on the corners of the triangle before it or after it. */
static inline hcd_vec hcd_node_among(const hcd_vec corners[3], const hcd_strip_node *node,
                                     bool is_after) {
  const hcd_index own = is_after ? node->out : node->in;
  if (node->kind == HCD_NODE_VERTEX)
    return corners[own & 3];
  const hcd_vec origin = corners[hcd_origin_of(own) & 3];
  return hcd_add_scaled(origin, is_after && node->is_reversed ? 1 - node->share : node->share,
                        hcd_subtract(corners[hcd_end_of(own) & 3], origin));
}

/* The place in a cell's plane that lies to the cell as `x` does to its layout. */
static inline hcd_vec hcd_fold_back(const hcd_layout *layout, const hcd_triangle *shape,
                                    hcd_vec x) {
  const hcd_vec first = hcd_subtract(layout->corner[1], layout->corner[0]);
  const hcd_vec second = hcd_subtract(layout->corner[2], layout->corner[0]);
  const hcd_vec arm = hcd_subtract(x, layout->corner[0]);
  const double area = hcd_turn_between(first, second);
  const hcd_vec along = hcd_add_scaled(shape->corner[0], hcd_turn_between(arm, second) / area,
                                       hcd_subtract(shape->corner[1], shape->corner[0]));
  return hcd_add_scaled(along, hcd_turn_between(first, arm) / area,
                        hcd_subtract(shape->corner[2], shape->corner[0]));
}

static inline hcd_triangle hcd_shape_of_cell(const hcd_mesh *mesh, hcd_index cell) {
  return hcd_triangle_at(mesh->points, mesh->cells[cell].point);
}

/* Unfolds the triangles, and lists the wall's parts in each. */
hcd_status hcd_prepare_strips(hcd_tracer *tracer);

/* From the path's one corner, finds the rest. `strip` is only room to work in. */
hcd_status hcd_trace_on_triangles(hcd_path *path, hcd_strip *strip);

/* If a cell has wall within `reach` of `source`, makes its nearest place the strip's end. */
bool hcd_end_in_cell(hcd_strip *strip, hcd_index cell, hcd_vec source, double *reach);

/* Makes the taut path that sets out by these nodes, of which the last is a vertex or the end. It
 * replaces `path` if it is shorter than `least`. */
hcd_status hcd_try_departure(hcd_strip *strip, int count, const hcd_strip_node *nodes,
                             hcd_path *path, double *least);

/* Goes on from the last node, a vertex, to the wall. It leaves no nodes if it is lost. */
hcd_status hcd_follow_rays(hcd_strip *strip);

/* Makes the strip's path a geodesic between its ends. The legs before node `first` are straight. */
hcd_status hcd_tighten_strip(hcd_strip *strip, int64_t first);

/* The first node of the leg that arrives at `node`. */
static inline int64_t hcd_leg_before(const hcd_strip *strip, int64_t node) {
  do
    node--;
  while (strip->nodes.items[node].kind == HCD_NODE_CROSSING);
  return node;
}

/* Where the last leg starts, once it is unfolded into the plane of its last triangle. */
hcd_vec hcd_unfolded_source(const hcd_strip *strip);

#endif
