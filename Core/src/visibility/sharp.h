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
  HCD_TOO_FAR,     /* the search stopped before it */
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
  float *reach;       /* [point_count], or NULL for no limit: how far each point's search goes */
  hcd_vec *feet;      /* [point_count], or NULL: where each point's path meets the wall */

  hcd_arena search_arena; /* holds the rest, which only places inside cells need afterwards */
  hcd_wall_tree walls;    /* empty on a curved surface */
  hcd_sight sight;
  hcd_wall_tree ground; /* the wall that feet are put on, if there are any, also when curved */
} hcd_sharp;

/* Whether a point has a distance to find: it is off the wall, and can reach it. */
static inline bool hcd_is_measured(const hcd_sharp *sharp, hcd_index point) {
  return sharp->state[point] == HCD_IN_SIGHT || sharp->state[point] == HCD_IN_SHADOW;
}

static inline bool hcd_is_anchor(const hcd_sharp *sharp, hcd_index point) {
  return sharp->is_anchor && sharp->is_anchor[point];
}

static inline double hcd_reach_at(const hcd_sharp *sharp, hcd_index point) {
  return sharp->reach ? sharp->reach[point] : INFINITY;
}

/* The wall of all ranks and its images, in the search arena. */
hcd_status hcd_build_tree_of_wall(hcd_sharp *sharp, hcd_wall_tree *walls);

/* Gives each point its reach: the wall's limit, and a margin for the cells that cross it. */
hcd_status hcd_limit_reach(hcd_arena *arena, hcd_sharp *sharp);

/* Makes the feet, each at its own point, and the ground of a curved surface. */
hcd_status hcd_start_feet(hcd_arena *arena, hcd_sharp *sharp);

/* A foot that was blended from others lies beside the wall. These put one, or all, on it. */
hcd_vec hcd_put_on_ground(const hcd_sharp *sharp, hcd_vec foot, hcd_index *guessed_leaf);
hcd_status hcd_ground_feet(const hcd_sharp *sharp);

/* The first two steps of the sharp distance. They leave the points in shadow infinitely far. */
hcd_status hcd_find_connected_points(hcd_sharp *sharp);
hcd_status hcd_find_points_in_sight(hcd_sharp *sharp);

/* Whether a place in a cell sees the wall, or has none within the limit. `nearest` is a guess on
 * entry, and its offset is in any case a lower bound. */
bool hcd_look_from(const hcd_sharp *sharp, hcd_vec place, hcd_nearest *nearest);

#endif
