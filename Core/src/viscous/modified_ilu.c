#include "viscous/modified_ilu.h"

#include <string.h>

/* The share of the dropped fill that goes to the pivots. It halves the steps on even meshes; all of
 * it is unstable where the paths cross stretched cells. */
static const double LUMPED_SHARE = 0.9;

/* The lumping may lower a pivot to this share of the plain one. A small pivot magnifies errors. */
static const double LEAST_PIVOT_SHARE = 0.5;

/* A pivot this far below 0 is still taken for rounding. */
static const double PIVOT_ROUNDING = 1e-13;

/* The weight that row `from` has in a later column, or 0. */
static double upper_weight(const hcd_matrix *matrix, hcd_index from, hcd_index column) {
  double weight = 0;
  for (hcd_index k = matrix->rows[from].upper; k < matrix->rows[from].end; k++)
    weight += matrix->weights[k] * (matrix->columns[k] == column);
  return weight;
}

hcd_status hcd_factorise_ilu(hcd_context *context, const hcd_equations *equations, hcd_ilu *ilu) {
  const hcd_matrix *matrix = &equations->matrix;
  bool is_singular = false;
  *ilu = (hcd_ilu){.context = context, .matrix = matrix};
  HCD_NEW(&context->scratch, ilu->inverse_pivots, matrix->size);
  HCD_NEW(&context->scratch, ilu->spare, matrix->size);
  const hcd_allocation *checkpoint = context->scratch.newest;
  double *inverse_plain = NULL;   /* of the factorisation that just drops the fill */
  double *passed_on = ilu->spare; /* the row sums of D^-1 U */
  HCD_NEW(&context->scratch, inverse_plain, matrix->size);

  for (hcd_index row = 0; row < matrix->size; row++) {
    if (!hcd_is_own(equations->mesh, equations->point_of_row[row]))
      continue;
    const hcd_matrix_row entries = matrix->rows[row];
    double plain = 1;
    double pivot = 1;
    double upper = 0;
    for (hcd_index k = entries.begin; k < entries.upper; k++) {
      const hcd_index other = matrix->columns[k];
      const double back = upper_weight(matrix, other, row);
      const double kept = back * ilu->inverse_pivots[other];
      plain -= matrix->weights[k] * back * inverse_plain[other];
      pivot -= matrix->weights[k] * (kept + LUMPED_SHARE * (passed_on[other] - kept));
    }
    for (hcd_index k = entries.upper; k < entries.end; k++)
      upper += matrix->weights[k];
    is_singular |= !(plain > -PIVOT_ROUNDING);
    plain = hcd_max(plain, PIVOT_ROUNDING);
    /* Rows that sum to more than 1 would wear the pivots away, without this floor. */
    pivot = hcd_max(pivot, hcd_clamp(upper, LEAST_PIVOT_SHARE * plain, plain));
    inverse_plain[row] = 1 / plain;
    ilu->inverse_pivots[row] = 1 / pivot;
    passed_on[row] = upper / pivot;
    HCD_TRY(hcd_poll_at(context, row));
  }
  hcd_arena_rewind(&context->scratch, checkpoint);
  HCD_TRY(hcd_on_any_rank(context, &is_singular));
  if (is_singular)
    HCD_FAIL(context, HCD_ERROR_SOLVER,
             "The fitted system has no positive solution. Use a Viscosity of 0.");
  return HCD_OK;
}

hcd_status hcd_apply_ilu(const hcd_ilu *ilu, const double *restrict v, const double *restrict b,
                         double *restrict image) {
  const hcd_matrix_row *rows = ilu->matrix->rows;
  const hcd_index *columns = ilu->matrix->columns;
  const double *weights = ilu->matrix->weights;
  const hcd_index size = ilu->matrix->size;
  /* Holding v - image for the rows done lets one pass both multiply and solve with D - L. */
  double *restrict mixed = memcpy(ilu->spare, v, (size_t)size * sizeof *v);
  for (hcd_index row = 0; row < size; row++) {
    double sum = b ? v[row] - b[row] : v[row];
    for (hcd_index k = rows[row].begin; k < rows[row].end; k++)
      sum -= weights[k] * mixed[columns[k]];
    image[row] = sum * ilu->inverse_pivots[row];
    mixed[row] -= image[row];
  }
  for (hcd_index row = size - 1; row >= 0; row--) {
    double sum = 0;
    for (hcd_index k = rows[row].upper; k < rows[row].end; k++)
      sum += weights[k] * image[columns[k]];
    image[row] += sum * ilu->inverse_pivots[row];
  }
  return hcd_poll(ilu->context, 0);
}
