/* Looks over the datasets of all ranks: their dimension, and the array that holds the ids. */
#include "case/study.h"

const char *const HCD_USUAL_ID_ARRAYS[] = {"CellEntityIds", "gmsh:physical", "su2:tag",
                                           "ModelFaceID",   "BoundaryId",    NULL};

static bool is_given(const char *name) {
  return name && *name;
}

bool hcd_case_reads_array(const hcd_case *stated, const char *name) {
  if (!stated || !name)
    return false;
  bool is_read = strcmp(name, "vtkGhostType") == 0 ||
                 (is_given(stated->id_array) && strcmp(name, stated->id_array) == 0) ||
                 (stated->reference_array && strcmp(name, stated->reference_array) == 0);
  for (int k = 0; !is_given(stated->id_array) && HCD_USUAL_ID_ARRAYS[k]; k++)
    is_read |= strcmp(name, HCD_USUAL_ID_ARRAYS[k]) == 0;
  for (int k = 0; k < stated->wall_array_count; k++)
    is_read |= strcmp(name, stated->wall_arrays[k]) == 0;
  return is_read;
}

static bool is_list(int count, const void *items) {
  return count == 0 || (count > 0 && items);
}

static bool are_texts(int count, const char *const *texts) {
  bool are = is_list(count, texts);
  for (int k = 0; are && k < count; k++)
    are = texts[k] != NULL;
  return are;
}

static bool is_whole(const hcd_case *stated) {
  bool is = is_list(stated->dataset_count, stated->datasets) &&
            is_list(stated->array_count, stated->arrays) &&
            is_list(stated->translation_count, stated->translations) &&
            are_texts(stated->wall_array_count, stated->wall_arrays) &&
            (unsigned)stated->id_association <= HCD_ON_CELLS;
  for (const hcd_selection *own = stated->selections; own < stated->selections + 3; own++)
    is = is && is_list(own->id_count, own->ids) && are_texts(own->selector_count, own->selectors);
  for (int k = 0; is && k < stated->array_count; k++)
    is = stated->arrays[k].name && stated->arrays[k].association == HCD_ON_CASE &&
         are_texts(stated->arrays[k].text_count, stated->arrays[k].texts);
  for (int k = 0; is && k < stated->dataset_count; k++) {
    const hcd_dataset *own = &stated->datasets[k];
    is = own->point_count >= 0 && is_list(own->group_count, own->groups) &&
         is_list(own->array_count, own->arrays) && are_texts(own->selector_count, own->selectors) &&
         (k == 0 || own->is_free || !own[-1].is_free);
  }
  return is;
}

hcd_status hcd_check_case(hcd_context *context, const hcd_case *stated) {
  if (!stated || stated->size != sizeof *stated || !is_whole(stated))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The case is NULL or not whole. Zero it, set size to sizeof(hcd_case), give each list "
             "with its count, and put the free datasets last.");
  return HCD_OK;
}

static hcd_status open_sources(hcd_study *study, bool only_lists_ids) {
  const hcd_case *stated = study->stated;
  HCD_NEW(&study->arena, study->sources, stated->dataset_count);
  enum { HIGHEST, MINUS_LOWEST, POINTS, OVERLAPS, FACTS };
  double most[FACTS] = {-1, -3, 0, stated->has_overlaps};
  for (int k = 0; k < stated->dataset_count; k++) {
    hcd_source *source = &study->sources[k];
    HCD_TRY(hcd_open_source(study, &stated->datasets[k], source));
    if (source->given->is_free)
      continue;
    study->mesh_count++;
    most[HIGHEST] = hcd_max(most[HIGHEST], source->highest);
    most[MINUS_LOWEST] = hcd_max(most[MINUS_LOWEST], -source->lowest);
    most[POINTS] += source->given->point_count > 0;
  }
  HCD_TRY(hcd_reduce(study->context, HCD_MAX, most, FACTS));
  study->dimension = (int)most[HIGHEST];
  study->has_lower_cells = -most[MINUS_LOWEST] < most[HIGHEST];
  study->is_empty = most[POINTS] == 0 && study->dimension < 0;

  /* An array with no ids at all is a choice that was begun, and not one of the whole boundary. */
  const hcd_selection *asked = stated->selections;
  study->is_whole_boundary =
      asked[HCD_ROLE_WALL].id_count + asked[HCD_ROLE_WALL].selector_count == 0 &&
      !stated->has_walls &&
      (!is_given(stated->id_array) ||
       asked[HCD_ROLE_OBSTACLE].id_count + asked[HCD_ROLE_PERIODIC].id_count > 0);
  if (study->is_whole_boundary && most[OVERLAPS] > 0 && !study->is_empty && !only_lists_ids)
    HCD_FAIL(study->context, HCD_ERROR_NO_WALL,
             "The levels of an AMR dataset have no one boundary to take as the wall. Choose a "
             "wall, or give a surface as the Walls input.");
  return HCD_OK;
}

/* Takes the array as that of the ids, if the mesh or else the Walls input has it on any rank. */
static hcd_status try_array(hcd_study *study, const char *name, hcd_association on, bool is_free,
                            bool *is_found) {
  if (*is_found)
    return HCD_OK;
  for (int k = 0; k < study->stated->dataset_count; k++) {
    const hcd_dataset *own = &study->stated->datasets[k];
    *is_found |= own->is_free == is_free && hcd_find_array(own->array_count, own->arrays, name, on);
  }
  HCD_TRY(hcd_on_any_rank(study->context, is_found));
  study->id_array = *is_found ? name : study->id_array;
  study->id_association = *is_found ? on : study->id_association;
  return HCD_OK;
}

static hcd_status find_id_array(hcd_study *study, bool needs_ids) {
  const hcd_case *stated = study->stated;
  const bool is_named = is_given(stated->id_array);
  bool is_found = false;
  study->id_array = is_named ? stated->id_array : "";
  study->id_association = stated->id_association;
  /* A script that gives only the array's name leaves it on the points, wherever it is. */
  for (int k = 0; is_named && k < 4; k++)
    HCD_TRY(try_array(study, stated->id_array, stated->id_association ^ k / 2, k % 2, &is_found));
  for (int k = 0; !is_named && needs_ids && k < 4; k++)
    for (const char *const *name = HCD_USUAL_ID_ARRAYS; *name; name++)
      HCD_TRY(try_array(study, *name, k % 2 ? HCD_ON_POINTS : HCD_ON_CELLS, k / 2, &is_found));
  for (int k = 0; is_found && k < stated->dataset_count; k++) {
    hcd_source *source = &study->sources[k];
    HCD_TRY(hcd_find_scalars(study, source, study->id_array, study->id_association, &source->ids));
    study->walls_have_ids |= source->ids && source->given->is_free;
  }
  return hcd_on_any_rank(study->context, &study->walls_have_ids);
}

hcd_status hcd_survey(hcd_study *study, bool only_lists_ids) {
  HCD_TRY(open_sources(study, only_lists_ids));
  bool needs_ids = only_lists_ids;
  for (int role = 0; role < 3; role++)
    needs_ids |= study->stated->selections[role].id_count > 0;
  return find_id_array(study, needs_ids);
}
