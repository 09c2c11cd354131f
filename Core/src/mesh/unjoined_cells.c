#include "mesh/unjoined_cells.h"

#include "base/closest_point.h"
#include "base/match_points.h"
#include "base/parallel.h"
#include "base/sort.h"

/* Points this share of their shortest edge apart were meant to be one. */
static const double TWIN_GAP = 1e-3;

/* Facets this share of their cell's height apart touch. */
static const double TOUCHING_GAP = 1e-5;

static bool are_joined(const hcd_mesh *mesh, hcd_index a, hcd_index b) {
  for (hcd_index n = mesh->neighbour_start[a]; n < mesh->neighbour_start[a + 1]; n++)
    if (mesh->neighbours[n] == b)
      return true;
  return false;
}

typedef struct duplicate_job {
  const hcd_mesh *mesh;
  hcd_matcher matcher;
  bool *has_duplicate; /* [point_count]: with a lower number */
} duplicate_job;

typedef struct duplicate_search {
  const duplicate_job *job;
  hcd_index point;
} duplicate_search;

static void note_duplicate(void *data, hcd_index other, double gap) {
  const duplicate_search *search = data;
  (void)gap;
  if (other < search->point && !are_joined(search->job->mesh, search->point, other))
    search->job->has_duplicate[search->point] = true;
}

static void find_duplicates(const void *data, hcd_range range) {
  const duplicate_job *job = data;
  for (hcd_index k = range.begin; k < range.end; k++) {
    const hcd_index i = job->matcher.tree.members[k].item;
    hcd_visit_matches(&job->matcher, job->mesh->points[i], job->matcher.largest_gaps[i],
                      note_duplicate, &(duplicate_search){job, i});
  }
}

hcd_status hcd_count_twins(const hcd_mesh *mesh, const bool *may_be_cut, int64_t *twins) {
  hcd_pool *scratch = &mesh->context->scratch;
  const hcd_allocation *mark = scratch->newest;
  hcd_keyed_list members = {0};
  float *gaps = NULL;
  HCD_NEW(scratch, gaps, mesh->point_count);
  duplicate_job job = {mesh, {.points = mesh->points, .largest_gaps = gaps}, NULL};
  HCD_NEW(scratch, job.has_duplicate, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (may_be_cut[i] && hcd_is_own(mesh, i)) {
      gaps[i] = (float)(TWIN_GAP * mesh->shortest_edge[i]);
      HCD_APPEND(scratch, members, (hcd_keyed){0, i});
    }
  HCD_TRY(hcd_open_matcher(scratch, members, &job.matcher));
  HCD_TRY(hcd_parallel_for(mesh->context, (hcd_index)members.count, find_duplicates, &job));
  for (int64_t k = 0; k < members.count; k++)
    *twins += job.has_duplicate[members.items[k].item];
  hcd_pool_rewind(scratch, mark);
  return hcd_count_over_ranks(mesh->context, twins);
}

typedef struct suspect {
  hcd_triangle shape;
  hcd_vec outward;
  hcd_index facet; /* in the mesh, or HCD_NONE for another rank's */
} suspect;

typedef struct overlap_job {
  const hcd_mesh *mesh;
  HCD_LIST(suspect) suspects;
  hcd_box_tree tree;
  bool *overlaps; /* [tree.item_count] */
} overlap_job;

/* A segment from just outside a facet's centre to deep in its cell. */
typedef struct feeler {
  const overlap_job *job;
  hcd_vec start, way, outward;
  double margin;
} feeler;

static bool feels_facing_facet(const void *data, hcd_index item) {
  const feeler *probe = data;
  const suspect *other = &probe->job->suspects.items[probe->job->tree.given_as[item]];
  if (hcd_dot(other->outward, probe->outward) > -0.5)
    return false;
  const double time = hcd_dot(hcd_subtract(other->shape.corner[0], probe->start), other->outward) /
                      hcd_dot(probe->way, other->outward);
  return time >= 0 && time <= 1 &&
         hcd_length(hcd_way_to_triangle(hcd_add_scaled(probe->start, time, probe->way),
                                        &other->shape)) <= probe->margin;
}

static bool is_overlapped(const overlap_job *job, hcd_index leaf, hcd_index item) {
  const hcd_mesh *mesh = job->mesh;
  const suspect *own = &job->suspects.items[job->tree.given_as[item]];
  if (own->facet == HCD_NONE)
    return false;
  const hcd_vec centre = hcd_middle_of(&own->shape);
  const hcd_vec inward = hcd_subtract(mesh->points[mesh->facets[own->facet].apex], centre);
  const double height = -hcd_dot(inward, own->outward);
  const double gap =
      TOUCHING_GAP * height + hcd_rounding_along(&mesh->rounding, centre, own->outward);
  if (height <= 100 * gap) /* a flat cell has no inside */
    return false;
  const feeler probe = {job, hcd_add_scaled(centre, gap, own->outward), hcd_scale(0.5, inward),
                        own->outward, gap + (mesh->is_curved ? 0 : 2 * mesh->flatness)};
  const hcd_segment_query query = {probe.start, probe.way, probe.margin, feels_facing_facet,
                                   &probe};
  return hcd_find_near_segment(&job->tree, &query, leaf) > 0;
}

static void find_overlaps(const void *data, hcd_range range) {
  const overlap_job *job = data;
  const hcd_box_tree *tree = &job->tree;
  for (hcd_index leaf = tree->first_leaf + range.begin; leaf < tree->first_leaf + range.end; leaf++)
    for (hcd_index item = tree->boxes[leaf].begin; item < tree->boxes[leaf].end; item++)
      job->overlaps[item] = is_overlapped(job, leaf, item);
}

/* A cut may run just between two ranks. Each gets the others' facets within its own bounds. */
static hcd_status add_foreign_suspects(overlap_job *job) {
  hcd_context *context = job->mesh->context;
  hcd_bounds own = hcd_empty_bounds();
  for (int64_t k = 0; k < 3 * job->suspects.count; k++)
    hcd_extend(&own, job->suspects.items[k / 3].shape.corner[k % 3]);
  own = hcd_widen(own, TOUCHING_GAP * job->mesh->size);
  hcd_bounds *boxes = &own;
  hcd_index box_count = 1;
  HCD_TRY(HCD_POOL_LISTS(&context->scratch, boxes, box_count));
  HCD_LIST(suspect) going = {0};
  hcd_parcels sent = {0};
  hcd_parcels received = {0};
  HCD_NEW(&context->scratch, sent.start, box_count + 1);
  for (int rank = 0; rank < box_count; rank++) {
    const bool is_near = rank != hcd_rank(context) && hcd_bounds_meet(own, boxes[rank]);
    for (int64_t k = 0; is_near && k < job->suspects.count; k++) {
      const suspect *facet = &job->suspects.items[k];
      if (hcd_bounds_meet(hcd_bounds_of(&facet->shape), boxes[rank]))
        HCD_APPEND(&context->scratch, going, (suspect){facet->shape, facet->outward, HCD_NONE});
    }
    sent.start[rank + 1] = going.count;
  }
  sent.items = going.items;
  HCD_TRY(hcd_deliver(&context->scratch, sent, sizeof(suspect), &received));
  for (int64_t k = 0; k < received.start[box_count]; k++)
    HCD_APPEND(&context->scratch, job->suspects, ((const suspect *)received.items)[k]);
  return HCD_OK;
}

hcd_status hcd_count_overlaps(const hcd_mesh *mesh, const bool *may_be_cut, int64_t *overlaps) {
  hcd_pool *scratch = &mesh->context->scratch;
  overlap_job job = {.mesh = mesh};
  HCD_RESERVE(scratch, job.suspects, mesh->facet_count);
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_index *p = mesh->facets[f].point;
    if ((may_be_cut[p[0]] || may_be_cut[p[1]] || may_be_cut[p[2]]) && hcd_leads(mesh, p))
      job.suspects.items[job.suspects.count++] = (suspect){
          hcd_triangle_at(mesh->points, p), hcd_outward_normal(mesh, &mesh->facets[f]), f};
  }
  if (mesh->context->ranks)
    HCD_TRY(add_foreign_suspects(&job));
  const hcd_index count = (hcd_index)job.suspects.count;
  HCD_NEW(scratch, job.overlaps, count);
  HCD_TRY(hcd_build_tree_of(scratch, count, job.suspects.items, sizeof(suspect), &job.tree));
  HCD_TRY(
      hcd_parallel_for(mesh->context, count > 0 ? job.tree.first_leaf : 0, find_overlaps, &job));
  for (hcd_index item = 0; item < count; item++)
    *overlaps += job.overlaps[item];
  return hcd_count_over_ranks(mesh->context, overlaps);
}
