/* Chooses the rows that Soner's loop needs, and solves for them. Only this file calls LAPACK. */
#include "viscous/schur_complement.h"

/* Costs are counted in entries of a dense solve. One row of a sparse solve costs the first, and one
 * product in a factorisation the second. Both err in favour of sparse solves, which are smaller. */
static const double SPARSE_ROW_COST = 500;
static const double PRODUCT_COST = 0.125;

/* A better order of elimination, condensing and expanding take as long as so many sparse solves. */
static const double SETUP_IN_SOLVES = 12;

/* The last argument is the length of Fortran's string. */
void dgetrf_(const MUMPS_INT *m, const MUMPS_INT *n, double *a, const MUMPS_INT *lda,
             MUMPS_INT *pivots, MUMPS_INT *info);
void dgetrs_(const char *transpose, const MUMPS_INT *n, const MUMPS_INT *count, const double *a,
             const MUMPS_INT *lda, const MUMPS_INT *pivots, double *b, const MUMPS_INT *ldb,
             MUMPS_INT *info, size_t length);

/* Whether a row is read by Soner's update, or reads what that sets, as a periodic link may. */
static bool is_near_boundary(const hcd_equations *equations, hcd_index row) {
  const hcd_mesh *mesh = equations->mesh;
  const hcd_matrix *matrix = &equations->matrix;
  const hcd_index point = equations->point_of_row[row];
  bool is_near = false;
  for (hcd_index n = mesh->neighbour_start[point]; n < mesh->neighbour_start[point + 1]; n++)
    is_near |= equations->kinds[equations->row_of_point[mesh->neighbours[n]]] == HCD_ROW_SONER;
  for (hcd_index k = matrix->rows[row].begin; k < matrix->rows[row].end; k++)
    is_near |= equations->kinds[matrix->columns[k]] == HCD_ROW_SONER;
  return is_near && equations->kinds[row] != HCD_ROW_SONER;
}

/* Each iteration adds about one cell to the boundary's distance, which starts at 0. */
static double expected_iterations(const hcd_equations *equations) {
  double most = 0;
  for (hcd_index row = 0; row < equations->matrix.size; row++) {
    const hcd_index i = equations->point_of_row[row];
    if (equations->kinds[row] == HCD_ROW_SONER && equations->sharp->cell_size[i] > 0)
      most = hcd_max(most, equations->sharp->distance[i] / equations->sharp->cell_size[i]);
  }
  return most;
}

hcd_status hcd_choose_schur_rows(const hcd_equations *equations, hcd_schur *schur) {
  *schur = (hcd_schur){.equations = equations};
  const double iterations = hcd_min(expected_iterations(equations), equations->max_iterations);
  if (equations->scheme == HCD_SCHEME_FITTED || iterations == 0)
    return HCD_OK;
  HCD_LIST(MUMPS_INT) near = {0};
  for (hcd_index row = 0; row < equations->matrix.size; row++)
    if (is_near_boundary(equations, row))
      HCD_APPEND(&equations->mesh->context->scratch, near, row + 1);
  const double size = (double)near.count;
  const double rows = equations->matrix.size;
  /* The last fronts of the elimination hold N, and a cut across the mesh. */
  const double front = size + pow(rows, 1 - 1.0 / equations->mesh->dimension);
  const double setup =
      PRODUCT_COST * size * front * front + SETUP_IN_SOLVES * SPARSE_ROW_COST * rows;
  if (setup + iterations * size * size < iterations * SPARSE_ROW_COST * rows) {
    schur->is_symmetric = !equations->followed; /* a periodic link reads one way */
    schur->size = (MUMPS_INT)near.count;
    schur->rows = near.items;
  }
  return HCD_OK;
}

/* LAPACK gets the transpose, whose diagonal dominates its columns. So it exchanges no rows, and the
 * tiny values of phi keep their digits. */
bool hcd_factorise_schur(hcd_schur *schur) {
  const size_t size = (size_t)schur->size;
  for (size_t i = 0; !schur->is_symmetric && i < size; i++)
    for (size_t j = 0; j < i; j++) {
      const double entry = schur->matrix[i * size + j];
      schur->matrix[i * size + j] = schur->matrix[j * size + i];
      schur->matrix[j * size + i] = entry;
    }
  MUMPS_INT info = 0;
  dgetrf_(&schur->size, &schur->size, schur->matrix, &schur->size, schur->pivots, &info);
  return info == 0;
}

void hcd_solve_schur(const hcd_schur *schur) {
  const MUMPS_INT one = 1;
  MUMPS_INT info = 0;
  dgetrs_("T", &schur->size, &one, schur->matrix, &schur->size, schur->pivots, schur->right_side,
          &schur->size, &info, 1);
}

void hcd_solve_near_boundary(const hcd_schur *schur, const hcd_linear_problem *problem) {
  const hcd_equations *equations = schur->equations;
  const hcd_matrix *matrix = &equations->matrix;
  for (MUMPS_INT n = 0; n < schur->size; n++) {
    const hcd_matrix_row row = matrix->rows[schur->rows[n] - 1];
    const double factor = hcd_row_factor(schur, schur->rows[n] - 1);
    schur->right_side[n] = schur->condensed[n];
    for (hcd_index k = row.begin; k < row.end; k++)
      if (equations->kinds[matrix->columns[k]] == HCD_ROW_SONER)
        schur->right_side[n] += factor * matrix->weights[k] * problem->b[matrix->columns[k]];
  }
  hcd_solve_schur(schur);
  for (MUMPS_INT n = 0; n < schur->size; n++)
    problem->x[schur->rows[n] - 1] = schur->right_side[n];
}
