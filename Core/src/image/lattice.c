/* Checks the caller's image, and finds its axes. */
#include "image/voxels.h"

static const char *fault_of(const hcd_image *image) {
  const hcd_array labels = image->labels;
  if (image->lattice[0] < 1 || image->lattice[1] < 1 || image->lattice[2] < 1)
    return "an axis without points. Give 1 or more along each of three";
  if (image->wall_count < 0 || (image->wall_count > 0 && !image->wall_labels) ||
      image->obstacle_count < 0 || (image->obstacle_count > 0 && !image->obstacle_labels))
    return "a negative count of chosen labels, or no list of them. Give each list with its count";
  if ((image->wall_count > 0 || image->obstacle_count > 0) &&
      (!labels.data || labels.type < HCD_DOUBLE || labels.type > HCD_UINT64))
    return "no labels to choose among. Give their array, with one of the named types";
  return NULL;
}

hcd_status hcd_read_lattice(hcd_context *context, const hcd_image *image, hcd_lattice *lattice) {
  if (!image || image->size != sizeof *image)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The image is NULL, or its size is not %zu. Start from HCD_DEFAULT_IMAGE, and use a "
             "library as new as the header.",
             sizeof *image);
  const char *fault = fault_of(image);
  if (fault)
    HCD_FAIL(context, HCD_ERROR_INPUT, "The image has %s.", fault);
  if (!(image->max_distance >= 0 && isfinite(image->max_distance)))
    HCD_FAIL(context, HCD_ERROR_OPTION,
             "MaxDistance is %g. Give a positive length, or 0 for no limit.", image->max_distance);

  *lattice = (hcd_lattice){0, {1, 1, 1}, {1, 1, 1}, hcd_vec_of(image->origin), {{0, 0, 0}}};
  double count = 1;
  for (int axis = 0; axis < 3; axis++) {
    if (image->lattice[axis] == 1)
      continue;
    const double *column = &image->direction[axis];
    const int own = lattice->dimension++;
    lattice->points[own] = image->lattice[axis];
    lattice->cells[own] = image->lattice[axis] - 1;
    lattice->steps[own] =
        hcd_scale(image->spacing[axis], (hcd_vec){column[0], column[3], column[6]});
    count *= (double)image->lattice[axis];
  }
  if (count > INT32_MAX)
    HCD_FAIL(context, HCD_ERROR_LIMIT,
             "The image has %.0f points, and the limit is %d. Crop it, or resample it.", count,
             INT32_MAX);
  const hcd_vec next = hcd_step_from(lattice, lattice->origin, (hcd_vec){1, 1, 1});
  if (!isfinite(next.x + next.y + next.z))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The image's origin, spacing or direction is not finite. Mend it or export it again.");
  return HCD_OK;
}
