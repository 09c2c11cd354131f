/* One rank's piece of a whole mesh, and the problem that it states. */
#include "scene.h"

#include <assert.h>

const partition partitions[] = {
    {"slabs", .cut = SLABS_X},
    {"slabs with ghosts", .cut = SLABS_Y, .has_ghosts = true},
    {"slabs with ids and patches", .cut = SLABS_Y, .has_ids = true, .faces = IN_PATCH},
    {"slabs with ghosts and ids", .cut = SLABS_X, .has_ghosts = true, .has_ids = true},
    {"empty ranks, the wall on one", .cut = ODD_RANKS, .faces = ON_FIRST_RANK},
    {"all on the last rank", .cut = LAST_RANK},
    {"structured pieces", .cut = SLABS_X, .is_structured = true, .faces = IN_PATCH},
    {"scattered cells", .cut = SCATTERED},
    {"scattered cells with ids", .cut = SCATTERED, .has_ids = true, .faces = IN_PATCH},
};
const int partition_count = COUNT_OF(partitions);

bool suits(const partition *partition, const scene *scene) {
  if (scene->has_seam)
    return partition->has_ids;
  return !partition->is_structured || (scene->shape == HCD_SHAPE_HEXAHEDRON && !scene->is_hole);
}

/* The rank of a cell, or of the one `shift` cubes further along the cut. */
static int rank_of(const whole_mesh *whole, cut cut, int number, int shift, int rank_count) {
  const int axis = cut == SLABS_Y;
  const double share = (whole->cells[number].centre[axis] + shift) / whole->scene->size[axis];
  if (cut == SCATTERED)
    return (int)(((uint32_t)(number * number) * 2654435761U >> 16) % (uint32_t)rank_count);
  if (cut == LAST_RANK || rank_count == 1)
    return rank_count - 1;
  if (cut == ODD_RANKS)
    return 2 * (int)(share * (rank_count >> 1)) + 1;
  return (int)(share * rank_count);
}

static bool holds(const whole_mesh *whole, const partition *partition, int number, int rank,
                  int rank_count) {
  const bool is_face = number >= whole->domain_count;
  if (is_face && partition->faces == ON_FIRST_RANK)
    return rank == 0;
  const int host = is_face ? whole->cells[number].host : number;
  for (int shift = -partition->has_ghosts; shift <= partition->has_ghosts; shift++)
    if (rank_of(whole, partition->cut, host, shift, rank_count) == rank)
      return true;
  return false;
}

static hcd_index take_point(const scene *scene, int point, int *numbers, piece_block *to) {
  if (numbers[point] == 0) {
    const int64_t own = to->block.point_count++;
    double *x = &to->points[3 * own];
    numbers[point] = (int)own + 1;
    to->whole_point[own] = point;
    to->ids[own] = ((int64_t)point << 32) + 7; /* they differ only past 32 bits */
    lattice_place(scene, point, x);
    if (to->block.is_free && scene->move_free)
      scene->move_free(x);
    if (scene->move)
      scene->move(x);
  }
  return numbers[point] - 1;
}

static void take_cell(const whole_mesh *whole, int number, int *numbers, piece_block *to) {
  const cell *taken = &whole->cells[number];
  const int64_t own = to->block.cell_count++;
  hcd_index *nodes = &to->nodes[to->offsets[own]];
  to->whole_cell[own] = number;
  to->shapes[own] = (uint8_t)taken->shape;
  to->offsets[own + 1] = to->offsets[own] + taken->size;
  assert(to->offsets[own + 1] <= COUNT_OF(to->nodes));
  for (int k = 0; k < taken->size; k++)
    nodes[k] = taken->shape == HCD_SHAPE_POLYHEDRON && k % 5 == 0
                   ? taken->nodes[k]
                   : take_point(whole->scene, taken->nodes[k], numbers, to);
}

/* Renumbers the points of a slab of hexahedra, which came in the lattice's order. */
static void make_structured(const scene *scene, int point_count, const int *numbers,
                            piece_block *slab) {
  int in_order[MAX_POINTS] = {0};
  slab->block = (hcd_block){.size = sizeof(hcd_block),
                            .points = slab->block.points,
                            .cell_count = slab->block.cell_count,
                            .lattice = {0, scene->size[1] + 1, scene->size[2] + 1}};
  for (int point = 0; point < point_count; point++)
    if (numbers[point])
      take_point(scene, point, in_order, slab);
  slab->block.lattice[0] = slab->block.point_count / (scene->size[1] + 1) / (scene->size[2] + 1);
}

void cut_piece(const whole_mesh *whole, const partition *partition, int rank, int rank_count,
               piece *piece) {
  const scene *scene = whole->scene;
  const bool is_free = scene->wall == AS_FREE_FACES;
  int numbers[MAX_BLOCKS][MAX_POINTS] = {{0}};
  piece->whole = whole;
  piece->block_count = partition->faces == WITH_CELLS && !is_free ? 1 : 2;
  for (int b = 0; b < piece->block_count; b++) {
    piece_block *part = &piece->blocks[b];
    part->offsets[0] = 0;
    part->block =
        (hcd_block){.size = sizeof(hcd_block),
                    .points = {part->points, HCD_DOUBLE},
                    .global_ids = {partition->has_ids && !b ? part->ids : NULL, HCD_INT64},
                    .shapes = part->shapes,
                    .nodes = {part->nodes, HCD_INT32},
                    .offsets = {part->offsets, HCD_INT32},
                    .is_free = is_free && b == 1};
  }
  for (int k = 0; k < whole->cell_count; k++) {
    const int number = rank % 2 && !partition->is_structured ? whole->cell_count - 1 - k : k;
    const int b = number < whole->domain_count ? 0 : piece->block_count - 1;
    if (holds(whole, partition, number, rank, rank_count))
      take_cell(whole, number, numbers[b], &piece->blocks[b]);
  }
  if (partition->is_structured)
    make_structured(scene, whole->point_count, numbers[0], &piece->blocks[0]);
  int64_t cell_count = 0;
  for (int b = 0; b < piece->block_count; b++)
    cell_count += piece->blocks[b].block.cell_count;
  if (cell_count == 0 && rank % 4 == 0) /* other empty ranks state empty blocks */
    piece->block_count = 0;
}

static hcd_status choose(hcd_problem *problem, const piece *piece, int b, hcd_index own) {
  const piece_block *part = &piece->blocks[b];
  const cell *chosen = &piece->whole->cells[part->whole_cell[own]];
  const wall_form form = piece->whole->scene->wall;
  const int32_t labels[4] = {3, 3, 3, 3};
  if (chosen->role == PLAIN || (chosen->role == WALL && form == AS_BOUNDARY))
    return HCD_OK;
  if (chosen->role == WALL && form == AS_POINTS)
    return hcd_problem_choose_points(problem, b, chosen->size, &part->nodes[part->offsets[own]],
                                     labels);
  return hcd_problem_choose_cells(problem, (hcd_role)(chosen->role - WALL), b, 1, &own, labels);
}

hcd_status state_problem(hcd_context *context, const piece *piece, hcd_problem **problem) {
  const scene *scene = piece->whole->scene;
  hcd_status status = hcd_problem_create(context, problem);
  for (int b = 0; !status && b < piece->block_count; b++) {
    status = hcd_problem_add_block(*problem, &piece->blocks[b].block);
    for (hcd_index own = 0; !status && own < piece->blocks[b].block.cell_count; own++)
      status = choose(*problem, piece, b, own);
  }
  if (!status && scene->wall == AS_BOUNDARY)
    status = hcd_problem_choose_boundary(*problem);
  if (!status && (scene->period.angle != 0 || scene->period.translation[0] != 0))
    status = hcd_problem_add_period(*problem, &scene->period);
  if (!status)
    status = hcd_problem_set_route(*problem, scene->route);
  const unsigned outputs = HCD_OUTPUT_DIRECTION | HCD_OUTPUT_LABELS | HCD_OUTPUT_CELL_DISTANCE |
                           HCD_OUTPUT_FIRST_CELL_DISTANCE | HCD_OUTPUT_WALL_VALUES;
  return status ? status : hcd_problem_set_outputs(*problem, outputs | scene->outputs);
}

hcd_options options_of(const scene *scene) {
  hcd_options options = HCD_DEFAULT_OPTIONS;
  options.correction = scene->correction;
  options.scheme = scene->scheme;
  options.solver = scene->solver;
  return options;
}
