#include "cells/face_table.h"

static bool has_enough_flags(hcd_nodes nodes, const hcd_face_filter *filter) {
  return !filter->flags || hcd_count_flagged(nodes, filter->flags) >= filter->least_flagged;
}

hcd_status hcd_tabulate_faces(hcd_context *context, const hcd_cell_list *cells,
                              hcd_face_filter filter, hcd_face_table *table) {
  *table = (hcd_face_table){.cells = cells};
  for (hcd_index cell = 0; cell < hcd_cell_count(cells); cell++) {
    HCD_TRY(hcd_poll_at(context, cell));
    if (!has_enough_flags(hcd_nodes_of(cells, cell), &filter))
      continue;
    const uint64_t cell_key = hcd_point_set_of(hcd_nodes_of(cells, cell), filter.names).key;
    for (hcd_face face = {0}; hcd_next_face(cells, cell, &face);) {
      if (!has_enough_flags(face.nodes, &filter))
        continue;
      const hcd_point_set set = hcd_point_set_of(face.nodes, filter.names);
      if (set.size < filter.least_size)
        continue;
      HCD_APPEND(&context->scratch, table->faces,
                 (hcd_keyed){set.key, (hcd_index)table->uses.count});
      HCD_APPEND(&context->scratch, table->uses, (hcd_face_use){cell, face.position, cell_key});
    }
  }
  return hcd_sort_list(context, &table->faces);
}

bool hcd_is_inner_face(const hcd_face_table *table, int64_t first) {
  for (int64_t entry = hcd_run_end(&table->faces, first) - 1; entry > first; entry--)
    if (hcd_use_at(table, entry)->cell_key != hcd_use_at(table, first)->cell_key)
      return true;
  return false;
}
