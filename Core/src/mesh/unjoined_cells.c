#include "mesh/unjoined_cells.h"

#include "base/closest_point.h"
#include "base/match_points.h"
#include "base/parallel.h"
#include "base/sort.h"

/* Points this share of their shortest edge apart were meant to be one. */
static const double DUPLICATE_GAP = 1e-3;

/* Facets this share of their cell's height apart touch. */
static const double TOUCHING_GAP = 1e-5;

/* Facets face each other within 60 degrees. A wider angle would take hollow corners for cuts. */
static const double FACING_COSINE = 0.5;

/* In those gaps: a lower cell is flat. */
static const double LEAST_HEIGHT = 100;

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

hcd_status hcd_count_duplicates(const hcd_mesh *mesh, const bool *may_be_cut, int64_t *duplicates) {
  hcd_arena *scratch = &mesh->context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  hcd_keyed_list members = {0};
  float *gaps = NULL;
  HCD_NEW(scratch, gaps, mesh->point_count);
  duplicate_job job = {mesh, {.points = mesh->points, .largest_gaps = gaps}, NULL};
  HCD_NEW(scratch, job.has_duplicate, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (may_be_cut[i] && hcd_is_own(mesh, i)) {
      gaps[i] = (float)(DUPLICATE_GAP * mesh->shortest_edge[i]);
      HCD_APPEND(scratch, members, (hcd_keyed){0, i});
    }
  HCD_TRY(hcd_open_matcher(scratch, members, &job.matcher));
  HCD_TRY(hcd_parallel_for(mesh->context, (hcd_index)members.count, find_duplicates, &job));
  for (int64_t k = 0; k < members.count; k++)
    *duplicates += job.has_duplicate[members.items[k].item];
  hcd_arena_rewind(scratch, checkpoint);
  return hcd_count_over_ranks(mesh->context, duplicates);
}

typedef struct candidate {
  hcd_triangle shape;
  hcd_vec outward;
  hcd_index facet; /* in the mesh, or HCD_NONE for another rank's */
} candidate;

typedef struct overlap_job {
  const hcd_mesh *mesh;
  HCD_LIST(candidate) candidates;
  hcd_bvh tree;
  bool *overlaps; /* [tree.item_count] */
} overlap_job;

/* A segment from just outside a facet's centre to deep in its cell. */
typedef struct feeler {
  const overlap_job *job;
  hcd_vec start, offset, outward;
  double margin;
} feeler;

static bool feels_facing_facet(const void *data, hcd_index item) {
  const feeler *probe = data;
  const candidate *other = &probe->job->candidates.items[probe->job->tree.given_as[item]];
  if (hcd_dot(other->outward, probe->outward) > -FACING_COSINE)
    return false;
  const double time = hcd_dot(hcd_subtract(other->shape.corner[0], probe->start), other->outward) /
                      hcd_dot(probe->offset, other->outward);
  return time >= 0 && time <= 1 &&
         hcd_length(hcd_offset_to_triangle(hcd_add_scaled(probe->start, time, probe->offset),
                                           &other->shape)) <= probe->margin;
}

static bool is_overlapped(const overlap_job *job, hcd_index leaf, hcd_index item) {
  const hcd_mesh *mesh = job->mesh;
  const candidate *own = &job->candidates.items[job->tree.given_as[item]];
  if (own->facet == HCD_NONE)
    return false;
  const hcd_vec centre = hcd_middle_of(&own->shape);
  const hcd_vec inward = hcd_subtract(mesh->points[mesh->facets[own->facet].apex], centre);
  const double height = -hcd_dot(inward, own->outward);
  const double gap =
      TOUCHING_GAP * height + hcd_rounding_along(&mesh->rounding, centre, own->outward);
  if (height <= LEAST_HEIGHT * gap) /* a flat cell has no inside */
    return false;
  const feeler probe = {job, hcd_add_scaled(centre, gap, own->outward), hcd_scale(0.5, inward),
                        own->outward, gap + (mesh->is_curved ? 0 : 2 * mesh->flatness)};
  const hcd_segment_query query = {probe.start, probe.offset, probe.margin, feels_facing_facet,
                                   &probe};
  return hcd_find_near_segment(&job->tree, &query, leaf) > 0;
}

static void find_overlaps(const void *data, hcd_range range) {
  const overlap_job *job = data;
  const hcd_bvh *tree = &job->tree;
  for (hcd_index leaf = tree->first_leaf + range.begin; leaf < tree->first_leaf + range.end; leaf++)
    for (hcd_index item = tree->boxes[leaf].begin; item < tree->boxes[leaf].end; item++)
      job->overlaps[item] = is_overlapped(job, leaf, item);
}

/* A cut may run just between two ranks. Each gets the others' facets within its own bounds. */
static hcd_status add_foreign_candidates(overlap_job *job) {
  hcd_context *context = job->mesh->context;
  hcd_bounds own = hcd_empty_bounds();
  for (int64_t k = 0; k < 3 * job->candidates.count; k++)
    hcd_extend(&own, job->candidates.items[k / 3].shape.corner[k % 3]);
  own = hcd_widen(own, TOUCHING_GAP * job->mesh->size);
  hcd_bounds *boxes = &own;
  hcd_index box_count = 1;
  HCD_TRY(HCD_ALLGATHER(&context->scratch, boxes, box_count));
  HCD_LIST(candidate) going = {0};
  hcd_parcels sent = {0};
  hcd_parcels received = {0};
  HCD_NEW(&context->scratch, sent.start, box_count + 1);
  for (int rank = 0; rank < box_count; rank++) {
    const bool is_near = rank != hcd_rank(context) && hcd_bounds_meet(own, boxes[rank]);
    for (int64_t k = 0; is_near && k < job->candidates.count; k++) {
      const candidate *facet = &job->candidates.items[k];
      if (hcd_bounds_meet(hcd_bounds_of(&facet->shape), boxes[rank]))
        HCD_APPEND(&context->scratch, going, (candidate){facet->shape, facet->outward, HCD_NONE});
    }
    sent.start[rank + 1] = going.count;
  }
  sent.items = going.items;
  HCD_TRY(hcd_deliver(&context->scratch, sent, sizeof(candidate), &received));
  for (int64_t k = 0; k < received.start[box_count]; k++)
    HCD_APPEND(&context->scratch, job->candidates, ((const candidate *)received.items)[k]);
  return HCD_OK;
}

hcd_status hcd_count_overlaps(const hcd_mesh *mesh, const bool *may_be_cut, int64_t *overlaps) {
  hcd_arena *scratch = &mesh->context->scratch;
  overlap_job job = {.mesh = mesh};
  HCD_RESERVE(scratch, job.candidates, mesh->facet_count);
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_index *p = mesh->facets[f].point;
    if ((may_be_cut[p[0]] || may_be_cut[p[1]] || may_be_cut[p[2]]) && hcd_leads(mesh, p))
      job.candidates.items[job.candidates.count++] = (candidate){
          hcd_triangle_at(mesh->points, p), hcd_outward_normal(mesh, &mesh->facets[f]), f};
  }
  if (mesh->context->ranks)
    HCD_TRY(add_foreign_candidates(&job));
  const hcd_index count = (hcd_index)job.candidates.count;
  HCD_NEW(scratch, job.overlaps, count);
  HCD_TRY(hcd_build_bvh_of(scratch, count, job.candidates.items, sizeof(candidate), &job.tree));
  HCD_TRY(
      hcd_parallel_for(mesh->context, count > 0 ? job.tree.first_leaf : 0, find_overlaps, &job));
  for (hcd_index item = 0; item < count; item++)
    *overlaps += job.overlaps[item];
  return hcd_count_over_ranks(mesh->context, overlaps);
}
