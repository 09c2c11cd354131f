/* Checks a dataset, finds the type of each cell that is not hidden, and looks up its arrays. */
#include "case/study.h"
#include "cells/block_cells.h"

#include <inttypes.h>

/* VTK's flags. A refined cell of an AMR grid is hidden too. */
enum { HIDDEN_POINT = 2, HIDDEN_CELL = 32 | 8 };

enum { UNKNOWN = -2 };

int hcd_dimension_of_type(int type) {
  /* By VTK's number, ten in each string. */
  /* clang-format off */
  static const char dimensions[] = "-001122222" "3333333???" "?122333323" "23332123??" "?33???????"
                                   "??????????" "????????12" "2333?12233" "3";
  /* clang-format on */
  const int mark = (unsigned)type < sizeof dimensions - 1 ? dimensions[type] : '?';
  return mark == '?' ? UNKNOWN : mark == '-' ? -1 : mark - '0';
}

const hcd_named_array *hcd_find_array(int count, const hcd_named_array *arrays, const char *name,
                                      hcd_association on) {
  for (int k = 0; k < count; k++)
    if (arrays[k].association == on && strcmp(arrays[k].name, name) == 0)
      return &arrays[k];
  return NULL;
}

const char *hcd_describe_array(const hcd_study *study, const char *name, hcd_association on) {
  static const char *const owners[] = {"point", "cell", "field"};
  return hcd_format(study->texts, "%s array '%s'", owners[on], name);
}

hcd_status hcd_find_scalars(const hcd_study *study, const hcd_source *source, const char *name,
                            hcd_association on, const hcd_named_array **array) {
  const hcd_named_array *found = *array =
      hcd_find_array(source->given->array_count, source->given->arrays, name, on);
  if (!found || (found->components == 1 && found->count >= source->counts[on]))
    return HCD_OK;
  HCD_FAIL(
      study->context, HCD_ERROR_INPUT, "The %s%s %s. Choose an array with one number for each %s.",
      hcd_describe_array(study, name, on), source->where,
      found->components == 0   ? "does not hold numbers"
      : found->components == 1 ? "is too short"
                               : hcd_format(study->texts, "has %d components", found->components),
      on == HCD_ON_POINTS ? "point" : "cell");
}

static hcd_status check_arrays(const hcd_study *study, const hcd_source *source) {
  for (int k = 0; k < source->given->array_count; k++) {
    const hcd_named_array *array = &source->given->arrays[k];
    if (!array->name || (unsigned)array->association > HCD_ON_CELLS || array->components < 0 ||
        (array->components > 0 &&
         (array->values.type < HCD_DOUBLE || array->values.type > HCD_UINT64 ||
          (!array->values.data && array->count > 0 &&
           hcd_case_reads_array(study->stated, array->name)))))
      HCD_FAIL(study->context, HCD_ERROR_INPUT,
               "Array %d%s is not whole. Give its name, its association, its type and its values.",
               k, source->where);
  }
  return HCD_OK;
}

static bool are_whole(const hcd_rows *rows) {
  if (rows->count <= 0 || (rows->value_count > 0 && !hcd_holds_indices(rows->values)))
    return rows->count == 0;
  if (!rows->offsets.data)
    return rows->value_count >= 0;
  bool rises = hcd_holds_indices(rows->offsets) && hcd_row_start(rows, 0) == 0;
  for (int64_t row = 0; rises && row < rows->count; row++)
    rises = hcd_integer_at(rows->offsets, row) <= hcd_integer_at(rows->offsets, row + 1);
  return rises && hcd_row_start(rows, rows->count) == rows->value_count;
}

static hcd_status read_lattice(const hcd_study *study, hcd_source *source) {
  const hcd_dataset *given = source->given;
  double points = 1;
  source->counts[HCD_ON_CELLS] = 1;
  for (int axis = 0; axis < 3; axis++) {
    source->block.lattice[axis] = given->lattice[axis];
    points *= hcd_max((double)given->lattice[axis], 0);
  }
  if (points != (double)given->point_count)
    HCD_FAIL(study->context, HCD_ERROR_INPUT,
             "The grid%s is damaged: it has %" PRId64 " points, but its extent has %.0f. Export it "
             "again.",
             source->where, given->point_count, points);
  for (int axis = 0; axis < 3; axis++)
    source->counts[HCD_ON_CELLS] *= given->lattice[axis] - (given->lattice[axis] > 1);
  source->type = hcd_shape_in_block(&source->block, 0);
  return HCD_OK;
}

/* Gives the source types of its own, which may then be changed. */
static hcd_status copy_types(hcd_study *study, hcd_source *source, uint8_t **types) {
  const hcd_dataset *given = source->given;
  HCD_TRY(hcd_require_count(study->context, source->counts[HCD_ON_CELLS], "cells"));
  HCD_NEW(&study->arena, *types, source->counts[HCD_ON_CELLS]);
  source->types = memset(*types, source->type, (size_t)source->counts[HCD_ON_CELLS]);
  for (int64_t k = 0, cell = 0; !hcd_is_lattice(&source->block) && k < given->group_count; k++)
    for (int64_t row = 0; row < given->groups[k].nodes.count; row++)
      (*types)[cell++] = given->groups[k].types[given->groups[k].type_count > 1 ? row : 0];
  return HCD_OK;
}

static hcd_status read_groups(hcd_study *study, hcd_source *source) {
  const hcd_dataset *given = source->given;
  bool is_whole = are_whole(&given->faces) && are_whole(&given->faces_of_cells);
  int used_count = 0;
  for (int k = 0; is_whole && k < given->group_count; k++) {
    const hcd_cell_group *group = &given->groups[k];
    if (group->nodes.count == 0)
      continue;
    is_whole = are_whole(&group->nodes) && group->types &&
               (group->type_count == 1 || group->type_count >= group->nodes.count);
    source->counts[HCD_ON_CELLS] += group->nodes.count;
    source->type = is_whole ? group->types[0] : 0;
    source->types = group->type_count > 1 ? group->types : NULL;
    used_count++;
  }
  if (!is_whole)
    HCD_FAIL(study->context, HCD_ERROR_INPUT,
             "The list of cells%s is damaged. Export the mesh again.", source->where);
  return used_count > 1 ? copy_types(study, source, &(uint8_t *){NULL}) : HCD_OK;
}

static bool is_hidden_point(const hcd_source *source, int64_t point) {
  return point >= 0 && point < source->counts[HCD_ON_POINTS] &&
         source->ghosts[HCD_ON_POINTS][point] & HIDDEN_POINT;
}

static void hide_at_points(const hcd_source *source, uint8_t *types) {
  const hcd_dataset *given = source->given;
  const bool is_lattice = hcd_is_lattice(&source->block);
  for (hcd_index cell = 0; is_lattice && cell < source->counts[HCD_ON_CELLS]; cell++) {
    hcd_index corners[8];
    for (int k = 0, size = hcd_corners_of_box(given->lattice, cell, 0, corners); k < size; k++)
      types[cell] *= !is_hidden_point(source, corners[k]);
  }
  for (int k = 0; !is_lattice && k < given->group_count; k++) {
    const hcd_rows *rows = &given->groups[k].nodes;
    for (int64_t row = 0; row < rows->count; row++, types++)
      for (int64_t at = hcd_row_start(rows, row); at < hcd_row_start(rows, row + 1); at++)
        *types *= !is_hidden_point(source, hcd_integer_at(rows->values, at));
  }
}

static hcd_status hide_cells(hcd_study *study, hcd_source *source) {
  static const uint8_t hiding[] = {HIDDEN_POINT, HIDDEN_CELL};
  uint8_t flags[2] = {0};
  for (hcd_association on = HCD_ON_POINTS; on <= HCD_ON_CELLS; on++) {
    const hcd_named_array *array =
        hcd_find_array(source->given->array_count, source->given->arrays, "vtkGhostType", on);
    if (!array || array->components != 1 || array->values.type != HCD_UINT8 ||
        array->count < source->counts[on])
      continue;
    source->ghosts[on] = array->values.data;
    for (int64_t item = 0; item < source->counts[on]; item++)
      flags[on] |= source->ghosts[on][item] & hiding[on];
  }
  source->hides_cells = flags[HCD_ON_POINTS] || flags[HCD_ON_CELLS];
  if (!source->hides_cells)
    return HCD_OK;
  uint8_t *types = NULL;
  HCD_TRY(copy_types(study, source, &types));
  for (int64_t cell = 0; flags[HCD_ON_CELLS] && cell < source->counts[HCD_ON_CELLS]; cell++)
    types[cell] *= !(source->ghosts[HCD_ON_CELLS][cell] & HIDDEN_CELL);
  if (flags[HCD_ON_POINTS])
    hide_at_points(source, types);
  return HCD_OK;
}

static hcd_status find_dimensions(const hcd_study *study, hcd_source *source) {
  const int64_t count = source->counts[HCD_ON_CELLS];
  const hcd_array types = {source->types, HCD_UINT8};
  for (int64_t cell = 0; cell < count;
       cell = types.data ? hcd_end_of_equal_values(types, cell, count) : count) {
    const int dimension = hcd_dimension_of_type(hcd_type_of(source, cell));
    if (dimension == UNKNOWN)
      return hcd_refuse(study->context, &source->block, "cell", cell, "has the unknown type %d",
                        hcd_type_of(source, cell));
    source->lowest = dimension >= 0 && dimension < source->lowest ? dimension : source->lowest;
    source->highest = dimension > source->highest ? dimension : source->highest;
  }
  return HCD_OK;
}

hcd_status hcd_open_source(hcd_study *study, const hcd_dataset *given, hcd_source *source) {
  const char *name = given->name ? given->name : "";
  if (given->is_free)
    name = hcd_format(study->texts, "Walls%s%s", *name ? "/" : "", name);
  const char *title =
      *name ? hcd_format(study->texts, "'%s' (index %d)", name, (int)given->label) : NULL;
  *source = (hcd_source){.given = given,
                         .name = name,
                         .where = title ? hcd_format(study->texts, " of block %s", title) : "",
                         .counts = {given->point_count},
                         .lowest = 3,
                         .highest = -1,
                         .block = {sizeof source->block, title, .is_free = given->is_free}};
  HCD_TRY(check_arrays(study, source));
  HCD_TRY(given->lattice[0] > 0 && given->lattice[1] > 0 && given->lattice[2] > 0
              ? read_lattice(study, source)
              : read_groups(study, source));
  HCD_TRY(hide_cells(study, source));
  return find_dimensions(study, source);
}
