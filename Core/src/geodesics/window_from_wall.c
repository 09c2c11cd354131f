/* The first windows: from the wall's points, and the parallel paths from its segments. */
#include "base/closest_point.h"
#include "geodesics/window_front.h"
#include "wall/lay_on_surface.h"

/* From within this share of a side, a heading is mostly rounding, so the vertex emits all round. */
static const double VERY_NEAR = 1e-3;

/* A place in a triangle, in the frame of one of its sides. */
static hcd_planar in_frame(const hcd_mesh *mesh, hcd_index side, hcd_vec place) {
  const hcd_vec origin = mesh->points[hcd_point_at(mesh, hcd_origin_of(side))];
  const hcd_vec end = mesh->points[hcd_point_at(mesh, hcd_end_of(side))];
  const hcd_vec along = hcd_normalise(hcd_offset_in_surface(mesh, origin, end));
  const hcd_vec path = hcd_offset_in_surface(mesh, origin, place);
  const double x = hcd_dot(path, along);
  return (hcd_planar){x, hcd_length(hcd_add_scaled(path, -x, along))};
}

static hcd_status name_source(hcd_front *front, hcd_vec a, hcd_vec b, int32_t *label) {
  if (!front->names_sources)
    return HCD_OK;
  *label = (int32_t)front->sources.count;
  HCD_APPEND(hcd_arena_of(front), front->sources, (hcd_triangle){{a, b, b}});
  return HCD_OK;
}

static hcd_status reach_apex(hcd_front *front, hcd_index side, hcd_vec a, hcd_vec b,
                             int32_t label) {
  const hcd_mesh *mesh = front->unfolding.mesh;
  const hcd_vec corner = mesh->points[hcd_point_at(mesh, side)];
  const hcd_vec path = hcd_offset_to_segment(hcd_offset_in_surface(mesh, corner, a),
                                             hcd_offset_in_surface(mesh, corner, b));
  const hcd_planar apex = hcd_apex_of(&front->unfolding, side);
  const double length = hcd_length_of(&front->unfolding, side);
  const double distance = hcd_length(path);
  const hcd_planar foot = in_frame(mesh, side, hcd_add(corner, path));
  const double entry = apex.x + apex.y * (foot.x - apex.x) / (apex.y - foot.y);
  return hcd_offer_path(front, side,
                        (hcd_vertex_path){.distance = distance,
                                          .entry = hcd_clamp(entry, 0, length),
                                          .label = label,
                                          .is_bent = distance < VERY_NEAR * length});
}

static hcd_status send_from_point(hcd_front *front, hcd_index side, hcd_planar place,
                                  int32_t label) {
  const double length = hcd_length_of(&front->unfolding, side);
  /* A source on the side steps back, and starts as much earlier. */
  const double behind = hcd_max(place.y, HCD_LEAST_HEIGHT * length);
  hcd_window window = {0, length, {place.x, -behind}, place.y - behind, .label = label};
  return hcd_send_window(front, side, window);
}

static hcd_status send_from_segment(hcd_front *front, hcd_index side, hcd_planar a, hcd_planar b,
                                    int32_t label) {
  if (a.x == b.x) /* its paths run along the side */
    return HCD_OK;
  const double slope = (b.y - a.y) / (b.x - a.x);
  const double cosine = 1 / hcd_planar_length(1, slope);
  const double from = a.x + slope * a.y;
  const double to = b.x + slope * b.y;
  hcd_window window = {.low = hcd_max(hcd_min(from, to), 0),
                       .high = hcd_min(hcd_max(from, to), hcd_length_of(&front->unfolding, side)),
                       .source = {-slope * cosine, -cosine},
                       .start = cosine * (a.y - slope * a.x),
                       .label = label,
                       .is_parallel = true};
  return hcd_send_window(front, side, window);
}

/* From a segment or a point within a cell. The ends of a mesh's edge are vertices, and send their
 * own windows. */
static hcd_status start_in_cell(hcd_front *front, hcd_index cell, hcd_vec a, hcd_vec b,
                                int32_t label, bool is_edge) {
  const hcd_mesh *mesh = front->unfolding.mesh;
  int32_t end_labels[2] = {label, label};
  HCD_TRY(name_source(front, a, a, &end_labels[0]));
  HCD_TRY(name_source(front, b, b, &end_labels[1]));
  HCD_TRY(name_source(front, a, b, &label));
  for (hcd_index side = 4 * cell; side < 4 * cell + 3; side++)
    HCD_TRY(reach_apex(front, side, a, b, label));
  for (hcd_index side = 4 * cell; side < 4 * cell + 3; side++) {
    const hcd_planar first = in_frame(mesh, side, a);
    const hcd_planar second = in_frame(mesh, side, b);
    HCD_TRY(send_from_segment(front, side, first, second, label));
    if (is_edge)
      continue;
    HCD_TRY(send_from_point(front, side, first, end_labels[0]));
    HCD_TRY(send_from_point(front, side, second, end_labels[1]));
  }
  return HCD_OK;
}

static hcd_status start_from_free_parts(hcd_front *front, const hcd_free_part *parts,
                                        int64_t count) {
  for (int64_t k = 0; k < count; k++) {
    HCD_TRY(hcd_poll_at(front->unfolding.mesh->context, k));
    HCD_TRY(start_in_cell(front, parts[k].cell, parts[k].shape.corner[0], parts[k].shape.corner[1],
                          parts[k].label, false));
  }
  return HCD_OK;
}

/* A segment that is no edge of the mesh is left in `chords`. */
static hcd_status start_from_segment(hcd_front *front, hcd_index a, hcd_index b, int32_t label,
                                     hcd_free_parts *chords) {
  const hcd_mesh *mesh = front->unfolding.mesh;
  const hcd_vec *x = mesh->points;
  hcd_index side = hcd_side_between(mesh, a, b, HCD_NONE);
  if (side == HCD_NONE)
    HCD_APPEND(&mesh->context->scratch, *chords,
               (hcd_free_part){{{x[a], x[b], x[b]}}, label, 0, 0});
  for (; side != HCD_NONE; side = hcd_side_between(mesh, a, b, side / 4))
    HCD_TRY(start_in_cell(front, side / 4, x[a], x[b], label, true));
  return HCD_OK;
}

hcd_status hcd_start_from_wall(hcd_front *front, const hcd_sharp *sharp) {
  const hcd_mesh *mesh = sharp->mesh;
  const hcd_wall *wall = sharp->wall;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    if (sharp->state[i] != HCD_ON_WALL)
      continue;
    int32_t label = sharp->labels[i];
    HCD_TRY(name_source(front, mesh->points[i], mesh->points[i], &label));
    for (hcd_index s = mesh->star_start[i]; s < mesh->star_start[i + 1]; s++)
      HCD_TRY(hcd_offer_path(front, hcd_corner_at(mesh, mesh->stars[s], i),
                             (hcd_vertex_path){.label = label, .is_bent = true}));
  }

  hcd_free_parts chords = {0};
  hcd_free_parts laid = {0};
  for (hcd_index k = 0; k < wall->part_count; k++) {
    HCD_TRY(hcd_poll_at(mesh->context, k));
    const hcd_index *point = wall->parts[k].point;
    for (int edge = 0; edge < (point[1] == point[2] ? 1 : 3); edge++)
      if (point[edge] != point[(edge + 1) % 3])
        HCD_TRY(start_from_segment(front, point[edge], point[(edge + 1) % 3], wall->parts[k].label,
                                   &chords));
  }
  HCD_TRY(
      hcd_lay_parts(&mesh->context->scratch, mesh, (hcd_index)chords.count, chords.items, &laid));
  HCD_TRY(start_from_free_parts(front, laid.items, laid.count));
  return start_from_free_parts(front, wall->free_parts, wall->free_count);
}
