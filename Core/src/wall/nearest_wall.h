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

/* Any leaf will do as the guess. That of a point close by makes the search short. If no wall is
 * nearer than `reach`, the item is HCD_NONE and the offset infinite. */
hcd_nearest hcd_find_nearest_within(const hcd_wall_tree *walls, hcd_vec point,
                                    hcd_index guessed_leaf, double reach);

static inline hcd_nearest hcd_find_nearest(const hcd_wall_tree *walls, hcd_vec point,
                                           hcd_index guessed_leaf) {
  return hcd_find_nearest_within(walls, point, guessed_leaf, INFINITY);
}

/* The search goes this share beyond a limit. That costs nothing, and is far above any rounding. */
#define HCD_REACH_MARGIN 1e-6

/* A reach that takes in a limit itself, in spite of rounding. The limit 0 is none. */
static inline double hcd_reach_for(double max_distance) {
  return max_distance > 0 ? (1 + HCD_REACH_MARGIN) * max_distance + HCD_ARITHMETIC_ERROR : INFINITY;
}

/* Where a shortest path ends. Its foot is on the wall itself, and not on a periodic image. */
typedef struct hcd_path_end {
  double distance;
  hcd_vec foot;
  int32_t label;
} hcd_path_end;

static inline hcd_path_end hcd_no_path_end(double distance) {
  return (hcd_path_end){distance, {NAN, NAN, NAN}, HCD_NO_LABEL};
}

static inline hcd_path_end hcd_straight_path_end(const hcd_wall_tree *walls, hcd_vec point,
                                                 const hcd_nearest *nearest) {
  if (nearest->item == HCD_NONE)
    return hcd_no_path_end(INFINITY);
  const hcd_vec foot = hcd_add(point, nearest->offset);
  return (hcd_path_end){hcd_length(nearest->offset),
                        nearest->image ? hcd_move(nearest->image, foot) : foot,
                        walls->labels[nearest->item]};
}

#endif
