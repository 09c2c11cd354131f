/* Gives each group of a draft its own points and cells, in time linear in all of them together. */
#include "draft.h"

#include "base/sort.h"
#include "encoding.h"

typedef HCD_LIST(hcd_keyed) use_list; /* the key is a point, and the item a group that uses it */

typedef struct group_size {
  int64_t points, cells, nodes;
  int64_t first_use;
} group_size;

/* Counts the cells and their nodes. A few bytes can put many cells in many groups, so this comes
 * before anything is made. */
static hcd_status count_cells(hcd_context *context, const hcd_draft *draft, group_size *sizes) {
  double bytes = 0;
  for (int64_t g = 0; g < draft->groups.count; g++) {
    const hcd_draft_group *group = &draft->groups.items[g];
    for (int64_t m = group->first_member; m < group->first_member + group->member_count; m++) {
      const hcd_cell_form *form = draft->cells.items[draft->members.items[m].cell].form;
      sizes[g].cells += form->piece_count;
      sizes[g].nodes += form->pick_count;
    }
    bytes += 16.0 * (double)sizes[g].cells + 4.0 * (double)sizes[g].nodes;
  }
  return hcd_require_memory(context, bytes, "Reading the mesh", "Free some memory.");
}

/* Lists the points of each group in the file's order, from its `first_use` on. */
static hcd_status list_points(hcd_context *context, const hcd_draft *draft, group_size *sizes,
                              hcd_index **points) {
  use_list uses = {0};
  hcd_index *last_user = NULL; /* from 1 */
  HCD_NEW(&context->scratch, last_user, draft->points.count);
  HCD_RESERVE(&context->scratch, uses, draft->points.count + draft->points.count / 4);
  for (hcd_index g = 0; g < draft->groups.count; g++) {
    const hcd_draft_group *group = &draft->groups.items[g];
    sizes[g].first_use = uses.count;
    for (int64_t m = group->first_member; m < group->first_member + group->member_count; m++) {
      const hcd_draft_cell *cell = &draft->cells.items[draft->members.items[m].cell];
      for (int k = 0; k < cell->form->pick_count; k++) {
        const int64_t point = draft->nodes.items[cell->first_node + cell->form->picks[0][k]];
        if (last_user[point] != g + 1)
          HCD_APPEND(&context->scratch, uses, (hcd_keyed){(uint64_t)point, g});
        last_user[point] = g + 1;
      }
    }
    HCD_TRY(hcd_draft_check_limit(context, uses.count, "points in its groups"));
  }
  HCD_TRY(hcd_sort(context, (hcd_index)uses.count, uses.items));
  HCD_NEW(&context->scratch, *points, uses.count);
  for (int64_t u = 0; u < uses.count; u++) {
    group_size *size = &sizes[uses.items[u].item];
    (*points)[size->first_use + size->points++] = (hcd_index)uses.items[u].key;
  }
  hcd_arena_free(&context->scratch, uses.items);
  return HCD_OK;
}

static hcd_status copy_points(hcd_arena *arena, const hcd_draft *draft, const hcd_index *points,
                              hcd_index *position, hcd_file_block *block) {
  HCD_NEW(arena, block->points, 3 * block->point_count);
  HCD_NEW(arena, block->point_ids, block->point_count);
  for (hcd_index p = 0; p < block->point_count; p++) {
    memcpy(&block->points[3 * p], &draft->points.items[points[p]], sizeof(hcd_vec));
    block->point_ids[p] = draft->point_ids.items[points[p]];
    position[points[p]] = p;
  }
  return HCD_OK;
}

static hcd_status copy_cells(hcd_arena *arena, const hcd_draft *draft, const hcd_draft_group *group,
                             group_size size, const hcd_index *position, hcd_file_block *block) {
  HCD_NEW(arena, block->types, size.cells);
  HCD_NEW(arena, block->entities, size.cells);
  HCD_NEW(arena, block->starts, size.cells + 1);
  HCD_NEW(arena, block->nodes, size.nodes);
  hcd_index *node = block->nodes;
  for (int64_t m = group->first_member; m < group->first_member + group->member_count; m++) {
    const hcd_member member = draft->members.items[m];
    const hcd_draft_cell *cell = &draft->cells.items[member.cell];
    const uint8_t *picks = cell->form->picks[member.is_turned_over];
    for (int k = 0; k < cell->form->pick_count; k++)
      *node++ = position[draft->nodes.items[cell->first_node + picks[k]]];
    for (int piece = 0; piece < cell->form->piece_count; piece++) {
      const int64_t c = block->cell_count++;
      block->types[c] = cell->form->types[piece];
      block->entities[c] = cell->entity;
      block->starts[c + 1] = block->starts[c] + cell->form->sizes[piece];
    }
  }
  return HCD_OK;
}

hcd_status hcd_draft_build_blocks(hcd_arena *arena, const hcd_draft *draft, hcd_mesh_file *file) {
  hcd_context *context = arena->context;
  group_size *sizes = NULL;
  hcd_index *points = NULL;
  hcd_index *position = NULL; /* of a point in the block at hand */
  HCD_TRY(hcd_draft_check_limit(context, draft->groups.count, "groups"));
  HCD_NEW(&context->scratch, sizes, draft->groups.count);
  HCD_TRY(count_cells(context, draft, sizes));
  HCD_TRY(list_points(context, draft, sizes, &points));
  HCD_NEW(&context->scratch, position, draft->points.count);

  *file = (hcd_mesh_file){draft->zone_count, (int32_t)draft->groups.count, NULL, draft->warning};
  HCD_NEW(arena, file->blocks, file->block_count);
  for (int32_t g = 0; g < file->block_count; g++) {
    const hcd_draft_group *group = &draft->groups.items[g];
    hcd_file_block *block = &file->blocks[g];
    block->zone = group->zone;
    block->number = group->number;
    block->point_count = sizes[g].points;
    HCD_TRY(hcd_decode_name(arena, group->name, &block->name));
    HCD_TRY(copy_points(arena, draft, &points[sizes[g].first_use], position, block));
    HCD_TRY(copy_cells(arena, draft, group, sizes[g], position, block));
  }
  return HCD_OK;
}
