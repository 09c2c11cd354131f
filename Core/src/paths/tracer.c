/* Traces many paths on all cores, and tells of the starts that have none. */
#include "base/parallel.h"
#include "geodesics/geodesic_distance.h"
#include "paths/strip.h"

#include <inttypes.h>

/* A corner is left out if the path turns there by less than this angle. */
static const double LEAST_TURN = 1e-9;

/* More pay better for handing them to a thread, and fewer even out the loads. */
enum { STARTS_AT_ONCE = 8 };

typedef enum fate { TRACED, OFF_THE_MESH, CUT_OFF, LOST, FATE_COUNT } fate;

/* Arenas are not for sharing, so each thread has a context of its own. */
typedef struct worker {
  hcd_context context;
  hcd_status status;
  hcd_path path;
  hcd_strip strip;
  HCD_LIST(hcd_vec) corners; /* of all its paths */
} worker;

typedef struct record {
  fate fate;
  const worker *holder;
  int64_t first, count; /* in its corners */
} record;

typedef struct trace_job {
  const hcd_tracer *tracer;
  int64_t count;
  const double *starts;
  int worker_count;
  worker *workers;
  record *records; /* [count] */
} trace_job;

hcd_status hcd_prepare_tracer(hcd_tracer *tracer) {
  const hcd_wall *wall = tracer->wall;
  if (wall->solid_count > 0)
    HCD_NEW(&tracer->arena, tracer->is_solid, tracer->mesh->point_count);
  for (hcd_index k = 0; k < wall->solid_count; k++)
    tracer->is_solid[wall->solid_points[k].point] = true;
  HCD_TRY(hcd_prepare_places(tracer));
  return hcd_suits_windows(tracer->mesh) ? hcd_prepare_strips(tracer) : HCD_OK;
}

static hcd_status trace_straight(hcd_path *path, hcd_vec start) {
  const hcd_nearest nearest = hcd_find_nearest(&path->tracer->sharp.walls, start, 0);
  HCD_APPEND(path->arena, path->corners, (hcd_path_corner){.x = start});
  HCD_APPEND(path->arena, path->corners, (hcd_path_corner){.x = hcd_add(start, nearest.offset)});
  return HCD_OK;
}

/* It leaves no corners if there is no path, and `failure` then says why. */
static hcd_status trace_inside(worker *work, hcd_vec start, fate *failure) {
  hcd_path *path = &work->path;
  const hcd_tracer *tracer = path->tracer;
  hcd_place place;
  if (!hcd_locate(tracer, start, &place))
    return HCD_OK;
  bool is_solid = tracer->is_solid != NULL;
  *failure = CUT_OFF;
  for (int k = 0; k < place.size; k++) {
    *failure = tracer->sharp.state[place.point[k]] == HCD_CUT_OFF ? *failure : LOST;
    is_solid = is_solid && tracer->is_solid[place.point[k]];
  }
  if (*failure == CUT_OFF)
    return HCD_OK;
  const hcd_motion at_rest = hcd_translation((hcd_vec){0});
  hcd_path_corner end = hcd_corner_in(tracer->mesh, &at_rest, place);
  HCD_APPEND(path->arena, path->corners, end);
  if (is_solid || hcd_find_end(tracer, path->corners.items, &end)) {
    HCD_APPEND(path->arena, path->corners, end);
    return HCD_OK;
  }
  if (tracer->parts)
    return hcd_trace_on_triangles(path, &work->strip);
  HCD_TRY(hcd_descend(path));
  return tracer->outwards ? hcd_pull_taut(path) : HCD_OK;
}

static bool goes_straight_on(hcd_vec before, hcd_vec after) {
  const double ahead = hcd_dot(before, after);
  return ahead >= 0 &&
         hcd_squared_length(hcd_cross(before, after)) <= LEAST_TURN * LEAST_TURN * ahead * ahead;
}

static hcd_status trace_one(worker *work, hcd_vec start, record *found) {
  hcd_path *path = &work->path;
  *found = (record){OFF_THE_MESH, work, work->corners.count, 0};
  path->corners.count = 0;
  if (isfinite(hcd_squared_length(start)) && path->tracer->graph.lines.count > 0) {
    bool is_on_lines = false;
    HCD_TRY(hcd_trace_along_lines(path, start, &is_on_lines));
    found->fate = is_on_lines ? CUT_OFF : OFF_THE_MESH;
  } else if (isfinite(hcd_squared_length(start))) {
    HCD_TRY(path->tracer->mesh ? trace_inside(work, start, &found->fate)
                               : trace_straight(path, start));
  }
  if (path->corners.count == 0)
    return HCD_OK;
  HCD_RESERVE(path->arena, work->corners, path->corners.count + 1);
  const hcd_path_corner *corners = path->corners.items;
  hcd_vec *kept = &work->corners.items[found->first];
  kept[found->count++] = corners[0].x;
  for (int64_t k = 1; k + 1 < path->corners.count; k++)
    if (!goes_straight_on(hcd_subtract(corners[k].x, kept[found->count - 1]),
                          hcd_subtract(corners[k + 1].x, corners[k].x)))
      kept[found->count++] = corners[k].x;
  kept[found->count++] = corners[path->corners.count - 1].x;
  work->corners.count += found->count;
  found->fate = TRACED;
  return HCD_OK;
}

static void trace_range(const void *data, hcd_range range) {
  const trace_job *job = data;
  worker *work = &job->workers[range.thread];
  for (int64_t k = range.begin; k < range.end && work->status == HCD_OK; k++)
    work->status = trace_one(
        work, hcd_scale(1 / job->tracer->unit, hcd_vec_of(&job->starts[3 * k])), &job->records[k]);
}

static hcd_status warn_of_failures(hcd_arena *arena, const trace_job *job, hcd_paths *paths) {
  static const char *const causes[FATE_COUNT] = {
      [OFF_THE_MESH] = "it lies off the mesh. Put it in a cell, or within a cell of a surface",
      [CUT_OFF] = "no path leads from it to the wall. Give its part of the mesh a wall",
      [LOST] = "the path was lost among cells without size. Move it a little, or repair the mesh"};
  hcd_warnings *warnings = NULL;
  const char **texts = NULL;
  HCD_NEW(arena, warnings, 1);
  HCD_NEW(arena, texts, FATE_COUNT);
  for (fate kind = OFF_THE_MESH; kind < FATE_COUNT; kind++) {
    int64_t count = 0;
    int64_t first = 0;
    for (int64_t k = 0; k < job->count; k++)
      if (job->records[k].fate == kind && count++ == 0)
        first = k;
    if (count == 0)
      continue;
    const double *x = &job->starts[3 * first];
    texts[warnings->count] = warnings->texts[warnings->count];
    hcd_warn(warnings,
             "There is no path for %" PRId64 " of %" PRId64 " start%s, such as number %" PRId64
             " at (%g, %g, %g): %s.",
             count, job->count, hcd_plural(job->count), first, x[0], x[1], x[2], causes[kind]);
  }
  paths->warning_count = warnings->count;
  paths->warnings = texts;
  return HCD_OK;
}

static hcd_status collect(hcd_arena *arena, const trace_job *job, hcd_paths *paths) {
  int64_t *offsets = NULL;
  double *corners = NULL;
  double *lengths = NULL;
  HCD_NEW(arena, offsets, job->count + 1);
  HCD_NEW(arena, lengths, job->count);
  for (int64_t k = 0; k < job->count; k++)
    offsets[k + 1] = offsets[k] + job->records[k].count;
  HCD_NEW(arena, corners, 3 * offsets[job->count]);
  for (int64_t k = 0; k < job->count; k++) {
    const record *found = &job->records[k];
    lengths[k] = found->fate == TRACED ? 0 : NAN;
    for (int64_t j = 0; j < found->count; j++) {
      const hcd_vec *x = &found->holder->corners.items[found->first + j];
      hcd_store_vec(hcd_scale(job->tracer->unit, *x), &corners[3 * (offsets[k] + j)]);
      lengths[k] += j > 0 ? job->tracer->unit * hcd_distance(x[-1], *x) : 0;
    }
  }
  *paths =
      (hcd_paths){.count = job->count, .offsets = offsets, .corners = corners, .lengths = lengths};
  return warn_of_failures(arena, job, paths);
}

static hcd_status trace_all(hcd_arena *arena, trace_job *job, hcd_paths **paths) {
  hcd_context *context = arena->context;
  HCD_NEW(&context->scratch, job->records, job->count);
  HCD_NEW(&context->scratch, job->workers, hcd_thread_count());
  while (job->worker_count < hcd_thread_count()) {
    worker *work = &job->workers[job->worker_count++];
    hcd_arena *own = &work->context.scratch;
    work->context.memory_limit = context->memory_limit;
    work->context.memory_used = context->memory_used;
    own->context = &work->context;
    work->path = (hcd_path){.tracer = job->tracer, .arena = own};
    work->strip = (hcd_strip){.tracer = job->tracer, .arena = own};
  }
  HCD_TRY(hcd_parallel_ranges(context, (hcd_index)job->count, STARTS_AT_ONCE, trace_range, job));
  for (const worker *work = job->workers; work < job->workers + job->worker_count; work++)
    if (work->status != HCD_OK)
      HCD_FAIL(context, work->status, "%s", work->context.error);
  HCD_NEW(arena, *paths, 1);
  return collect(arena, job, *paths);
}

hcd_status hcd_tracer_trace(hcd_tracer *tracer, int64_t count, const double *starts,
                            const hcd_paths **paths) {
  if (paths)
    *paths = NULL;
  if (!tracer)
    return HCD_ERROR_INPUT;
  hcd_context *context = tracer->arena.context;
  if (!paths || count < 0 || count > HCD_MAX_COUNT || (count > 0 && !starts))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "hcd_tracer_trace needs from 0 to %d starts, their coordinates, and a place for the "
             "paths.",
             HCD_MAX_COUNT);
  hcd_arena arena = {context, NULL};
  trace_job job = {.tracer = tracer, .count = count, .starts = starts};
  hcd_paths *made = NULL;
  const hcd_status status = trace_all(&arena, &job, &made);
  for (int k = 0; k < job.worker_count; k++)
    hcd_arena_rewind(&job.workers[k].context.scratch, NULL);
  hcd_arena_destroy(status == HCD_OK ? tracer->paths_arena : arena);
  if (status == HCD_OK) {
    tracer->paths_arena = arena;
    *paths = made;
  }
  return hcd_finish_call(context, status);
}

void hcd_tracer_destroy(hcd_tracer *tracer) {
  if (!tracer)
    return;
  hcd_arena_destroy(tracer->paths_arena);
  hcd_solution_destroy(tracer->solution);
  hcd_wall_destroy(tracer->wall);
  hcd_mesh_destroy(tracer->mesh);
  hcd_arena_destroy(tracer->arena);
}
