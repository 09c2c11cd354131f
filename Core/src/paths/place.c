#include "paths/place.h"

#include "base/closest_point.h"
#include "geodesics/geodesic_distance.h"
#include "mesh/element.h"

/* A smaller weight is rounding. */
static const double LEAST_WEIGHT = 1e-10;

/* A segment may leave the mesh at this angle, so that the noise of a flat side does not stop it. */
static const double GRAZING_ANGLE = 1e-5;

/* A place counts as on the boundary within this share of a facet: the facets cut off a bulge. */
static const double BOUNDARY_REACH = 0.1;

hcd_place hcd_make_place(int size, const hcd_index *points, const double *weights, double least) {
  hcd_place place = {0};
  double sum = 0;
  for (int k = 0; k < size; k++) {
    if (!(weights[k] > least))
      continue;
    place.size += place.size == 0 || place.point[place.size - 1] != points[k];
    place.point[place.size - 1] = points[k];
    place.weight[place.size - 1] += weights[k];
    sum += weights[k];
  }
  for (int k = 0; k < place.size; k++)
    place.weight[k] /= sum;
  return place.size > 0 ? place : hcd_place_at(points[0]);
}

/* Triangles with non-matching periodic sides are treated as a volume is, if they are flat. */
static bool lists_facets(const hcd_mesh *mesh) {
  return mesh->dimension == 3 || (!mesh->is_curved && !hcd_suits_windows(mesh));
}

static hcd_facet item_of(const hcd_tracer *tracer, hcd_index number) {
  const hcd_mesh *mesh = tracer->mesh;
  if (tracer->outwards)
    return mesh->facets[number];
  const hcd_index *point = mesh->cells[number].point;
  return (hcd_facet){{point[0], point[1], point[2]}, HCD_NONE};
}

static hcd_status mark_sides(hcd_tracer *tracer) {
  const hcd_mesh *mesh = tracer->mesh;
  HCD_NEW(&tracer->arena, tracer->side_motions, mesh->point_count);
  for (hcd_index k = 0; k < mesh->link_count; k++)
    tracer->side_motions[mesh->links[k].point] |= 1 << mesh->links[k].motion;
  for (hcd_index i = 0; i < mesh->point_count; i++) /* a rotation's axis has no links */
    for (int m = 0; mesh->on_boundary[i] && m < mesh->motion_count; m++)
      if (hcd_distance(hcd_move(&mesh->motions[m], mesh->points[i]), mesh->points[i]) <
          HCD_MESHING_TOLERANCE * mesh->size)
        tracer->side_motions[i] |= 1 << m;
  return HCD_OK;
}

hcd_status hcd_prepare_places(hcd_tracer *tracer) {
  const hcd_mesh *mesh = tracer->mesh;
  const hcd_index count =
      lists_facets(mesh) ? mesh->facet_count + mesh->periodic_count : mesh->cell_count;
  hcd_triangle *shapes = NULL;
  HCD_NEW(&mesh->context->scratch, shapes, count);
  if (lists_facets(mesh))
    HCD_NEW(&tracer->arena, tracer->outwards, count);
  for (hcd_index k = 0; k < count; k++) {
    const hcd_facet item = item_of(tracer, k);
    shapes[k] = hcd_triangle_at(mesh->points, item.point);
  }
  HCD_TRY(hcd_build_bvh(&tracer->arena, count, shapes, &tracer->tree));
  for (hcd_index k = 0; tracer->outwards && k < count; k++)
    tracer->outwards[k] = hcd_outward_normal(mesh, &mesh->facets[tracer->tree.given_as[k]]);
  return mesh->link_count > 0 ? mark_sides(tracer) : HCD_OK;
}

typedef struct projection {
  hcd_place place;
  hcd_vec offset; /* to it */
  const hcd_triangle *shape;
} projection;

/* The nearest place of the tracer's tree. There is no shape if none is at a finite distance. */
static projection project(const hcd_tracer *tracer, hcd_vec x) {
  const hcd_bvh *tree = &tracer->tree;
  if (tree->item_count == 0)
    return (projection){0};
  const hcd_nearest_item found = hcd_find_nearest_item(tree, tracer->outwards, x, 0, INFINITY);
  if (found.item == HCD_NONE)
    return (projection){0};
  const hcd_facet item = item_of(tracer, tree->given_as[found.item]);
  double weight[3];
  hcd_find_barycentric_weights(&tree->triangles[found.item], hcd_add(x, found.offset), weight);
  return (projection){hcd_make_place(3, item.point, weight, LEAST_WEIGHT), found.offset,
                      &tree->triangles[found.item]};
}

bool hcd_cross_side(const hcd_tracer *tracer, const hcd_place *place, int motion,
                    hcd_place *other) {
  for (int k = 0; k < place->size; k++)
    if (!tracer->side_motions || !(tracer->side_motions[place->point[k]] >> motion & 1))
      return false;
  const hcd_mesh *mesh = tracer->mesh;
  const projection found =
      project(tracer, hcd_move(&mesh->motions[motion ^ 1], hcd_position_of(mesh, place)));
  *other = found.place;
  return found.shape && hcd_length(found.offset) < BOUNDARY_REACH * hcd_longest_side(found.shape);
}

typedef enum walk_state { BLOCKED, UNDER_WAY, ARRIVED } walk_state;

/* Moves `place` towards `target` as far as a cell reaches, by their barycentric coordinates. */
static walk_state cross_cell(const hcd_mesh *mesh, hcd_index cell, hcd_vec target,
                             hcd_place *place) {
  const hcd_element element = hcd_element_at(mesh, cell, place->point[0]);
  if (element.measure == 0)
    return BLOCKED;
  const hcd_vec offset = hcd_subtract(target, mesh->points[place->point[0]]);
  const hcd_index *others = element.others.point;
  const hcd_index points[4] = {place->point[0], others[0], others[1], others[2]};
  double here[4] = {place->weight[0]};
  double there[4] = {1};
  for (int k = 1; k <= mesh->dimension; k++) {
    for (int j = 1; j < place->size; j++)
      here[k] += place->point[j] == points[k] ? place->weight[j] : 0;
    there[k] = hcd_dot(element.gradient[k - 1], offset);
    if (here[k] == 0 && there[k] < 0) {
      if (there[k] * there[k] > GRAZING_ANGLE * GRAZING_ANGLE * hcd_squared_length(offset) *
                                    hcd_squared_length(element.gradient[k - 1]))
        return BLOCKED;
      there[k] = 0;
    }
    there[0] -= there[k];
  }
  double share = 1;
  for (int k = 0; k <= mesh->dimension; k++)
    if (there[k] < -LEAST_WEIGHT)
      share = hcd_min(share, here[k] / (here[k] - there[k]));
  for (int k = 0; k <= mesh->dimension; k++)
    here[k] += share * (there[k] - here[k]);
  *place = hcd_make_place(mesh->dimension + 1, points, here, LEAST_WEIGHT);
  return share < 1 ? UNDER_WAY : ARRIVED;
}

/* `last` is the cell that the walk has just left, and then the one that it has crossed. */
static walk_state advance(const hcd_mesh *mesh, hcd_vec target, const hcd_place *goal,
                          hcd_place *place, hcd_index *last) {
  const hcd_place from = *place;
  for (hcd_index cursor = 0, cell; (cell = hcd_next_cell_at(mesh, &from, &cursor)) != HCD_NONE;) {
    if (goal->size > 0 && hcd_cell_holds(mesh, cell, goal) &&
        hcd_distance(hcd_position_of(mesh, goal), target) < LEAST_WEIGHT * mesh->size)
      return ARRIVED;
    const walk_state state = cell == *last ? BLOCKED : cross_cell(mesh, cell, target, place);
    if (state == BLOCKED)
      continue;
    *last = cell;
    return goal->size > 0 ? UNDER_WAY : state;
  }
  return BLOCKED;
}

bool hcd_step_towards(const hcd_mesh *mesh, hcd_vec target, hcd_place *place, hcd_index *cell) {
  return advance(mesh, target, &(hcd_place){0}, place, cell) != BLOCKED;
}

bool hcd_walk(const hcd_tracer *tracer, hcd_vec target, const hcd_place *goal, hcd_place *place) {
  const hcd_mesh *mesh = tracer->mesh;
  hcd_index last = HCD_NONE;
  walk_state state = UNDER_WAY;
  double gap = INFINITY;
  while (state == UNDER_WAY) {
    state = advance(mesh, target, goal, place, &last);
    hcd_place other;
    for (int m = 0; state == BLOCKED && m < mesh->motion_count; m++) {
      const hcd_vec image = hcd_move(&mesh->motions[m ^ 1], target);
      last = HCD_NONE;
      if (hcd_cross_side(tracer, place, m, &other) &&
          (state = advance(mesh, image, goal, &other, &last)) != BLOCKED) {
        *place = other;
        target = image;
      }
    }
    const double left = hcd_squared_length(hcd_subtract(target, hcd_position_of(mesh, place)));
    if (state == UNDER_WAY && !(left < gap))
      return false;
    gap = left;
  }
  return state == ARRIVED;
}

/* How far `x` lies beside a surface's rim, as opposed to above the surface. */
static double overhang_of(const hcd_mesh *mesh, const projection *found) {
  for (int k = 0; k < found->place.size; k++)
    if (!mesh->on_boundary[found->place.point[k]])
      return 0;
  return hcd_length(hcd_cross(found->offset, hcd_normalise(hcd_area_of(found->shape))));
}

/* Nothing lies between a place inside and the nearest place of the boundary, so a walk finds it. */
bool hcd_locate(const hcd_tracer *tracer, hcd_vec x, hcd_place *place) {
  const projection found = project(tracer, x);
  if (!found.shape)
    return false;
  const double size = hcd_longest_side(found.shape);
  *place = found.place;
  if (!tracer->outwards)
    return hcd_length(found.offset) <= size &&
           overhang_of(tracer->mesh, &found) <= BOUNDARY_REACH * size;
  const bool has_arrived = hcd_walk(tracer, x, &(hcd_place){0}, place);
  return hcd_distance(x, hcd_position_of(tracer->mesh, place)) <=
         (has_arrived ? 1 : BOUNDARY_REACH) * size;
}
