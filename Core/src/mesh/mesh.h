/* The mesh as the algorithms see it: used points only, near ones numbered together, each cell
 * once, and coordinates of about 1. */
#ifndef HCD_MESH_H
#define HCD_MESH_H

#include "base/bvh.h"
#include "base/context.h"
#include "base/motion.h"
#include "base/ranks.h"
#include "base/rounding.h"
#include "base/sort.h"

/* Its points in rising order. A triangle ends with HCD_NONE. */
typedef struct hcd_cell {
  hcd_index point[4];
} hcd_cell;

/* A side of a cell: a segment, which repeats its last point, or a triangle. Points rise. */
typedef struct hcd_facet {
  hcd_index point[3];
  hcd_index apex; /* the cell's other point */
} hcd_facet;

/* A point of a periodic side, and the same place on the opposite side. */
typedef struct hcd_link {
  hcd_index point;
  hcd_index from[3]; /* the place is the mean of these... */
  double weight[3];  /* ...with these weights. A partner repeats one point, with 1, 0 and 0. */
  int motion;        /* the one that takes the place to the point */
  hcd_vec outward;   /* the normal of the point's own side */
} hcd_link;

static inline bool hcd_is_partner(const hcd_link *link) {
  return link->from[0] == link->from[1];
}

/* Three periods, each forwards and then backwards. */
#define HCD_MAX_MOTIONS 6

struct hcd_mesh {
  hcd_context *context;
  hcd_arena arena;
  int dimension;

  hcd_index input_point_count;
  hcd_index original_point_count; /* input points that are not added centres */
  hcd_index point_count;
  hcd_index cell_count;
  hcd_index largest_star;
  hcd_index *point_of_input; /* [input_point_count], HCD_NONE where unused */
  hcd_index *input_of_point; /* [point_count] */
  hcd_vec *points;           /* [point_count] */
  hcd_cell *cells;           /* [cell_count] */

  double unit; /* the caller's length of 1 here: a power of two, so scaling is exact */
  hcd_bounds bounds;
  double size;                           /* the diagonal of the bounds */
  hcd_rounding rounding, patch_rounding; /* of its coordinates, and of a free wall's */
  hcd_vec normal;                        /* of a flat surface */
  double flatness; /* how far a flat surface's points may lie from its plane */

  hcd_index *star_start;      /* [point_count + 1] */
  hcd_index *stars;           /* the cells at each point */
  hcd_index *neighbour_start; /* [point_count + 1] */
  hcd_index *neighbours;      /* the points joined to each point */
  double *shortest_edge;      /* [point_count] */

  bool is_curved; /* a surface that lies in no plane */
  hcd_index facet_count;
  hcd_index periodic_count;      /* of periodic facets, which follow the others */
  hcd_index crowded_facet_count; /* sides of more than two cells */
  hcd_facet *facets;             /* [facet_count + periodic_count]: the boundary */
  bool *on_boundary;             /* [point_count] */
  bool *is_meant_cut;            /* [point_count], or NULL: on an obstacle or a periodic side */

  hcd_keyed_list diagonals; /* of hcd_mesh_mark_split, by rising hcd_pair_key */

  int motion_count;
  hcd_periods periods;
  hcd_motion motions[HCD_MAX_MOTIONS];
  hcd_link *links; /* [link_count], by rising point: both ways round, and of own points only */
  hcd_index link_count;

  /* Across ranks, a rank computes its own points, which have all their cells here. The others have
   * only some of their cells or none, and take their values from their owners. */
  bool *is_foreign; /* [point_count], or NULL on one rank */
  int64_t *ids;     /* [point_count], or NULL: a name that all ranks share, from hcd_id */
  hcd_halo halo;
};

static inline bool hcd_is_own(const hcd_mesh *mesh, hcd_index point) {
  return !mesh->is_foreign || !mesh->is_foreign[point];
}

/* Of an id, for the number within a rank. The others hold the rank. */
enum { HCD_ID_BITS = 40 };

/* A point's id names its owner, and a number there. */
static inline int64_t hcd_id(int owner, int64_t number) {
  return (int64_t)owner << HCD_ID_BITS | number;
}

static inline int hcd_owner_of(int64_t id) {
  return (int)(id >> HCD_ID_BITS);
}

static inline int64_t hcd_id_of(const hcd_mesh *mesh, hcd_index point) {
  return mesh->ids ? mesh->ids[point] : point;
}

/* Of the ranks that hold a facet or a part of the wall, just one leads it. */
static inline bool hcd_leads(const hcd_mesh *mesh, const hcd_index point[3]) {
  if (!mesh->ids)
    return true;
  const int rank = hcd_rank(mesh->context);
  const int a = hcd_owner_of(mesh->ids[point[0]]);
  const int b = hcd_owner_of(mesh->ids[point[1]]);
  const int c = hcd_owner_of(mesh->ids[point[2]]);
  return a >= rank && b >= rank && c >= rank && (a == rank || b == rank || c == rank);
}

/* Gives each foreign point its owner's entry of `array`. All ranks call it together. */
#define HCD_EXCHANGE_HALO(mesh, array)                                                             \
  hcd_exchange_halo((mesh)->context, &(mesh)->halo, array, sizeof *(array))

static inline uint64_t hcd_pair_key(hcd_index a, hcd_index b) {
  return a < b ? (uint64_t)a << 32 | (uint32_t)b : (uint64_t)b << 32 | (uint32_t)a;
}

static inline int hcd_has_corner(const hcd_cell *cell, hcd_index point) {
  const hcd_index *p = cell->point;
  return (p[0] == point) | (p[1] == point) | (p[2] == point) | (p[3] == point);
}

/* The side of a cell that faces `apex`, one of its points. */
static inline hcd_facet hcd_facet_opposite(const hcd_mesh *mesh, hcd_index cell, hcd_index apex) {
  const hcd_index *point = mesh->cells[cell].point;
  const hcd_index second = point[1 + (apex <= point[1])];
  return (hcd_facet){{point[apex == point[0]], second,
                      mesh->dimension == 2 ? second : point[2 + (apex <= point[2])]},
                     apex};
}

/* Room for any point's neighbours, and a gap that keeps threads' lists off one cache line. */
static inline size_t hcd_neighbour_capacity(const hcd_mesh *mesh) {
  return (size_t)mesh->dimension * (size_t)mesh->largest_star + 32;
}

/* Whether the user knows the point, and so warnings count it, on one rank. */
static inline bool hcd_is_original(const hcd_mesh *mesh, hcd_index point) {
  return mesh->input_of_point[point] < mesh->original_point_count && hcd_is_own(mesh, point);
}

/* Fails unless each of `count` items, named `what`, has `width` points of the input. */
hcd_status hcd_check_point_numbers(const hcd_mesh *mesh, const char *what, int64_t count, int width,
                                   const hcd_index *numbers);

/* The halves of hcd_mesh_create. After the first, the caller's arrays may go. A mesh that is left
 * after a failure is the caller's to destroy. With NULL for `rounding`, `points` tell it. */
hcd_status hcd_begin_mesh(hcd_context *context, int dimension, int64_t point_count,
                          const double *points, int64_t cell_count, const hcd_index *cells,
                          const hcd_rounding *rounding, hcd_mesh **made);
hcd_status hcd_finish_mesh(hcd_mesh *mesh);

/* Their steps, in order. */
hcd_status hcd_order_mesh(hcd_mesh *mesh, const double *points, hcd_index cell_count,
                          const hcd_index *cells);
void hcd_find_plane(hcd_mesh *mesh);
hcd_status hcd_find_neighbours(hcd_mesh *mesh);
hcd_status hcd_find_boundary(hcd_mesh *mesh);

/* These make room for the linear system. hcd_find_neighbours brings both back. */
void hcd_drop_neighbours(hcd_mesh *mesh);
void hcd_drop_stars(hcd_mesh *mesh);

/* The unit normal of a boundary facet that points out of the mesh; on a surface, along it. */
hcd_vec hcd_outward_normal(const hcd_mesh *mesh, const hcd_facet *facet);

/* The length or the area of a facet. */
double hcd_facet_measure(const hcd_mesh *mesh, const hcd_facet *facet);

#endif
