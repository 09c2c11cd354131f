#include "periodic/pieces.h"

#include "base/disjoint_sets.h"

/* Normals with a smaller cosine meet at a crease. More would break up a coarse, curved side. */
static const double CREASE = 0.7;

/* Facets within this many radians of each other belong to bodies that touch, not to a thin one. */
static const double TOUCHING = 0.2;

/* Edges are numbered 3 * facet + corner. Those of a segment are its two ends. */
static hcd_vec end_of(const hcd_side_set *sides, hcd_index edge, int end) {
  const hcd_triangle *shape = &sides->facets.items[edge / 3].shape;
  return shape->corner[(edge + (hcd_is_segment(shape) ? 0 : end)) % 3];
}

/* The unit vector from an edge into its facet. */
static hcd_vec inwards_from(const hcd_side_set *sides, hcd_index edge) {
  const hcd_vec start = end_of(sides, edge, 0);
  const hcd_vec along = hcd_normalise(hcd_subtract(end_of(sides, edge, 1), start));
  const hcd_vec to_middle =
      hcd_subtract(hcd_middle_of(&sides->facets.items[edge / 3].shape), start);
  return hcd_normalise(hcd_add_scaled(to_middle, -hcd_dot(to_middle, along), along));
}

/* Of the facets at one edge, the next to `edge`'s own when turning through the mesh. */
static hcd_index next_facet(const hcd_side_set *sides, hcd_index edge, const hcd_keyed *same,
                            int64_t count) {
  const hcd_vec outward = sides->facets.items[edge / 3].outward;
  const hcd_vec inwards = inwards_from(sides, edge);
  hcd_index next = edge / 3;
  double least = INFINITY;
  for (int64_t k = 0; k < count; k++) {
    const hcd_vec other = inwards_from(sides, same[k].item);
    const hcd_vec winding = hcd_cross(other, sides->facets.items[same[k].item / 3].outward);
    double angle = atan2(-hcd_dot(other, outward), hcd_dot(other, inwards));
    angle += angle < TOUCHING ? 2 * HCD_PI : 0;
    if (hcd_dot(winding, hcd_cross(inwards, outward)) < 0 && angle < least) {
      least = angle;
      next = same[k].item / 3;
    }
  }
  return next;
}

static hcd_facet_kind last_kind(hcd_grouping grouping) {
  return grouping == HCD_BODIES        ? HCD_FACET_TAKEN
         : grouping == HCD_GROWN_SIDES ? HCD_FACET_SPARE
                                       : HCD_FACET_SIDE;
}

static hcd_status join_at_edges(hcd_context *context, const hcd_side_set *sides,
                                hcd_grouping grouping, hcd_index *parents) {
  const hcd_side_facet *facets = sides->facets.items;
  const bool is_smooth = grouping == HCD_SMOOTH_SIDES || grouping == HCD_GROWN_SIDES;
  hcd_keyed_list edges = {0};
  for (hcd_index e = 0; e < 3 * sides->facets.count; e++)
    if (facets[e / 3].kind <= last_kind(grouping) &&
        (e % 3 < 2 || !hcd_is_segment(&facets[e / 3].shape)))
      HCD_APPEND(&context->scratch, edges,
                 (hcd_keyed){
                     hcd_hash_place(end_of(sides, e, 0)) + hcd_hash_place(end_of(sides, e, 1)), e});
  HCD_TRY(hcd_sort_list(context, &edges));
  for (int64_t first = 0, end = 0; first < edges.count; first = end) {
    end = hcd_run_end(&edges, first);
    for (int64_t k = first; k < end; k++) {
      const hcd_index own = edges.items[k].item / 3;
      const hcd_index next =
          next_facet(sides, edges.items[k].item, &edges.items[first], end - first);
      if (!is_smooth || hcd_dot(facets[own].outward, facets[next].outward) > CREASE)
        hcd_unite(parents, own, next);
    }
  }
  hcd_arena_free(&context->scratch, edges.items);
  return HCD_OK;
}

/* Gives whether the piece holds a side. The volume is by the divergence theorem. */
static bool measure(hcd_piece *piece) {
  bool has_side = false;
  for (hcd_index k = 0; k < piece->count; k++) {
    const hcd_side_facet *facet = hcd_member(piece, k);
    const double area = hcd_measure_of(&facet->shape);
    has_side |= facet->kind == HCD_FACET_SIDE;
    piece->area += area;
    piece->centroid = hcd_add_scaled(piece->centroid, area, hcd_middle_of(&facet->shape));
    piece->normal = hcd_add_scaled(piece->normal, area, facet->outward);
  }
  piece->centroid = hcd_scale(1 / piece->area, piece->centroid);
  piece->normal = hcd_normalise(piece->normal);
  for (hcd_index k = 0; k < piece->count; k++) {
    const hcd_triangle *shape = &hcd_member(piece, k)->shape;
    const hcd_vec arm = hcd_subtract(hcd_middle_of(shape), piece->centroid);
    piece->volume += hcd_measure_of(shape) * hcd_dot(arm, hcd_member(piece, k)->outward) /
                     (hcd_is_segment(shape) ? 2 : 3);
    for (int corner = 0; corner < 3; corner++)
      piece->radius = hcd_max(piece->radius, hcd_distance(shape->corner[corner], piece->centroid));
  }
  return has_side;
}

hcd_status hcd_list_pieces(hcd_context *context, const hcd_side_set *sides, hcd_grouping grouping,
                           hcd_pieces *pieces) {
  const hcd_side_facet *facets = sides->facets.items;
  hcd_index *names = NULL;
  hcd_keyed_list members = {0};
  hcd_keyed_list order = {0};
  hcd_pieces found = {0};
  HCD_TRY(hcd_create_sets(&context->scratch, sides->facets.count, &names));
  if (grouping != HCD_BY_LABEL)
    HCD_TRY(join_at_edges(context, sides, grouping, names));
  for (hcd_index f = 0; f < sides->facets.count; f++) {
    names[f] = grouping == HCD_BY_LABEL ? facets[f].label : hcd_root_of(names, f);
    if (facets[f].kind <= last_kind(grouping))
      HCD_APPEND(&context->scratch, members, (hcd_keyed){(uint32_t)names[f], f});
  }
  HCD_TRY(hcd_sort_list(context, &members));
  for (int64_t first = 0; first < members.count; first = hcd_run_end(&members, first)) {
    hcd_piece piece = {.sides = sides,
                       .members = &members.items[first],
                       .names = names,
                       .count = (hcd_index)(hcd_run_end(&members, first) - first)};
    if ((measure(&piece) || grouping == HCD_BODIES) && piece.area > 0) {
      HCD_APPEND(&context->scratch, order,
                 (hcd_keyed){hcd_key_of(-piece.area), (hcd_index)found.count});
      HCD_APPEND(&context->scratch, found, piece);
    }
  }
  HCD_TRY(hcd_sort_list(context, &order));
  *pieces = (hcd_pieces){0};
  for (int64_t k = 0; k < order.count; k++)
    HCD_APPEND(&context->scratch, *pieces, found.items[order.items[k].item]);
  return HCD_OK;
}
