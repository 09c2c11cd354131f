/* The boundary: the sides that belong to one cell only. */
#include "base/parallel.h"
#include "mesh/mesh.h"

/* A side is of no interest unless marked with one of these. */
enum { SIDE_BOUNDARY = 1, SIDE_CROWDED };

typedef struct side_entry {
  uint64_t key;    /* the side's points after the first */
  hcd_index owner; /* its first point + 1: entries of other owners are free */
  hcd_index side;  /* 4 * cell + the apex's corner, where it was first met */
} side_entry;

typedef struct side_job {
  const hcd_mesh *mesh;
  side_entry *tables; /* [threads][table_size]: hash tables */
  size_t table_size;  /* a power of two */
  uint8_t *marks;     /* [cell_count][4] */
} side_job;

static size_t table_size_for(hcd_index star_size) {
  size_t size = 256;
  while (size < 4 * (size_t)star_size)
    size *= 2;
  return size;
}

/* Every copy of a side is in the star of its first point, so each point matches its own. */
static void match_sides_at(const side_job *job, side_entry *table, hcd_index point) {
  const hcd_mesh *mesh = job->mesh;
  const size_t mask = table_size_for(mesh->star_start[point + 1] - mesh->star_start[point]) - 1;
  for (hcd_index s = mesh->star_start[point]; s < mesh->star_start[point + 1]; s++) {
    const hcd_index cell = mesh->stars[s];
    const hcd_index *corners = mesh->cells[cell].point;
    if (corners[1] < point)
      continue;
    const bool is_first = corners[0] == point;
    for (int apex = is_first; apex <= (is_first ? mesh->dimension : 0); apex++) {
      const hcd_facet facet = hcd_facet_opposite(mesh, cell, corners[apex]);
      const uint64_t key = hcd_pair_key(facet.point[1], facet.point[2]);
      size_t slot = (key * UINT64_C(0x9e3779b97f4a7c15) >> 32) & mask;
      while (table[slot].owner == point + 1 && table[slot].key != key)
        slot = (slot + 1) & mask;
      if (table[slot].owner == point + 1) {
        uint8_t *mark = &job->marks[table[slot].side];
        *mark = *mark == SIDE_BOUNDARY ? 0 : SIDE_CROWDED;
      } else {
        table[slot] = (side_entry){key, point + 1, 4 * cell + apex};
        job->marks[table[slot].side] = SIDE_BOUNDARY;
      }
    }
  }
}

static void match_sides(const void *data, hcd_range range) {
  const side_job *job = data;
  for (hcd_index i = range.begin; i < range.end; i++)
    match_sides_at(job, &job->tables[range.thread * job->table_size], i);
}

static hcd_facet facet_at(const hcd_mesh *mesh, hcd_index side) {
  return hcd_facet_opposite(mesh, side / 4, mesh->cells[side / 4].point[side % 4]);
}

/* A side with no own point may have a cell that only another rank holds. */
static bool is_known(const hcd_mesh *mesh, hcd_index side) {
  const hcd_facet facet = facet_at(mesh, side);
  return hcd_is_own(mesh, facet.point[0]) || hcd_is_own(mesh, facet.point[1]) ||
         hcd_is_own(mesh, facet.point[2]);
}

/* The first marked side from `side` on, or their count. Few are, so it looks at eight at a time. */
static hcd_index next_marked(const side_job *job, hcd_index side) {
  const hcd_index side_count = 4 * job->mesh->cell_count;
  while (side_count - side >= 8 && memcmp(&job->marks[side], (uint8_t[8]){0}, 8) == 0)
    side += 8;
  while (side < side_count && job->marks[side] == 0)
    side++;
  return side;
}

hcd_status hcd_find_boundary(hcd_mesh *mesh) {
  hcd_context *context = mesh->context;
  const hcd_index side_count = 4 * mesh->cell_count;
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_BOUNDARY));
  const hcd_allocation *checkpoint = context->scratch.newest;
  side_job job = {.mesh = mesh, .table_size = table_size_for(mesh->largest_star)};
  HCD_NEW(&context->scratch, job.tables, hcd_thread_count() * job.table_size);
  HCD_NEW(&context->scratch, job.marks, side_count);
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, match_sides, &job));

  hcd_index facet_count = 0;
  hcd_index crowded_count = 0;
  for (hcd_index side = next_marked(&job, 0); side < side_count;
       side = next_marked(&job, side + 1)) {
    if (!is_known(mesh, side))
      job.marks[side] = 0;
    facet_count += job.marks[side] == SIDE_BOUNDARY;
    crowded_count += job.marks[side] == SIDE_CROWDED && hcd_leads(mesh, facet_at(mesh, side).point);
  }
  mesh->crowded_facet_count = crowded_count;
  HCD_NEW(&mesh->arena, mesh->facets, facet_count);
  HCD_NEW(&mesh->arena, mesh->on_boundary, mesh->point_count);
  for (hcd_index side = next_marked(&job, 0); side < side_count;
       side = next_marked(&job, side + 1)) {
    if (job.marks[side] != SIDE_BOUNDARY)
      continue;
    const hcd_facet facet = facet_at(mesh, side);
    mesh->facets[mesh->facet_count++] = facet;
    for (int k = 0; k < 3; k++)
      mesh->on_boundary[facet.point[k]] = true;
  }
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}

/* The sum of the offsets from a facet's points to their neighbours. */
static hcd_vec inward_of(const hcd_mesh *mesh, const hcd_facet *facet) {
  hcd_vec sum = {0};
  for (int k = 0; k < mesh->dimension; k++) {
    const hcd_index i = facet->point[k];
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      sum = hcd_add(sum, hcd_subtract(mesh->points[mesh->neighbours[n]], mesh->points[i]));
  }
  return sum;
}

hcd_vec hcd_outward_normal(const hcd_mesh *mesh, const hcd_facet *facet) {
  const hcd_vec origin = mesh->points[facet->point[0]];
  const hcd_vec edge = hcd_subtract(mesh->points[facet->point[1]], origin);
  const hcd_vec inward = hcd_subtract(mesh->points[facet->apex], origin);
  hcd_vec across = hcd_subtract(mesh->points[facet->point[2]], origin);
  if (mesh->dimension == 2)
    across = mesh->is_curved ? hcd_cross(edge, inward) : mesh->normal;
  const hcd_vec normal = hcd_normalise(hcd_cross(edge, across));
  double side = hcd_dot(normal, inward);
  if (fabs(side) <=
      10 * HCD_FLAT * hcd_length(inward)) /* a flat cell has no inside: ask those round it */
    side = hcd_dot(normal, inward_of(mesh, facet));
  return side > 0 ? hcd_scale(-1, normal) : normal;
}

double hcd_facet_measure(const hcd_mesh *mesh, const hcd_facet *facet) {
  const hcd_triangle shape = hcd_triangle_at(mesh->points, facet->point);
  return hcd_measure_of(&shape);
}
