/* Windows against distances known by unfolding. */
#include "shapes.h"
#include "surfaces.h"

static const double EXACT = 1e-12;

/* A tube of 24 strips along x, as a ring of the grid. */
static hcd_vec to_tube(hcd_vec x) {
  return roll_up((hcd_vec){x.y, x.x, 0}, 24);
}

TEST(a_tube_unrolls) {
  const int rings[] = {1, 7, 100}; /* from slivers along it to slivers round it */
  for (int k = 0; k < COUNT(rings); k++) {
    const grid_shape shape = {{rings[k], 24}, .is_ring = true};
    const test_mesh flat = make_grid(shape);
    const hcd_index source = rings[k] / 2;
    const ways found = ways_from(mapped(flat, to_tube), source, false);
    for (hcd_index i = 0; i < flat.point_count; i++) {
      const hcd_vec way = hcd_subtract(flat.points[i], flat.points[source]);
      const double exact = hypot(way.x, fmin(way.y, 1 - way.y));
      assert_near(found.distance[i], exact, EXACT);
      if (i != source)
        assert_near(found.direction[i].y, way.x / exact, 1e-7);
    }
  }
}

static double cone_slope;

/* A pyramid of 16 sides whose tip is cut off, with unit edges. */
static hcd_vec to_cone(hcd_vec x) {
  const double range = 0.3 + x.x;
  return hcd_scale(range, (hcd_vec){cos(cone_slope) * cos(2 * PI * x.y),
                                    cos(cone_slope) * sin(2 * PI * x.y), sin(cone_slope)});
}

TEST(a_cone_unrolls) {
  cone_slope = 1.3; /* steep, so that the ways from its base stay clear of the cut */
  const test_mesh flat = make_grid((grid_shape){{9, 16}, .is_ring = true});
  const double side_angle = 2 * asin(cos(cone_slope) * sin(PI / 16));
  const ways found = ways_from(mapped(flat, to_cone), 9, false);
  for (hcd_index i = 0; i < flat.point_count; i++) {
    const double range = 0.3 + flat.points[i].x;
    const double angle = 16 * side_angle * fmin(flat.points[i].y, 1 - flat.points[i].y);
    assert_near(found.distance[i], hypot(range * cos(angle) - 1.3, range * sin(angle)), EXACT);
  }
}

static int cube_face;

static hcd_vec to_cube_face(hcd_vec x) {
  const double place[3] = {x.x, x.y, cube_face / 3 ? 1 : 0};
  return (hcd_vec){place[cube_face % 3], place[(cube_face + 1) % 3], place[(cube_face + 2) % 3]};
}

static hcd_vec even_on_rim(hcd_vec x) {
  const bool is_on_rim = x.x == 0 || x.x == 1 || x.y == 0 || x.y == 1;
  return to_cube_face(is_on_rim ? (hcd_vec){round(8 * x.x) / 8, round(8 * x.y) / 8, 0} : x);
}

TEST(a_cube_unfolds) {
  test_mesh cube = {.dimension = 2, .points = &(hcd_vec){0}, .cells = &(hcd_index){0}};
  for (cube_face = 0; cube_face < 6; cube_face++)
    cube = joined(cube, make_grid((grid_shape){{8, 8}, even_on_rim, .jitter = 0.2}));
  const ways found = ways_from(cube, point_nearest_to(cube, (hcd_vec){0}), false);
  for (hcd_index i = 0; i < cube.point_count; i++) {
    const hcd_vec x = cube.points[i];
    const double low = fmin(x.x, fmin(x.y, x.z));
    const double middle = x.x + x.y + x.z - low - fmax(x.x, fmax(x.y, x.z));
    assert_near(found.distance[i], low == 0 ? hcd_length(x) : hypot(1 + low, middle), EXACT);
  }
}

TEST(flat_ways_bend_at_a_corner) {
  const test_case problem = corner(40, 0);
  const test_result result =
      solve(problem.mesh, problem.wall, with_correction(HCD_CORRECTION_SHARP));
  assert_between(measure_error(problem.mesh, result.distance, problem.exact).largest, 0, EXACT);
}

static double page_angle;

static hcd_vec to_page(hcd_vec x) {
  const double y = x.x == 0 ? round(6 * x.y) / 6 : x.y;
  return (hcd_vec){x.x * cos(page_angle), y, x.x * sin(page_angle)};
}

TEST(ways_enter_every_sheet_of_a_branch) {
  test_mesh book = {.dimension = 2, .points = &(hcd_vec){0}, .cells = &(hcd_index){0}};
  for (int page = 0; page < 4; page++) {
    page_angle = 1.3 * page;
    book = joined(book, make_grid((grid_shape){{5, 6}, to_page, .jitter = 0.2, .seed = page}));
  }
  const hcd_index source = point_nearest_to(book, (hcd_vec){0.6, 0.2, 0});
  const hcd_vec start = book.points[source];
  const ways found = ways_from(book, source, false);
  for (hcd_index i = 0; i < book.point_count; i++) {
    const hcd_vec x = book.points[i];
    const double across = x.z == 0 ? x.x - start.x : hypot(x.x, x.z) + start.x;
    assert_near(found.distance[i], hypot(across, x.y - start.y), EXACT);
  }
}

static hcd_vec to_opposite_square(hcd_vec x) {
  return (hcd_vec){-x.x, 0, -x.y};
}

TEST(ways_pass_a_pinch_point) {
  const test_mesh square = make_grid((grid_shape){{5, 5}, .jitter = 0.2});
  const test_mesh both = joined(square, mapped(square, to_opposite_square));
  const ways found = ways_from(both, square.point_count - 1, false);
  for (hcd_index i = square.point_count; i < both.point_count; i++) {
    assert_near(found.distance[i], sqrt(2) + hcd_length(both.points[i]), EXACT);
    assert_near(hcd_distance(found.direction[i], hcd_normalise(both.points[i])), 0, 1e-7);
  }
}

TEST(curves_inside_a_surface_send_parallel_ways_and_labels) {
  const test_mesh flat = make_grid((grid_shape){{10, 24}, .is_ring = true});
  const session s = open_session(mapped(flat, to_tube));
  /* Two edges along the tube, a chord over three, and a chord across two cells, in one strip. */
  const hcd_index segments[][2] = {{1, 2}, {2, 3}, {6 + 11 * 12, 9 + 11 * 12}, {70, 83}};
  const int32_t labels[] = {5, 5, 6, 7};
  assert_int_equal(hcd_wall_add_cells(s.wall, 1, COUNT(segments), *segments, labels), HCD_OK);
  const ways found = find_ways(s, false);
  for (hcd_index i = 0; i < flat.point_count; i++) {
    double least = INFINITY;
    double to_label = INFINITY;
    for (int k = 0; k < 3 * COUNT(segments); k++) {
      const hcd_vec x = hcd_add(flat.points[i], (hcd_vec){0, k % 3 - 1, 0});
      const double distance =
          distance_to_segment(x, flat.points[segments[k / 3][0]], flat.points[segments[k / 3][1]]);
      least = fmin(least, distance);
      to_label = labels[k / 3] == found.labels[i] ? fmin(to_label, distance) : to_label;
    }
    assert_near(found.distance[i], least, EXACT);
    assert_near(to_label, least, EXACT);
  }
  close_session(s);
}

/* Closes the edges of a 10 by 10 grid from (0.5, 0) to (0.5, 0.7), as an obstacle does. */
static void raise_baffle(hcd_mesh *mesh) {
  hcd_facet *facets = lasting_memory((size_t)mesh->facet_count + 7, sizeof *facets);
  for (hcd_index f = 0; f < mesh->facet_count; f++)
    facets[f] = mesh->facets[f];
  for (int row = 0; row < 7; row++) {
    const hcd_index a = mesh->point_of_input[5 + 11 * row];
    const hcd_index b = mesh->point_of_input[5 + 11 * (row + 1)];
    facets[mesh->facet_count++] = (hcd_facet){{a < b ? a : b, a < b ? b : a, a < b ? b : a}, a};
  }
  mesh->facets = facets;
}

TEST(an_obstacle_stops_ways_at_its_edges_and_its_points) {
  const test_mesh mesh = make_grid((grid_shape){.cells = {10, 10}});
  const session s = open_session(mesh);
  raise_baffle(s.mesh);
  assert_int_equal(hcd_wall_add_cells(s.wall, 0, 1, &(hcd_index){0}, NULL), HCD_OK);
  const ways found = find_ways(s, false);
  const hcd_vec tip = {0.5, 0.7, 0};
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    const hcd_vec x = mesh.points[i];
    const bool is_behind = x.x > 0.5 && x.y < 1.4 * x.x;
    assert_near(found.distance[i],
                is_behind ? hcd_length(tip) + hcd_distance(tip, x) : hcd_length(x), EXACT);
  }
  close_session(s);
}

/* Links the points that the motions take to one another, and opens the sides between them. */
static void make_periodic(hcd_mesh *mesh, int period_count, const hcd_motion *periods) {
  for (int k = 0; k < period_count; k++) {
    hcd_motion motion = periods[k];
    motion.shift = hcd_scale(1 / mesh->unit, motion.shift);
    mesh->motions[mesh->motion_count++] = motion;
    mesh->motions[mesh->motion_count++] = hcd_inverse(&motion);
  }
  mesh->links = lasting_memory(4 * (size_t)mesh->point_count, sizeof *mesh->links);
  unsigned *linked_by = lasting_memory((size_t)mesh->point_count, sizeof *linked_by);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    for (int m = 0; m < mesh->motion_count; m++)
      for (hcd_index j = 0; j < mesh->point_count; j++)
        if (hcd_distance(hcd_move(&mesh->motions[m], mesh->points[j]), mesh->points[i]) < 1e-12) {
          mesh->links[mesh->link_count++] = (hcd_link){i, {j, j, j}, {1, 0, 0}, m, {0, 0, 0}};
          linked_by[i] |= 1U << m;
        }
  hcd_index kept = 0;
  for (hcd_index f = 0; f < mesh->facet_count; f++)
    if (!(linked_by[mesh->facets[f].point[0]] & linked_by[mesh->facets[f].point[1]]))
      mesh->facets[kept++] = mesh->facets[f];
  mesh->facet_count = kept;
}

/* The source's images are its motions by each period, either way. */
static void check_periodic(test_mesh mesh, hcd_index source, int period_count,
                           const hcd_motion *periods) {
  const session s = open_session(mesh);
  make_periodic(s.mesh, period_count, periods);
  assert_int_equal(hcd_wall_add_cells(s.wall, 0, 1, &source, NULL), HCD_OK);
  const ways found = find_ways(s, false);
  hcd_vec images[9] = {mesh.points[source]};
  int count = 1;
  for (int p = 0; p < period_count; p++) {
    const hcd_motion back = hcd_inverse(&periods[p]);
    for (int k = 0, before = count; k < before; k++) {
      images[count++] = hcd_move(&periods[p], images[k]);
      images[count++] = hcd_move(&back, images[k]);
    }
  }
  for (hcd_index i = 0; i < mesh.point_count; i++) {
    const hcd_vec start = hcd_add_scaled(mesh.points[i], -found.distance[i], found.direction[i]);
    double least = INFINITY;
    double miss = INFINITY;
    for (int k = 0; k < count; k++) {
      least = fmin(least, hcd_distance(mesh.points[i], images[k]));
      miss = fmin(miss, hcd_distance(start, images[k]));
    }
    assert_near(found.distance[i], least, EXACT);
    assert_near(miss, 0, 1e-7);
  }
  for (const hcd_link *link = s.mesh->links; link < s.mesh->links + s.mesh->link_count; link++)
    assert_true(found.distance[s.mesh->input_of_point[link->point]] ==
                found.distance[s.mesh->input_of_point[link->from[0]]]);
  close_session(s);
}

TEST(ways_cross_periodic_sides) {
  const hcd_motion shifts[] = {hcd_translation((hcd_vec){1, 0, 0}),
                               hcd_translation((hcd_vec){0, 1, 0})};
  const hcd_motion turn = hcd_rotation(PI / 2, (hcd_vec){0, 0, 1}, (hcd_vec){0});
  cube_face = 0;
  const test_mesh square = make_grid((grid_shape){{8, 8}, even_on_rim, .jitter = 0.2});
  const hcd_index sources[] = {0, 3, 11, 24};
  for (int k = 0; k < COUNT(sources); k++) {
    check_periodic(square, sources[k], 1, shifts);
    check_periodic(square, sources[k], 2, shifts);
    check_periodic(square, sources[k], 1, &turn);
  }
  check_periodic(make_grid((grid_shape){.cells = {1, 6}}), 4, 2, shifts);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(a_tube_unrolls),
      cmocka_unit_test(a_cone_unrolls),
      cmocka_unit_test(a_cube_unfolds),
      cmocka_unit_test(flat_ways_bend_at_a_corner),
      cmocka_unit_test(ways_enter_every_sheet_of_a_branch),
      cmocka_unit_test(ways_pass_a_pinch_point),
      cmocka_unit_test(curves_inside_a_surface_send_parallel_ways_and_labels),
      cmocka_unit_test(an_obstacle_stops_ways_at_its_edges_and_its_points),
      cmocka_unit_test(ways_cross_periodic_sides)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
