#include "cells/face_split.h"

/* No grid is level across this direction, and all its boxes are then cut alike. */
static const hcd_vec UPWARDS = {0.7548776662466927, 0.5698402909980532, 0.3247179572447460};

/* A fan serves while its smallest triangle has this share of the best cut's smallest. */
static const double FAN_SHARE = 0.5;

/* Rounding must not choose between the diagonals of a rectangle. */
static const double SHORTER_SHARE = 1 - 1e-5;

/* The time to find the best cut grows as the cube of this. */
enum { MOST_CORNERS = 500 };

static double height_of(const hcd_grid *grid, hcd_index point) {
  return hcd_dot(grid->points.items[point], UPWARDS);
}

static bool is_lower(double height, hcd_index point, double other_height, hcd_index other) {
  return height < other_height || (height == other_height && point < other);
}

static inline int find_lowest(const hcd_grid *grid, hcd_nodes nodes) {
  int lowest = 0;
  double least = height_of(grid, nodes.at[0]);
  for (int k = 1; k < nodes.size; k++) {
    const double height = nodes.at[k] == HCD_NONE ? INFINITY : height_of(grid, nodes.at[k]);
    if (is_lower(height, nodes.at[k], least, nodes.at[lowest])) {
      least = height;
      lowest = k;
    }
  }
  return lowest;
}

int hcd_find_lowest(const hcd_grid *grid, hcd_nodes nodes) {
  return find_lowest(grid, nodes);
}

/* The ring starts at the lowest point and goes on to its lower neighbour. */
static inline void start_ring(hcd_face_splitter *splitter, hcd_nodes face) {
  const hcd_grid *grid = splitter->grid;
  hcd_index *restrict ring = splitter->ring.items;
  int size = 0;
  for (int step = 0, at = find_lowest(grid, face); step < face.size; step++) {
    if (size == 0 || face.at[at] != ring[size - 1])
      ring[size++] = face.at[at];
    at = at + 1 == face.size ? 0 : at + 1;
  }
  size -= size > 1 && ring[size - 1] == ring[0];
  splitter->ring.count = size;
  splitter->is_reversed = size > 2 && is_lower(height_of(grid, ring[size - 1]), ring[size - 1],
                                               height_of(grid, ring[1]), ring[1]);
  for (int low = 1, high = size - 1; splitter->is_reversed && low < high; low++, high--) {
    const hcd_index moved = ring[low];
    ring[low] = ring[high];
    ring[high] = moved;
  }
}

static inline hcd_vec area(const hcd_face_splitter *splitter, int a, int b, int c) {
  const hcd_vec *x = splitter->grid->points.items;
  const hcd_index *ring = splitter->ring.items;
  return hcd_cross(hcd_subtract(x[ring[b]], x[ring[a]]), hcd_subtract(x[ring[c]], x[ring[a]]));
}

static bool is_pinch(const hcd_face_splitter *splitter, int before, int tip, int after) {
  const hcd_index *ring = splitter->ring.items;
  return splitter->is_pinched[ring[tip]] &&
         hcd_look_up(&splitter->pinches, hcd_corner_key(ring[before], ring[tip], ring[after])) !=
             HCD_NONE;
}

/* The triangle's size, but none for one that another face could cut off too. */
static inline double worth(const hcd_face_splitter *splitter, int a, int b, int c, hcd_vec normal) {
  const double size = hcd_dot(area(splitter, a, b, c), normal);
  const bool is_shared =
      splitter->is_pinched &&
      (is_pinch(splitter, a, b, c) || is_pinch(splitter, b, c, a) || is_pinch(splitter, c, a, b));
  return is_shared ? hcd_min(size, 0) : size;
}

/* Finds the cut whose smallest triangle is largest. If none is inverted, they fill the face. */
static double plan_even_cut(const hcd_face_splitter *splitter, hcd_vec normal) {
  const int size = (int)splitter->ring.count;
  hcd_ring_cut *cuts = splitter->cuts.items;
  for (int last = 1; last < size; last++) {
    cuts[(last - 1) * size + last].smallest = INFINITY;
    for (int first = last - 2; first >= 0; first--) {
      hcd_ring_cut best = {-INFINITY, first + 1};
      for (int tip = first + 1; tip < last; tip++) {
        const double smallest =
            hcd_min(worth(splitter, first, tip, last, normal),
                    hcd_min(cuts[first * size + tip].smallest, cuts[tip * size + last].smallest));
        if (smallest > best.smallest)
          best = (hcd_ring_cut){smallest, tip};
      }
      cuts[first * size + last] = best;
    }
  }
  return cuts[size - 1].smallest;
}

static void add_triangle(hcd_face_splitter *splitter, int a, int b, int c) {
  const hcd_index *ring = splitter->ring.items;
  splitter->triangles.items[splitter->triangles.count++] =
      (hcd_corners){{ring[a], ring[b], ring[c]}};
}

static void add_even_cut(hcd_face_splitter *splitter, int first, int last) {
  if (last - first < 2)
    return;
  const int tip = splitter->cuts.items[first * splitter->ring.count + last].tip;
  add_triangle(splitter, first, tip, last);
  add_even_cut(splitter, tip, last);
  add_even_cut(splitter, first, tip);
}

/* A fan will not do where a triangle is inverted, in a concave face, or thin, at a hanging node. */
static inline hcd_status weigh_fan(hcd_face_splitter *splitter, int size) {
  hcd_vec normal = {0};
  for (int next = 2; next < size; next++)
    normal = hcd_add(normal, area(splitter, 0, next - 1, next));
  double smallest = INFINITY;
  for (int next = 2; next < size; next++)
    smallest = hcd_min(smallest, worth(splitter, 0, next - 1, next, normal));
  if (size > MOST_CORNERS && smallest < 0)
    HCD_FAIL(splitter->grid->arena.context, HCD_ERROR_LIMIT,
             "A concave polygon has %d points, and the limit is %d. Cut it into triangles first "
             "(in ParaView, by Triangulate).",
             size, MOST_CORNERS);
  if (size <= MOST_CORNERS && smallest < FAN_SHARE * hcd_squared_length(normal) / (size - 2)) {
    HCD_RESERVE(&splitter->grid->arena, splitter->cuts, size * size);
    splitter->is_fan = !(smallest < FAN_SHARE * plan_even_cut(splitter, normal));
  }
  return HCD_OK;
}

hcd_status hcd_split_face(hcd_face_splitter *splitter, hcd_nodes face, bool is_surface_cell) {
  splitter->ring.count = 0;
  HCD_RESERVE(&splitter->grid->arena, splitter->ring, face.size + 1);
  HCD_RESERVE(&splitter->grid->arena, splitter->triangles, face.size);
  /* Most faces are quads, and a constant size lets the compiler unroll these steps for them. */
  if (face.size == 4)
    start_ring(splitter, (hcd_nodes){face.at, 4});
  else
    start_ring(splitter, face);
  const int size = (int)splitter->ring.count;
  const hcd_vec *x = splitter->grid->points.items;
  hcd_index *ring = splitter->ring.items;
  if (is_surface_cell && size == 4 &&
      hcd_distance(x[ring[1]], x[ring[3]]) < SHORTER_SHARE * hcd_distance(x[ring[0]], x[ring[2]])) {
    ring[4] = ring[0];
    memmove(ring, &ring[1], 4 * sizeof *ring);
  }
  splitter->is_fan = true;
  if (size > 3)
    HCD_TRY(size == 4 ? weigh_fan(splitter, 4) : weigh_fan(splitter, size));
  if (!splitter->is_fan)
    add_even_cut(splitter, 0, size - 1);
  for (int next = 2; splitter->is_fan && next < size; next++)
    add_triangle(splitter, 0, next - 1, next);
  return HCD_OK;
}
