/* Sorts Gmsh's elements into named groups: by falling dimension, then by tag, the ungrouped last.
 */
#include "gmsh.h"

#include "base/sort.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const KINDS[] = {"point", "curve", "surface", "volume"};
static const uint64_t UNGROUPED = UINT64_C(1) << 31; /* in a key, between dimension and number */
enum { LONGEST_MADE_NAME = 32 };

typedef struct physical_list {
  const int32_t *tags;
  int64_t count;
} physical_list;

/* An element in no group is in that of tag 0. */
static physical_list groups_of(const hcd_gmsh *gmsh, const hcd_draft_cell *cell,
                               const hcd_gmsh_entity *entity) {
  if (entity && entity->is_left_out)
    return (physical_list){NULL, 0};
  if (entity && entity->physical_count > 0)
    return (physical_list){&gmsh->physicals.items[entity->first_physical], entity->physical_count};
  return (physical_list){&cell->physical, 1};
}

static const hcd_gmsh_entity *entity_of(const hcd_gmsh *gmsh, const hcd_tag_map *entities,
                                        const hcd_draft_cell *cell) {
  const int64_t key = hcd_gmsh_key(cell->form->dimension, cell->entity);
  const hcd_index found = hcd_tag_map_find(entities, key);
  return found < 0 ? NULL : &gmsh->entities.items[found];
}

/* The faces that are in no group are kept apart by entity, so that each can be chosen as wall. */
static uint64_t sort_key(const hcd_draft_cell *cell, int32_t tag, int face_dimension) {
  const int dimension = cell->form->dimension;
  const int32_t number = tag ? tag : dimension == face_dimension ? cell->entity : 0;
  return (uint64_t)(3 - dimension) << 32 | (tag ? 0 : UNGROUPED) | (uint32_t)abs(number);
}

/* Lists each cell under each of its groups. An item is twice the cell, plus 1 to turn it over. */
static hcd_status list_members(hcd_gmsh *gmsh, hcd_keyed **members, int64_t *count) {
  hcd_context *context = gmsh->scanner->context;
  hcd_draft_cell *cells = gmsh->draft->cells.items;
  hcd_tag_map entities;
  HCD_TRY(hcd_tag_map_create(&context->scratch, gmsh->entities.count, gmsh->entity_keys.items,
                             &entities));
  int dimension = 0;
  for (hcd_index c = 0; c < gmsh->draft->cells.count && *count <= HCD_MAX_COUNT; c++) {
    *count += groups_of(gmsh, &cells[c], entity_of(gmsh, &entities, &cells[c])).count;
    dimension = cells[c].form->dimension > dimension ? cells[c].form->dimension : dimension;
  }
  HCD_TRY(hcd_draft_check_limit(context, *count, "elements in its groups"));
  HCD_TRY(hcd_require_memory(context, 2.0 * sizeof **members * (double)*count,
                             "Sorting the elements into groups", "Free some memory."));
  HCD_NEW(&context->scratch, *members, *count);

  hcd_keyed *next = *members;
  for (hcd_index c = 0; c < gmsh->draft->cells.count; c++) {
    const hcd_gmsh_entity *entity = entity_of(gmsh, &entities, &cells[c]);
    const physical_list groups = groups_of(gmsh, &cells[c], entity);
    if (entity)
      cells[c].entity = entity->tag;
    for (int64_t g = 0; g < groups.count; g++)
      *next++ = (hcd_keyed){sort_key(&cells[c], groups.tags[g], dimension - 1),
                            2 * c + (groups.tags[g] < 0)};
  }
  return hcd_sort(context, (hcd_index)*count, *members);
}

static hcd_status add_group(hcd_gmsh *gmsh, const hcd_tag_map *names, uint64_t key) {
  hcd_arena *scratch = &gmsh->scanner->context->scratch;
  const int dimension = 3 - (int)(key >> 32);
  const int number = (int)(key % UNGROUPED);
  const int32_t tag = key & UNGROUPED ? 0 : number;
  const hcd_index named = tag ? hcd_tag_map_find(names, hcd_gmsh_key(dimension, tag)) : -1;
  hcd_draft_group group = {.number = tag, .first_member = gmsh->draft->members.count};
  if (named >= 0 && hcd_size(hcd_trim(gmsh->names.items[named]))) {
    group.name = gmsh->names.items[named];
  } else {
    char *name = NULL;
    HCD_NEW(scratch, name, LONGEST_MADE_NAME);
    const char *prefix = tag ? "physical" : "ungrouped";
    const int length =
        number ? snprintf(name, LONGEST_MADE_NAME, "%s_%s_%d", prefix, KINDS[dimension], number)
               : snprintf(name, LONGEST_MADE_NAME, "%s_%ss", prefix, KINDS[dimension]);
    group.name = (hcd_text){name, name + length};
  }
  HCD_APPEND(scratch, gmsh->draft->groups, group);
  return HCD_OK;
}

hcd_status hcd_gmsh_make_groups(hcd_gmsh *gmsh) {
  hcd_arena *scratch = &gmsh->scanner->context->scratch;
  hcd_draft *draft = gmsh->draft;
  hcd_keyed *sorted = NULL;
  int64_t count = 0;
  hcd_tag_map names;
  HCD_TRY(hcd_tag_map_create(scratch, gmsh->names.count, gmsh->name_keys.items, &names));
  HCD_TRY(list_members(gmsh, &sorted, &count));
  HCD_RESERVE(scratch, draft->members, count);
  bool has_physical_group = false;
  for (int64_t m = 0; m < count; m++) {
    if (m == 0 || sorted[m].key != sorted[m - 1].key)
      HCD_TRY(add_group(gmsh, &names, sorted[m].key));
    hcd_draft_group *group = &draft->groups.items[draft->groups.count - 1];
    group->member_count++;
    has_physical_group |= group->number != 0;
    draft->members.items[draft->members.count++] =
        (hcd_member){sorted[m].item / 2, sorted[m].item % 2};
  }
  hcd_arena_free(scratch, sorted);
  if (gmsh->names.count > 0 && !has_physical_group && !draft->warning)
    draft->warning = "The file names physical groups, but puts no element in one. Gmsh does so in "
                     "version 2.2 with Mesh.SaveAll: turn that off, or save as version 4.1.";
  return HCD_OK;
}
