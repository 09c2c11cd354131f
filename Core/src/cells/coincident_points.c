/* Finds which points of the domain coincide, and which each loose point stands for. */
#include "base/disjoint_sets.h"
#include "base/match_points.h"
#include "cells/spatial_hash.h"

/* Points are welded within this share of their shortest edge: more would merge thin layers. */
static const double WELD_SHARE = 0.1;

/* A loose point stands for one within this share of its longest edge. Rounding may well have moved
 * it past the thin layers at a wall, but not along the wall to the next point. */
static const double PATCH_SHARE = 0.25;

/* A patch's points are sought this far beyond the largest gap that any of them has. */
static const double SPREAD_OF_GAPS = 1.5;

/* An edge this many times the arithmetic error is still a collapsed one. */
static const double COLLAPSED_EDGE = 8;

typedef struct location_search {
  hcd_grid *grid;
  uint8_t *candidacies;          /* [points] */
  float *weld_gaps, *patch_gaps; /* [points]: the largest that a match may have */
  hcd_index *cell_counts;        /* [points] */
  hcd_rounding roundings[2];     /* of a patch's points, and of a free wall's */
  double collapsed_length;       /* of an edge, as at the pole of a grid */
  hcd_rounding of_seams;
  hcd_matcher matcher;
} location_search;

static void note_edge(const location_search *search, hcd_index point, double length) {
  search->patch_gaps[point] = (float)hcd_max(search->patch_gaps[point], PATCH_SHARE * length);
  if (length > search->collapsed_length)
    search->weld_gaps[point] = (float)hcd_min(search->weld_gaps[point], WELD_SHARE * length);
}

static hcd_status measure_cells(location_search *search) {
  const hcd_grid *grid = search->grid;
  hcd_arena *scratch = &grid->arena.context->scratch;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  const hcd_vec *x = grid->points.items;
  HCD_NEW(scratch, search->weld_gaps, hcd_point_count(grid));
  HCD_NEW(scratch, search->patch_gaps, hcd_point_count(grid));
  HCD_NEW(scratch, search->cell_counts, hcd_point_count(grid));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    search->weld_gaps[i] = INFINITY;
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    HCD_TRY(hcd_poll_at(grid->arena.context, cell));
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    if (hcd_count_flagged(nodes, search->candidacies) == 0)
      continue;
    for (int k = 0; k < nodes.size; k++)
      if (nodes.at[k] != HCD_NONE)
        search->cell_counts[nodes.at[k]]++;
    for (hcd_face face = {0}; hcd_next_face(domain, cell, &face);)
      for (int k = 0, before = face.nodes.size - 1; k < face.nodes.size; before = k++) {
        const hcd_index from = face.nodes.at[before];
        const hcd_index to = face.nodes.at[k];
        if (!search->candidacies[from] && !search->candidacies[to])
          continue;
        const double length = hcd_distance(x[from], x[to]);
        note_edge(search, from, length);
        note_edge(search, to, length);
      }
  }
  return HCD_OK;
}

static const hcd_matcher *matcher_for(location_search *search, hcd_index loose) {
  search->matcher.rounding = &search->roundings[hcd_has_flag(search->grid, loose, HCD_POINT_FREE)];
  search->matcher.largest_gaps = search->patch_gaps;
  return &search->matcher;
}

static double gap_to_location(const hcd_grid *grid, hcd_index point) {
  const hcd_index location = grid->locations.items[point];
  return location == HCD_NONE
             ? 0
             : hcd_distance(grid->points.items[point], grid->points.items[location]);
}

/* A piece of a free wall is moved onto the mesh whole or not at all: if some of its points lie off
 * the mesh, the others are near it by chance. Another rank's piece is not all here to be judged. */
static hcd_status release_partial_matches(const hcd_grid *grid) {
  hcd_arena *scratch = &grid->arena.context->scratch;
  const hcd_cell_list *wall = &grid->lists[HCD_WALL_CELLS];
  hcd_index *pieces = NULL;
  bool *is_off = NULL;
  HCD_TRY(hcd_create_sets(scratch, grid->own_point_count, &pieces));
  HCD_NEW(scratch, is_off, grid->own_point_count);
  for (hcd_index cell = 0; cell < hcd_cell_count(wall); cell++)
    if (wall->entries.items[cell].is_free && !wall->entries.items[cell].is_foreign)
      hcd_unite_nodes(pieces, hcd_nodes_of(wall, cell));
  for (hcd_index i = 0; i < grid->own_point_count; i++)
    is_off[hcd_root_of(pieces, i)] |= grid->locations.items[i] == HCD_NONE;
  for (hcd_index i = 0; i < grid->own_point_count; i++)
    if (is_off[hcd_root_of(pieces, i)] &&
        gap_to_location(grid, i) > hcd_arithmetic_error(grid->bounds))
      grid->locations.items[i] = HCD_NONE;
  return HCD_OK;
}

typedef struct outermost {
  const hcd_index *cell_counts;
  hcd_index point;
  double gap;
} outermost;

/* Of the layers that rounding may have moved a wall's point past, the wall's has fewest cells. */
static void keep_outermost(void *data, hcd_index point, double gap) {
  outermost *best = data;
  const hcd_index fewer = best->cell_counts[best->point] - best->cell_counts[point];
  if (fewer > 0 || (fewer == 0 && gap < best->gap))
    *best = (outermost){best->cell_counts, point, gap};
}

/* Leaves the point of the domain that each loose point stands for as its location. */
static hcd_status match_loose_points(location_search *search) {
  const hcd_grid *grid = search->grid;
  const hcd_vec *x = grid->points.items;
  hcd_index *locations = grid->locations.items;
  bool has_gaps = false;
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    HCD_TRY(hcd_poll_at(grid->arena.context, i));
    if (!hcd_has_flag(grid, i, HCD_POINT_LOOSE))
      continue;
    locations[i] = hcd_nearest_match(matcher_for(search, i), x[i], INFINITY);
    has_gaps |= gap_to_location(grid, i) > 0;
  }
  if (has_gaps)
    HCD_TRY(release_partial_matches(grid));
  double largest_share = 0; /* of the gaps that rounding allows */
  for (hcd_index i = 0; has_gaps && i < hcd_point_count(grid); i++)
    if (hcd_has_flag(grid, i, HCD_POINT_LOOSE))
      largest_share = hcd_max(gap_to_location(grid, i) /
                                  hcd_match_radius(matcher_for(search, i)->rounding, x[i]),
                              largest_share);
  HCD_TRY(hcd_reduce(grid->arena.context, HCD_MAX, &largest_share, 1));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    if (!hcd_has_flag(grid, i, HCD_POINT_LOOSE) || locations[i] == HCD_NONE)
      continue;
    const hcd_matcher *matcher = matcher_for(search, i);
    outermost best = {search->cell_counts, locations[i], gap_to_location(grid, i)};
    if (best.gap > 0)
      hcd_visit_matches(matcher, x[i],
                        SPREAD_OF_GAPS * largest_share * hcd_match_radius(matcher->rounding, x[i]),
                        keep_outermost, &best);
    locations[i] = best.point;
    search->candidacies[best.point] = HCD_ON_SEAM; /* the patch stands for both sides of a slit */
  }
  return HCD_OK;
}

/* A component that has two points at a location, off its seams, means them to be apart. */
static hcd_status mark_slits(const hcd_grid *grid, const hcd_keyed_list *members) {
  hcd_context *context = grid->arena.context;
  hcd_keyed_list uses = {0};
  for (int64_t k = 0; k < members->count; k++) {
    const hcd_index i = members->items[k].item;
    const hcd_index location = grid->locations.items[i];
    if (!hcd_has_flag(grid, i, HCD_POINT_RIM | HCD_POINT_GHOST))
      HCD_APPEND(
          &context->scratch, uses,
          (hcd_keyed){(uint64_t)location << 32 | (uint32_t)grid->components.items[i], location});
  }
  HCD_TRY(hcd_sort_list(context, &uses));
  for (int64_t k = 1; k < uses.count; k++)
    if (uses.items[k].key == uses.items[k - 1].key)
      grid->flags.items[uses.items[k].item] |= HCD_POINT_SLIT;
  return HCD_OK;
}

static hcd_status search_locations(location_search *search, hcd_keyed_list members) {
  hcd_grid *grid = search->grid;
  hcd_context *context = grid->arena.context;
  hcd_index *locations = grid->locations.items;
  HCD_TRY(hcd_open_matcher(&context->scratch, members, &search->matcher));
  HCD_TRY(measure_cells(search));
  HCD_TRY(match_loose_points(search));
  search->of_seams = hcd_rounding_of_points(grid, HCD_POINT_USED);
  search->matcher.rounding = &search->of_seams;
  search->matcher.largest_gaps = search->weld_gaps;
  for (int64_t k = 0; k < members.count; k++) {
    HCD_TRY(hcd_poll_at(context, k));
    if (search->candidacies[members.items[k].item] == HCD_ON_SEAM)
      hcd_unite_matches(&search->matcher, members.items[k].item, locations);
  }
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    if (locations[i] != HCD_NONE)
      locations[i] = hcd_root_of(locations, locations[i]);
  return mark_slits(grid, &members);
}

hcd_status hcd_find_coincident_points(hcd_grid *grid) {
  hcd_arena *scratch = &grid->arena.context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  location_search search = {
      .grid = grid,
      .roundings = {hcd_rounding_of_points(grid, HCD_POINT_LOOSE),
                    hcd_rounding_of_points(grid, HCD_POINT_LOOSE | HCD_POINT_FREE)},
      .collapsed_length = COLLAPSED_EDGE * hcd_arithmetic_error(grid->bounds),
      .matcher = {.points = grid->points.items}};
  hcd_keyed_list members = {0};
  HCD_TRY(hcd_begin_stage(grid->arena.context, HCD_STAGE_JOIN));
  HCD_NEW(scratch, search.candidacies, hcd_point_count(grid));
  HCD_TRY(hcd_find_candidates(grid, search.candidacies));
  HCD_RESERVE(&grid->arena, grid->locations, hcd_point_count(grid));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    grid->locations.items[grid->locations.count++] =
        hcd_has_flag(grid, i, HCD_POINT_USED) ? i : HCD_NONE;
    if (search.candidacies[i] != HCD_ALONE)
      HCD_APPEND(scratch, members, (hcd_keyed){0, i});
  }
  if (members.count > 0 || grid->arena.context->ranks)
    HCD_TRY(search_locations(&search, members));
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}
