/* All points of a location become one, but for the locations of a wall or of a slit. Those are
 * delicate: they may have two sides, so their points become one only where cells coincide, or meet
 * at a face that is no wall. */
#include "cells/weld_by_place.h"

#include "base/disjoint_sets.h"
#include "cells/face_table.h"
#include "cells/patch.h"

typedef struct welder {
  hcd_grid *grid;
  const hcd_cell_list *domain;
  const hcd_index *locations;
  hcd_index *welded;
  hcd_patch wall, tags;
  uint8_t *is_delicate;        /* [points] */
  hcd_index *next_at_location; /* [points]: from a delicate location through its points, to 0 */
} welder;

static bool is_at_wall(const welder *work, hcd_index point) {
  return work->wall.is_touched[point] || work->tags.is_touched[point];
}

static bool is_firm_part_of(const welder *work, hcd_index member, hcd_index point) {
  return !hcd_has_flag(work->grid, member, HCD_POINT_RIM | HCD_POINT_GHOST) &&
         hcd_root_of(work->welded, member) == hcd_root_of(work->welded, point);
}

static bool would_close_slit(const welder *work, hcd_index a, hcd_index b) {
  const hcd_index location = work->locations[a];
  const hcd_index *components = work->grid->components.items;
  if (!hcd_has_flag(work->grid, location, HCD_POINT_SLIT))
    return false;
  hcd_index first = location;
  do {
    hcd_index second = location;
    do {
      if (components[first] == components[second] && is_firm_part_of(work, first, a) &&
          is_firm_part_of(work, second, b))
        return true;
    } while ((second = work->next_at_location[second]) != 0);
  } while ((first = work->next_at_location[first]) != 0);
  return false;
}

static void join(const welder *work, hcd_nodes these, hcd_nodes those) {
  for (int i = 0; i < these.size; i++)
    for (int j = 0; j < those.size; j++) {
      const hcd_index a = these.at[i];
      const hcd_index b = those.at[j];
      if (a != b && a != HCD_NONE && b != HCD_NONE && work->locations[a] == work->locations[b] &&
          !would_close_slit(work, a, b))
        hcd_unite(work->welded, a, b);
    }
}

static void flatten(const welder *work) {
  for (hcd_index i = 0; i < hcd_point_count(work->grid); i++)
    if (work->is_delicate[i])
      work->welded[i] = hcd_root_of(work->welded, i);
}

/* Blocks may cut the faces between them in different ways, so that none match. Two points of a wall
 * are on one side all the same if their cells share a point that is clear of the wall. */
static hcd_status list_mates(const welder *work, hcd_nodes nodes, hcd_keyed_list *mates) {
  for (int i = 0; i < nodes.size; i++) {
    const hcd_index point = nodes.at[i];
    if (point == HCD_NONE || !work->is_delicate[point] ||
        hcd_has_flag(work->grid, work->locations[point], HCD_POINT_SLIT))
      continue;
    for (int j = 0; j < nodes.size; j++) {
      const hcd_index mate = nodes.at[j];
      if (mate != HCD_NONE && !work->is_delicate[mate] && !is_at_wall(work, mate))
        HCD_APPEND(
            &work->grid->arena.context->scratch, *mates,
            (hcd_keyed){(uint64_t)work->locations[point] << 32 | work->locations[mate], point});
    }
  }
  return HCD_OK;
}

static hcd_status join_copies_and_mates(const welder *work) {
  hcd_context *context = work->grid->arena.context;
  hcd_keyed_list cells = {0};
  hcd_keyed_list mates = {0};
  for (hcd_index cell = 0; cell < hcd_cell_count(work->domain); cell++) {
    HCD_TRY(hcd_poll_at(context, cell));
    const hcd_nodes nodes = hcd_nodes_of(work->domain, cell);
    if (hcd_count_flagged(nodes, work->is_delicate) == 0)
      continue;
    HCD_APPEND(&context->scratch, cells,
               (hcd_keyed){hcd_point_set_of(nodes, work->locations).key, cell});
    HCD_TRY(list_mates(work, nodes, &mates));
  }
  HCD_TRY(hcd_sort_list(context, &cells));
  for (int64_t k = 1; k < cells.count; k++)
    if (cells.items[k].key == cells.items[k - 1].key)
      join(work, hcd_nodes_of(work->domain, cells.items[k - 1].item),
           hcd_nodes_of(work->domain, cells.items[k].item));
  HCD_TRY(hcd_unite_equal_keys(context, mates.count, mates.items, work->welded));
  flatten(work);
  return HCD_OK;
}

static bool is_wall(const welder *work, const hcd_face_table *table, int64_t first,
                    const uint8_t *on_boundary) {
  for (int64_t k = first, end = hcd_run_end(&table->faces, first); k < end; k++) {
    hcd_face face;
    (void)hcd_face_at(table, k, &face);
    /* Tagged points that all lie on the boundary span a chord across a corner, and no wall. */
    bool has_inner_point = false;
    for (int c = 0; c < face.nodes.size; c++)
      has_inner_point |=
          work->is_delicate[face.nodes.at[c]] && !on_boundary[work->locations[face.nodes.at[c]]];
    if ((has_inner_point &&
         hcd_count_flagged(face.nodes, work->tags.is_touched) == face.nodes.size) ||
        hcd_cover(&work->wall, face.nodes) > 0)
      return true;
  }
  return false;
}

static hcd_status join_across_faces(const welder *work) {
  hcd_context *context = work->grid->arena.context;
  hcd_face_table table;
  uint8_t *on_boundary = NULL;
  hcd_index_list passages = {0};
  HCD_NEW(&context->scratch, on_boundary, hcd_point_count(work->grid));
  HCD_TRY(hcd_tabulate_faces(
      context, work->domain,
      (hcd_face_filter){work->is_delicate, 1, work->grid->dimension, work->locations}, &table));
  hcd_face face;
  hcd_face other;
  for (int64_t k = 0; k < table.faces.count; k = hcd_run_end(&table.faces, k)) {
    (void)hcd_face_at(&table, k, &face);
    for (int c = hcd_is_inner_face(&table, k) ? face.nodes.size : 0; c < face.nodes.size; c++)
      on_boundary[work->locations[face.nodes.at[c]]] = true;
  }
  for (int64_t k = 0; k < table.faces.count; k = hcd_run_end(&table.faces, k))
    if (hcd_is_inner_face(&table, k) && !is_wall(work, &table, k, on_boundary))
      HCD_APPEND(&context->scratch, passages, (hcd_index)k);
  for (int64_t p = 0; p < passages.count; p++) {
    const int64_t first = passages.items[p];
    (void)hcd_face_at(&table, first, &face);
    for (int64_t k = first + 1, end = hcd_run_end(&table.faces, first); k < end; k++) {
      (void)hcd_face_at(&table, k, &other);
      join(work, face.nodes, other.nodes);
    }
  }
  flatten(work);
  return HCD_OK;
}

hcd_status hcd_weld_by_place(hcd_grid *grid) {
  hcd_arena *scratch = &grid->arena.context->scratch;
  const hcd_index count = hcd_point_count(grid);
  welder work = {.grid = grid,
                 .domain = &grid->lists[HCD_DOMAIN],
                 .locations = grid->locations.items,
                 .welded = grid->welded.items};
  HCD_TRY(hcd_open_patch(grid, HCD_WALL_CELLS, &work.wall));
  HCD_TRY(hcd_open_patch(grid, HCD_WALL_POINTS, &work.tags));
  HCD_NEW(scratch, work.is_delicate, count);
  HCD_NEW(scratch, work.next_at_location, count);
  bool has_delicate = false;
  for (hcd_index i = 0; i < count; i++) {
    const hcd_index location = work.locations[i];
    if (!hcd_has_flag(grid, i, HCD_POINT_USED) || location == i)
      continue;
    if (hcd_has_flag(grid, location, HCD_POINT_SLIT) || is_at_wall(&work, i)) {
      has_delicate = true;
      work.is_delicate[i] = work.is_delicate[location] = true;
      work.next_at_location[i] = work.next_at_location[location];
      work.next_at_location[location] = i;
    } else {
      work.welded[i] = location;
    }
  }
  if (!has_delicate)
    return HCD_OK;
  HCD_TRY(join_copies_and_mates(&work));
  return join_across_faces(&work);
}
