/* The wall: points, segments and triangles of the mesh. */
#ifndef HCD_WALL_H
#define HCD_WALL_H

#include "base/box_tree.h"
#include "mesh/mesh.h"

/* A point or a segment repeats its last point. */
typedef struct hcd_wall_part {
  hcd_index point[3];
  int32_t label;
} hcd_wall_part;

/* A part that need not lie on the mesh's points, in the mesh's unit. */
typedef struct hcd_free_part {
  hcd_triangle shape;
  int32_t label;
  hcd_index cell; /* on a surface, the triangle that holds it */
} hcd_free_part;

struct hcd_wall {
  const hcd_mesh *mesh;
  hcd_pool pool;
  hcd_index part_count, part_capacity;
  hcd_wall_part *parts; /* [part_capacity] */
  hcd_index free_count;
  hcd_free_part *free_parts; /* [free_count] */

  int64_t stray_count; /* parts left out because no cell has one of their points */
  bool is_whole_boundary;
};

/* Makes room for `more` calls of hcd_wall_append, which cannot fail. */
hcd_status hcd_wall_reserve(hcd_wall *wall, int64_t more);

void hcd_wall_append(hcd_wall *wall, hcd_index a, hcd_index b, hcd_index c, int32_t label);

/* The outward normal of a part that is a facet of the boundary, and zero for any other. */
hcd_vec hcd_outward_of_part(const hcd_mesh *mesh, const hcd_wall_part *part);

#endif
