/* Finds the sites: which points of the domain lie at one place, and which each loose point means.
 */
#include "base/point_tree.h"
#include "base/sets.h"
#include "cells/suspects.h"

/* An edge this short beside the coordinates is a collapsed one, as at the pole of a grid. */
static const double DOUBLE_NOISE = 1e-14;

enum { LEAF_SIZE = 12 };

/* The cells at a point. */
typedef struct star {
  float shortest_edge, longest_edge; /* 0 for none */
  hcd_index cell_count;
} star;

typedef struct site_search {
  hcd_grid *grid;
  uint8_t *suspicions; /* [points] */
  star *stars;         /* [points] */
  hcd_point_tree tree;
  hcd_index point; /* the one that is being looked for */
  hcd_index hit;   /* and the best answer so far */
  double hit_distance;
} site_search;

static void note_edge(star *cells, float length, bool is_collapsed) {
  cells->longest_edge = length > cells->longest_edge ? length : cells->longest_edge;
  if (!is_collapsed && (cells->shortest_edge == 0 || length < cells->shortest_edge))
    cells->shortest_edge = length;
}

static hcd_status measure_stars(site_search *search) {
  const hcd_grid *grid = search->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  const hcd_vec *x = grid->points.items;
  HCD_NEW(&grid->pool.context->scratch, search->stars, hcd_point_count(grid));
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(grid->pool.context, cell));
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    if (hcd_count_flagged(nodes, search->suspicions) == 0)
      continue;
    for (int k = 0; k < nodes.size; k++)
      if (nodes.at[k] != HCD_NONE)
        search->stars[nodes.at[k]].cell_count++;
    for (hcd_face face = {0}; hcd_next_face(domain, cell, &face);)
      for (int k = 0, before = face.nodes.size - 1; k < face.nodes.size; before = k++) {
        const hcd_index from = face.nodes.at[before];
        const hcd_index to = face.nodes.at[k];
        if (!search->suspicions[from] && !search->suspicions[to])
          continue;
        const double length = hcd_distance(x[from], x[to]);
        note_edge(&search->stars[from], (float)length, length <= DOUBLE_NOISE * grid->farthest);
        note_edge(&search->stars[to], (float)length, length <= DOUBLE_NOISE * grid->farthest);
      }
  }
  return HCD_OK;
}

static double noise_at(const site_search *search, hcd_index point, double noise) {
  return noise * hcd_noise_scale(search->grid, search->grid->points.items[point]);
}

/* A tenth of the shortest edge keeps the layers of a boundary layer apart. */
static double weld_radius(const site_search *search, hcd_index point) {
  const double edge = search->stars[point].shortest_edge;
  return hcd_min(noise_at(search, point, HCD_WELD_NOISE), edge > 0 ? 0.1 * edge : INFINITY);
}

static double match_radius(const site_search *search, hcd_index point, double noise) {
  return hcd_min(noise_at(search, point, noise), 0.25 * search->stars[point].longest_edge);
}

static double join_site(void *data, hcd_index point, double distance, double radius) {
  const site_search *search = data;
  if (point != search->point && distance <= weld_radius(search, point))
    hcd_unite(search->grid->sites.items, search->point, point);
  return radius;
}

static double keep_nearest(void *data, hcd_index point, double distance, double radius) {
  site_search *search = data;
  search->hit = point;
  search->hit_distance = distance;
  return hcd_min(distance, radius);
}

/* Rounding may move a wall's point past some layers of cells. The one on the wall has the fewest.
 */
static double keep_outermost(void *data, hcd_index point, double distance, double radius) {
  site_search *search = data;
  const hcd_index fewer = search->stars[search->hit].cell_count - search->stars[point].cell_count;
  if (fewer > 0 || (fewer == 0 && distance < search->hit_distance))
    (void)keep_nearest(data, point, distance, radius);
  return radius;
}

/* Leaves the point of the domain that each loose point means as its site. */
static hcd_status match_loose_points(site_search *search) {
  const hcd_grid *grid = search->grid;
  const hcd_vec *x = grid->points.items;
  hcd_index *sites = grid->sites.items;
  double noise = 0;
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    HCD_TRY(hcd_poll_at(grid->pool.context, i));
    if (!hcd_has_flag(grid, i, HCD_POINT_LOOSE))
      continue;
    search->hit = HCD_NONE;
    hcd_visit_near(&search->tree, x[i], noise_at(search, i, HCD_PATCH_NOISE), keep_nearest, search);
    if (search->hit == HCD_NONE ||
        search->hit_distance > match_radius(search, search->hit, HCD_PATCH_NOISE))
      continue;
    sites[i] = search->hit;
    if (search->hit_distance > 0)
      noise = hcd_max(noise, search->hit_distance / noise_at(search, search->hit, 1));
  }
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    if (!hcd_has_flag(grid, i, HCD_POINT_LOOSE) || sites[i] == HCD_NONE)
      continue;
    search->hit = sites[i];
    search->hit_distance = hcd_distance(x[i], x[sites[i]]);
    if (search->hit_distance > 0)
      hcd_visit_near(&search->tree, x[i], match_radius(search, sites[i], 1.5 * noise),
                     keep_outermost, search);
    sites[i] = search->hit;
    search->suspicions[search->hit] = HCD_ON_SEAM; /* the patch stands for its twins too */
  }
  return HCD_OK;
}

/* A body that has two points at a site, off its seams, means them to be apart. Bodies follow each
 * other, so twins come one after the other among the points of their site. */
static hcd_status mark_twins(const hcd_grid *grid) {
  hcd_index *latest_body = NULL;
  HCD_NEW(&grid->pool.context->scratch, latest_body, hcd_point_count(grid));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    if (!hcd_has_flag(grid, i, HCD_POINT_USED) ||
        hcd_has_flag(grid, i, HCD_POINT_RIM | HCD_POINT_GHOST))
      continue;
    const hcd_index site = grid->sites.items[i];
    if (latest_body[site] == grid->bodies.items[i])
      grid->flags.items[site] |= HCD_POINT_TWINS;
    latest_body[site] = grid->bodies.items[i];
  }
  return HCD_OK;
}

static hcd_status search_sites(site_search *search, hcd_keyed_list members) {
  hcd_grid *grid = search->grid;
  hcd_context *context = grid->pool.context;
  hcd_index *sites = grid->sites.items;
  HCD_TRY(hcd_build_point_tree(&context->scratch, grid->points.items, members, LEAF_SIZE,
                               &search->tree));
  HCD_TRY(measure_stars(search));
  HCD_TRY(match_loose_points(search));
  for (int64_t k = 0; k < members.count; k++) {
    HCD_TRY(hcd_poll_at(context, k));
    search->point = members.items[k].item;
    if (search->suspicions[search->point] == HCD_ON_SEAM)
      hcd_visit_near(&search->tree, grid->points.items[search->point],
                     weld_radius(search, search->point), join_site, search);
  }
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    if (sites[i] != HCD_NONE)
      sites[i] = hcd_root_of(sites, sites[i]);
  return mark_twins(grid);
}

hcd_status hcd_find_sites(hcd_grid *grid) {
  hcd_pool *scratch = &grid->pool.context->scratch;
  const hcd_allocation *mark = scratch->newest;
  site_search search = {.grid = grid};
  hcd_keyed_list members = {0};
  HCD_TRY(hcd_begin_stage(grid->pool.context, HCD_STAGE_JOIN));
  HCD_NEW(scratch, search.suspicions, hcd_point_count(grid));
  HCD_TRY(hcd_find_suspects(grid, search.suspicions));
  HCD_RESERVE(&grid->pool, grid->sites, hcd_point_count(grid));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    grid->sites.items[grid->sites.count++] = hcd_has_flag(grid, i, HCD_POINT_USED) ? i : HCD_NONE;
    if (search.suspicions[i] != HCD_ALONE)
      HCD_APPEND(scratch, members, (hcd_keyed){0, i});
  }
  if (members.count > 0)
    HCD_TRY(search_sites(&search, members));
  hcd_pool_rewind(scratch, mark);
  return HCD_OK;
}
