#include "wall/apply_marks.h"

#include "mesh/foreign_points.h"
#include "periodic/link_sides.h"

/* Renumbers the marks, and drops those on points that only degenerate cells had. */
static void renumber(hcd_marks *marks, const hcd_mesh *mesh, hcd_wall *wall) {
  int64_t kept = 0;
  for (int64_t k = 0; k < marks->list.count; k++) {
    hcd_mark mark = marks->list.items[k];
    hcd_index *p = mark.part.point;
    if (mark.role == HCD_MARK_FREE)
      continue;
    for (int corner = 0; corner < 3; corner++)
      p[corner] = mesh->point_of_input[p[corner]];
    if (mark.role != HCD_MARK_SIDE)
      mark.part.centre = hcd_scale(marks->grid->unit / mesh->unit, mark.part.centre);
    if (p[0] != HCD_NONE && p[1] != HCD_NONE && p[2] != HCD_NONE)
      marks->list.items[kept++] = mark;
    else
      wall->stray_count += mark.role == HCD_MARK_WALL;
  }
  marks->list.count = kept;
}

static hcd_status sort_marks(const hcd_marks *marks, hcd_mark_role role, hcd_keyed_list *keys) {
  hcd_context *context = marks->grid->arena.context;
  *keys = (hcd_keyed_list){0};
  for (hcd_index k = 0; k < marks->list.count; k++)
    if (marks->list.items[k].role == role)
      HCD_APPEND(&context->scratch, *keys,
                 (hcd_keyed){hcd_key_of_part(marks->list.items[k].part.point), k});
  return hcd_sort_list(context, keys);
}

/* A facet of an obstacle whose points all lie on its rim was not cut. It becomes boundary all the
 * same, from both sides, so that nothing sees through it. */
static hcd_status close_obstacles(const hcd_marks *marks, hcd_mesh *mesh) {
  HCD_LIST(hcd_facet) facets = {mesh->facets, mesh->facet_count, mesh->facet_count};
  for (int64_t k = 0; k < marks->list.count; k++) {
    const hcd_index *p = marks->list.items[k].part.point;
    if (marks->list.items[k].role != HCD_MARK_OBSTACLE)
      continue;
    const hcd_index centre = p[hcd_is_own(mesh, p[0]) ? 0 : hcd_is_own(mesh, p[1]) ? 1 : 2];
    const int64_t before = facets.count;
    for (hcd_index s = mesh->star_start[centre]; s < mesh->star_start[centre + 1]; s++)
      for (int apex = 0; apex <= mesh->dimension; apex++) {
        const hcd_facet facet =
            hcd_facet_opposite(mesh, mesh->stars[s], mesh->cells[mesh->stars[s]].point[apex]);
        if (hcd_key_of_part(facet.point) == hcd_key_of_part(p))
          HCD_APPEND(&mesh->arena, facets, facet);
      }
    if (facets.count == before + 1) /* it is boundary already */
      facets.count = before;
    for (int corner = 0; corner < 3; corner++)
      mesh->on_boundary[p[corner]] = mesh->is_meant_cut[p[corner]] = true;
  }
  mesh->facets = facets.items;
  mesh->facet_count = (hcd_index)facets.count;
  return HCD_OK;
}

static hcd_status link_sides(const hcd_marks *marks, hcd_mesh *mesh) {
  hcd_keyed_list sides;
  bool *is_side = NULL;
  HCD_TRY(sort_marks(marks, HCD_MARK_SIDE, &sides));
  HCD_NEW(&mesh->context->scratch, is_side, mesh->facet_count);
  for (hcd_index f = 0; f < mesh->facet_count; f++)
    is_side[f] = hcd_look_up(&sides, hcd_key_of_part(mesh->facets[f].point)) != HCD_NONE;
  return hcd_link_sides(mesh, is_side);
}

/* All the boundary but the obstacles. */
static hcd_status add_boundary(const hcd_marks *marks, hcd_wall *wall) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_keyed_list faces;
  hcd_keyed_list obstacles;
  HCD_TRY(sort_marks(marks, HCD_MARK_BOUNDARY, &faces));
  HCD_TRY(sort_marks(marks, HCD_MARK_OBSTACLE, &obstacles));
  HCD_TRY(hcd_wall_reserve(wall, mesh->facet_count));
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_index *p = mesh->facets[f].point;
    const hcd_index face = hcd_look_up(&faces, hcd_key_of_part(p));
    if (hcd_look_up(&obstacles, hcd_key_of_part(p)) == HCD_NONE)
      wall->parts[wall->part_count++] =
          face != HCD_NONE ? marks->list.items[face].part
                           : (hcd_wall_part){.point = {p[0], p[1], p[2]}, .is_first = true};
  }
  return HCD_OK;
}

static hcd_status add_parts(const hcd_marks *marks, hcd_wall *wall) {
  int64_t counts[HCD_MARK_SIDE + 1] = {0};
  for (int64_t k = 0; k < marks->list.count; k++)
    counts[marks->list.items[k].role]++;
  HCD_TRY(hcd_wall_reserve(wall, counts[HCD_MARK_WALL]));
  HCD_NEW(&wall->arena, wall->solid_points, counts[HCD_MARK_SOLID]);
  for (int64_t k = 0; k < marks->list.count; k++) {
    const hcd_mark *mark = &marks->list.items[k];
    if (mark->role == HCD_MARK_WALL)
      wall->parts[wall->part_count++] = mark->part;
    if (mark->role == HCD_MARK_SOLID)
      wall->solid_points[wall->solid_count++] =
          (hcd_solid_point){mark->part.point[0], mark->part.label};
  }
  return wall->is_whole_boundary ? add_boundary(marks, wall) : HCD_OK;
}

hcd_status hcd_apply_marks(hcd_marks *marks, const hcd_wall_shapes *free_shapes, hcd_mesh *mesh,
                           hcd_wall *wall, hcd_warnings *warnings) {
  const hcd_allocation *checkpoint = mesh->context->scratch.newest;
  renumber(marks, mesh, wall);
  HCD_NEW(&mesh->arena, mesh->is_meant_cut, mesh->point_count);
  HCD_TRY(close_obstacles(marks, mesh));
  if (mesh->periods.count > 0)
    HCD_TRY(link_sides(marks, mesh));
  HCD_TRY(hcd_connect_ranks(mesh));
  HCD_TRY(add_parts(marks, wall));
  hcd_arena_rewind(&mesh->context->scratch, checkpoint);
  return hcd_take_free_shapes(wall, free_shapes, marks->grid->unit / mesh->unit, warnings);
}
