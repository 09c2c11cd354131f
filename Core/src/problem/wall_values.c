/* Reads an array of the wall at the feet of a result. */
#include "problem/problem.h"

bool hcd_result_holds_wall(const hcd_result *result, int block) {
  return result && result->samples.holds_wall && block >= 0 && block < result->block_count &&
         result->samples.holds_wall[block];
}

static double value_at(const hcd_result *result, const hcd_wall_array *array,
                       const hcd_face_piece *piece, int corner, int component) {
  const hcd_placement *place = &result->placements[piece->block];
  const double *source = array->sources[piece->block];
  const size_t width = (size_t)array->components;
  if (!source || (array->is_on_cells && piece->cell == HCD_NONE))
    return NAN;
  if (array->is_on_cells)
    return source[width * (piece->cell - place->first_cell) + component];
  hcd_nodes nodes = {&piece->corner[corner], 1};
  if (piece->corner[corner] == HCD_NONE)
    nodes = hcd_nodes_of(&result->samples.faces, piece->face);
  double sum = 0;
  int count = 0;
  for (int k = 0; k < (array->is_discrete ? 1 : nodes.size); k++)
    if (nodes.at[k] != HCD_NONE) {
      sum += source[width * (nodes.at[k] - place->first_point) + component];
      count++;
    }
  return sum / count;
}

/* The values at the three corners of each piece of all ranks. A discrete one has no mean, so the
 * last corner of a fan's piece is marked as NaN, and never taken. */
static hcd_status list_corner_values(const hcd_result *result, const hcd_wall_array *array,
                                     double **values) {
  hcd_arena *scratch = &result->arena.context->scratch;
  const int width = array->components;
  hcd_index count = (hcd_index)result->samples.pieces.count;
  HCD_NEW(scratch, *values, 3 * (size_t)width * count);
  double *value = *values;
  for (hcd_index k = 0; k < count; k++) {
    const hcd_face_piece *piece = &result->samples.pieces.items[k];
    for (int corner = 0; corner < 3; corner++)
      for (int component = 0; component < width; component++)
        *value++ = array->is_discrete && corner > 0 && piece->corner[corner] == HCD_NONE
                       ? NAN
                       : value_at(result, array, piece, corner, component);
  }
  return hcd_allgather(scratch, values, &count, 3 * sizeof(double) * width);
}

static double interpolate(const hcd_wall_array *array, const hcd_wall_sample *sample,
                          const double *corners) {
  const double weight[3] = {1 - sample->weight[0] - sample->weight[1], sample->weight[0],
                            sample->weight[1]};
  const size_t width = (size_t)array->components;
  double sum = 0;
  int heaviest = 0;
  for (int k = 0; k < 3; k++) {
    sum += weight[k] > 0 ? weight[k] * corners[k * width] : 0;
    heaviest = weight[k] > weight[heaviest] && !isnan(corners[k * width]) ? k : heaviest;
  }
  return array->is_on_cells || array->is_discrete ? corners[heaviest * width] : sum;
}

static void fill(const hcd_wall_array *array, const double *corner_values,
                 const hcd_wall_sample *samples, hcd_index count, double *values) {
  const size_t width = (size_t)array->components;
  for (const hcd_wall_sample *sample = samples; values && sample < samples + count; sample++)
    for (size_t component = 0; component < width; component++)
      *values++ =
          sample->piece == HCD_NONE
              ? NAN
              : interpolate(array, sample, &corner_values[3 * width * sample->piece + component]);
}

static hcd_status check_array(const hcd_result *result, const hcd_wall_array *array) {
  hcd_context *context = result->arena.context;
  if (!array || array->size != sizeof *array || array->components < 1 ||
      (!array->sources && result->block_count > 0))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "A wall array needs its size set to sizeof(hcd_wall_array), one component or more, "
             "and a list of sources.");
  if (!result->samples.at_points || (array->at_cells && !result->samples.at_cells))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The wall's values were not prepared for. Ask for HCD_OUTPUT_WALL_VALUES before "
             "solving, and for HCD_OUTPUT_CELL_DISTANCE too if they are wanted on cells.");
  if (result->report.rank_count != hcd_rank_count(context))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The result was solved on %d ranks, and its wall is read on %d. Call "
             "hcd_result_get_wall_values_mpi with the communicator of the solve.",
             result->report.rank_count, hcd_rank_count(context));
  double ends[2] = {array->components, -array->components};
  HCD_TRY(hcd_reduce(context, HCD_MAX, ends, 2));
  if (ends[0] != -ends[1])
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The ranks give a wall array from %g to %g components. Give it the same on all.",
             -ends[1], ends[0]);
  return HCD_OK;
}

static hcd_status read_array(const hcd_result *result, const hcd_wall_array *array) {
  const hcd_wall_samples *samples = &result->samples;
  double *corner_values = NULL;
  HCD_TRY(check_array(result, array));
  HCD_TRY(list_corner_values(result, array, &corner_values));
  for (int b = 0; b < result->block_count; b++) {
    const hcd_placement *place = &result->placements[b];
    if (array->at_points && !place->is_free)
      fill(array, corner_values, &samples->at_points[place->first_point], place->point_count,
           array->at_points[b]);
    if (array->at_cells && !place->is_free)
      fill(array, corner_values, &samples->at_cells[place->first_cell], place->cell_count,
           array->at_cells[b]);
  }
  return HCD_OK;
}

hcd_status hcd_result_get_wall_values(const hcd_result *result, const hcd_wall_array *array) {
  if (!result)
    return HCD_ERROR_INPUT;
  hcd_context *context = result->arena.context;
  return hcd_finish_call(context, hcd_agree_on_status(context, read_array(result, array)));
}
