/* hcd_solution_probe: the distance at places inside the caller's simplices. */
#include "base/parallel.h"
#include "marching/in_cell.h"
#include "problem/solution.h"

#include <inttypes.h>

typedef struct probe_job {
  const hcd_solution *solution;
  const double *places;
  const hcd_index *first_cell;
  const hcd_index *cells;
  double *distances;
  hcd_cell_list simplices;
  hcd_keyed *order; /* [count]: the places, near ones together */
} probe_job;

static hcd_index point_of(const void *data, hcd_index node) {
  const hcd_sharp *sharp = data;
  const hcd_index point = sharp->mesh->point_of_input[node];
  return point != HCD_NONE && sharp->distance[point] < INFINITY ? point : HCD_NONE;
}

static void probe_places(const void *data, hcd_range range) {
  const probe_job *job = data;
  const hcd_sharp *sharp = &job->solution->sharp;
  hcd_nearest nearest = {0};
  for (hcd_index turn = range.begin; turn < range.end; turn++) {
    const hcd_index k = job->order[turn].item;
    const hcd_enclosure around = {&job->simplices, job->first_cell[k], job->first_cell[k + 1],
                                  point_of, sharp};
    const hcd_vec x = hcd_scale(1 / sharp->mesh->unit, hcd_vec_of(&job->places[3 * (size_t)k]));
    job->distances[k] =
        sharp->mesh->unit * hcd_path_end_in_cell(sharp, &around, x, &nearest).distance;
  }
}

static hcd_status check_places(const probe_job *job, int64_t count) {
  const hcd_mesh *mesh = job->solution->mesh;
  if (count < 0 || count > HCD_MAX_COUNT || !job->places || !job->first_cell || !job->distances)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "hcd_solution_probe needs a count from 0 to %d, not %" PRId64
             ", and arrays that are not NULL.",
             HCD_MAX_COUNT, count);
  for (int64_t k = 0; k < count; k++)
    if (job->first_cell[k] < 0 || job->first_cell[k + 1] < job->first_cell[k])
      HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
               "Place %" PRId64 " has the cells from %d up to %d. first_cell must rise from 0.", k,
               job->first_cell[k], job->first_cell[k + 1]);
  return hcd_check_point_numbers(mesh, "cell", job->first_cell[count], mesh->dimension + 1,
                                 job->cells);
}

/* In the mesh's own order, each search for the wall can start from the last. */
static hcd_status probe_in_order(probe_job *job, hcd_index count) {
  const hcd_mesh *mesh = job->solution->mesh;
  const int corners = mesh->dimension + 1;
  const hcd_cell_entry simplex = {.shape =
                                      corners == 3 ? HCD_SHAPE_TRIANGLE : HCD_SHAPE_TETRAHEDRON};
  for (int64_t cell = 0; cell < job->first_cell[count]; cell++)
    HCD_TRY(hcd_add_cell(&mesh->context->scratch, &job->simplices, simplex,
                         (hcd_nodes){&job->cells[cell * corners], corners}));
  HCD_NEW(&mesh->context->scratch, job->order, count);
  for (hcd_index k = 0; k < count; k++) {
    HCD_TRY(hcd_poll_at(mesh->context, k));
    job->order[k].item = k;
    if (job->first_cell[k] < job->first_cell[k + 1])
      job->order[k].key =
          1 + mesh->point_of_input[job->cells[(size_t)job->first_cell[k] * corners]];
  }
  HCD_TRY(hcd_sort(mesh->context, count, job->order));
  return hcd_parallel_for(mesh->context, count, probe_places, job);
}

hcd_status hcd_solution_probe(const hcd_solution *solution, int64_t count, const double *places,
                              const hcd_index *first_cell, const hcd_index *cells,
                              double *distances) {
  if (!solution)
    return HCD_ERROR_INPUT;
  if (count == 0)
    return HCD_OK;
  probe_job job = {
      .solution = solution, .places = places, .first_cell = first_cell, .cells = cells};
  job.distances = distances;
  HCD_TRY(check_places(&job, count));
  return hcd_finish_call(solution->mesh->context, probe_in_order(&job, (hcd_index)count));
}
