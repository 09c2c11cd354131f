/* Meshes and solves for the tests. What they allocate lasts until the program ends. */
#ifndef HCD_TEST_SUPPORT_H
#define HCD_TEST_SUPPORT_H

#include "base/vector.h"
#include "hcd.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define PI 3.14159265358979323846
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* Defines a cmocka test. */
#define TEST(name) static void name(__attribute__((unused)) void **state)

#define assert_between(value, low, high) check_between(value, low, high, #value, __FILE__, __LINE__)
#define assert_near(value, wanted, error)                                                          \
  assert_between(value, (wanted) - (error), (wanted) + (error))
#define assert_says(text, words) check_says(text, words, __FILE__, __LINE__)

void check_between(double value, double low, double high, const char *name, const char *file,
                   int line);
void check_says(const char *text, const char *words, const char *file, int line);

/* Zeroed. */
void *lasting_memory(size_t count, size_t size);

/* Uniform from `low` to `high`; the same on every machine. */
double random_between(uint64_t *seed, double low, double high);
hcd_vec random_vec(uint64_t *seed, double reach);

typedef struct test_mesh {
  int dimension;
  hcd_index point_count, cell_count;
  hcd_vec *points;
  hcd_index *cells;
} test_mesh;

/* A grid on the unit square or cube, cut into simplices and then mapped. */
typedef struct grid_shape {
  int cells[3];             /* the last is 0 for triangles */
  hcd_vec (*map)(hcd_vec);  /* NULL keeps the points */
  bool (*is_hole)(hcd_vec); /* at a cell's centre, before the map */
  bool is_ring;             /* joins y = 1 to y = 0 */
  double jitter;            /* in cells; points stay on the grid's sides and the holes' */
  uint64_t seed;
} grid_shape;

test_mesh make_grid(grid_shape shape);

/* Gives the cells with centres on `far_side` their own copies of the points where `is_cut`. */
test_mesh cut_mesh(test_mesh mesh, bool (*is_cut)(hcd_vec), bool (*far_side)(hcd_vec));

/* The copy has room for twice the points and twice the cells. */
test_mesh copy_mesh(test_mesh mesh);

/* From the cells alone: the length of the shortest edge at each point, infinite where unused. */
double *shortest_edges(test_mesh mesh);

typedef struct test_wall {
  int dimension; /* of the cells, or one of the next two */
  hcd_index count;
  const hcd_index *cells;
  const int32_t *labels;
} test_wall;

enum { TAGGED_POINTS = -1, WHOLE_BOUNDARY = -2 };

/* Tags the points where `exact` is 0. */
test_wall wall_where_zero(test_mesh mesh, double (*exact)(hcd_vec));

/* The library's objects, for tests that call it step by step. */
typedef struct session {
  hcd_context *context;
  hcd_mesh *mesh;
  hcd_wall *wall;
  hcd_solution *solution;
} session;

/* Makes all but the solution. */
session open_session(test_mesh mesh);
void close_session(session s);

typedef struct test_result {
  hcd_status status;
  char error[512];
  char warnings[2048];
  hcd_report report; /* its residuals last; its warnings are above */
  double *distance, *viscous, *phi, *straight;
  hcd_vec *direction;
  int32_t *labels;
} test_result;

hcd_status add_wall(hcd_wall *made, test_wall wall);

/* Solves in `context`, or in a new one when that is NULL. */
test_result try_solve(hcd_context *context, test_mesh mesh, test_wall wall, hcd_options options);

/* The same, asserting success. */
test_result solve(test_mesh mesh, test_wall wall, hcd_options options);

hcd_options defaults(void);
hcd_options with_correction(hcd_correction correction);

typedef struct error_norms {
  double mean, largest, largest_in_edges;
} error_norms;

/* Over the points in use. A value that is not finite makes all three infinite. */
error_norms measure_error(test_mesh mesh, const double *values, double (*exact)(hcd_vec));

double largest_difference(hcd_index count, const double *a, const double *b);

#endif
