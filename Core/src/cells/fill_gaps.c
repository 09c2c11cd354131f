/* The open triangles among welded points make sheets, across the edges that just two of them have;
 * four meet where two gaps do. The sheets on the two sides of a gap have the same points. */
#include "base/disjoint_sets.h"
#include "cells/split.h"

/* A face of a refined octree cell has up to eight corners, and one of a dual mesh a few more. */
enum { MOST_CORNERS = 16, MOST_TRIANGLES = 4 * MOST_CORNERS };

/* In widths of its largest triangle. A larger warp would let a small closed cavity pass for a gap.
 */
static const double LARGEST_WARP = 0.5;

typedef HCD_LIST(hcd_corners) triangle_list;

static uint64_t edge_key(const hcd_corners *triangle, int edge) {
  return hcd_hash(triangle->point[edge]) + hcd_hash(triangle->point[(edge + 1) % 3]);
}

static hcd_corners side_of(const hcd_index *tetrahedra, hcd_index opposite) {
  const hcd_index *corners = &tetrahedra[opposite - opposite % 4];
  return (hcd_corners){
      {corners[(opposite + 1) % 4], corners[(opposite + 2) % 4], corners[(opposite + 3) % 4]}};
}

/* Those that have a tetrahedron, or copies of it, on one side only. */
static hcd_status find_open_triangles(const hcd_grid *grid, const hcd_index_list *tetrahedra,
                                      triangle_list *open) {
  hcd_context *context = grid->arena.context;
  const hcd_index *nodes = tetrahedra->items;
  uint8_t *is_welded = NULL;
  hcd_keyed_list sides = {0};
  HCD_NEW(&context->scratch, is_welded, hcd_point_count(grid));
  for (hcd_index i = 0; i < grid->welded.count; i++)
    if (hcd_has_flag(grid, i, HCD_POINT_USED) && grid->welded.items[i] != i)
      is_welded[grid->welded.items[i]] = true;
  for (hcd_index i = 0; i < grid->cut_from.count; i++)
    is_welded[i] = is_welded[grid->cut_from.items[i]];
  for (hcd_index first = 0; first < tetrahedra->count; first += 4) {
    const int joints = hcd_count_flagged((hcd_nodes){&nodes[first], 4}, is_welded);
    for (hcd_index opposite = first; joints >= 3 && opposite < first + 4; opposite++)
      if (joints - is_welded[nodes[opposite]] == 3) {
        const hcd_corners side = side_of(nodes, opposite);
        HCD_APPEND(&context->scratch, sides,
                   (hcd_keyed){hcd_point_set_of((hcd_nodes){side.point, 3}, NULL).key, opposite});
      }
  }
  HCD_TRY(hcd_sort_list(context, &sides));
  for (int64_t first = 0, end = 0; first < sides.count; first = end) {
    bool is_open = true;
    for (end = first; end < sides.count && sides.items[end].key == sides.items[first].key; end++)
      is_open &= nodes[sides.items[end].item] == nodes[sides.items[first].item];
    if (is_open)
      HCD_APPEND(&context->scratch, *open, side_of(nodes, sides.items[first].item));
  }
  return HCD_OK;
}

typedef struct sheet {
  int triangle_count, corner_count;
  hcd_corners triangles[MOST_TRIANGLES];
  hcd_index corners[MOST_CORNERS];
} sheet;

/* Collects a run of triangles. Gives false if they are too many to be a gap's. */
static bool collect(const triangle_list *open, const hcd_keyed_list *order, int64_t first,
                    sheet *found) {
  found->triangle_count = found->corner_count = 0;
  for (int64_t k = first; k < order->count && order->items[k].key == order->items[first].key; k++) {
    if (found->triangle_count == MOST_TRIANGLES)
      return false;
    const hcd_corners triangle = open->items[order->items[k].item];
    found->triangles[found->triangle_count++] = triangle;
    for (int c = 0; c < 3; c++) {
      if (hcd_holds_point((hcd_nodes){found->corners, found->corner_count}, triangle.point[c]))
        continue;
      if (found->corner_count == MOST_CORNERS)
        return false;
      found->corners[found->corner_count++] = triangle.point[c];
    }
  }
  return true;
}

/* Sorts the triangles of small sheets by their sheet's points. */
static hcd_status group_sheets(hcd_context *context, const triangle_list *open,
                               hcd_keyed_list *groups) {
  hcd_keyed_list edges = {0};
  hcd_keyed_list sheets = {0};
  hcd_index *sheet_of = NULL;
  HCD_TRY(hcd_create_sets(&context->scratch, open->count, &sheet_of));
  for (hcd_index k = 0; k < 3 * open->count; k++)
    HCD_APPEND(&context->scratch, edges, (hcd_keyed){edge_key(&open->items[k / 3], k % 3), k / 3});
  HCD_TRY(hcd_sort_list(context, &edges));
  for (int64_t k = 0; k < edges.count; k = hcd_run_end(&edges, k))
    if (hcd_run_end(&edges, k) == k + 2)
      hcd_unite(sheet_of, edges.items[k].item, edges.items[k + 1].item);
  for (hcd_index k = 0; k < open->count; k++)
    HCD_APPEND(&context->scratch, sheets, (hcd_keyed){hcd_root_of(sheet_of, k), k});
  HCD_TRY(hcd_sort_list(context, &sheets));
  for (int64_t first = 0; first < sheets.count; first = hcd_run_end(&sheets, first)) {
    sheet found;
    if (!collect(open, &sheets, first, &found))
      continue;
    const uint64_t key = hcd_point_set_of((hcd_nodes){found.corners, found.corner_count}, NULL).key;
    for (int k = 0; k < found.triangle_count; k++)
      HCD_APPEND(&context->scratch, *groups, (hcd_keyed){key, sheets.items[first + k].item});
  }
  return hcd_sort_list(context, groups);
}

/* A true boundary is closed too, but it is far from flat, or a slit with two points at one place.
 */
static bool is_gap(const sheet *both, const hcd_vec *x) {
  hcd_vec normal = {0};
  for (int k = 0; k < 3 * both->triangle_count; k++) {
    const hcd_corners *triangle = &both->triangles[k / 3];
    int sharing = 0;
    for (int other = 0; other < 3 * both->triangle_count; other++)
      sharing += edge_key(&both->triangles[other / 3], other % 3) == edge_key(triangle, k % 3);
    if (sharing != 2)
      return false;
    const hcd_index *p = triangle->point;
    const hcd_vec own = hcd_cross(hcd_subtract(x[p[1]], x[p[0]]), hcd_subtract(x[p[2]], x[p[0]]));
    normal = hcd_squared_length(own) > hcd_squared_length(normal) ? own : normal;
  }
  const double allowed = LARGEST_WARP * sqrt(hcd_length(normal)) * hcd_length(normal);
  for (int k = 0; k < both->corner_count; k++) {
    if (fabs(hcd_dot(hcd_subtract(x[both->corners[k]], x[both->corners[0]]), normal)) > allowed)
      return false;
    for (int other = 0; other < k; other++)
      if (hcd_distance(x[both->corners[k]], x[both->corners[other]]) == 0)
        return false;
  }
  return true;
}

hcd_status hcd_fill_gaps(hcd_grid *grid, hcd_index_list *tetrahedra) {
  hcd_context *context = grid->arena.context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  triangle_list open = {0};
  hcd_keyed_list groups = {0};
  HCD_TRY(find_open_triangles(grid, tetrahedra, &open));
  HCD_TRY(group_sheets(context, &open, &groups));
  for (int64_t first = 0; first < groups.count; first = hcd_run_end(&groups, first)) {
    sheet both;
    if (!collect(&open, &groups, first, &both) || !is_gap(&both, grid->points.items))
      continue;
    const hcd_index apex =
        both.corners[hcd_find_lowest(grid, (hcd_nodes){both.corners, both.corner_count})];
    for (int k = 0; k < both.triangle_count; k++) {
      const hcd_index *p = both.triangles[k].point;
      for (int c = hcd_holds_point((hcd_nodes){p, 3}, apex) ? 4 : 0; c < 4; c++)
        HCD_APPEND(&grid->arena, *tetrahedra, c == 3 ? apex : p[c]);
    }
  }
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
