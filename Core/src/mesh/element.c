#include "mesh/element.h"

#include "base/parallel.h"

hcd_status hcd_create_row_space(hcd_arena *arena, const hcd_mesh *mesh, hcd_row_space *space) {
  const size_t threads = (size_t)hcd_thread_count();
  space->mesh = mesh;
  HCD_NEW(arena, space->slots, threads * mesh->point_count);
  HCD_NEW(arena, space->spare, threads * 2 * hcd_neighbour_capacity(mesh));
  HCD_NEW(arena, space->values, threads * 2 * hcd_neighbour_capacity(mesh));
  return HCD_OK;
}

hcd_row hcd_assemble_row(const hcd_row_space *space, int thread, hcd_index point) {
  const hcd_mesh *mesh = space->mesh;
  const int dimension = mesh->dimension;
  const size_t capacity = hcd_neighbour_capacity(mesh);
  hcd_index *slot = &space->slots[(size_t)thread * mesh->point_count];
  hcd_index *neighbours = &space->spare[2 * capacity * thread];
  hcd_row row = {.neighbours = neighbours,
                 .stiffness = &space->values[2 * capacity * thread],
                 .mass = &space->values[2 * capacity * thread + capacity],
                 .spare = &neighbours[capacity]};
  const hcd_index *first = &mesh->stars[mesh->star_start[point]];
  const hcd_index *end = &mesh->stars[mesh->star_start[point + 1]];
  for (const hcd_index *cell = first; cell < end; cell++) {
    const hcd_facet others = hcd_facet_opposite(mesh, *cell, point);
    for (int k = 0; k < dimension; k++) {
      neighbours[row.count] = others.point[k];
      row.count += slot[others.point[k]] == 0; /* no branch: it could not be predicted */
      slot[others.point[k]] = 1;
    }
  }
  for (hcd_index k = 0; k < row.count; k++) {
    slot[neighbours[k]] = k;
    row.stiffness[k] = row.mass[k] = 0;
  }
  /* On a cell K, R_ij = |K| grad_i . grad_j and M_ij = |K| / ((d + 1)(d + 2)). */
  const double mass_share = 1.0 / ((dimension + 1) * (dimension + 2));
  double measure = 0;
  for (const hcd_index *cell = first; cell < end; cell++) {
    const hcd_element element = hcd_element_at(mesh, *cell, point);
    const hcd_vec *gradient = element.gradient;
    const hcd_vec own =
        hcd_scale(-element.measure, hcd_add(hcd_add(gradient[0], gradient[1]), gradient[2]));
    for (int k = 0; k < dimension; k++) {
      row.stiffness[slot[element.others.point[k]]] += hcd_dot(own, gradient[k]);
      row.mass[slot[element.others.point[k]]] += mass_share * element.measure;
    }
    measure += element.measure;
  }
  for (hcd_index k = 0; k < row.count; k++)
    slot[neighbours[k]] = 0;
  row.lumped_mass = measure / (dimension + 1);
  return row;
}

hcd_status hcd_lump_boundary(hcd_arena *arena, const hcd_mesh *mesh, hcd_lumped_boundary **shares) {
  HCD_NEW(arena, *shares, mesh->point_count);
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_facet *facet = &mesh->facets[f];
    const double mass = hcd_facet_measure(mesh, facet) / mesh->dimension;
    const hcd_vec normal = hcd_outward_normal(mesh, facet);
    for (int k = 0; k < mesh->dimension; k++) {
      hcd_lumped_boundary *share = &(*shares)[facet->point[k]];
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
  return hcd_length(sum) > HCD_TIE * measure ? hcd_normalise(sum) : (hcd_vec){0};
}
