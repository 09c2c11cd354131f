/* Hands a result back, block by block. */
#include "problem/problem.h"
#include "sign/sign.h"

void hcd_result_destroy(hcd_result *result) {
  if (result)
    hcd_arena_destroy(result->arena);
}

const hcd_report *hcd_result_get_report(const hcd_result *result) {
  return result ? &result->report : NULL;
}

static bool is_block(const hcd_result *result, int block) {
  return block >= 0 && block < result->block_count && !result->placements[block].is_free;
}

int64_t hcd_result_count_points(const hcd_result *result, int block) {
  return result && is_block(result, block) ? result->placements[block].point_count : -1;
}

int64_t hcd_result_count_cells(const hcd_result *result, int block) {
  return result && is_block(result, block) ? result->placements[block].cell_count : -1;
}

static hcd_status check_request(const hcd_result *result, int block, bool on_cells,
                                const void *source, const void *target) {
  if (!is_block(result, block))
    HCD_FAIL(result->arena.context, HCD_ERROR_INPUT,
             "There are results for the %d blocks from 0 that are not free, and not for block %d.",
             result->block_count, block);
  const hcd_placement *place = &result->placements[block];
  if (!source || (!target && (on_cells ? place->cell_count : place->point_count) > 0))
    HCD_FAIL(result->arena.context, HCD_ERROR_INPUT,
             "That output was not computed, or the array to fill is NULL. Ask for it with "
             "hcd_problem_set_outputs before solving. The straight route and the "
             "Geometric scheme have no phi.");
  return HCD_OK;
}

static const double *source_of(const hcd_result *result, hcd_field field) {
  const double *distance = result->fields[HCD_FIELD_DISTANCE];
  if (field == HCD_FIELD_PHI)
    return result->fields[HCD_FIELD_VISCOUS_DISTANCE];
  if (field == HCD_FIELD_SIGNED_DISTANCE)
    return result->sides ? distance : NULL;
  if (result->route == HCD_ROUTE_STRAIGHT &&
      (field == HCD_FIELD_STRAIGHT_DISTANCE || field == HCD_FIELD_SHORTEST_WAY))
    return distance;
  return (unsigned)field < HCD_FIELD_COUNT ? result->fields[field] : NULL;
}

static double with_sign(const hcd_result *result, int64_t point, double distance) {
  if (result->depths && result->depths[point] > 0)
    return -result->depths[point];
  return result->sides[point] == HCD_SIGN_NEGATIVE && distance > 0 ? -distance : distance;
}

hcd_status hcd_result_get_field(const hcd_result *result, int block, hcd_field field,
                                double *values) {
  if (!result)
    return HCD_ERROR_INPUT;
  const double *source = source_of(result, field);
  HCD_TRY(check_request(result, block, false, source, values));
  const hcd_placement *place = &result->placements[block];
  const int64_t width = hcd_width_of_field(field);
  for (int64_t k = 0; k < width * place->point_count; k++) {
    const double value = source[width * place->first_point + k];
    values[k] = field == HCD_FIELD_PHI ? exp(-value / result->report.viscosity)
                : field == HCD_FIELD_SIGNED_DISTANCE
                    ? with_sign(result, place->first_point + k, value)
                    : value;
  }
  return HCD_OK;
}

static hcd_status copy_out(const hcd_result *result, int block, bool on_cells, const void *source,
                           void *target, size_t size) {
  HCD_TRY(check_request(result, block, on_cells, source, target));
  const hcd_placement *place = &result->placements[block];
  const size_t count = on_cells ? place->cell_count : place->point_count;
  if (count > 0)
    memcpy(target,
           (const char *)source + (on_cells ? place->first_cell : place->first_point) * size,
           count * size);
  return HCD_OK;
}

hcd_status hcd_result_get_labels(const hcd_result *result, int block, int32_t *labels) {
  return result ? copy_out(result, block, false, result->labels, labels, sizeof *labels)
                : HCD_ERROR_INPUT;
}

/* Blocks that share points would flag them twice. */
hcd_status hcd_result_get_originals(const hcd_result *result, int block, bool *is_original) {
  if (!result)
    return HCD_ERROR_INPUT;
  HCD_TRY(copy_out(result, block, false, result->is_original, is_original, sizeof *is_original));
  const hcd_placement *place = &result->placements[block];
  if (place->repeats_points && place->point_count > 0)
    memset(is_original, 0, (size_t)place->point_count * sizeof *is_original);
  return HCD_OK;
}

hcd_status hcd_result_get_cell_field(const hcd_result *result, int block, hcd_cell_field field,
                                     double *values) {
  if (!result)
    return HCD_ERROR_INPUT;
  const double *source = (unsigned)field < HCD_CELL_FIELD_COUNT ? result->cell_fields[field] : NULL;
  return copy_out(result, block, true, source, values,
                  hcd_width_of_cell_field(field) * sizeof *values);
}

hcd_status hcd_result_get_cell_labels(const hcd_result *result, int block, int32_t *labels) {
  return result ? copy_out(result, block, true, result->cell_labels, labels, sizeof *labels)
                : HCD_ERROR_INPUT;
}

int64_t hcd_result_count_inner_faces(const hcd_result *result, int block) {
  if (!result || !result->is_inner_face || !is_block(result, block))
    return 0;
  int64_t count = 0;
  for (hcd_index k = 0; k < result->placements[block].cell_count; k++)
    count += result->is_inner_face[result->placements[block].first_cell + k];
  return count;
}
