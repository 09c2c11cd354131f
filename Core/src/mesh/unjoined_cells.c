#include "mesh/unjoined_cells.h"

#include "base/closest_point.h"
#include "base/parallel.h"
#include "base/sort.h"

/* Points this share of their shortest edge apart were meant to be one. */
static const double TWIN_GAP = 1e-3;

/* Facets this share of their cell's height apart touch. */
static const double TOUCHING_GAP = 1e-5;

enum { TWINS_COMPARED = 8 };

static bool are_joined(const hcd_mesh *mesh, hcd_index a, hcd_index b) {
  for (hcd_index n = mesh->neighbour_start[a]; n < mesh->neighbour_start[a + 1]; n++)
    if (mesh->neighbours[n] == b)
      return true;
  return false;
}

static bool are_twins(const hcd_mesh *mesh, hcd_index a, hcd_index b) {
  const double gap = TWIN_GAP * hcd_min(mesh->shortest_edge[a], mesh->shortest_edge[b]);
  return hcd_distance(mesh->points[a], mesh->points[b]) <= gap && !are_joined(mesh, a, b);
}

/* The same for nearly all points that differ by single-precision rounding. */
static uint64_t place_key(const hcd_mesh *mesh, hcd_index point) {
  const hcd_vec steps =
      hcd_scale(0x1p19 / mesh->size, hcd_subtract(mesh->points[point], mesh->points[0]));
  const double lift = 0x1p20 + 0.37; /* keeps round coordinates off the steps' borders */
  return (uint64_t)(steps.x + lift) << 42 | (uint64_t)(steps.y + lift) << 21 |
         (uint64_t)(steps.z + lift);
}

/* A cut along a wall that the user chose is meant. Any other may be a mistake. */
static bool may_be_cut(const hcd_sharp *sharp, hcd_index point) {
  return sharp->mesh->on_boundary[point] &&
         (sharp->wall->is_whole_boundary || sharp->standing[point] != HCD_ON_WALL);
}

hcd_status hcd_count_twins(const hcd_sharp *sharp, hcd_index *twins) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_keyed *places = NULL;
  HCD_NEW(&mesh->context->scratch, places, hcd_min(3.0 * mesh->facet_count, mesh->point_count));
  hcd_index count = 0;
  for (hcd_index i = 0; i < mesh->point_count && mesh->size > 0; i++)
    if (may_be_cut(sharp, i))
      places[count++] = (hcd_keyed){place_key(mesh, i), i};
  HCD_TRY(hcd_sort(mesh->context, count, places));
  for (hcd_index k = 0; k < count; k++)
    for (hcd_index other = k + 1;
         other < count && other <= k + TWINS_COMPARED && places[other].key == places[k].key;
         other++)
      if (are_twins(mesh, places[k].item, places[other].item)) {
        ++*twins;
        break;
      }
  return HCD_OK;
}

typedef struct overlap_job {
  const hcd_mesh *mesh;
  hcd_box_tree tree;
  hcd_index *facets; /* [tree.item_count]: their numbers in the mesh, in the order given */
  bool *overlaps;    /* [tree.item_count] */
} overlap_job;

/* A segment from just outside a facet's centre to deep in its cell. */
typedef struct feeler {
  const overlap_job *job;
  hcd_vec start, way, outward;
  double margin;
} feeler;

static const hcd_facet *facet_of(const overlap_job *job, hcd_index item) {
  return &job->mesh->facets[job->facets[job->tree.given_as[item]]];
}

static bool feels_facing_facet(const void *data, hcd_index item) {
  const feeler *probe = data;
  const hcd_triangle *other = &probe->job->tree.triangles[item];
  const hcd_vec normal = hcd_outward_normal(probe->job->mesh, facet_of(probe->job, item));
  if (hcd_dot(normal, probe->outward) > -0.5)
    return false;
  const double time =
      hcd_dot(hcd_subtract(other->corner[0], probe->start), normal) / hcd_dot(probe->way, normal);
  return time >= 0 && time <= 1 &&
         hcd_length(hcd_way_to_triangle(hcd_add_scaled(probe->start, time, probe->way), other)) <=
             probe->margin;
}

static void find_overlaps(const void *data, hcd_range range) {
  const overlap_job *job = data;
  const hcd_mesh *mesh = job->mesh;
  for (hcd_index item = range.begin; item < range.end; item++) {
    const hcd_facet *facet = facet_of(job, item);
    hcd_vec centre = {0};
    for (int k = 0; k < mesh->dimension; k++)
      centre = hcd_add_scaled(centre, 1.0 / mesh->dimension, mesh->points[facet->point[k]]);
    const hcd_vec inward = hcd_subtract(mesh->points[facet->apex], centre);
    const hcd_vec outward = hcd_outward_normal(mesh, facet);
    const double height = -hcd_dot(inward, outward);
    const double gap = TOUCHING_GAP * height + mesh->rounding;
    if (height <= 100 * gap) /* a flat cell has no inside */
      continue;
    const feeler probe = {job, hcd_add_scaled(centre, gap, outward), hcd_scale(0.5, inward),
                          outward, gap + (mesh->is_curved ? 0 : 2 * mesh->flatness)};
    job->overlaps[item] = hcd_any_near_segment(&job->tree, probe.start, probe.way, probe.margin,
                                               feels_facing_facet, &probe);
  }
}

hcd_status hcd_count_overlaps(const hcd_sharp *sharp, hcd_index *overlaps) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_pool *scratch = &mesh->context->scratch;
  overlap_job job = {.mesh = mesh};
  hcd_triangle *triangles = NULL;
  HCD_NEW(scratch, job.facets, mesh->facet_count);
  HCD_NEW(scratch, job.overlaps, mesh->facet_count);
  HCD_NEW(scratch, triangles, mesh->facet_count);
  hcd_index count = 0;
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_index *p = mesh->facets[f].point;
    job.facets[count] = f;
    triangles[count] = (hcd_triangle){{mesh->points[p[0]], mesh->points[p[1]], mesh->points[p[2]]}};
    count += may_be_cut(sharp, p[0]) || may_be_cut(sharp, p[1]) || may_be_cut(sharp, p[2]);
  }
  HCD_TRY(hcd_build_box_tree(scratch, count, triangles, &job.tree));
  HCD_TRY(hcd_parallel_for(mesh->context, count, find_overlaps, &job));
  for (hcd_index item = 0; item < count; item++)
    *overlaps += job.overlaps[item];
  return HCD_OK;
}
