/* Orders the rows so that an incomplete factorisation is nearly exact: away from the wall, and
 * along each line of closely coupled points. Such lines cross a boundary layer that the paths run
 * along. Each is in reverse Cuthill-McKee order, without the sort by degree. */
#include "base/sort.h"
#include "viscous/assembly.h"

/* An edge this share of nu, and of its points' cell sizes, is twice as stiff as those upwind. */
static const double CLOSE_EDGE = 0.7;

static double reach_of(const hcd_equations *equations, hcd_index point) {
  return CLOSE_EDGE * hcd_min(equations->sharp->cell_size[point], equations->viscosity);
}

static bool are_close(const hcd_equations *equations, hcd_index a, hcd_index b) {
  const hcd_vec *x = equations->mesh->points;
  const double reach = hcd_min(reach_of(equations, a), reach_of(equations, b));
  return hcd_squared_length(hcd_subtract(x[a], x[b])) < reach * reach;
}

/* Lists the points closely coupled to `first`, breadth first, and gives their count. */
static hcd_index list_cluster(const hcd_equations *equations, hcd_index first, bool *is_listed,
                              hcd_index *cluster) {
  const hcd_mesh *mesh = equations->mesh;
  hcd_index count = 0;
  cluster[count++] = first;
  is_listed[first] = true;
  for (hcd_index k = 0; k < count; k++) {
    const hcd_index i = cluster[k];
    if (mesh->shortest_edge[i] >= reach_of(equations, i))
      continue;
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++) {
      const hcd_index j = mesh->neighbours[n];
      if (!is_listed[j] && are_close(equations, i, j)) {
        is_listed[j] = true;
        cluster[count++] = j;
      }
    }
  }
  return count;
}

hcd_status hcd_order_rows(hcd_equations *equations) {
  const hcd_mesh *mesh = equations->mesh;
  hcd_arena *scratch = &mesh->context->scratch;
  HCD_NEW(scratch, equations->row_of_point, mesh->point_count);
  HCD_NEW(scratch, equations->point_of_row, mesh->point_count);
  const hcd_allocation *checkpoint = scratch->newest;
  hcd_keyed *order = NULL;
  bool *is_listed = NULL;
  HCD_NEW(scratch, order, mesh->point_count);
  HCD_NEW(scratch, is_listed, mesh->point_count);
  /* Six digits order the rows well, and spare the sort half its passes. */
  for (hcd_index i = 0; i < mesh->point_count; i++)
    order[i] = (hcd_keyed){hcd_key_of(equations->sharp->distance[i]) >> 31, i};
  HCD_TRY(hcd_sort(mesh->context, mesh->point_count, order));

  /* Reversed, a cluster leaves each of its rows one close neighbour after it, so eliminating the
   * row fills nothing in. */
  hcd_index row_count = 0;
  for (hcd_index k = 0; k < mesh->point_count; k++) {
    HCD_TRY(hcd_poll_at(mesh->context, k));
    if (is_listed[order[k].item])
      continue;
    hcd_index *cluster = &equations->point_of_row[row_count];
    for (hcd_index left = list_cluster(equations, order[k].item, is_listed, cluster); left > 0;
         left--)
      equations->row_of_point[cluster[left - 1]] = row_count++;
  }
  for (hcd_index i = 0; i < mesh->point_count; i++)
    equations->point_of_row[equations->row_of_point[i]] = i;
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}
