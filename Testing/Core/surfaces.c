#include "surfaces.h"

#include "geodesics/geodesic_distance.h"

#include <string.h>

ways find_ways(session s, bool exactly) {
  const hcd_mesh *mesh = s.mesh;
  const size_t count = (size_t)mesh->input_point_count;
  hcd_sharp sharp = {.mesh = mesh,
                     .wall = s.wall,
                     .state = lasting_memory(count, sizeof *sharp.state),
                     .straight = lasting_memory(count, sizeof *sharp.straight),
                     .distance = lasting_memory(count, sizeof *sharp.distance),
                     .direction = lasting_memory(count, sizeof *sharp.direction),
                     .labels = lasting_memory(count, sizeof *sharp.labels)};
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    sharp.state[i] = HCD_IN_SHADOW;
    sharp.distance[i] = INFINITY;
  }
  for (hcd_index k = 0; k < 3 * s.wall->part_count; k++) {
    const hcd_index i = s.wall->parts[k / 3].point[k % 3];
    sharp.state[i] = HCD_ON_WALL;
    sharp.distance[i] = 0;
    sharp.labels[i] = s.wall->parts[k / 3].label;
  }
  const size_t used = s.context->memory_used;
  assert_int_equal(hcd_find_geodesics(&sharp, exactly), HCD_OK);
  assert_int_equal(s.context->memory_used, used);

  const ways found = {lasting_memory(count, sizeof *found.distance),
                      lasting_memory(count, sizeof *found.direction),
                      lasting_memory(count, sizeof *found.labels)};
  for (size_t input = 0; input < count; input++)
    found.distance[input] = NAN;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    found.distance[mesh->input_of_point[i]] = sharp.distance[i] * mesh->unit;
    found.direction[mesh->input_of_point[i]] = sharp.direction[i];
    found.labels[mesh->input_of_point[i]] = sharp.labels[i];
  }
  return found;
}

ways ways_from(test_mesh mesh, hcd_index source, bool exactly) {
  const session s = open_session(mesh);
  assert_int_equal(hcd_wall_add_cells(s.wall, 0, 1, &source, NULL), HCD_OK);
  const ways found = find_ways(s, exactly);
  close_session(s);
  return found;
}

void lay_free_wall(session s, int count, const hcd_triangle *shapes) {
  s.wall->free_count = count;
  s.wall->free_parts = lasting_memory((size_t)count, sizeof *s.wall->free_parts);
  for (int k = 0; k < count; k++) {
    s.wall->free_parts[k].label = k;
    for (int corner = 0; corner < 3; corner++)
      s.wall->free_parts[k].shape.corner[corner] =
          hcd_scale(1 / s.mesh->unit, shapes[k].corner[corner]);
  }
  assert_int_equal(hcd_lay_on_surface(s.wall, &(hcd_warnings){0}), HCD_OK);
}

double distance_to_segment(hcd_vec x, hcd_vec a, hcd_vec b) {
  const hcd_vec edge = hcd_subtract(b, a);
  const double share = hcd_dot(hcd_subtract(x, a), edge) / hcd_squared_length(edge);
  return hcd_distance(x, hcd_add_scaled(a, hcd_clamp(share, 0, 1), edge));
}

hcd_index point_nearest_to(test_mesh mesh, hcd_vec place) {
  hcd_index best = mesh.cells[0];
  for (hcd_index k = 0; k < 3 * mesh.cell_count; k++)
    if (hcd_distance(mesh.points[mesh.cells[k]], place) < hcd_distance(mesh.points[best], place))
      best = mesh.cells[k];
  return best;
}

hcd_vec roll_up(hcd_vec x, int sides) {
  const double radius = 1 / (2 * sides * sin(PI / sides));
  const double strip = floor(x.x * sides);
  const double share = x.x * sides - strip;
  const double from = 2 * PI * fmod(strip, sides) / sides;
  const double to = from + 2 * PI / sides;
  return (hcd_vec){radius * ((1 - share) * cos(from) + share * cos(to)), x.y,
                   radius * ((1 - share) * sin(from) + share * sin(to))};
}

test_mesh mapped(test_mesh mesh, hcd_vec (*map)(hcd_vec)) {
  mesh = copy_mesh(mesh);
  for (hcd_index i = 0; i < mesh.point_count; i++)
    mesh.points[i] = map(mesh.points[i]);
  return mesh;
}

test_mesh joined(test_mesh first, test_mesh second) {
  test_mesh both = first;
  both.cell_count += second.cell_count;
  both.points = lasting_memory((size_t)first.point_count + second.point_count, sizeof(hcd_vec));
  both.cells = lasting_memory(3 * (size_t)both.cell_count, sizeof(hcd_index));
  memcpy(both.points, first.points, (size_t)first.point_count * sizeof(hcd_vec));
  memcpy(both.cells, first.cells, 3 * (size_t)first.cell_count * sizeof(hcd_index));
  for (hcd_index k = 0; k < 3 * second.cell_count; k++) {
    const hcd_vec place = second.points[second.cells[k]];
    hcd_index i = 0;
    while (i < both.point_count && hcd_distance(both.points[i], place) > 1e-12)
      i++;
    if (i == both.point_count)
      both.points[both.point_count++] = place;
    both.cells[3 * first.cell_count + k] = i;
  }
  return both;
}
