/* The best path to a point through the far sides of its cells. */
#ifndef HCD_STAR_SEARCH_H
#define HCD_STAR_SEARCH_H

#include "marching/facet_update.h"

/* A distance and a direction, as a plane wave. */
typedef struct hcd_wave {
  double value;
  hcd_vec direction;
} hcd_wave;

static inline hcd_wave hcd_wave_at(const hcd_sharp *sharp, hcd_index point) {
  return (hcd_wave){sharp->distance[point], sharp->direction[point]};
}

/* In steps. A smaller lead starts more searches, for gains below the error of a step. */
#define HCD_NOTABLE_LEAD 0.03

/* Whether another wave, `to_here` away, may get here sooner by a notable share of the last step's
 * length: each of the two is lower than the other's tangent plane, at the other wave's place. */
static inline bool hcd_may_overtake(hcd_wave other, hcd_vec to_here, hcd_wave here, double stride) {
  const double lead = here.value - other.value - HCD_NOTABLE_LEAD * stride;
  return (hcd_dot(other.direction, to_here) < lead) & (hcd_dot(here.direction, to_here) < lead);
}

/* What a point's path rests on. */
typedef struct hcd_upwind_support {
  hcd_index point[3]; /* it starts between these; the first fills the spare places */
  float stride;       /* the length of its last straight part */
} hcd_upwind_support;

/* Room for the search on each thread. */
typedef struct hcd_star_space {
  const hcd_sharp *sharp;
  size_t size;                  /* for one thread */
  struct hcd_fan_facet *facets; /* [threads][size] */
  hcd_index *cells;             /* [threads][size] */
} hcd_star_space;

hcd_status hcd_create_star_space(hcd_arena *arena, const hcd_sharp *sharp, hcd_star_space *space);

/* The arrival's `leg` is made a unit vector. `sag_limit` is as for hcd_arrive_from_facet. */
hcd_arrival hcd_arrive_from_star(const hcd_star_space *space, int thread, hcd_index point,
                                 double sag_limit, hcd_upwind_support *upwind);

/* Starts to load what the searches of the next three points will read, each a step further. A front
 * lies scattered in memory. */
void hcd_prefetch_stars(const hcd_sharp *sharp, const hcd_index next[3]);

#endif
