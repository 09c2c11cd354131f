#include "geodesics/geodesic_distance.h"

#include "base/closest_point.h"
#include "base/parallel.h"
#include "geodesics/window_front.h"
#include "mesh/element.h"

/* The tolerance is this over the sixth root of the point count. So the error falls as a mesh is
 * refined, while a triangle's windows grow by about half for ten times the points. */
static const double TOLERANCE = 0.5;

/* Below this count a tolerance saves little time. */
enum { FEW_POINTS = 10000 };

/* Coordinates are about 1, so a wall that passes this near a point passes through it. */
static const double TOUCHING = 6 * HCD_ARITHMETIC_ERROR;

bool hcd_suits_windows(const hcd_mesh *mesh) {
  for (hcd_index k = 0; k < mesh->link_count; k++)
    if (!hcd_is_partner(&mesh->links[k]))
      return false;
  return mesh->dimension == 2;
}

static bool has_shadow(const hcd_sharp *sharp) {
  for (hcd_index i = 0; i < sharp->mesh->point_count; i++)
    if (sharp->state[i] == HCD_IN_SHADOW)
      return true;
  return false;
}

/* A flat mesh has few windows, since all from one source join. */
bool hcd_geodesics_are_exact(const hcd_mesh *mesh) {
  return hcd_suits_windows(mesh) && (!mesh->is_curved || mesh->point_count < FEW_POINTS);
}

static hcd_index mark_wanted(const hcd_sharp *sharp, const hcd_unfolding *unfolding) {
  hcd_index count = 0;
  for (hcd_index n = 0; n < unfolding->vertex_count; n++) {
    hcd_vertex *vertex = &unfolding->vertices[n];
    for (hcd_index c = unfolding->corner_start[n];
         c < unfolding->corner_start[n + 1] && !vertex->is_wanted; c++)
      vertex->is_wanted =
          sharp->state[hcd_point_at(sharp->mesh, unfolding->corners[c])] == HCD_IN_SHADOW;
    count += vertex->is_wanted;
  }
  return count;
}

typedef struct result_job {
  hcd_sharp *sharp;
  const hcd_unfolding *unfolding;
} result_job;

/* A point on an obstacle takes the lesser of its sides. */
static hcd_vertex *best_vertex_at(const hcd_unfolding *unfolding, hcd_index point) {
  const hcd_mesh *mesh = unfolding->mesh;
  if (unfolding->corner_start[point] < unfolding->corner_start[point + 1])
    return &unfolding->vertices[point];
  hcd_vertex *best = &unfolding->vertices[point];
  for (hcd_index s = mesh->star_start[point]; s < mesh->star_start[point + 1]; s++) {
    hcd_vertex *vertex = hcd_vertex_at(unfolding, hcd_corner_at(mesh, mesh->stars[s], point));
    if (vertex->distance < best->distance || (vertex->distance == best->distance && vertex < best))
      best = vertex;
  }
  return best;
}

/* Along the last leg, or zero where that lies in a degenerate triangle. */
static hcd_vec heading_of(const hcd_unfolding *unfolding, const hcd_vertex *vertex) {
  const hcd_mesh *mesh = unfolding->mesh;
  const hcd_index side = vertex->arrival;
  if (hcd_is_degenerate(hcd_triangle_of(unfolding, side)))
    return (hcd_vec){0};
  const hcd_vec origin = mesh->points[hcd_point_at(mesh, hcd_origin_of(side))];
  const hcd_vec end = mesh->points[hcd_point_at(mesh, hcd_end_of(side))];
  return hcd_normalise(hcd_add_scaled(
      hcd_offset_in_surface(mesh, origin, mesh->points[hcd_point_at(mesh, side)]),
      -vertex->entry / hcd_length_of(unfolding, side), hcd_offset_in_surface(mesh, origin, end)));
}

/* Of periodic partners, only the one that the path arrives at gets a direction here. */
static void write_results(const void *data, hcd_range range) {
  const result_job *job = data;
  hcd_sharp *sharp = job->sharp;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (sharp->state[i] != HCD_IN_SHADOW)
      continue;
    const hcd_vertex *vertex = best_vertex_at(job->unfolding, i);
    sharp->direction[i] = (hcd_vec){0};
    if (vertex->distance == INFINITY)
      continue;
    sharp->labels[i] = vertex->label;
    /* A nearly flat mesh is measured in its plane, which can fall just short of the chord. */
    sharp->distance[i] =
        hcd_max(vertex->distance, sharp->mesh->link_count ? 0 : sharp->straight[i]);
    if (vertex->distance <= TOUCHING) {
      sharp->distance[i] = 0;
      sharp->state[i] = HCD_ON_WALL;
    } else if (hcd_point_at(sharp->mesh, vertex->arrival) == i) {
      sharp->direction[i] = heading_of(job->unfolding, vertex);
    }
  }
}

/* A partner in shadow gets the very value of one in sight. */
static void follow_partners_in_sight(const hcd_sharp *sharp, const hcd_unfolding *unfolding) {
  for (hcd_index k = 0; k < sharp->mesh->link_count; k++) {
    const hcd_index point = sharp->mesh->links[k].point;
    hcd_vertex *vertex = best_vertex_at(unfolding, point);
    if (sharp->state[point] == HCD_IN_SIGHT && vertex->distance < INFINITY)
      vertex->distance = sharp->distance[point];
  }
}

static bool lacks_direction(const hcd_sharp *sharp, hcd_index point) {
  return sharp->state[point] == HCD_IN_SHADOW && isfinite(sharp->distance[point]) &&
         hcd_squared_length(sharp->direction[point]) == 0;
}

/* Partners follow one another: a corner of a mesh with three periods is three links from its last.
 */
static void turn_partners(hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  for (int round = 0; round < HCD_MAX_MOTIONS / 2; round++)
    for (const hcd_link *link = mesh->links; link < mesh->links + mesh->link_count; link++) {
      if (!lacks_direction(sharp, link->point))
        continue;
      const hcd_index partner = link->from[0];
      sharp->direction[link->point] =
          hcd_turn(&mesh->motions[link->motion], sharp->direction[partner]);
    }
}

static void complete_directions(hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  if (mesh->link_count > 0)
    turn_partners(sharp);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (lacks_direction(sharp, i))
      sharp->direction[i] = hcd_unit_gradient(mesh, sharp->distance, i);
}

static hcd_status propagate(const hcd_sharp *sharp, bool exactly, hcd_front *front) {
  const hcd_mesh *mesh = sharp->mesh;
  front->tolerance =
      exactly || hcd_geodesics_are_exact(mesh) ? 0 : TOLERANCE / sqrt(cbrt(mesh->point_count));
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (sharp->state[i] == HCD_IN_SHADOW)
      front->reach = hcd_max(front->reach, hcd_reach_at(sharp, i));
  HCD_TRY(hcd_unfold_surface(mesh, &front->unfolding));
  HCD_TRY(hcd_open_front(front));
  front->wanted_count = mark_wanted(sharp, &front->unfolding);
  HCD_TRY(hcd_start_from_wall(front, sharp));
  return hcd_advance_windows(front);
}

hcd_status hcd_find_geodesics(hcd_sharp *sharp, bool exactly) {
  const hcd_mesh *mesh = sharp->mesh;
  hcd_context *context = mesh->context;
  if (!has_shadow(sharp))
    return HCD_OK;
  const hcd_allocation *checkpoint = context->scratch.newest;
  hcd_front front = {0};
  HCD_TRY(propagate(sharp, exactly, &front));
  follow_partners_in_sight(sharp, &front.unfolding);
  HCD_TRY(hcd_parallel_for(context, mesh->point_count, write_results,
                           &(result_job){sharp, &front.unfolding}));
  complete_directions(sharp);
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}

hcd_status hcd_find_geodesic_feet(const hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  if (!has_shadow(sharp))
    return HCD_OK;
  const hcd_allocation *checkpoint = mesh->context->scratch.newest;
  hcd_front front = {.names_sources = true};
  HCD_TRY(propagate(sharp, false, &front));
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    const hcd_vertex *vertex = best_vertex_at(&front.unfolding, i);
    if (sharp->state[i] == HCD_IN_SHADOW && vertex->distance < INFINITY)
      sharp->feet[i] =
          hcd_add(mesh->points[i],
                  hcd_offset_to_triangle(mesh->points[i], &front.sources.items[vertex->label]));
  }
  hcd_arena_rewind(&mesh->context->scratch, checkpoint);
  return HCD_OK;
}
