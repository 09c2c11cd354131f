/* A mesh that is one image on one rank. It is measured with no mesh where it can be, and a mask
 * gets a block of its open voxels alone. */
#include "case/study.h"

#include <inttypes.h>

static bool is_lone_image(const hcd_study *study) {
  const hcd_source *source = study->sources;
  return !study->context->ranks && study->mesh_count == 1 && source->block.lattice[0] != 0 &&
         !source->given->points.data && !source->given->ticks[0] && !source->hides_cells;
}

static hcd_status describe_image(hcd_study *study, bool needs_problem) {
  const hcd_case *stated = study->stated;
  const hcd_source *source = study->sources;
  const hcd_selection *asked = stated->selections;
  hcd_image *image = &study->image;
  *image = (hcd_image){
      .size = sizeof *image,
      .is_on_cells = study->id_association == HCD_ON_CELLS,
      .route = stated->route,
      .scheme = stated->options.scheme,
      .max_distance = stated->max_distance,
      .outputs = study->outputs,
      .needs_problem = needs_problem || stated->has_walls || stated->wall_array_count > 0 ||
                       study->problem->periods.count > 0 || asked[HCD_ROLE_PERIODIC].id_count > 0};
  for (int role = 0; role < 3; role++)
    image->needs_problem |= asked[role].selector_count > 0;
  memcpy(image->lattice, source->given->lattice, sizeof image->lattice);
  memcpy(image->spacing, source->given->spacing, sizeof image->spacing);
  memcpy(image->direction, source->given->direction, sizeof image->direction);
  hcd_store_vec(hcd_place_in_image(source->given, 0, 0, 0), image->origin);
  if (!source->ids)
    return HCD_OK;

  const hcd_keyed_list *wall = &study->finds[HCD_ROLE_WALL].ids;
  const hcd_keyed_list *obstacles = &study->finds[HCD_ROLE_OBSTACLE].ids;
  int32_t *labels = NULL;
  image->labels = source->ids->values;
  image->wall_count = study->walls_have_ids ? 0 : (int)wall->count;
  image->obstacle_count = (int)obstacles->count;
  HCD_NEW(&study->arena, labels, image->wall_count + image->obstacle_count);
  for (int k = 0; k < image->wall_count + image->obstacle_count; k++)
    labels[k] =
        k < image->wall_count ? wall->items[k].item : obstacles->items[k - image->wall_count].item;
  image->wall_labels = labels;
  image->obstacle_labels = labels + image->wall_count;
  return HCD_OK;
}

static hcd_status extract_open_part(hcd_study *study) {
  const hcd_image_plan *plan = &study->plan;
  hcd_source *source = study->sources;
  double *points = NULL;
  hcd_index *nodes = NULL;
  HCD_NEW(&study->problem->arena, points, 3 * plan->point_count);
  HCD_NEW(&study->problem->arena, nodes, plan->cell_count << study->dimension);
  HCD_NEW(&study->arena, source->numbers[HCD_ON_POINTS], plan->point_count);
  HCD_NEW(&study->arena, source->numbers[HCD_ON_CELLS], plan->cell_count);
  source->block = (hcd_block){.size = sizeof source->block,
                              .name = source->block.name,
                              .point_count = plan->point_count,
                              .points = {points, HCD_DOUBLE},
                              .cell_count = plan->cell_count,
                              .shape = (hcd_shape)source->type,
                              .nodes = {nodes, HCD_INT32}};
  if (plan->stranded_count > 0)
    hcd_add_name(
        study->texts, &study->warnings,
        hcd_format(study->texts,
                   "The mask is too thin at %" PRId64 " of its open points, which get NaN and let "
                   "no path through. With labels on points, a passage must be two points wide. Put "
                   "the labels on the cells to keep them: see the manual's page on images.",
                   plan->stranded_count));
  return hcd_image_extract(study->context, &study->image, points, nodes,
                           source->numbers[HCD_ON_POINTS], source->numbers[HCD_ON_CELLS]);
}

hcd_status hcd_plan_image(hcd_study *study, bool needs_problem) {
  const hcd_image *image = &study->image;
  int64_t *counts = NULL;
  study->plan.method = HCD_IMAGE_WHOLE;
  if (!is_lone_image(study))
    return HCD_OK;
  HCD_TRY(describe_image(study, needs_problem));
  HCD_NEW(&study->arena, counts, image->wall_count + image->obstacle_count);
  HCD_TRY(hcd_image_make_plan(study->context, image, &study->plan, counts));
  for (int k = 0; k < image->wall_count + image->obstacle_count; k++) {
    const bool is_wall = k < image->wall_count;
    const hcd_finds *finds = &study->finds[is_wall ? HCD_ROLE_WALL : HCD_ROLE_OBSTACLE];
    finds->of_ids[is_wall ? k : k - image->wall_count][image->is_on_cells * study->dimension] =
        counts[k] > 0;
    if (is_wall && counts[k] > 0 && hcd_is_transformed(study))
      HCD_APPEND(&study->arena, study->tallies,
                 (hcd_wall_tally){
                     hcd_format(study->texts, "%s %d", study->id_array, image->wall_labels[k]),
                     image->is_on_cells ? HCD_CELLS : HCD_POINTS, (double)counts[k]});
  }
  return study->plan.method == HCD_IMAGE_MASKED ? extract_open_part(study) : HCD_OK;
}
