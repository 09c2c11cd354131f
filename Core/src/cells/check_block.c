/* The checks of a block's counts, types and pointers. */
#include "cells/block_cells.h"
#include "cells/blocks.h"

#include <inttypes.h>

hcd_status hcd_require_count(hcd_context *context, int64_t count, const char *things) {
  if (count > HCD_MAX_COUNT)
    HCD_FAIL(context, HCD_ERROR_LIMIT,
             "The mesh has %" PRId64 " or more %s, and the limit is %d on each rank. Use a coarser "
             "mesh, a part of it, or more ranks.",
             count, things, HCD_MAX_COUNT);
  return HCD_OK;
}

static const char *fault_of_lattice(const hcd_block *block) {
  double points = 1;
  double cells = 1;
  for (int axis = 0; axis < 3; axis++) {
    points *= hcd_max((double)block->lattice[axis], 0);
    cells *= hcd_max((double)block->lattice[axis] - 1, 1);
  }
  return points > 0 && points == (double)block->point_count && cells == (double)block->cell_count
             ? NULL
             : "a lattice that does not match its counts. Give the points along each of three axes";
}

static const char *fault_of_cells(const hcd_block *block) {
  if (hcd_is_lattice(block))
    return fault_of_lattice(block);
  if (block->cell_count == 0)
    return NULL;
  if (!hcd_holds_indices(block->nodes))
    return "no nodes. Give them as HCD_INT32 or HCD_INT64";
  if (!block->shapes && (block->shape == HCD_SHAPE_NONE || hcd_size_of_shape(block->shape) < 0))
    return "no shape. Give one for all its cells, or one for each";
  if ((block->offsets.data || block->shapes || hcd_size_of_shape(block->shape) == 0) &&
      !hcd_holds_indices(block->offsets))
    return "cells of varying size and no offsets. Give them as HCD_INT32 or HCD_INT64";
  return NULL;
}

static const char *fault_of(const hcd_block *block) {
  const hcd_array points = block->points;
  if (block->point_count < 0 || block->cell_count < 0 || block->whole_count < 0)
    return "a negative count. Give counts of 0 or more";
  if (block->point_count > 0 && !(points.data && hcd_is_real(points.type)))
    return "no points. Give them as HCD_DOUBLE or HCD_FLOAT";
  if (block->global_ids.data && !hcd_holds_indices(block->global_ids))
    return "global ids that are no integers. Give them as HCD_INT32 or HCD_INT64";
  return fault_of_cells(block);
}

hcd_status hcd_check_block(hcd_context *context, const hcd_block *block) {
  if (!block || block->size != sizeof *block)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The block is NULL, or its size is not %zu. Zero it, set size to sizeof(hcd_block), "
             "and use a library as new as the header.",
             sizeof *block);
  HCD_TRY(hcd_require_count(context, block->point_count, "points"));
  HCD_TRY(hcd_require_count(context, block->cell_count, "cells"));
  HCD_TRY(hcd_require_count(context, block->whole_count, "cells"));
  const char *fault = fault_of(block);
  if (fault)
    HCD_FAIL(context, HCD_ERROR_INPUT, "The block%s%s has %s.", block->name ? " " : "",
             block->name ? block->name : "", fault);
  return HCD_OK;
}
