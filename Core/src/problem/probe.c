/* The distance at places inside the cells. */
#include "base/parallel.h"
#include "base/sort.h"
#include "problem/solution.h"
#include "sharp/march_step.h"

#include <inttypes.h>

typedef struct probe_job {
  const hcd_solution *solution;
  const double *places;
  const hcd_index *first_cell;
  const hcd_index *cells;
  double *distances;
  hcd_keyed *order; /* [count]: the places, near ones together */
} probe_job;

/* One step to `x` from the sides of the simplices round place `number`. */
static double step_from_cells(const probe_job *job, hcd_index number, hcd_vec x) {
  const hcd_mesh *mesh = job->solution->mesh;
  const int corners = mesh->dimension + 1;
  double best = INFINITY;
  for (hcd_index cell = job->first_cell[number]; cell < job->first_cell[number + 1]; cell++)
    for (int apex = 0; apex < corners; apex++) {
      const hcd_index *input = &job->cells[(size_t)cell * corners];
      const hcd_index side[3] = {mesh->point_of_input[input[(apex + 1) % corners]],
                                 mesh->point_of_input[input[(apex + 2) % corners]],
                                 mesh->point_of_input[input[(apex + mesh->dimension) % corners]]};
      if (side[0] != HCD_NONE && side[1] != HCD_NONE && side[2] != HCD_NONE)
        best = hcd_step_to_place(&job->solution->sharp, x, side, best);
    }
  return best;
}

static bool can_reach_wall(const probe_job *job, hcd_index number) {
  const hcd_mesh *mesh = job->solution->mesh;
  const size_t corners = (size_t)mesh->dimension + 1;
  for (size_t k = job->first_cell[number] * corners; k < job->first_cell[number + 1] * corners;
       k++) {
    const hcd_index point = mesh->point_of_input[job->cells[k]];
    if (point != HCD_NONE && job->solution->sharp.standing[point] != HCD_CUT_OFF)
      return true;
  }
  return false;
}

static void probe_places(const void *data, hcd_range range) {
  const probe_job *job = data;
  const hcd_mesh *mesh = job->solution->mesh;
  const hcd_sharp *sharp = &job->solution->sharp;
  hcd_nearest nearest = {0};
  for (hcd_index turn = range.begin; turn < range.end; turn++) {
    const hcd_index k = job->order[turn].item;
    job->distances[k] = NAN;
    if (!can_reach_wall(job, k))
      continue;
    const double *place = &job->places[3 * (size_t)k];
    const hcd_vec x = hcd_scale(1 / mesh->unit, (hcd_vec){place[0], place[1], place[2]});
    const bool is_in_sight = hcd_look_from(sharp, x, &nearest);
    double distance = hcd_length(nearest.way);
    if (!is_in_sight)
      distance = hcd_max(step_from_cells(job, k, x), distance);
    if (isfinite(distance))
      job->distances[k] = distance * mesh->unit;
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
  HCD_NEW(&mesh->context->scratch, job->order, count);
  for (hcd_index k = 0; k < count; k++) {
    HCD_TRY(hcd_poll_at(mesh->context, k));
    job->order[k].item = k;
    if (job->first_cell[k] < job->first_cell[k + 1])
      job->order[k].key =
          1 + mesh->point_of_input[job->cells[(size_t)job->first_cell[k] * (mesh->dimension + 1)]];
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
