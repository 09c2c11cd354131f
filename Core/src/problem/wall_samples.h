/* Where each foot lies among the caller's own cells of the wall, so that any array of the wall can
 * be read there later. wall_faces.c lists those cells, wall_samples.c finds the feet among them,
 * and wall_values.c reads an array. */
#ifndef HCD_WALL_SAMPLES_H
#define HCD_WALL_SAMPLES_H

#include "base/bvh.h"
#include "cells/grid.h"

/* A triangle, segment or point of a face, which is a fan round the mean of its points. */
typedef struct hcd_face_piece {
  int block;
  hcd_index cell; /* in the numbering of all blocks, or HCD_NONE for a chosen point */
  hcd_index face;
  hcd_index corner[3]; /* points; the last is HCD_NONE for the mean */
} hcd_face_piece;

typedef struct hcd_wall_sample {
  hcd_index piece;  /* among those of all ranks in turn, or HCD_NONE */
  double weight[2]; /* of its second and third corners */
} hcd_wall_sample;

typedef struct hcd_wall_samples {
  hcd_cell_list faces; /* of this rank, like the pieces */
  HCD_LIST(hcd_face_piece) pieces;
  bool *holds_wall;           /* [block_count] */
  hcd_wall_sample *at_points; /* [own points] */
  hcd_wall_sample *at_cells;  /* [own cells], or NULL */
} hcd_wall_samples;

/* A piece as all ranks see it. */
typedef struct hcd_piece_shape {
  hcd_triangle triangle;
  hcd_vec inward; /* towards the side that it faces, or zero */
  uint64_t key;   /* the same for the two sides of a sheet */
} hcd_piece_shape;

typedef HCD_LIST(hcd_piece_shape) hcd_piece_shapes;

struct hcd_run;

/* Fills the result's faces and pieces, and `shapes` for this rank's pieces in the arena of `grid`,
 * which holds this rank's blocks as they were given. */
hcd_status hcd_list_wall_faces(const struct hcd_run *run, hcd_grid *grid, hcd_piece_shapes *shapes);

#endif
