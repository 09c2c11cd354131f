/* The visibility pass: gives the points that see their nearest wall point their exact distance. */
#include "base/parallel.h"
#include "periodic/partners.h"
#include "visibility/sharp.h"

typedef struct visibility_job {
  const hcd_sharp *sharp;
  hcd_index *items;  /* [point_count]: the nearest in the wall's tree, or HCD_NONE */
  hcd_index *images; /* [point_count], on a periodic mesh: its image + 1, or 0 */
} visibility_job;

/* A point that touches the wall without being named by it is either its duplicate on the back of a
 * wall of zero thickness, or it lies within a part that is no side of a cell. */
static bool lies_within_part(const hcd_sharp *sharp, hcd_index point, const hcd_nearest *nearest) {
  const hcd_mesh *mesh = sharp->mesh;
  if (!hcd_touches_wall(mesh, point, sharp->straight[point]))
    return false;
  if (sharp->walls.is_free[nearest->item] || nearest->image)
    return true;
  for (int k = 0; k < 3; k++)
    if (hcd_touches_wall(mesh, point,
                         hcd_distance(mesh->points[point],
                                      sharp->walls.tree.triangles[nearest->item].corner[k])))
      return false;
  return hcd_squared_length(sharp->walls.outwards[nearest->item]) == 0;
}

static bool awaits_sight_test(const hcd_sharp *sharp, hcd_index point) {
  return sharp->state[point] == HCD_IN_SHADOW && hcd_is_own(sharp->mesh, point);
}

static void find_nearest(const void *data, hcd_range range) {
  const visibility_job *job = data;
  const hcd_sharp *sharp = job->sharp;
  hcd_nearest nearest = {0};
  for (hcd_index i = range.begin; i < range.end; i++) {
    job->items[i] = HCD_NONE;
    if (!awaits_sight_test(sharp, i))
      continue;
    const hcd_vec x = sharp->mesh->points[i];
    nearest = hcd_find_nearest_within(&sharp->walls, x, nearest.leaf, hcd_reach_at(sharp, i));
    if (nearest.item == HCD_NONE) {
      sharp->state[i] = HCD_TOO_FAR;
      sharp->straight[i] = hcd_reach_at(sharp, i);
      continue;
    }
    if (sharp->feet)
      sharp->feet[i] = hcd_straight_path_end(&sharp->walls, x, &nearest).foot;
    sharp->straight[i] = hcd_length(nearest.offset);
    sharp->direction[i] = hcd_scale(-1, hcd_normalise(nearest.offset));
    sharp->labels[i] = sharp->walls.labels[nearest.item];
    job->items[i] = nearest.item;
    if (nearest.image)
      job->images[i] = (hcd_index)(nearest.image - sharp->walls.images) + 1;
    if (lies_within_part(sharp, i, &nearest)) {
      sharp->state[i] = HCD_ON_WALL;
      sharp->distance[i] = sharp->straight[i] = 0;
      sharp->direction[i] = (hcd_vec){0};
    }
  }
}

static hcd_nearest nearest_of(const visibility_job *job, hcd_index point) {
  const hcd_sharp *sharp = job->sharp;
  const hcd_index image = job->images ? job->images[point] : 0;
  return (hcd_nearest){.offset = hcd_scale(-sharp->straight[point], sharp->direction[point]),
                       .item = job->items[point],
                       .image = image > 0 ? &sharp->walls.images[image - 1] : NULL};
}

static void test_sight(const void *data, hcd_range range) {
  const visibility_job *job = data;
  const hcd_sharp *sharp = job->sharp;
  const hcd_mesh *mesh = sharp->mesh;
  hcd_index hiding_box = 0;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (!awaits_sight_test(sharp, i) || hcd_touches_wall(mesh, i, sharp->straight[i]))
      continue;
    const hcd_nearest nearest = nearest_of(job, i);
    if (hcd_is_in_sight(&sharp->sight, i, mesh->points[i], &nearest, &hiding_box)) {
      sharp->state[i] = HCD_IN_SIGHT;
      sharp->distance[i] = sharp->straight[i];
    }
  }
}

static hcd_status prepare_sight(hcd_sharp *sharp, const visibility_job *job) {
  const hcd_mesh *mesh = sharp->mesh;
  bool *on_wall = NULL;
  HCD_NEW(&mesh->context->scratch, on_wall, mesh->point_count);
  hcd_sight_input input = {sharp->wall, on_wall, sharp->straight, false};
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    on_wall[i] = sharp->state[i] == HCD_ON_WALL;
    input.has_bare_back |=
        mesh->on_boundary[i] && awaits_sight_test(sharp, i) &&
        sharp->straight[i] <= 8 * hcd_rounding_radius(&mesh->rounding, mesh->points[i]) &&
        hcd_dot(sharp->direction[i], sharp->walls.outwards[job->items[i]]) >= 0;
  }
  HCD_TRY(HCD_EXCHANGE_HALO(mesh, on_wall));
  HCD_TRY(hcd_on_any_rank(mesh->context, &input.has_bare_back));
  sharp->sight = (hcd_sight){.mesh = mesh, .walls = &sharp->walls};
  HCD_TRY(hcd_list_wall_cells(&sharp->search_arena, &input, &sharp->sight));
  return hcd_build_blockers(&sharp->search_arena, &input, &sharp->sight);
}

/* Partners differ by rounding, and in a close call one may be in sight and the other not. */
static hcd_status share_with_partners(const hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_index *followed = NULL;
  if (mesh->periods.count > 0) {
    uint64_t *keys = NULL;
    HCD_NEW(&mesh->context->scratch, keys, mesh->point_count);
    HCD_NEW(&mesh->context->scratch, followed, mesh->point_count);
    for (hcd_index i = 0; i < mesh->point_count; i++)
      keys[i] = (uint64_t)(HCD_ON_WALL - sharp->state[i]) << 32 | hcd_tie_break(mesh, i);
    HCD_TRY(hcd_elect_leaders(mesh, keys, followed));
  }
  HCD_TRY(hcd_follow_leaders(mesh, followed, sharp->state, sizeof *sharp->state, false));
  HCD_TRY(hcd_follow_leaders(mesh, followed, sharp->straight, sizeof *sharp->straight, false));
  HCD_TRY(hcd_follow_leaders(mesh, followed, sharp->distance, sizeof *sharp->distance, false));
  HCD_TRY(hcd_follow_leaders(mesh, followed, sharp->labels, sizeof *sharp->labels, false));
  if (sharp->feet)
    HCD_TRY(hcd_follow_leaders(mesh, followed, sharp->feet, sizeof *sharp->feet, false));
  return hcd_follow_leaders(mesh, followed, sharp->direction, sizeof *sharp->direction, true);
}

/* A piece that is some point's nearest, and that none sees, lies off the mesh. */
static void note_reached_pieces(const visibility_job *job) {
  const hcd_sharp *sharp = job->sharp;
  const hcd_wall *wall = sharp->wall;
  const hcd_index first_free = sharp->walls.tree.item_count - wall->free_count;
  for (hcd_index i = 0; i < sharp->mesh->point_count; i++) {
    if (job->items[i] == HCD_NONE || !sharp->walls.is_free[job->items[i]])
      continue;
    const hcd_index part = sharp->walls.tree.given_as[job->items[i]] - first_free;
    hcd_piece_fate *fate = &wall->pieces[wall->free_parts[part].piece].fate;
    if (*fate != HCD_PIECE_REACHED)
      *fate = sharp->state[i] == HCD_IN_SHADOW ? HCD_PIECE_MISSED : HCD_PIECE_REACHED;
  }
}

/* The points in sight of a free wall that have a neighbour on it or beyond it. */
static void find_anchors(const visibility_job *job) {
  const hcd_sharp *sharp = job->sharp;
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    if (sharp->state[i] != HCD_IN_SIGHT || !sharp->walls.is_free[job->items[i]])
      continue;
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      sharp->is_anchor[i] |=
          hcd_dot(hcd_subtract(mesh->points[i], mesh->points[mesh->neighbours[n]]),
                  sharp->direction[i]) > (1 + HCD_TIE) * sharp->straight[i];
  }
}

hcd_status hcd_build_tree_of_wall(hcd_sharp *sharp, hcd_wall_tree *walls) {
  const hcd_mesh *mesh = sharp->mesh;
  const hcd_allocation *checkpoint = mesh->context->scratch.newest;
  hcd_wall_shapes shapes;
  HCD_TRY(hcd_list_shapes(sharp->wall, &shapes));
  HCD_TRY(hcd_build_wall_tree(&sharp->search_arena, &shapes, walls));
  hcd_arena_rewind(&mesh->context->scratch, checkpoint);
  return hcd_list_images(&sharp->search_arena, &mesh->periods, mesh->point_count, mesh->points,
                         walls);
}

hcd_status hcd_find_points_in_sight(hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_context *context = mesh->context;
  HCD_TRY(hcd_build_tree_of_wall(sharp, &sharp->walls));
  sharp->ground = sharp->walls;
  if (sharp->walls.tree.item_count == 0) /* the whole mesh is solid */
    return HCD_OK;
  visibility_job job = {.sharp = sharp};
  HCD_NEW(&context->scratch, job.items, mesh->point_count);
  if (sharp->walls.image_count > 0)
    HCD_NEW(&context->scratch, job.images, mesh->point_count);
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, find_nearest, &job));
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_SIGHT));
  HCD_TRY(prepare_sight(sharp, &job));
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, test_sight, &job));
  if (sharp->is_anchor)
    find_anchors(&job);
  if (sharp->wall->piece_count > 0)
    note_reached_pieces(&job);
  return share_with_partners(sharp);
}

bool hcd_look_from(const hcd_sharp *sharp, hcd_vec place, hcd_nearest *nearest) {
  if (sharp->walls.tree.item_count == 0)
    return false;
  *nearest = hcd_find_nearest_within(&sharp->walls, place, nearest->leaf,
                                     hcd_reach_for(sharp->wall->max_distance));
  return nearest->item == HCD_NONE || hcd_squared_length(nearest->offset) == 0 ||
         hcd_is_in_sight(&sharp->sight, HCD_NONE, place, nearest, &(hcd_index){0});
}
