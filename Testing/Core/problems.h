/* Blocks of any cells for the tests of hcd_problem. What they allocate lasts until the end. */
#ifndef HCD_TEST_PROBLEMS_H
#define HCD_TEST_PROBLEMS_H

#include "support.h"

/* The boxes between two corners of the unit lattice, each as cells of `shape`, and then mapped.
 * With no height they are squares. */
hcd_block make_boxes(hcd_shape shape, const int low[3], const int high[3], hcd_vec (*map)(hcd_vec));

hcd_vec point_of(const hcd_block *block, int64_t point);

typedef struct trial {
  hcd_context *context;
  hcd_problem *problem;
  hcd_result *result;
} trial;

trial open_trial(int block_count, const hcd_block *blocks);
void close_trial(trial t);

/* Gives all the cells of a block a role. */
void choose_block(trial t, hcd_role role, const hcd_block *blocks, int block);

/* Solves with the sharp correction, and asserts that there is no error and no warning. */
void solve_quietly(trial *t, unsigned outputs);

double *field_of(trial t, const hcd_block *blocks, int block, hcd_field field);
double *cell_field_of(trial t, const hcd_block *blocks, int block, hcd_cell_field field);

#endif
