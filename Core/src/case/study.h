/* A case being run. runner.c lists the steps. */
#ifndef HCD_STUDY_H
#define HCD_STUDY_H

#include "base/array.h"
#include "case/text.h"
#include "hcd_case.h"
#include "problem/problem.h"

/* A dataset, with what has been found out about it. */
typedef struct hcd_source {
  const hcd_dataset *given;
  const char *name;  /* or "" */
  const char *where; /* " of block 'name' (index 3)", or "" */
  int64_t counts[2]; /* by hcd_association, as are the next two */
  const uint8_t *ghosts[2];
  hcd_index *numbers[2]; /* of the block's points and cells, if it is a mask's open part */

  int type;             /* of all its cells, where `types` is NULL */
  const uint8_t *types; /* VTK's, and 0 for a hidden cell */
  bool hides_cells;
  int lowest, highest;        /* dimension of its cells; 3 and -1 if there are none */
  const hcd_named_array *ids; /* or NULL */

  hcd_block block;            /* its arrays last as long as the problem */
  double *distance, *viscous; /* the caller's outputs, or NULL */
} hcd_source;

/* What the cells and points of a wall are called. */
typedef enum hcd_thing { HCD_POINTS, HCD_LINES, HCD_FACES, HCD_CELLS, HCD_THINGS } hcd_thing;

typedef struct hcd_wall_tally {
  const char *name;
  hcd_thing thing;
  double count;
} hcd_wall_tally;

/* A selection, and what it has found. Flags are doubles, as the ranks reduce those. */
typedef struct hcd_finds {
  hcd_keyed_list ids;       /* rising, each once, as the items */
  hcd_keyed_list selectors; /* their numbers, by hcd_hash_text */
  double (*of_ids)[4];      /* [ids]: for each dimension, whether a cell of it has the id */
  double *of_selectors;
} hcd_finds;

typedef struct hcd_study {
  const hcd_case *stated;
  hcd_context *context;
  hcd_arena arena;
  hcd_texts *texts;
  hcd_names warnings;
  hcd_source *sources;
  int mesh_count; /* of the sources that are not free */

  /* Of the mesh on all ranks. */
  int dimension;
  bool is_empty, has_lower_cells, is_whole_boundary;
  const char *id_array; /* or "" */
  hcd_association id_association;
  bool walls_have_ids;

  unsigned outputs;
  hcd_problem *problem;
  hcd_image image; /* these two if the mesh is one image */
  hcd_image_plan plan;

  hcd_finds finds[3]; /* by hcd_role */
  bool walls_give_wall;
  HCD_LIST(hcd_wall_tally) tallies;

  const hcd_result *result; /* NULL if the image is transformed */
  hcd_report report;
  double error_max, error_mean;
  hcd_names earlier, added, lost; /* arrays, as hcd_describe_array calls them */
} hcd_study;

/* ---- datasets.c */

hcd_status hcd_open_source(hcd_study *study, const hcd_dataset *given, hcd_source *source);

/* -1 for no cell. */
int hcd_dimension_of_type(int type);

static inline int hcd_type_of(const hcd_source *source, int64_t cell) {
  return source->types ? source->types[cell] : source->type;
}

/* Where a row's values begin. */
static inline int64_t hcd_row_start(const hcd_rows *rows, int64_t row) {
  return rows->offsets.data ? hcd_integer_at(rows->offsets, row)
                            : row * (rows->value_count / rows->count);
}

/* The dataset's point or cell for one of its block. */
static inline int64_t hcd_given_item(const hcd_source *source, hcd_association on, int64_t item) {
  const hcd_index *numbers =
      source->numbers[on] || on == HCD_ON_POINTS ? source->numbers[on] : source->block.wholes;
  return numbers ? numbers[item] : item;
}

static inline hcd_vec hcd_place_in_image(const hcd_dataset *image, int64_t i, int64_t j,
                                         int64_t k) {
  const int64_t *first = image->first_index;
  const double *rows = image->direction;
  const hcd_vec along = {(double)(first[0] + i) * image->spacing[0],
                         (double)(first[1] + j) * image->spacing[1],
                         (double)(first[2] + k) * image->spacing[2]};
  return hcd_add(hcd_vec_of(image->origin),
                 (hcd_vec){hcd_dot(hcd_vec_of(rows), along), hcd_dot(hcd_vec_of(&rows[3]), along),
                           hcd_dot(hcd_vec_of(&rows[6]), along)});
}

/* NULL if there is none. */
const hcd_named_array *hcd_find_array(int count, const hcd_named_array *arrays, const char *name,
                                      hcd_association on);

/* The same in a dataset. It fails unless the array has one number for each point or cell. */
hcd_status hcd_find_scalars(const hcd_study *study, const hcd_source *source, const char *name,
                            hcd_association on, const hcd_named_array **array);

/* "cell array 'name'" */
const char *hcd_describe_array(const hcd_study *study, const char *name, hcd_association on);

/* ---- The steps, in order */

hcd_status hcd_check_case(hcd_context *context, const hcd_case *stated);
hcd_status hcd_open_finds(hcd_study *study);
hcd_status hcd_survey(hcd_study *study, bool only_lists_ids);

/* For a lone image: chooses the method, and makes the block of a mask. */
hcd_status hcd_plan_image(hcd_study *study, bool needs_problem);

static inline bool hcd_is_transformed(const hcd_study *study) {
  return study->plan.method == HCD_IMAGE_TRANSFORM;
}

/* Makes each source's block of linear cells, and adds it to the problem. */
hcd_status hcd_add_blocks(hcd_study *study);

hcd_status hcd_choose_by_case(hcd_study *study);

/* Fails if a role that was asked for is nowhere. Warns of each choice that found nothing, or likely
 * not what was meant. */
hcd_status hcd_check_choices(hcd_study *study);

hcd_status hcd_check_reference(const hcd_study *study);
hcd_status hcd_remove_earlier_arrays(hcd_study *study);
hcd_status hcd_add_results(hcd_study *study);
hcd_status hcd_add_wall_arrays(hcd_study *study);
hcd_status hcd_add_errors(hcd_study *study);
hcd_status hcd_summarise(hcd_study *study, hcd_case_report *told);
hcd_status hcd_close_ledger(hcd_study *study);

/* ---- What the steps share */

/* Whether the solve gives the reference, and not the user. */
static inline bool hcd_is_of_wall(hcd_reference reference) {
  return reference == HCD_REFERENCE_NEAREST_WALL || reference == HCD_REFERENCE_SHORTEST_WAY;
}

/* The highest dimension of the cells that ids can give a role. */
int hcd_highest_for_ids(const hcd_study *study, const hcd_source *source, hcd_role role);

typedef struct hcd_id_list {
  int count;
  int32_t ids[HCD_MOST_IDS]; /* the lowest, rising */
} hcd_id_list;

void hcd_list_own_ids(const hcd_study *study, hcd_role role, hcd_id_list *list);
void hcd_add_id(hcd_id_list *list, int32_t id);

/* The names of the usual arrays of ids, the likeliest first, and then NULL. */
extern const char *const HCD_USUAL_ID_ARRAYS[];

/* Has the caller make an output on a source, or with NULL on the case, for which `array` has the
 * count. `values` is the address of a pointer, which is NULL if the caller declines. */
hcd_status hcd_add_output(hcd_study *study, const hcd_source *source, hcd_named_array array,
                          void *values);

/* Moves the values of a mask's open part, at the start of an output, to their places in it. */
void hcd_spread_output(const hcd_source *source, hcd_named_array array, void *values);

/* Of all that decides a problem's result, but its outputs. */
uint64_t hcd_hash_problem(const hcd_problem *problem, const hcd_options *options);

/* Of the settings that a problem does not hold. */
uint64_t hcd_hash_choices(const hcd_study *study);

/* For a callback that has failed. */
hcd_status hcd_fail_callback(hcd_context *context);

hcd_context *hcd_context_of_runner(const hcd_runner *runner);

#endif
