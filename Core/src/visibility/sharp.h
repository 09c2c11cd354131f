/* The sharp distance: the one that geometry gives, with no viscosity.
 *
 * A point is in sight if the segment to its nearest wall point stays in the mesh. Its distance is
 * then that segment's length. Any other point is in shadow, and gets its distance from geodesics/
 * or marching/. The result is the fitted scheme's first guess, and a correction in its own right.
 */
#ifndef HCD_SHARP_H
#define HCD_SHARP_H

#include "visibility/line_of_sight.h"
#include "wall/nearest_wall.h"

typedef enum hcd_point_state {
  HCD_CUT_OFF = 0, /* no path leads to the wall */
  HCD_IN_SHADOW,
  HCD_IN_SIGHT,
  HCD_ON_WALL
} hcd_point_state;

typedef struct hcd_sharp {
  const hcd_mesh *mesh;
  const hcd_wall *wall;
  uint8_t *state;     /* [point_count] of hcd_point_state */
  double *straight;   /* [point_count]: a lower bound, exact in sight; 0 on a curved surface */
  double *distance;   /* [point_count], infinite where cut off */
  hcd_vec *direction; /* [point_count]: the unit gradient off the wall */
  double *cell_size;  /* [point_count]: the local one: the drop to the lowest neighbour, or 0 */
  int32_t *labels;    /* [point_count] */
  bool *is_anchor;    /* [point_count], or NULL: next to a free wall, which no point lies on */

  hcd_arena search_arena; /* holds the next two, which only hcd_look_from needs afterwards */
  hcd_wall_tree walls;    /* empty on a curved surface */
  hcd_sight sight;
} hcd_sharp;

/* Whether a point has a distance to find: it is off the wall, and can reach it. */
static inline bool hcd_is_measured(const hcd_sharp *sharp, hcd_index point) {
  return sharp->state[point] == HCD_IN_SIGHT || sharp->state[point] == HCD_IN_SHADOW;
}

static inline bool hcd_is_anchor(const hcd_sharp *sharp, hcd_index point) {
  return sharp->is_anchor && sharp->is_anchor[point];
}

/* The first two steps of the sharp distance. They leave the points in shadow infinitely far. */
hcd_status hcd_find_connected_points(hcd_sharp *sharp);
hcd_status hcd_find_points_in_sight(hcd_sharp *sharp);

/* Whether a place in a cell sees the wall. `nearest` is a guess on entry, and its offset is in any
 * case a lower bound. */
bool hcd_look_from(const hcd_sharp *sharp, hcd_vec place, hcd_nearest *nearest);

#endif
