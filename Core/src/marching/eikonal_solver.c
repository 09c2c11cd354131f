/* The solver works in rounds. A point waits with a guess of its distance. Each round advances a
 * clock by a part of a cell, and updates all points that are due from the values before the round.
 * When a point's distance decreases, the neighbours that it may lower are queued again, even those
 * behind the clock, as obtuse cells need.
 *
 * Nothing in a round depends on the order of its points, so any number of threads and any partition
 * go through the same values. */
#include "marching/eikonal_solver.h"

#include "base/heap.h"
#include "base/parallel.h"
#include "marching/across_periodic_sides.h"
#include "marching/across_ranks.h"
#include "marching/requeue.h"

#include <float.h>

/* The clock's advance, in the typical length of the last round's steps. A faster clock needs fewer
 * rounds, but updates more points twice. */
static const double PACE = 0.19;

/* This share of the clock keeps rounding from parting equal guesses into two rounds. */
static const double CLOCK_MARGIN = 1e-7;

/* A smaller gain, in the step's length, is not worth queueing the neighbours for. It grows each
 * time, since tangled cells could otherwise lower one another by tiny steps almost for ever. */
static const double LEAST_GAIN = 3e-4;
static const double GAIN_GROWTH = 1.25;

/* Below 1, every step goes uphill. A distance that keeps decreasing is likely caught in such a
 * loop, so its steps fade to linear ones, which cannot undershoot a convex u. */
static const double SAG_LIMIT = 0.6;
static const double SAG_FADING = 0.3;

/* In shortest edges. The step through a flat cell has no length, and would stop the clock. */
static const double LEAST_STRIDE = 0.1;

/* Enough work to pay for handing it to another thread. */
enum { UPDATE_GRAIN = 32, REQUEUE_GRAIN = 64 };

typedef struct update {
  hcd_index point;
  int32_t label;
  hcd_wave wave;
  hcd_vec foot;
  double stride;
  bool has_decreased;
} update;

/* Where one decreased point's requests lie in the list. */
typedef struct request_group {
  int64_t begin, end;
} request_group;

typedef struct front {
  hcd_sharp *sharp;
  hcd_team *team;
  hcd_heap waiting;
  hcd_upwind_support *upwinds; /* [point_count] */
  uint8_t *decreases;          /* [point_count]: how often each distance has decreased */
  hcd_star_space space;
  hcd_link_users link_users;
  hcd_copy_list copies;
  double clock, advance;
  int64_t unreached; /* own points */

  HCD_LIST(update) updates;          /* of this round */
  hcd_index_list decreased;          /* in this round, here or on another rank */
  HCD_LIST(request_group) groups;    /* one for each of those */
  HCD_LIST(hcd_heap_entry) requests; /* the neighbours to queue, and for when */
} front;

static bool is_marched(const hcd_sharp *sharp, hcd_index point) {
  return sharp->state[point] == HCD_IN_SHADOW && hcd_is_own(sharp->mesh, point);
}

static void enqueue(front *march, hcd_index point, double time) {
  if (time < hcd_heap_value(&march->waiting, point) && time < hcd_reach_at(march->sharp, point))
    hcd_heap_push(&march->waiting, point, time);
}

/* Lists the points that are due. `goes_on` is false when none waits on any rank. */
static hcd_status begin_round(front *march, bool *goes_on) {
  hcd_context *context = march->sharp->mesh->context;
  hcd_heap *waiting = &march->waiting;
  double earliness = -hcd_heap_least(waiting);
  HCD_TRY(hcd_reduce(context, HCD_MAX, &earliness, 1));
  *goes_on = earliness > -INFINITY;
  march->clock = hcd_max(march->clock, CLOCK_MARGIN * fabs(earliness) - earliness) + march->advance;
  march->updates.count = 0;
  while (*goes_on && hcd_heap_least(waiting) <= march->clock)
    HCD_APPEND(&context->scratch, march->updates, (update){.point = hcd_heap_pop(waiting).item});
  return HCD_OK;
}

static void update_point(const front *march, int thread, update *made) {
  const hcd_sharp *sharp = march->sharp;
  const hcd_index i = made->point;
  const int decreases = march->decreases[i];
  const double sag_limit = SAG_LIMIT * (decreases > 1 ? pow(SAG_FADING, decreases - 1) : 1);
  hcd_arrival best = hcd_arrive_from_star(&march->space, thread, i, sag_limit, &march->upwinds[i]);
  hcd_arrive_across_side(sharp, i, &best);
  best.value = hcd_max(sharp->straight[i], best.value);
  made->stride = hcd_max(march->upwinds[i].stride, LEAST_STRIDE * sharp->mesh->shortest_edge[i]);
  const double least_gain =
      decreases > 0 ? pow(GAIN_GROWTH, decreases - 1) *
                          (LEAST_GAIN * made->stride + HCD_ARITHMETIC_ERROR * best.value)
                    : 0;
  made->has_decreased = best.value + least_gain < sharp->distance[i];
  if (!made->has_decreased)
    best = (hcd_arrival){.value = sharp->distance[i], .label = sharp->labels[i]};
  made->has_decreased |= hcd_copy_partner(sharp, i, &best);
  made->wave = (hcd_wave){best.value, best.leg};
  made->label = best.label;
  if (sharp->feet && made->has_decreased)
    made->foot = hcd_foot_of(sharp, &best);
}

static void update_points(const void *data, hcd_range range) {
  const front *march = data;
  update *updates = march->updates.items;
  for (hcd_index k = range.begin; k < range.end; k++) {
    if (k + 3 < range.end)
      hcd_prefetch_stars(march->sharp, (hcd_index[]){updates[k + 1].point, updates[k + 2].point,
                                                     updates[k + 3].point});
    update_point(march, range.thread, &updates[k]);
  }
}

static hcd_status store_updates(front *march) {
  hcd_sharp *sharp = march->sharp;
  march->decreased.count = 0;
  for (int64_t k = 0; k < march->updates.count; k++) {
    const update *made = &march->updates.items[k];
    const hcd_index i = made->point;
    if (!made->has_decreased)
      continue;
    march->unreached -= sharp->distance[i] == INFINITY;
    sharp->distance[i] = made->wave.value;
    sharp->direction[i] = made->wave.direction;
    sharp->labels[i] = made->label;
    if (sharp->feet)
      sharp->feet[i] = made->foot;
    march->decreases[i] += march->decreases[i] < UINT8_MAX;
    HCD_APPEND(&sharp->mesh->context->scratch, march->decreased, i);
  }
  return hcd_share_decreased(sharp, &march->copies, &march->decreased);
}

static void list_requests(const void *data, hcd_range range) {
  const front *march = data;
  const hcd_mesh *mesh = march->sharp->mesh;
  for (hcd_index k = range.begin; k < range.end; k++) {
    const hcd_index i = march->decreased.items[k];
    const int64_t begin = march->groups.items[k].begin;
    hcd_heap_entry *requests = march->requests.items;
    int64_t listed = begin;
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++) {
      const hcd_index j = requests[listed].item = mesh->neighbours[n];
      HCD_PREFETCH(&march->upwinds[j]);
      HCD_PREFETCH(&march->waiting.places[j]);
      HCD_PREFETCH(&march->sharp->direction[j]);
      listed += is_marched(march->sharp, j);
    }
    int64_t end = begin;
    for (int64_t c = begin; c < listed; c++) {
      const hcd_index j = requests[c].item;
      const double time = hcd_requeue_time(march->sharp, j, &march->upwinds[j], i);
      requests[end] = (hcd_heap_entry){time, j};
      end += time < hcd_heap_value(&march->waiting, j);
    }
    march->groups.items[k].end = end;
  }
}

static void requeue_across_sides(front *march, hcd_index decreased) {
  const hcd_link_users *users = &march->link_users;
  for (int64_t k = hcd_lower_bound(users, (uint64_t)decreased);
       k < users->count && users->items[k].key == (uint64_t)decreased; k++)
    if (is_marched(march->sharp, users->items[k].item))
      enqueue(march, users->items[k].item, march->sharp->distance[decreased]);
}

static hcd_status requeue_neighbours(front *march) {
  const hcd_mesh *mesh = march->sharp->mesh;
  int64_t room = 0;
  march->groups.count = 0;
  for (int64_t k = 0; k < march->decreased.count; k++) {
    const hcd_index i = march->decreased.items[k];
    HCD_APPEND(&mesh->context->scratch, march->groups, (request_group){room, room});
    room += mesh->neighbour_start[i + 1] - mesh->neighbour_start[i];
  }
  HCD_RESERVE(&mesh->context->scratch, march->requests, room);
  hcd_team_for(march->team, (hcd_index)march->decreased.count, REQUEUE_GRAIN, list_requests, march);
  for (int64_t k = 0; k < march->decreased.count; k++) {
    for (int64_t c = march->groups.items[k].begin; c < march->groups.items[k].end; c++)
      enqueue(march, march->requests.items[c].item, march->requests.items[c].value);
    requeue_across_sides(march, march->decreased.items[k]);
  }
  return HCD_OK;
}

/* By the geometric mean of the steps. Its logarithms are made whole numbers, whose sum is the same
 * in any order. */
static hcd_status set_pace(front *march) {
  const double per_octave = 1 << 20;
  double sums[2] = {(double)march->updates.count, 0};
  for (int64_t k = 0; k < march->updates.count; k++)
    sums[1] += (int32_t)(per_octave * log2(hcd_max(march->updates.items[k].stride, DBL_EPSILON)));
  HCD_TRY(hcd_reduce(march->sharp->mesh->context, HCD_SUM, sums, 2));
  march->advance = PACE * exp2(sums[1] / sums[0] / per_octave);
  return HCD_OK;
}

/* Queues the points in shadow that have a neighbour with a distance. */
static hcd_status start_front(front *march) {
  const hcd_sharp *sharp = march->sharp;
  const hcd_mesh *mesh = sharp->mesh;
  hcd_arena *scratch = &mesh->context->scratch;
  HCD_TRY(hcd_create_heap(scratch, mesh->point_count, &march->waiting));
  HCD_NEW(scratch, march->upwinds, mesh->point_count);
  HCD_NEW(scratch, march->decreases, mesh->point_count);
  HCD_TRY(hcd_create_star_space(scratch, sharp, &march->space));
  HCD_TRY(hcd_list_link_users(scratch, mesh, &march->link_users));
  HCD_TRY(hcd_list_copies(scratch, mesh, &march->copies));
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    HCD_TRY(hcd_poll_at(mesh->context, i));
    if (sharp->distance[i] < INFINITY)
      requeue_across_sides(march, i);
    if (!is_marched(sharp, i))
      continue;
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      if (sharp->distance[mesh->neighbours[n]] < INFINITY)
        enqueue(march, i, hcd_requeue_time(sharp, i, &march->upwinds[i], mesh->neighbours[n]));
  }
  return HCD_OK;
}

static hcd_status take_rounds(hcd_team *team, void *job) {
  front *march = job;
  const double shadow_count = hcd_max((double)march->unreached, 1);
  bool goes_on = false;
  march->team = team;
  HCD_TRY(begin_round(march, &goes_on));
  while (goes_on) {
    hcd_team_for(team, (hcd_index)march->updates.count, UPDATE_GRAIN, update_points, march);
    HCD_TRY(store_updates(march));
    HCD_TRY(requeue_neighbours(march));
    HCD_TRY(set_pace(march));
    HCD_TRY(hcd_poll(march->sharp->mesh->context, 1 - (double)march->unreached / shadow_count));
    HCD_TRY(begin_round(march, &goes_on));
  }
  return HCD_OK;
}

hcd_status hcd_solve_eikonal(hcd_sharp *sharp) {
  hcd_context *context = sharp->mesh->context;
  front march = {.sharp = sharp};
  for (hcd_index i = 0; i < sharp->mesh->point_count; i++)
    if (sharp->state[i] == HCD_IN_SHADOW) {
      sharp->direction[i] = (hcd_vec){0};
      sharp->labels[i] = HCD_NO_LABEL;
      march.unreached += hcd_is_own(sharp->mesh, i);
    }
  bool goes_on = march.unreached > 0;
  HCD_TRY(hcd_on_any_rank(context, &goes_on));
  if (!goes_on)
    return HCD_OK;
  HCD_TRY(start_front(&march));
  /* A round has about as many updates as the root of the number of points. */
  return hcd_lead_team(1 + (int)(sqrt((double)march.unreached) / UPDATE_GRAIN), take_rounds,
                       &march);
}
