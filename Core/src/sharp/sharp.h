/* The sharp distance: exact where the nearest wall point is in sight, and marched elsewhere. It is
 * the first guess of the fitted scheme, and a correction in its own right. */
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
  hcd_wall_tree walls; /* this and the screen are empty on a curved surface */
  hcd_screen screen;
} hcd_sharp;

/* Whether a point has a distance to find: it is off the wall, and can reach it. */
static inline bool hcd_is_measured(const hcd_sharp *sharp, hcd_index point) {
  return sharp->standing[point] == HCD_IN_SIGHT || sharp->standing[point] == HCD_IN_SHADOW;
}

hcd_status hcd_compute_sharp(hcd_pool *pool, const hcd_wall *wall, hcd_sharp *sharp);

/* Whether the way from `start` to its nearest wall point stays in the mesh. `point` is the mesh's
 * point there, or HCD_NONE. */
bool hcd_is_in_sight(const hcd_sharp *sharp, hcd_index point, hcd_vec start, hcd_nearest nearest);

#endif
