/* Windows advance in rounds. Each sets a clock a part of a cell ahead of the nearest that waits,
 * and all sides and vertices that are due take their events from the values before the round. What
 * follows from the events is then applied in their order, so any number of threads gives the same
 * result. */
#include "base/parallel.h"
#include "geodesics/window_front.h"

/* In the triangles' shortest sides. A faster clock needs fewer rounds, but more events. */
static const double PACE = 0.6;

/* A contest's linear excess errs by an eighth of its slack, and only at the far end of an overlap.
 */
static const double CONTEST_SLACK = 4;

/* Enough events to pay for handing them to another thread. */
enum { GRAIN = 16 };

/* Windows in the store. Events are told these, so that only one core touches the bundles. */
typedef struct span {
  hcd_index first, count;
} span;

typedef struct side_event {
  double distance;
  hcd_index side;
  hcd_index first_arrival, end_arrival;
  hcd_index leaving[2]; /* empty bundles */
  hcd_index room[2];    /* and their first windows */
} side_event;

typedef struct vertex_event {
  hcd_index vertex;
  int64_t first; /* of its room in the round's paths and windows */
  hcd_emission emission;
} vertex_event;

typedef struct window_round {
  hcd_front *front;
  double stride; /* of the triangles crossed last: a harmonic mean, so small ones keep in order */
  HCD_LIST(side_event) sides;
  HCD_LIST(vertex_event) vertices;
  HCD_LIST(hcd_crossing) crossings; /* what came of them */
  HCD_LIST(span) arrivals;
  HCD_LIST(hcd_index) spent; /* the bundles that held those */
  HCD_LIST(hcd_window) rows; /* [threads][row_room] */
  int64_t row_room;
  HCD_LIST(hcd_vertex_path) paths;
  HCD_LIST(hcd_lone_window) windows;
  int thread_count;
} window_round;

static hcd_status plan_side(window_round *round, hcd_queue_entry due) {
  hcd_front *front = round->front;
  hcd_arena *arena = hcd_arena_of(front);
  const hcd_index side = due.item;
  hcd_index *waiting = &front->states[side >> 2].waiting[side & 3];
  uint16_t *visits = &front->states[side >> 2].visits[side & 3];
  if (!*waiting) /* it was due twice */
    return HCD_OK;
  *visits += *visits < UINT16_MAX;
  if (*visits >= HCD_MANY_VISITS || hcd_is_branching(&front->unfolding, side))
    HCD_TRY(hcd_weigh_history(front, side));
  side_event *event = &round->sides.items[round->sides.count++];
  *event = (side_event){due.distance, side, .first_arrival = (hcd_index)round->arrivals.count};
  hcd_index count = 0;
  for (hcd_index k = *waiting; k; k = front->store.bundles.items[k].next) {
    const hcd_bundle *bundle = &front->store.bundles.items[k];
    count += bundle->count;
    HCD_APPEND(arena, round->arrivals, (span){bundle->first, bundle->count});
    HCD_APPEND(arena, round->spent, k);
  }
  *waiting = 0;
  event->end_arrival = (hcd_index)round->arrivals.count;
  round->row_room = count > round->row_room ? 2 * (int64_t)count : round->row_room;
  for (int hand = 0; hand < 2; hand++) {
    HCD_TRY(hcd_take_bundle(arena, &front->store, hcd_bundle_size(count), &event->leaving[hand]));
    event->room[hand] = front->store.bundles.items[event->leaving[hand]].first;
  }
  return HCD_OK;
}

/* An entry is out of date if its item has had a nearer one since. */
static hcd_status plan_sides(window_round *round, double clock) {
  hcd_front *front = round->front;
  hcd_arena *arena = hcd_arena_of(front);
  HCD_TRY(hcd_take_due(arena, &front->sides, clock));
  hcd_queue_entry *due = front->sides.due.items;
  int64_t count = 0;
  for (int64_t k = 0; k < front->sides.due.count; k++) {
    const hcd_queue_entry entry = due[k];
    const hcd_index first = front->states[entry.item >> 2].waiting[entry.item & 3];
    due[count] = entry;
    count += front->store.bundles.items[first].nearest == entry.distance;
  }
  round->sides.count = round->arrivals.count = round->spent.count = 0;
  HCD_RESERVE(arena, round->sides, count);
  HCD_RESERVE(arena, round->crossings, count);
  for (int64_t k = 0; k < count; k++)
    HCD_TRY(plan_side(round, due[k]));
  HCD_RESERVE(arena, round->rows, round->thread_count * round->row_room);
  return HCD_OK;
}

static hcd_status plan_vertices(window_round *round, double clock) {
  hcd_front *front = round->front;
  hcd_arena *arena = hcd_arena_of(front);
  const hcd_unfolding *unfolding = &front->unfolding;
  HCD_TRY(hcd_take_due(arena, &front->vertices, clock));
  round->vertices.count = 0;
  HCD_RESERVE(arena, round->vertices, front->vertices.due.count);
  int64_t room = 0;
  for (int64_t k = 0; k < front->vertices.due.count; k++) {
    const hcd_index vertex = front->vertices.due.items[k].item;
    const bool is_current =
        unfolding->vertices[vertex].distance == front->vertices.due.items[k].distance;
    round->vertices.items[round->vertices.count] = (vertex_event){.vertex = vertex, .first = room};
    round->vertices.count += is_current;
    room += 2 * (int64_t)is_current *
            (unfolding->corner_start[vertex + 1] - unfolding->corner_start[vertex]);
  }
  HCD_RESERVE(arena, round->paths, room);
  HCD_RESERVE(arena, round->windows, room);
  return HCD_OK;
}

static void process_side_event(const window_round *round, hcd_window *row, int64_t number) {
  const hcd_front *front = round->front;
  const side_event *event = &round->sides.items[number];
  hcd_window *windows = front->store.windows.items;
  hcd_index count = 0;
  for (hcd_index k = event->first_arrival; k < event->end_arrival; k++) {
    const span arrival = round->arrivals.items[k];
    count = hcd_sort_into_row(row, count, &windows[arrival.first], arrival.count);
  }
  const double tolerance = hcd_local_tolerance(
      front->tolerance, hcd_triangle_of(&front->unfolding, event->side), event->distance);
  count = hcd_settle_row(row, count, CONTEST_SLACK * tolerance);
  hcd_cross_triangle(&front->unfolding, front->tolerance, event->side, row, count,
                     (hcd_window *[]){&windows[event->room[0]], &windows[event->room[1]]},
                     &round->crossings.items[number]);
}

/* A round's events lie far apart, so each asks for the memory of those that follow. */
static void prefetch_side_events(const window_round *round, int64_t number) {
  const hcd_unfolding *unfolding = &round->front->unfolding;
  if (number + 4 >= round->sides.count)
    return;
  const side_event *later = &round->sides.items[number + 4];
  HCD_PREFETCH(hcd_triangle_of(unfolding, later->side)->length);
  HCD_PREFETCH(&hcd_triangle_of(unfolding, later->side)->next[2]);
  const side_event *next = &round->sides.items[number + 1];
  const hcd_window *windows = round->front->store.windows.items;
  for (int k = 0; k < 3; k++)
    HCD_PREFETCH(&unfolding->vertices[hcd_triangle_of(unfolding, next->side)->vertex[k]]);
  for (int k = 0; k < 2; k++) {
    HCD_PREFETCH(&windows[round->arrivals.items[next->first_arrival].first + k]);
    HCD_PREFETCH(&windows[round->arrivals.items[next->end_arrival - 1].first + k]);
  }
}

/* The vertices come first, and then the sides. */
static void process_events(const void *data, hcd_range range) {
  const window_round *round = data;
  const hcd_front *front = round->front;
  for (int64_t k = range.begin; k < range.end; k++)
    if (k < round->vertices.count) {
      vertex_event *event = &round->vertices.items[k];
      event->emission.paths = &round->paths.items[event->first];
      event->emission.windows = &round->windows.items[event->first];
      hcd_emit_from_vertex(&front->unfolding, front->tolerance, event->vertex, &event->emission);
    } else {
      prefetch_side_events(round, k - round->vertices.count);
      process_side_event(round, &round->rows.items[range.thread * round->row_room],
                         k - round->vertices.count);
    }
}

static hcd_status apply_side_events(window_round *round) {
  hcd_front *front = round->front;
  HCD_RESERVE(hcd_arena_of(front), front->vertices.list, round->sides.count);
  for (int64_t k = 0; k < round->spent.count; k++)
    hcd_free_bundle(&front->store, round->spent.items[k]);
  double crowding = 0;
  for (int64_t k = 0; k < round->sides.count; k++) {
    const side_event *event = &round->sides.items[k];
    const hcd_crossing *crossing = &round->crossings.items[k];
    crowding += crossing->crowding;
    if (crossing->to_apex.distance < INFINITY)
      hcd_accept_path(front, &crossing->to_apex);
    for (int hand = 0; hand < 2; hand++)
      if (crossing->outflows[hand].count > 0)
        HCD_TRY(hcd_deliver_bundle(front, &crossing->outflows[hand], event->leaving[hand]));
      else
        hcd_free_bundle(&front->store, event->leaving[hand]);
  }
  round->stride = round->sides.count > 0 ? (double)round->sides.count / crowding : round->stride;
  return HCD_OK;
}

static hcd_status apply_vertex_events(const window_round *round) {
  hcd_front *front = round->front;
  for (int64_t k = 0; k < round->vertices.count; k++) {
    const hcd_emission *emission = &round->vertices.items[k].emission;
    HCD_RESERVE(hcd_arena_of(front), front->vertices.list, emission->path_count);
    for (hcd_index path = 0; path < emission->path_count; path++)
      hcd_accept_path(front, &emission->paths[path]);
    for (hcd_index window = 0; window < emission->window_count; window++)
      HCD_TRY(hcd_deliver_window(front, &emission->windows[window]));
  }
  return HCD_OK;
}

static hcd_status take_rounds(hcd_team *team, void *job) {
  window_round *round = job;
  const hcd_front *front = round->front;
  const double all_wanted = front->wanted_count + 1;
  for (;;) {
    const double least = hcd_min(front->sides.least, front->vertices.least);
    if (least >= front->reach || (front->wanted_count == 0 && least > front->horizon))
      return HCD_OK;
    HCD_TRY(plan_sides(round, least + PACE * round->stride));
    HCD_TRY(plan_vertices(round, least + PACE * round->stride));
    hcd_team_for(team, (hcd_index)(round->vertices.count + round->sides.count), GRAIN,
                 process_events, round);
    HCD_TRY(apply_side_events(round));
    HCD_TRY(apply_vertex_events(round));
    HCD_TRY(hcd_poll(front->unfolding.mesh->context, 1 - front->wanted_count / all_wanted));
  }
}

/* A round has about as many events as the root of the number of triangles. */
hcd_status hcd_advance_windows(hcd_front *front) {
  const int busy = 1 + (int)(sqrt(front->unfolding.mesh->cell_count) / (3 * GRAIN));
  window_round round = {.front = front,
                        .thread_count = busy < hcd_thread_count() ? busy : hcd_thread_count()};
  return hcd_lead_team(round.thread_count, take_rounds, &round);
}
