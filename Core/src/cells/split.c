#include "cells/split.h"

#include <stdlib.h>

typedef struct split_work {
  hcd_grid *grid;
  hcd_face_splitter *splitter;
  hcd_simplices *simplices;
  /* For each point, the centres of the cells whose lowest point it is: the latest, and from each
   * the one before. 0 ends the chain. */
  hcd_index *latest_centre;
  hcd_index_list earlier_centre;
} split_work;

/* Exact for undamaged cells that need no centre, so that the largest array is allocated once. */
static int64_t estimate_simplices(const hcd_cell_list *domain) {
  int64_t count = 0;
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    const hcd_shape shape = hcd_shape_of(domain, cell);
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    if (shape == HCD_SHAPE_POLYHEDRON)
      for (hcd_face face = {0}; hcd_next_face(domain, cell, &face);)
        count += face.nodes.size > 2 ? face.nodes.size - 2 : 0;
    else
      count +=
          nodes.size - (shape < HCD_SHAPE_TETRAHEDRON || shape == HCD_SHAPE_HEXAHEDRON ? 2 : 3);
  }
  return count;
}

static int compare_triangles(const void *left, const void *right) {
  return memcmp(left, right, sizeof(hcd_corners));
}

/* Weighs by area, so that hanging nodes do not pull it aside. Sorting fixes the rounding. */
static hcd_vec centre_of_faces(const hcd_face_splitter *splitter, hcd_vec origin) {
  const hcd_vec *x = splitter->grid->points.items;
  qsort(splitter->triangles.items, (size_t)splitter->triangles.count, sizeof(hcd_corners),
        compare_triangles);
  hcd_vec moment = {0};
  double total = 0;
  for (int64_t k = 0; k < splitter->triangles.count; k++) {
    const hcd_index *p = splitter->triangles.items[k].point;
    const double area =
        hcd_length(hcd_cross(hcd_subtract(x[p[1]], x[p[0]]), hcd_subtract(x[p[2]], x[p[0]])));
    for (int corner = 0; corner < 3; corner++)
      moment = hcd_add_scaled(moment, area, hcd_subtract(x[p[corner]], origin));
    total += 3 * area;
  }
  return total > 0 ? hcd_add_scaled(origin, 1 / total, moment) : origin;
}

/* The copies of a cell, such as ghosts, share one centre, so that their simplices are copies too.
 */
static hcd_status find_centre(split_work *work, hcd_index lowest, hcd_index *centre) {
  hcd_grid *grid = work->grid;
  const hcd_index first = work->simplices->first_centre;
  const hcd_vec place = centre_of_faces(work->splitter, grid->points.items[lowest]);
  if (!work->latest_centre)
    HCD_NEW(&grid->arena, work->latest_centre, first);
  HCD_RESERVE(&grid->arena, work->earlier_centre, 1);
  for (*centre = work->latest_centre[lowest]; *centre != 0;
       *centre = work->earlier_centre.items[*centre - first])
    if (hcd_distance(grid->points.items[*centre], place) == 0)
      return HCD_OK;
  work->earlier_centre.items[work->earlier_centre.count++] = work->latest_centre[lowest];
  *centre = work->latest_centre[lowest] = hcd_point_count(grid);
  HCD_APPEND(&grid->arena, grid->points, place);
  return HCD_OK;
}

/* A cone over the faces. Its apex can be the lowest point if the faces there fan out from it. */
static hcd_status split_solid(split_work *work, hcd_index cell) {
  hcd_face_splitter *splitter = work->splitter;
  const hcd_cell_list *domain = &work->grid->lists[HCD_DOMAIN];
  hcd_index_list *nodes = &work->simplices->nodes;
  bool needs_centre = hcd_shape_of(domain, cell) == HCD_SHAPE_POLYHEDRON;
  for (hcd_face face = {0}; hcd_next_face(domain, cell, &face);) {
    HCD_TRY(hcd_split_face(splitter, face.nodes, false));
    needs_centre |= !splitter->is_fan;
  }
  const hcd_nodes corners = hcd_nodes_of(domain, cell);
  hcd_index apex = corners.at[hcd_find_lowest(work->grid, corners)];
  if (needs_centre) {
    HCD_TRY(find_centre(work, apex, &apex));
    HCD_APPEND(&work->grid->arena, work->simplices->centres, (hcd_keyed){cell, apex});
  }
  for (int64_t k = 0; k < splitter->triangles.count; k++) {
    const hcd_index *p = splitter->triangles.items[k].point;
    if (p[0] == apex || p[1] == apex || p[2] == apex)
      continue;
    HCD_RESERVE(&work->grid->arena, *nodes, 4);
    memcpy(&nodes->items[nodes->count], (hcd_index[]){apex, p[0], p[1], p[2]}, 4 * sizeof *p);
    nodes->count += 4;
  }
  return HCD_OK;
}

static hcd_status split_cell(split_work *work, hcd_index cell) {
  hcd_face_splitter *splitter = work->splitter;
  const hcd_cell_list *domain = &work->grid->lists[HCD_DOMAIN];
  hcd_nodes corners = hcd_nodes_of(domain, cell);
  splitter->triangles.count = 0;
  if (work->grid->dimension == 3 && hcd_shape_of(domain, cell) != HCD_SHAPE_TETRAHEDRON)
    return split_solid(work, cell);
  if (corners.size > work->grid->dimension + 1) {
    HCD_TRY(hcd_split_face(splitter, corners, true));
    corners = (hcd_nodes){(const hcd_index *)splitter->triangles.items,
                          3 * (int)splitter->triangles.count};
  }
  hcd_index_list *nodes = &work->simplices->nodes;
  HCD_RESERVE(&work->grid->arena, *nodes, corners.size);
  memcpy(&nodes->items[nodes->count], corners.at, corners.size * sizeof *corners.at);
  nodes->count += corners.size;
  return HCD_OK;
}

static bool is_all_simplices(const hcd_grid *grid) {
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++)
    if (grid->dimension == 3 ? hcd_shape_of(domain, cell) != HCD_SHAPE_TETRAHEDRON
                             : hcd_nodes_of(domain, cell).size != 3)
      return false;
  return true;
}

hcd_status hcd_split_domain(hcd_face_splitter *splitter, hcd_simplices *simplices) {
  hcd_grid *grid = splitter->grid;
  hcd_context *context = grid->arena.context;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  const char *name = "cells once split into triangles or tetrahedra";
  const int width = grid->dimension + 1;
  *simplices = (hcd_simplices){.first_centre = hcd_point_count(grid)};
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_SPLIT));
  if (!grid->has_welds && !context->ranks && is_all_simplices(grid)) {
    simplices->nodes = domain->nodes;
    return HCD_OK;
  }
  const int64_t count = estimate_simplices(domain);
  HCD_TRY(hcd_require_count(context, count, name));
  HCD_TRY(hcd_require_memory(context,
                             (HCD_MESH_BYTES_PER_CELL + 4 * sizeof(hcd_index)) * (double)count +
                                 HCD_MESH_BYTES_PER_POINT * hcd_point_count(grid),
                             "The mesh", HCD_LESS_MEMORY));
  /* The spare room is for solids that need a centre. It costs no memory while it is untouched. */
  HCD_RESERVE(&grid->arena, simplices->nodes, width * (count + count / 4));
  split_work work = {.grid = grid, .splitter = splitter, .simplices = simplices};
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(context, cell));
    HCD_TRY(split_cell(&work, cell));
    if (!domain->entries.items[cell].is_foreign)
      simplices->foreign_begin = simplices->nodes.count;
  }
  simplices->foreign_end = simplices->nodes.count;
  HCD_TRY(hcd_require_count(context, simplices->nodes.count / width, name));
  return grid->dimension == 3 && grid->has_welds ? hcd_fill_gaps(grid, &simplices->nodes) : HCD_OK;
}
