/* Brings a free wall to the mesh. */
#include "periodic/images.h"
#include "wall/apply_marks.h"
#include "wall/lay_on_surface.h"

hcd_status hcd_refuse_far_wall(const hcd_wall *wall) {
  const hcd_mesh *mesh = wall->mesh;
  const hcd_bounds own = {hcd_scale(mesh->unit, mesh->bounds.low),
                          hcd_scale(mesh->unit, mesh->bounds.high)};
  const hcd_bounds far = {hcd_scale(mesh->unit, wall->free_bounds.low),
                          hcd_scale(mesh->unit, wall->free_bounds.high)};
  HCD_FAIL(
      mesh->context, HCD_ERROR_NO_WALL,
      "The wall lies off the mesh, more than a cell from all of it. The wall spans (%.4g, %.4g, "
      "%.4g) to (%.4g, %.4g, %.4g), and the mesh (%.4g, %.4g, %.4g) to (%.4g, %.4g, %.4g). Check "
      "that both are in one unit and place, or take the Straight route to measure across the gap.",
      far.low.x, far.low.y, far.low.z, far.high.x, far.high.y, far.high.z, own.low.x, own.low.y,
      own.low.z, own.high.x, own.high.y, own.high.z);
}

/* A part far outside would be some points' nearest, though no path leads to it. */
static hcd_status drop_far_parts(hcd_wall *wall) {
  const hcd_mesh *mesh = wall->mesh;
  double reach = 0;
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_triangle facet = hcd_triangle_at(mesh->points, mesh->facets[f].point);
    reach = hcd_max(reach, hcd_longest_side(&facet));
  }
  HCD_TRY(hcd_reduce(mesh->context, HCD_MAX, &reach, 1));
  hcd_index kept = 0;
  for (hcd_index k = 0; k < wall->free_count; k++)
    if (hcd_bounds_meet(hcd_bounds_of(&wall->free_parts[k].shape), hcd_widen(mesh->bounds, reach)))
      wall->free_parts[kept++] = wall->free_parts[k];
  wall->free_count = kept;
  return HCD_OK;
}

/* What reaches out through one periodic side of a surface comes in through the other. */
static hcd_status add_images(hcd_wall *wall, hcd_free_parts *parts) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_arena *scratch = &mesh->context->scratch;
  const hcd_index count = (hcd_index)parts->count;
  hcd_triangle *shapes = NULL;
  hcd_motions motions;
  HCD_NEW(scratch, shapes, count);
  for (hcd_index k = 0; k < count; k++)
    shapes[k] = parts->items[k].shape;
  const hcd_image_query query = {mesh->point_count, count, mesh->points, shapes};
  HCD_TRY(hcd_list_motions(scratch, &mesh->periods, &query, &motions));
  const hcd_bounds near = hcd_widen(mesh->bounds, mesh->size);
  for (int64_t m = 1; m < motions.count; m++)
    for (hcd_index k = 0; k < count; k++) {
      hcd_free_part image = parts->items[k];
      for (int corner = 0; corner < 3; corner++)
        image.shape.corner[corner] = hcd_move(&motions.items[m], image.shape.corner[corner]);
      if (hcd_bounds_meet(hcd_bounds_of(&image.shape), near))
        HCD_APPEND(&wall->arena, *parts, image);
    }
  return HCD_OK;
}

hcd_status hcd_take_free_shapes(hcd_wall *wall, const hcd_wall_shapes *shapes, double to_mesh,
                                hcd_warnings *warnings) {
  const hcd_mesh *mesh = wall->mesh;
  if (shapes->count == 0)
    return HCD_OK;
  hcd_free_parts parts = {0};
  wall->free_bounds = hcd_empty_bounds();
  HCD_RESERVE(&wall->arena, parts, shapes->count);
  for (; parts.count < shapes->count; parts.count++) {
    hcd_free_part *part = &parts.items[parts.count];
    part->label = shapes->items[parts.count].label;
    for (int k = 0; k < 3; k++) {
      part->shape.corner[k] = hcd_scale(to_mesh, shapes->items[parts.count].triangle.corner[k]);
      hcd_extend(&wall->free_bounds, part->shape.corner[k]);
    }
  }
  HCD_TRY(hcd_find_free_pieces(wall, (hcd_index)parts.count, parts.items));
  if (mesh->dimension == 2 && mesh->periods.count > 0)
    HCD_TRY(add_images(wall, &parts));
  wall->free_parts = parts.items;
  wall->free_count = (hcd_index)parts.count;
  if (mesh->dimension == 2)
    HCD_TRY(hcd_lay_on_surface(wall, warnings));
  else if (mesh->periods.count == 0)
    HCD_TRY(drop_far_parts(wall));
  for (hcd_index k = 0; k < wall->free_count; k++) /* in a volume, only sight can tell */
    wall->pieces[wall->free_parts[k].piece].fate =
        mesh->dimension == 2 ? HCD_PIECE_REACHED : HCD_PIECE_UNNEEDED;
  bool has_wall = wall->free_count > 0 || wall->part_count > 0;
  HCD_TRY(hcd_on_any_rank(mesh->context, &has_wall));
  return has_wall ? HCD_OK : hcd_refuse_far_wall(wall);
}
