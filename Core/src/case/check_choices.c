/* Tells the user of what was chosen and is not there, or is likely not what was meant. */
#include "case/study.h"

#include <float.h>

/* As in the panel's labels. */
static const char *const ROLES[] = {"Wall", "Obstacle", "Periodic"};

static const char LOAD_PATCHES[] = "In the reader, tick the patches under Mesh Regions and Apply. "
                                   "Then tick the walls under Wall Blocks.";

typedef struct checker {
  hcd_study *study;
  hcd_texts *texts;
  const char *array;        /* that of the ids, in words */
  const char *large_labels; /* a warning, or "" */
  bool lacks_patches;
} checker;

static hcd_status list_present_ids(const checker *work, hcd_role role, hcd_names *names) {
  hcd_id_list list = {0};
  hcd_list_own_ids(work->study, role, &list);
  int32_t *all = list.ids;
  hcd_index count = list.count;
  HCD_TRY(HCD_ALLGATHER(&work->study->arena, all, count));
  for (hcd_index k = 0; all != list.ids && k < count; k++)
    hcd_add_id(&list, all[k]);
  for (int k = 0; k < list.count; k++)
    hcd_add_name(work->texts, names, hcd_format(work->texts, "%d", list.ids[k]));
  return HCD_OK;
}

static hcd_status explain_ids(const checker *work, hcd_role role, const hcd_names *missing,
                              const char **fault) {
  const hcd_study *study = work->study;
  hcd_texts *texts = work->texts;
  const bool is_on_points = study->id_association == HCD_ON_POINTS;
  const bool takes_solids = !study->has_lower_cells && role != HCD_ROLE_PERIODIC;
  hcd_names arrays = {0};
  hcd_names present = {0};
  for (int k = 0; k < study->stated->dataset_count; k++)
    for (int own = 0; own < study->sources[k].given->array_count; own++)
      if (study->sources[k].given->arrays[own].association == study->id_association)
        hcd_add_name(texts, &arrays, study->sources[k].given->arrays[own].name);
  HCD_TRY(hcd_unite_names(texts, &arrays));
  HCD_TRY(list_present_ids(work, role, &present));

  const char *carrier = is_on_points                            ? "point"
                        : takes_solids || study->walls_have_ids ? "cell"
                        : study->dimension == 3                 ? "face"
                                                                : "line";
  const char *cause = missing->count == 0
                          ? hcd_format(texts, "No Wall Ids are chosen in the %s.", work->array)
                          : hcd_format(texts, "No %s has the id %s in the %s.", carrier,
                                       hcd_listed(texts, missing), work->array);
  if (hcd_find_name(&arrays, study->id_array) < 0)
    *fault = hcd_format(texts, "The mesh has no %s. Choose a Boundary Array among: %s.",
                        work->array, hcd_listed(texts, &arrays));
  else if (is_on_points && role != HCD_ROLE_WALL && !takes_solids)
    *fault = hcd_format(
        texts, "%s Ids choose faces, but the ids are in the %s. Choose a cell array, or %s Blocks.",
        ROLES[role], work->array, ROLES[role]);
  else if (present.count == 0 && !is_on_points)
    *fault = hcd_format(texts,
                        "%s Only cells of a lower dimension than the mesh can be chosen here, and "
                        "none has an id. Export the boundary's cells too, or tag points.",
                        cause);
  else
    *fault = hcd_format(texts, "%s Choose %s Ids among those present: %s.", cause, ROLES[role],
                        hcd_listed(texts, &present));
  return HCD_OK;
}

static hcd_status explain_selectors(const checker *work, hcd_role role, const hcd_names *missing,
                                    const char **fault) {
  const hcd_study *study = work->study;
  hcd_texts *texts = work->texts;
  hcd_names blocks = {0};
  for (const hcd_source *own = study->sources; own < study->sources + study->mesh_count; own++)
    if (*own->name && own->given->point_count > 0)
      hcd_add_name(texts, &blocks, hcd_format(texts, "//%s", own->name));
  HCD_TRY(hcd_unite_names(texts, &blocks));
  if (work->lacks_patches)
    *fault = hcd_format(texts,
                        "%s Blocks %s chose nothing, as this OpenFOAM case has no patch loaded. %s",
                        ROLES[role], hcd_listed(texts, missing), LOAD_PATCHES);
  else
    *fault = hcd_format(
        texts,
        "%s Blocks %s chose no block with cells of a lower dimension than the mesh. The blocks "
        "are: %s. Readers load patches only when they are ticked: under Mesh Regions for OpenFOAM, "
        "Side Sets for Exodus, and Load Patches for CGNS. Where the CGNS Series Reader still loads "
        "none, as in parallel, a file of structured zones can be opened with the IOSS Reader, with "
        "its Side Sets ticked. On an unstructured one, that may abort ParaView.",
        ROLES[role], hcd_listed(texts, missing), hcd_listed(texts, &blocks));
  return HCD_OK;
}

/* Lists the ids that were not found. It warns of those on cells of several dimensions, since Gmsh
 * numbers the groups of each dimension apart. */
static void check_ids(const checker *work, hcd_role role, hcd_names *missing) {
  static const char *const groups[] = {"points", "lines", "surfaces", "volumes"};
  const hcd_finds *finds = &work->study->finds[role];
  hcd_texts *texts = work->texts;
  hcd_names mixed = {0};
  for (int64_t k = 0; k < finds->ids.count; k++) {
    const int32_t id = finds->ids.items[k].item;
    hcd_names carriers = {(const char *[4]){0}, 0, 4};
    for (int dimension = 0; dimension < 4; dimension++)
      if (finds->of_ids[k][dimension] > 0)
        carriers.items[carriers.count++] = groups[dimension];
    if (carriers.count == 0)
      hcd_add_name(texts, missing, hcd_format(texts, "%d", id));
    else if (carriers.count > 1)
      hcd_add_name(texts, &mixed, hcd_format(texts, "%d (%s)", id, hcd_listed(texts, &carriers)));
  }
  if (mixed.count > 0)
    hcd_add_name(texts, &work->study->warnings,
                 hcd_format(texts,
                            "%s Ids chose groups of more than one dimension in the %s: %s. All of "
                            "them count. If only one was meant, give each group an id of its own "
                            "in the mesher.",
                            ROLES[role], work->array, hcd_listed(texts, &mixed)));
}

static hcd_status check_role(const checker *work, hcd_role role) {
  static const char *const nouns[] = {"wall", "obstacle", "periodic side"};
  hcd_study *study = work->study;
  const hcd_selection *asked = &study->stated->selections[role];
  const hcd_finds *finds = &study->finds[role];
  const bool has_walls = role == HCD_ROLE_WALL && study->stated->has_walls;
  const int64_t asked_count = finds->ids.count + asked->selector_count;
  if (role == HCD_ROLE_WALL ? study->is_whole_boundary : asked_count == 0)
    return HCD_OK;
  hcd_names ids = {0};
  hcd_names selectors = {0};
  const char *faults[] = {"", "", "", ""};
  check_ids(work, role, &ids);
  for (int k = 0; k < asked->selector_count; k++)
    if (finds->of_selectors[k] == 0)
      HCD_APPEND(&study->arena, selectors, asked->selectors[k]);
  if (work->texts->lacks_memory) /* the ranks must agree on what is missing */
    return HCD_ERROR_MEMORY;

  if (ids.count > 0 || (asked_count == 0 && !has_walls))
    HCD_TRY(explain_ids(work, role, &ids, &faults[0]));
  if (selectors.count > 0)
    HCD_TRY(explain_selectors(work, role, &selectors, &faults[1]));
  if (has_walls && !study->walls_give_wall && !(study->walls_have_ids && finds->ids.count > 0))
    faults[2] = "The Walls input is empty. Give it cells or points.";
  if ((has_walls && study->walls_give_wall) || ids.count + selectors.count < asked_count) {
    for (int k = 0; k < 3; k++)
      if (*faults[k])
        hcd_add_name(work->texts, &study->warnings, faults[k]);
    return HCD_OK;
  }
  faults[3] = work->large_labels;
  HCD_FAIL(study->context, HCD_ERROR_NO_WALL, "No %s was found. %s", nouns[role],
           hcd_join(work->texts, &(hcd_names){faults, 4, 4}, " "));
}

/* An id has 32 bits, so the panel does not list such a label, and no script can choose it. */
static hcd_status find_large_labels(checker *work) {
  const hcd_study *study = work->study;
  double ends[2] = {0}; /* the highest, and minus the lowest */
  for (int k = 0; k < study->stated->dataset_count; k++) {
    const hcd_named_array *labels = study->sources[k].ids;
    if (!labels || labels->values.type == HCD_INT32 || hcd_size_of_type(labels->values.type) < 4)
      continue;
    for (int64_t item = 0; item < labels->count;
         item = hcd_end_of_equal_values(labels->values, item, labels->count)) {
      const double value = hcd_number_at(labels->values, item);
      if (isfinite(value))
        ends[value < 0] = hcd_max(ends[value < 0], fabs(value));
    }
  }
  HCD_TRY(hcd_reduce(study->context, HCD_MAX, ends, 2));
  if (ends[0] > INT32_MAX || -ends[1] < INT32_MIN)
    work->large_labels = hcd_format(
        work->texts,
        "The %s holds labels too large to be chosen, such as %.*g: an id lies between %d and %d. "
        "To choose one, renumber the labels first, as with the Calculator.",
        work->array, DBL_DIG, ends[0] > INT32_MAX ? ends[0] : -ends[1], INT32_MIN, INT32_MAX);
  return HCD_OK;
}

static hcd_status require_id_array(const hcd_study *study) {
  const hcd_finds *finds = study->finds;
  if (*study->id_array || finds[0].ids.count + finds[1].ids.count + finds[2].ids.count == 0)
    return HCD_OK;
  hcd_names usual = {0};
  for (const char *const *name = HCD_USUAL_ID_ARRAYS; *name; name++)
    hcd_add_name(study->texts, &usual, *name);
  hcd_sort_names(&usual);
  HCD_FAIL(study->context, HCD_ERROR_NO_WALL,
           "Ids are given, but no Boundary Array, and the mesh has none of the usual ones (%s). "
           "Choose the array that holds the ids.",
           hcd_listed(study->texts, &usual));
}

hcd_status hcd_check_choices(hcd_study *study) {
  checker work = {study, study->texts,
                  hcd_describe_array(study, study->id_array, study->id_association), "", false};
  HCD_TRY(require_id_array(study));
  /* ParaView's OpenFOAM reader loads only the block of this name until it is told otherwise. */
  for (int k = 0; !study->has_lower_cells && k < study->mesh_count; k++)
    work.lacks_patches |= strcmp(study->sources[k].name, "internalMesh") == 0;
  HCD_TRY(hcd_on_any_rank(study->context, &work.lacks_patches));
  HCD_TRY(find_large_labels(&work));
  for (hcd_role role = HCD_ROLE_WALL; role <= HCD_ROLE_PERIODIC; role++)
    HCD_TRY(check_role(&work, role));
  if (*work.large_labels)
    hcd_add_name(study->texts, &study->warnings, work.large_labels);
  if (study->is_whole_boundary && work.lacks_patches)
    hcd_add_name(study->texts, &study->warnings,
                 hcd_format(study->texts,
                            "This OpenFOAM case has no patch loaded. %s Until then inlets, outlets "
                            "and empty sides are wall too.",
                            LOAD_PATCHES));
  return HCD_OK;
}
