/* HopfColeDistance: the length of the shortest path to a wall that stays inside a mesh.
 *
 * There are two sets of calls. A problem, at the end of this file, takes cells of any shape as a
 * solver holds them, and offers everything. A mesh of triangles or tetrahedra, with a wall on its
 * points, offers less, and can be kept for many walls. Both live in a context. Each object must
 * outlive those made from it. One thread at a time may use a context and its objects; separate
 * contexts may run at once.
 *
 * The library copies every array but those of an hcd_block, and writes results into arrays that the
 * caller owns, in the caller's numbering. It never prints or exits. A call that fails changes no
 * object, sets the handle that it would have made to NULL, and leaves a message in the context. A
 * result array may then be partly filled.
 */
#ifndef HCD_H
#define HCD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(_WIN32) && defined(HCD_EXPORTS)
#define HCD_API __declspec(dllexport)
#elif defined(__GNUC__)
#define HCD_API __attribute__((visibility("default")))
#else
#define HCD_API
#endif

/* The number of a point or a cell, from 0. */
typedef int32_t hcd_index;

/* A mesh has at most this many points, and this many cells. */
#define HCD_MAX_COUNT (INT32_MAX / 12)

typedef enum hcd_status {
  HCD_OK = 0,
  HCD_ERROR_INPUT,   /* the mesh, the wall or an argument is invalid */
  HCD_ERROR_OPTION,  /* an option makes no sense */
  HCD_ERROR_NO_WALL, /* there is nothing to measure from */
  HCD_ERROR_MEMORY,  /* memory ran out, or would */
  HCD_ERROR_LIMIT,   /* the mesh is past HCD_MAX_COUNT */
  HCD_ERROR_SOLVER,  /* the linear system could not be solved */
  HCD_CANCELLED      /* the progress callback asked to stop */
} hcd_status;

/* The library's version, as "major.minor.patch". */
HCD_API const char *hcd_get_version(void);

/* ---- Context: errors, progress and the memory limit ------------------------------------------ */

typedef struct hcd_context hcd_context;

/* Called often, and only on the caller's thread. `fraction` rises from 0 to 1 over hcd_mesh_create
 * and hcd_solve together, or over hcd_problem_solve. Return false to cancel. */
typedef bool (*hcd_progress_callback)(void *user_data, const char *stage, double fraction);

HCD_API hcd_status hcd_context_create(hcd_context **context);

/* Every destroy function accepts NULL. */
HCD_API void hcd_context_destroy(hcd_context *context);

/* The cause and the cure of the last failure. The context owns the text. */
HCD_API const char *hcd_context_get_error(const hcd_context *context);

HCD_API void hcd_context_set_progress(hcd_context *context, hcd_progress_callback callback,
                                      void *user_data);

/* Caps the memory of the context's objects and work, MUMPS included. With 0, the default, the cap
 * is what the system can still give. */
HCD_API void hcd_context_set_memory_limit(hcd_context *context, size_t bytes);

/* ---- Mesh ------------------------------------------------------------------------------------ */

typedef struct hcd_mesh hcd_mesh;

/* Makes a mesh of triangles (`dimension` 2, flat or curved) or tetrahedra (3). `points` holds x, y
 * and z of each point, and `cells` holds dimension + 1 points for each cell. Cells may be flat,
 * repeated or flipped, and points may be unused. */
HCD_API hcd_status hcd_mesh_create(hcd_context *context, int dimension, int64_t point_count,
                                   const double *points, int64_t cell_count, const hcd_index *cells,
                                   hcd_mesh **mesh);

HCD_API void hcd_mesh_destroy(hcd_mesh *mesh);

/* Says what was added when other cells were split into these simplices. Call it before making a
 * wall. Points from `original_point_count` on are centres, which warnings do not count.
 * `diagonals` holds pairs of points joined across a face, which hcd_wall_add_points does not take
 * for edges; only those between wall points matter. */
HCD_API hcd_status hcd_mesh_mark_split(hcd_mesh *mesh, int64_t original_point_count,
                                       int64_t diagonal_count, const hcd_index *diagonals);

/* Fills one flag for each point: whether it lies on the mesh's boundary. */
HCD_API hcd_status hcd_mesh_get_boundary_points(const hcd_mesh *mesh, bool *on_boundary);

/* ---- Wall: where the distance is 0 ----------------------------------------------------------- */

typedef struct hcd_wall hcd_wall;

/* Makes an empty wall. Parts that use a point outside every cell are left out, with a warning. */
HCD_API hcd_status hcd_wall_create(const hcd_mesh *mesh, hcd_wall **wall);

HCD_API void hcd_wall_destroy(hcd_wall *wall);

/* Adds points (`dimension` 0), segments (1) or triangles (2), of a lower dimension than the mesh,
 * on its boundary or inside it. `cells` holds dimension + 1 points for each. `labels` holds one
 * number for each, for hcd_solution_get_labels; NULL gives them all 0. */
HCD_API hcd_status hcd_wall_add_cells(hcd_wall *wall, int dimension, int64_t count,
                                      const hcd_index *cells, const int32_t *labels);

/* Adds points, with the edges and faces among them that lie on the boundary. */
HCD_API hcd_status hcd_wall_add_points(hcd_wall *wall, int64_t count, const hcd_index *points,
                                       const int32_t *labels);

/* Adds the whole boundary, with the label 0. */
HCD_API hcd_status hcd_wall_add_boundary(hcd_wall *wall);

/* ---- Options --------------------------------------------------------------------------------- */

typedef enum hcd_scheme {
  HCD_SCHEME_FITTED = 0,   /* positive on any mesh, and free of underflow */
  HCD_SCHEME_PAPER,        /* P1 elements, as published */
  HCD_SCHEME_PAPER_LUMPED, /* the same with a lumped mass matrix */
  HCD_SCHEME_GEOMETRIC     /* the sharp distance alone: no phi, and the other options are ignored */
} hcd_scheme;

typedef enum hcd_correction {
  HCD_CORRECTION_AUTOMATIC = 0, /* Extrapolated where that is accurate, else Sharp; None for the
                                   paper's schemes */
  HCD_CORRECTION_NONE,          /* u = -nu log phi */
  HCD_CORRECTION_EXTRAPOLATED,  /* u - nu du/dnu: smooth */
  HCD_CORRECTION_SHARP          /* exact in sight of the wall, and close to it in the shadows */
} hcd_correction;

/* The condition on the boundary that is not wall. */
typedef enum hcd_outer_condition {
  HCD_OUTER_SONER = 0, /* shortest paths stay inside the mesh */
  HCD_OUTER_ROBIN      /* du/dn = 1, the paper's comparison */
} hcd_outer_condition;

typedef enum hcd_solver {
  HCD_SOLVER_AUTOMATIC = 0, /* ITERATIVE, and if that stalls MUMPS, or MULTIGRID across ranks */
  HCD_SOLVER_MUMPS,
  HCD_SOLVER_ITERATIVE, /* BiCGStab with ILU; for the fitted scheme only, like the next two */
  HCD_SOLVER_HYPRE,     /* hypre's BiCGStab and ILU; on one rank, ITERATIVE takes its place */
  HCD_SOLVER_MULTIGRID  /* the same with hypre's multigrid: fewer steps, but dearer ones */
} hcd_solver;

/* Start from HCD_DEFAULT_OPTIONS. Later versions add members only at the end. */
typedef struct hcd_options {
  size_t size; /* sizeof(hcd_options), which tells the version */
  hcd_scheme scheme;
  hcd_correction correction;
  hcd_outer_condition outer_condition;
  hcd_solver solver;
  double viscosity; /* nu, a length; 0 chooses it from the mesh */
  double tolerance; /* iterations stop at this change of distance, in typical cell sizes */
  int max_iterations;
} hcd_options;

#define HCD_DEFAULT_OPTIONS                                                                        \
  {                                                                                                \
    sizeof(hcd_options), HCD_SCHEME_FITTED, HCD_CORRECTION_AUTOMATIC, HCD_OUTER_SONER,             \
        HCD_SOLVER_AUTOMATIC, 0.0, 1e-4, 2000                                                      \
  }

/* ---- Solution -------------------------------------------------------------------------------- */

typedef struct hcd_solution hcd_solution;

/* The motion that takes one periodic side to the other: a rotation, and then a translation. */
typedef struct hcd_period {
  double translation[3];
  double angle; /* in degrees, or 0 for none */
  double axis[3], centre[3];
} hcd_period;

/* What a solve chose and found. Later versions add members only at the end. */
typedef struct hcd_report {
  double viscosity;
  hcd_correction correction; /* AUTOMATIC only on the straight route */
  hcd_solver solver;
  int iterations;             /* of the Soner loop, or of the iterative solver */
  const double *residuals;    /* [iterations], in the unit of `tolerance` */
  bool has_straight_distance; /* false on a curved surface */
  int warning_count;
  const char *const *warnings; /* [warning_count]: show them to the user */

  /* Only a problem's result fills the rest. */
  int64_t wall_face_count; /* the faces of the mesh that are wall; on a surface, the edges */
  int period_count;
  hcd_period periods[3]; /* those given or found */
  int rank_count;
  bool was_gathered;          /* one of several ranks solved it all */
  int64_t bytes_sent, rounds; /* by this rank, outside hypre */

  bool has_phi; /* and the viscous distance. Without, the solver is AUTOMATIC. */

  /* How good the distance is, over the points of the domain on all ranks. */
  int64_t exact_count, approximate_count, missing_count; /* the last are NaN */
  double typical_error; /* an estimate of the mean, over the approximate points */
  /* Where it has no straight distance, the distance is the marched HCD_FIELD_SHORTEST_WAY itself,
   * so their difference says nothing. */
  bool is_marched;
  double least_first_cell, largest_first_cell; /* of HCD_CELL_FIRST_DISTANCE, or 0 */
} hcd_report;

/* Writes those last figures in a few short lines, cut to `size` bytes. The first cells are told
 * only if `outputs`, a sum of hcd_output, has them. */
HCD_API void hcd_describe_accuracy(const hcd_report *report, unsigned outputs, char *text,
                                   size_t size);

/* Every field is NaN at points that no cell uses or that cannot reach the wall. */
typedef enum hcd_field {
  HCD_FIELD_DISTANCE = 0,      /* the result, after the correction */
  HCD_FIELD_VISCOUS_DISTANCE,  /* -nu log phi, right even where phi underflows */
  HCD_FIELD_PHI,               /* phi */
  HCD_FIELD_STRAIGHT_DISTANCE, /* to the nearest wall point where that is in sight, else NaN */
  HCD_FIELD_DIRECTION,         /* the distance's unit gradient: three values for each point */
  /* Only a problem's result has these. */
  HCD_FIELD_SHORTEST_WAY, /* the best there is: exact on triangles, the sharp field in a volume */
  HCD_FIELD_SIGNED_DISTANCE, /* negative inside a closed or solid wall, and behind an open one */
  HCD_FIELD_NEAREST_POINT /* where the shortest path meets the wall: three values for each point */
} hcd_field;

/* The label of a point that cannot reach the wall. */
#define HCD_NO_LABEL (-1)

/* Computes the distance to `wall` on its mesh. `options` may be NULL, for the defaults. */
HCD_API hcd_status hcd_solve(const hcd_wall *wall, const hcd_options *options,
                             hcd_solution **solution);

HCD_API void hcd_solution_destroy(hcd_solution *solution);

/* The solution owns the report. */
HCD_API const hcd_report *hcd_solution_get_report(const hcd_solution *solution);

/* Fills `values` for every point. */
HCD_API hcd_status hcd_solution_get_field(const hcd_solution *solution, hcd_field field,
                                          double *values);

/* Fills, for every point, the label of the part of the wall that is nearest through the mesh. */
HCD_API hcd_status hcd_solution_get_labels(const hcd_solution *solution, int32_t *labels);

/* Evaluates the distance at `count` places inside the mesh, such as the centres of finite volumes:
 * exactly in sight of the wall, and by a marching step elsewhere. `places` holds x, y and z of
 * each. Place i lies in the volume made of the simplices first_cell[i] to first_cell[i + 1] - 1 of
 * `cells`, which is laid out as for hcd_mesh_create. A place with no simplex gets NaN. */
HCD_API hcd_status hcd_solution_probe(const hcd_solution *solution, int64_t count,
                                      const double *places, const hcd_index *first_cell,
                                      const hcd_index *cells, double *distances);

/* ---- Problem: cells of any shape, and any wall ----------------------------------------------- */

/* The numbers, and the order of each cell's points, are those of VTK and SU2. */
typedef enum hcd_shape {
  HCD_SHAPE_NONE = 0, /* a blanked cell */
  HCD_SHAPE_VERTEX = 1,
  HCD_SHAPE_SEGMENT = 3,
  HCD_SHAPE_TRIANGLE = 5,
  HCD_SHAPE_POLYGON = 7,
  HCD_SHAPE_QUAD = 9,
  HCD_SHAPE_TETRAHEDRON = 10,
  HCD_SHAPE_HEXAHEDRON = 12,
  HCD_SHAPE_WEDGE = 13,
  HCD_SHAPE_PYRAMID = 14,
  HCD_SHAPE_POLYHEDRON = 42 /* its nodes are, for each face, the face's size and then its points */
} hcd_shape;

typedef enum hcd_type {
  HCD_DOUBLE = 1,
  HCD_FLOAT,
  HCD_INT32,
  HCD_INT64,
  HCD_INT8, /* the rest are for an image's labels only */
  HCD_UINT8,
  HCD_INT16,
  HCD_UINT16,
  HCD_UINT32,
  HCD_UINT64
} hcd_type;

/* The caller's own array, in its own type. With NULL data it is absent. */
typedef struct hcd_array {
  const void *data;
  hcd_type type;
} hcd_array;

/* Points, and cells on them. Zero it and set `size`: later versions add members only at the end.
 * The library reads its arrays in place, so they must last until hcd_problem_solve returns. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is for the reader */
typedef struct hcd_block {
  size_t size;      /* sizeof(hcd_block) */
  const char *name; /* for messages, or NULL */

  int64_t point_count;
  hcd_array points;     /* x, y and z of each. Blocks with the same array share its points. */
  hcd_array global_ids; /* optional: points with one id are one, and others stay apart */
  const uint8_t *point_ghosts; /* optional: odd where a point may repeat another of its block */

  int64_t cell_count;
  hcd_shape shape;       /* of every cell, where `shapes` is NULL */
  const uint8_t *shapes; /* [cell_count] of hcd_shape */
  hcd_array nodes;       /* the points of one cell after another, numbered from 0 */
  hcd_array offsets;     /* [cell_count + 1] into nodes; optional where `shape` has a fixed size */
  /* In place of nodes: the points along each axis of a structured grid, the first running fastest.
   * Of `shapes`, only HCD_SHAPE_NONE then counts. */
  int64_t lattice[3];

  /* Optional: for each cell, the number of the caller's larger cell, such as a curved one, that it
   * is a piece of. They must not fall. Results on cells are then for those `whole_count` cells. */
  const hcd_index *wholes;
  int64_t whole_count;

  /* The block is no part of the mesh and gets no results. As a wall it may lie anywhere. */
  bool is_free;
} hcd_block;

typedef struct hcd_problem hcd_problem;

HCD_API hcd_status hcd_problem_create(hcd_context *context, hcd_problem **problem);

HCD_API void hcd_problem_destroy(hcd_problem *problem);

/* Blocks are numbered from 0 as they are added. Their cells of the highest dimension are the
 * domain, which is joined by global ids, or else where points coincide. */
HCD_API hcd_status hcd_problem_add_block(hcd_problem *problem, const hcd_block *block);

typedef enum hcd_role {
  HCD_ROLE_WALL = 0, /* cells of the domain's own dimension are solid, with the distance 0 */
  HCD_ROLE_OBSTACLE, /* faces inside the mesh that no path may cross; or cells of the domain, which
 are then outside it, and tight where they share an edge or a corner */
  HCD_ROLE_PERIODIC  /* the faces of the periodic sides */
} hcd_role;

/* Gives `count` cells of a block a role. NULL for `cells` means the first `count`. `labels` holds
 * one number for each, for hcd_result_get_labels; NULL gives them all the block's number. */
HCD_API hcd_status hcd_problem_choose_cells(hcd_problem *problem, hcd_role role, int block,
                                            int64_t count, const hcd_index *cells,
                                            const int32_t *labels);

/* The same for points of the wall. The faces that they span are wall too, on the boundary or inside
 * the mesh, but not faces that only bridge a gap between two walls. */
HCD_API hcd_status hcd_problem_choose_points(hcd_problem *problem, int block, int64_t count,
                                             const hcd_index *points, const int32_t *labels);

/* Makes all the boundary but its periodic sides wall, with the label 0. */
HCD_API hcd_status hcd_problem_choose_boundary(hcd_problem *problem);

/* Adds one of up to three periods, of which one may turn. With none, they are found from the
 * periodic sides; with no sides chosen, those are found from the periods. */
HCD_API hcd_status hcd_problem_add_period(hcd_problem *problem, const hcd_period *period);

typedef enum hcd_route {
  HCD_ROUTE_INSIDE = 0, /* the path stays in the mesh */
  HCD_ROUTE_STRAIGHT    /* through anything: it needs no cells, and gives no phi */
} hcd_route;

HCD_API hcd_status hcd_problem_set_route(hcd_problem *problem, hcd_route route);

/* Stops the search at this distance; 0, the default, is no limit. Farther points get this value
 * with their right sign, and NaN or HCD_NO_LABEL for the rest. The scheme is then GEOMETRIC. */
HCD_API hcd_status hcd_problem_set_max_distance(hcd_problem *problem, double max_distance);

/* What a result holds only if asked. */
typedef enum hcd_output {
  HCD_OUTPUT_DIRECTION = 1,
  HCD_OUTPUT_LABELS = 2,
  HCD_OUTPUT_SHORTEST_WAY = 4,
  HCD_OUTPUT_SIGNED_DISTANCE = 8,
  HCD_OUTPUT_CELL_DISTANCE = 16,
  HCD_OUTPUT_FIRST_CELL_DISTANCE = 32,
  HCD_OUTPUT_NEAREST_POINT = 64,
  HCD_OUTPUT_WALL_VALUES = 128 /* for hcd_result_get_wall_values */
} hcd_output;

/* `outputs` is a sum of hcd_output. */
HCD_API hcd_status hcd_problem_set_outputs(hcd_problem *problem, unsigned outputs);

/* ---- Result of a problem --------------------------------------------------------------------- */

/* It needs only its context: the problem and the blocks' arrays may go. */
typedef struct hcd_result hcd_result;

/* `options` may be NULL, for the defaults. */
HCD_API hcd_status hcd_problem_solve(const hcd_problem *problem, const hcd_options *options,
                                     hcd_result **result);

HCD_API void hcd_result_destroy(hcd_result *result);

/* The result owns the report. On the straight route the solver and the correction are AUTOMATIC. */
HCD_API const hcd_report *hcd_result_get_report(const hcd_result *result);

/* How many points and cells the calls below fill for a block, or -1 if it has no results. */
HCD_API int64_t hcd_result_count_points(const hcd_result *result, int block);
HCD_API int64_t hcd_result_count_cells(const hcd_result *result, int block);

/* Fills `values` for every point of a block. A point on an obstacle takes its lesser side. */
HCD_API hcd_status hcd_result_get_field(const hcd_result *result, int block, hcd_field field,
                                        double *values);

HCD_API hcd_status hcd_result_get_labels(const hcd_result *result, int block, int32_t *labels);

/* Flags one of the copies of each point of the domain, among all blocks and ranks, for sums. */
HCD_API hcd_status hcd_result_get_originals(const hcd_result *result, int block, bool *is_original);

typedef enum hcd_cell_field {
  HCD_CELL_DISTANCE = 0,   /* at the cell's centre */
  HCD_CELL_FIRST_DISTANCE, /* on a face of the wall, that of the cell on it; elsewhere NaN */
  HCD_CELL_NEAREST_POINT   /* of the centre: three values for each cell */
} hcd_cell_field;

/* Fills `values` for every cell of a block. */
HCD_API hcd_status hcd_result_get_cell_field(const hcd_result *result, int block,
                                             hcd_cell_field field, double *values);

/* Needs HCD_OUTPUT_LABELS and HCD_OUTPUT_CELL_DISTANCE. */
HCD_API hcd_status hcd_result_get_cell_labels(const hcd_result *result, int block, int32_t *labels);

/* An array of the wall, and where its values go. Zero it and set `size`. Each list has an entry for
 * every block, free ones too, and an entry may be NULL. */
typedef struct hcd_wall_array {
  size_t size;      /* sizeof(hcd_wall_array) */
  int components;   /* values for each point or cell */
  bool is_on_cells; /* the sources are; else on points, and interpolated linearly on each face */
  bool is_discrete; /* as ids are: the nearest corner's value is taken */
  const double *const *sources;
  double *const *at_points, *const *at_cells; /* either list may be NULL */
} hcd_wall_array;

/* Fills in the array's value at the nearest wall point: NaN where there is none, or where its block
 * has no source. It solves nothing, so one result serves many arrays and time steps. */
HCD_API hcd_status hcd_result_get_wall_values(const hcd_result *result,
                                              const hcd_wall_array *array);

/* Whether that call reads a block's source. */
HCD_API bool hcd_result_holds_wall(const hcd_result *result, int block);

/* Where the whole boundary is wall: how many of a block's faces lie inside the mesh with no role.
 * They may be a baffle that was meant to be wall or obstacle. */
HCD_API int64_t hcd_result_count_inner_faces(const hcd_result *result, int block);

/* ---- Image: a scan, with labels as the wall or as a mask ------------------------------------- */

/* An image and what is asked of it. Start from HCD_DEFAULT_IMAGE. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is for the reader */
typedef struct hcd_image {
  size_t size;        /* sizeof(hcd_image) */
  int64_t lattice[3]; /* the points along each axis, the first running fastest */
  /* Point (i, j, k) lies at origin + direction (i spacing[0], j spacing[1], k spacing[2]). */
  double origin[3], spacing[3], direction[9]; /* row by row */

  hcd_array labels; /* of any type, one for each point */
  bool is_on_cells; /* or for each cell */
  int wall_count, obstacle_count;
  const int32_t *wall_labels, *obstacle_labels;

  hcd_route route;
  hcd_scheme scheme;
  double max_distance; /* 0 for no limit */
  unsigned outputs;    /* a sum of hcd_output */
  bool needs_problem;  /* for what only that offers: other walls, periods, the wall's arrays */
} hcd_image;

#define HCD_DEFAULT_IMAGE                                                                          \
  {                                                                                                \
    sizeof(hcd_image), {1, 1, 1}, {0, 0, 0}, {1, 1, 1}, {1, 0, 0, 0, 1, 0, 0, 0, 1},               \
        {NULL, HCD_UINT8}, false, 0, 0, NULL, NULL, HCD_ROUTE_INSIDE, HCD_SCHEME_GEOMETRIC, 0, 0,  \
        false                                                                                      \
  }

typedef enum hcd_image_method {
  HCD_IMAGE_TRANSFORM = 0, /* call hcd_image_transform: it is exact, and needs no mesh */
  HCD_IMAGE_MASKED,        /* solve a problem on the block that hcd_image_extract gives */
  HCD_IMAGE_WHOLE          /* solve a problem on all of the lattice */
} hcd_image_method;

typedef struct hcd_image_plan {
  hcd_image_method method;
  int64_t wall_face_count;         /* TRANSFORM: the faces that labels on points span */
  int64_t point_count, cell_count; /* MASKED: of the block */
  int64_t stranded_count;          /* MASKED: open points whose cells all touch an obstacle's */
} hcd_image_plan;

/* Chooses the method, and fails at once if the image is too large for it. Unless that is WHOLE,
 * `counts`, if not NULL, gets the voxels of each wall label and then of each obstacle label. */
HCD_API hcd_status hcd_image_make_plan(hcd_context *context, const hcd_image *image,
                                       hcd_image_plan *plan, int64_t *counts);

/* The caller's arrays, for all points or all cells. Those that are NULL are not computed. */
typedef struct hcd_image_fields {
  double *distance;        /* the others need it */
  double *signed_distance; /* on points only, as is the next */
  double *direction;       /* three values for each, as in the next */
  double *nearest_point;
  int32_t *labels;
} hcd_image_fields;

/* Gives what a problem on the lattice would. `cells` may be NULL. */
HCD_API hcd_status hcd_image_transform(hcd_context *context, const hcd_image *image,
                                       const hcd_image_fields *points,
                                       const hcd_image_fields *cells);

/* Gives the open cells and the obstacle's cells beside them, as hexahedra or quads, with the
 * plan's counts. `points` gets x, y and z, and `nodes` 8 or 4 for each cell. The numbers are those
 * in the image, by which to choose the block's cells and to put its results back. */
HCD_API hcd_status hcd_image_extract(hcd_context *context, const hcd_image *image, double *points,
                                     hcd_index *nodes, hcd_index *point_numbers,
                                     hcd_index *cell_numbers);

/* ---- Shortest paths -------------------------------------------------------------------------- */

/* It keeps the mesh and the sharp distance, so that paths need no further solve. It needs only its
 * context: the problem and the blocks' arrays may go. */
typedef struct hcd_tracer hcd_tracer;

/* One polyline for each start, from it to the wall. Later versions add members only at the end. */
typedef struct hcd_paths {
  int64_t count;          /* of the starts */
  const int64_t *offsets; /* [count + 1] into the corners; a start with no path has none */
  const double *corners;  /* x, y and z of each. Past a periodic side they lie outside the mesh. */
  const double *lengths;  /* [count], NaN where there is no path */
  int warning_count;
  const char *const *warnings; /* [warning_count]: why some starts have no path */
} hcd_paths;

/* It costs about a solve with HCD_SCHEME_GEOMETRIC. The problem must hold the whole mesh. */
HCD_API hcd_status hcd_tracer_create(const hcd_problem *problem, hcd_tracer **tracer);

HCD_API void hcd_tracer_destroy(hcd_tracer *tracer);

/* `starts` holds x, y and z of each. The tracer owns the paths, until its next call succeeds. */
HCD_API hcd_status hcd_tracer_trace(hcd_tracer *tracer, int64_t count, const double *starts,
                                    const hcd_paths **paths);

#ifdef __cplusplus
}
#endif

#endif
