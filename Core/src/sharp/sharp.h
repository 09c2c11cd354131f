/* The sharp distance: exact where the nearest wall point is in sight, and carried from there into
 * the shadows. It is the first guess of the fitted scheme, and a correction in its own right. */
#ifndef HCD_SHARP_H
#define HCD_SHARP_H

#include "sharp/nearest_wall.h"
#include "sharp/sight.h"

typedef enum hcd_standing {
  HCD_CUT_OFF = 0, /* no way leads to the wall */
  HCD_IN_SHADOW,
  HCD_IN_SIGHT,
  HCD_ON_WALL
} hcd_standing;

typedef struct hcd_sharp {
  const hcd_mesh *mesh;
  const hcd_wall *wall;
  uint8_t *standing;  /* [point_count] of hcd_standing */
  double *straight;   /* [point_count]: a lower bound, exact in sight; 0 on a curved surface */
  double *distance;   /* [point_count], infinite where cut off */
  hcd_vec *direction; /* [point_count]: the unit gradient off the wall */
  double *fall;       /* [point_count]: how much lower the lowest neighbour is; 0 if not measured */
  int32_t *labels;    /* [point_count] */
  bool *is_anchor;    /* [point_count], or NULL: next to a free wall, which no point lies on */

  hcd_pool search_pool; /* holds the next two, which only hcd_distance_at needs afterwards */
  hcd_wall_tree walls;  /* empty on a curved surface */
  hcd_sight sight;
} hcd_sharp;

/* Whether a point has a distance to find: it is off the wall, and can reach it. */
static inline bool hcd_is_measured(const hcd_sharp *sharp, hcd_index point) {
  return sharp->standing[point] == HCD_IN_SIGHT || sharp->standing[point] == HCD_IN_SHADOW;
}

static inline bool hcd_is_anchor(const hcd_sharp *sharp, hcd_index point) {
  return sharp->is_anchor && sharp->is_anchor[point];
}

/* The arrays are allocated in `pool`. The search pool is the caller's to destroy, also after a
 * failure. */
hcd_status hcd_compute_sharp(hcd_pool *pool, const hcd_wall *wall, hcd_sharp *sharp);

/* Its steps, in order. */
hcd_status hcd_flood_from_wall(hcd_sharp *sharp);
hcd_status hcd_light_up(hcd_sharp *sharp);

/* The distance with no tolerance on triangles, in `pool`. In a volume it is the sharp one. */
hcd_status hcd_find_shortest_way(hcd_pool *pool, const hcd_sharp *sharp, const double **distance);

/* Whether a place in a cell sees the wall. `nearest` is a guess on entry, and its way is in any
 * case a lower bound. */
bool hcd_look_from(const hcd_sharp *sharp, hcd_vec place, hcd_nearest *nearest);

#endif
