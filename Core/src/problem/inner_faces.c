/* A loaded patch inside the mesh is often a baffle, which paths would run through unnoticed. */
#include "cells/patch.h"
#include "problem/run.h"

hcd_status hcd_find_inner_faces(const hcd_run *run) {
  const hcd_grid *grid = &run->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  hcd_context *context = run->context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  hcd_cover_list covers;
  hcd_keyed_list faces = {0};
  hcd_patch obstacles;
  HCD_TRY(hcd_list_covers(grid, HCD_LOWER_CELLS, &covers));
  if (covers.count > 0)
    HCD_TRY(hcd_open_patch(grid, HCD_OBSTACLES, &obstacles));
  for (hcd_index k = 0; k < covers.count; k++) {
    hcd_face face;
    hcd_get_face(domain, covers.items[k].cell, covers.items[k].position, &face);
    const uint64_t key =
        hcd_point_set_of(face.nodes, NULL).key + (uint64_t)covers.items[k].patch_cell;
    if (hcd_cover(&obstacles, face.nodes) == 0)
      HCD_APPEND(&context->scratch, faces, (hcd_keyed){key, k});
  }
  HCD_TRY(hcd_sort_list(context, &faces));
  for (int64_t k = 1; k < faces.count; k++) {
    const hcd_cover_entry a = covers.items[faces.items[k - 1].item];
    const hcd_cover_entry b = covers.items[faces.items[k].item];
    if (faces.items[k - 1].key == faces.items[k].key &&
        hcd_point_set_of(hcd_nodes_of(domain, a.cell), NULL).key !=
            hcd_point_set_of(hcd_nodes_of(domain, b.cell), NULL).key)
      run->result->is_inner_face[grid->lists[HCD_LOWER_CELLS].entries.items[a.patch_cell].tag] =
          true;
  }
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
