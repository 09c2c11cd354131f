/* Free walls on surfaces: where they land, and the distances from them. */
#include "surfaces.h"

static const double EXACT = 1e-11;

static hcd_triangle segment(hcd_vec a, hcd_vec b) {
  return (hcd_triangle){{a, b, b}};
}

static test_mesh square(void) {
  return make_grid((grid_shape){{12, 12}, .jitter = 0.2});
}

/* The weights of a place in its cell are not negative, and it lies in the cell's plane. */
static void check_in_cells(const hcd_wall *wall) {
  for (hcd_index k = 0; k < 3 * wall->free_count; k++) {
    const hcd_free_part *part = &wall->free_parts[k / 3];
    hcd_vec to[3];
    for (int corner = 0; corner < 3; corner++)
      to[corner] = hcd_subtract(wall->mesh->points[wall->mesh->cells[part->cell].point[corner]],
                                part->shape.corner[k % 3]);
    double spanned = 0;
    for (int corner = 0; corner < 3; corner++)
      spanned += hcd_length(hcd_cross(to[corner], to[(corner + 1) % 3]));
    assert_near(spanned,
                hcd_length(hcd_cross(hcd_subtract(to[1], to[0]), hcd_subtract(to[2], to[0]))),
                1e-14);
  }
}

/* Lays `given` on `mesh`, whose points unroll to those of `flat`. The distance must then be that
 * from the segments `wanted` in the plane. A tube repeats them at every whole x. */
static void check_laid(test_mesh mesh, test_mesh flat, int given_count, const hcd_triangle *given,
                       int wanted_count, const hcd_triangle *wanted, double error) {
  const session s = open_session(mesh);
  lay_free_wall(s, given_count, given);
  check_in_cells(s.wall);
  const ways found = find_ways(s, false);
  const int turns = s.mesh->is_curved;
  for (hcd_index k = 0; k < 3 * mesh.cell_count; k++) {
    const hcd_index i = mesh.cells[k];
    double least = INFINITY;
    for (int w = 0; w < wanted_count; w++)
      for (int turn = -turns; turn <= turns; turn++)
        least = fmin(least, distance_to_segment(hcd_add(flat.points[i], (hcd_vec){turn, 0, 0}),
                                                wanted[w].corner[0], wanted[w].corner[1]));
    assert_near(found.distance[i], least, least == 0 && error == EXACT ? 0 : error);
  }
  close_session(s);
}

static void check_on_square(hcd_triangle given, hcd_triangle wanted) {
  check_laid(square(), square(), 1, &given, 1, &wanted, EXACT);
}

TEST(points_and_segments_within_a_flat_mesh_stay) {
  const test_mesh mesh = square();
  uint64_t seed = 0;
  for (int trial = 0; trial < 200; trial++) {
    hcd_vec ends[4];
    for (int k = 0; k < 4; k++) { /* anywhere, on a point, or on an edge */
      const hcd_index *cell = &mesh.cells[3 * (int)random_between(&seed, 0, mesh.cell_count)];
      const int kind = (int)random_between(&seed, 0, 3);
      ends[k] = mesh.points[cell[0]];
      for (int corner = 1; corner <= kind; corner++)
        ends[k] = hcd_add_scaled(ends[k], random_between(&seed, 0, 1),
                                 hcd_subtract(mesh.points[cell[corner]], ends[k]));
    }
    const hcd_triangle parts[] = {segment(ends[0], ends[0]), segment(ends[1], ends[2]),
                                  segment(ends[2], ends[3])};
    check_laid(mesh, mesh, 1 + trial % 3, parts, 1 + trial % 3, parts, EXACT);
  }
}

TEST(a_segment_is_cut_only_at_edges) {
  const session s = open_session(make_grid((grid_shape){.cells = {4, 4}}));
  const hcd_triangle line = segment((hcd_vec){0, 0.3, 0}, (hcd_vec){1, 0.3, 0});
  lay_free_wall(s, 1, &line);
  assert_int_equal(s.wall->free_count, 8);
  close_session(s);
}

TEST(what_is_near_goes_to_the_nearest_place) {
  const hcd_vec above = {0.31, 0.42, 0.05};
  const hcd_vec below = {0.31, 0.42, 0};
  check_on_square(segment(above, above), segment(below, below));
  check_on_square(segment(above, (hcd_vec){0.9, 0.1, -0.04}),
                  segment(below, (hcd_vec){0.9, 0.1, 0}));
  const hcd_vec beside = {1.03, 0.42, 0};
  check_on_square(segment(beside, beside), segment((hcd_vec){1, 0.42, 0}, (hcd_vec){1, 0.42, 0}));
  check_on_square(segment((hcd_vec){-5, -0.02, 0}, (hcd_vec){0.7, -0.03, 0}),
                  segment((hcd_vec){0}, (hcd_vec){0.7, 0, 0}));
}

TEST(a_curve_that_leaves_ends_at_the_rim) {
  const hcd_vec start = {0.3, 0.2, 0};
  const hcd_triangle inside = segment(start, (hcd_vec){0.8, 0, 0});
  const double beyond[] = {1.01, 1.2, 30};
  for (int k = 0; k < COUNT(beyond); k++) {
    hcd_triangle pieces[50];
    const hcd_vec step = hcd_scale(beyond[k] / 50, hcd_subtract(inside.corner[1], start));
    for (int p = 0; p < 50; p++)
      pieces[p] = segment(hcd_add_scaled(start, p, step), hcd_add_scaled(start, p + 1, step));
    check_laid(square(), square(), 50, pieces, 1, &inside, EXACT);
    check_on_square(segment(start, pieces[49].corner[1]), inside);
  }
}

static hcd_vec to_half_ring(hcd_vec x) {
  return (hcd_vec){(1 + x.x) * cos(PI * x.y), (1 + x.x) * sin(PI * x.y), 0};
}

TEST(a_circle_round_a_polygon_is_put_on_the_rim) {
  const test_mesh mesh = make_grid((grid_shape){{4, 16}, .map = to_half_ring});
  const double radii[] = {2, 2.05, 0.95};
  for (int r = 0; r < COUNT(radii); r++) {
    hcd_triangle circle[320];
    hcd_triangle rim[16];
    for (int k = 0; k < COUNT(circle); k++)
      circle[k] = segment(to_half_ring((hcd_vec){radii[r] - 1, k / 160.0, 0}),
                          to_half_ring((hcd_vec){radii[r] - 1, (k + 1) / 160.0, 0}));
    const session s = open_session(mesh);
    lay_free_wall(s, COUNT(circle), circle);
    check_in_cells(s.wall);
    const ways found = find_ways(s, false);
    const int column = radii[r] > 1 ? 4 : 0;
    for (int k = 0; k < COUNT(rim); k++)
      rim[k] = segment(mesh.points[column + 5 * k], mesh.points[column + 5 * (k + 1)]);
    for (hcd_index i = 0; i < mesh.point_count; i++) {
      double least = INFINITY;
      for (int k = 0; k < COUNT(rim); k++)
        least =
            fmin(least, distance_to_segment(mesh.points[i], rim[k].corner[0], rim[k].corner[1]));
      /* Seen from a hollow, the nearest place jumps over each corner. */
      assert_between(found.distance[i], least - EXACT,
                     least + EXACT + fmax(1 - radii[r], 0) * tan(PI / 32));
    }
    close_session(s);
  }
}

TEST(what_is_far_is_dropped) {
  const session s = open_session(square());
  const hcd_triangle far[] = {segment((hcd_vec){0.5, 0.5, 0.3}, (hcd_vec){0.5, 0.5, 0.3}),
                              segment((hcd_vec){-1e9, 1.5, 0}, (hcd_vec){1e9, 1.5, 0}),
                              {{{0, 0, 0.5}, {1, 0, 0.5}, {0, 1, 0.6}}},
                              {{{-9, -9, 0}, {9, -9, 0}, {0, 9, 0}}}};
  for (int k = 0; k < COUNT(far); k++) {
    lay_free_wall(s, 1, &far[k]);
    assert_int_equal(s.wall->free_count, 0);
  }
  close_session(s);
}

TEST(a_triangle_cuts_a_flat_mesh) {
  const hcd_vec a = {0.2, 0.3, 0};
  const hcd_vec b = {0.8, 0.6, 0};
  check_on_square((hcd_triangle){{{-0.1, 0.15, 1}, {1.1, 0.75, 1}, {0.5, 0.45, -1}}},
                  segment(a, b));
  check_on_square((hcd_triangle){{a, b, {0, 0, 1}}}, segment(a, b));
  check_on_square((hcd_triangle){{a, {0.5, 0.45, 0}, b}}, segment(a, b));
}

TEST(triangles_in_the_plane_give_their_outline) {
  const hcd_vec x[] = {{0.2, 0.2, 0}, {0.8, 0.25, 0}, {0.75, 0.8, 0}, {0.22, 0.7, 0}};
  const hcd_triangle cover[] = {{{x[0], x[1], x[2]}}, {{x[0], x[3], x[2]}}, {{x[2], x[1], x[0]}}};
  const hcd_triangle outline[] = {segment(x[0], x[1]), segment(x[1], x[2]), segment(x[2], x[3]),
                                  segment(x[3], x[0])};
  check_laid(square(), square(), COUNT(cover), cover, COUNT(outline), outline, EXACT);
}

static hcd_vec to_tube(hcd_vec x) {
  return roll_up(x, 16);
}

static hcd_vec swap_axes(hcd_vec x) {
  return (hcd_vec){x.y, x.x, 0};
}

static test_mesh unrolled_tube(void) {
  return make_grid((grid_shape){{10, 16}, swap_axes, .is_ring = true});
}

static void check_on_tube(int count, const hcd_triangle *given, hcd_triangle wanted, double error) {
  check_laid(mapped(unrolled_tube(), to_tube), unrolled_tube(), count, given, 1, &wanted, error);
}

TEST(a_contour_of_a_tube_unrolls) {
  hcd_triangle helix[16];
  for (int k = 0; k < COUNT(helix); k++)
    helix[k] = segment(to_tube((hcd_vec){k / 16.0, 0.13 + k * 0.04, 0}),
                       to_tube((hcd_vec){(k + 1) / 16.0, 0.13 + (k + 1) * 0.04, 0}));
  const hcd_triangle line = segment((hcd_vec){0, 0.13, 0}, (hcd_vec){1, 0.77, 0});
  check_on_tube(COUNT(helix), helix, line, EXACT);
  for (int k = 0; k < 3 * COUNT(helix); k++) { /* as a file of single precision holds it */
    hcd_vec *x = &helix[k / 3].corner[k % 3];
    *x = (hcd_vec){(float)x->x, (float)x->y, (float)x->z};
  }
  check_on_tube(COUNT(helix), helix, line, 1e-7);
}

TEST(a_plane_or_a_ring_cuts_a_tube) {
  const double heights[] = {0.37, 0.5, 0};
  for (int k = 0; k < COUNT(heights); k++) {
    const double y = heights[k];
    const hcd_triangle girth = segment((hcd_vec){0, y, 0}, (hcd_vec){1, y, 0});
    const hcd_triangle plane[] = {{{{-1, y, -1}, {1, y, -1}, {1, y, 1}}},
                                  {{{-1, y, -1}, {-1, y, 1}, {1, y, 1}}}};
    check_on_tube(COUNT(plane), plane, girth, EXACT);
    hcd_triangle ring[21];
    for (int p = 0; p < COUNT(ring); p++)
      ring[p] =
          segment((hcd_vec){0.2 * cos(p * PI / 10.5), y, 0.2 * sin(p * PI / 10.5)},
                  (hcd_vec){0.2 * cos((p + 1) * PI / 10.5), y, 0.2 * sin((p + 1) * PI / 10.5)});
    check_on_tube(COUNT(ring), ring, girth, EXACT);
  }
}

TEST(a_triangle_on_a_facet_of_a_tube_is_wall) {
  const hcd_vec x[] = {{0.01, 0.12, 0}, {0.05, 0.3, 0}, {0.02, 0.88, 0}};
  const hcd_triangle patch = {{to_tube(x[0]), to_tube(x[1]), to_tube(x[2])}};
  const hcd_triangle outline[] = {segment(x[0], x[1]), segment(x[1], x[2]), segment(x[2], x[0])};
  check_laid(mapped(unrolled_tube(), to_tube), unrolled_tube(), 1, &patch, 3, outline, EXACT);
}

int main(void) {
  const struct CMUnitTest tests[] = {cmocka_unit_test(points_and_segments_within_a_flat_mesh_stay),
                                     cmocka_unit_test(a_segment_is_cut_only_at_edges),
                                     cmocka_unit_test(what_is_near_goes_to_the_nearest_place),
                                     cmocka_unit_test(a_curve_that_leaves_ends_at_the_rim),
                                     cmocka_unit_test(a_circle_round_a_polygon_is_put_on_the_rim),
                                     cmocka_unit_test(what_is_far_is_dropped),
                                     cmocka_unit_test(a_triangle_cuts_a_flat_mesh),
                                     cmocka_unit_test(triangles_in_the_plane_give_their_outline),
                                     cmocka_unit_test(a_contour_of_a_tube_unrolls),
                                     cmocka_unit_test(a_plane_or_a_ring_cuts_a_tube),
                                     cmocka_unit_test(a_triangle_on_a_facet_of_a_tube_is_wall)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
