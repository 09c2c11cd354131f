/* Places in a mesh: finding them, and walking straight from one to another. */
#ifndef HCD_PLACE_H
#define HCD_PLACE_H

#include "paths/tracer.h"

/* A mean of the points of a vertex, an edge, a facet or a cell, with positive weights. Unlike
 * coordinates, it tells the two sides of an obstacle apart. */
typedef struct hcd_place {
  int size;
  hcd_index point[4];
  double weight[4];
} hcd_place;

/* Leaves out the weights up to `least`. A point may be repeated after itself. */
hcd_place hcd_make_place(int size, const hcd_index *points, const double *weights, double least);

static inline hcd_place hcd_place_at(hcd_index point) {
  return (hcd_place){1, {point}, {1}};
}

static inline hcd_vec hcd_position_of(const hcd_mesh *mesh, const hcd_place *place) {
  const hcd_vec first = mesh->points[place->point[0]];
  hcd_vec x = first;
  for (int k = 1; k < place->size; k++)
    x = hcd_add_scaled(x, place->weight[k], hcd_subtract(mesh->points[place->point[k]], first));
  return x;
}

static inline bool hcd_cell_holds(const hcd_mesh *mesh, hcd_index cell, const hcd_place *place) {
  for (int k = place->size - 1; k >= 0; k--)
    if (!hcd_has_corner(&mesh->cells[cell], place->point[k]))
      return false;
  return true;
}

/* The next cell that holds a place, or HCD_NONE. `cursor` starts as 0. */
static inline hcd_index hcd_next_cell_at(const hcd_mesh *mesh, const hcd_place *place,
                                         hcd_index *cursor) {
  const hcd_index *start = &mesh->star_start[place->point[0]];
  while (start[0] + *cursor < start[1]) {
    const hcd_index cell = mesh->stars[start[0] + (*cursor)++];
    if (hcd_cell_holds(mesh, cell, place))
      return cell;
  }
  return HCD_NONE;
}

/* Builds the tracer's tree, and marks the periodic sides. */
hcd_status hcd_prepare_places(hcd_tracer *tracer);

/* The place at `x`, or close to it. Gives false if `x` is off the mesh. */
bool hcd_locate(const hcd_tracer *tracer, hcd_vec x, hcd_place *place);

/* The place on the opposite periodic side that a motion takes to `place`, if there is one. */
bool hcd_cross_side(const hcd_tracer *tracer, const hcd_place *place, int motion, hcd_place *other);

/* Moves a place straight towards `target` through one cell, unless it would leave the mesh. `cell`
 * is the one that it came through, or HCD_NONE, and then the one that it has crossed. */
bool hcd_step_towards(const hcd_mesh *mesh, hcd_vec target, hcd_place *place, hcd_index *cell);

/* Moves a place straight towards `target` as far as the mesh and its periodic images reach. Gives
 * whether it has arrived, and at `goal` if that has any points. The cells must fill a space. */
bool hcd_walk(const hcd_tracer *tracer, hcd_vec target, const hcd_place *goal, hcd_place *place);

#endif
