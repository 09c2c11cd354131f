/* The cells and points that ids, selectors and the Walls input choose. */
#include "case/study.h"
#include "cells/block_cells.h"

/* VTK's flag for a cell that another rank or block owns. */
enum { DUPLICATE_CELL = 1 };

typedef struct chooser {
  hcd_study *study;
  hcd_role role;
  hcd_finds *finds;
  int number;                  /* of the source */
  double (*by_id)[HCD_THINGS]; /* [ids]: how many were chosen */
  int64_t last_cell;           /* of the dataset, so that its pieces count once */
  hcd_cell_list read;          /* one cell */
} chooser;

static uint64_t key_of_id(int32_t id) {
  return (uint64_t)((int64_t)id - INT32_MIN);
}

hcd_status hcd_open_finds(hcd_study *study) {
  for (int role = 0; role < 3; role++) {
    const hcd_selection *asked = &study->stated->selections[role];
    hcd_finds *finds = &study->finds[role];
    hcd_keyed_list *ids = &finds->ids;
    for (int k = 0; k < asked->id_count; k++)
      HCD_APPEND(&study->arena, *ids, (hcd_keyed){key_of_id(asked->ids[k]), asked->ids[k]});
    for (int k = 0; k < asked->selector_count; k++)
      HCD_APPEND(&study->arena, finds->selectors,
                 (hcd_keyed){hcd_hash_text(asked->selectors[k]), k});
    HCD_TRY(hcd_sort_list(study->context, ids));
    HCD_TRY(hcd_sort_list(study->context, &finds->selectors));
    ids->count = 0;
    for (int k = 0; k < asked->id_count; k++)
      if (k == 0 || ids->items[k].key != ids->items[ids->count - 1].key)
        ids->items[ids->count++] = ids->items[k];
    HCD_NEW(&study->arena, finds->of_ids, ids->count);
    HCD_NEW(&study->arena, finds->of_selectors, asked->selector_count);
  }
  return HCD_OK;
}

/* The position among the role's ids of that on a point or a cell of the block, or HCD_NONE. */
static int64_t find_id(const chooser *work, int64_t item) {
  const hcd_source *source = &work->study->sources[work->number];
  const hcd_keyed_list *ids = &work->finds->ids;
  const double value =
      hcd_number_at(source->ids->values, hcd_given_item(source, work->study->id_association, item));
  if (!(value >= ids->items[0].item && value <= ids->items[ids->count - 1].item))
    return HCD_NONE;
  const int64_t position = hcd_lower_bound(ids, key_of_id((int32_t)value));
  return ids->items[position].item == value ? position : HCD_NONE;
}

static hcd_status add(const chooser *work, hcd_list_kind kind, int64_t item, int32_t label) {
  hcd_problem *problem = work->study->problem;
  HCD_APPEND(&problem->arena, problem->input.choices,
             (hcd_choice){kind, work->number, (hcd_index)item, label});
  return HCD_OK;
}

static hcd_status add_cell(chooser *work, int64_t cell, int dimension, int32_t label,
                           double counts[HCD_THINGS]) {
  const hcd_source *source = &work->study->sources[work->number];
  const uint8_t *ghosts = source->ghosts[HCD_ON_CELLS];
  const int64_t given = hcd_given_item(source, HCD_ON_CELLS, cell);
  /* In a flat mesh too, solvers call the sides of cells faces. */
  const bool is_face =
      dimension == work->study->dimension - 1 || (dimension == 2 && source->given->is_free);
  counts[dimension == 0   ? HCD_POINTS
         : is_face        ? HCD_FACES
         : dimension == 1 ? HCD_LINES
                          : HCD_CELLS] +=
      given != work->last_cell && !(ghosts && ghosts[given] & DUPLICATE_CELL);
  work->last_cell = given;
  return add(work, hcd_kind_of_role(work->role), cell, label);
}

static hcd_status tally(const chooser *work, const char *name, const double counts[HCD_THINGS]) {
  for (hcd_thing thing = 0; work->role == HCD_ROLE_WALL && thing < HCD_THINGS; thing++)
    if (counts[thing] > 0)
      HCD_APPEND(&work->study->arena, work->study->tallies,
                 (hcd_wall_tally){name, thing, counts[thing]});
  return HCD_OK;
}

static hcd_status read_cell(chooser *work, const hcd_block *block, int64_t cell) {
  work->read.entries.count = work->read.nodes.count = 0;
  return hcd_read_cell(&work->study->arena, block, cell, 0, (hcd_cell_entry){0}, &work->read);
}

static int dimension_in(const hcd_block *block, int64_t cell) {
  return hcd_dimension_of((hcd_shape)hcd_shape_in_block(block, cell));
}

/* The vertices of a patch are a node set, which stands for the faces among them. */
static hcd_status choose_all(chooser *work, int highest) {
  const hcd_source *source = &work->study->sources[work->number];
  const hcd_block *block = &source->block;
  const int32_t label = source->given->label;
  const bool is_wall = work->role == HCD_ROLE_WALL;
  double counts[HCD_THINGS] = {0};
  for (; is_wall && source->counts[HCD_ON_CELLS] == 0 && counts[HCD_POINTS] < block->point_count;
       counts[HCD_POINTS]++)
    HCD_TRY(add(work, HCD_WALL_POINTS, (int64_t)counts[HCD_POINTS], label));
  for (int64_t cell = 0; source->lowest <= highest && cell < block->cell_count; cell++) {
    const int dimension = dimension_in(block, cell);
    if (dimension == 0 && is_wall) {
      HCD_TRY(read_cell(work, block, cell));
      HCD_TRY(add(work, HCD_WALL_POINTS, work->read.nodes.items[0], label));
      counts[HCD_POINTS]++;
    } else if (dimension >= 0 && dimension <= highest) {
      HCD_TRY(add_cell(work, cell, dimension, label, counts));
    }
  }
  return tally(work, source->name, counts);
}

static hcd_status choose_points_by_id(const chooser *work) {
  for (int64_t point = 0; point < work->study->sources[work->number].block.point_count; point++) {
    const int64_t id = find_id(work, point);
    if (id == HCD_NONE)
      continue;
    HCD_TRY(add(work, HCD_WALL_POINTS, point, work->finds->ids.items[id].item));
    work->finds->of_ids[id][0] = 1;
    work->by_id[id][HCD_POINTS]++;
  }
  return HCD_OK;
}

static bool is_on_lower_cells(const hcd_finds *finds, int64_t id, int dimension) {
  while (dimension > 0)
    if (finds->of_ids[id][--dimension] > 0)
      return true;
  return false;
}

/* With `are_solids`, it takes only the domain's own cells, by the ids that no lower cell has: Gmsh
 * numbers the groups of each dimension apart. */
static hcd_status choose_cells_by_id(chooser *work, int highest, bool are_solids) {
  const hcd_source *source = &work->study->sources[work->number];
  for (int64_t cell = 0; source->lowest <= highest && cell < source->block.cell_count; cell++) {
    const int dimension = dimension_in(&source->block, cell);
    const int64_t id =
        dimension >= (are_solids ? highest : 0) && dimension <= highest ? find_id(work, cell) : -1;
    if (id == HCD_NONE || (are_solids && is_on_lower_cells(work->finds, id, dimension)))
      continue;
    HCD_TRY(add_cell(work, cell, dimension, work->finds->ids.items[id].item, work->by_id[id]));
    work->finds->of_ids[id][dimension] = 1;
  }
  return HCD_OK;
}

static hcd_status look_for_obstacle(chooser *work, const hcd_block *block, int64_t cell,
                                    bool *is_obstacle) {
  if (dimension_in(block, cell) < 0)
    return HCD_OK;
  HCD_TRY(read_cell(work, block, cell));
  for (int64_t k = 0; k < work->read.nodes.count; k++) {
    const hcd_index point = work->read.nodes.items[k];
    const int64_t id = point == HCD_NONE ? HCD_NONE : find_id(work, point);
    if (id != HCD_NONE)
      work->finds->of_ids[id][0] = *is_obstacle = true;
  }
  return HCD_OK;
}

/* A cell with a point that is an obstacle is one itself, in all its pieces, so that none leads
 * through. */
static hcd_status choose_cells_at_points(chooser *work) {
  const hcd_source *source = &work->study->sources[work->number];
  for (int64_t first = 0, end = 0; first < source->block.cell_count; first = end) {
    const int64_t whole = hcd_given_item(source, HCD_ON_CELLS, first);
    bool is_obstacle = false;
    for (; end < source->block.cell_count && hcd_given_item(source, HCD_ON_CELLS, end) == whole;
         end++)
      HCD_TRY(look_for_obstacle(work, &source->block, end, &is_obstacle));
    for (int64_t cell = first; is_obstacle && cell < end; cell++)
      HCD_TRY(add(work, HCD_OBSTACLES, cell, 0));
  }
  return HCD_OK;
}

static hcd_status choose_by_selectors(chooser *work) {
  const hcd_study *study = work->study;
  const hcd_dataset *given = study->sources[work->number].given;
  const hcd_keyed_list *asked = &work->finds->selectors;
  const int64_t before = study->problem->input.choices.count;
  /* The straight route can measure from one sheet or line to another. */
  const bool takes_peers = work->role == HCD_ROLE_WALL && study->dimension < 3 &&
                           study->stated->route == HCD_ROUTE_STRAIGHT && !study->has_lower_cells;
  bool is_chosen = false;
  for (int k = 0; k < given->selector_count; k++) {
    const uint64_t key = hcd_hash_text(given->selectors[k]);
    for (int64_t at = hcd_lower_bound(asked, key); at < asked->count && asked->items[at].key == key;
         at++, is_chosen = true) {
      if (!is_chosen)
        HCD_TRY(choose_all(work, study->dimension - 1 + takes_peers));
      work->finds->of_selectors[asked->items[at].item] +=
          study->problem->input.choices.count > before;
    }
  }
  return HCD_OK;
}

static hcd_status choose_in_source(chooser *work) {
  hcd_study *study = work->study;
  const hcd_source *source = &study->sources[work->number];
  const bool is_wall = work->role == HCD_ROLE_WALL;
  const bool has_ids = work->finds->ids.count > 0;
  const int64_t before = study->problem->input.choices.count;
  work->last_cell = HCD_NONE;
  if (has_ids && source->ids && study->id_association == HCD_ON_CELLS)
    HCD_TRY(choose_cells_by_id(
        work, is_wall ? hcd_highest_for_ids(study, source, work->role) : study->dimension - 1,
        false));
  else if (has_ids && source->ids && is_wall)
    HCD_TRY(choose_points_by_id(work));
  if (!source->given->is_free)
    return choose_by_selectors(work);
  if (!has_ids || !study->walls_have_ids)
    HCD_TRY(choose_all(work, 3));
  study->walls_give_wall |= study->problem->input.choices.count > before;
  return HCD_OK;
}

static hcd_status unite_finds(const chooser *work) {
  hcd_context *context = work->study->context;
  const hcd_finds *finds = work->finds;
  HCD_TRY(hcd_reduce(context, HCD_MAX, (double *)finds->of_ids, 4 * (int)finds->ids.count));
  return hcd_reduce(context, HCD_MAX, finds->of_selectors, (int)finds->selectors.count);
}

static hcd_status choose_solid_obstacles(chooser *work) {
  const hcd_study *study = work->study;
  for (work->number = 0; work->number < study->mesh_count; work->number++)
    if (study->sources[work->number].ids && study->id_association == HCD_ON_CELLS)
      HCD_TRY(choose_cells_by_id(work, study->dimension, true));
    else if (study->sources[work->number].ids && !study->has_lower_cells)
      HCD_TRY(choose_cells_at_points(work));
  return unite_finds(work);
}

hcd_status hcd_choose_by_case(hcd_study *study) {
  for (hcd_role role = HCD_ROLE_WALL; role <= HCD_ROLE_PERIODIC; role++) {
    chooser work = {.study = study, .role = role, .finds = &study->finds[role]};
    const hcd_keyed_list *ids = &work.finds->ids;
    HCD_NEW(&study->arena, work.by_id, ids->count);
    for (; work.number < (role == HCD_ROLE_WALL ? study->stated->dataset_count : study->mesh_count);
         work.number++)
      HCD_TRY(choose_in_source(&work));
    HCD_TRY(unite_finds(&work));
    if (role == HCD_ROLE_OBSTACLE && ids->count > 0 && study->dimension > 1)
      HCD_TRY(choose_solid_obstacles(&work));
    for (int64_t k = 0; role == HCD_ROLE_WALL && k < ids->count; k++)
      HCD_TRY(tally(&work, hcd_format(study->texts, "%s %d", study->id_array, ids->items[k].item),
                    work.by_id[k]));
  }
  study->problem->is_whole_boundary = study->is_whole_boundary;
  return hcd_on_any_rank(study->context, &study->walls_give_wall);
}
