/* A case: datasets with named arrays in, and named arrays out. This is all that ParaView's filter
 * does, less VTK itself, for those who adapt the library to a data model or a language. It finds
 * the wall by ids and names, chooses the method for an image, compares with a reference, and tells
 * in words what it did. The settings are the filter's properties: see docs/reference.md.
 *
 * Zero each struct before you fill it. A list follows its count. Arrays are read in place, and only
 * during a call.
 */
#ifndef HCD_CASE_H
#define HCD_CASE_H

#include "hcd.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What an array has values for. The numbers are VTK's. */
typedef enum hcd_association { HCD_ON_POINTS = 0, HCD_ON_CELLS, HCD_ON_CASE } hcd_association;

typedef struct hcd_named_array {
  const char *name;
  hcd_association association;
  int components;   /* numbers for each point or cell, or 0 if it holds none */
  int64_t count;    /* of those points or cells */
  hcd_array values; /* the data may be NULL unless hcd_case_reads_array */
  int text_count;
  const char *const *texts; /* in place of numbers; read only for an array on the case */
} hcd_named_array;

/* Rows of integers, as in a vtkCellArray. */
typedef struct hcd_rows {
  int64_t count;
  hcd_array offsets; /* [count + 1] into the values; absent if the rows have one length */
  int64_t value_count;
  hcd_array values;
} hcd_rows;

typedef struct hcd_cell_group {
  int64_t type_count;   /* 1 for cells of one type */
  const uint8_t *types; /* VTK's, of any kind */
  hcd_rows nodes;
} hcd_cell_group;

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is for the reader */
typedef struct hcd_dataset {
  const char *name; /* in its composite, or NULL */
  int32_t label;    /* its NearestWallId, where it is wall as a whole */
  bool is_free;     /* of the Walls input. These come last, and get no arrays. */
  int selector_count;
  const char *const *selectors; /* those of the case that choose it */

  int64_t point_count;
  hcd_array points;     /* as in hcd_block, or absent for a lattice that is given below */
  hcd_array global_ids; /* optional */

  /* The points along each axis of a structured grid. They lie at the ticks of its axes, or else at
   * origin + direction ((first_index + i) spacing), as in an image. */
  int64_t lattice[3];
  const double *ticks[3];
  int64_t first_index[3];
  double origin[3], spacing[3], direction[9];

  /* Any other cells, one group after another. */
  int group_count;
  const hcd_cell_group *groups;
  /* For polyhedra: the points of each face, and a row of faces for each cell. With no offsets, as
   * before VTK 9.4, each cell has its place in `faces`, where the count of its faces stands before
   * each face's size and points. */
  hcd_rows faces, faces_of_cells;

  /* Cells are hidden by VTK's flags in the arrays vtkGhostType. */
  int array_count;
  const hcd_named_array *arrays;
} hcd_dataset;

/* The ids and the datasets that have one role. */
typedef struct hcd_selection {
  int id_count;
  const int32_t *ids;
  int selector_count;
  const char *const *selectors;
} hcd_selection;

typedef enum hcd_reference {
  HCD_REFERENCE_NEAREST_WALL = 0,
  HCD_REFERENCE_EXPRESSION, /* which the caller evaluates */
  HCD_REFERENCE_ARRAY,
  HCD_REFERENCE_NONE,
  HCD_REFERENCE_SHORTEST_WAY
} hcd_reference;

/* The callbacks run on the caller's thread, and give false if they fail. */

/* Makes an output on a dataset, or with -1 on the case, and sets `values` to its memory, which must
 * last until the run returns. NULL declines it. If `array` has data, that is the memory of an
 * output with the same values, which the two may share. */
typedef bool (*hcd_add_array)(void *user_data, int dataset, const hcd_named_array *array,
                              void **values);

/* Removes an array that an earlier run has left in the input, and that would pass for this run's.
 */
typedef bool (*hcd_remove_array)(void *user_data, int dataset, const hcd_named_array *array);

/* Fills in the exact distance at each point of a dataset. */
typedef bool (*hcd_evaluate_reference)(void *user_data, int dataset, double *values);

/* Gives linear cells, as in hcd_block, whose nodes are places in a curved cell's list of points.
 * They must last until the next call. With no pieces, the cell is refused, by the name of its type.
 */
typedef bool (*hcd_split_cell)(void *user_data, int dataset, int64_t cell, int type,
                               int64_t node_count, hcd_cell_group *pieces, const char **type_name);

/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): the order is for the reader */
typedef struct hcd_case {
  size_t size; /* sizeof(hcd_case). Later versions add members only at the end. */
  int dataset_count;
  const hcd_dataset *datasets;
  bool has_walls;    /* a Walls input, even an empty one */
  bool has_overlaps; /* the datasets are the levels of an AMR grid */
  int array_count;
  const hcd_named_array *arrays; /* on the case */

  const char *id_array; /* with none, a usual one is looked for */
  hcd_association id_association;
  hcd_selection selections[3]; /* by hcd_role */
  int translation_count;
  const double *translations; /* three numbers for each period */
  hcd_period rotation;        /* unless its angle is 0 */

  hcd_route route;
  double max_distance;
  hcd_options options;

  unsigned outputs; /* a sum of hcd_output. The reference and the wall's arrays add their own. */
  bool needs_relative_error;
  hcd_reference reference;
  const char *reference_array;
  int wall_array_count;
  const char *const *wall_arrays;

  void *user_data;
  hcd_add_array add_array;
  hcd_remove_array remove_array; /* NULL if the outputs do not join the input's arrays */
  hcd_evaluate_reference evaluate_reference;
  hcd_split_cell split_cell; /* NULL refuses curved cells */
} hcd_case;

/* Whether a run may read the values of arrays with this name. Others need not be converted. */
HCD_API bool hcd_case_reads_array(const hcd_case *stated, const char *name);

/* An array that numbers every point must not flood a list. */
enum { HCD_MOST_IDS = 1000 };

/* Fills `ids`, which has room for HCD_MOST_IDS, with the lowest that could be given a role. */
HCD_API hcd_status hcd_case_list_ids(hcd_context *context, const hcd_case *stated, hcd_role role,
                                     int32_t *ids, int *count);

/* hcd_tracer_create, for the problem that a run would solve. */
HCD_API hcd_status hcd_case_create_tracer(hcd_context *context, const hcd_case *stated,
                                          hcd_tracer **tracer);

/* It keeps its last solve, and makes no other while the content of the mesh, the wall and the
 * method stay the same, as through the steps of a time series. */
typedef struct hcd_runner hcd_runner;

/* What the last run did. A text is empty, and an error NaN, where there is nothing to tell. */
typedef struct hcd_case_report {
  const hcd_report *solve; /* with all the warnings of the run */
  int solve_count;         /* of all runs */
  const char *wall, *periods, *ranks, *accuracy, *correction, *solver;
  double error_max, error_mean;
  const char *summary; /* all of it, in short lines */
} hcd_case_report;

HCD_API hcd_status hcd_runner_create(hcd_context *context, hcd_runner **runner);

HCD_API void hcd_runner_destroy(hcd_runner *runner);

/* A case with no points gets no arrays. After a failure, those that were added hold no result. */
HCD_API hcd_status hcd_runner_run(hcd_runner *runner, const hcd_case *stated);

/* The runner owns the report, until its next run. NULL gives that of no run. */
HCD_API const hcd_case_report *hcd_runner_get_report(const hcd_runner *runner);

#ifdef __cplusplus
}
#endif

#endif
