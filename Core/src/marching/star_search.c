/* Few of a point's two dozen facets matter. A walk starts at the neighbour with the shortest path
 * along an edge, and tries the facets that touch its best path so far, until none is left. Another
 * starts from any neighbour whose wave may be sooner. */
#include "marching/star_search.h"

#include "base/parallel.h"

/* These bound the work at a point among tangled cells. Ordinary ones need a few of each. */
enum { MAX_WALKS = 6, MAX_TRIED = 48 };

/* A smaller weight is rounding. */
static const double LEAST_WEIGHT = 1e-7;

typedef struct hcd_fan_facet {
  hcd_index cell;
  hcd_index point[3];
  int known;   /* corners that have a distance; 0 once tried */
  double rank; /* of those with most such corners, the lowest is tried first */
} fan_facet;

typedef struct search {
  const hcd_sharp *sharp;
  hcd_index point;
  hcd_vec x;
  double sag_limit;
  hcd_index hub; /* the fan is the facets at this neighbour */
  hcd_index fan_count;
  fan_facet *fan;
  hcd_index *cells;
  int start_count, tried_count;
  hcd_index *starts; /* [MAX_WALKS] */
  hcd_index *tried;  /* [MAX_TRIED] cells */
} search;

/* The corners that a path starts between. The first fills the spare places. */
typedef struct support {
  int count;
  hcd_index point[3];
} support;

hcd_status hcd_create_star_space(hcd_arena *arena, const hcd_sharp *sharp, hcd_star_space *space) {
  *space = (hcd_star_space){.sharp = sharp, .size = hcd_neighbour_capacity(sharp->mesh)};
  HCD_NEW(arena, space->facets, hcd_thread_count() * space->size);
  HCD_NEW(arena, space->cells, hcd_thread_count() * space->size);
  return HCD_OK;
}

static bool is_among(int count, const hcd_index *list, hcd_index item) {
  int found = 0;
  for (int k = 0; k < count; k++)
    found |= list[k] == item;
  return found;
}

static support support_of(const hcd_arrival *arrival) {
  support found = {0};
  for (int k = 0; k < 3; k++) {
    found.point[found.count] = arrival->point[k];
    found.count += arrival->weight[k] > LEAST_WEIGHT;
  }
  for (int k = found.count; k < 3; k++)
    found.point[k] = found.point[0];
  return found;
}

/* Ranks the facets at a hub by how fast the path seems to shorten as it moves into them. */
static void open_fan(search *s, hcd_index hub) {
  const hcd_sharp *sharp = s->sharp;
  const hcd_mesh *mesh = sharp->mesh;
  const hcd_index end = mesh->star_start[s->point + 1];
  hcd_index *restrict cells = s->cells;
  hcd_index count = 0;
  for (hcd_index k = mesh->star_start[s->point]; k < end; k++) {
    cells[count] = mesh->stars[k]; /* no branch: it could not be predicted */
    count += hcd_has_corner(&mesh->cells[mesh->stars[k]], hub);
  }
  const hcd_vec origin = mesh->points[hub];
  const hcd_vec slope =
      hcd_subtract(sharp->direction[hub], hcd_normalise(hcd_subtract(s->x, origin)));
  for (hcd_index c = 0; c < count; c++) {
    const hcd_facet facet = hcd_facet_opposite(mesh, cells[c], s->point);
    const hcd_index *p = facet.point;
    int known = 0;
    hcd_vec sum = {0};
    for (int k = 0; k < mesh->dimension; k++) {
      known += sharp->distance[p[k]] < INFINITY;
      sum = hcd_add(sum, hcd_subtract(mesh->points[p[k]], origin));
    }
    s->fan[c] = (fan_facet){cells[c],
                            {p[0], p[1], p[2]},
                            is_among(s->tried_count, s->tried, cells[c]) ? 0 : known,
                            hcd_cost_of_path(hcd_dot(slope, sum), sum)};
  }
  s->hub = hub;
  s->fan_count = count;
}

/* The best untried facet that touches a path, and has a corner with a distance beyond its support.
 */
static fan_facet *choose_facet(search *s, const support *at) {
  if (s->hub != at->point[0] && s->hub != at->point[1])
    open_fan(s, at->point[0]);
  const hcd_index other = at->point[s->hub == at->point[0]];
  fan_facet *chosen = NULL;
  int most = at->count;
  double least = -INFINITY;
  for (fan_facet *facet = s->fan; facet < s->fan + s->fan_count; facet++) {
    const hcd_index *p = facet->point;
    const bool touches = (p[0] == other) | (p[1] == other) | (p[2] == other);
    if (touches & ((facet->known > most) | ((facet->known == most) & (facet->rank < least)))) {
      chosen = facet;
      most = facet->known;
      least = facet->rank;
    }
  }
  return chosen;
}

static hcd_arrival walk_from(search *s, hcd_index start) {
  const hcd_sharp *sharp = s->sharp;
  const hcd_vec edge = hcd_subtract(s->x, sharp->mesh->points[start]);
  hcd_arrival best = {sharp->distance[start] + hcd_length(edge),
                      edge,
                      {start, start, start},
                      {1, 0, 0},
                      sharp->labels[start],
                      0};
  s->starts[s->start_count++] = start;
  for (support at = {1, {start, start, start}};
       at.count < sharp->mesh->dimension && s->tried_count < MAX_TRIED; at = support_of(&best)) {
    fan_facet *facet = choose_facet(s, &at);
    if (!facet)
      break;
    facet->known = 0;
    s->tried[s->tried_count++] = facet->cell;
    hcd_arrive_from_facet(sharp, s->x, facet->point, s->sag_limit, &best);
  }
  return best;
}

/* The neighbour with the shortest path along its edge: of all, or of those that may beat `best`. */
static inline hcd_index choose_start(const search *s, const hcd_arrival *best) {
  const hcd_sharp *sharp = s->sharp;
  const hcd_mesh *mesh = sharp->mesh;
  const hcd_wave here = best ? (hcd_wave){best->value, hcd_normalise(best->leg)} : (hcd_wave){0};
  const double stride = best ? hcd_length(best->leg) : 0;
  hcd_index nearest = HCD_NONE;
  double least = INFINITY;
  for (hcd_index n = mesh->neighbour_start[s->point]; n < mesh->neighbour_start[s->point + 1];
       n++) {
    const hcd_index j = mesh->neighbours[n];
    const hcd_vec edge = hcd_subtract(s->x, mesh->points[j]);
    if (best && (!hcd_may_overtake(hcd_wave_at(sharp, j), edge, here, stride) ||
                 is_among(s->start_count, s->starts, j) || is_among(3, best->point, j)))
      continue;
    const double cost = hcd_cost_of_path(sharp->distance[j] + hcd_length(edge), edge);
    nearest = cost < least ? j : nearest;
    least = hcd_min(cost, least);
  }
  return nearest;
}

hcd_arrival hcd_arrive_from_star(const hcd_star_space *space, int thread, hcd_index point,
                                 double sag_limit, hcd_upwind_support *upwind) {
  const hcd_sharp *sharp = space->sharp;
  hcd_index starts[MAX_WALKS];
  hcd_index tried[MAX_TRIED];
  search s = {.sharp = sharp,
              .point = point,
              .x = sharp->mesh->points[point],
              .sag_limit = sag_limit,
              .hub = HCD_NONE,
              .fan = &space->facets[thread * space->size],
              .cells = &space->cells[thread * space->size],
              .starts = starts,
              .tried = tried};
  hcd_arrival best = {.value = INFINITY};
  for (hcd_index start = choose_start(&s, NULL); start != HCD_NONE && s.start_count < MAX_WALKS;
       start = choose_start(&s, &best)) {
    const hcd_arrival found = walk_from(&s, start);
    if (hcd_cost_of_path(found.value, found.leg) < hcd_cost_of_path(best.value, best.leg))
      best = found;
  }
  const support at = support_of(&best);
  const double stride = hcd_length(best.leg);
  *upwind = (hcd_upwind_support){{at.point[0], at.point[1], at.point[2]}, (float)stride};
  if (stride > HCD_TIE * sharp->mesh->shortest_edge[point]) {
    best.leg = hcd_scale(1 / stride, best.leg);
  } else if (best.value < INFINITY) { /* the point lies on the facet, in a flat cell */
    hcd_vec sum = {0};
    for (int k = 0; k < 3; k++)
      sum = hcd_add_scaled(sum, best.weight[k], sharp->direction[best.point[k]]);
    best.leg = hcd_normalise(sum);
  }
  return best;
}

void hcd_prefetch_stars(const hcd_sharp *sharp, const hcd_index next[3]) {
  const hcd_mesh *mesh = sharp->mesh;
  HCD_PREFETCH(&mesh->star_start[next[2]]);
  HCD_PREFETCH(&mesh->neighbour_start[next[2]]);
  HCD_PREFETCH(&mesh->shortest_edge[next[2]]);
  HCD_PREFETCH(&sharp->straight[next[2]]);
  HCD_PREFETCH(&mesh->stars[mesh->star_start[next[1]]]);
  HCD_PREFETCH(&mesh->stars[mesh->star_start[next[1] + 1] - 1]);
  HCD_PREFETCH(&mesh->neighbours[mesh->neighbour_start[next[1]]]);
  for (hcd_index k = mesh->star_start[next[0]]; k < mesh->star_start[next[0] + 1]; k++)
    HCD_PREFETCH(&mesh->cells[mesh->stars[k]]);
}
