/* Reads single cells from the caller's arrays, whatever their types, and checks them. */
#ifndef HCD_BLOCK_CELLS_H
#define HCD_BLOCK_CELLS_H

#include "base/array.h"
#include "cells/cell_list.h"

static inline hcd_vec hcd_point_in_block(const hcd_block *block, int64_t point) {
  const float *floats = block->points.data;
  const double *doubles = block->points.data;
  return block->points.type == HCD_FLOAT
             ? (hcd_vec){floats[3 * point], floats[3 * point + 1], floats[3 * point + 2]}
             : hcd_vec_of(&doubles[3 * point]);
}

static inline bool hcd_is_lattice(const hcd_block *block) {
  return block->lattice[0] != 0;
}

/* 0 where it varies, and -1 for a number that is no shape. */
int hcd_size_of_shape(int shape);

/* As the caller gave it, so it may be no shape. */
static inline int hcd_shape_in_block(const hcd_block *block, int64_t cell) {
  const int shape = block->shapes ? block->shapes[cell] : (int)block->shape;
  if (!hcd_is_lattice(block))
    return shape;
  static const uint8_t boxes[] = {HCD_SHAPE_VERTEX, HCD_SHAPE_SEGMENT, HCD_SHAPE_QUAD,
                                  HCD_SHAPE_HEXAHEDRON};
  const int64_t *size = block->lattice;
  return block->shapes && shape == HCD_SHAPE_NONE
             ? shape
             : boxes[(size[0] > 1) + (size[1] > 1) + (size[2] > 1)];
}

/* The points of a lattice's cell, from `first_point` on, in its shape's order. Gives their count.
 */
int hcd_corners_of_box(const int64_t lattice[3], hcd_index cell, hcd_index first_point,
                       hcd_index nodes[8]);

/* Fails with "The mesh is damaged: <thing> <number> of block <name> <fault>". */
hcd_status hcd_refuse(hcd_context *context, const hcd_block *block, const char *thing,
                      int64_t number, const char *format, ...) HCD_PRINTF(5);

/* The same for a cell that names a point which the block does not have. */
hcd_status hcd_refuse_point(hcd_context *context, const hcd_block *block, int64_t cell,
                            int64_t point);

/* Appends a cell that is not blanked. The block's points begin at `first_point`. */
hcd_status hcd_read_cell(hcd_arena *arena, const hcd_block *block, int64_t cell,
                         hcd_index first_point, hcd_cell_entry entry, hcd_cell_list *list);

#endif
