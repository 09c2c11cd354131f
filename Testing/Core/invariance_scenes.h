/* Small random problems, one kind for each way to give a wall. Their cells are about 1 wide. */
#ifndef HCD_TEST_INVARIANCE_SCENES_H
#define HCD_TEST_INVARIANCE_SCENES_H

#include "problems.h"

enum { SCENE_KINDS = 13, MOST_SCENE_BLOCKS = 4 };

typedef struct scene_choice {
  hcd_role role;
  int block;
  hcd_index count;
  const hcd_index *numbers; /* NULL for the first `count` */
  bool is_of_points;
} scene_choice;

/* The first block is the mesh, or part of it. */
typedef struct scene {
  const char *name;
  int block_count;
  hcd_block blocks[MOST_SCENE_BLOCKS];
  scene_choice choices[MOST_SCENE_BLOCKS]; /* up to one with no count */
  bool is_whole_boundary, is_volume;
  bool has_sides; /* the wall has a sign that does not depend on how the scene is turned */
  double size;
} scene;

/* The seed's remainder by SCENE_KINDS is its kind. */
scene make_scene(int seed);

#endif
