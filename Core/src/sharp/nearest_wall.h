/* The nearest wall point in a straight line, whatever lies between. */
#ifndef HCD_NEAREST_WALL_H
#define HCD_NEAREST_WALL_H

#include "base/box_tree.h"
#include "wall/wall.h"

typedef struct hcd_wall_tree {
  const hcd_wall *wall;
  hcd_box_tree tree;
  hcd_vec *outwards; /* [tree.item_count]: the normal of a part on the boundary, else zero */
} hcd_wall_tree;

typedef struct hcd_nearest {
  hcd_vec way; /* from the point to the wall */
  hcd_index item;
  hcd_index leaf; /* that holds the item, counted from 0 */
} hcd_nearest;

hcd_status hcd_build_wall_tree(hcd_pool *pool, const hcd_wall *wall, hcd_wall_tree *walls);

static inline const hcd_wall_part *hcd_part_of(const hcd_wall_tree *walls, hcd_index item) {
  return &walls->wall->parts[walls->tree.given_as[item]];
}

/* Any leaf will do as the guess. That of a point close by makes the search short. */
hcd_nearest hcd_find_nearest(const hcd_wall_tree *walls, hcd_vec point, hcd_index guessed_leaf);

#endif
