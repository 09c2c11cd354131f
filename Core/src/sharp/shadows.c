/* Triangles go by windows, after Mitchell, Mount and Papadimitriou. Tetrahedra are marched. */
#include "sharp/shadows.h"

#include "base/parallel.h"
#include "mesh/element.h"
#include "sharp/march.h"
#include "sharp/window_front.h"

/* The tolerance is this over the sixth root of the point count. So the error falls as a mesh is
 * refined, while a triangle's windows grow by about half for ten times the points. */
static const double TOLERANCE = 0.5;

/* Below this count a tolerance saves little time. */
enum { FEW_POINTS = 10000 };

/* Coordinates are about 1, so a wall that passes this near a point passes through it. */
static const double TOUCHING = 1e-14;

static bool suits_windows(const hcd_mesh *mesh) {
  for (hcd_index k = 0; k < mesh->link_count; k++)
    if (!hcd_is_twin(&mesh->links[k]))
      return false;
  return mesh->dimension == 2;
}

static bool has_shadow(const hcd_sharp *sharp) {
  for (hcd_index i = 0; i < sharp->mesh->point_count; i++)
    if (sharp->standing[i] == HCD_IN_SHADOW)
      return true;
  return false;
}

/* A flat mesh has few windows, since all from one source join. */
bool hcd_shadows_are_exact(const hcd_mesh *mesh) {
  return suits_windows(mesh) && (!mesh->is_curved || mesh->point_count < FEW_POINTS);
}

static hcd_index mark_wanted(const hcd_sharp *sharp, const hcd_layout *layout) {
  hcd_index count = 0;
  for (hcd_index n = 0; n < layout->node_count; n++) {
    hcd_node *node = &layout->nodes[n];
    for (hcd_index c = layout->corner_start[n]; c < layout->corner_start[n + 1] && !node->is_wanted;
         c++)
      node->is_wanted =
          sharp->standing[hcd_point_at(sharp->mesh, layout->corners[c])] == HCD_IN_SHADOW;
    count += node->is_wanted;
  }
  return count;
}

typedef struct result_job {
  hcd_sharp *sharp;
  const hcd_layout *layout;
} result_job;

/* A point on an obstacle takes the lesser of its sides. */
static hcd_node *best_node_at(const hcd_layout *layout, hcd_index point) {
  const hcd_mesh *mesh = layout->mesh;
  if (layout->corner_start[point] < layout->corner_start[point + 1])
    return &layout->nodes[point];
  hcd_node *best = &layout->nodes[point];
  for (hcd_index s = mesh->star_start[point]; s < mesh->star_start[point + 1]; s++) {
    hcd_node *node = hcd_node_at(layout, hcd_corner_at(mesh, mesh->stars[s], point));
    if (node->distance < best->distance || (node->distance == best->distance && node < best))
      best = node;
  }
  return best;
}

/* Along the last leg, or zero where that lies in a degenerate triangle. */
static hcd_vec heading_of(const hcd_layout *layout, const hcd_node *node) {
  const hcd_mesh *mesh = layout->mesh;
  const hcd_index side = node->arrival;
  if (hcd_is_degenerate(hcd_triangle_of(layout, side)))
    return (hcd_vec){0};
  const hcd_vec origin = mesh->points[hcd_point_at(mesh, hcd_origin_of(side))];
  const hcd_vec end = mesh->points[hcd_point_at(mesh, hcd_end_of(side))];
  return hcd_normalise(
      hcd_add_scaled(hcd_way_on(mesh, origin, mesh->points[hcd_point_at(mesh, side)]),
                     -node->entry / hcd_length_of(layout, side), hcd_way_on(mesh, origin, end)));
}

/* Of periodic twins, only the one that the way arrives at gets a direction here. */
static void write_results(const void *data, hcd_range range) {
  const result_job *job = data;
  hcd_sharp *sharp = job->sharp;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (sharp->standing[i] != HCD_IN_SHADOW)
      continue;
    const hcd_node *node = best_node_at(job->layout, i);
    sharp->direction[i] = (hcd_vec){0};
    if (node->distance == INFINITY)
      continue;
    sharp->labels[i] = node->label;
    /* A nearly flat mesh is measured in its plane, which can fall just short of the chord. */
    sharp->distance[i] = hcd_max(node->distance, sharp->mesh->link_count ? 0 : sharp->straight[i]);
    if (node->distance <= TOUCHING) {
      sharp->distance[i] = 0;
      sharp->standing[i] = HCD_ON_WALL;
    } else if (hcd_point_at(sharp->mesh, node->arrival) == i) {
      sharp->direction[i] = heading_of(job->layout, node);
    }
  }
}

/* A twin in shadow gets the very value of one in sight. */
static void follow_twins_in_sight(const hcd_sharp *sharp, const hcd_layout *layout) {
  for (hcd_index k = 0; k < sharp->mesh->link_count; k++) {
    const hcd_index point = sharp->mesh->links[k].point;
    hcd_node *node = best_node_at(layout, point);
    if (sharp->standing[point] == HCD_IN_SIGHT && node->distance < INFINITY)
      node->distance = sharp->distance[point];
  }
}

static bool lacks_direction(const hcd_sharp *sharp, hcd_index point) {
  return sharp->standing[point] == HCD_IN_SHADOW && isfinite(sharp->distance[point]) &&
         hcd_squared_length(sharp->direction[point]) == 0;
}

/* Twins follow one another: a corner of a mesh with three periods is three links from its last. */
static void turn_twins(hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  for (int round = 0; round < HCD_MAX_MOTIONS / 2; round++)
    for (const hcd_link *link = mesh->links; link < mesh->links + mesh->link_count; link++) {
      if (!lacks_direction(sharp, link->point))
        continue;
      const hcd_index twin = link->from[0];
      sharp->direction[link->point] =
          hcd_turn(&mesh->motions[link->motion], sharp->direction[twin]);
    }
}

static void complete_directions(hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  if (mesh->link_count > 0)
    turn_twins(sharp);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (lacks_direction(sharp, i))
      sharp->direction[i] = hcd_unit_gradient(mesh, sharp->distance, i);
}

hcd_status hcd_fill_shadows(hcd_sharp *sharp, bool exactly) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_context *context = mesh->context;
  if (!suits_windows(mesh))
    return hcd_march(sharp);
  if (!has_shadow(sharp))
    return HCD_OK;
  const hcd_allocation *mark = context->scratch.newest;
  hcd_front front = {.tolerance = exactly || hcd_shadows_are_exact(mesh)
                                      ? 0
                                      : TOLERANCE / sqrt(cbrt(mesh->point_count))};
  HCD_TRY(hcd_lay_out_surface(mesh, &front.layout));
  HCD_TRY(hcd_open_front(&front));
  front.wanted_count = mark_wanted(sharp, &front.layout);
  HCD_TRY(hcd_start_from_wall(&front, sharp));
  HCD_TRY(hcd_advance_windows(&front));
  follow_twins_in_sight(sharp, &front.layout);
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, write_results,
                           &(result_job){sharp, &front.layout}));
  complete_directions(sharp);
  hcd_pool_rewind(&context->scratch, mark);
  return HCD_OK;
}
