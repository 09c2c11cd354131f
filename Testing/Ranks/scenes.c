/* The problems that every partition must solve. Two slabs meet at x = 5, and five at even x. */
#include "scene.h"

#include <math.h>
#include <string.h>

static const double PI = 3.14159265358979323846;

static void wobble(double *x) {
  const double y[3] = {x[0], x[1], x[2]};
  for (int axis = 0; axis < 3; axis++)
    x[axis] += 0.2 * sin(y[(axis + 1) % 3] + 0.7 * y[(axis + 2) % 3] + axis);
}

/* Ten cubes along x make `degrees` about the z axis. */
static void turn(double *x, double degrees) {
  const double radius = 14 - x[1];
  const double angle = x[0] * degrees * PI / 1800;
  x[0] = radius * cos(angle);
  x[1] = radius * sin(angle);
}

static void make_sector(double *x) {
  turn(x, 60);
}

static void make_bend(double *x) {
  turn(x, 150);
}

static void make_ring(double *x) {
  turn(x, 360);
}

static void tilt(double *x) {
  x[0] += 0.3 + 0.13 * x[1];
  x[1] += 0.21;
  x[2] = 1.2 * x[2] - 0.37;
}

static bool is_in_box(const double *x) {
  return x[0] >= 3 && x[0] <= 6 && x[1] >= 2 && x[1] <= 5 && x[2] >= 1 && x[2] <= 3;
}

/* A way from y = 0 runs the length of x four times. */
static bool is_in_comb(const double *x) {
  const int row = (int)x[1];
  return row % 3 == 2 && (row % 2 == 0 ? x[0] < 8 : x[0] > 2);
}

static face_role floor_part(const double *x) {
  return x[2] == 0 && x[0] < 7 ? WALL : PLAIN;
}

static face_role inlet(const double *x) {
  return x[0] == 0 && x[1] < 2 ? WALL : PLAIN;
}

static face_role box_skin(const double *x) {
  return is_in_box(x) &&
                 (x[0] == 3 || x[0] == 6 || x[1] == 2 || x[1] == 5 || x[2] == 1 || x[2] == 3)
             ? WALL
             : PLAIN;
}

static face_role plates(const double *x) {
  return ((x[0] == 5 || x[0] == 8) && x[1] < 4 && x[2] < 3) ? WALL : PLAIN;
}

static face_role baffles(const double *x) {
  const bool is_baffle =
      (x[0] == 2 && x[1] < 4) || (x[0] == 5 && x[1] > 2) || (x[0] > 6 && x[1] == 3 && x[2] < 3);
  return is_baffle ? OBSTACLE : inlet(x);
}

static face_role sealed_room(const double *x) {
  return x[0] == 8 ? OBSTACLE : inlet(x);
}

static face_role spot(const double *x) {
  return x[2] == 0 && x[0] > 1 && x[0] < 3 && x[1] < 2 ? WALL : PLAIN;
}

static face_role sides(const double *x) {
  return x[0] == 0 || x[0] == 10 ? PERIODIC : PLAIN;
}

static face_role sides_and_spot(const double *x) {
  return sides(x) ? PERIODIC : spot(x);
}

static face_role four_sides_and_baffle(const double *x) {
  if (x[0] == 9 && x[1] > 1 && x[1] < 5 && x[2] < 3)
    return OBSTACLE;
  return x[1] == 0 || x[1] == 6 ? PERIODIC : sides_and_spot(x);
}

#define HEXAHEDRA .size = {10, 6, 4}, .shape = HCD_SHAPE_HEXAHEDRON
#define TETRAHEDRA .size = {10, 6, 4}, .shape = HCD_SHAPE_TETRAHEDRON
#define POLYHEDRA .size = {10, 6, 4}, .shape = HCD_SHAPE_POLYHEDRON
#define COMB .size = {10, 11, 2}, .is_hole = is_in_comb, .role_of = inlet
#define SHARP .correction = HCD_CORRECTION_SHARP
#define SMOOTH .correction = HCD_CORRECTION_EXTRAPOLATED
#define SIGNED .outputs = HCD_OUTPUT_SIGNED_DISTANCE
#define INNER .has_inner_wall = true
#define STRAIGHT .route = HCD_ROUTE_STRAIGHT

const scene scenes[] = {
    {"floor", HEXAHEDRA, .role_of = floor_part, SHARP},
    {"warped floor", HEXAHEDRA, .role_of = floor_part, .move = wobble, SMOOTH},
    {"tetrahedra", TETRAHEDRA, .role_of = floor_part, .move = wobble},
    {"polyhedra", POLYHEDRA, .role_of = floor_part, .move = wobble, SHARP},
    {"bend", HEXAHEDRA, .role_of = inlet, .move = make_bend, .outputs = HCD_OUTPUT_SHORTEST_WAY},
    {"ring", HEXAHEDRA, .role_of = spot, .move = make_ring, SHARP, .has_seam = true},
    {"comb", COMB, .shape = HCD_SHAPE_HEXAHEDRON, SHARP},
    {"comb of tetrahedra", COMB, .shape = HCD_SHAPE_TETRAHEDRON, .move = wobble, SMOOTH},
    {"comb of polyhedra", COMB, .shape = HCD_SHAPE_POLYHEDRON},
    {"whole boundary", HEXAHEDRA, .is_hole = is_in_box, .role_of = box_skin, .wall = AS_BOUNDARY,
     .move = wobble, SHARP},
    {"boundary of tetrahedra", TETRAHEDRA, .wall = AS_BOUNDARY, SIGNED},
    {"tagged points", HEXAHEDRA, .role_of = floor_part, .wall = AS_POINTS, .move = wobble, SHARP},
    {"tagged plates", TETRAHEDRA, .role_of = plates, .wall = AS_POINTS, SHARP, INNER},
    {"plates", HEXAHEDRA, .role_of = plates, .move = wobble, INNER},
    {"closed wall", HEXAHEDRA, .role_of = box_skin, SIGNED, SHARP, INNER},
    {"solid cells", HEXAHEDRA, .is_solid = is_in_box, .move = wobble, SIGNED, SHARP},
    {"solid tetrahedra", TETRAHEDRA, .is_solid = is_in_box},
    {"free wall", HEXAHEDRA, .role_of = box_skin, .wall = AS_FREE_FACES, .move_free = tilt, SIGNED,
     SHARP},
    {"free wall in a comb", COMB, .shape = HCD_SHAPE_TETRAHEDRON, .wall = AS_FREE_FACES,
     .move_free = tilt},
    {"free wall on faces", HEXAHEDRA, .role_of = plates, .wall = AS_FREE_FACES, SHARP, INNER},
    {"obstacles", HEXAHEDRA, .role_of = baffles, SHARP},
    {"obstacles in tetrahedra", TETRAHEDRA, .role_of = baffles, .move = wobble},
    {"sealed room", HEXAHEDRA, .role_of = sealed_room},
    {"periodic sides", HEXAHEDRA, .role_of = sides_and_spot, SHARP},
    {"given period", TETRAHEDRA, .role_of = spot, .period = {.translation = {10}}, SMOOTH},
    {"periodic sector", HEXAHEDRA, .role_of = sides_and_spot, .move = make_sector},
    {"periodic channel", HEXAHEDRA, .role_of = sides, .wall = AS_BOUNDARY},
    {"periodic shadows", HEXAHEDRA, .role_of = four_sides_and_baffle, SHARP},
    {"straight", COMB, .shape = HCD_SHAPE_HEXAHEDRON, .move = wobble, STRAIGHT},
    {"straight to the boundary", POLYHEDRA, .wall = AS_BOUNDARY, .move = wobble, STRAIGHT},
    {"straight to points", HEXAHEDRA, .role_of = plates, .wall = AS_POINTS, STRAIGHT},
    {"straight to solids", HEXAHEDRA, .is_solid = is_in_box, SIGNED, STRAIGHT},
    {"straight to a free wall", TETRAHEDRA, .role_of = box_skin, .wall = AS_FREE_FACES,
     .move_free = tilt, SIGNED, STRAIGHT},
    {"straight and periodic", HEXAHEDRA, .role_of = sides_and_spot, .move = make_sector, STRAIGHT},
    {"multigrid", HEXAHEDRA, .role_of = baffles, .move = wobble, .solver = HCD_SOLVER_MULTIGRID,
     SMOOTH},
    {"hypre", HEXAHEDRA, .role_of = baffles, .solver = HCD_SOLVER_HYPRE, SMOOTH},
    {"surface", .size = {10, 11, 0}, .shape = HCD_SHAPE_QUAD, .is_hole = is_in_comb,
     .role_of = inlet, SIGNED, .gathers = true},
    {"paper", HEXAHEDRA, .role_of = floor_part, .scheme = HCD_SCHEME_PAPER_LUMPED, .gathers = true},
    {"mumps", HEXAHEDRA, .role_of = baffles, .solver = HCD_SOLVER_MUMPS, .gathers = true},
};
const int scene_count = COUNT_OF(scenes);

const scene *scene_named(const char *name) {
  const scene *found = scenes;
  while (strcmp(found->name, name) != 0)
    found++;
  return found;
}

bool has_ties(const scene *scene) {
  return scene->move != wobble;
}
