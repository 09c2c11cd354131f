/* The wall: points, segments and triangles of the mesh. */
#ifndef HCD_WALL_H
#define HCD_WALL_H

#include "mesh.h"

/* A point or a segment repeats its last point. */
typedef struct hcd_wall_part {
  hcd_index point[3];
  int32_t label;
} hcd_wall_part;

struct hcd_wall {
  const hcd_mesh *mesh;
  hcd_pool pool;
  hcd_index part_count, part_capacity;
  hcd_wall_part *parts; /* [part_capacity] */

  int64_t stray_count; /* parts left out because no cell has one of their points */
  bool is_whole_boundary;
};

/* Makes room for `more` calls of hcd_wall_append, which cannot fail. */
hcd_status hcd_wall_reserve(hcd_wall *wall, int64_t more);

void hcd_wall_append(hcd_wall *wall, hcd_index a, hcd_index b, hcd_index c, int32_t label);

/* The outward normal of a part that is a facet of the boundary, and zero for any other. */
hcd_vec hcd_outward_of_part(const hcd_mesh *mesh, const hcd_wall_part *part);

#endif
