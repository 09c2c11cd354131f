#include "cells/block_cells.h"

#include "base/vector.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

int hcd_size_of_shape(int shape) {
  switch (shape) {
  case HCD_SHAPE_NONE:
  case HCD_SHAPE_POLYGON:
  case HCD_SHAPE_POLYHEDRON:
    return 0;
  case HCD_SHAPE_VERTEX:
    return 1;
  case HCD_SHAPE_SEGMENT:
    return 2;
  case HCD_SHAPE_TRIANGLE:
    return 3;
  case HCD_SHAPE_QUAD:
  case HCD_SHAPE_TETRAHEDRON:
    return 4;
  case HCD_SHAPE_PYRAMID:
    return 5;
  case HCD_SHAPE_WEDGE:
    return 6;
  case HCD_SHAPE_HEXAHEDRON:
    return 8;
  default:
    return -1;
  }
}

hcd_status hcd_refuse(hcd_context *context, const hcd_block *block, const char *thing,
                      int64_t number, const char *format, ...) {
  char fault[HCD_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(fault, sizeof fault, format, arguments);
  va_end(arguments);
  HCD_FAIL(context, HCD_ERROR_INPUT,
           "The mesh is damaged: %s %" PRId64 "%s%s %s. Mend it or export it again.", thing, number,
           block->name ? " of block " : "", block->name ? block->name : "", fault);
}

hcd_status hcd_refuse_point(hcd_context *context, const hcd_block *block, int64_t cell,
                            int64_t point) {
  return hcd_refuse(context, block, "cell", cell,
                    "names point %" PRId64 ", but there are only %" PRId64 " points", point,
                    block->point_count);
}

int hcd_corners_of_box(const int64_t lattice[3], hcd_index cell, hcd_index first_point,
                       hcd_index nodes[8]) {
  hcd_index steps[3] = {0};
  hcd_index stride = 1;
  int dimension = 0;
  for (int axis = 0; axis < 3; axis++) {
    const hcd_index size = (hcd_index)lattice[axis];
    if (size > 1) {
      first_point += cell % (size - 1) * stride;
      cell /= size - 1;
      steps[dimension++] = stride;
    }
    stride *= size;
  }
  for (int k = 0; k < 1 << dimension; k++)
    nodes[k] =
        first_point + ((k ^ k >> 1) & 1) * steps[0] + (k >> 1 & 1) * steps[1] + (k >> 2) * steps[2];
  return 1 << dimension;
}

hcd_status hcd_read_cell(hcd_arena *arena, const hcd_block *block, int64_t cell,
                         hcd_index first_point, hcd_cell_entry entry, hcd_cell_list *list) {
  hcd_context *context = arena->context;
  const int shape = hcd_shape_in_block(block, cell);
  entry.shape = shape;
  if (hcd_is_lattice(block)) {
    hcd_index nodes[8];
    const int size = hcd_corners_of_box(block->lattice, (hcd_index)cell, first_point, nodes);
    return hcd_add_cell(arena, list, entry, (hcd_nodes){nodes, size});
  }
  const int fixed = hcd_size_of_shape(shape);
  const hcd_array offsets = block->offsets;
  const int64_t first = offsets.data ? hcd_integer_at(offsets, cell) : cell * fixed;
  const int64_t end = offsets.data ? hcd_integer_at(offsets, cell + 1) : first + fixed;
  if (first < 0 || end < first ||
      (offsets.data && end > hcd_integer_at(offsets, block->cell_count)))
    return hcd_refuse(context, block, "cell", cell, "has offsets that do not rise from 0");
  const int64_t size = end - first;
  if ((fixed > 0 ? size != fixed : size < 3) || size > HCD_MAX_CELL_NODES)
    return hcd_refuse(context, block, "cell", cell,
                      "has %" PRId64 " points, which its shape %d cannot have", size, shape);

  HCD_TRY(hcd_add_cell(arena, list, entry, (hcd_nodes){NULL, (int)size}));
  hcd_index *node = &list->nodes.items[list->nodes.count - size];
  const bool has_faces = shape == HCD_SHAPE_POLYHEDRON;
  for (int64_t at = first; at < end;) {
    const int64_t run = has_faces ? hcd_integer_at(block->nodes, at++) : size;
    if (run < 1 || run > end - at)
      return hcd_refuse(context, block, "cell", cell,
                        "is a polyhedron with a damaged list of faces");
    for (const int64_t stop = at + run; at < stop; at++) {
      const int64_t point = hcd_integer_at(block->nodes, at);
      if (point < 0 || point >= block->point_count)
        return hcd_refuse_point(context, block, cell, point);
      *node++ = first_point + (hcd_index)point;
    }
    if (has_faces)
      *node++ = HCD_NONE;
  }
  return HCD_OK;
}
