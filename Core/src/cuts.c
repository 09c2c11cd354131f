#include "cuts.h"

#include "parallel.h"
#include "sort.h"

#include <stdatomic.h>

/* Points this share of their shortest edge apart were meant to be one. */
static const double TWIN_GAP = 1e-3;

enum { TWINS_COMPARED = 8 };

static bool are_joined(const hcd_mesh *mesh, hcd_index a, hcd_index b) {
  for (hcd_index n = mesh->neighbour_start[a]; n < mesh->neighbour_start[a + 1]; n++)
    if (mesh->neighbours[n] == b)
      return true;
  return false;
}

static bool are_twins(const hcd_mesh *mesh, hcd_index a, hcd_index b) {
  const double gap = TWIN_GAP * hcd_min(mesh->shortest_edge[a], mesh->shortest_edge[b]);
  return hcd_distance(mesh->points[a], mesh->points[b]) <= gap && !are_joined(mesh, a, b);
}

/* The same for nearly all points that differ by single-precision rounding. */
static uint64_t place_key(const hcd_mesh *mesh, hcd_index point) {
  const hcd_vec steps =
      hcd_scale(0x1p19 / mesh->size, hcd_subtract(mesh->points[point], mesh->points[0]));
  const double lift = 0x1p20 + 0.37; /* keeps round coordinates off the steps' borders */
  return (uint64_t)(steps.x + lift) << 42 | (uint64_t)(steps.y + lift) << 21 |
         (uint64_t)(steps.z + lift);
}

/* A cut along a wall that the user chose is meant. Any other may be a mistake. */
static bool may_be_cut(const hcd_sharp *sharp, hcd_index point) {
  return sharp->mesh->on_boundary[point] &&
         (sharp->wall->is_whole_boundary || sharp->standing[point] != HCD_ON_WALL);
}

hcd_status hcd_count_twins(const hcd_sharp *sharp, hcd_index *twins) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_keyed *places = NULL;
  HCD_NEW(&mesh->context->scratch, places, hcd_min(3.0 * mesh->facet_count, mesh->point_count));
  hcd_index count = 0;
  for (hcd_index i = 0; i < mesh->point_count && mesh->size > 0; i++)
    if (may_be_cut(sharp, i))
      places[count++] = (hcd_keyed){place_key(mesh, i), i};
  HCD_TRY(hcd_sort(mesh->context, count, places));
  for (hcd_index k = 0; k < count; k++)
    for (hcd_index other = k + 1;
         other < count && other <= k + TWINS_COMPARED && places[other].key == places[k].key;
         other++)
      if (are_twins(mesh, places[k].item, places[other].item)) {
        ++*twins;
        break;
      }
  return HCD_OK;
}

/* Whether `middle`, a neighbour of a, lies on the edge from a to b without being joined to b by a
 * cell that has all three. */
static bool hangs_on(const hcd_mesh *mesh, hcd_index a, hcd_index b, hcd_index middle) {
  const hcd_vec edge = hcd_subtract(mesh->points[b], mesh->points[a]);
  const hcd_vec way = hcd_subtract(mesh->points[middle], mesh->points[a]);
  const double squared = hcd_squared_length(edge);
  const double along = hcd_dot(way, edge);
  if (!(along > 0.1 * squared && along < 0.9 * squared))
    return false;
  const double gap = TWIN_GAP * hcd_min(mesh->shortest_edge[a], mesh->shortest_edge[middle]);
  if (hcd_squared_length(hcd_cross(way, edge)) > gap * gap * squared)
    return false;
  for (hcd_index s = mesh->star_start[middle]; s < mesh->star_start[middle + 1]; s++) {
    const hcd_index *p = mesh->cells[mesh->stars[s]].point;
    int shared = 0;
    for (int k = 0; k < 4; k++)
      shared += p[k] == a || p[k] == b;
    if (shared == 2)
      return false;
  }
  return true;
}

typedef struct hanging_job {
  const hcd_sharp *sharp;
  atomic_bool *hangs; /* [point_count] */
} hanging_job;

/* Where a large cell meets smaller ones that it does not match, both sides look like boundary. */
static void find_hanging_nodes(const void *data, hcd_range range) {
  const hanging_job *job = data;
  const hcd_mesh *mesh = job->sharp->mesh;
  for (hcd_index f = range.begin; f < range.end; f++)
    for (int k = 0; k < (mesh->dimension == 2 ? 1 : 3); k++) {
      const hcd_index a = mesh->facets[f].point[k];
      const hcd_index b = mesh->facets[f].point[(k + 1) % 3];
      if (!may_be_cut(job->sharp, a) && !may_be_cut(job->sharp, b))
        continue;
      for (hcd_index n = mesh->neighbour_start[a]; n < mesh->neighbour_start[a + 1]; n++)
        if (mesh->on_boundary[mesh->neighbours[n]] && hangs_on(mesh, a, b, mesh->neighbours[n]))
          job->hangs[mesh->neighbours[n]] = true;
    }
}

hcd_status hcd_count_hanging_nodes(const hcd_sharp *sharp, hcd_index *count) {
  const hcd_mesh *mesh = sharp->mesh;
  hanging_job job = {.sharp = sharp};
  HCD_NEW(&mesh->context->scratch, job.hangs, mesh->point_count);
  HCD_TRY(hcd_parallel_for(mesh->context, mesh->facet_count, find_hanging_nodes, &job));
  for (hcd_index i = 0; i < mesh->point_count; i++)
    *count += job.hangs[i];
  return HCD_OK;
}
