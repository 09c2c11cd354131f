/* The element matrices and the topology, against values worked out on paper. */
#include "mesh/element.h"
#include "shapes.h"

static hcd_row row_at(hcd_mesh *mesh, hcd_index point) {
  hcd_row_space space;
  assert_int_equal(hcd_create_row_space(&mesh->arena, mesh, &space), HCD_OK);
  return hcd_assemble_row(&space, 0, point);
}

/* The coordinates must reach from 1 to below 2, so that the mesh's unit is 1. */
static void check_element(test_mesh cell, const double stiffness[4][4], double measure) {
  const session opened = open_session(cell);
  const double mass = measure / (cell.dimension == 2 ? 12 : 20);
  for (hcd_index i = 0; i < cell.point_count; i++) {
    const hcd_row row = row_at(opened.mesh, opened.mesh->point_of_input[i]);
    assert_int_equal(row.count, cell.dimension);
    double own_mass = row.lumped_mass;
    double own_stiffness = 0;
    for (hcd_index k = 0; k < row.count; k++) {
      assert_near(row.stiffness[k], stiffness[i][opened.mesh->input_of_point[row.neighbours[k]]],
                  1e-15);
      assert_near(row.mass[k], mass, 1e-15);
      own_mass -= row.mass[k];
      own_stiffness -= row.stiffness[k];
    }
    assert_near(own_mass, 2 * mass, 1e-15);
    assert_near(own_stiffness, stiffness[i][i], 1e-15);
  }
  close_session(opened);
}

TEST(right_triangle) {
  hcd_vec points[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}};
  const double stiffness[4][4] = {{1, -0.5, -0.5}, {-0.5, 0.5, 0}, {-0.5, 0, 0.5}};
  check_element((test_mesh){2, 3, 1, points, (hcd_index[]){0, 2, 1}}, stiffness, 0.5);
}

TEST(equilateral_triangle_in_space) {
  hcd_vec points[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const double c = -1 / (2 * sqrt(3)); /* -cot(60 degrees) / 2 */
  const double stiffness[4][4] = {{-2 * c, c, c}, {c, -2 * c, c}, {c, c, -2 * c}};
  check_element((test_mesh){2, 3, 1, points, (hcd_index[]){0, 1, 2}}, stiffness, sqrt(3) / 2);
}

TEST(right_tetrahedron) {
  hcd_vec points[] = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  const double s = 1.0 / 6;
  const double stiffness[4][4] = {{3 * s, -s, -s, -s}, {-s, s, 0, 0}, {-s, 0, s, 0}, {-s, 0, 0, s}};
  check_element((test_mesh){3, 4, 1, points, (hcd_index[]){3, 1, 0, 2}}, stiffness, s);
}

TEST(rows_annul_linear_fields_and_masses_fill_the_block) {
  for (int dimension = 2; dimension <= 3; dimension++) {
    const session opened = open_session(block(5, dimension).mesh);
    const hcd_mesh *mesh = opened.mesh;
    double volume = 0;
    for (hcd_index i = 0; i < mesh->point_count; i++) {
      const hcd_row row = row_at(opened.mesh, i);
      hcd_vec moment = {0};
      for (hcd_index k = 0; k < row.count; k++)
        moment = hcd_add_scaled(moment, row.stiffness[k],
                                hcd_subtract(mesh->points[row.neighbours[k]], mesh->points[i]));
      if (!mesh->on_boundary[i])
        assert_near(hcd_length(moment), 0, 1e-14);
      volume += row.lumped_mass;
    }
    assert_near(volume, 1, 1e-13);
    close_session(opened);
  }
}

/* The divergence theorem holds only for the whole boundary with every normal outward. */
TEST(boundary_encloses_the_corner) {
  for (int layers = 0; layers <= 3; layers += 3) {
    const session opened = open_session(corner(6, layers).mesh);
    const hcd_mesh *mesh = opened.mesh;
    double flux = 0;
    for (hcd_index f = 0; f < mesh->facet_count; f++) {
      const hcd_facet *facet = &mesh->facets[f];
      const hcd_vec x = hcd_add(mesh->points[facet->point[0]], (hcd_vec){3, 5, 7});
      flux += hcd_facet_measure(mesh, facet) * hcd_dot(x, hcd_outward_normal(mesh, facet));
    }
    assert_int_equal(mesh->facet_count, layers ? 2 * (2 * 27 + 24 * layers) : 24);
    assert_near(flux / mesh->dimension, 0.75, 1e-13);
    close_session(opened);
  }
}

TEST(boundary_of_a_fan_with_a_crowded_centre) {
  enum { RIM = 3000 };
  test_mesh fan = {2, RIM + 1, RIM, lasting_memory(RIM + 1, sizeof(hcd_vec)),
                   lasting_memory(RIM, 3 * sizeof(hcd_index))};
  fan.points[RIM] = (hcd_vec){-0.7, -0.7, 0}; /* early on Morton's curve, so first in most cells */
  for (hcd_index k = 0; k < RIM; k++) {
    fan.points[k] = (hcd_vec){cos(2 * PI * k / RIM), sin(2 * PI * k / RIM), 0};
    fan.cells[3 * k] = RIM;
    fan.cells[3 * k + 1] = k;
    fan.cells[3 * k + 2] = (k + 1) % RIM;
  }
  const session opened = open_session(fan);
  bool on_boundary[RIM + 1];
  assert_int_equal(hcd_mesh_get_boundary_points(opened.mesh, on_boundary), HCD_OK);
  for (hcd_index i = 0; i <= RIM; i++)
    assert_int_equal(on_boundary[i], i < RIM);
  assert_int_equal(opened.mesh->facet_count, RIM);
  close_session(opened);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(right_triangle),
      cmocka_unit_test(equilateral_triangle_in_space),
      cmocka_unit_test(right_tetrahedron),
      cmocka_unit_test(rows_annul_linear_fields_and_masses_fill_the_block),
      cmocka_unit_test(boundary_encloses_the_corner),
      cmocka_unit_test(boundary_of_a_fan_with_a_crowded_centre),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
