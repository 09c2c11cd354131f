/* Fills a scene's lattice with cells, and lists the faces that have a role. */
#include "scene.h"

#include <assert.h>

/* Bit a of a corner is its step along axis a. */
static const int HEXAHEDRON[8] = {0, 1, 3, 2, 4, 5, 7, 6};
static const int TETRAHEDRA[6][4] = {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7},
                                     {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};
/* Low and high along each axis. Each starts on the diagonal that the tetrahedra have. */
static const int FACES[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4},
                                {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
static const int EDGES[4][2] = {{2, 0}, {1, 3}, {0, 1}, {3, 2}};

void lattice_place(const scene *scene, int point, double *x) {
  for (int axis = 0; axis < 3; point /= scene->size[axis++] + 1)
    x[axis] = point % (scene->size[axis] + 1);
}

static int point_at(const scene *scene, const int *cube, int corner) {
  int point = 0;
  for (int axis = 2; axis >= 0; axis--)
    point = point * (scene->size[axis] + 1) + cube[axis] + (corner >> axis & 1);
  return point;
}

static void find_centre(const scene *scene, const int *cube, double *centre) {
  for (int axis = 0; axis < 3; axis++)
    centre[axis] = cube[axis] + (scene->size[axis] > 0 ? 0.5 : 0);
}

static bool exists(const scene *scene, const int *cube) {
  double centre[3];
  find_centre(scene, cube, centre);
  for (int axis = 0; axis < 3; axis++)
    if (centre[axis] < 0 || centre[axis] > scene->size[axis])
      return false;
  return !scene->is_hole || !scene->is_hole(centre);
}

static void add_corners(const scene *scene, const int *cube, const int *corners, int count,
                        cell *to) {
  for (int k = 0; k < count; k++)
    to->nodes[to->size++] = point_at(scene, cube, corners[k]);
}

static cell *add_cell(whole_mesh *whole, hcd_shape shape, const int *cube, const int *corners,
                      int count) {
  assert(whole->cell_count < MAX_CELLS);
  cell *added = &whole->cells[whole->cell_count++];
  *added = (cell){.shape = shape};
  find_centre(whole->scene, cube, added->centre);
  add_corners(whole->scene, cube, corners, count, added);
  if (whole->scene->is_solid && whole->scene->is_solid(added->centre))
    added->role = WALL;
  return added;
}

/* Polyhedra are pairs of cubes along y, laid like bricks. */
static bool starts_brick(const scene *scene, int i, int j, int k) {
  return scene->shape == HCD_SHAPE_POLYHEDRON && (i + j + k) % 2 == 0 &&
         exists(scene, (int[]){i, j, k}) && exists(scene, (int[]){i, j + 1, k});
}

static void add_brick(whole_mesh *whole, const int *cube) {
  const int halves = 1 + starts_brick(whole->scene, cube[0], cube[1], cube[2]);
  cell *brick = add_cell(whole, HCD_SHAPE_POLYHEDRON, cube, NULL, 0);
  for (int half = 0; half < halves; half++)
    for (int face = 0; face < 6; face++)
      if (halves == 1 || face != 3 - half) {
        brick->nodes[brick->size++] = 4;
        add_corners(whole->scene, (int[]){cube[0], cube[1] + half, cube[2]}, FACES[face], 4, brick);
      }
}

/* Gives a cell that fills the cube, or part of it. */
static int fill_cube(whole_mesh *whole, const int *cube, const int *hosts) {
  const scene *scene = whole->scene;
  if (starts_brick(scene, cube[0], cube[1] - 1, cube[2]))
    return hosts[point_at(scene, (int[]){cube[0], cube[1] - 1, cube[2]}, 0)];
  if (scene->shape == HCD_SHAPE_POLYHEDRON)
    add_brick(whole, cube);
  else if (scene->shape == HCD_SHAPE_TETRAHEDRON)
    for (int k = 0; k < 6; k++)
      add_cell(whole, scene->shape, cube, TETRAHEDRA[k], 4);
  else
    add_cell(whole, scene->shape, cube, HEXAHEDRON, scene->shape == HCD_SHAPE_QUAD ? 4 : 8);
  return whole->cell_count - 1;
}

static void add_face(whole_mesh *whole, const int *cube, int face, int host) {
  const scene *scene = whole->scene;
  int beyond[3] = {cube[0], cube[1], cube[2]};
  double centre[3];
  find_centre(scene, cube, centre);
  beyond[face / 2] += face % 2 ? 1 : -1;
  centre[face / 2] += face % 2 ? 0.5 : -0.5;
  const face_role role = scene->role_of ? scene->role_of(centre) : PLAIN;
  if (role == PLAIN || (face % 2 && exists(scene, beyond)))
    return;
  const int first = whole->cell_count;
  const int *p = FACES[face];
  if (scene->shape == HCD_SHAPE_QUAD) {
    add_cell(whole, HCD_SHAPE_SEGMENT, cube, EDGES[face], 2);
  } else if (scene->shape == HCD_SHAPE_TETRAHEDRON) {
    add_cell(whole, HCD_SHAPE_TRIANGLE, cube, p, 3);
    add_cell(whole, HCD_SHAPE_TRIANGLE, cube, (int[]){p[0], p[2], p[3]}, 3);
  } else {
    add_cell(whole, HCD_SHAPE_QUAD, cube, p, 4);
  }
  for (int k = first; k < whole->cell_count; k++) {
    whole->cells[k].role = role;
    whole->cells[k].host = host;
  }
}

void make_whole(const scene *scene, whole_mesh *whole) {
  int hosts[MAX_POINTS] = {0}; /* by each cube's first point */
  whole->scene = scene;
  whole->cell_count = 0;
  whole->point_count = point_at(scene, scene->size, 0) + 1;
  assert(whole->point_count <= MAX_POINTS);
  for (int pass = 0; pass < 2; pass++) {
    whole->domain_count = whole->cell_count;
    for (int point = 0; point < whole->point_count; point++) {
      double x[3];
      lattice_place(scene, point, x);
      const int cube[3] = {(int)x[0], (int)x[1], (int)x[2]};
      if (!exists(scene, cube))
        continue;
      if (pass == 0)
        hosts[point] = fill_cube(whole, cube, hosts);
      for (int face = 0; pass == 1 && face < (scene->size[2] > 0 ? 6 : 4); face++)
        add_face(whole, cube, face, hosts[point]);
    }
  }
}
