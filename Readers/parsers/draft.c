/* Fills a draft, in the steps that both formats share. */
#include "draft.h"

hcd_status hcd_draft_check_limit(hcd_context *context, int64_t count, const char *things) {
  if (count > HCD_MAX_COUNT)
    HCD_FAIL(context, HCD_ERROR_LIMIT, "The file has more than %d %s. Use a coarser mesh.",
             HCD_MAX_COUNT, things);
  return HCD_OK;
}

hcd_status hcd_scan_point(hcd_scanner *scanner, int dimension, hcd_draft *draft) {
  double x[3] = {0};
  for (int axis = 0; axis < dimension; axis++)
    HCD_TRY(hcd_scan_real(scanner, "a coordinate", &x[axis]));
  HCD_APPEND(&scanner->context->scratch, draft->points, (hcd_vec){x[0], x[1], x[2]});
  return hcd_draft_check_limit(scanner->context, draft->points.count, "points");
}

hcd_status hcd_scan_cell(hcd_scanner *scanner, int bytes, hcd_draft_cell cell, hcd_draft *draft) {
  hcd_arena *scratch = &scanner->context->scratch;
  cell.first_node = draft->nodes.count;
  HCD_RESERVE(scratch, draft->nodes, cell.form->node_count);
  for (int k = 0; k < cell.form->node_count; k++)
    HCD_TRY(hcd_scan_integer(scanner, bytes, "the number of a node", 0, INT64_MAX,
                             &draft->nodes.items[draft->nodes.count++]));
  HCD_APPEND(scratch, draft->cells, cell);
  return hcd_draft_check_limit(scanner->context, draft->cells.count, "elements");
}

hcd_status hcd_draft_find_nodes(const hcd_scanner *scanner, const hcd_tag_map *map,
                                int64_t first_point, int64_t first_cell, hcd_draft *draft) {
  for (int64_t c = first_cell; c < draft->cells.count; c++) {
    const hcd_draft_cell *cell = &draft->cells.items[c];
    int64_t *nodes = &draft->nodes.items[cell->first_node];
    for (int k = 0; k < cell->form->node_count; k++) {
      const hcd_index point = hcd_tag_map_find(map, nodes[k]);
      if (point < 0)
        HCD_FAULT(scanner, cell->where,
                  "the element uses node %lld, which the file does not have. Mend the file, or "
                  "save the mesh again.",
                  (long long)nodes[k]);
      nodes[k] = first_point + point;
    }
  }
  return HCD_OK;
}
