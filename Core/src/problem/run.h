/* A problem being solved. run.c lists the steps. */
#ifndef HCD_RUN_H
#define HCD_RUN_H

#include "geodesics/line_graph.h"
#include "problem/problem.h"
#include "problem/solution.h"
#include "wall/marks.h"

/* The nearest face whose corners differ in their labels, in the caller's unit. */
typedef struct hcd_nearest_corner {
  double distance, size;
  int32_t label; /* of its nearest corner */
} hcd_nearest_corner;

typedef HCD_LIST(hcd_triangle) hcd_triangles;

typedef struct hcd_run {
  const hcd_problem *problem;
  hcd_context *context;
  hcd_options options;
  hcd_result *result;

  hcd_grid grid;
  hcd_marks marks;
  hcd_periods periods; /* in the grid's unit */
  hcd_mesh *mesh;
  hcd_wall *wall;
  hcd_solution *solution;
  hcd_line_graph line_graph;    /* in place of those three, on a mesh of lines */
  hcd_triangles wall_triangles; /* what the route measured to, if the wall's values are asked for */
  hcd_nearest_corner *corners;  /* [own points], or NULL */
  struct hcd_run *welded_copy;  /* empty until hcd_get_welded_run needs it */
} hcd_run;

static inline bool hcd_asks_for(const hcd_run *run, hcd_output output) {
  return (run->problem->outputs & output) != 0;
}

/* Makes the result's arrays for the grid's own points, or for its own cells, all NaN. */
hcd_status hcd_make_point_arrays(const hcd_run *run);
hcd_status hcd_make_cell_arrays(const hcd_run *run);

/* Store a distance, with the foot and the label if they are asked for. `unit` is that of `end`. */
void hcd_store_at_point(const hcd_run *run, hcd_index point, double unit, const hcd_path_end *end);
void hcd_store_at_cell(const hcd_run *run, hcd_index cell, double unit, const hcd_path_end *end);

/* The result's cell for a choice of cells, or HCD_NONE. Each of the wall takes its own label. */
hcd_index hcd_chosen_cell(const hcd_run *run, hcd_choice choice);
void hcd_label_wall_cells(const hcd_run *run);

/* Takes the periods as given, or finds them from the marked sides. */
hcd_status hcd_settle_periods(hcd_run *run);

/* Flags the lower cells that lie inside the mesh with no role. */
hcd_status hcd_find_inner_faces(const hcd_run *run);

/* The run itself if its grid is welded, and else a copy that is welded and marked. So an output
 * that needs the cells joined changes no other. The domain must have surface or volume cells. */
hcd_status hcd_get_welded_run(hcd_run *run, hcd_run **welded);

/* Fills the result's sides and depths. */
hcd_status hcd_find_signs(hcd_run *run);

/* Before and after a route, for labels on points that touch. */
hcd_status hcd_find_nearest_corners(hcd_run *run);
void hcd_take_corner_labels(const hcd_run *run);

/* The two routes, from the marked grid to the filled result. */
hcd_status hcd_go_inside(hcd_run *run);
hcd_status hcd_go_straight(hcd_run *run);

/* The route inside a mesh of lines, from the grid as it was read. */
hcd_status hcd_go_along_lines(hcd_run *run);

/* After a route: what lies beyond the problem's limit gets that value. */
void hcd_clip_result(const hcd_run *run);

/* For the wall's values: a route keeps its wall, and each rank then fills its result's samples. */
hcd_status hcd_keep_wall_triangles(hcd_run *run, const hcd_bvh *wall, double unit);
hcd_status hcd_sample_wall(const hcd_run *run);

/* Their first steps, and what takes a route's place for a tracer. */
hcd_status hcd_make_mesh_and_wall(hcd_run *run);
hcd_status hcd_build_straight_walls(hcd_run *run, hcd_arena *arena, hcd_wall_tree *walls);
hcd_status hcd_fill_tracer(hcd_run *run);

/* For the straight route: flags one copy of each point, and counts each face of the wall once. */
hcd_status hcd_find_originals(const hcd_run *run);
hcd_status hcd_count_wall_faces(const hcd_run *run, int64_t *count);

/* Fills the cell fields: through the run's solution if it has one, or else straight to `walls`. */
hcd_status hcd_measure_cells(const hcd_run *run, const hcd_wall_tree *walls);

/* Fills the report's figures on how good the distance is, once a route has run. */
hcd_status hcd_assess_accuracy(const hcd_run *run);

/* Sends each rank its part of the first rank's result. The starts are hcd_gather_grid's. */
hcd_status hcd_scatter_result(const hcd_run *run, int64_t *point_start, int64_t *cell_start);

#endif
