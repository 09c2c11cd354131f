/* The wall: points, segments and triangles of the mesh. */
#ifndef HCD_WALL_H
#define HCD_WALL_H

#include "base/bvh.h"
#include "mesh/mesh.h"

/* A point or a segment repeats its last point. */
typedef struct hcd_wall_part {
  hcd_index point[3];
  int32_t label;
  bool is_first; /* of the parts of its face */
  /* A warped face is measured to as a fan round its centre. Each part then stands for the triangles
   * of the fan on those of its edges that are the face's: bit k is the edge from point k. */
  bool is_fanned;
  uint8_t rim;
  union {
    hcd_vec centre;
    hcd_vec outward; /* in its place on a periodic side: the unit normal */
  };
} hcd_wall_part;

/* A part that need not lie on the mesh's points, in the mesh's unit. */
typedef struct hcd_free_part {
  hcd_triangle shape;
  int32_t label;
  hcd_index cell; /* on a surface, the triangle that holds it */
  hcd_index piece;
} hcd_free_part;

/* Across ranks, the last of these that any rank has found holds. */
typedef enum hcd_piece_fate {
  HCD_PIECE_UNNEEDED, /* other wall is nearer to every point */
  HCD_PIECE_MISSED,   /* it lies off the mesh */
  HCD_PIECE_REACHED
} hcd_piece_fate;

/* A connected component of the free parts. */
typedef struct hcd_free_piece {
  hcd_vec place; /* on it, for messages */
  hcd_piece_fate fate;
} hcd_free_piece;

/* A point within the wall, where that has a volume. */
typedef struct hcd_solid_point {
  hcd_index point;
  int32_t label;
} hcd_solid_point;

struct hcd_wall {
  const hcd_mesh *mesh;
  hcd_arena arena;
  hcd_index part_count, part_capacity;
  hcd_wall_part *parts; /* [part_capacity] */
  hcd_index free_count;
  hcd_free_part *free_parts; /* [free_count] */
  hcd_bounds free_bounds;    /* as they were given */
  hcd_index piece_count;
  hcd_free_piece *pieces; /* [piece_count] */
  hcd_index solid_count;
  hcd_solid_point *solid_points; /* [solid_count] */

  int64_t stray_count; /* parts left out because no cell has one of their points */
  bool is_whole_boundary;

  /* What is asked of the search from it. */
  double max_distance; /* or 0 for no limit */
  bool needs_feet;
};

/* Makes room for `more` calls of hcd_wall_append, which cannot fail. */
hcd_status hcd_wall_reserve(hcd_wall *wall, int64_t more);

void hcd_wall_append(hcd_wall *wall, hcd_index a, hcd_index b, hcd_index c, int32_t label);

/* The outward normal of a part that is a facet of the boundary, and zero for any other. */
hcd_vec hcd_outward_of_part(const hcd_mesh *mesh, const hcd_wall_part *part);

/* Fills the wall's pieces, all missed so far, and gives each part its own. */
hcd_status hcd_find_free_pieces(hcd_wall *wall, hcd_index count, hcd_free_part *parts);

/* All ranks call it together, once the distance is known. */
hcd_status hcd_warn_of_lost_pieces(const hcd_wall *wall, hcd_warnings *warnings);

/* Fails, because no part of a free wall is near the mesh. */
hcd_status hcd_refuse_far_wall(const hcd_wall *wall);

/* What the distance is measured to. */
typedef struct hcd_wall_shape {
  hcd_triangle triangle;
  hcd_vec outward; /* the normal of a facet of the boundary, else zero */
  int32_t label;
  bool is_free;
} hcd_wall_shape;

typedef HCD_LIST(hcd_wall_shape) hcd_wall_shapes;

/* Appends a part, or the triangles of its fan. */
hcd_status hcd_add_shapes(hcd_arena *arena, const hcd_vec *points, const hcd_wall_part *part,
                          hcd_vec outward, hcd_wall_shapes *shapes);

/* Those of all ranks, in scratch memory. */
hcd_status hcd_list_shapes(const hcd_wall *wall, hcd_wall_shapes *shapes);

#endif
