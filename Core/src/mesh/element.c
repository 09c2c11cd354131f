#include "mesh/element.h"

#include "base/parallel.h"

hcd_status hcd_create_row_space(hcd_pool *pool, const hcd_mesh *mesh, hcd_row_space *space) {
  const size_t threads = (size_t)hcd_thread_count();
  space->mesh = mesh;
  HCD_NEW(pool, space->slots, threads * mesh->point_count);
  HCD_NEW(pool, space->spare, threads * 2 * hcd_neighbour_capacity(mesh));
  HCD_NEW(pool, space->values, threads * 2 * hcd_neighbour_capacity(mesh));
  return HCD_OK;
}

/* On a cell K, R_ij = |K| grad_i . grad_j. These two give |K| and R_ij for the edges from point i,
 * without the gradients. Both are 0 for a cell of which only rounding is left. */
static inline double weigh_triangle(const hcd_vec edge[3], double stiffness[3]) {
  const double squares[2] = {hcd_squared_length(edge[0]), hcd_squared_length(edge[1])};
  const double twice_area = hcd_length(hcd_cross(edge[0], edge[1]));
  const bool is_flat = twice_area * twice_area <= HCD_FLAT_SQUARED * squares[0] * squares[1];
  const double scale = is_flat ? 0 : 0.5 / twice_area;
  const hcd_vec across = hcd_subtract(edge[0], edge[1]);
  stiffness[0] = scale * hcd_dot(across, edge[1]);
  stiffness[1] = -scale * hcd_dot(across, edge[0]);
  return is_flat ? 0 : twice_area / 2;
}

static inline double weigh_tetrahedron(const hcd_vec edge[3], double stiffness[3]) {
  const hcd_vec normals[3] = {hcd_cross(edge[1], edge[2]), hcd_cross(edge[2], edge[0]),
                              hcd_cross(edge[0], edge[1])};
  const double determinant = fabs(hcd_dot(normals[2], edge[2]));
  const bool is_flat = determinant * determinant <= HCD_FLAT_SQUARED * hcd_squared_length(edge[0]) *
                                                        hcd_squared_length(edge[1]) *
                                                        hcd_squared_length(edge[2]);
  const double scale = is_flat ? 0 : -1 / (6 * determinant);
  const hcd_vec sum = hcd_add(hcd_add(normals[0], normals[1]), normals[2]);
  for (int k = 0; k < 3; k++)
    stiffness[k] = scale * hcd_dot(sum, normals[k]);
  return is_flat ? 0 : determinant * (1.0 / 6);
}

/* The other corners of a cell, in order. */
static inline hcd_index other_corner(const hcd_cell *cell, hcd_index point, int k) {
  return cell->point[k + (point <= cell->point[k])];
}

/* `dimension` is a constant at each call. */
static inline hcd_row assemble_row(const hcd_row_space *space, int dimension, int thread,
                                   hcd_index point) {
  const hcd_mesh *mesh = space->mesh;
  const size_t capacity = hcd_neighbour_capacity(mesh);
  hcd_index *slot = &space->slots[(size_t)thread * mesh->point_count];
  hcd_index *neighbours = &space->spare[2 * capacity * thread];
  double *stiffness = &space->values[2 * capacity * thread];
  double *mass = &stiffness[capacity];
  const hcd_index *first = &mesh->stars[mesh->star_start[point]];
  const hcd_index *end = &mesh->stars[mesh->star_start[point + 1]];
  hcd_index count = 0;
  for (const hcd_index *cell = first; cell < end; cell++)
    for (int k = 0; k < dimension; k++) {
      const hcd_index other = other_corner(&mesh->cells[*cell], point, k);
      neighbours[count] = other;
      count += slot[other] == 0; /* no branch: it could not be predicted */
      slot[other] = 1;
    }
  for (hcd_index k = 0; k < count; k++) {
    slot[neighbours[k]] = k;
    stiffness[k] = mass[k] = 0;
  }
  const hcd_vec x = mesh->points[point];
  double total = 0;
  for (const hcd_index *cell = first; cell < end; cell++) {
    hcd_index places[3];
    hcd_vec edges[3];
    double entries[3];
    for (int k = 0; k < dimension; k++) {
      const hcd_index other = other_corner(&mesh->cells[*cell], point, k);
      places[k] = slot[other];
      edges[k] = hcd_subtract(mesh->points[other], x);
    }
    const double measure =
        dimension == 2 ? weigh_triangle(edges, entries) : weigh_tetrahedron(edges, entries);
    for (int k = 0; k < dimension; k++) { /* M_ij = |K| / ((d + 1)(d + 2)) */
      stiffness[places[k]] += entries[k];
      mass[places[k]] += measure * (1.0 / ((dimension + 1) * (dimension + 2)));
    }
    total += measure;
  }
  for (hcd_index k = 0; k < count; k++)
    slot[neighbours[k]] = 0;
  return (hcd_row){
      count, neighbours, stiffness, mass, total / (dimension + 1), &neighbours[capacity]};
}

hcd_row hcd_assemble_row(const hcd_row_space *space, int thread, hcd_index point) {
  return space->mesh->dimension == 2 ? assemble_row(space, 2, thread, point)
                                     : assemble_row(space, 3, thread, point);
}

hcd_status hcd_share_boundary(hcd_pool *pool, const hcd_mesh *mesh, hcd_boundary_share **shares) {
  HCD_NEW(pool, *shares, mesh->point_count);
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_facet *facet = &mesh->facets[f];
    const double mass = hcd_facet_measure(mesh, facet) / mesh->dimension;
    const hcd_vec normal = hcd_outward_normal(mesh, facet);
    for (int k = 0; k < mesh->dimension; k++) {
      hcd_boundary_share *share = &(*shares)[facet->point[k]];
      share->mass += mass;
      share->outward = hcd_add_scaled(share->outward, mass, normal);
    }
  }
  return HCD_OK;
}

hcd_vec hcd_unit_gradient(const hcd_mesh *mesh, const double *u, hcd_index point) {
  hcd_vec sum = {0};
  double measure = 0;
  for (hcd_index s = mesh->star_start[point]; s < mesh->star_start[point + 1]; s++) {
    const hcd_element element = hcd_element_at(mesh, mesh->stars[s], point);
    hcd_vec gradient = {0};
    for (int k = 0; k < mesh->dimension; k++)
      gradient =
          hcd_add_scaled(gradient, u[element.others.point[k]] - u[point], element.gradient[k]);
    if (isfinite(hcd_squared_length(gradient))) {
      sum = hcd_add_scaled(sum, element.measure, gradient);
      measure += element.measure;
    }
  }
  /* On a crest, or on a sheet of wall, the cells' gradients cancel. */
  return hcd_length(sum) > 1e-9 * measure ? hcd_normalise(sum) : (hcd_vec){0};
}
