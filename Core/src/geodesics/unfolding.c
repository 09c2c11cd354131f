/* Lays each triangle flat, and joins the sides. */
#include "geodesics/unfolding.h"

#include "base/parallel.h"
#include "base/sort.h"

/* Coordinates are about 1, so no two distinct places of any interest are this close. */
static const double LEAST_LENGTH = 1e-30;

hcd_index hcd_side_between(const hcd_mesh *mesh, hcd_index a, hcd_index b, hcd_index after) {
  const hcd_index *start = mesh->star_start;
  const hcd_index hub = start[a + 1] - start[a] <= start[b + 1] - start[b] ? a : b;
  const hcd_index other = hub == a ? b : a;
  for (hcd_index s = start[hub]; s < start[hub + 1]; s++) {
    const hcd_index cell = mesh->stars[s];
    const hcd_index *point = mesh->cells[cell].point;
    if ((cell > after) & ((point[0] == other) | (point[1] == other) | (point[2] == other)))
      return 4 * cell + (point[1] != a && point[1] != b) + 2 * (point[2] != a && point[2] != b);
  }
  return HCD_NONE;
}

/* edge[k] runs along side k. */
static void measure(hcd_flat_triangle *triangle, const hcd_vec edge[3]) {
  for (int k = 0; k < 3; k++) {
    triangle->length[k] = hcd_length(edge[k]);
    triangle->apex_x[k] = -hcd_dot(edge[k], edge[(k + 2) % 3]) / triangle->length[k];
  }
}

static void lay_flat(const hcd_mesh *mesh, hcd_index cell, hcd_flat_triangle *triangle) {
  const hcd_index *point = mesh->cells[cell].point;
  hcd_vec edge[3];
  for (int k = 0; k < 3; k++)
    edge[k] = hcd_offset_in_surface(mesh, mesh->points[point[(k + 1) % 3]],
                                    mesh->points[point[(k + 2) % 3]]);
  measure(triangle, edge);
  int base = triangle->length[1] > triangle->length[0];
  base = triangle->length[2] > triangle->length[base] ? 2 : base;
  const double length = hcd_max(triangle->length[base], LEAST_LENGTH);
  const double least = HCD_LEAST_HEIGHT * length;
  triangle->twice_area = hcd_length(hcd_cross(edge[(base + 1) % 3], edge[(base + 2) % 3]));
  if (triangle->twice_area >= least * length)
    return;
  const double x = hcd_clamp(triangle->apex_x[base], 0, length);
  edge[base] = (hcd_vec){length, 0, 0};
  edge[(base + 1) % 3] = (hcd_vec){x - length, least, 0};
  edge[(base + 2) % 3] = (hcd_vec){-x, -least, 0};
  measure(triangle, edge);
  triangle->twice_area = least * length;
}

/* `origin` is the point of `to` that matches the origin of `from`. */
static void join(const hcd_unfolding *unfolding, hcd_index from, hcd_index to, hcd_index origin) {
  hcd_triangle_of(unfolding, from)->next[from & 3] =
      (hcd_adjacency){to, hcd_point_at(unfolding->mesh, hcd_origin_of(to)) != origin};
}

static void unfold_cells(const void *data, hcd_range range) {
  const hcd_unfolding *unfolding = data;
  const hcd_mesh *mesh = unfolding->mesh;
  for (hcd_index cell = range.begin; cell < range.end; cell++) {
    lay_flat(mesh, cell, &unfolding->triangles[cell]);
    for (hcd_index side = 4 * cell; side < 4 * cell + 3; side++) {
      const hcd_index a = hcd_point_at(mesh, hcd_origin_of(side));
      const hcd_index b = hcd_point_at(mesh, hcd_end_of(side));
      const hcd_index next = hcd_side_between(mesh, a, b, cell);
      join(unfolding, side, next != HCD_NONE ? next : hcd_side_between(mesh, a, b, HCD_NONE), a);
    }
  }
}

static bool is_closed(const hcd_unfolding *unfolding, hcd_index side) {
  return side != HCD_NONE && hcd_adjacency_of(unfolding, side).side == side;
}

/* Glues the sides from the point of link `first` to their images. */
static void glue_partners(const hcd_unfolding *unfolding, const hcd_link *first,
                          const hcd_index *link_start) {
  const hcd_mesh *mesh = unfolding->mesh;
  const hcd_index a = first->point;
  for (hcd_index n = mesh->neighbour_start[a]; n < mesh->neighbour_start[a + 1]; n++) {
    const hcd_index b = mesh->neighbours[n];
    for (hcd_index k = link_start[b]; k < link_start[b + 1]; k++) {
      const hcd_link *second = &mesh->links[k];
      if (second->motion != first->motion || second->from[0] == first->from[0])
        continue;
      const hcd_index side = hcd_side_between(mesh, a, b, HCD_NONE);
      const hcd_index image = hcd_side_between(mesh, first->from[0], second->from[0], HCD_NONE);
      if (!is_closed(unfolding, side) || !is_closed(unfolding, image))
        continue;
      const bool starts_at_a = hcd_point_at(mesh, hcd_origin_of(side)) == a;
      join(unfolding, side, image, (starts_at_a ? first : second)->from[0]);
      hcd_triangle_of(unfolding, image)->next[image & 3] =
          (hcd_adjacency){side, hcd_adjacency_of(unfolding, side).is_reversed};
    }
  }
}

static hcd_status glue_periodic_sides(const hcd_unfolding *unfolding) {
  const hcd_mesh *mesh = unfolding->mesh;
  hcd_index *link_start = NULL;
  HCD_NEW(&mesh->context->scratch, link_start, mesh->point_count + 1);
  for (hcd_index k = 0; k < mesh->link_count; k++)
    link_start[mesh->links[k].point + 1]++;
  hcd_accumulate(mesh->point_count, link_start);
  for (hcd_index k = 0; k < mesh->link_count; k++)
    glue_partners(unfolding, &mesh->links[k], link_start);
  hcd_arena_free(&mesh->context->scratch, link_start);
  return HCD_OK;
}

/* Takes apart the rings on the boundary. Only obstacles have any. */
static void close_boundary(const hcd_unfolding *unfolding, bool *is_parted) {
  const hcd_mesh *mesh = unfolding->mesh;
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_index *point = mesh->facets[f].point;
    hcd_index side = hcd_side_between(mesh, point[0], point[1], HCD_NONE);
    while (side != HCD_NONE && !is_closed(unfolding, side)) {
      const hcd_index next = hcd_adjacency_of(unfolding, side).side;
      hcd_triangle_of(unfolding, side)->next[side & 3] = (hcd_adjacency){side, false};
      is_parted[point[0]] = is_parted[point[1]] = true;
      side = next;
    }
  }
}

hcd_status hcd_unfold_surface(const hcd_mesh *mesh, hcd_unfolding *unfolding) {
  hcd_context *context = mesh->context;
  bool *is_parted = NULL;
  *unfolding = (hcd_unfolding){.mesh = mesh};
  HCD_NEW(&context->scratch, unfolding->triangles, mesh->cell_count);
  HCD_NEW(&context->scratch, is_parted, mesh->point_count);
  HCD_TRY(hcd_parallel_for(context, mesh->cell_count, unfold_cells, unfolding));
  if (mesh->link_count > 0)
    HCD_TRY(glue_periodic_sides(unfolding));
  close_boundary(unfolding, is_parted);
  return hcd_gather_vertices(unfolding, is_parted);
}
