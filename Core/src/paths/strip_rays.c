/* Follows the windows back. A vertex's direction is that of its path's last leg, so a ray against
 * it meets the vertex where the path bent, or the wall. The next ray starts there. */
#include "base/closest_point.h"
#include "paths/strip.h"

/* A continuation that is longer than the vertex's distance by no more than this share is its own
 * path. */
static const double SAME_LENGTH = 1e-9;

typedef struct ray {
  hcd_strip *strip;
  double distance; /* at its vertex */
  hcd_layout layout;
  hcd_vec origin, heading;

  /* The best continuation of the nodes so far: to a vertex or to the wall. */
  double least;
  int64_t node_count;
  hcd_strip_node next;
} ray;

/* Finds the corner of the vertex that holds the ray, or comes nearest to that. */
static void aim(ray *shot, hcd_strip_node *node) {
  const hcd_tracer *tracer = shot->strip->tracer;
  const hcd_unfolding *unfolding = &tracer->unfolding;
  const hcd_index vertex = hcd_triangle_of(unfolding, node->in)->vertex[node->in & 3];
  double best_fit = -INFINITY;
  double weight[2] = {1, 1};
  for (hcd_index c = unfolding->corner_start[vertex]; c < unfolding->corner_start[vertex + 1];
       c++) {
    const hcd_index corner = unfolding->corners[c];
    const hcd_triangle shape = hcd_shape_of_cell(tracer->mesh, corner >> 2);
    const hcd_vec back = tracer->sharp.direction[hcd_point_at(tracer->mesh, corner)];
    const hcd_vec x = shape.corner[corner & 3];
    const hcd_vec first = hcd_subtract(shape.corner[hcd_origin_of(corner) & 3], x);
    const hcd_vec second = hcd_subtract(shape.corner[hcd_end_of(corner) & 3], x);
    const hcd_vec normal = hcd_cross(first, second);
    const double a = hcd_positive_part(hcd_dot(hcd_cross(second, back), normal));
    const double b = hcd_positive_part(hcd_dot(hcd_cross(back, first), normal));
    const double fit =
        -hcd_dot(back, hcd_normalise(hcd_add_scaled(hcd_scale(a, first), b, second)));
    if (a + b > 0 && fit > best_fit) {
      best_fit = fit;
      node->out = corner;
      weight[0] = a;
      weight[1] = b;
    }
  }
  shot->layout = hcd_first_layout(unfolding, node->out >> 2);
  shot->origin = shot->layout.corner[node->out & 3];
  for (int k = 0; k < 2; k++)
    shot->heading = hcd_add_scaled(
        shot->heading, weight[k],
        hcd_subtract(shot->layout.corner[hcd_corner_after(node->out, k + 1) & 3], shot->origin));
  shot->heading = hcd_normalise(shot->heading);
}

static bool offer(ray *shot, double length, hcd_strip_node_kind kind, hcd_index corner) {
  if (!(length < shot->least))
    return false;
  shot->least = length;
  shot->node_count = shot->strip->nodes.count;
  shot->next = (hcd_strip_node){.kind = kind, .in = corner, .out = corner};
  return true;
}

/* Offers the continuations in the triangle after `node`. Gives false if the ray has gone astray. */
static bool look_round(ray *shot, const hcd_strip_node *node) {
  const hcd_tracer *tracer = shot->strip->tracer;
  const hcd_index cell = node->out >> 2;
  const hcd_vec entry = hcd_node_among(shot->layout.corner, node, true);
  const double travelled = hcd_dot(hcd_subtract(entry, shot->origin), shot->heading);
  for (hcd_index k = tracer->part_start[cell]; k < tracer->part_start[cell + 1]; k++) {
    const hcd_triangle shape = hcd_shape_of_cell(tracer->mesh, cell);
    const hcd_vec x = hcd_node_among(shape.corner, node, true);
    const hcd_vec offset = hcd_offset_to_triangle(x, &tracer->parts[k]);
    if (offer(shot, travelled + hcd_length(offset), HCD_NODE_LOOSE, 4 * cell))
      shot->strip->end = hcd_add(x, offset);
  }
  const bool is_first = node->kind == HCD_NODE_VERTEX;
  bool is_on_course = travelled < shot->distance;
  for (int k = is_first; k <= 2 * is_first; k++) {
    const hcd_index corner = hcd_corner_after(node->out, k);
    const double u = tracer->sharp.distance[hcd_point_at(tracer->mesh, corner)];
    const double gap = hcd_distance(entry, shot->layout.corner[corner & 3]);
    if (u < shot->distance && offer(shot, travelled + gap + u, HCD_NODE_VERTEX, corner))
      shot->next.is_hit =
          fabs(hcd_turn_between(shot->heading, hcd_subtract(shot->layout.corner[corner & 3],
                                                            entry))) < SAME_LENGTH * gap;
    is_on_course &= travelled + u - 2 * gap < shot->distance; /* on course, u - gap would do */
  }
  return is_on_course || shot->least == INFINITY;
}

/* Where several sheets meet at an edge, the ray takes the one whose apex is nearest the wall. */
static hcd_strip_node choose_crossing(const ray *shot, hcd_index side) {
  const hcd_tracer *tracer = shot->strip->tracer;
  hcd_strip_node best = hcd_crossing_at(&tracer->unfolding, side);
  best.share = hcd_share_of_side(&shot->layout, side, shot->origin, shot->heading);
  if (!hcd_is_branching(&tracer->unfolding, side))
    return best;
  double least = INFINITY;
  for (hcd_strip_node crossing = best; crossing.out != side;
       hcd_take_next_sheet(&tracer->unfolding, &crossing)) {
    hcd_layout layout = shot->layout;
    hcd_unfold_next(&tracer->unfolding, &crossing, &layout);
    const double length = tracer->sharp.distance[hcd_point_at(tracer->mesh, crossing.out)] +
                          hcd_dot(layout.corner[crossing.out & 3], shot->heading);
    best = length < least ? crossing : best;
    least = hcd_min(length, least);
  }
  return best;
}

static hcd_status shoot(hcd_strip *strip, double distance) {
  const hcd_tracer *tracer = strip->tracer;
  ray shot = {.strip = strip, .distance = distance, .least = INFINITY};
  aim(&shot, &strip->nodes.items[strip->nodes.count - 1]);
  hcd_strip_node node = strip->nodes.items[strip->nodes.count - 1];
  for (hcd_index step = 0; look_round(&shot, &node) && shot.least > (1 + SAME_LENGTH) * distance &&
                           step < tracer->mesh->cell_count;
       step++) {
    const hcd_vec to_apex = hcd_subtract(shot.layout.corner[node.out & 3], shot.origin);
    const bool passes_end = shot.layout.sense * hcd_turn_between(shot.heading, to_apex) > 0;
    node = choose_crossing(&shot, hcd_corner_after(node.out, step == 0 ? 0 : 2 - passes_end));
    if (node.out == node.in)
      break;
    HCD_APPEND(strip->arena, strip->nodes, node);
    hcd_unfold_next(&tracer->unfolding, &node, &shot.layout);
  }
  strip->nodes.count = shot.node_count;
  if (shot.node_count > 0)
    HCD_APPEND(strip->arena, strip->nodes, shot.next);
  return HCD_OK;
}

hcd_status hcd_follow_rays(hcd_strip *strip) {
  while (strip->nodes.count > 0) {
    const hcd_strip_node *last = &strip->nodes.items[strip->nodes.count - 1];
    const double u = strip->tracer->sharp.distance[hcd_point_at(strip->tracer->mesh, last->in)];
    if (last->kind == HCD_NODE_LOOSE || u == 0)
      break;
    HCD_TRY(shoot(strip, u));
  }
  return HCD_OK;
}
