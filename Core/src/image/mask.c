/* The part of a masked image that a problem needs: its open cells, and the obstacle's cells beside
 * them, which tell where it is tight. A cell with a point that is an obstacle is one itself. */
#include "cells/block_cells.h"
#include "image/plan.h"

/* The cells and the points to keep have HCD_VOXEL_OPEN. */
static hcd_status flag_kept(hcd_context *context, const hcd_image *image,
                            const hcd_lattice *lattice, hcd_voxels labelled, hcd_voxels *cells,
                            hcd_voxels *points) {
  HCD_TRY(image->is_on_cells ? hcd_dilate_flags(context, labelled, lattice->points, cells)
                             : hcd_spread_flags(context, labelled, lattice->cells, cells));
  return hcd_spread_flags(context, *cells, lattice->points, points);
}

hcd_status hcd_count_mask(hcd_context *context, const hcd_image *image, const hcd_lattice *lattice,
                          hcd_voxels labelled, hcd_image_plan *plan, int64_t *open_count) {
  hcd_voxels cells;
  hcd_voxels points;
  HCD_TRY(flag_kept(context, image, lattice, labelled, &cells, &points));
  plan->cell_count = hcd_count_voxels(cells, HCD_VOXEL_OPEN);
  plan->point_count = hcd_count_voxels(points, HCD_VOXEL_OPEN);
  hcd_arena_free(&context->scratch, points.flags);
  const int64_t count = hcd_volume_of(cells.size);
  *open_count = count - hcd_count_voxels(image->is_on_cells ? labelled : cells, HCD_VOXEL_OBSTACLE);
  if (*open_count == 0)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "Every cell of the image is an obstacle%s. Choose fewer labels as obstacles.",
             image->is_on_cells ? "" : ", or has a point that is one");
  if (image->is_on_cells)
    return HCD_OK;
  for (int64_t cell = 0; cell < count; cell++)
    cells.flags[cell] = cells.flags[cell] & HCD_VOXEL_OBSTACLE ? 0 : HCD_VOXEL_OPEN;
  HCD_TRY(hcd_spread_flags(context, cells, lattice->points, &points));
  plan->stranded_count =
      hcd_count_voxels(labelled, HCD_VOXEL_OPEN) - hcd_count_voxels(points, HCD_VOXEL_OPEN);
  return HCD_OK;
}

static hcd_index list_kept(hcd_voxels voxels, hcd_index *numbers) {
  hcd_index count = 0;
  for (hcd_index k = 0, end = (hcd_index)hcd_volume_of(voxels.size); k < end; k++)
    if (voxels.flags[k] & HCD_VOXEL_OPEN)
      numbers[count++] = k;
  return count;
}

static hcd_status extract(hcd_context *context, const hcd_image *image, double *places,
                          hcd_index *nodes, hcd_index *point_numbers, hcd_index *cell_numbers) {
  hcd_lattice lattice;
  hcd_voxels labelled;
  hcd_voxels cells;
  hcd_voxels points;
  HCD_TRY(hcd_read_lattice(context, image, &lattice));
  if (image->obstacle_count == 0 || !places || !nodes || !point_numbers || !cell_numbers)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "hcd_image_extract needs an image with obstacle labels, and all four arrays.");
  HCD_TRY(hcd_flag_voxels(context, image, &lattice, NULL, &labelled));
  HCD_TRY(flag_kept(context, image, &lattice, labelled, &cells, &points));
  for (int64_t k = 0, count = list_kept(points, point_numbers); k < count; k++)
    hcd_store_vec(
        hcd_step_from(&lattice, lattice.origin, hcd_steps_to(points.size, point_numbers[k])),
        &places[3 * k]);

  hcd_index found[8] = {0}; /* each corner's number rises from cell to cell */
  for (hcd_index k = 0, count = list_kept(cells, cell_numbers); k < count; k++) {
    hcd_index corners[8];
    const int size = hcd_corners_of_box(lattice.points, cell_numbers[k], 0, corners);
    for (int corner = 0; corner < size; corner++) {
      while (point_numbers[found[corner]] < corners[corner])
        found[corner]++;
      *nodes++ = found[corner];
    }
  }
  return HCD_OK;
}

hcd_status hcd_image_extract(hcd_context *context, const hcd_image *image, double *points,
                             hcd_index *nodes, hcd_index *point_numbers, hcd_index *cell_numbers) {
  return context ? hcd_finish_call(
                       context, extract(context, image, points, nodes, point_numbers, cell_numbers))
                 : HCD_ERROR_INPUT;
}
