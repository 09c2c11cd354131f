/* Chooses between the transform, a mesh of the open voxels and a mesh of them all. */
#include "image/plan.h"

#include <inttypes.h>
#include <stdio.h>

/* Axes count as at right angles up to this cosine, which a header with six digits stays within.
 * The distance may then be off by this share. */
static const double SQUARE_COSINE = 3e-6;

/* The least bytes that a problem takes for a cell, by dimension. Too many would refuse an image
 * that fits, and too few leave the refusal to a later step. */
static const double BYTES_INSIDE[] = {0, 0, 210, 460};
static const double BYTES_STRAIGHT = 50;

static bool is_square(const hcd_lattice *lattice) {
  for (int axis = 0; axis < lattice->dimension; axis++) {
    const hcd_vec step = lattice->steps[axis];
    const hcd_vec next = lattice->steps[(axis + 1) % lattice->dimension];
    if (!(fabs(hcd_dot(step, next)) < SQUARE_COSINE * hcd_length(step) * hcd_length(next)))
      return false;
  }
  return true;
}

static bool is_masked(const hcd_image *image) {
  return image->obstacle_count > 0 && image->route != HCD_ROUTE_STRAIGHT;
}

const char *hcd_why_no_transform(const hcd_image *image, const hcd_lattice *lattice,
                                 unsigned outputs) {
  if (is_masked(image))
    return "it has obstacles";
  if (image->wall_count == 0)
    return "none of its labels is chosen as the wall";
  if (image->needs_problem)
    return "more is asked than the distance to its labels";
  if (lattice->dimension < 2 || !is_square(lattice))
    return "it has no two or three axes at right angles";
  if (outputs & HCD_OUTPUT_FIRST_CELL_DISTANCE)
    return "the first cells' distance is asked for";
  if (image->is_on_cells)
    return NULL;
  if (outputs & HCD_OUTPUT_CELL_DISTANCE)
    return "the cells' distance is asked for, with labels on points";
  for (int axis = 0; axis < lattice->dimension; axis++)
    if (lattice->points[axis] == 2) /* some faces then only bridge two walls */
      return "it is two points thick";
  return NULL;
}

hcd_status hcd_flag_depths(hcd_context *context, const hcd_image *image, const hcd_lattice *lattice,
                           hcd_voxels labelled, hcd_voxels *points, bool *is_region) {
  HCD_TRY(image->is_on_cells ? hcd_spread_flags(context, labelled, lattice->points, points)
                             : hcd_dilate_flags(context, labelled, lattice->cells, points));
  *is_region = image->is_on_cells ||
               hcd_count_voxels(*points, HCD_VOXEL_NOT_WALL) < hcd_volume_of(points->size);
  return HCD_OK;
}

/* The faces whose points are all wall, less those between two more of that kind. */
static hcd_status count_wall_faces(hcd_context *context, const hcd_lattice *lattice,
                                   hcd_voxels points, int64_t *count) {
  for (int axis = 0; axis < lattice->dimension; axis++) {
    int64_t size[3] = {lattice->cells[0], lattice->cells[1], lattice->cells[2]};
    size[axis] = lattice->points[axis];
    hcd_voxels faces;
    HCD_TRY(hcd_spread_flags(context, points, size, &faces));
    const int64_t stride = (axis > 0 ? size[0] : 1) * (axis > 1 ? size[1] : 1);
    const int64_t layer = stride * size[axis];
    hcd_index buried = 0;
    for (const uint8_t *f = faces.flags; f < faces.flags + hcd_volume_of(size); f += layer)
      for (int64_t k = stride; k < layer - stride; k++)
        buried += !((f[k - stride] | f[k] | f[k + stride]) & HCD_VOXEL_NOT_WALL);
    *count += hcd_volume_of(size) - hcd_count_voxels(faces, HCD_VOXEL_NOT_WALL) - buried;
    hcd_arena_free(&context->scratch, faces.flags);
  }
  return HCD_OK;
}

/* `reason` is NULL where only the Hopf-Cole solve needs the mesh. */
static hcd_status require_room(hcd_context *context, const hcd_image *image, int dimension,
                               int64_t cell_count, const char *reason) {
  char cure[HCD_MESSAGE_SIZE];
  if (reason)
    (void)snprintf(cure, sizeof cure,
                   "It needs a mesh because %s. Crop or resample it%s. The distance to labels "
                   "alone needs none, with the Geometric scheme or the Straight route.",
                   reason, is_masked(image) ? "" : ", or make the rest an obstacle");
  else
    (void)snprintf(cure, sizeof cure,
                   "Only the Hopf-Cole solve needs a mesh. Choose the Geometric scheme, the "
                   "Straight route or a Max Distance: each gives the exact distance without one.");
  const bool is_straight = image->route == HCD_ROUTE_STRAIGHT;
  const int pieces = is_straight || dimension < 2 ? 1 : dimension == 2 ? 2 : 6;
  if (pieces * cell_count > HCD_MAX_COUNT)
    HCD_FAIL(context, HCD_ERROR_LIMIT,
             "A mesh of the image has %" PRId64 " %s, and the limit is %d on each rank. %s",
             pieces * cell_count, pieces == 6 ? "tetrahedra" : "cells", HCD_MAX_COUNT, cure);
  return hcd_require_memory(
      context, (double)cell_count * (is_straight ? BYTES_STRAIGHT : BYTES_INSIDE[dimension]),
      "A mesh of the image", cure);
}

static hcd_status make_plan(hcd_context *context, const hcd_image *image, hcd_image_plan *plan,
                            int64_t *counts) {
  hcd_lattice lattice;
  hcd_voxels labelled;
  HCD_TRY(hcd_read_lattice(context, image, &lattice));
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_READ));
  const char *reason = hcd_why_no_transform(image, &lattice, image->outputs);
  const bool wants_phi = image->route != HCD_ROUTE_STRAIGHT &&
                         image->scheme != HCD_SCHEME_GEOMETRIC && image->max_distance == 0;
  int64_t cell_count = hcd_volume_of(lattice.cells);
  *plan = (hcd_image_plan){.method = HCD_IMAGE_WHOLE};
  if (is_masked(image) && lattice.dimension >= 2) {
    plan->method = HCD_IMAGE_MASKED;
    HCD_TRY(hcd_flag_voxels(context, image, &lattice, counts, &labelled));
    HCD_TRY(hcd_count_mask(context, image, &lattice, labelled, plan, &cell_count));
    hcd_arena_rewind(&context->scratch, NULL);
  } else if (!reason && !wants_phi) {
    bool has_sign = true;
    hcd_voxels depths;
    HCD_TRY(hcd_flag_voxels(context, image, &lattice, counts, &labelled));
    if (image->outputs & HCD_OUTPUT_SIGNED_DISTANCE && !image->is_on_cells)
      HCD_TRY(hcd_flag_depths(context, image, &lattice, labelled, &depths, &has_sign));
    if (has_sign || hcd_count_voxels(labelled, HCD_VOXEL_WALL) == 0) {
      plan->method = HCD_IMAGE_TRANSFORM;
      return image->is_on_cells
                 ? HCD_OK
                 : count_wall_faces(context, &lattice, labelled, &plan->wall_face_count);
    }
    reason = "a sign is asked for, and the labelled points enclose none";
  }
  return require_room(context, image, lattice.dimension, cell_count, reason);
}

hcd_status hcd_image_make_plan(hcd_context *context, const hcd_image *image, hcd_image_plan *plan,
                               int64_t *counts) {
  if (!context)
    return HCD_ERROR_INPUT;
  if (!plan)
    HCD_FAIL(context, HCD_ERROR_INPUT, "hcd_image_make_plan needs a place for the plan, not NULL.");
  return hcd_finish_call(context, make_plan(context, image, plan, counts));
}
