/* Linear (P1) finite elements, one row at a time so that threads never share an entry. */
#ifndef HCD_ELEMENT_H
#define HCD_ELEMENT_H

#include "mesh/mesh.h"

/* A cell as seen from one of its points. */
typedef struct hcd_element {
  hcd_facet others;
  double measure;      /* its area or volume; 0 for a flat cell, which has no gradients */
  hcd_vec gradient[3]; /* of the other points' hat functions; a triangle's last is zero */
} hcd_element;

static inline hcd_element hcd_element_at(const hcd_mesh *mesh, hcd_index cell, hcd_index point) {
  hcd_element element = {.others = hcd_facet_opposite(mesh, cell, point)};
  const hcd_vec x = mesh->points[point];
  const hcd_vec a = hcd_subtract(mesh->points[element.others.point[0]], x);
  const hcd_vec b = hcd_subtract(mesh->points[element.others.point[1]], x);
  const hcd_vec normal = hcd_cross(a, b);
  const bool is_triangle = mesh->dimension == 2;
  const hcd_vec c = is_triangle ? normal : hcd_subtract(mesh->points[element.others.point[2]], x);
  const double determinant = hcd_dot(normal, c);
  if (determinant * determinant <=
      HCD_FLAT * HCD_FLAT * hcd_squared_length(a) * hcd_squared_length(b) * hcd_squared_length(c))
    return element; /* only rounding is left of it */
  const double inverse = 1 / determinant;
  element.measure = is_triangle ? sqrt(determinant) / 2 : fabs(determinant) * (1.0 / 6);
  element.gradient[0] = hcd_scale(inverse, hcd_cross(b, c));
  element.gradient[1] = hcd_scale(inverse, hcd_cross(c, a));
  element.gradient[2] = hcd_scale(is_triangle ? 0 : inverse, normal);
  return element;
}

/* The off-diagonal entries of a row of the stiffness matrix R and the mass matrix M, in the order
 * of the point's neighbours. R's row sums to 0, and M's to lumped_mass. */
typedef struct hcd_row {
  hcd_index count;
  const hcd_index *neighbours; /* [count] */
  double *stiffness;           /* [count] */
  double *mass;                /* [count] */
  double lumped_mass;
  hcd_index *spare; /* [count], for the caller */
} hcd_row;

/* Room for one row on each thread. */
typedef struct hcd_row_space {
  const hcd_mesh *mesh;
  hcd_index *slots; /* [threads][point_count]: a neighbour's place in the row; 0 between rows */
  hcd_index *spare; /* [threads][2][hcd_neighbour_capacity] */
  double *values;   /* [threads][2][hcd_neighbour_capacity] */
} hcd_row_space;

hcd_status hcd_create_row_space(hcd_arena *arena, const hcd_mesh *mesh, hcd_row_space *space);

/* It needs the mesh's stars, but not its neighbours. The row stays valid, and may be overwritten,
 * until the thread's next call. */
hcd_row hcd_assemble_row(const hcd_row_space *space, int thread, hcd_index point);

/* A point's share of the boundary, for Robin's condition. */
typedef struct hcd_lumped_boundary {
  double mass;     /* the lumped mass of its facets */
  hcd_vec outward; /* the same, times their normals */
} hcd_lumped_boundary;

/* Makes one for each point. */
hcd_status hcd_lump_boundary(hcd_arena *arena, const hcd_mesh *mesh, hcd_lumped_boundary **shares);

/* The mean gradient of `u` over the cells at a point, weighted by their size and normalised. Cells
 * where `u` is not finite do not count. */
hcd_vec hcd_unit_gradient(const hcd_mesh *mesh, const double *u, hcd_index point);

#endif
