/* An image as a lattice, and a byte of flags for each of its points, faces or cells. */
#ifndef HCD_VOXELS_H
#define HCD_VOXELS_H

#include "base/array.h"
#include "base/context.h"
#include "base/vector.h"

/* The axes that have several points come first, which changes no number of a point or a cell. */
typedef struct hcd_lattice {
  int dimension;
  int64_t points[3], cells[3]; /* along each axis */
  hcd_vec origin, steps[3];
} hcd_lattice;

/* Checks the image, but reads no label. */
hcd_status hcd_read_lattice(hcd_context *context, const hcd_image *image, hcd_lattice *lattice);

static inline int64_t hcd_volume_of(const int64_t size[3]) {
  return size[0] * size[1] * size[2];
}

/* The steps along each axis to an item of a lattice of this `size`. */
static inline hcd_vec hcd_steps_to(const int64_t size[3], hcd_index item) {
  const hcd_index row = item / (hcd_index)size[0];
  const hcd_index slice = row / (hcd_index)size[1];
  return (hcd_vec){(double)(item - row * size[0]), (double)(row - slice * size[1]), slice};
}

/* `from`, moved by so many steps along each axis. */
static inline hcd_vec hcd_step_from(const hcd_lattice *lattice, hcd_vec from, hcd_vec counts) {
  from = hcd_add_scaled(from, counts.x, lattice->steps[0]);
  from = hcd_add_scaled(from, counts.y, lattice->steps[1]);
  return hcd_add_scaled(from, counts.z, lattice->steps[2]);
}

/* Each property has a flag for its opposite, so that a union of flags tells "any" and "all". */
enum { HCD_VOXEL_WALL = 1, HCD_VOXEL_NOT_WALL = 2, HCD_VOXEL_OBSTACLE = 4, HCD_VOXEL_OPEN = 8 };

typedef struct hcd_voxels {
  int64_t size[3];
  uint8_t *flags; /* in scratch memory */
} hcd_voxels;

/* Flags the points or the cells that hold the labels. `counts`, unless NULL, gets how many have
 * each wall label, and then each obstacle label. */
hcd_status hcd_flag_voxels(hcd_context *context, const hcd_image *image, const hcd_lattice *lattice,
                           int64_t *counts, hcd_voxels *voxels);

/* Gives each item of a lattice the flags of all the items of `from` that it touches. Along each
 * axis `size` is the same, or one more as from cells to points, or one less. */
hcd_status hcd_spread_flags(hcd_context *context, hcd_voxels from, const int64_t size[3],
                            hcd_voxels *to);

/* The same from the points to the cells and back, or the other way round: each voxel gets the flags
 * of its 26 neighbours. */
hcd_status hcd_dilate_flags(hcd_context *context, hcd_voxels from, const int64_t between[3],
                            hcd_voxels *to);

/* How many of the voxels have `flag`. */
int64_t hcd_count_voxels(hcd_voxels voxels, uint8_t flag);

#endif
