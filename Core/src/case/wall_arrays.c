/* The wall's own arrays, by name, read at each point's nearest wall point. */
#include "case/study.h"

/* Whole numbers pass through doubles. */
static const double LARGEST_WHOLE_NUMBER = 0x1p53;

/* NULL unless the source holds some of the wall, and has such numbers for all its points or cells.
 */
static const hcd_named_array *find(const hcd_study *study, int number, const char *name,
                                   hcd_association on) {
  const hcd_source *source = &study->sources[number];
  const hcd_named_array *array =
      hcd_find_array(source->given->array_count, source->given->arrays, name, on);
  return hcd_result_holds_wall(study->result, number) && array && array->components > 0 &&
                 array->count >= source->counts[on]
             ? array
             : NULL;
}

static hcd_status list_names(const hcd_study *study, hcd_association on, hcd_names *names) {
  for (int number = 0; number < study->stated->dataset_count; number++) {
    const hcd_dataset *given = study->sources[number].given;
    for (int k = 0; k < given->array_count; k++)
      if (find(study, number, given->arrays[k].name, on))
        HCD_APPEND(&study->texts->arena, *names, given->arrays[k].name);
  }
  return hcd_unite_names(study->texts, names);
}

static int64_t count_in_result(const hcd_study *study, int number, hcd_association on) {
  const hcd_placement *place = &study->result->placements[number];
  return on == HCD_ON_POINTS ? place->point_count : place->cell_count;
}

static hcd_status read_source(const hcd_study *study, hcd_arena *arena, int number,
                              const hcd_named_array *array, const hcd_wall_array *request,
                              const double **source) {
  const hcd_index *numbers = study->sources[number].numbers[array->association];
  const int64_t width = request->components;
  if (array->components != width)
    HCD_FAIL(study->context, HCD_ERROR_INPUT,
             "The wall's array '%s' has %d components in one block and %d in another. Rename one "
             "of them.",
             array->name, array->components, request->components);
  *source = array->values.data;
  if (array->values.type == HCD_DOUBLE && !numbers)
    return HCD_OK;
  const int64_t count = count_in_result(study, number, array->association);
  double *values = NULL;
  HCD_NEW(arena, values, count * width);
  *source = values;
  for (int64_t item = 0; item < count; item++)
    for (int64_t k = 0; k < width; k++, values++) {
      *values = hcd_number_at(array->values, (numbers ? numbers[item] : item) * width + k);
      if (request->is_discrete && fabs(*values) >= LARGEST_WHOLE_NUMBER)
        HCD_FAIL(study->context, HCD_ERROR_INPUT,
                 "The wall's array '%s' has whole numbers from 2^53 up, which would be rounded. "
                 "Number its values anew.",
                 array->name);
    }
  return HCD_OK;
}

static void make_whole_numbers(double *values, int64_t count) {
  for (int64_t k = 0; values && k < count; k++) {
    const int64_t whole = isnan(values[k]) ? HCD_NO_LABEL : (int64_t)values[k];
    memcpy(&values[k], &whole, sizeof whole);
  }
}

static hcd_status add_array(hcd_study *study, hcd_arena *arena, const char *name,
                            hcd_association from, hcd_association onto) {
  const int count = study->stated->dataset_count;
  double most[2] = {0}; /* the components, and whether they have fractions */
  for (int number = 0; number < count; number++) {
    const hcd_named_array *array = find(study, number, name, from);
    most[0] = hcd_max(most[0], array ? array->components : 0);
    most[1] += array && hcd_is_real(array->values.type);
  }
  HCD_TRY(hcd_reduce(study->context, HCD_MAX, most, 2));
  const double **sources = NULL;
  double **targets = NULL;
  HCD_NEW(arena, sources, count);
  HCD_NEW(arena, targets, count);
  const hcd_wall_array request = {sizeof request,
                                  (int)most[0],
                                  from == HCD_ON_CELLS,
                                  most[1] == 0,
                                  sources,
                                  onto == HCD_ON_POINTS ? targets : NULL,
                                  onto == HCD_ON_CELLS ? targets : NULL};
  const hcd_named_array output = {hcd_format(study->texts, "Wall_%s", name), onto,
                                  request.components,
                                  .values.type = request.is_discrete ? HCD_INT64 : HCD_DOUBLE};
  for (int number = 0; number < count; number++) {
    const hcd_named_array *array = find(study, number, name, from);
    if (array)
      HCD_TRY(read_source(study, arena, number, array, &request, &sources[number]));
    if (number < study->mesh_count)
      HCD_TRY(hcd_add_output(study, &study->sources[number], output, &targets[number]));
  }
  HCD_TRY(hcd_result_get_wall_values(study->result, &request));
  for (int number = 0; number < study->mesh_count; number++) {
    if (request.is_discrete)
      make_whole_numbers(targets[number],
                         request.components * count_in_result(study, number, onto));
    hcd_spread_output(&study->sources[number], output, targets[number]);
  }
  return HCD_OK;
}

static hcd_status warn_of_gaps(hcd_study *study, const char *name, hcd_association on) {
  hcd_texts *texts = study->texts;
  hcd_names blocks = {0};
  for (int number = 0; number < study->stated->dataset_count; number++)
    if (hcd_result_holds_wall(study->result, number) && !find(study, number, name, on))
      hcd_add_name(texts, &blocks, hcd_format(texts, "'%s'", study->sources[number].name));
  HCD_TRY(hcd_unite_names(texts, &blocks));
  if (blocks.count > 0)
    hcd_add_name(texts, &study->warnings,
                 hcd_format(texts,
                            "Part of the wall has no array '%s': %s. Wall_%s is NaN, or -1, where "
                            "that part is nearest.",
                            name, hcd_listed(texts, &blocks), name));
  return HCD_OK;
}

static hcd_status add_named(hcd_study *study, const char *name, const hcd_names present[2]) {
  const bool has[2] = {hcd_find_name(&present[HCD_ON_POINTS], name) >= 0,
                       hcd_find_name(&present[HCD_ON_CELLS], name) >= 0};
  if (!has[HCD_ON_POINTS] && !has[HCD_ON_CELLS])
    HCD_FAIL(study->context, HCD_ERROR_INPUT,
             "The wall has no array '%s'. Its point arrays: %s. Its cell arrays: %s. Choose Wall "
             "Arrays among those, or load that one in the reader.",
             name, hcd_listed(study->texts, &present[HCD_ON_POINTS]),
             hcd_listed(study->texts, &present[HCD_ON_CELLS]));
  const bool has_cells = study->stated->outputs & HCD_OUTPUT_CELL_DISTANCE;
  /* Where the wall has both, points take the point array, and cells the cell array. */
  for (hcd_association onto = HCD_ON_POINTS; onto <= (hcd_association)has_cells; onto++) {
    const hcd_allocation *checkpoint = study->arena.newest;
    HCD_TRY(add_array(study, &study->arena, name, has[onto] ? onto : 1 - onto, onto));
    hcd_arena_rewind(&study->arena, checkpoint);
  }
  return warn_of_gaps(study, name, has[HCD_ON_POINTS] ? HCD_ON_POINTS : HCD_ON_CELLS);
}

hcd_status hcd_add_wall_arrays(hcd_study *study) {
  hcd_names asked = {0};
  hcd_names present[2] = {0};
  for (int k = 0; k < study->stated->wall_array_count; k++)
    HCD_APPEND(&study->arena, asked, study->stated->wall_arrays[k]);
  hcd_sort_names(&asked);
  for (hcd_association on = HCD_ON_POINTS; asked.count > 0 && on <= HCD_ON_CELLS; on++)
    HCD_TRY(list_names(study, on, &present[on]));
  for (int64_t k = 0; k < asked.count; k++)
    HCD_TRY(add_named(study, asked.items[k], present));
  return HCD_OK;
}
