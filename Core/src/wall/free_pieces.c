/* Tells the user of the pieces of a free wall that count for nothing, or for less than they seem.
 */
#include "base/disjoint_sets.h"
#include "wall/lay_on_surface_steps.h"

#include <inttypes.h>

/* A wall that meets a surface at under 30 degrees runs along it more than it cuts it. */
static const double GRAZING_COSINE = 0.866;

/* Normals within this of each other are those of one plane. */
static const double PARALLEL_COSINE = 1 - 1e-6;

hcd_status hcd_find_free_pieces(hcd_wall *wall, hcd_index count, hcd_free_part *parts) {
  hcd_context *context = wall->mesh->context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  hcd_keyed *corners = NULL;
  hcd_index *sets = NULL;
  HCD_NEW(&context->scratch, corners, 3 * count);
  HCD_TRY(hcd_create_sets(&context->scratch, count, &sets));
  for (hcd_index k = 0; k < 3 * count; k++)
    corners[k] = (hcd_keyed){hcd_hash_place(parts[k / 3].shape.corner[k % 3]), k / 3};
  HCD_TRY(hcd_unite_equal_keys(context, 3 * count, corners, sets));
  for (hcd_index k = 0; k < count; k++)
    parts[k].piece = sets[k] == k ? wall->piece_count++ : parts[hcd_root_of(sets, k)].piece;
  HCD_NEW(&wall->arena, wall->pieces, wall->piece_count);
  for (hcd_index k = 0; k < count; k++)
    wall->pieces[parts[k].piece] = (hcd_free_piece){parts[k].shape.corner[0], HCD_PIECE_MISSED};
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}

hcd_status hcd_warn_of_lost_pieces(const hcd_wall *wall, hcd_warnings *warnings) {
  hcd_context *context = wall->mesh->context;
  if (wall->piece_count == 0)
    return HCD_OK;
  double *fates = NULL;
  HCD_NEW(&context->scratch, fates, wall->piece_count);
  for (hcd_index k = 0; k < wall->piece_count; k++)
    fates[k] = wall->pieces[k].fate;
  HCD_TRY(hcd_reduce(context, HCD_MAX, fates, wall->piece_count));
  int64_t lost_count = 0;
  hcd_vec example = {0};
  for (hcd_index k = 0; k < wall->piece_count; k++)
    if (fates[k] == HCD_PIECE_MISSED && lost_count++ == 0)
      example = hcd_scale(wall->mesh->unit, wall->pieces[k].place);
  if (lost_count > 0)
    hcd_warn(warnings,
             "Part of the wall lies off the mesh, and was left out: %" PRId64
             " point%s or piece%s, "
             "such as that at (%g, %g, %g). Move it into the mesh, or check that all of the mesh "
             "is loaded. The Straight route measures to a wall anywhere.",
             lost_count, hcd_plural(lost_count), hcd_plural(lost_count), example.x, example.y,
             example.z);
  return HCD_OK;
}

void hcd_warn_of_crossing(const hcd_mesh *mesh, const hcd_free_part *given,
                          const hcd_free_parts *laid, hcd_warnings *warnings) {
  double length = 0;
  double grazing_length = 0;
  hcd_vec first_normal = {0};
  bool is_plane = true;
  for (int64_t k = 0; k < laid->count; k++) {
    const hcd_free_part *cut = &laid->items[k];
    const hcd_vec normal = hcd_unit_normal_of(&given[cut->label].shape);
    const hcd_triangle cell = hcd_triangle_at(mesh->points, mesh->cells[cut->cell].point);
    const double cosine = fabs(hcd_dot(normal, hcd_unit_normal_of(&cell)));
    if (hcd_squared_length(normal) == 0 || cosine > PARALLEL_COSINE) /* it lies on the surface */
      continue;
    first_normal = length > 0 ? first_normal : normal;
    is_plane &= fabs(hcd_dot(normal, first_normal)) > PARALLEL_COSINE;
    length += hcd_measure_of(&cut->shape);
    grazing_length += cosine > GRAZING_COSINE ? hcd_measure_of(&cut->shape) : 0;
  }
  /* A plane through a surface, or a body through a flat mesh, is a knife by intent. */
  if (!is_plane && (mesh->is_curved || grazing_length > length / 2))
    hcd_warn(warnings,
             "The wall is a surface that crosses the mesh, so the distance runs along the mesh to "
             "the curve where they cross. For the gap between the two, take the Straight route. If "
             "that curve is meant, give the curve itself as the wall.");
}
