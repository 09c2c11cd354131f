/* One sweep away from the wall and one back.
 *
 * With W = L + U, the sweeps solve with P = (D - L) D^-1 (D - U), an incomplete factorisation of
 * I - W. It is close to exact both where the rows only carry values away from the wall, and across
 * a boundary layer, where they are nearly tridiagonal. Across ranks, each sweeps its own rows: the
 * others have an inverse pivot of 0. */
#ifndef HCD_PRECONDITIONER_H
#define HCD_PRECONDITIONER_H

#include "viscous/equations.h"

typedef struct hcd_preconditioner {
  hcd_context *context;
  const hcd_matrix *matrix;
  double *inverse_pivots; /* [rows]: 1 / D */
  double *spare;          /* [rows] */
} hcd_preconditioner;

/* Uses scratch memory. Fails where the pivots show that x cannot be positive. */
hcd_status hcd_create_preconditioner(hcd_context *context, const hcd_equations *equations,
                                     hcd_preconditioner *sweeps);

/* image = P^-1 (v - W v - b), where b may be NULL for zero. */
hcd_status hcd_sweep(const hcd_preconditioner *sweeps, const double *restrict v,
                     const double *restrict b, double *restrict image);

#endif
