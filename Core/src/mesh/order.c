/* Copies the caller's mesh in an order that depends on its geometry alone. That keeps neighbours
 * close in memory, and the result free of the caller's numbering. */
#include "base/parallel.h"
#include "base/sort.h"
#include "mesh/mesh.h"

#include <stdlib.h>

/* Up to this length, insertion sort beats qsort. */
enum { SHORT_LIST = 32 };

static hcd_vec input_point(const double *points, hcd_index input, double factor) {
  const double *x = &points[3 * (size_t)input];
  return (hcd_vec){factor * x[0], factor * x[1], factor * x[2]};
}

/* Such a cell is an edge or a face at most, which its neighbours have too. */
static bool repeats_a_point(int dimension, const hcd_index *p) {
  return p[0] == p[1] || p[0] == p[2] || p[1] == p[2] ||
         (dimension == 3 && (p[0] == p[3] || p[1] == p[3] || p[2] == p[3]));
}

/* Sets the unit, the bounds and the size, which all ranks share. */
static hcd_status measure(hcd_mesh *mesh, const double *points, const hcd_keyed *used) {
  hcd_bounds box = hcd_empty_bounds();
  for (hcd_index i = 0; i < mesh->point_count; i++)
    hcd_extend(&box, input_point(points, used[i].item, 1));
  HCD_TRY(hcd_unite_bounds(mesh->context, &box));
  mesh->unit = hcd_unit_of(box);
  mesh->bounds =
      (hcd_bounds){hcd_scale(1 / mesh->unit, box.low), hcd_scale(1 / mesh->unit, box.high)};
  mesh->size = hcd_distance(mesh->bounds.low, mesh->bounds.high);
  return HCD_OK;
}

/* Numbers the used points along Morton's curve. */
static hcd_status order_points(hcd_mesh *mesh, const double *points, hcd_index cell_count,
                               const hcd_index *cells) {
  const int corners = mesh->dimension + 1;
  bool *is_used = NULL;
  hcd_keyed *used = NULL;
  HCD_NEW(&mesh->context->scratch, is_used, mesh->input_point_count);
  HCD_NEW(&mesh->context->scratch, used, mesh->input_point_count);
  for (hcd_index c = 0; c < cell_count; c++) {
    HCD_TRY(hcd_poll_at(mesh->context, c));
    const hcd_index *cell = &cells[(size_t)c * corners];
    if (!repeats_a_point(mesh->dimension, cell))
      for (int k = 0; k < corners; k++)
        is_used[cell[k]] = true;
  }
  for (hcd_index input = 0; input < mesh->input_point_count; input++)
    if (is_used[input])
      used[mesh->point_count++].item = input;

  HCD_TRY(measure(mesh, points, used));
  for (hcd_index i = 0; i < mesh->point_count; i++)
    used[i].key = hcd_morton_key(&mesh->bounds, mesh->size,
                                 input_point(points, used[i].item, 1 / mesh->unit));
  HCD_TRY(hcd_sort(mesh->context, mesh->point_count, used));

  HCD_NEW(&mesh->arena, mesh->point_of_input, mesh->input_point_count);
  HCD_NEW(&mesh->arena, mesh->input_of_point, mesh->point_count);
  HCD_NEW(&mesh->arena, mesh->points, mesh->point_count);
  for (hcd_index input = 0; input < mesh->input_point_count; input++)
    mesh->point_of_input[input] = HCD_NONE;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    mesh->point_of_input[used[i].item] = i;
    mesh->input_of_point[i] = used[i].item;
    mesh->points[i] = input_point(points, used[i].item, 1 / mesh->unit);
  }
  return HCD_OK;
}

static inline void order_pair(hcd_index *a, hcd_index *b) {
  const hcd_index low = *a < *b ? *a : *b;
  *b = *a < *b ? *b : *a;
  *a = low;
}

static inline hcd_cell renumbered_cell(const hcd_mesh *mesh, const hcd_index *input) {
  const hcd_index *number = mesh->point_of_input;
  hcd_cell cell = {{number[input[0]], number[input[1]], number[input[2]], HCD_NONE}};
  hcd_index *p = cell.point;
  order_pair(&p[0], &p[1]);
  order_pair(&p[1], &p[2]);
  order_pair(&p[0], &p[1]);
  if (mesh->dimension == 3) {
    p[3] = number[input[3]];
    order_pair(&p[2], &p[3]);
    order_pair(&p[1], &p[2]);
    order_pair(&p[0], &p[1]);
  }
  return cell;
}

/* Compares cells that have the same first point. */
static int compare_cells(const void *left, const void *right) {
  const hcd_index *a = ((const hcd_cell *)left)->point;
  const hcd_index *b = ((const hcd_cell *)right)->point;
  if (a[1] != b[1])
    return a[1] - b[1];
  return a[2] != b[2] ? a[2] - b[2] : a[3] - b[3];
}

typedef struct group_job {
  hcd_cell *cells;
  const hcd_index *group_end; /* [point_count]: a group is the cells with one first point */
} group_job;

static void sort_groups(const void *data, hcd_range range) {
  const group_job *job = data;
  for (hcd_index i = range.begin; i < range.end; i++) {
    const hcd_index start = i > 0 ? job->group_end[i - 1] : 0;
    const hcd_index count = job->group_end[i] - start;
    hcd_cell *group = &job->cells[start];
    if (count > SHORT_LIST)
      qsort(group, (size_t)count, sizeof *group, compare_cells);
    for (hcd_index k = 1; k < count; k++) {
      const hcd_cell moved = group[k];
      hcd_index place = k;
      for (; place > 0 && compare_cells(&group[place - 1], &moved) > 0; place--)
        group[place] = group[place - 1];
      group[place] = moved;
    }
  }
}

static hcd_status order_cells(hcd_mesh *mesh, hcd_index cell_count, const hcd_index *cells) {
  const size_t corners = (size_t)mesh->dimension + 1;
  hcd_index *next = NULL;
  HCD_NEW(&mesh->context->scratch, next, mesh->point_count + 1);
  for (hcd_index c = 0; c < cell_count; c++) {
    HCD_TRY(hcd_poll_at(mesh->context, c));
    if (!repeats_a_point(mesh->dimension, &cells[c * corners]))
      next[renumbered_cell(mesh, &cells[c * corners]).point[0] + 1]++;
  }
  hcd_accumulate(mesh->point_count, next);
  HCD_TRY(hcd_poll(mesh->context, 0.5));

  const hcd_index kept_count = next[mesh->point_count];
  HCD_NEW(&mesh->arena, mesh->cells, kept_count);
  for (hcd_index c = 0; c < cell_count; c++) {
    HCD_TRY(hcd_poll_at(mesh->context, c));
    if (!repeats_a_point(mesh->dimension, &cells[c * corners])) {
      const hcd_cell cell = renumbered_cell(mesh, &cells[c * corners]);
      mesh->cells[next[cell.point[0]]++] = cell;
    }
  }
  HCD_TRY(hcd_parallel_for(mesh->context, mesh->point_count, sort_groups,
                           &(group_job){mesh->cells, next}));

  hcd_index distinct = 0;
  for (hcd_index c = 0; c < kept_count; c++)
    if (c == 0 || memcmp(&mesh->cells[c], &mesh->cells[distinct - 1], sizeof(hcd_cell)) != 0)
      mesh->cells[distinct++] = mesh->cells[c];
  mesh->cell_count = distinct;
  return HCD_OK;
}

hcd_status hcd_order_mesh(hcd_mesh *mesh, const double *points, hcd_index cell_count,
                          const hcd_index *cells) {
  const hcd_allocation *checkpoint = mesh->context->scratch.newest;
  HCD_TRY(hcd_begin_stage(mesh->context, HCD_STAGE_ORDER));
  HCD_TRY(order_points(mesh, points, cell_count, cells));
  hcd_arena_rewind(&mesh->context->scratch, checkpoint);
  return order_cells(mesh, cell_count, cells);
}
