/* The nearest wall point in a straight line, whatever lies between. */
#ifndef HCD_NEAREST_WALL_H
#define HCD_NEAREST_WALL_H

#include "base/bvh.h"
#include "wall/wall.h"

typedef struct hcd_wall_tree {
  hcd_bvh tree;
  hcd_vec *outwards; /* [tree.item_count], like the next two, from the shapes */
  int32_t *labels;
  bool *is_free;
  /* On a periodic mesh the wall has images. These motions take each back to the wall. */
  int image_count;
  hcd_motion *images;
} hcd_wall_tree;

typedef struct hcd_nearest {
  hcd_vec offset; /* from the point to the wall */
  hcd_index item;
  hcd_index leaf;          /* that holds the item, counted from 0 */
  const hcd_motion *image; /* on which it lies, or NULL for the wall itself */
} hcd_nearest;

hcd_status hcd_build_wall_tree(hcd_arena *arena, const hcd_wall_shapes *shapes,
                               hcd_wall_tree *walls);

/* Lists the images that can be nearest to any rank's points. */
hcd_status hcd_list_images(hcd_arena *arena, const hcd_periods *periods, hcd_index point_count,
                           const hcd_vec *points, hcd_wall_tree *walls);

/* Any leaf will do as the guess. That of a point close by makes the search short. */
hcd_nearest hcd_find_nearest(const hcd_wall_tree *walls, hcd_vec point, hcd_index guessed_leaf);

#endif
