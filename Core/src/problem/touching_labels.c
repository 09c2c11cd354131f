/* Where labels on points touch, a face of the wall has several, but the routes give it one. Each
 * point that is nearest to such a face then takes the label of the corner that it is nearest to. */
#include "base/parallel.h"
#include "problem/run.h"

/* A point's path ends on the face that is nearest in a straight line if it is no longer than that
 * line by this share and a face. A share below the corrections' error would miss far points. */
static const double DETOUR = 0.01;

/* Two distances to one face agree to this share of its size, however it is cut. */
static const double SAME_FACE = 1e-6;

typedef struct corner_job {
  const hcd_run *run;
  hcd_wall_tree pieces;
} corner_job;

static void find_range(const void *data, hcd_range range) {
  const corner_job *job = data;
  const hcd_grid *grid = &job->run->grid;
  hcd_nearest nearest = {0};
  for (hcd_index i = range.begin; i < range.end; i++) {
    nearest = hcd_find_nearest(&job->pieces, grid->points.items[i], nearest.leaf);
    job->run->corners[i] = (hcd_nearest_corner){
        grid->unit * hcd_length(nearest.offset),
        grid->unit * hcd_longest_side(&job->pieces.tree.triangles[nearest.item]),
        job->pieces.labels[nearest.item]};
  }
}

hcd_status hcd_find_nearest_corners(hcd_run *run) {
  const hcd_grid *grid = &run->grid;
  hcd_arena *scratch = &run->context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  corner_job job = {.run = run};
  hcd_wall_shapes pieces = run->marks.corner_pieces;
  HCD_ALLGATHER_LIST(scratch, pieces);
  if (pieces.count == 0)
    return HCD_OK;
  HCD_NEW(&run->result->arena, run->corners, grid->own_point_count);
  HCD_TRY(hcd_build_wall_tree(scratch, &pieces, &job.pieces));
  HCD_TRY(hcd_list_images(scratch, &run->periods, grid->own_point_count, grid->points.items,
                          &job.pieces));
  HCD_TRY(hcd_parallel_for(run->context, grid->own_point_count, find_range, &job));
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}

void hcd_take_corner_labels(const hcd_run *run) {
  hcd_result *result = run->result;
  const double *distance = result->fields[HCD_FIELD_DISTANCE];
  const double *straight =
      result->route == HCD_ROUTE_STRAIGHT ? distance : result->fields[HCD_FIELD_STRAIGHT_DISTANCE];
  for (hcd_index i = 0; run->corners && i < run->grid.own_point_count; i++) {
    const hcd_nearest_corner corner = run->corners[i];
    if (corner.distance <= straight[i] + SAME_FACE * corner.size &&
        distance[i] <= (1 + DETOUR) * corner.distance + corner.size)
      result->labels[i] = corner.label;
  }
  hcd_arena_free(&result->arena, run->corners);
}
