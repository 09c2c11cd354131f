#include "base/match_points.h"

#include "base/disjoint_sets.h"

/* A point may have been rounded twice, as when six digits are read into a float. */
static const double TWO_ROUNDINGS = 1.25;

/* Larger leaves make the tree quicker to build, and slower to search. */
enum { LEAF_SIZE = 12 };

hcd_status hcd_open_matcher(hcd_arena *arena, hcd_keyed_list members, hcd_matcher *matcher) {
  return hcd_build_kd_tree(arena, matcher->points, members, LEAF_SIZE, &matcher->tree);
}

double hcd_match_radius(const hcd_rounding *rounding, hcd_vec place) {
  return TWO_ROUNDINGS * hcd_rounding_radius(rounding, place);
}

typedef struct match_search {
  const hcd_matcher *matcher;
  hcd_vec place, allowed;
  hcd_point_visitor visit;
  void *data;
} match_search;

static void try_match(void *data, hcd_index point, double gap) {
  const match_search *search = data;
  const hcd_matcher *matcher = search->matcher;
  const hcd_vec apart = hcd_subtract(matcher->points[point], search->place);
  if (fabs(apart.x) <= search->allowed.x && fabs(apart.y) <= search->allowed.y &&
      fabs(apart.z) <= search->allowed.z &&
      (!matcher->largest_gaps || gap <= matcher->largest_gaps[point]))
    search->visit(search->data, point, gap);
}

void hcd_visit_matches(const hcd_matcher *matcher, hcd_vec place, double largest_gap,
                       hcd_point_visitor visit, void *data) {
  match_search search = {matcher, place, {largest_gap, largest_gap, largest_gap}, visit, data};
  if (matcher->rounding)
    search.allowed = hcd_scale(TWO_ROUNDINGS, hcd_rounding_at(matcher->rounding, place));
  hcd_visit_near(&matcher->tree, place, hcd_min(hcd_length(search.allowed), largest_gap), try_match,
                 &search);
}

typedef struct nearest_match {
  hcd_index point;
  double gap;
} nearest_match;

static void keep_nearest(void *data, hcd_index point, double gap) {
  nearest_match *best = data;
  if (gap < best->gap || (gap == best->gap && point < best->point))
    *best = (nearest_match){point, gap};
}

hcd_index hcd_nearest_match(const hcd_matcher *matcher, hcd_vec place, double largest_gap) {
  nearest_match best = {HCD_NONE, INFINITY};
  hcd_visit_matches(matcher, place, largest_gap, keep_nearest, &best);
  return best.point;
}

typedef struct union_job {
  hcd_index member;
  hcd_index *sets;
} union_job;

static void unite(void *data, hcd_index point, double gap) {
  const union_job *job = data;
  (void)gap;
  hcd_unite(job->sets, job->member, point);
}

void hcd_unite_matches(const hcd_matcher *matcher, hcd_index member, hcd_index *sets) {
  union_job job = {.member = member};
  job.sets = sets;
  hcd_visit_matches(matcher, matcher->points[member],
                    matcher->largest_gaps ? matcher->largest_gaps[member] : INFINITY, unite, &job);
}
