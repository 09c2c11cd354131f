/* The unfolding of a surface: each triangle laid flat, and how its sides and corners are joined.
 *
 * Side 4t + k of triangle t faces its corner k, the apex, which has the same number. In a side's
 * frame, corner k + 1 is the origin, corner k + 2 lies on the x axis, and the apex has y > 0. */
#ifndef HCD_UNFOLDING_H
#define HCD_UNFOLDING_H

#include "mesh/mesh.h"

/* No triangle is laid out lower than this share of its longest side. */
#define HCD_LEAST_HEIGHT 1e-11

/* One lower than this has angles that are mostly rounding. A higher limit makes more vertices emit
 * all round, which is safe but slow. */
#define HCD_DEGENERATE_HEIGHT (100 * HCD_LEAST_HEIGHT)

/* A side, and whether its frame runs against that of the side that names it. */
typedef struct hcd_adjacency {
  unsigned side : 31, is_reversed : 1;
} hcd_adjacency;

typedef struct hcd_flat_triangle {
  double length[3];
  double apex_x[3];
  double twice_area;
  hcd_index vertex[3];
  hcd_adjacency next[3]; /* the sides on one edge form a ring; a closed side is alone in it */
} hcd_flat_triangle;

/* By the total angle of the triangles round a vertex. */
typedef enum hcd_vertex_kind {
  HCD_VERTEX_FLAT,     /* a full turn: no shortest path bends here */
  HCD_VERTEX_GENTLE,   /* nearly a full turn */
  HCD_VERTEX_CONE,     /* less: no shortest path passes */
  HCD_VERTEX_SADDLE,   /* more */
  HCD_VERTEX_OPEN,     /* on the rim */
  HCD_VERTEX_IRREGULAR /* a pinch, a branch, or a corner of a degenerate triangle */
} hcd_vertex_kind;

/* The corners that are one place for a path. That is a point of the mesh, except that periodic
 * partners are one vertex, and a point on an obstacle has a vertex on each side. */
typedef struct hcd_vertex {
  double distance;
  double entry;      /* the last leg's line meets this x in the frame... */
  hcd_index arrival; /* ...of this side, whose apex is the vertex */
  int32_t label;
  float angle;    /* of a closed fan */
  uint8_t kind;   /* hcd_vertex_kind */
  bool is_bent;   /* no window reached it in a straight line */
  bool is_wanted; /* it is in shadow, and no path has reached it yet */
} hcd_vertex;

typedef struct hcd_unfolding {
  const hcd_mesh *mesh;
  hcd_flat_triangle *triangles; /* [cell_count] */
  hcd_index vertex_count;
  hcd_vertex *vertices;    /* [vertex_count] */
  hcd_index *corner_start; /* [vertex_count + 1] */
  hcd_index *corners;      /* of each vertex */
} hcd_unfolding;

/* All links must be partners. The arrays are in the context's scratch arena. */
hcd_status hcd_unfold_surface(const hcd_mesh *mesh, hcd_unfolding *unfolding);

/* The last step of hcd_unfold_surface. `is_parted` marks the points on obstacles. */
hcd_status hcd_gather_vertices(hcd_unfolding *unfolding, const bool *is_parted);

/* The first side between two points in a cell after `after`, or HCD_NONE. */
hcd_index hcd_side_between(const hcd_mesh *mesh, hcd_index a, hcd_index b, hcd_index after);

static inline hcd_flat_triangle *hcd_triangle_of(const hcd_unfolding *unfolding, hcd_index side) {
  return &unfolding->triangles[side >> 2];
}

static inline hcd_index hcd_corner_after(hcd_index corner, int steps) {
  static const int8_t moves[3][4] = {{0}, {1, 1, -2}, {2, -1, -1}};
  return corner + moves[steps][corner & 3];
}

/* The corners at a side's origin and at its end, which also number the sides that face them. */
static inline hcd_index hcd_origin_of(hcd_index side) {
  return hcd_corner_after(side, 1);
}
static inline hcd_index hcd_end_of(hcd_index side) {
  return hcd_corner_after(side, 2);
}

static inline hcd_index hcd_point_at(const hcd_mesh *mesh, hcd_index corner) {
  return mesh->cells[corner >> 2].point[corner & 3];
}

/* The corner of `cell` at one of its points. */
static inline hcd_index hcd_corner_at(const hcd_mesh *mesh, hcd_index cell, hcd_index point) {
  return 4 * cell + (point > mesh->cells[cell].point[0]) + (point > mesh->cells[cell].point[1]);
}

static inline hcd_vertex *hcd_vertex_at(const hcd_unfolding *unfolding, hcd_index corner) {
  return &unfolding->vertices[hcd_triangle_of(unfolding, corner)->vertex[corner & 3]];
}

static inline double hcd_length_of(const hcd_unfolding *unfolding, hcd_index side) {
  return hcd_triangle_of(unfolding, side)->length[side & 3];
}

static inline hcd_adjacency hcd_adjacency_of(const hcd_unfolding *unfolding, hcd_index side) {
  return hcd_triangle_of(unfolding, side)->next[side & 3];
}

static inline bool hcd_is_branching(const hcd_unfolding *unfolding, hcd_index side) {
  return unfolding->mesh->crowded_facet_count > 0 &&
         hcd_adjacency_of(unfolding, hcd_adjacency_of(unfolding, side).side).side != side;
}

static inline bool hcd_is_degenerate(const hcd_flat_triangle *triangle) {
  const double longest =
      hcd_max(hcd_max(triangle->length[0], triangle->length[1]), triangle->length[2]);
  return triangle->twice_area < HCD_DEGENERATE_HEIGHT * longest * longest;
}

static inline double hcd_shortest_side(const hcd_flat_triangle *triangle) {
  return hcd_min(hcd_min(triangle->length[0], triangle->length[1]), triangle->length[2]);
}

typedef struct hcd_planar {
  double x, y;
} hcd_planar;

static inline hcd_planar hcd_apex_of(const hcd_unfolding *unfolding, hcd_index side) {
  const hcd_flat_triangle *triangle = hcd_triangle_of(unfolding, side);
  return (hcd_planar){triangle->apex_x[side & 3],
                      triangle->twice_area / triangle->length[side & 3]};
}

/* A sum of angles as a product of complex numbers, which spares an arc tangent for each. */
typedef struct hcd_angle_sum {
  hcd_planar unit;
  int turns; /* how often it has passed an odd number of half turns */
} hcd_angle_sum;

/* Adds less than half a turn. */
static inline hcd_angle_sum hcd_add_angle(hcd_angle_sum sum, double cosine, double sine) {
  const hcd_planar unit = {sum.unit.x * cosine - sum.unit.y * sine,
                           sum.unit.x * sine + sum.unit.y * cosine};
  return (hcd_angle_sum){unit, sum.turns + ((sum.unit.y >= 0) & (unit.y < 0))};
}

/* A walk round a vertex. Forwards, it sweeps a corner from the origin of its side to the end. */
typedef struct hcd_sweep {
  hcd_index corner;
  bool is_forwards;
} hcd_sweep;

static inline hcd_index hcd_exit_of(hcd_sweep sweep) {
  return hcd_corner_after(sweep.corner, 2 - sweep.is_forwards);
}

/* The next corner, which is HCD_NONE at a closed side. */
static inline hcd_sweep hcd_sweep_on(const hcd_unfolding *unfolding, hcd_sweep sweep) {
  const hcd_adjacency adjacency = hcd_adjacency_of(unfolding, hcd_exit_of(sweep));
  const hcd_index side = adjacency.side;
  if (side == hcd_exit_of(sweep))
    return (hcd_sweep){HCD_NONE, false};
  const bool is_at_origin = sweep.is_forwards == adjacency.is_reversed;
  return (hcd_sweep){hcd_corner_after(side, 2 - is_at_origin), is_at_origin};
}

/* The offset between two places, without the noise across a flat mesh's plane. */
static inline hcd_vec hcd_offset_in_surface(const hcd_mesh *mesh, hcd_vec from, hcd_vec to) {
  const hcd_vec path = hcd_subtract(to, from);
  return mesh->is_curved ? path : hcd_add_scaled(path, -hcd_dot(path, mesh->normal), mesh->normal);
}

#endif
