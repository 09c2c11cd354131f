/* Small meshes on a lattice of unit cubes, the problems set on them, and ways to cut them up. */
#ifndef HCD_TEST_SCENE_H
#define HCD_TEST_SCENE_H

#include "hcd_mpi.h"

enum { MAX_POINTS = 4096, MAX_CELLS = 8192, MAX_NODES = 50, MAX_BLOCKS = 2 };

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

typedef enum face_role { PLAIN, WALL, OBSTACLE, PERIODIC } face_role;

/* How the faces that are WALL are given. */
typedef enum wall_form { AS_FACES, AS_POINTS, AS_FREE_FACES, AS_BOUNDARY } wall_form;

/* Its functions take places in the lattice, and may be NULL. */
typedef struct scene {
  const char *name;
  int size[3];     /* cubes along each axis; with none along z, they are squares */
  hcd_shape shape; /* a cube is a hexahedron, six tetrahedra, or half a polyhedron */
  bool (*is_hole)(const double *centre);
  bool (*is_solid)(const double *centre);
  face_role (*role_of)(const double *centre);
  void (*move)(double *x);
  void (*move_free)(double *x); /* takes a free wall off the mesh */
  wall_form wall;
  hcd_route route;
  hcd_period period;
  unsigned outputs; /* beside those that every scene has */
  hcd_correction correction;
  hcd_scheme scheme;
  hcd_solver solver;
  bool gathers;
  bool has_inner_wall; /* without ids, its faces between two ranks count as two-sided */
  bool has_seam;       /* points coincide, and only ids can keep them apart between ranks */
} scene;

extern const scene scenes[];
extern const int scene_count;
const scene *scene_named(const char *name);

/* Whether two parts of the wall can be just as near to a point. */
bool has_ties(const scene *scene);

typedef struct cell {
  hcd_shape shape;
  int size, nodes[MAX_NODES];
  double centre[3];
  face_role role; /* WALL for a solid cell too */
  int host;       /* of a face: a cell that has it */
} cell;

/* The cells of the domain come first, and then the faces that have a role. */
typedef struct whole_mesh {
  const scene *scene;
  int point_count, domain_count, cell_count;
  cell cells[MAX_CELLS];
} whole_mesh;

void make_whole(const scene *scene, whole_mesh *whole);
void lattice_place(const scene *scene, int point, double *x);

typedef enum cut { SLABS_X, SLABS_Y, SCATTERED, ODD_RANKS, LAST_RANK } cut;

typedef struct partition {
  const char *name;
  cut cut;
  bool has_ghosts, has_ids, is_structured;
  enum { WITH_CELLS, IN_PATCH, ON_FIRST_RANK } faces;
} partition;

extern const partition partitions[];
extern const int partition_count;

/* A block, and where each of its points and cells is in the whole mesh. */
typedef struct piece_block {
  hcd_block block;
  int whole_point[MAX_POINTS], whole_cell[MAX_CELLS];
  double points[3 * MAX_POINTS];
  int64_t ids[MAX_POINTS];
  uint8_t shapes[MAX_CELLS];
  hcd_index offsets[MAX_CELLS + 1], nodes[8 * MAX_CELLS];
} piece_block;

typedef struct piece {
  const whole_mesh *whole;
  int block_count;
  piece_block blocks[MAX_BLOCKS];
} piece;

/* Whether the partition can hold the scene's cells. */
bool suits(const partition *partition, const scene *scene);

void cut_piece(const whole_mesh *whole, const partition *partition, int rank, int rank_count,
               piece *piece);

/* Destroy the problem even after a failure. */
hcd_status state_problem(hcd_context *context, const piece *piece, hcd_problem **problem);
hcd_options options_of(const scene *scene);

#endif
