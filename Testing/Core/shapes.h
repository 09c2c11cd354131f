/* Domains whose distance is known in closed form. `n` is the number of cells across. */
#ifndef HCD_TEST_SHAPES_H
#define HCD_TEST_SHAPES_H

#include "support.h"

typedef struct test_case {
  test_mesh mesh;
  double (*exact)(hcd_vec);
  test_wall wall;
} test_case;

/* The wall is where `exact` is 0. */
test_case make_case(grid_shape shape, double (*exact)(hcd_vec));

/* From radius 1, the wall, to radius 2. */
test_case annulus(int n);
test_case shell(int n);

/* The paper's case: the wall is the right end, and most ways bend round the inner circle. */
test_case half_annulus(int n);

/* An L, with the wall at the end of one arm, as a surface or as a slab. */
test_case corner(int n, int layers);

/* The unit sphere from its equator, the wall, up to latitude 1. */
test_case sphere_band(int n);

/* The unit square or cube with the wall at x = 0. */
test_case block(int n, int dimension);

/* Round the unit circle: first cell 1e-6, far field 500. */
test_case boundary_layer(int layers);

error_norms error_of(test_case problem, hcd_options options);

#endif
