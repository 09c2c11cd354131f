#include "marching.h"

hcd_vec place_of(const test_march *march, hcd_index point) {
  return hcd_scale(march->sharp.mesh->unit, march->sharp.mesh->points[point]);
}

known_way way_at(const test_march *march, hcd_index point) {
  const hcd_sharp *sharp = &march->sharp;
  return (known_way){sharp->distance[point] * sharp->mesh->unit, sharp->direction[point],
                     sharp->labels[point], sharp->state[point] != HCD_IN_SHADOW};
}

test_march open_march(test_mesh mesh, known_field field) {
  test_march march = {.session = open_session(mesh)};
  hcd_sharp *sharp = &march.sharp;
  sharp->mesh = march.session.mesh;
  const size_t count = (size_t)sharp->mesh->point_count;
  sharp->state = lasting_memory(count, sizeof *sharp->state);
  sharp->straight = lasting_memory(count, sizeof *sharp->straight);
  sharp->distance = lasting_memory(count, sizeof *sharp->distance);
  sharp->direction = lasting_memory(count, sizeof *sharp->direction);
  sharp->labels = lasting_memory(count, sizeof *sharp->labels);
  for (hcd_index i = 0; i < sharp->mesh->point_count; i++) {
    const known_way way = field(place_of(&march, i));
    sharp->state[i] = way.is_lit ? HCD_IN_SIGHT : HCD_IN_SHADOW;
    sharp->distance[i] = way.is_lit ? way.distance / sharp->mesh->unit : INFINITY;
    sharp->direction[i] = way.is_lit ? way.direction : (hcd_vec){0};
    sharp->labels[i] = way.is_lit ? way.label : 0;
  }
  return march;
}

void close_march(const test_march *march) {
  (void)hcd_finish_call(march->session.context, HCD_OK);
  close_session(march->session);
}

march_error measure_march(const test_march *march, known_field field, double cell) {
  march_error error = {0};
  int count = 0;
  for (hcd_index i = 0; i < march->sharp.mesh->point_count; i++) {
    const known_way found = way_at(march, i);
    const known_way exact = field(place_of(march, i));
    if (found.is_lit)
      continue;
    error.mean += fabs(found.distance - exact.distance) / cell;
    error.largest = fmax(error.largest, fabs(found.distance - exact.distance) / cell);
    error.mean_turn += hcd_distance(found.direction, exact.direction);
    error.wrong_labels += found.label != exact.label;
    count++;
  }
  assert_true(count > 0);
  error.mean /= count;
  error.mean_turn /= count;
  return error;
}

/* Fills in where on a facet the link's place is, if it is on it and the facet faces the point. */
static bool lies_on(const hcd_mesh *mesh, const hcd_facet *facet, hcd_link *link) {
  const hcd_vec x = mesh->points[link->point];
  const hcd_vec place = hcd_move(&mesh->motions[link->motion ^ 1], x);
  const bool is_segment = mesh->dimension == 2;
  hcd_vec to[3];
  for (int k = 0; k < 3; k++) {
    link->from[k] = facet->point[k];
    to[k] = hcd_subtract(mesh->points[facet->point[k]], place);
  }
  for (int k = 0; k < mesh->dimension; k++)
    link->weight[k] = (is_segment ? hcd_length(to[1 - k])
                                  : hcd_length(hcd_cross(to[(k + 1) % 3], to[(k + 2) % 3])) / 2) /
                      hcd_facet_measure(mesh, facet);
  if (link->weight[0] + link->weight[1] + link->weight[2] > 1 + 1e-9 ||
      hcd_dot(hcd_outward_normal(mesh, facet), hcd_normalise(hcd_subtract(place, x))) < 0.6)
    return false;
  for (int k = 0; k < 3; k++)
    if (hcd_length(to[k]) < 1e-9) {
      const hcd_index partner = facet->point[k];
      *link = (hcd_link){
          link->point, {partner, partner, partner}, {1, 0, 0}, link->motion, link->outward};
    }
  return true;
}

void link_sides(hcd_mesh *mesh, int period_count, const hcd_motion *periods) {
  mesh->motion_count = 2 * period_count;
  for (int k = 0; k < mesh->motion_count; k++) {
    mesh->motions[k] = k % 2 ? hcd_inverse(&periods[k / 2]) : periods[k / 2];
    mesh->motions[k].shift = hcd_scale(1 / mesh->unit, mesh->motions[k].shift);
  }
  mesh->links = lasting_memory((size_t)mesh->point_count * period_count, sizeof *mesh->links);
  hcd_bounds box = hcd_empty_bounds();
  for (hcd_index i = 0; i < mesh->point_count; i++)
    hcd_extend(&box, mesh->points[i]);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    for (int motion = 0; mesh->on_boundary[i] && hcd_is_own(mesh, i) && motion < mesh->motion_count;
         motion++) {
      hcd_bounds wider = box;
      hcd_extend(&wider, hcd_move(&mesh->motions[motion ^ 1], mesh->points[i]));
      const bool is_near =
          hcd_distance(wider.low, box.low) + hcd_distance(wider.high, box.high) < 1e-9;
      for (hcd_index f = 0; is_near && f < mesh->facet_count; f++) {
        hcd_link link = {.point = i, .motion = motion};
        if (lies_on(mesh, &mesh->facets[f], &link)) {
          mesh->links[mesh->link_count++] = link;
          break;
        }
      }
    }
}

bool is_in_pillar(hcd_vec x) {
  return x.x > 0.25 && x.x < 0.5 && x.y > 0.25 && x.y < 0.625;
}

known_way behind_pillar(hcd_vec x) {
  const bool is_low = x.y < 0.4375;
  const int32_t label = is_low ? 1 : 2;
  if (x.x < 0.4 || x.y <= 0.25 || x.y >= 0.625)
    return (known_way){x.x, {1, 0, 0}, label, true};
  const hcd_vec from_rim = {x.x - 0.5, x.y - (is_low ? 0.25 : 0.625), 0};
  return (known_way){0.5 + hcd_length(from_rim), hcd_normalise(from_rim), label, false};
}
