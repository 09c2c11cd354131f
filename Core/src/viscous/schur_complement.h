/* Soner's loop changes b only in its own rows S, and reads x only there and in the rows N beside
 * them. With all other rows eliminated once, a step of the loop is the dense system
 *
 *     C x_N = g + W_NS b_S,
 *
 * where C is the Schur complement on N, and g the condensed right-hand side for b_S = 0. */
#ifndef HCD_SCHUR_COMPLEMENT_H
#define HCD_SCHUR_COMPLEMENT_H

#include "viscous/linear_solver.h"

#include <mumps_c_types.h>

typedef struct hcd_schur {
  const hcd_equations *equations;
  /* Each row is multiplied by its factor, and known values go to the right-hand side. That halves
   * the factors, which makes room for C. It would slow the sparse solves of a plain loop. */
  bool is_symmetric;
  MUMPS_INT size;     /* of N, or 0 where sparse solves are cheaper */
  MUMPS_INT *rows;    /* [size]: N, rising and numbered from 1 */
  double *matrix;     /* [size * size]: C by columns, and then its factors */
  MUMPS_INT *pivots;  /* [size] */
  double *condensed;  /* [size]: g */
  double *right_side; /* [size], and then x_N */
} hcd_schur;

static inline double hcd_row_factor(const hcd_schur *schur, hcd_index row) {
  return schur->is_symmetric && schur->equations->kinds[row] == HCD_ROW_INTERIOR
             ? schur->equations->diagonal[row]
             : 1;
}

/* Fills the members up to `rows`, if the loop is likely to gain by them. */
hcd_status hcd_choose_schur_rows(const hcd_equations *equations, hcd_schur *schur);

/* Gives false if C is singular. */
bool hcd_factorise_schur(hcd_schur *schur);

/* Replaces `right_side` by the solution. */
void hcd_solve_schur(const hcd_schur *schur);

/* One step: sets x in N. */
void hcd_solve_near_boundary(const hcd_schur *schur, const hcd_linear_problem *problem);

#endif
