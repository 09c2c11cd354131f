/* A problem as the caller has stated it, and its result. */
#ifndef HCD_PROBLEM_H
#define HCD_PROBLEM_H

#include "base/motion.h"
#include "cells/blocks.h"
#include "problem/wall_samples.h"

struct hcd_problem {
  hcd_arena arena;
  hcd_input input;
  bool is_whole_boundary;
  hcd_periods periods;
  hcd_route route;
  unsigned outputs;
  double max_distance; /* or 0 for no limit */
  hcd_tracer *tracer;  /* in hcd_tracer_create's copy: a run fills this, and not the result */
};

enum {
  HCD_FIELD_COUNT = HCD_FIELD_NEAREST_POINT + 1,
  HCD_CELL_FIELD_COUNT = HCD_CELL_NEAREST_POINT + 1
};

static inline int hcd_width_of_field(hcd_field field) {
  return field == HCD_FIELD_DIRECTION || field == HCD_FIELD_NEAREST_POINT ? 3 : 1;
}

static inline int hcd_width_of_cell_field(hcd_cell_field field) {
  return field == HCD_CELL_NEAREST_POINT ? 3 : 1;
}

/* Its arrays run over the points, or the cells, of all blocks. Those not computed are NULL. */
struct hcd_result {
  hcd_arena arena;
  int block_count;
  hcd_placement *placements; /* [block_count] */
  hcd_route route;

  double *fields[HCD_FIELD_COUNT]; /* phi and the signed distance are derived when asked for */
  uint8_t *sides;                  /* of hcd_sign */
  double *depths;                  /* in labelled regions, and 0 elsewhere */
  int32_t *labels;
  bool *is_original;
  double *cell_fields[HCD_CELL_FIELD_COUNT];
  int32_t *cell_labels;
  bool *is_inner_face;
  hcd_wall_samples samples;

  hcd_report report;
  hcd_warnings warnings;
  const char *warning_texts[HCD_MAX_WARNINGS];
};

/* A key for all but the blocks, the choices and the outputs. */
uint64_t hcd_hash_settings(const hcd_problem *problem, const hcd_options *options);

/* Ranks that were told different things would take different steps, and wait for each other. `key`
 * stands for any further settings. */
hcd_status hcd_require_same_settings(const hcd_problem *problem, const hcd_options *options,
                                     uint64_t key);

/* hcd_problem_solve on the context's ranks, if it has any. */
hcd_status hcd_run_problem(const hcd_problem *problem, const hcd_options *options,
                           hcd_result **result);

#endif
