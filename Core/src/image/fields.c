/* The fields of a whole image, from up to three transforms: for the points, for their depth in the
 * labelled region, and for the cells. The point of a voxel that is nearest to a point of the
 * lattice is itself one, so points need only measure to points. */
#include "base/parallel.h"
#include "image/distance_transform.h"
#include "image/plan.h"

enum { POINTS, DEPTHS, CELLS, TRANSFORM_COUNT };

typedef struct field_job {
  const hcd_image *image;
  const hcd_lattice *lattice;
  hcd_voxels labelled;
  const hcd_transform *transform;
  const hcd_image_fields *fields;
} field_job;

/* A point that labelled cells share takes the lowest of their labels. */
static int32_t label_of(const field_job *job, hcd_index site) {
  if (!job->image->is_on_cells || job->transform->is_to_boxes)
    return (int32_t)hcd_number_at(job->image->labels, site);
  const int64_t *size = job->lattice->cells;
  const hcd_vec at = hcd_steps_to(job->lattice->points, site);
  double lowest = INFINITY;
  for (int64_t z = (int64_t)at.z - (at.z > 0); z <= (int64_t)at.z && z < size[2]; z++)
    for (int64_t y = (int64_t)at.y - (at.y > 0); y <= (int64_t)at.y && y < size[1]; y++)
      for (int64_t x = (int64_t)at.x - (at.x > 0); x <= (int64_t)at.x && x < size[0]; x++) {
        const int64_t cell = (z * size[1] + y) * size[0] + x;
        if (job->labelled.flags[cell] & HCD_VOXEL_WALL)
          lowest = hcd_min(lowest, hcd_number_at(job->image->labels, cell));
      }
  return (int32_t)lowest;
}

static void store_vectors(const field_job *job, hcd_index voxel, hcd_index site) {
  const hcd_transform *transform = job->transform;
  const hcd_vec at = hcd_steps_to(transform->voxels.size, voxel);
  hcd_vec end = hcd_steps_to(transform->voxels.size, site);
  if (transform->is_to_boxes)
    end =
        (hcd_vec){hcd_clamp(at.x + 0.5, end.x, end.x + 1), hcd_clamp(at.y + 0.5, end.y, end.y + 1),
                  hcd_clamp(at.z + 0.5, end.z, end.z + 1)};
  if (job->fields->nearest_point)
    hcd_store_vec(hcd_step_from(job->lattice, job->lattice->origin, end),
                  &job->fields->nearest_point[3 * (size_t)voxel]);
  if (job->fields->direction)
    hcd_store_vec(hcd_normalise(hcd_step_from(job->lattice, (hcd_vec){0}, hcd_subtract(at, end))),
                  &job->fields->direction[3 * (size_t)voxel]);
}

static void finish_range(const void *data, hcd_range range) {
  const field_job *job = data;
  const hcd_image_fields fields = *job->fields;
  const hcd_index *sites = job->transform->sites;
  const double limit = job->image->max_distance > 0 ? job->image->max_distance : INFINITY;
  for (hcd_index k = range.begin; k < range.end; k++) {
    const bool is_beyond = fields.distance[k] > limit;
    fields.distance[k] = hcd_min(fields.distance[k], limit);
    if (fields.signed_distance) { /* a region that fills the image has no border, and no depth */
      const double depth = fields.signed_distance[k];
      fields.signed_distance[k] =
          depth > 0 && depth < INFINITY ? -hcd_min(depth, limit) : fields.distance[k];
    }
    if (!is_beyond && (fields.direction || fields.nearest_point))
      store_vectors(job, k, sites[k]);
    if (is_beyond && fields.direction)
      hcd_store_vec((hcd_vec){NAN, NAN, NAN}, &fields.direction[3 * (size_t)k]);
    if (is_beyond && fields.nearest_point)
      hcd_store_vec((hcd_vec){NAN, NAN, NAN}, &fields.nearest_point[3 * (size_t)k]);
    if (fields.labels)
      fields.labels[k] = is_beyond ? HCD_NO_LABEL : label_of(job, sites[k]);
  }
}

/* The labels' array holds the sites until it gets their labels. */
static hcd_status begin_transform(hcd_context *context, const hcd_image_fields *fields,
                                  hcd_transform *transform) {
  transform->site_flag = HCD_VOXEL_WALL;
  transform->distances = fields->distance;
  transform->sites = fields->labels;
  if (!fields->labels && (fields->direction || fields->nearest_point))
    HCD_NEW(&context->scratch, transform->sites, hcd_volume_of(transform->voxels.size));
  return HCD_OK;
}

static hcd_status finish(hcd_context *context, field_job job, const hcd_transform *transform,
                         const hcd_image_fields *fields) {
  job.transform = transform;
  job.fields = fields;
  if (!transform->sites && !fields->signed_distance && job.image->max_distance == 0)
    return HCD_OK;
  return hcd_parallel_ranges(context, (hcd_index)hcd_volume_of(transform->voxels.size),
                             HCD_COPY_GRAIN, finish_range, &job);
}

static hcd_status check_request(hcd_context *context, const hcd_image *image,
                                const hcd_lattice *lattice, const hcd_image_fields *points,
                                const hcd_image_fields *cells) {
  if (!points || !points->distance ||
      (cells && (!cells->distance || cells->signed_distance || cells->direction)))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "hcd_image_transform needs an array for the distance, and has no sign and no "
             "direction for cells. Give the first, and leave the others NULL.");
  const char *reason = hcd_why_no_transform(image, lattice, cells ? HCD_OUTPUT_CELL_DISTANCE : 0);
  if (reason)
    HCD_FAIL(context, HCD_ERROR_OPTION,
             "The transform does not serve this image, because %s. Take the method that "
             "hcd_image_make_plan gives.",
             reason);
  return HCD_OK;
}

static hcd_status begin_transforms(hcd_context *context, const field_job *job,
                                   const hcd_image_fields *points, const hcd_image_fields *cells,
                                   hcd_transform *transforms) {
  transforms[POINTS].voxels = job->labelled;
  if (job->image->is_on_cells)
    HCD_TRY(
        hcd_spread_flags(context, job->labelled, job->lattice->points, &transforms[POINTS].voxels));
  HCD_TRY(begin_transform(context, points, &transforms[POINTS]));
  if (cells) {
    transforms[CELLS] = (hcd_transform){.voxels = job->labelled, .is_to_boxes = true};
    HCD_TRY(begin_transform(context, cells, &transforms[CELLS]));
  }
  bool is_region = true;
  transforms[DEPTHS] =
      (hcd_transform){.site_flag = HCD_VOXEL_NOT_WALL, .distances = points->signed_distance};
  if (points->signed_distance)
    HCD_TRY(hcd_flag_depths(context, job->image, job->lattice, job->labelled,
                            &transforms[DEPTHS].voxels, &is_region));
  if (!is_region)
    HCD_FAIL(context, HCD_ERROR_OPTION,
             "The labelled points enclose none, so their sign is that of a surface. Solve a "
             "problem on the lattice for it.");
  return HCD_OK;
}

static hcd_status transform(hcd_context *context, const hcd_image *image,
                            const hcd_image_fields *points, const hcd_image_fields *cells) {
  hcd_lattice lattice;
  hcd_transform transforms[TRANSFORM_COUNT] = {0};
  field_job job = {.image = image, .lattice = &lattice};
  HCD_TRY(hcd_read_lattice(context, image, &lattice));
  HCD_TRY(check_request(context, image, &lattice, points, cells));
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_READ));
  HCD_TRY(hcd_flag_voxels(context, image, &lattice, NULL, &job.labelled));
  if (hcd_count_voxels(job.labelled, HCD_VOXEL_WALL) == 0)
    HCD_FAIL(context, HCD_ERROR_NO_WALL,
             "No voxel has a label of the wall. Choose among the labels that the image holds.");
  HCD_TRY(begin_transforms(context, &job, points, cells, transforms));
  for (int axis = 0; axis < lattice.dimension; axis++) {
    HCD_TRY(hcd_begin_stage(context, HCD_STAGE_ROWS + axis));
    for (int k = 0; k < TRANSFORM_COUNT; k++)
      if (transforms[k].distances)
        HCD_TRY(hcd_transform_along(context, &lattice, axis, &transforms[k]));
  }
  HCD_TRY(finish(context, job, &transforms[POINTS], points));
  if (cells)
    HCD_TRY(finish(context, job, &transforms[CELLS], cells));
  return hcd_begin_stage(context, HCD_STAGE_DONE);
}

hcd_status hcd_image_transform(hcd_context *context, const hcd_image *image,
                               const hcd_image_fields *points, const hcd_image_fields *cells) {
  return context ? hcd_finish_call(context, transform(context, image, points, cells))
                 : HCD_ERROR_INPUT;
}
