#include "sharp/sharp.h"

#include "base/parallel.h"
#include "sharp/shadows.h"

/* Puts the wall at 0, and every point that is joined to it in shadow. */
static hcd_status flood_from_wall(hcd_sharp *sharp) {
  const hcd_wall *wall = sharp->wall;
  const hcd_mesh *mesh = wall->mesh;
  hcd_index *waiting = NULL;
  hcd_index count = 0;
  HCD_NEW(&mesh->context->scratch, waiting, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    sharp->distance[i] = INFINITY;
    sharp->labels[i] = HCD_NO_LABEL;
  }
  for (hcd_index k = 0; k < wall->part_count; k++)
    for (int corner = 0; corner < 3; corner++) {
      const hcd_index i = wall->parts[k].point[corner];
      if (sharp->standing[i] == HCD_CUT_OFF)
        waiting[count++] = i;
      if (sharp->standing[i] == HCD_CUT_OFF || wall->parts[k].label < sharp->labels[i])
        sharp->labels[i] = wall->parts[k].label;
      sharp->standing[i] = HCD_ON_WALL;
      sharp->distance[i] = 0;
    }
  for (int64_t step = 0; count > 0; step++) {
    HCD_TRY(hcd_poll_at(mesh->context, step));
    const hcd_index i = waiting[--count];
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      if (sharp->standing[mesh->neighbours[n]] == HCD_CUT_OFF) {
        sharp->standing[mesh->neighbours[n]] = HCD_IN_SHADOW;
        waiting[count++] = mesh->neighbours[n];
      }
  }
  return HCD_OK;
}

/* A point that touches the wall without being named by it is either the twin on the back of a wall
 * of zero thickness, or it lies within a part that is larger than the mesh's cells. */
static bool lies_within_part(const hcd_sharp *sharp, hcd_index point, hcd_index item) {
  const hcd_mesh *mesh = sharp->mesh;
  const hcd_wall_part *part = hcd_part_of(&sharp->walls, item);
  if (!hcd_touches_wall(mesh, point, sharp->straight[point]))
    return false;
  for (int k = 0; k < 3; k++)
    if (hcd_touches_wall(mesh, point,
                         hcd_distance(mesh->points[point], mesh->points[part->point[k]])))
      return false;
  return hcd_squared_length(sharp->walls.outwards[item]) == 0;
}

typedef struct light_job {
  const hcd_sharp *sharp;
  hcd_index *items; /* [point_count]: the nearest in the wall's tree */
} light_job;

static void find_nearest(const void *data, hcd_range range) {
  const light_job *job = data;
  const hcd_sharp *sharp = job->sharp;
  hcd_nearest nearest = {0};
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (sharp->standing[i] != HCD_IN_SHADOW)
      continue;
    nearest = hcd_find_nearest(&sharp->walls, sharp->mesh->points[i], nearest.leaf);
    sharp->straight[i] = hcd_length(nearest.way);
    sharp->direction[i] = hcd_scale(-1, hcd_normalise(nearest.way));
    sharp->labels[i] = hcd_part_of(&sharp->walls, nearest.item)->label;
    job->items[i] = nearest.item;
    if (lies_within_part(sharp, i, nearest.item)) {
      sharp->standing[i] = HCD_ON_WALL;
      sharp->distance[i] = 0;
    }
  }
}

bool hcd_is_in_sight(const hcd_sharp *sharp, hcd_index point, hcd_vec start, hcd_nearest nearest) {
  const bool faces_part = hcd_dot(nearest.way, sharp->walls.outwards[nearest.item]) > 0;
  return (faces_part || hcd_can_arrive(&sharp->screen, hcd_part_of(&sharp->walls, nearest.item),
                                       start, nearest.way)) &&
         hcd_is_unscreened(&sharp->screen, point, start, nearest.way);
}

static void test_sight(const void *data, hcd_range range) {
  const light_job *job = data;
  const hcd_sharp *sharp = job->sharp;
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index i = range.begin; i < range.end; i++) {

    if (sharp->standing[i] != HCD_IN_SHADOW || hcd_touches_wall(mesh, i, sharp->straight[i]))
      continue;
    const hcd_vec way = hcd_scale(-sharp->straight[i], sharp->direction[i]);
    if (hcd_is_in_sight(sharp, i, mesh->points[i],
                        (hcd_nearest){.way = way, .item = job->items[i]})) {
      sharp->standing[i] = HCD_IN_SIGHT;
      sharp->distance[i] = sharp->straight[i];
    }
  }
}

static void find_slopes(const void *data, hcd_range range) {
  const hcd_sharp *sharp = data;
  const hcd_mesh *mesh = sharp->mesh;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (!hcd_is_measured(sharp, i))
      continue;
    double lowest = sharp->distance[i];
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      lowest = hcd_min(lowest, sharp->distance[mesh->neighbours[n]]);
    sharp->fall[i] = sharp->distance[i] - lowest;
  }
}

static hcd_status light_up(hcd_pool *pool, hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_context *context = mesh->context;
  light_job job = {.sharp = sharp};
  HCD_NEW(&context->scratch, job.items, mesh->point_count);
  HCD_TRY(hcd_build_wall_tree(pool, sharp->wall, &sharp->walls));
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, find_nearest, &job));
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_SIGHT));
  bool *on_wall = NULL;
  HCD_NEW(pool, on_wall, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    on_wall[i] = sharp->standing[i] == HCD_ON_WALL;
  HCD_TRY(hcd_build_screen(pool, mesh, on_wall, sharp->straight, &sharp->screen));
  return hcd_parallel_for(context, mesh->point_count, test_sight, &job);
}

hcd_status hcd_compute_sharp(hcd_pool *pool, const hcd_wall *wall, hcd_sharp *sharp) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_context *context = mesh->context;
  const hcd_allocation *mark = context->scratch.newest;
  *sharp = (hcd_sharp){.mesh = mesh, .wall = wall};
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_NEAREST_WALL));
  HCD_NEW(pool, sharp->standing, mesh->point_count);
  HCD_NEW(pool, sharp->straight, mesh->point_count);
  HCD_NEW(pool, sharp->distance, mesh->point_count);
  HCD_NEW(pool, sharp->direction, mesh->point_count);
  HCD_NEW(pool, sharp->fall, mesh->point_count);
  HCD_NEW(pool, sharp->labels, mesh->point_count);
  HCD_TRY(flood_from_wall(sharp));
  if (!mesh->is_curved)
    HCD_TRY(light_up(pool, sharp));
  hcd_pool_rewind(&context->scratch, mark);

  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_MARCH));
  HCD_TRY(hcd_fill_shadows(sharp, false));
  hcd_pool_rewind(&context->scratch, mark);
  return hcd_parallel_for(context, mesh->point_count, find_slopes, sharp);
}
