/* Makes a strip's path a geodesic. The funnel algorithm (Lee and Preparata) gives the shortest path
 * within the unfolded strip. Where that bends round a vertex whose other side is shorter, the strip
 * is taken round that side, and so on until none is left. */
#include "base/closest_point.h"
#include "paths/strip.h"

/* A path stays at a vertex unless one side's angle is short of a half turn by this much. */
static const double LEAST_BEND = 1e-7;

/* A loose end lies this share inside its triangle, so that it is on no side of the funnel. */
static const double INSET = 1e-9;

/* Triangles without area can undo a change. This many for each node end that. */
enum { MOST_CHANGES = 20 };

/* A node in the layout of the triangle before it or after it. */
static hcd_vec unfolded(const hcd_strip *strip, const hcd_layout *layout,
                        const hcd_strip_node *node, bool is_after) {
  if (node->kind != HCD_NODE_LOOSE)
    return hcd_node_among(layout->corner, node, is_after);
  const hcd_triangle shape =
      hcd_shape_of_cell(strip->tracer->mesh, (is_after ? node->out : node->in) >> 2);
  double weight[3];
  hcd_find_barycentric_weights(&shape, is_after ? strip->start : strip->end, weight);
  hcd_vec x = {0};
  for (int k = 0; k < 3; k++)
    x = hcd_add_scaled(x, (1 - 3 * INSET) * weight[k] + INSET, layout->corner[k]);
  return x;
}

/* Puts `added` nodes, still to be filled, in the place of `removed` ones. There must be room. */
static void splice(hcd_strip *strip, int64_t first, int64_t removed, int64_t added) {
  hcd_strip_node *nodes = &strip->nodes.items[first];
  if (added != removed)
    memmove(nodes + added, nodes + removed, (strip->nodes.count - first - removed) * sizeof *nodes);
  strip->nodes.count += added - removed;
}

/* The same vertex's corner on the other side of a crossing. */
static hcd_index corner_across(const hcd_strip_node *crossing, hcd_index corner, bool is_forwards) {
  const bool is_origin = corner == hcd_origin_of(is_forwards ? crossing->in : crossing->out);
  return hcd_corner_after(is_forwards ? crossing->out : crossing->in,
                          is_origin != crossing->is_reversed ? 1 : 2);
}

/* A straight leg crosses no side at a vertex that it ends in. Gives the leg's last node. */
static int64_t trim_leg(hcd_strip *strip, int64_t first) {
  hcd_strip_node *nodes = strip->nodes.items;
  int64_t begin = first + 1;
  for (hcd_strip_node *from = &nodes[first]; from->kind == HCD_NODE_VERTEX &&
                                             nodes[begin].kind == HCD_NODE_CROSSING &&
                                             nodes[begin].in != from->out;)
    from->out = corner_across(&nodes[begin++], from->out, true);
  int64_t last = begin;
  while (nodes[last].kind == HCD_NODE_CROSSING)
    last++;
  int64_t end = last;
  for (hcd_strip_node *to = &nodes[last];
       to->kind == HCD_NODE_VERTEX && end > begin && nodes[end - 1].out != to->in;)
    to->in = corner_across(&nodes[--end], to->in, false);
  splice(strip, end, last - end, 0);
  splice(strip, first + 1, begin - first - 1, 0);
  return first + 1 + end - begin;
}

typedef struct funnel_side {
  hcd_planar ray;           /* from the leg's start */
  hcd_strip_node *crossing; /* the first with that corner */
  hcd_index corner;
} funnel_side;

/* Narrows the right (0) or the left side of a funnel to `next`. If that passes the other side, the
 * path bends there: that crossing becomes a vertex, and it gives false. */
static inline bool narrow(funnel_side sides[2], int k, funnel_side next) {
  const double inwards = 1 - 2 * k;
  const funnel_side *other = &sides[1 - k];
  const bool narrows = inwards * (sides[k].ray.x * next.ray.y - sides[k].ray.y * next.ray.x) >= 0;
  if (narrows & (inwards * (other->ray.x * next.ray.y - other->ray.y * next.ray.x) > 0)) {
    *other->crossing = (hcd_strip_node){.kind = HCD_NODE_VERTEX,
                                        .in = other->corner,
                                        .out = corner_across(other->crossing, other->corner, true)};
    return false;
  }
  funnel_side unused;
  *(funnel_side *[]){&unused, &sides[k]}[narrows] =
      next; /* no branch, as none could be predicted */
  return true;
}

static inline funnel_side side_at(const hcd_layout *layout, hcd_vec from, hcd_strip_node *crossing,
                                  int k) {
  const hcd_index corner = hcd_corner_after(crossing->in, 1 + (k ^ (layout->sense < 0)));
  const hcd_vec *x = &layout->corner[corner & 3];
  return (funnel_side){{x->x - from.x, x->y - from.y}, crossing, corner};
}

/* Makes a vertex node of the first vertex that a leg bends round, and gives false. If there is
 * none, it places the leg's first and last crossings, which tell its angles at its ends. */
static bool straighten_leg(hcd_strip *strip, hcd_strip_node *first, hcd_strip_node *last) {
  const hcd_unfolding *unfolding = &strip->tracer->unfolding;
  const hcd_layout first_layout = hcd_first_layout(unfolding, first->out >> 2);
  hcd_layout layout = first_layout;
  const hcd_vec from = unfolded(strip, &layout, first, true);
  funnel_side sides[2] = {side_at(&layout, from, first + 1, 0),
                          side_at(&layout, from, first + 1, 1)};
  hcd_unfold_next(unfolding, first + 1, &layout);
  for (hcd_strip_node *node = first + 2; node < last; node++) {
    /* Only the triangle's apex is new. */
    const int k = (node[-1].out == hcd_end_of(node->in)) ^ (layout.sense < 0);
    if (!narrow(sides, k, side_at(&layout, from, node, k)))
      return false;
    hcd_unfold_next(unfolding, node, &layout);
  }
  const hcd_vec heading = hcd_subtract(unfolded(strip, &layout, last, false), from);
  for (int k = 0; k < 2; k++)
    if (!narrow((funnel_side[]){sides[0], sides[1]}, k,
                (funnel_side){{heading.x, heading.y}, NULL, 0}))
      return false;
  const double share = hcd_share_of_side(&layout, last[-1].out, from, heading);
  last[-1].share = last[-1].is_reversed ? 1 - share : share;
  first[1].share = hcd_share_of_side(&first_layout, first[1].in, from, heading);
  first->heading = (hcd_planar){heading.x, heading.y};
  return true;
}

/* Makes each leg straight, from node `first` until only `kept` nodes follow. */
static void straighten(hcd_strip *strip, int64_t first, int64_t kept) {
  hcd_strip_node *nodes = strip->nodes.items;
  while (first + 1 + kept < strip->nodes.count) {
    const int64_t last = trim_leg(strip, first);
    nodes[first].heading = (hcd_planar){0};
    if (nodes[last].is_hit || last == first + 1 ||
        straighten_leg(strip, &nodes[first], &nodes[last])) {
      nodes[last].is_hit = false;
      first = last;
    }
  }
}

/* A leg may be straightened many times, so the crossings amid it are placed only at the end. */
static void place_crossings(const hcd_strip *strip) {
  const hcd_unfolding *unfolding = &strip->tracer->unfolding;
  for (hcd_strip_node *node = strip->nodes.items;
       node + 1 < strip->nodes.items + strip->nodes.count; node++) {
    const hcd_vec heading = {node->heading.x, node->heading.y, 0};
    if (heading.x == 0 && heading.y == 0)
      continue;
    node->heading = (hcd_planar){0};
    hcd_layout layout = hcd_first_layout(unfolding, node->out >> 2);
    const hcd_vec from = unfolded(strip, &layout, node, true);
    for (; node[1].kind == HCD_NODE_CROSSING; node++) {
      node[1].share = hcd_share_of_side(&layout, node[1].in, from, heading);
      hcd_unfold_next(unfolding, &node[1], &layout);
    }
  }
}

static hcd_sweep sweep_across(const hcd_strip_node *crossing, hcd_sweep sweep) {
  return (hcd_sweep){corner_across(crossing, sweep.corner, true),
                     sweep.is_forwards == crossing->is_reversed};
}

/* The next crossing round a vertex. Of several sheets, it takes the one with the corner `goal`. */
static hcd_strip_node crossing_towards(const hcd_unfolding *unfolding, hcd_sweep sweep,
                                       hcd_index goal) {
  const hcd_strip_node first = hcd_crossing_at(unfolding, hcd_exit_of(sweep));
  for (hcd_strip_node crossing = first;
       hcd_is_branching(unfolding, first.in) && crossing.out != crossing.in;
       hcd_take_next_sheet(unfolding, &crossing)) {
    hcd_sweep on = sweep_across(&crossing, sweep);
    while (on.corner != goal && on.corner != HCD_NONE &&
           !hcd_is_branching(unfolding, hcd_exit_of(on)))
      on = hcd_sweep_on(unfolding, on);
    if (on.corner == goal)
      return crossing;
  }
  return first;
}

/* How many sides the path would cross on one side of a vertex, or -1 unless that is shorter. */
static int count_shorter_side(const hcd_strip *strip, const hcd_strip_node *node,
                              bool is_forwards) {
  const hcd_unfolding *unfolding = &strip->tracer->unfolding;
  hcd_layout layout = hcd_first_layout(unfolding, node->in >> 2);
  const hcd_vec centre = layout.corner[node->in & 3];
  const hcd_vec back = hcd_scale(is_forwards ? 1 : -1,
                                 hcd_subtract(unfolded(strip, &layout, node - 1, true), centre));
  const hcd_index vertex = hcd_triangle_of(unfolding, node->in)->vertex[node->in & 3];
  const int most = unfolding->corner_start[vertex + 1] - unfolding->corner_start[vertex];
  int count = 0;
  for (hcd_sweep sweep = {node->in, is_forwards}; sweep.corner != node->out; count++) {
    const hcd_vec spoke = layout.corner[hcd_corner_after(sweep.corner, 1 + sweep.is_forwards) & 3];
    const hcd_strip_node crossing = crossing_towards(unfolding, sweep, node->out);
    if (crossing.out == crossing.in || count == most ||
        (count > 0 && hcd_turn_between(back, hcd_subtract(spoke, centre)) < 0))
      return -1;
    hcd_unfold_next(unfolding, &crossing, &layout);
    sweep = sweep_across(&crossing, sweep);
  }
  const hcd_vec ahead = hcd_subtract(unfolded(strip, &layout, node + 1, false), centre);
  const double sine = hcd_turn_between(hcd_normalise(back), hcd_normalise(ahead));
  return count == 0 || sine > LEAST_BEND ? count : -1;
}

/* Takes the strip round a vertex, if either side is shorter. Then `node` is where to look next. */
static hcd_status leave_vertex(hcd_strip *strip, int64_t *node, int64_t *changes) {
  const hcd_unfolding *unfolding = &strip->tracer->unfolding;
  for (int is_forwards = 0; is_forwards < 2; is_forwards++) {
    const int count = count_shorter_side(strip, &strip->nodes.items[*node], is_forwards);
    if (count < 0)
      continue;
    HCD_RESERVE(strip->arena, strip->nodes, count);
    int64_t last = *node + 1;
    while (strip->nodes.items[last].kind == HCD_NODE_CROSSING)
      last++;
    const int64_t kept = strip->nodes.count - last - 1;
    hcd_sweep sweep = {strip->nodes.items[*node].in, is_forwards};
    const hcd_index goal = strip->nodes.items[*node].out;
    splice(strip, *node, 1, count);
    for (int k = 0; k < count; k++) {
      strip->nodes.items[*node + k] = crossing_towards(unfolding, sweep, goal);
      sweep = sweep_across(&strip->nodes.items[*node + k], sweep);
    }
    *node = hcd_leg_before(strip, *node);
    straighten(strip, *node, kept);
    ++*changes;
    return HCD_OK;
  }
  ++*node;
  return HCD_OK;
}

hcd_status hcd_tighten_strip(hcd_strip *strip, int64_t first) {
  straighten(strip, first, 0);
  const int64_t most = MOST_CHANGES * strip->nodes.count;
  for (int64_t node = first, changes = 0; node + 1 < strip->nodes.count && changes < most;)
    if (node > 0 && strip->nodes.items[node].kind == HCD_NODE_VERTEX)
      HCD_TRY(leave_vertex(strip, &node, &changes));
    else
      node++;
  place_crossings(strip);
  return HCD_OK;
}

hcd_vec hcd_unfolded_source(const hcd_strip *strip) {
  const hcd_unfolding *unfolding = &strip->tracer->unfolding;
  const hcd_strip_node *node = &strip->nodes.items[hcd_leg_before(strip, strip->nodes.count - 1)];
  hcd_layout layout = hcd_first_layout(unfolding, node->out >> 2);
  const hcd_vec from = unfolded(strip, &layout, node, true);
  while ((++node)->kind == HCD_NODE_CROSSING)
    hcd_unfold_next(unfolding, node, &layout);
  const hcd_triangle shape = hcd_shape_of_cell(strip->tracer->mesh, node->in >> 2);
  return hcd_fold_back(&layout, &shape, from);
}
