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
  bool *contains;       /* [mesh->point_count] */
  int64_t stray_count;  /* parts left out because no cell has one of their points */
  bool is_whole_boundary;
};

/* Makes room for `more` calls of hcd_wall_append, which cannot fail. */
hcd_status hcd_wall_reserve(hcd_wall *wall, int64_t more);

void hcd_wall_append(hcd_wall *wall, hcd_index a, hcd_index b, hcd_index c, int32_t label);

/* Whether a boundary facet has a point that is not wall, and so bounds the ways to the wall. */
static inline bool hcd_is_outer_facet(const hcd_wall *wall, const hcd_facet *facet) {
  return !(wall->contains[facet->point[0]] && wall->contains[facet->point[1]] &&
           wall->contains[facet->point[2]]);
}

#endif
