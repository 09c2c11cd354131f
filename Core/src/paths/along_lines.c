/* A path on a mesh of lines follows Dijkstra's predecessors. */
#include "base/closest_point.h"
#include "paths/path.h"

hcd_status hcd_keep_line_graph(hcd_tracer *tracer, const hcd_line_graph *graph) {
  hcd_triangle *shapes = NULL;
  HCD_NEW(&tracer->arena.context->scratch, shapes, graph->lines.count);
  for (int64_t k = 0; k < graph->nodes.count; k++)
    HCD_APPEND(&tracer->arena, tracer->graph.nodes, graph->nodes.items[k]);
  for (int64_t k = 0; k < graph->lines.count; k++) {
    HCD_APPEND(&tracer->arena, tracer->graph.lines, graph->lines.items[k]);
    for (int corner = 0; corner < 3; corner++)
      shapes[k].corner[corner] = graph->nodes.items[graph->lines.items[k].end[corner > 0]].place;
  }
  return hcd_build_bvh(&tracer->arena, (hcd_index)graph->lines.count, shapes, &tracer->tree);
}

typedef struct departure {
  const hcd_tracer *tracer;
  hcd_vec x;
  hcd_index *node; /* the first of the best path so far */
  double *length;
} departure;

/* Several lines may hold the start: at a branch, and beside a wall amid a line. Gives whether
 * this one is wall itself. */
static bool try_line(const void *data, hcd_index item) {
  const departure *from = data;
  const hcd_tracer *tracer = from->tracer;
  if (hcd_length(hcd_offset_to_triangle(from->x, &tracer->tree.triangles[item])) >
      8 * HCD_ARITHMETIC_ERROR)
    return false;
  const hcd_line *line = &tracer->graph.lines.items[tracer->tree.given_as[item]];
  for (int k = 0; k < 2; k++) {
    const hcd_index end = line->end[k];
    const hcd_graph_node *node = &tracer->graph.nodes.items[end];
    const double length = node->distance + hcd_distance(from->x, node->place);
    *from->node = length < *from->length ? end : *from->node;
    *from->length = hcd_min(length, *from->length);
  }
  return line->is_wall;
}

hcd_status hcd_trace_along_lines(hcd_path *path, hcd_vec start, bool *is_on_lines) {
  const hcd_bvh *tree = &path->tracer->tree;
  const hcd_graph_node *nodes = path->tracer->graph.nodes.items;
  const hcd_nearest_item nearest = hcd_find_nearest_item(tree, NULL, start, 0, INFINITY);
  *is_on_lines = nearest.item != HCD_NONE &&
                 hcd_length(nearest.offset) <=
                     hcd_longest_side(&tree->triangles[nearest.item]) + HCD_MESHING_TOLERANCE;
  if (!*is_on_lines)
    return HCD_OK;
  hcd_index node = HCD_NONE;
  const departure from = {path->tracer, hcd_add(start, nearest.offset), &node, &(double){INFINITY}};
  const bool is_on_wall =
      hcd_any_near_segment(tree, from.x, (hcd_vec){0}, HCD_MESHING_TOLERANCE, try_line, &from);
  for (int k = 0; node != HCD_NONE && k <= is_on_wall; k++)
    HCD_APPEND(path->arena, path->corners, (hcd_path_corner){.x = from.x});
  for (; !is_on_wall && node != HCD_NONE; node = nodes[node].previous)
    HCD_APPEND(path->arena, path->corners, (hcd_path_corner){.x = nodes[node].place});
  return HCD_OK;
}
