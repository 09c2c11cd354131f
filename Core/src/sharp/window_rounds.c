/* Windows advance in rounds. Each sets a clock a part of a cell ahead of the nearest that waits,
 * and all sides and nodes that are due take their turns from the values before the round. What
 * follows from the turns is then applied in their order, so any number of threads gives the same
 * result. */
#include "base/parallel.h"
#include "sharp/window_front.h"

/* In the triangles' shortest sides. A faster clock needs fewer rounds, but more turns. */
static const double PACE = 0.6;

/* A contest's linear excess errs by an eighth of its slack, and only at the far end of an overlap.
 */
static const double CONTEST_SLACK = 4;

enum { GRAIN = 16 };

/* Windows in the store. Turns are told these, so that only one core touches the bundles. */
typedef struct span {
  hcd_index first, count;
} span;

typedef struct side_turn {
  double distance;
  hcd_index side;
  hcd_index first_arrival, end_arrival;
  hcd_index leaving[2]; /* empty bundles */
  hcd_index room[2];    /* and their first windows */
} side_turn;

typedef struct node_turn {
  hcd_index node;
  int64_t first; /* of its room in the round's ways and windows */
  hcd_radiation radiation;
} node_turn;

typedef struct window_round {
  hcd_front *front;
  double stride; /* of the triangles crossed last: a harmonic mean, so small ones keep in order */
  HCD_LIST(side_turn) sides;
  HCD_LIST(node_turn) nodes;
  HCD_LIST(hcd_crossing) crossings; /* what came of them */
  HCD_LIST(span) arrivals;
  HCD_LIST(hcd_index) spent; /* the bundles that held those */
  HCD_LIST(hcd_window) rows; /* [threads][row_room] */
  int64_t row_room;
  HCD_LIST(hcd_way) ways;
  HCD_LIST(hcd_lone_window) windows;
  int thread_count;
} window_round;

static hcd_status plan_side(window_round *round, hcd_queue_entry due) {
  hcd_front *front = round->front;
  hcd_pool *pool = hcd_pool_of(front);
  const hcd_index side = due.item;
  hcd_index *waiting = &front->states[side >> 2].waiting[side & 3];
  uint16_t *turns = &front->states[side >> 2].turns[side & 3];
  if (!*waiting) /* it was due twice */
    return HCD_OK;
  *turns += *turns < UINT16_MAX;
  if (*turns >= HCD_MANY_TURNS || hcd_is_branching(&front->layout, side))
    HCD_TRY(hcd_weigh_history(front, side));
  side_turn *turn = &round->sides.items[round->sides.count++];
  *turn = (side_turn){due.distance, side, .first_arrival = (hcd_index)round->arrivals.count};
  hcd_index count = 0;
  for (hcd_index k = *waiting; k; k = front->store.bundles.items[k].next) {
    const hcd_bundle *bundle = &front->store.bundles.items[k];
    count += bundle->count;
    HCD_APPEND(pool, round->arrivals, (span){bundle->first, bundle->count});
    HCD_APPEND(pool, round->spent, k);
  }
  *waiting = 0;
  turn->end_arrival = (hcd_index)round->arrivals.count;
  round->row_room = count > round->row_room ? 2 * (int64_t)count : round->row_room;
  for (int hand = 0; hand < 2; hand++) {
    HCD_TRY(hcd_take_bundle(pool, &front->store, hcd_bundle_size(count), &turn->leaving[hand]));
    turn->room[hand] = front->store.bundles.items[turn->leaving[hand]].first;
  }
  return HCD_OK;
}

/* An entry is out of date if its item has had a nearer one since. */
static hcd_status plan_sides(window_round *round, double clock) {
  hcd_front *front = round->front;
  hcd_pool *pool = hcd_pool_of(front);
  HCD_TRY(hcd_take_due(pool, &front->sides, clock));
  hcd_queue_entry *due = front->sides.due.items;
  int64_t count = 0;
  for (int64_t k = 0; k < front->sides.due.count; k++) {
    const hcd_queue_entry entry = due[k];
    const hcd_index first = front->states[entry.item >> 2].waiting[entry.item & 3];
    due[count] = entry;
    count += front->store.bundles.items[first].nearest == entry.distance;
  }
  round->sides.count = round->arrivals.count = round->spent.count = 0;
  HCD_RESERVE(pool, round->sides, count);
  HCD_RESERVE(pool, round->crossings, count);
  for (int64_t k = 0; k < count; k++)
    HCD_TRY(plan_side(round, due[k]));
  HCD_RESERVE(pool, round->rows, round->thread_count * round->row_room);
  return HCD_OK;
}

static hcd_status plan_nodes(window_round *round, double clock) {
  hcd_front *front = round->front;
  hcd_pool *pool = hcd_pool_of(front);
  const hcd_layout *layout = &front->layout;
  HCD_TRY(hcd_take_due(pool, &front->nodes, clock));
  round->nodes.count = 0;
  HCD_RESERVE(pool, round->nodes, front->nodes.due.count);
  int64_t room = 0;
  for (int64_t k = 0; k < front->nodes.due.count; k++) {
    const hcd_index node = front->nodes.due.items[k].item;
    const bool is_current = layout->nodes[node].distance == front->nodes.due.items[k].distance;
    round->nodes.items[round->nodes.count] = (node_turn){.node = node, .first = room};
    round->nodes.count += is_current;
    room += 2 * (int64_t)is_current * (layout->corner_start[node + 1] - layout->corner_start[node]);
  }
  HCD_RESERVE(pool, round->ways, room);
  HCD_RESERVE(pool, round->windows, room);
  return HCD_OK;
}

static void take_side_turn(const window_round *round, hcd_window *row, int64_t number) {
  const hcd_front *front = round->front;
  const side_turn *turn = &round->sides.items[number];
  hcd_window *windows = front->store.windows.items;
  hcd_index count = 0;
  for (hcd_index k = turn->first_arrival; k < turn->end_arrival; k++) {
    const span arrival = round->arrivals.items[k];
    count = hcd_sort_into_row(row, count, &windows[arrival.first], arrival.count);
  }
  const double tolerance = hcd_local_tolerance(
      front->tolerance, hcd_triangle_of(&front->layout, turn->side), turn->distance);
  count = hcd_settle_row(row, count, CONTEST_SLACK * tolerance);
  hcd_cross_triangle(&front->layout, front->tolerance, turn->side, row, count,
                     (hcd_window *[]){&windows[turn->room[0]], &windows[turn->room[1]]},
                     &round->crossings.items[number]);
}

/* A round's turns lie far apart, so each asks for the memory of those that follow. */
static void prefetch_side_turns(const window_round *round, int64_t number) {
  const hcd_layout *layout = &round->front->layout;
  if (number + 4 >= round->sides.count)
    return;
  const side_turn *later = &round->sides.items[number + 4];
  HCD_PREFETCH(hcd_triangle_of(layout, later->side)->length);
  HCD_PREFETCH(&hcd_triangle_of(layout, later->side)->next[2]);
  const side_turn *next = &round->sides.items[number + 1];
  const hcd_window *windows = round->front->store.windows.items;
  for (int k = 0; k < 3; k++)
    HCD_PREFETCH(&layout->nodes[hcd_triangle_of(layout, next->side)->node[k]]);
  for (int k = 0; k < 2; k++) {
    HCD_PREFETCH(&windows[round->arrivals.items[next->first_arrival].first + k]);
    HCD_PREFETCH(&windows[round->arrivals.items[next->end_arrival - 1].first + k]);
  }
}

/* The nodes come first, and then the sides. */
static void take_turns(const void *data, hcd_range range) {
  const window_round *round = data;
  const hcd_front *front = round->front;
  for (int64_t k = range.begin; k < range.end; k++)
    if (k < round->nodes.count) {
      node_turn *turn = &round->nodes.items[k];
      turn->radiation.ways = &round->ways.items[turn->first];
      turn->radiation.windows = &round->windows.items[turn->first];
      hcd_radiate(&front->layout, front->tolerance, turn->node, &turn->radiation);
    } else {
      prefetch_side_turns(round, k - round->nodes.count);
      take_side_turn(round, &round->rows.items[range.thread * round->row_room],
                     k - round->nodes.count);
    }
}

static hcd_status apply_side_turns(window_round *round) {
  hcd_front *front = round->front;
  HCD_RESERVE(hcd_pool_of(front), front->nodes.list, round->sides.count);
  for (int64_t k = 0; k < round->spent.count; k++)
    hcd_free_bundle(&front->store, round->spent.items[k]);
  double crowding = 0;
  for (int64_t k = 0; k < round->sides.count; k++) {
    const side_turn *turn = &round->sides.items[k];
    const hcd_crossing *crossing = &round->crossings.items[k];
    crowding += crossing->crowding;
    if (crossing->to_apex.distance < INFINITY)
      hcd_accept_way(front, &crossing->to_apex);
    for (int hand = 0; hand < 2; hand++)
      if (crossing->outflows[hand].count > 0)
        HCD_TRY(hcd_deliver_bundle(front, &crossing->outflows[hand], turn->leaving[hand]));
      else
        hcd_free_bundle(&front->store, turn->leaving[hand]);
  }
  round->stride = round->sides.count > 0 ? (double)round->sides.count / crowding : round->stride;
  return HCD_OK;
}

static hcd_status apply_node_turns(const window_round *round) {
  hcd_front *front = round->front;
  for (int64_t k = 0; k < round->nodes.count; k++) {
    const hcd_radiation *radiation = &round->nodes.items[k].radiation;
    HCD_RESERVE(hcd_pool_of(front), front->nodes.list, radiation->way_count);
    for (hcd_index way = 0; way < radiation->way_count; way++)
      hcd_accept_way(front, &radiation->ways[way]);
    for (hcd_index window = 0; window < radiation->window_count; window++)
      HCD_TRY(hcd_deliver_window(front, &radiation->windows[window]));
  }
  return HCD_OK;
}

static hcd_status take_rounds(hcd_team *team, void *job) {
  window_round *round = job;
  const hcd_front *front = round->front;
  const double all_wanted = front->wanted_count + 1;
  for (;;) {
    const double least = hcd_min(front->sides.least, front->nodes.least);
    if (least == INFINITY || (front->wanted_count == 0 && least > front->horizon))
      return HCD_OK;
    HCD_TRY(plan_sides(round, least + PACE * round->stride));
    HCD_TRY(plan_nodes(round, least + PACE * round->stride));
    hcd_team_for(team, (hcd_index)(round->nodes.count + round->sides.count), GRAIN, take_turns,
                 round);
    HCD_TRY(apply_side_turns(round));
    HCD_TRY(apply_node_turns(round));
    HCD_TRY(hcd_poll(front->layout.mesh->context, 1 - front->wanted_count / all_wanted));
  }
}

/* A round has about as many turns as the root of the number of triangles. */
hcd_status hcd_advance_windows(hcd_front *front) {
  const int busy = 1 + (int)(sqrt(front->layout.mesh->cell_count) / (3 * GRAIN));
  window_round round = {.front = front,
                        .thread_count = busy < hcd_thread_count() ? busy : hcd_thread_count()};
  return hcd_lead_team(round.thread_count, take_rounds, &round);
}
