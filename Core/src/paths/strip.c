/* Makes a strip's path from its first nodes: follows the rays, and slides the end on the wall. */
#include "paths/strip.h"

#include "base/closest_point.h"

/* The end slides while that saves this share of the last leg. */
static const double LEAST_GAIN = 1e-7;

static hcd_status list_parts(hcd_tracer *tracer) {
  const hcd_mesh *mesh = tracer->mesh;
  const hcd_wall *wall = tracer->wall;
  hcd_arena *scratch = &mesh->context->scratch;
  hcd_keyed_list parts = {0}; /* by cell; the free ones are numbered after the others */
  for (hcd_index k = 0; k < wall->part_count; k++) {
    const hcd_place ends = {2, {wall->parts[k].point[0], wall->parts[k].point[1]}, {0}};
    for (hcd_index cursor = 0, cell; (cell = hcd_next_cell_at(mesh, &ends, &cursor)) != HCD_NONE;)
      HCD_APPEND(scratch, parts, (hcd_keyed){cell, k});
  }
  for (hcd_index k = 0; k < wall->free_count; k++)
    HCD_APPEND(scratch, parts, (hcd_keyed){wall->free_parts[k].cell, wall->part_count + k});
  HCD_TRY(hcd_sort_list(mesh->context, &parts));
  HCD_NEW(&tracer->arena, tracer->part_start, mesh->cell_count + 1);
  HCD_NEW(&tracer->arena, tracer->parts, parts.count);
  for (int64_t k = 0; k < parts.count; k++) {
    const hcd_index part = parts.items[k].item;
    tracer->part_start[parts.items[k].key + 1]++;
    tracer->parts[k] = part < wall->part_count
                           ? hcd_triangle_at(mesh->points, wall->parts[part].point)
                           : wall->free_parts[part - wall->part_count].shape;
  }
  hcd_accumulate(mesh->cell_count, tracer->part_start);
  return HCD_OK;
}

hcd_status hcd_prepare_strips(hcd_tracer *tracer) {
  hcd_context *context = tracer->arena.context;
  const hcd_arena scratch = context->scratch;
  context->scratch = tracer->arena; /* so that the unfolding is kept */
  const hcd_status status = hcd_unfold_surface(tracer->mesh, &tracer->unfolding);
  tracer->arena = context->scratch;
  context->scratch = scratch;
  HCD_TRY(status);
  return list_parts(tracer);
}

bool hcd_end_in_cell(hcd_strip *strip, hcd_index cell, hcd_vec source, double *reach) {
  const hcd_tracer *tracer = strip->tracer;
  const double before = *reach;
  for (hcd_index k = tracer->part_start[cell]; k < tracer->part_start[cell + 1]; k++) {
    const hcd_vec offset = hcd_offset_to_triangle(source, &tracer->parts[k]);
    if (hcd_length(offset) < *reach) {
      *reach = hcd_length(offset);
      strip->end = hcd_add(source, offset);
    }
  }
  return *reach < before;
}

/* Moves the end to nearer wall in its triangle, or else through a corner to one that meets it. */
static hcd_status move_end(hcd_strip *strip, bool *has_moved) {
  const hcd_unfolding *unfolding = &strip->tracer->unfolding;
  hcd_strip_node *last = &strip->nodes.items[strip->nodes.count - 1];
  const hcd_index cell = last->in >> 2;
  const hcd_vec source = hcd_unfolded_source(strip);
  if (last->kind == HCD_NODE_VERTEX)
    strip->end = unfolding->mesh->points[hcd_point_at(unfolding->mesh, last->in)];
  double reach = (1 - LEAST_GAIN) * hcd_distance(source, strip->end);
  hcd_strip_node next = {.kind = HCD_NODE_LOOSE, .in = 4 * cell};
  *has_moved = hcd_end_in_cell(strip, cell, source, &reach);
  for (int k = 0; k < 3 && !*has_moved; k++) {
    const hcd_index *start = &unfolding->corner_start[unfolding->triangles[cell].vertex[k]];
    for (const hcd_index *c = &unfolding->corners[start[0]]; c < &unfolding->corners[start[1]]; c++)
      if (hcd_end_in_cell(strip, *c >> 2, source, &reach))
        next = (hcd_strip_node){.kind = HCD_NODE_VERTEX, .in = 4 * cell + k, .out = *c};
  }
  *has_moved |= next.kind == HCD_NODE_VERTEX;
  if (!*has_moved)
    return HCD_OK;
  const int64_t first = hcd_leg_before(strip, strip->nodes.count - 1);
  *last = next;
  if (next.kind == HCD_NODE_VERTEX)
    HCD_APPEND(strip->arena, strip->nodes,
               (hcd_strip_node){.kind = HCD_NODE_LOOSE, .in = next.out});
  return hcd_tighten_strip(strip, first);
}

static hcd_vec position_of(const hcd_strip *strip, const hcd_strip_node *node, bool is_after) {
  if (node->kind == HCD_NODE_LOOSE)
    return is_after ? strip->start : strip->end;
  const hcd_triangle shape =
      hcd_shape_of_cell(strip->tracer->mesh, (is_after ? node->out : node->in) >> 2);
  return hcd_node_among(shape.corner, node, is_after);
}

/* The motion, of none, one or two periods, that takes a place nearest to another. */
static hcd_motion motion_between(const hcd_mesh *mesh, hcd_vec from, hcd_vec to) {
  hcd_motion best = hcd_translation((hcd_vec){0});
  for (int k = -1; k < mesh->motion_count; k++)
    for (int m = 0; m < mesh->motion_count; m++) {
      const hcd_motion motion =
          k < 0 ? mesh->motions[m] : hcd_compose(&mesh->motions[k], &mesh->motions[m]);
      if (2 * hcd_distance(hcd_move(&motion, from), to) < hcd_distance(hcd_move(&best, from), to))
        best = motion;
    }
  return best;
}

/* Makes the strip's path the one that is kept, if it is shorter than `least`. */
static hcd_status keep_if_shorter(const hcd_strip *strip, hcd_path *path, double *least,
                                  double *length) {
  const hcd_mesh *mesh = strip->tracer->mesh;
  const int64_t old_count = path->corners.count;
  HCD_RESERVE(path->arena, path->corners, strip->nodes.count);
  hcd_path_corner *corners = &path->corners.items[old_count];
  hcd_motion frame = hcd_translation((hcd_vec){0});
  int64_t count = 1;
  *length = 0;
  corners[0].x = strip->start;
  for (int64_t k = 1; k < strip->nodes.count; k++) {
    const hcd_strip_node *node = &strip->nodes.items[k];
    const hcd_vec x = position_of(strip, node, false);
    if (mesh->is_curved || node->kind != HCD_NODE_CROSSING) {
      corners[count].x = hcd_move(&frame, x);
      *length += hcd_distance(corners[count - 1].x, corners[count].x);
      count++;
    }
    if (mesh->link_count == 0 || k + 1 == strip->nodes.count)
      continue;
    const hcd_vec after = position_of(strip, node, true);
    if (hcd_distance(after, x) > HCD_MESHING_TOLERANCE * mesh->size) {
      const hcd_motion motion = motion_between(mesh, after, x);
      frame = hcd_compose(&motion, &frame);
    }
  }
  if (*length < *least) {
    *least = *length;
    for (path->corners.count = 0; path->corners.count < count; path->corners.count++)
      path->corners.items[path->corners.count].x = corners[path->corners.count].x;
  }
  return HCD_OK;
}

hcd_status hcd_try_departure(hcd_strip *strip, int count, const hcd_strip_node *nodes,
                             hcd_path *path, double *least) {
  strip->nodes.count = 0;
  for (int k = 0; k < count; k++)
    HCD_APPEND(strip->arena, strip->nodes, nodes[k]);
  HCD_TRY(hcd_follow_rays(strip));
  if (strip->nodes.count == 0)
    return HCD_OK;
  HCD_TRY(hcd_tighten_strip(strip, 0));
  double length = INFINITY;
  for (bool has_moved = true; has_moved;) {
    const double before = length;
    HCD_TRY(keep_if_shorter(strip, path, least, &length));
    if (!(length < before) || strip->nodes.count < 2)
      break;
    HCD_TRY(move_end(strip, &has_moved));
  }
  return HCD_OK;
}
