/* Whether a segment can end on the wall from inside the mesh. No blocker could tell that behind a
 * wall of zero thickness, whose back lies just where its front does. The cells can.
 *
 * Every rank holds those cells, so only the places that need them have them: where the wall meets
 * other boundary, or all of it if some wall has a bare back. */
#include "base/closest_point.h"
#include "visibility/line_of_sight.h"

/* A point of the wall lets a segment in only if it rises this steeply out of the wall's plane. A
 * lower slope would take the wall's own roughness for a cell behind it. */
static const double LEAST_RISE = 0.1;

static void flag_corners(const hcd_index point[3], bool *flags) {
  for (int k = 0; k < 3; k++)
    flags[point[k]] = true;
}

hcd_status hcd_list_wall_cells(hcd_arena *arena, const hcd_sight_input *input, hcd_sight *sight) {
  const hcd_mesh *mesh = sight->mesh;
  const bool *on_wall = input->on_wall;
  bool *needs_cells = NULL;
  HCD_NEW(&mesh->context->scratch, needs_cells, mesh->point_count);
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_index *p = mesh->facets[f].point;
    const bool is_at_obstacle = mesh->is_meant_cut && mesh->is_meant_cut[p[0]];
    if (input->has_bare_back || is_at_obstacle || !on_wall[p[0]] || !on_wall[p[1]] ||
        !on_wall[p[2]])
      flag_corners(p, needs_cells);
  }
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    if (!needs_cells[i] || !on_wall[i] || !hcd_is_own(mesh, i))
      continue;
    for (hcd_index s = mesh->star_start[i]; s < mesh->star_start[i + 1]; s++) {
      hcd_wall_cell cell = {.at = mesh->points[i]};
      for (int k = 0; k <= mesh->dimension; k++) {
        const hcd_index corner = mesh->cells[mesh->stars[s]].point[k];
        cell.corner[k] = mesh->points[corner];
        cell.wall_edge[k] = on_wall[corner] ? (float)mesh->shortest_edge[corner] : -1;
      }
      HCD_APPEND(arena, sight->wall_cells, cell);
    }
  }
  HCD_ALLGATHER_LIST(arena, sight->wall_cells);
  for (hcd_index k = 0; k < sight->wall_cells.count; k++)
    HCD_APPEND(arena, sight->wall_cells_by_place,
               (hcd_keyed){hcd_hash_place(sight->wall_cells.items[k].at), k});
  return hcd_sort_list(mesh->context, &sight->wall_cells_by_place);
}

/* Lists the corners of the triangle's smallest side that holds `end`, and gives their count. */
static int find_side(const hcd_mesh *mesh, const hcd_triangle *shape, hcd_vec end,
                     hcd_vec side[3]) {
  const hcd_vec to[3] = {hcd_subtract(shape->corner[0], end), hcd_subtract(shape->corner[1], end),
                         hcd_subtract(shape->corner[2], end)};
  const double near = 4 * hcd_rounding_radius(&mesh->rounding, end) +
                      HCD_COLLINEAR * (hcd_length(to[0]) + hcd_length(to[1]));
  for (int k = 0; k < 3; k++) {
    side[0] = shape->corner[k];
    if (hcd_length(to[k]) <= near)
      return 1;
  }
  for (int k = 0; k < 3; k++) {
    side[0] = shape->corner[k];
    side[1] = shape->corner[(k + 1) % 3];
    if (hcd_length(hcd_offset_to_segment(to[k], to[(k + 1) % 3])) <= near)
      return 2;
  }
  side[2] = shape->corner[1];
  return 3;
}

static bool has_side(const hcd_wall_cell *cell, int corners, int count, const hcd_vec *side) {
  for (int k = 0; k < count; k++) {
    bool is_corner = false;
    for (int corner = 0; corner < corners; corner++)
      is_corner |= hcd_squared_length(hcd_subtract(cell->corner[corner], side[k])) == 0;
    if (!is_corner)
      return false;
  }
  return true;
}

/* A cell that the segment passes through last has a point on the near side of its end. One that
 * has only wall points, and none well beyond the end, is too flat to tell. */
static bool may_let_in(const hcd_wall_cell *cell, int corners, hcd_vec end, hcd_vec offset) {
  bool is_flat = true;
  for (int k = 0; k < corners; k++) {
    const hcd_vec to_point = hcd_subtract(cell->corner[k], end);
    const bool on_wall = cell->wall_edge[k] >= 0;
    /* The wall itself lies square to the segment, but for rounding. */
    const double least =
        on_wall ? LEAST_RISE * hcd_max(hcd_length(to_point), cell->wall_edge[k]) : 0;
    if (-hcd_dot(to_point, offset) > least * hcd_length(offset))
      return true;
    is_flat &= on_wall && hcd_dot(to_point, offset) <= least * hcd_length(offset);
  }
  return is_flat;
}

bool hcd_can_arrive(const hcd_sight *sight, hcd_index item, hcd_vec end, hcd_vec offset) {
  const hcd_keyed_list *by_place = &sight->wall_cells_by_place;
  const int corners = sight->mesh->dimension + 1;
  hcd_vec side[3];
  int count = 0;
  /* The centre of a fan has no cells, and nor has a point away from the rim. */
  for (int k = 0, all = find_side(sight->mesh, &sight->walls->tree.triangles[item], end, side);
       k < all; k++)
    if (hcd_look_up(by_place, hcd_hash_place(side[k])) != HCD_NONE)
      side[count++] = side[k];
  if (count == 0)
    return true;
  const uint64_t key = hcd_hash_place(side[0]);
  bool is_side_of_a_cell = false;
  for (int64_t k = hcd_lower_bound(by_place, key);
       k < by_place->count && by_place->items[k].key == key; k++) {
    const hcd_wall_cell *cell = &sight->wall_cells.items[by_place->items[k].item];
    if (!has_side(cell, corners, count, side))
      continue;
    if (may_let_in(cell, corners, end, offset))
      return true;
    is_side_of_a_cell = true;
  }
  return !is_side_of_a_cell;
}
