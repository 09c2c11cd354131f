#include "base/closest_point.h"
#include "base/sort.h"
#include "wall/lay_on_surface_steps.h"

/* A triangle lower than this share of its longest side has a normal that is mostly rounding. */
static const double LEAST_HEIGHT = 1e-11;

/* In sizes of the mesh: what clipping a wall again and again may lose. More would merge its pieces.
 */
static const double CLIPPING_ERROR = 1e-13;

hcd_vec hcd_unit_normal_of(const hcd_triangle *triangle) {
  const hcd_vec *x = triangle->corner;
  const hcd_vec normal = hcd_cross(hcd_subtract(x[1], x[0]), hcd_subtract(x[2], x[0]));
  const double side = hcd_longest_side(triangle);
  return hcd_length(normal) > LEAST_HEIGHT * side * side ? hcd_normalise(normal) : (hcd_vec){0};
}

hcd_span hcd_clip_to_prism(hcd_span span, hcd_vec a, hcd_vec b, const hcd_triangle *triangle,
                           double slack) {
  const hcd_vec *x = triangle->corner;
  const hcd_vec normal = hcd_unit_normal_of(triangle);
  for (int k = 0; k < 3; k++) {
    const hcd_vec inward = hcd_normalise(hcd_cross(normal, hcd_subtract(x[(k + 1) % 3], x[k])));
    const double at_a = hcd_dot(hcd_subtract(a, x[k]), inward);
    const double at_b = hcd_dot(hcd_subtract(b, x[k]), inward);
    if (hcd_min(at_a, at_b) < -slack) /* the slack spares a whole segment, and moves no cut */
      span = hcd_clip_span(span, at_a, at_b);
  }
  return span;
}

static hcd_vec put_in(const hcd_triangle *triangle, hcd_vec place) {
  const hcd_vec offset = hcd_offset_to_triangle(place, triangle);
  return hcd_length(offset) > HCD_ARITHMETIC_ERROR * hcd_length(place) ? hcd_add(place, offset)
                                                                       : place;
}

hcd_free_part hcd_part_in(const hcd_laying *job, hcd_index item, hcd_vec a, hcd_vec b,
                          int32_t label) {
  a = put_in(&job->tree.triangles[item], a);
  b = put_in(&job->tree.triangles[item], b);
  return (hcd_free_part){{{a, b, b}}, label, job->cells[job->tree.given_as[item]], 0};
}

/* A wall is often one point or a short curve, so the tree takes only the cells round it. */
static hcd_status build_tree(hcd_laying *job, hcd_index count, const hcd_free_part *parts) {
  const hcd_mesh *mesh = job->mesh;
  hcd_bounds bounds = hcd_empty_bounds();
  for (hcd_index k = 0; k < count; k++)
    for (int corner = 0; corner < 3; corner++)
      hcd_extend(&bounds, parts[k].shape.corner[corner]);
  double longest = 0;
  for (hcd_index cell = 0; cell < mesh->cell_count; cell++) {
    const hcd_triangle shape = hcd_triangle_at(mesh->points, mesh->cells[cell].point);
    longest = hcd_max(longest, hcd_longest_side(&shape));
  }
  HCD_LIST(hcd_triangle) shapes = {0};
  HCD_NEW(job->work, job->cells, mesh->cell_count);
  for (hcd_index cell = 0; cell < mesh->cell_count; cell++) {
    HCD_TRY(hcd_poll_at(mesh->context, cell));
    const hcd_triangle shape = hcd_triangle_at(mesh->points, mesh->cells[cell].point);
    if (!hcd_bounds_meet(hcd_widen(bounds, 2 * longest),
                         (hcd_bounds){shape.corner[0], shape.corner[0]}) ||
        hcd_squared_length(hcd_unit_normal_of(&shape)) == 0)
      continue;
    job->cells[shapes.count] = cell;
    HCD_APPEND(job->work, shapes, shape);
  }
  if (shapes.count > 0)
    HCD_TRY(hcd_build_bvh(job->work, (hcd_index)shapes.count, shapes.items, &job->tree));
  hcd_arena_free(job->work, shapes.items);
  return HCD_OK;
}

static hcd_status list_sides(hcd_laying *job) {
  const hcd_mesh *mesh = job->mesh;
  for (hcd_index f = mesh->facet_count; f < mesh->facet_count + mesh->periodic_count; f++)
    for (int end = 0; end < 2; end++)
      HCD_APPEND(job->work, job->sides_by_point, (hcd_keyed){mesh->facets[f].point[end], f});
  return hcd_sort_list(mesh->context, &job->sides_by_point);
}

static hcd_status lay(hcd_laying *job, hcd_index count, const hcd_free_part *parts) {
  HCD_TRY(build_tree(job, count, parts));
  if (job->tree.item_count == 0)
    return HCD_OK;
  HCD_TRY(list_sides(job));
  for (hcd_index k = 0; k < count; k++) {
    if (k % 256 == 0)
      HCD_TRY(hcd_poll(job->mesh->context, 0));
    const hcd_vec *x = parts[k].shape.corner;
    if (hcd_squared_length(hcd_unit_normal_of(&parts[k].shape)) > 0)
      continue;
    HCD_TRY(hcd_lay_segment(job, x[0], x[1], parts[k].label));
    if (hcd_distance(x[1], x[2]) > 0) /* a triangle without area */
      HCD_TRY(hcd_lay_segment(job, x[1], x[2], parts[k].label));
  }
  HCD_TRY(hcd_lay_triangles(job, count, parts));
  return hcd_lay_along_rim(job);
}

static hcd_status copy_out(hcd_arena *arena, const hcd_laying *job, hcd_free_parts *laid) {
  if (job->laid.count > HCD_MAX_COUNT)
    HCD_FAIL(arena->context, HCD_ERROR_LIMIT,
             "The wall cuts the mesh in more than the limit of %d pieces. Use a coarser wall.",
             HCD_MAX_COUNT);
  if (job->laid.count == 0)
    return HCD_OK;
  HCD_NEW(arena, laid->items, job->laid.count);
  memcpy(laid->items, job->laid.items, (size_t)job->laid.count * sizeof *laid->items);
  laid->count = laid->room = job->laid.count;
  return HCD_OK;
}

hcd_status hcd_lay_parts(hcd_arena *arena, const hcd_mesh *mesh, hcd_index count,
                         const hcd_free_part *parts, hcd_free_parts *laid) {
  *laid = (hcd_free_parts){0};
  if (count == 0)
    return HCD_OK;
  hcd_arena work = {mesh->context, NULL};
  /* In coordinates coarser than a mesher's tolerance, the mesh is taken as it lies. */
  const double rounding =
      hcd_min(hcd_rounding_radius(&mesh->rounding, hcd_farthest_corner(mesh->bounds)),
              HCD_MESHING_TOLERANCE * mesh->size);
  hcd_laying job = {
      .mesh = mesh, .work = &work, .noise = 2 * rounding + CLIPPING_ERROR * mesh->size};
  const hcd_allocation *checkpoint = mesh->context->scratch.newest;
  hcd_status status = lay(&job, count, parts);
  hcd_arena_rewind(&mesh->context->scratch, checkpoint);
  if (status == HCD_OK)
    status = copy_out(arena, &job, laid);
  hcd_arena_destroy(work);
  return status;
}

hcd_status hcd_lay_on_surface(hcd_wall *wall, hcd_warnings *warnings) {
  hcd_free_part *given = wall->free_parts;
  hcd_free_parts laid;
  int32_t *labels = NULL;
  HCD_NEW(&wall->arena, labels, wall->free_count);
  for (hcd_index k = 0; k < wall->free_count; k++) { /* what is laid then tells where it is from */
    labels[k] = given[k].label;
    given[k].label = k;
  }
  HCD_TRY(hcd_lay_parts(&wall->arena, wall->mesh, wall->free_count, given, &laid));
  hcd_warn_of_crossing(wall->mesh, given, &laid, warnings);
  for (int64_t k = 0; k < laid.count; k++) {
    hcd_free_part *part = &laid.items[k];
    part->piece = given[part->label].piece;
    part->label = labels[part->label];
  }
  wall->free_parts = laid.items;
  wall->free_count = (hcd_index)laid.count;
  return HCD_OK;
}
