/* One path as it is traced. A thread uses the same lists for one path after another. */
#ifndef HCD_PATH_H
#define HCD_PATH_H

#include "paths/place.h"

typedef struct hcd_path_corner {
  hcd_place place;  /* it has no points at the wall's end */
  hcd_motion frame; /* takes the mesh to its periodic image that the path is in */
  hcd_vec x;        /* in that image */
  double settled;   /* the length from neighbour to neighbour when it could last not move, or 0 */
} hcd_path_corner;

typedef HCD_LIST(hcd_path_corner) hcd_path_corners;

typedef struct hcd_path {
  const hcd_tracer *tracer;
  hcd_arena *arena;         /* the thread's own */
  hcd_path_corners corners; /* from the start to the wall; none if the wall was not reached */
} hcd_path;

static inline hcd_path_corner hcd_corner_in(const hcd_mesh *mesh, const hcd_motion *frame,
                                            hcd_place place) {
  return (hcd_path_corner){place, *frame, hcd_move(frame, hcd_position_of(mesh, &place)), 0};
}

/* The end on the wall, at an offset from a corner in the mesh's own coordinates. */
static inline hcd_path_corner hcd_end_beyond(const hcd_path_corner *corner, hcd_vec offset) {
  return (hcd_path_corner){.frame = corner->frame,
                           .x = hcd_add(corner->x, hcd_turn(&corner->frame, offset))};
}

/* If a corner sees its nearest wall point, makes `end` that. */
bool hcd_find_end(const hcd_tracer *tracer, const hcd_path_corner *corner, hcd_path_corner *end);

/* From the path's one corner, goes from cell to cell down to the wall. */
hcd_status hcd_descend(hcd_path *path);

/* Shortens a path among cells that fill a space. */
hcd_status hcd_pull_taut(hcd_path *path);

/* On a mesh of lines. It leaves no corners if there is no path. */
hcd_status hcd_trace_along_lines(hcd_path *path, hcd_vec start, bool *is_on_lines);

#endif
