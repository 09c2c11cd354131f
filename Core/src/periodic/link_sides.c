#include "periodic/link_sides.h"

#include "base/closest_point.h"
#include "mesh/foreign_points.h"
#include "periodic/side_set.h"

/* Rounding makes points partners only up to this share of their shortest edge. More would let a
 * point take its partner's neighbour. */
static const double FARTHEST_PARTNER = 0.2;

/* Of the line from a corner to the middle. It tells the two sides of a slit apart. */
static const double INTO_FACET = 1e-3;

typedef struct found_link {
  hcd_link link;
  const hcd_side_facet *opposite; /* `from` numbers its corners at first */
} found_link;

typedef struct joiner {
  hcd_mesh *mesh;
  const bool *is_side;
  hcd_side_set sides;
  uint8_t *motions_of_facet; /* [facet_count]: a bit for each that fits */
  HCD_LIST(found_link) links;
} joiner;

static hcd_side_facet side_facet(const hcd_mesh *mesh, hcd_index f) {
  const hcd_index *p = mesh->facets[f].point;
  return (hcd_side_facet){
      .shape = hcd_triangle_at(mesh->points, p),
      .outward = hcd_outward_normal(mesh, &mesh->facets[f]),
      .ids = {hcd_id_of(mesh, p[0]), hcd_id_of(mesh, p[1]), hcd_id_of(mesh, p[2])}};
}

static const hcd_side_facet *opposite_of(const joiner *work, const hcd_side_facet *facet, int m,
                                         hcd_vec place) {
  const hcd_side_map map = {&work->sides, work->mesh->motions[m], HCD_FACET_SIDE};
  return hcd_find_opposite(&map, facet, place).facet;
}

static hcd_status match_facets(const joiner *work) {
  hcd_mesh *mesh = work->mesh;
  mesh->motion_count = 2 * mesh->periods.count;
  for (int m = 0; m < mesh->motion_count; m += 2) {
    mesh->motions[m] = hcd_motion_of(&mesh->periods.items[m / 2]);
    mesh->motions[m + 1] = hcd_inverse(&mesh->motions[m]);
  }
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    HCD_TRY(hcd_poll_at_search(mesh->context, f));
    const hcd_side_facet facet = side_facet(mesh, f);
    work->motions_of_facet[f] = 0;
    for (int m = 0; work->is_side[f] && m < mesh->motion_count; m++)
      if (opposite_of(work, &facet, m, hcd_middle_of(&facet.shape)))
        work->motions_of_facet[f] |= 1 << m;
  }
  return HCD_OK;
}

static hcd_status link_point(joiner *work, const hcd_side_facet *facet, hcd_index point, int m,
                             uint8_t *linked) {
  const hcd_mesh *mesh = work->mesh;
  const hcd_vec x = mesh->points[point];
  const hcd_vec place = hcd_move(&mesh->motions[m], x);
  const hcd_vec inwards = hcd_subtract(hcd_middle_of(&facet->shape), x);
  found_link found = {
      {.point = point, .from = {0, 1, 2}, .motion = m ^ 1, .outward = facet->outward},
      opposite_of(work, facet, m, hcd_add_scaled(x, INTO_FACET, inwards))};
  if (!found.opposite)
    return HCD_OK;
  *linked |= 1 << m;
  const hcd_triangle *shape = &found.opposite->shape;
  const hcd_vec to_side = hcd_offset_to_triangle(place, shape);
  hcd_find_barycentric_weights(shape, hcd_add(place, to_side), found.link.weight);
  const double edge = mesh->shortest_edge[point];
  double gap = hcd_clamp(work->sides.rounding, HCD_EXACT_SHARE * edge, FARTHEST_PARTNER * edge);
  for (int k = 0; k < 3; k++)
    if (hcd_distance(place, shape->corner[k]) < gap) {
      gap = hcd_distance(place, shape->corner[k]);
      found.link = (hcd_link){point, {k, k, k}, {1, 0, 0}, m ^ 1, facet->outward};
    }
  /* A point on the axis of a rotation is its own partner. */
  if (!hcd_is_partner(&found.link) ||
      found.opposite->ids[found.link.from[0]] != hcd_id_of(mesh, point))
    HCD_APPEND(&mesh->context->scratch, work->links, found);
  return HCD_OK;
}

static hcd_status find_links(joiner *work) {
  const hcd_mesh *mesh = work->mesh;
  uint8_t *linked = NULL;
  HCD_NEW(&mesh->context->scratch, linked, mesh->point_count);
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    HCD_TRY(hcd_poll_at_search(mesh->context, f));
    for (int k = 0; work->motions_of_facet[f] && k < mesh->dimension; k++) {
      const hcd_index point = mesh->facets[f].point[k];
      const hcd_side_facet facet = side_facet(mesh, f);
      mesh->is_meant_cut[point] = true;
      for (int m = 0; hcd_is_own(mesh, point) && m < mesh->motion_count; m++)
        if (work->motions_of_facet[f] & ~linked[point] & 1 << m)
          HCD_TRY(link_point(work, &facet, point, m, &linked[point]));
    }
  }
  return HCD_OK;
}

/* The opposite side may lie on another rank. */
static hcd_status add_missing_points(const joiner *work, hcd_keyed_list *ids) {
  hcd_context *context = work->mesh->context;
  hcd_keyed_list missing = {0};
  HCD_LIST(hcd_named_point) points = {0};
  HCD_TRY(hcd_sort_ids(work->mesh, ids));
  for (hcd_index k = 0; k < 3 * work->links.count; k++) {
    const found_link *found = &work->links.items[k / 3];
    const uint64_t id = found->opposite->ids[found->link.from[k % 3]];
    if (hcd_look_up(ids, id) == HCD_NONE)
      HCD_APPEND(&context->scratch, missing, (hcd_keyed){id, k});
  }
  HCD_TRY(hcd_sort_list(context, &missing));
  for (int64_t k = 0; k < missing.count; k = hcd_run_end(&missing, k)) {
    const found_link *found = &work->links.items[missing.items[k].item / 3];
    const hcd_vec place =
        found->opposite->shape.corner[found->link.from[missing.items[k].item % 3]];
    HCD_APPEND(&context->scratch, points,
               (hcd_named_point){(int64_t)missing.items[k].key, place, HCD_NONE});
  }
  HCD_TRY(hcd_add_lone_points(work->mesh, (hcd_index)points.count, points.items));
  return points.count > 0 ? hcd_sort_ids(work->mesh, ids) : HCD_OK;
}

static hcd_status store_links(const joiner *work) {
  hcd_mesh *mesh = work->mesh;
  hcd_keyed_list ids;
  hcd_keyed_list order = {0};
  HCD_TRY(add_missing_points(work, &ids));
  for (hcd_index k = 0; k < work->links.count; k++)
    HCD_APPEND(&mesh->context->scratch, order, (hcd_keyed){work->links.items[k].link.point, k});
  HCD_TRY(hcd_sort_list(mesh->context, &order));
  HCD_NEW(&mesh->arena, mesh->links, order.count);
  for (mesh->link_count = 0; mesh->link_count < order.count; mesh->link_count++) {
    const found_link *found = &work->links.items[order.items[mesh->link_count].item];
    hcd_link *link = &mesh->links[mesh->link_count];
    *link = found->link;
    for (int k = 0; k < 3; k++)
      link->from[k] = hcd_look_up(&ids, found->opposite->ids[link->from[k]]);
  }
  return HCD_OK;
}

static void move_sides_last(const joiner *work) {
  hcd_mesh *mesh = work->mesh;
  hcd_index kept = 0;
  for (hcd_index f = 0; f < mesh->facet_count; f++)
    if (!work->motions_of_facet[f]) {
      const hcd_facet facet = mesh->facets[f];
      mesh->facets[f] = mesh->facets[kept];
      mesh->facets[kept++] = facet;
    }
  mesh->periodic_count = mesh->facet_count - kept;
  mesh->facet_count = kept;
}

hcd_status hcd_link_sides(hcd_mesh *mesh, const bool *is_side) {
  hcd_context *context = mesh->context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  joiner work = {.mesh = mesh, .is_side = is_side};
  for (hcd_index f = 0; f < mesh->facet_count; f++)
    if (is_side[f] && hcd_leads(mesh, mesh->facets[f].point))
      HCD_APPEND(&context->scratch, work.sides.facets, side_facet(mesh, f));
  HCD_TRY(hcd_gather_side_set(context, &mesh->rounding, mesh->bounds, &work.sides));
  HCD_NEW(&context->scratch, work.motions_of_facet, mesh->facet_count);
  HCD_TRY(match_facets(&work));
  HCD_TRY(find_links(&work));
  HCD_TRY(store_links(&work));
  move_sides_last(&work);
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
