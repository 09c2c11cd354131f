#include "wall/marks.h"

#include "cells/centre.h"

static uint8_t rim_of(const hcd_index_list *ring, const hcd_index corner[3]) {
  uint8_t rim = 0;
  for (int64_t at = 0, last = ring->count - 1; at < ring->count; last = at++)
    for (int k = 0; k < 3; k++)
      if (hcd_pair_key(corner[k], corner[(k + 1) % 3]) ==
          hcd_pair_key(ring->items[last], ring->items[at]))
        rim |= 1 << k;
  return rim;
}

hcd_status hcd_mark_nodes(hcd_marks *marks, hcd_mark_role role, hcd_nodes nodes, int32_t label,
                          bool is_turned) {
  hcd_face_splitter *splitter = &marks->splitter;
  hcd_mark mark = {{.label = label}, role};
  splitter->triangles.count = 0;
  HCD_TRY(hcd_split_face(splitter, nodes, false));
  const hcd_nodes ring = {splitter->ring.items, (int)splitter->ring.count};
  if (ring.size < 3) {
    const bool is_swapped = (ring.at[0] != nodes.at[0]) != is_turned && ring.size == 2;
    mark.part.point[0] = ring.at[is_swapped];
    mark.part.point[1] = mark.part.point[2] = ring.at[ring.size == 2 && !is_swapped];
    mark.part.is_first = ring.size == marks->grid->dimension;
    HCD_APPEND(&marks->grid->arena, marks->list, mark);
  } else if (ring.size > 3) {
    const hcd_fan fan = hcd_fan_of(marks->grid->points.items, ring);
    mark.part.is_fanned = hcd_is_warped(&fan);
    mark.part.centre = fan.mean;
  }
  const bool is_flipped = splitter->is_reversed != is_turned;
  for (int64_t k = 0; k < splitter->triangles.count; k++) {
    const hcd_index *p = splitter->triangles.items[k].point;
    memcpy(mark.part.point, (hcd_index[]){p[0], p[1 + is_flipped], p[2 - is_flipped]},
           sizeof mark.part.point);
    mark.part.is_first = k == 0;
    mark.part.rim = mark.part.is_fanned ? rim_of(&splitter->ring, mark.part.point) : 0;
    HCD_APPEND(&marks->grid->arena, marks->list, mark);
  }
  return HCD_OK;
}

/* The area of a face. An edge of a cell has its normal on its right. */
static hcd_vec normal_of(const hcd_grid *grid, hcd_index cell, hcd_nodes face) {
  const hcd_vec *x = grid->points.items;
  if (grid->dimension == 3)
    return hcd_fan_of(x, face).area;
  return hcd_cross(hcd_subtract(x[face.at[1]], x[face.at[0]]),
                   hcd_upright(hcd_fan_of(x, hcd_nodes_of(&grid->lists[HCD_DOMAIN], cell)).area));
}

hcd_status hcd_mark_face(hcd_marks *marks, hcd_mark_role role, hcd_index cell, hcd_nodes face,
                         int32_t label, hcd_nodes like) {
  hcd_grid *grid = marks->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  if (role == HCD_MARK_WALL || role == HCD_MARK_BOUNDARY)
    HCD_APPEND(&grid->arena, marks->wall_faces,
               (hcd_keyed){hcd_point_set_of(face, NULL).key, cell});
  if (domain->entries.items[cell].is_foreign)
    return HCD_OK;
  const hcd_vec normal = normal_of(grid, cell, face);
  const hcd_vec wanted =
      like.size > 0 ? normal_of(grid, cell, like)
                    : hcd_subtract(hcd_mean_of(grid->points.items, hcd_nodes_of(domain, cell)),
                                   hcd_mean_of(grid->points.items, face));
  const bool is_turned = hcd_dot(normal, wanted) < 0;
  const int64_t first = marks->list.count;
  HCD_TRY(hcd_mark_nodes(marks, role, face, label, is_turned));
  for (int64_t k = first; role == HCD_MARK_SIDE && k < marks->list.count; k++)
    marks->list.items[k].part.outward = hcd_scale(is_turned ? 1 : -1, hcd_normalise(normal));
  return HCD_OK;
}

hcd_status hcd_drop_repeated_marks(hcd_marks *marks) {
  hcd_context *context = marks->grid->arena.context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  hcd_mark *items = marks->list.items;
  hcd_keyed_list keys = {0};
  bool *is_repeat = NULL;
  HCD_NEW(&context->scratch, is_repeat, marks->list.count);
  HCD_RESERVE(&context->scratch, keys, marks->list.count);
  for (hcd_index k = 0; k < marks->list.count; k++)
    keys.items[keys.count++] = (hcd_keyed){hcd_key_of_part(items[k].part.point) + items[k].role, k};
  HCD_TRY(hcd_sort_list(context, &keys));
  for (int64_t k = 1; k < keys.count; k++)
    is_repeat[keys.items[k].item] = keys.items[k].key == keys.items[k - 1].key;
  marks->list.count = 0;
  for (int64_t k = 0; k < keys.count; k++)
    if (!is_repeat[k])
      items[marks->list.count++] = items[k];
    else if (items[k].role == HCD_MARK_FREE)
      HCD_TRY(hcd_add_shapes(&marks->grid->arena, marks->grid->points.items, &items[k].part,
                             (hcd_vec){0}, &marks->repeats));
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}

hcd_status hcd_shapes_of_marks(const hcd_marks *marks, bool only_free, hcd_wall_shapes *shapes) {
  hcd_grid *grid = marks->grid;
  *shapes = (hcd_wall_shapes){0};
  for (int64_t k = 0; k < marks->list.count; k++) {
    const hcd_mark *mark = &marks->list.items[k];
    if (only_free ? mark->role == HCD_MARK_FREE : mark->role <= HCD_MARK_BOUNDARY)
      HCD_TRY(hcd_add_shapes(&grid->arena, grid->points.items, &mark->part, (hcd_vec){0}, shapes));
  }
  HCD_ALLGATHER_LIST(&grid->arena, *shapes);
  return HCD_OK;
}
