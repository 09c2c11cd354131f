/* The modified diagonal ILU preconditioner: a sweep away from the wall, and one back.
 *
 * With W = L + U, the sweeps solve with P = (D - L) D^-1 (D - U), an incomplete factorisation of
 * I - W that changes only the diagonal. It is close to exact both where the rows only carry values
 * away from the wall, and across a boundary layer, where they are nearly tridiagonal. Across ranks,
 * each sweeps its own rows: the others have an inverse pivot of 0. */
#ifndef HCD_MODIFIED_ILU_H
#define HCD_MODIFIED_ILU_H

#include "viscous/assembly.h"

typedef struct hcd_ilu {
  hcd_context *context;
  const hcd_matrix *matrix;
  double *inverse_pivots; /* [rows]: 1 / D */
  double *spare;          /* [rows] */
} hcd_ilu;

/* Uses scratch memory. Fails where the pivots show that x cannot be positive. */
hcd_status hcd_factorise_ilu(hcd_context *context, const hcd_equations *equations, hcd_ilu *ilu);

/* image = P^-1 (v - W v - b), where b may be NULL for zero. */
hcd_status hcd_apply_ilu(const hcd_ilu *ilu, const double *restrict v, const double *restrict b,
                         double *restrict image);

#endif
