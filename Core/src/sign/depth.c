/* How deep a point lies in a labelled region: the cells that are chosen, or all of whose points
 * are. Its border is where it meets other cells, so a region goes on where the mesh ends. */
#include "base/parallel.h"
#include "cells/face_table.h"
#include "sign/sign.h"

/* What is known of a location. */
enum { TAGGED = 1, IN_REGION = 2, OUTSIDE = 4 };

typedef struct depth_job {
  hcd_grid *grid;
  uint8_t *flags;     /* [points] */
  bool *is_in_region; /* [cells] */
  hcd_wall_tree border;
  double *depths;
} depth_job;

static bool are_all(const depth_job *job, hcd_nodes nodes, int wanted) {
  for (int k = 0; k < nodes.size; k++) {
    const hcd_index location =
        nodes.at[k] == HCD_NONE ? HCD_NONE : job->grid->locations.items[nodes.at[k]];
    if (nodes.at[k] != HCD_NONE && (location == HCD_NONE || !(job->flags[location] & wanted)))
      return false;
  }
  return true;
}

static bool is_deep(const depth_job *job, hcd_index point) {
  const hcd_index location = job->grid->locations.items[point];
  return location != HCD_NONE && (job->flags[location] & (IN_REGION | OUTSIDE)) == IN_REGION;
}

static void flag_regions(const depth_job *job, bool tags_are_regions) {
  const hcd_grid *grid = job->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  const hcd_index_list *tags = &grid->lists[HCD_WALL_POINTS].nodes;
  for (int64_t k = 0; tags_are_regions && k < tags->count; k++)
    if (grid->locations.items[tags->items[k]] != HCD_NONE)
      job->flags[grid->locations.items[tags->items[k]]] = TAGGED;
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    job->is_in_region[cell] = domain->entries.items[cell].is_solid || are_all(job, nodes, TAGGED);
    for (int k = 0; k < nodes.size; k++)
      if (nodes.at[k] != HCD_NONE)
        job->flags[grid->locations.items[nodes.at[k]]] |=
            job->is_in_region[cell] ? IN_REGION : OUTSIDE;
  }
}

/* Each rank adds the faces of its own cells. */
static hcd_status list_border(const depth_job *job, hcd_wall_shapes *shapes) {
  hcd_grid *grid = job->grid;
  hcd_context *context = grid->arena.context;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  hcd_face_table table;
  uint8_t *on_border = NULL;
  HCD_NEW(&context->scratch, on_border, hcd_point_count(grid));
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    on_border[i] = are_all(job, (hcd_nodes){&i, 1}, IN_REGION) && !is_deep(job, i);
  HCD_TRY(hcd_tabulate_faces(
      context, domain,
      (hcd_face_filter){on_border, grid->dimension, grid->dimension, grid->locations.items},
      &table));
  hcd_marks faces = {.grid = grid, .splitter = {.grid = grid}};
  for (int64_t first = 0, end = 0; first < table.faces.count; first = end) {
    int64_t inner = HCD_NONE;
    bool has_outside = false;
    end = hcd_run_end(&table.faces, first);
    for (int64_t k = first; k < end; k++) {
      const hcd_index cell = hcd_use_at(&table, k)->cell;
      has_outside |= !job->is_in_region[cell];
      inner = job->is_in_region[cell] && !domain->entries.items[cell].is_foreign ? k : inner;
    }
    if (!has_outside || inner == HCD_NONE)
      continue;
    hcd_face face;
    (void)hcd_face_at(&table, inner, &face);
    HCD_TRY(hcd_mark_nodes(&faces, HCD_MARK_WALL, face.nodes, 0, false));
  }
  return hcd_shapes_of_marks(&faces, false, shapes);
}

static void measure_range(const void *data, hcd_range range) {
  const depth_job *job = data;
  hcd_nearest nearest = {0};
  for (hcd_index i = range.begin; i < range.end; i++)
    if (is_deep(job, i)) {
      nearest = hcd_find_nearest(&job->border, job->grid->points.items[i], nearest.leaf);
      job->depths[i] = job->grid->unit * hcd_length(nearest.offset);
    }
}

/* Tagged points that surround none of their own are a surface or a curve, and no region. */
static hcd_status find_other_walls(const depth_job *job, const hcd_marks *marks, bool *has_others) {
  bool has_deep_point = false;
  for (hcd_index i = 0; i < job->grid->own_point_count; i++)
    has_deep_point |= hcd_has_flag(job->grid, i, HCD_POINT_USED) && is_deep(job, i);
  HCD_TRY(hcd_on_any_rank(job->grid->arena.context, &has_deep_point));
  *has_others = false;
  for (int64_t k = 0; k < marks->list.count; k++) {
    const hcd_mark *mark = &marks->list.items[k];
    *has_others |= mark->role <= HCD_MARK_BOUNDARY &&
                   !are_all(job, (hcd_nodes){mark->part.point, 3}, TAGGED | IN_REGION);
  }
  *has_others |= !has_deep_point && hcd_cell_count(&job->grid->lists[HCD_WALL_POINTS]) > 0;
  return hcd_on_any_rank(job->grid->arena.context, has_others);
}

hcd_status hcd_measure_depths(const hcd_marks *marks, const hcd_periods *periods, double *depths,
                              bool *has_others) {
  hcd_grid *grid = marks->grid;
  hcd_context *context = grid->arena.context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  depth_job job = {.grid = grid};
  hcd_wall_shapes border;
  bool tags_are_regions = marks->has_inner_tags;
  job.depths = depths;
  HCD_TRY(hcd_on_any_rank(context, &tags_are_regions));
  HCD_NEW(&context->scratch, job.flags, hcd_point_count(grid));
  HCD_NEW(&context->scratch, job.is_in_region, hcd_cell_count(&grid->lists[HCD_DOMAIN]));
  flag_regions(&job, tags_are_regions);
  HCD_TRY(find_other_walls(&job, marks, has_others));
  HCD_TRY(list_border(&job, &border));
  HCD_TRY(hcd_build_wall_tree(&context->scratch, &border, &job.border));
  HCD_TRY(hcd_list_images(&context->scratch, periods, grid->own_point_count, grid->points.items,
                          &job.border));
  if (border.count > 0)
    HCD_TRY(hcd_parallel_for(context, grid->own_point_count, measure_range, &job));
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
