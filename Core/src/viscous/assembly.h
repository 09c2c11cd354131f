/* The discrete problem x - W x = b, with one row for each point, nearest to the wall first.
 *
 * The unknown is x = phi exp(offset / nu). The fitted scheme takes the sharp distance as the
 * offset, which keeps x near 1; the paper's schemes take 0. A row with no weights fixes its value.
 */
#ifndef HCD_ASSEMBLY_H
#define HCD_ASSEMBLY_H

#include "mesh/element.h"
#include "visibility/sharp.h"

typedef struct hcd_matrix_row {
  hcd_index begin, upper, end; /* columns before the row's own come first, the rest from `upper` */
} hcd_matrix_row;

/* W, which has no diagonal. */
typedef struct hcd_matrix {
  hcd_index size;
  hcd_matrix_row *rows; /* [size] */
  hcd_index *columns;
  double *weights;
} hcd_matrix;

typedef enum hcd_row_kind {
  HCD_ROW_FIXED = 0, /* the sharp distance; on another rank's point, what that rank finds */
  HCD_ROW_INTERIOR,  /* the elliptic equation, with Robin's condition where that applies */
  HCD_ROW_LINK,      /* the value from across a periodic side */
  HCD_ROW_SONER      /* the fitted update, or a value that the paper's loop sets */
} hcd_row_kind;

typedef struct hcd_equations {
  const hcd_mesh *mesh;
  hcd_mesh *private_mesh; /* the same, if assembly may drop its neighbours and stars; else NULL */
  const hcd_sharp *sharp;
  const hcd_index *followed; /* [point_count], or NULL: see hcd_viscous */
  hcd_scheme scheme;
  hcd_outer_condition outer_condition;
  double viscosity;
  int max_iterations; /* of Soner's loop */
  /* Fitted rows that sum to 1 at most are sure to give 0 < x <= 1, but are less accurate. */
  bool is_guarded;

  hcd_index *row_of_point; /* [point_count] */
  hcd_index *point_of_row; /* [point_count] */
  bool *is_on_flank;       /* [point_count], or NULL: see find_flanks */
  hcd_halo halo;           /* the mesh's, in rows */
  hcd_matrix matrix;
  uint8_t *kinds;   /* [rows] of hcd_row_kind */
  double *diagonal; /* [rows], paper only: times these, the interior rows are symmetric */
  double *drift;    /* [rows], fitted only: see fitted_scheme.c */
} hcd_equations;

/* Fills the members from row_of_point on, in scratch memory. */
hcd_status hcd_assemble(hcd_equations *equations);

hcd_status hcd_order_rows(hcd_equations *equations);

/* Whether a point takes the Soner update in place of the elliptic equation. */
static inline bool hcd_is_soner_point(const hcd_equations *equations, hcd_index point) {
  const hcd_mesh *mesh = equations->mesh;
  return mesh->on_boundary[point] && !(equations->is_on_flank && equations->is_on_flank[point]) &&
         (equations->outer_condition == HCD_OUTER_SONER ||
          (equations->followed && mesh->is_meant_cut[point]));
}

/* Stores the row of a point that follows a link. Gives whether the scheme is to make the row. */
bool hcd_needs_scheme(const hcd_equations *equations, hcd_index point);

/* Sets the row of `point` from the nonzero weights of `count` points. */
void hcd_store_row(const hcd_equations *equations, hcd_index point, hcd_row_kind kind,
                   hcd_index count, const hcd_index *others, const double *weights);

/* Each scheme assembles its rows, and gives the right-hand side b' of x' - W x' = b' in the
 * interior rows, where x' = x (u - nu du/dnu - offset). `derived` is zero on entry. */
hcd_status hcd_assemble_fitted(const hcd_equations *equations);
hcd_status hcd_assemble_paper(const hcd_equations *equations);
hcd_status hcd_derive_fitted(const hcd_equations *equations, const double *x, double *derived);
hcd_status hcd_derive_paper(const hcd_equations *equations, const double *x, double *derived);

#endif
