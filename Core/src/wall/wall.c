#include "wall/wall.h"

#include <string.h>

hcd_status hcd_wall_create(const hcd_mesh *mesh, hcd_wall **wall) {
  if (wall)
    *wall = NULL;
  if (!mesh)
    return HCD_ERROR_INPUT;
  if (!wall)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "hcd_wall_create needs a place for the wall, not NULL.");
  hcd_arena arena = {mesh->context, NULL};
  HCD_NEW(&arena, *wall, 1);
  **wall = (hcd_wall){.mesh = mesh, .arena = arena};
  return HCD_OK;
}

void hcd_wall_destroy(hcd_wall *wall) {
  if (wall)
    hcd_arena_destroy(wall->arena);
}

hcd_status hcd_wall_reserve(hcd_wall *wall, int64_t more) {
  const int64_t needed = wall->part_count + more;
  if (needed <= wall->part_capacity)
    return HCD_OK;
  if (needed > HCD_MAX_COUNT)
    HCD_FAIL(wall->mesh->context, HCD_ERROR_LIMIT,
             "The wall has more than the limit of %d parts. Use a coarser mesh.", HCD_MAX_COUNT);
  const int64_t capacity = needed + wall->part_capacity;
  hcd_wall_part *parts = NULL;
  HCD_NEW(&wall->arena, parts, capacity);
  if (wall->part_count > 0)
    memcpy(parts, wall->parts, (size_t)wall->part_count * sizeof *parts);
  wall->parts = parts;
  wall->part_capacity = (hcd_index)capacity;
  return HCD_OK;
}

void hcd_wall_append(hcd_wall *wall, hcd_index a, hcd_index b, hcd_index c, int32_t label) {
  if (a == HCD_NONE || b == HCD_NONE || c == HCD_NONE) {
    wall->stray_count++;
    return;
  }
  wall->parts[wall->part_count++] = (hcd_wall_part){.point = {a, b, c}, .label = label};
}

hcd_status hcd_wall_add_cells(hcd_wall *wall, int dimension, int64_t count, const hcd_index *cells,
                              const int32_t *labels) {
  if (!wall)
    return HCD_ERROR_INPUT;
  const hcd_mesh *mesh = wall->mesh;
  if (dimension < 0 || dimension >= mesh->dimension)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "The wall's cells have dimension %d. Give one from 0 to %d, below the mesh's.",
             dimension, mesh->dimension - 1);
  HCD_TRY(hcd_check_point_numbers(mesh, "wall cell", count, dimension + 1, cells));
  HCD_TRY(hcd_wall_reserve(wall, count));
  const hcd_index *point = mesh->point_of_input;
  for (int64_t k = 0; k < count; k++) {
    const hcd_index *cell = &cells[k * (dimension + 1)];
    hcd_wall_append(wall, point[cell[0]], point[cell[dimension > 0]], point[cell[dimension]],
                    labels ? labels[k] : 0);
  }
  return HCD_OK;
}

hcd_status hcd_wall_add_boundary(hcd_wall *wall) {
  if (!wall)
    return HCD_ERROR_INPUT;
  HCD_TRY(hcd_wall_reserve(wall, wall->mesh->facet_count));
  for (hcd_index f = 0; f < wall->mesh->facet_count; f++) {
    const hcd_index *point = wall->mesh->facets[f].point;
    hcd_wall_append(wall, point[0], point[1], point[2], 0);
  }
  wall->is_whole_boundary = true;
  return HCD_OK;
}

hcd_vec hcd_outward_of_part(const hcd_mesh *mesh, const hcd_wall_part *part) {
  const hcd_index *own = part->point;
  hcd_facet facet = {0};
  int cell_count = 0;
  const hcd_index centre = own[hcd_is_own(mesh, own[0]) ? 0 : hcd_is_own(mesh, own[1]) ? 1 : 2];
  for (hcd_index s = mesh->star_start[centre]; s < mesh->star_start[centre + 1]; s++) {
    const hcd_index *corners = mesh->cells[mesh->stars[s]].point;
    hcd_index apex = HCD_NONE;
    int apex_count = 0;
    for (int k = 0; k <= mesh->dimension; k++)
      if (corners[k] != own[0] && corners[k] != own[1] && corners[k] != own[2]) {
        apex = corners[k];
        apex_count++;
      }
    if (apex_count == 1) {
      facet = hcd_facet_opposite(mesh, mesh->stars[s], apex);
      cell_count++;
    }
  }
  return cell_count == 1 ? hcd_outward_normal(mesh, &facet) : (hcd_vec){0};
}
