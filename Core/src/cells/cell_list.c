#include "cells/cell_list.h"

/* Each face is its size and then its corners, anticlockwise from outside. A 0 ends the list. */
static const uint8_t TETRAHEDRON[] = {3, 0, 1, 3, 3, 1, 2, 3, 3, 2, 0, 3, 3, 0, 2, 1, 0};
static const uint8_t PYRAMID[] = {4, 0, 3, 2, 1, 3, 0, 1, 4, 3, 1, 2, 4, 3, 2, 3, 4, 3, 3, 0, 4, 0};
static const uint8_t WEDGE[] = {3, 0, 1, 2, 3, 3, 5, 4, 4, 0, 3, 4,
                                1, 4, 1, 4, 5, 2, 4, 2, 5, 3, 0, 0};
static const uint8_t HEXAHEDRON[] = {4, 0, 4, 7, 3, 4, 1, 2, 6, 5, 4, 0, 1, 5, 4, 4,
                                     3, 7, 6, 2, 4, 0, 3, 2, 1, 4, 4, 5, 6, 7, 0};

static const uint8_t *const FACES[] = {[HCD_SHAPE_TETRAHEDRON] = TETRAHEDRON,
                                       [HCD_SHAPE_PYRAMID] = PYRAMID,
                                       [HCD_SHAPE_WEDGE] = WEDGE,
                                       [HCD_SHAPE_HEXAHEDRON] = HEXAHEDRON};

hcd_status hcd_add_cell(hcd_arena *arena, hcd_cell_list *list, hcd_cell_entry entry,
                        hcd_nodes nodes) {
  if (list->nodes.count + nodes.size > INT32_MAX)
    HCD_FAIL(arena->context, HCD_ERROR_LIMIT,
             "The cells have more corners than the limit of %d. Use a coarser mesh, or more ranks.",
             INT32_MAX);
  HCD_RESERVE(arena, list->nodes, nodes.size);
  entry.start = (hcd_index)list->nodes.count;
  entry.size = nodes.size;
  HCD_APPEND(arena, list->entries, entry);
  if (nodes.at)
    memcpy(&list->nodes.items[entry.start], nodes.at, nodes.size * sizeof *nodes.at);
  list->nodes.count += nodes.size;
  return HCD_OK;
}

bool hcd_next_face(const hcd_cell_list *list, hcd_index cell, hcd_face *face) {
  const hcd_nodes nodes = hcd_nodes_of(list, cell);
  const hcd_shape shape = hcd_shape_of(list, cell);
  const int at = face->position = face->next;
  if (shape >= HCD_SHAPE_TETRAHEDRON && shape != HCD_SHAPE_POLYHEDRON) {
    const uint8_t *corners = &FACES[shape][at];
    face->nodes = (hcd_nodes){face->store, corners[0]};
    for (int k = 0; k < corners[0]; k++)
      face->store[k] = nodes.at[corners[k + 1]];
    face->next += corners[0] + 1;
    return corners[0] > 0;
  }
  if (at >= nodes.size)
    return false;
  if (shape == HCD_SHAPE_POLYHEDRON) {
    while (nodes.at[face->next] != HCD_NONE)
      face->next++;
    face->nodes = (hcd_nodes){&nodes.at[at], face->next - at};
  } else {
    face->store[0] = nodes.at[at];
    face->store[1] = nodes.at[at + 1 < nodes.size ? at + 1 : 0];
    face->nodes = (hcd_nodes){face->store, 2};
  }
  face->next++;
  return true;
}

static hcd_index name_of(hcd_index point, const hcd_index *names) {
  return names && point != HCD_NONE ? names[point] : point;
}

hcd_point_set hcd_point_set_of(hcd_nodes nodes, const hcd_index *names) {
  hcd_point_set set = {0};
  for (int k = 0; k < nodes.size; k++) {
    const hcd_index name = name_of(nodes.at[k], names);
    bool is_new = name != HCD_NONE;
    for (int before = 0; is_new && before < k; before++)
      is_new = name_of(nodes.at[before], names) != name;
    set.key += is_new ? hcd_hash((uint64_t)name) : 0;
    set.size += is_new;
  }
  return set;
}
