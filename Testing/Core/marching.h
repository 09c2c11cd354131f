/* Marching on its own, from values that the test lays out. */
#ifndef HCD_TEST_MARCHING_H
#define HCD_TEST_MARCHING_H

#include "marching/eikonal_solver.h"
#include "support.h"

/* The exact way at a place. */
typedef struct known_way {
  double distance;
  hcd_vec direction;
  int32_t label;
  bool is_lit; /* marching starts from these */
} known_way;

typedef known_way (*known_field)(hcd_vec);

typedef struct test_march {
  session session;
  hcd_sharp sharp;
} test_march;

/* Gives the lit points their ways, and leaves the rest in shadow. */
test_march open_march(test_mesh mesh, known_field field);
void close_march(const test_march *march);

/* What a point holds, in the caller's unit, and where it is. */
known_way way_at(const test_march *march, hcd_index point);
hcd_vec place_of(const test_march *march, hcd_index point);

/* Over the points in shadow. */
typedef struct march_error {
  double mean, largest; /* of the distance, in cells of the size given */
  double mean_turn;     /* of the direction, in radians */
  int wrong_labels;
} march_error;

march_error measure_march(const test_march *march, known_field field, double cell);

/* Links the own points to the boundary facets that the periods, in the caller's unit, take to them.
 */
void link_sides(hcd_mesh *mesh, int period_count, const hcd_motion *periods);

/* A plane wave along x meets a square pillar from 0.25 to 0.5 in x, and from 0.25 to 0.625 in y.
 * The ways round its two sides have the labels 1 and 2, and meet in a ridge. */
bool is_in_pillar(hcd_vec x);
known_way behind_pillar(hcd_vec x);

#endif
