/* The cells at each point, and the points joined to it. */
#include "base/parallel.h"
#include "base/sort.h"
#include "mesh/mesh.h"

static hcd_status find_stars(hcd_mesh *mesh) {
  const int corners = mesh->dimension + 1;
  hcd_arena_free(&mesh->arena, mesh->star_start);
  HCD_NEW(&mesh->arena, mesh->star_start, mesh->point_count + 2);
  HCD_NEW(&mesh->arena, mesh->stars, mesh->cell_count * corners);
  hcd_index *next = mesh->star_start + 1; /* filling a star moves its entry to the next's start */
  for (hcd_index c = 0; c < mesh->cell_count; c++) {
    HCD_TRY(hcd_poll_at(mesh->context, c));
    for (int k = 0; k < corners; k++)
      next[mesh->cells[c].point[k] + 1]++;
  }
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (next[i + 1] > mesh->largest_star)
      mesh->largest_star = next[i + 1];
  hcd_accumulate(mesh->point_count, next);

  for (hcd_index c = 0; c < mesh->cell_count; c++) {
    HCD_TRY(hcd_poll_at(mesh->context, c));
    for (int k = 0; k < corners; k++)
      mesh->stars[next[mesh->cells[c].point[k]]++] = c;
  }
  return HCD_OK;
}

typedef struct neighbour_job {
  hcd_mesh *mesh;
  hcd_index *visits; /* [threads][point_count]: the last visit that met each point */
  hcd_index *lists;  /* [threads][list_size] */
  size_t list_size;
} neighbour_job;

/* Lists the neighbours of a point in the thread's list. No two calls have the same `visit`. */
static hcd_index list_neighbours(const neighbour_job *job, int thread, hcd_index point,
                                 hcd_index visit) {
  const hcd_mesh *mesh = job->mesh;
  const int corners = mesh->dimension + 1;
  const hcd_index end = mesh->star_start[point + 1];
  hcd_index *met = &job->visits[(size_t)thread * mesh->point_count];
  hcd_index *list = &job->lists[thread * job->list_size];
  hcd_index count = 0;
  met[point] = visit;
  for (hcd_index s = mesh->star_start[point]; s < end; s++) {
    const hcd_cell cell = mesh->cells[mesh->stars[s]];
    for (int k = 0; k < corners; k++) { /* no branch: it could not be predicted */
      list[count] = cell.point[k];
      count += met[cell.point[k]] != visit;
      met[cell.point[k]] = visit;
    }
  }
  return count;
}

static void count_neighbours(const void *data, hcd_range range) {
  const neighbour_job *job = data;
  for (hcd_index i = range.begin; i < range.end; i++)
    job->mesh->neighbour_start[i + 1] = list_neighbours(job, range.thread, i, -i - 1);
}

static void store_neighbours(const void *data, hcd_range range) {
  const neighbour_job *job = data;
  hcd_mesh *mesh = job->mesh;
  const hcd_index *list = &job->lists[range.thread * job->list_size];
  for (hcd_index i = range.begin; i < range.end; i++) {
    const hcd_index count = list_neighbours(job, range.thread, i, i + 1);
    double shortest = INFINITY;
    for (hcd_index k = 0; k < count; k++) {
      mesh->neighbours[mesh->neighbour_start[i] + k] = list[k];
      const double squared =
          hcd_squared_length(hcd_subtract(mesh->points[list[k]], mesh->points[i]));
      shortest = squared > 0 ? hcd_min(shortest, squared) : shortest;
    }
    if (hcd_is_own(mesh, i))
      mesh->shortest_edge[i] = isfinite(shortest) ? sqrt(shortest) : 0;
  }
}

void hcd_drop_neighbours(hcd_mesh *mesh) {
  hcd_arena_free(&mesh->arena, mesh->neighbours);
  mesh->neighbours = NULL;
}

void hcd_drop_stars(hcd_mesh *mesh) {
  hcd_arena_free(&mesh->arena, mesh->stars);
  mesh->stars = NULL;
}

hcd_status hcd_find_neighbours(hcd_mesh *mesh) {
  hcd_context *context = mesh->context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  hcd_drop_neighbours(mesh);
  hcd_drop_stars(mesh);
  HCD_TRY(find_stars(mesh));

  neighbour_job job = {.mesh = mesh, .list_size = hcd_neighbour_capacity(mesh)};
  HCD_NEW(&context->scratch, job.visits, (size_t)hcd_thread_count() * mesh->point_count);
  HCD_NEW(&context->scratch, job.lists, hcd_thread_count() * job.list_size);
  hcd_arena_free(&mesh->arena, mesh->neighbour_start);
  HCD_NEW(&mesh->arena, mesh->neighbour_start, mesh->point_count + 1);
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, count_neighbours, &job));
  hcd_accumulate(mesh->point_count, mesh->neighbour_start);
  HCD_NEW(&mesh->arena, mesh->neighbours, mesh->neighbour_start[mesh->point_count]);
  if (!mesh->shortest_edge)
    HCD_NEW(&mesh->arena, mesh->shortest_edge, mesh->point_count);
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, store_neighbours, &job));
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
