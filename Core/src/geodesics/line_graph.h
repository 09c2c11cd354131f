/* The distance along a mesh of lines, by Dijkstra's algorithm. */
#ifndef HCD_LINE_GRAPH_H
#define HCD_LINE_GRAPH_H

#include "base/sort.h"

typedef struct hcd_line {
  hcd_index end[2];
  bool is_wall; /* all along, with this label */
  int32_t label;
} hcd_line;

typedef struct hcd_graph_node {
  hcd_vec place;
  double distance;    /* infinite where no path leads */
  hcd_index previous; /* the next node towards the wall, or HCD_NONE */
  hcd_index foot;     /* the node where the path ends */
  int32_t label;
} hcd_graph_node;

/* A wall amid a line is a node of its own, with a further line to each of that one's ends. */
typedef struct hcd_line_graph {
  HCD_LIST(hcd_graph_node) nodes;
  HCD_LIST(hcd_line) lines;
} hcd_line_graph;

/* Spreads from the nodes whose distance is 0. Of equally near ones, the lowest label wins. */
hcd_status hcd_measure_along_lines(hcd_context *context, const hcd_line_graph *graph);

#endif
