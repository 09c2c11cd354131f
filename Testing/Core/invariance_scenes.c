#include "invariance_scenes.h"

#include <string.h>

typedef struct builder {
  scene made;
  uint64_t seed;
  hcd_shape shape;
  int high[3];
  bool is_curved;
  double steps[3][16]; /* where each plane of the lattice lies along each axis */
  double shear;
} builder;

static int random_below(builder *work, int limit) {
  return (int)random_between(&work->seed, 0, limit);
}

/* Faces stay flat, so that no result depends on their diagonals. */
static hcd_vec placed(const builder *work, hcd_vec at) {
  const double x = work->steps[0][(int)at.x];
  const double y = work->steps[1][(int)at.y] + work->shear * x;
  return (hcd_vec){x, y, work->is_curved ? 0.1 * x * x : work->steps[2][(int)at.z]};
}

static hcd_block *add_block(builder *work, hcd_block block) {
  work->made.blocks[work->made.block_count] = block;
  return &work->made.blocks[work->made.block_count++];
}

static hcd_block *add_boxes(builder *work, const int low[3], const int high[3]) {
  hcd_block block = make_boxes(work->shape, low, high, NULL);
  hcd_vec *points = (hcd_vec *)block.points.data;
  for (hcd_index i = 0; i < block.point_count; i++)
    points[i] = placed(work, points[i]);
  return add_block(work, block);
}

/* Cells of one size that each have points of their own. */
static hcd_block *add_loose_cells(builder *work, hcd_shape shape, int size, int count) {
  int64_t *nodes = lasting_memory((size_t)size * count, sizeof *nodes);
  int32_t *offsets = lasting_memory((size_t)count + 1, sizeof *offsets);
  for (int k = 0; k < size * count; k++) {
    nodes[k] = k;
    offsets[k / size + 1] = k + 1;
  }
  return add_block(
      work,
      (hcd_block){.size = sizeof(hcd_block),
                  .point_count = size * count,
                  .points = {lasting_memory((size_t)size * count, sizeof(hcd_vec)), HCD_DOUBLE},
                  .cell_count = count,
                  .shape = shape,
                  .nodes = {nodes, HCD_INT64},
                  .offsets = {offsets, HCD_INT32}});
}

static void choose_some(builder *work, scene_choice choice) {
  scene_choice *next = work->made.choices;
  while (next->count > 0)
    next++;
  *next = choice;
}

static void choose_last_block(builder *work, hcd_role role) {
  const int last = work->made.block_count - 1;
  choose_some(
      work, (scene_choice){role, last, (hcd_index)work->made.blocks[last].cell_count, NULL, false});
}

/* The faces of the mesh in the plane x = `at`, below y = `up_to`. */
static hcd_block *add_patch(builder *work, hcd_role role, int at, int up_to) {
  const int layers = work->made.is_volume ? work->high[2] : 1;
  const int size = work->made.is_volume ? 4 : 2;
  hcd_block *patch =
      add_loose_cells(work, size == 4 ? HCD_SHAPE_QUAD : HCD_SHAPE_SEGMENT, size, up_to * layers);
  for (int k = 0; k < patch->point_count; k++) {
    const int corner = k % size;
    const int y = k / size % up_to + (corner == 1 || corner == 2);
    const int z = k / size / up_to + corner / 2;
    ((hcd_vec *)patch->points.data)[k] = placed(work, (hcd_vec){at, y, z});
  }
  choose_last_block(work, role);
  return patch;
}

static hcd_vec random_inner_place(builder *work) {
  const hcd_vec corner = {1 + random_below(work, work->high[0] - 2),
                          1 + random_below(work, work->high[1] - 2), work->made.is_volume};
  const hcd_vec low = placed(work, corner);
  const hcd_vec high = placed(work, hcd_add(corner, (hcd_vec){1, 1, work->made.is_volume}));
  return hcd_add_scaled(low, random_between(&work->seed, 0.2, 0.8), hcd_subtract(high, low));
}

static void add_seeds(builder *work) {
  hcd_block *seeds = add_loose_cells(work, HCD_SHAPE_VERTEX, 1, 1 + random_below(work, 3));
  for (int k = 0; k < seeds->point_count; k++)
    ((hcd_vec *)seeds->points.data)[k] = random_inner_place(work);
  seeds->is_free = true;
  choose_last_block(work, HCD_ROLE_WALL);
}

/* An octahedron, as an STL file holds it: every triangle with its own points. */
static void add_body(builder *work) {
  hcd_block *body = add_loose_cells(work, HCD_SHAPE_TRIANGLE, 3, 8);
  const hcd_vec centre = hcd_add(random_inner_place(work), random_vec(&work->seed, 0.2));
  const double radius = random_between(&work->seed, 1.1, 1.4);
  for (int k = 0; k < 24; k++) {
    const double reach = k / 3 >> k % 3 & 1 ? radius : -radius;
    ((hcd_vec *)body->points.data)[k] =
        hcd_add_scaled(centre, reach, (hcd_vec){k % 3 == 0, k % 3 == 1, k % 3 == 2});
  }
  body->is_free = true;
  choose_last_block(work, HCD_ROLE_WALL);
}

/* The points of the mesh in the plane x = 0, or in a box inside it. */
static void tag_points(builder *work, bool is_region) {
  const hcd_block *mesh = work->made.blocks;
  hcd_index *numbers = lasting_memory((size_t)mesh->point_count, sizeof *numbers);
  hcd_index count = 0;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    const int x = i % (work->high[0] + 1);
    const int y = i / (work->high[0] + 1) % (work->high[1] + 1);
    if (is_region ? x >= 1 && x <= 3 && y >= 1 && y <= 3 : x == 0)
      numbers[count++] = i;
  }
  choose_some(work, (scene_choice){HCD_ROLE_WALL, 0, count, numbers, true});
}

static void label_cells(builder *work) {
  const hcd_block *mesh = work->made.blocks;
  const int boxes = work->high[0] * work->high[1] * (work->made.is_volume ? work->high[2] : 1);
  hcd_index *numbers = lasting_memory((size_t)mesh->cell_count, sizeof *numbers);
  hcd_index count = 0;
  for (hcd_index cell = 0; cell < mesh->cell_count; cell++) {
    const int box = cell / (int)(mesh->cell_count / boxes);
    const int x = box % work->high[0];
    const int y = box / work->high[0] % work->high[1];
    if (x >= 1 && x <= 2 && y >= 1 && y <= 2)
      numbers[count++] = cell;
  }
  choose_some(work, (scene_choice){HCD_ROLE_WALL, 0, count, numbers, false});
}

/* Makes one block of the first two, as a reader appends the pieces of a parallel file. */
static void append_pieces(builder *work) {
  hcd_block *both = work->made.blocks;
  const int64_t size = ((const int32_t *)both->offsets.data)[1];
  const int64_t cell_count = both[0].cell_count + both[1].cell_count;
  hcd_vec *points = lasting_memory(both[0].point_count + both[1].point_count, sizeof *points);
  int64_t *nodes = lasting_memory(size * cell_count, sizeof *nodes);
  int32_t *offsets = lasting_memory(cell_count + 1, sizeof *offsets);
  for (int b = 0; b < 2; b++) {
    memcpy(&points[b * both->point_count], both[b].points.data,
           both[b].point_count * sizeof *points);
    for (int64_t k = 0; k < size * both[b].cell_count; k++)
      nodes[b * size * both->cell_count + k] =
          ((const int64_t *)both[b].nodes.data)[k] +
          (work->shape == HCD_SHAPE_POLYHEDRON && k % 5 == 0 ? 0 : b * both->point_count);
  }
  for (int64_t cell = 0; cell <= cell_count; cell++)
    offsets[cell] = (int32_t)(size * cell);
  both->point_count += both[1].point_count;
  both->cell_count = cell_count;
  both->points.data = points;
  both->nodes.data = nodes;
  both->offsets.data = offsets;
  work->made.block_count = 1;
}

static void lay_out(builder *work, bool may_curve) {
  static const hcd_shape shapes[] = {HCD_SHAPE_TRIANGLE,    HCD_SHAPE_QUAD,  HCD_SHAPE_HEXAHEDRON,
                                     HCD_SHAPE_TETRAHEDRON, HCD_SHAPE_WEDGE, HCD_SHAPE_POLYHEDRON};
  const int shape = random_below(work, COUNT(shapes));
  work->shape = shapes[shape];
  work->made.is_volume = shape >= 2;
  work->is_curved = may_curve && shape < 2 && random_below(work, 2);
  work->shear = random_below(work, 2) ? random_between(&work->seed, -0.3, 0.3) : 0;
  const bool is_even = random_below(work, 3) == 0; /* round numbers, and ties between points */
  for (int axis = 0; axis < 3; axis++) {
    work->high[axis] = axis < 2 ? 4 + random_below(work, 3) : 3 * work->made.is_volume;
    for (int k = 1; k <= work->high[axis]; k++)
      work->steps[axis][k] = k + (is_even ? 0 : random_between(&work->seed, -0.3, 0.3));
  }
  work->made.size = hypot(hypot(work->high[0], work->high[1]), work->high[2]);
}

scene make_scene(int seed) {
  enum {
    BOUNDARY,
    PATCH,
    FREE_PATCH,
    TAGS,
    TAGGED_REGION,
    LABELS,
    SOLID,
    BODY,
    SEEDS,
    OBSTACLE,
    PERIODIC,
    BLOCKS,
    PIECES
  };
  static const char *const names[SCENE_KINDS] = {
      "whole boundary",  "patch",          "patch as a free wall", "tagged points",
      "labelled points", "labelled cells", "free solid",           "free body",
      "seeds",           "obstacle",       "periodic sides",       "two blocks",
      "appended pieces"};
  const int kind = seed % SCENE_KINDS;
  builder work = {.made = {.name = names[kind]}, .seed = (uint64_t)seed + 1};
  lay_out(&work, kind != BODY && kind != PERIODIC);
  const int *high = work.high;
  add_boxes(&work, (int[]){0, 0, 0}, kind >= BLOCKS ? (int[]){2, high[1], high[2]} : high);
  if (kind >= BLOCKS)
    add_boxes(&work, (int[]){2, 0, 0}, high);
  if (kind == PIECES)
    append_pieces(&work);
  work.made.is_whole_boundary = kind == BOUNDARY || kind == PIECES;
  if (kind == PATCH || kind == FREE_PATCH || kind == OBSTACLE || kind == BLOCKS)
    add_patch(&work, HCD_ROLE_WALL, kind == BLOCKS ? high[0] : 0, 1 + random_below(&work, high[1]))
        ->is_free = kind == FREE_PATCH;
  if (kind == TAGS || kind == TAGGED_REGION)
    tag_points(&work, kind == TAGGED_REGION);
  if (kind == LABELS)
    label_cells(&work);
  if (kind == SOLID) {
    add_boxes(&work, (int[]){1, 1, 0}, (int[]){3, 3, high[2]})->is_free = true;
    choose_last_block(&work, HCD_ROLE_WALL);
  }
  if (kind == BODY)
    add_body(&work);
  if (kind == SEEDS || kind == PERIODIC)
    add_seeds(&work);
  if (kind == OBSTACLE)
    add_patch(&work, HCD_ROLE_OBSTACLE, 2, high[1] - 1 - random_below(&work, 2));
  for (int side = 0; kind == PERIODIC && side < 2; side++)
    add_patch(&work, HCD_ROLE_PERIODIC, side * high[0], high[1]);
  work.made.has_sides = !work.is_curved && (work.made.is_whole_boundary || kind == BODY ||
                                            kind == LABELS || kind == TAGGED_REGION);
  return work.made;
}
