/* The wall as plain geometry, which every rank can hold. */
#include "base/parallel.h"
#include "wall/wall.h"

hcd_status hcd_add_shapes(hcd_arena *arena, const hcd_vec *points, const hcd_wall_part *part,
                          hcd_vec outward, hcd_wall_shapes *shapes) {
  const hcd_triangle whole = hcd_triangle_at(points, part->point);
  if (!part->is_fanned)
    HCD_APPEND(arena, *shapes, (hcd_wall_shape){whole, outward, part->label, false});
  const double side = hcd_dot(outward, hcd_area_of(&whole));
  for (int k = 0; part->is_fanned && k < 3; k++) {
    const hcd_triangle blade = {{whole.corner[k], whole.corner[(k + 1) % 3], part->centre}};
    const hcd_vec normal = hcd_scale((side > 0) - (side < 0), hcd_normalise(hcd_area_of(&blade)));
    if (part->rim & 1 << k)
      HCD_APPEND(arena, *shapes, (hcd_wall_shape){blade, normal, part->label, false});
  }
  return HCD_OK;
}

typedef struct outward_job {
  const hcd_wall *wall;
  hcd_vec *outwards; /* [part_count] */
} outward_job;

static void find_outwards(const void *data, hcd_range range) {
  const outward_job *job = data;
  for (hcd_index k = range.begin; k < range.end; k++)
    job->outwards[k] = hcd_outward_of_part(job->wall->mesh, &job->wall->parts[k]);
}

hcd_status hcd_list_shapes(const hcd_wall *wall, hcd_wall_shapes *shapes) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_arena *scratch = &mesh->context->scratch;
  outward_job job = {.wall = wall};
  *shapes = (hcd_wall_shapes){0};
  HCD_NEW(scratch, job.outwards, wall->part_count);
  HCD_TRY(hcd_parallel_for(mesh->context, wall->part_count, find_outwards, &job));
  HCD_RESERVE(scratch, *shapes, wall->part_count + wall->free_count);
  for (hcd_index k = 0; k < wall->part_count; k++)
    if (hcd_leads(mesh, wall->parts[k].point))
      HCD_TRY(hcd_add_shapes(scratch, mesh->points, &wall->parts[k], job.outwards[k], shapes));
  HCD_ALLGATHER_LIST(scratch, *shapes);
  for (hcd_index k = 0; k < wall->free_count; k++) /* every rank has all of these already */
    HCD_APPEND(
        scratch, *shapes,
        (hcd_wall_shape){wall->free_parts[k].shape, {0, 0, 0}, wall->free_parts[k].label, true});
  return HCD_OK;
}
