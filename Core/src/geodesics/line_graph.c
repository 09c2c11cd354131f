#include "geodesics/line_graph.h"

#include "base/heap.h"

hcd_status hcd_measure_along_lines(hcd_context *context, const hcd_line_graph *graph) {
  const hcd_allocation *checkpoint = context->scratch.newest;
  const hcd_index count = (hcd_index)graph->nodes.count;
  hcd_graph_node *nodes = graph->nodes.items;
  hcd_keyed_list neighbours = {0};
  hcd_heap waiting = {0};
  HCD_RESERVE(&context->scratch, neighbours, 2 * graph->lines.count);
  for (int64_t k = 0; k < 2 * graph->lines.count; k++) {
    const hcd_index *end = graph->lines.items[k / 2].end;
    neighbours.items[neighbours.count++] = (hcd_keyed){(uint64_t)end[k % 2], end[1 - k % 2]};
  }
  HCD_TRY(hcd_sort_list(context, &neighbours));
  HCD_TRY(hcd_create_heap(&context->scratch, count, &waiting));
  for (hcd_index i = 0; i < count; i++)
    if (nodes[i].distance == 0)
      hcd_heap_push(&waiting, i, 0);

  for (int64_t step = 0; hcd_heap_least(&waiting) < INFINITY; step++) {
    HCD_TRY(hcd_poll_at(context, step));
    const hcd_index i = hcd_heap_pop(&waiting).item;
    for (int64_t k = hcd_lower_bound(&neighbours, (uint64_t)i);
         k < neighbours.count && neighbours.items[k].key == (uint64_t)i; k++) {
      hcd_graph_node *next = &nodes[neighbours.items[k].item];
      const double distance = nodes[i].distance + hcd_distance(nodes[i].place, next->place);
      if (distance < next->distance ||
          (distance == next->distance && distance > nodes[i].distance &&
           nodes[i].label < next->label)) {
        *next = (hcd_graph_node){next->place, distance, i, nodes[i].foot, nodes[i].label};
        hcd_heap_push(&waiting, neighbours.items[k].item, distance);
      }
    }
  }
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
