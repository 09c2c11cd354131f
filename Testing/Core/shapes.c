#include "shapes.h"

test_case make_case(grid_shape shape, double (*exact)(hcd_vec)) {
  const test_mesh mesh = make_grid(shape);
  return (test_case){mesh, exact, wall_where_zero(mesh, exact)};
}

error_norms error_of(test_case problem, hcd_options options) {
  return measure_error(problem.mesh, solve(problem.mesh, problem.wall, options).distance,
                       problem.exact);
}

static hcd_vec polar(double radius, double angle, double z) {
  return (hcd_vec){radius * cos(angle), radius * sin(angle), z};
}

static double above_unit_radius(hcd_vec x) {
  return hcd_length(x) - 1;
}

static hcd_vec to_annulus(hcd_vec x) {
  return polar(1 + x.x, 2 * PI * x.y, 0);
}

test_case annulus(int n) {
  return make_case((grid_shape){{n, 8 * n}, to_annulus, .is_ring = true, .jitter = 0.2},
                   above_unit_radius);
}

static double cube_radius(hcd_vec x) {
  return 4 * fmax(fmax(fabs(x.x - 0.5), fabs(x.y - 0.5)), fabs(x.z - 0.5));
}

static bool is_core(hcd_vec x) {
  return cube_radius(x) < 1;
}

static hcd_vec to_shell(hcd_vec x) {
  return hcd_scale(cube_radius(x), hcd_normalise(hcd_subtract(x, (hcd_vec){0.5, 0.5, 0.5})));
}

test_case shell(int n) {
  return make_case((grid_shape){{4 * n, 4 * n, 4 * n}, to_shell, is_core, .jitter = 0.1},
                   above_unit_radius);
}

static hcd_vec to_half_annulus(hcd_vec x) {
  return polar(1 + x.x, PI * x.y, 0);
}

static double round_inner_circle(hcd_vec x) {
  const double radius = fmax(hcd_length(x), 1);
  return x.x >= 1 ? x.y : sqrt(radius * radius - 1) + atan2(fabs(x.y), x.x) - acos(1 / radius);
}

test_case half_annulus(int n) {
  return make_case((grid_shape){{n, 4 * n}, to_half_annulus, .jitter = 0.2}, round_inner_circle);
}

static bool is_cut_away(hcd_vec x) {
  return x.x > 0.5 && x.y < 0.5;
}

static double round_corner(hcd_vec x) {
  return x.x <= 0.5 ? x.y : 0.5 + hypot(x.x - 0.5, x.y - 0.5);
}

test_case corner(int n, int layers) {
  return make_case((grid_shape){{n, n, layers}, .is_hole = is_cut_away, .jitter = 0.2},
                   round_corner);
}

static hcd_vec to_sphere(hcd_vec x) {
  return polar(cos(x.x), 2 * PI * x.y, sin(x.x));
}

static double latitude(hcd_vec x) {
  return asin(x.z);
}

test_case sphere_band(int n) {
  return make_case((grid_shape){{n, 6 * n}, to_sphere, .is_ring = true, .jitter = 0.2}, latitude);
}

static double along_x(hcd_vec x) {
  return x.x;
}

test_case block(int n, int dimension) {
  return make_case((grid_shape){{n, n, dimension == 3 ? n : 0}, .jitter = 0.2}, along_x);
}

enum { LAYER_RAYS = 64, LAYER_RINGS = 80 };

static hcd_vec to_layer(hcd_vec x) {
  const double height = x.x > 0 ? 1e-6 * pow(5e8, (x.x * LAYER_RINGS - 1) / (LAYER_RINGS - 1)) : 0;
  return polar(1 + height, 2 * PI * x.y, x.z);
}

/* Every point lies on the ray through a corner of the wall, which is its nearest wall point. */
static double above_cylinder(hcd_vec x) {
  return hypot(x.x, x.y) - 1;
}

test_case boundary_layer(int layers) {
  return make_case((grid_shape){{LAYER_RINGS, LAYER_RAYS, layers}, to_layer, .is_ring = true},
                   above_cylinder);
}
