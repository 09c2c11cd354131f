/* The tests' meshes. */
#include "support.h"

#include <string.h>

static bool has_cell(const grid_shape *shape, int i, int j, int k) {
  const int *n = shape->cells;
  const int layers = n[2] ? n[2] : 1;
  if (i < 0 || i >= n[0] || k < 0 || k >= layers || (!shape->is_ring && (j < 0 || j >= n[1])))
    return false;
  const hcd_vec centre = {(i + 0.5) / n[0], ((j + n[1]) % n[1] + 0.5) / n[1],
                          n[2] ? (k + 0.5) / n[2] : 0};
  return !shape->is_hole || !shape->is_hole(centre);
}

/* A point may move along an axis where the cells before and after it are alike. */
static bool may_move(const grid_shape *shape, const int at[3], int axis) {
  for (int side = 0; side < 4; side++) {
    int after[3] = {at[0], at[1], at[2]};
    after[(axis + 1) % 3] -= side & 1;
    after[(axis + 2) % 3] -= side >> 1;
    int before[3] = {after[0], after[1], after[2]};
    before[axis]--;
    if (has_cell(shape, before[0], before[1], before[2]) !=
        has_cell(shape, after[0], after[1], after[2]))
      return false;
  }
  return true;
}

static hcd_vec place_point(grid_shape *shape, const int at[3]) {
  double x[3] = {0};
  for (int axis = 0; axis < 3 && shape->cells[axis]; axis++) {
    const double jitter = random_between(&shape->seed, -shape->jitter, shape->jitter);
    x[axis] = (at[axis] + (may_move(shape, at, axis) ? jitter : 0)) / shape->cells[axis];
  }
  const hcd_vec point = {x[0], x[1], x[2]};
  return shape->map ? shape->map(point) : point;
}

/* Each simplex is a walk along the axes from a corner to the opposite one. Mirroring every other
 * cell keeps neighbours in agreement, and leaves the grid no preferred direction. */
static void add_simplices(test_mesh *mesh, const int at[3], const int counts[3]) {
  static const int orders[6][3] = {{0, 1, 2}, {1, 0, 2}, {0, 2, 1},
                                   {2, 0, 1}, {1, 2, 0}, {2, 1, 0}};
  for (int walk = 0; walk < (mesh->dimension == 2 ? 2 : 6); walk++) {
    hcd_index *cell = &mesh->cells[mesh->cell_count++ * (mesh->dimension + 1)];
    int corner[3] = {at[0] + at[0] % 2, at[1] + at[1] % 2, at[2] + at[2] % 2};
    for (int step = 0; step <= mesh->dimension; step++) {
      cell[step] = corner[0] + counts[0] * (corner[1] % counts[1] + counts[1] * corner[2]);
      const int axis = orders[walk][step % 3];
      corner[axis] += at[axis] % 2 ? -1 : 1;
    }
  }
}

test_mesh make_grid(grid_shape shape) {
  const int *n = shape.cells;
  const int counts[3] = {n[0] + 1, n[1] + !shape.is_ring, n[2] + 1};
  test_mesh mesh = {.dimension = n[2] ? 3 : 2, .point_count = counts[0] * counts[1] * counts[2]};
  mesh.points = lasting_memory((size_t)mesh.point_count, sizeof *mesh.points);
  mesh.cells = lasting_memory((size_t)mesh.point_count * (n[2] ? 24 : 6), sizeof *mesh.cells);
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    const int at[3] = {i % counts[0], i / counts[0] % counts[1], i / counts[0] / counts[1]};
    mesh.points[i] = place_point(&shape, at);
    if (has_cell(&shape, at[0], at[1], at[2]))
      add_simplices(&mesh, at, counts);
  }
  return mesh;
}

test_mesh copy_mesh(test_mesh mesh) {
  const size_t point_bytes = (size_t)mesh.point_count * sizeof *mesh.points;
  const size_t cell_bytes = (size_t)mesh.cell_count * (mesh.dimension + 1) * sizeof *mesh.cells;
  mesh.points = memcpy(lasting_memory(2, point_bytes), mesh.points, point_bytes);
  mesh.cells = memcpy(lasting_memory(2, cell_bytes), mesh.cells, cell_bytes);
  return mesh;
}

test_mesh cut_mesh(test_mesh mesh, bool (*is_cut)(hcd_vec), bool (*far_side)(hcd_vec)) {
  const int corners = mesh.dimension + 1;
  test_mesh cut = copy_mesh(mesh);
  hcd_index *partner = lasting_memory((size_t)mesh.point_count, sizeof *partner);
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    partner[i] = is_cut(mesh.points[i]) ? cut.point_count++ : i;
    cut.points[partner[i]] = mesh.points[i];
  }
  for (hcd_index c = 0; c < mesh.cell_count; c++) {
    hcd_index *cell = &cut.cells[c * corners];
    hcd_vec centre = {0};
    for (int k = 0; k < corners; k++)
      centre = hcd_add_scaled(centre, 1.0 / corners, mesh.points[cell[k]]);
    for (int k = 0; k < corners && far_side(centre); k++)
      cell[k] = partner[cell[k]];
  }
  return cut;
}

double *shortest_edges(test_mesh mesh) {
  const int corners = mesh.dimension + 1;
  double *shortest = lasting_memory((size_t)mesh.point_count, sizeof *shortest);
  for (hcd_index i = 0; i < mesh.point_count; i++)
    shortest[i] = INFINITY;
  for (hcd_index k = 0; k < mesh.cell_count * corners; k++)
    for (int other = 0; other < corners; other++) {
      const hcd_index a = mesh.cells[k];
      const hcd_index b = mesh.cells[k - k % corners + other];
      if (a != b)
        shortest[a] = fmin(shortest[a], hcd_distance(mesh.points[a], mesh.points[b]));
    }
  return shortest;
}
