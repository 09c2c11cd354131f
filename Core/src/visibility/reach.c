/* A search that stops at a limit must still go a little beyond it: a value just within the limit
 * rests on the corners of its cells. */
#include "base/parallel.h"
#include "visibility/sharp.h"

#include <float.h>

/* In a point's longest edges. A cell that was split is up to two of them across. */
static const double MARGIN = 2;

static void find_reach(const void *data, hcd_range range) {
  const hcd_sharp *sharp = data;
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index i = range.begin; i < range.end; i++) {
    double squared = 0;
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      squared = hcd_max(squared, hcd_squared_length(hcd_subtract(mesh->points[mesh->neighbours[n]],
                                                                 mesh->points[i])));
    sharp->reach[i] =
        (float)hcd_min(hcd_reach_for(sharp->wall->max_distance) + MARGIN * sqrt(squared), FLT_MAX);
  }
}

hcd_status hcd_limit_reach(hcd_arena *arena, hcd_sharp *sharp) {
  HCD_NEW(arena, sharp->reach, sharp->mesh->point_count);
  return hcd_parallel_for(sharp->mesh->context, sharp->mesh->point_count, find_reach, sharp);
}
