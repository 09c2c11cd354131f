/* A balanced k-d tree of points. Uniform bins would put a whole boundary layer in one. */
#ifndef HCD_KD_TREE_H
#define HCD_KD_TREE_H

#include "base/sort.h"

typedef struct hcd_kd_node {
  hcd_bounds bounds;
  hcd_index begin, end; /* the members inside */
} hcd_kd_node;

typedef struct hcd_kd_tree {
  const hcd_vec *points; /* not owned */
  hcd_keyed *members;    /* their items are numbers in `points` */
  hcd_index first_leaf;
  hcd_kd_node *boxes; /* [2 * first_leaf]: the root is 1, and box k holds 2k and 2k + 1 */
} hcd_kd_tree;

/* Reorders and keeps `members`. */
hcd_status hcd_build_kd_tree(hcd_arena *arena, const hcd_vec *points, hcd_keyed_list members,
                             hcd_index leaf_size, hcd_kd_tree *tree);

typedef void (*hcd_point_visitor)(void *data, hcd_index point, double distance);

void hcd_visit_near(const hcd_kd_tree *tree, hcd_vec place, double radius, hcd_point_visitor visit,
                    void *data);

#endif
