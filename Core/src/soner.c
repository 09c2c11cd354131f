#include "soner.h"

#include "anderson.h"
#include "hopf_lax.h"
#include "parallel.h"

#include <float.h>

/* An iterative solve is this much more accurate than the loop's residual. */
static const double INNER_ACCURACY = 0.03;

typedef struct soner_boundary {
  const hcd_soner_loop *loop;
  hcd_index count;
  hcd_index *points; /* [count], nearest to the wall first */
  double *defects;   /* [count]: what one Hopf-Lax step misses of the sharp distance */
  double *changes;   /* [count] */
  double *next_b;    /* [count] */
  hcd_index read_count;
  hcd_index *read; /* [read_count]: the points that the update reads */
  double *u;       /* [point_count], set at those */
} soner_boundary;

double hcd_decode(const hcd_soner_loop *loop, hcd_index point) {
  const hcd_index row = loop->equations->row_of_point[point];
  const double offset = hcd_offset_at(loop->equations, point);
  if (!((loop->viscous ? loop->viscous : loop->x)[row] >= DBL_MIN))
    return INFINITY;
  return loop->viscous ? offset + loop->x[row] / loop->viscous[row]
                       : offset - loop->equations->viscosity * log(loop->x[row]);
}

static double encode(const hcd_soner_loop *loop, hcd_index point, double u) {
  const double excess = u - hcd_offset_at(loop->equations, point);
  if (!isfinite(excess))
    return 0;
  return loop->viscous ? excess * loop->viscous[loop->equations->row_of_point[point]]
                       : exp(-excess / loop->equations->viscosity);
}

static void find_defects(const void *data, hcd_range range) {
  const soner_boundary *boundary = data;
  const hcd_equations *equations = boundary->loop->equations;
  const double *sharp = equations->sharp->distance;
  for (hcd_index k = range.begin; k < range.end; k++)
    boundary->defects[k] = sharp[boundary->points[k]] -
                           hcd_step_from_star(equations->mesh, sharp, boundary->points[k]).value;
}

static hcd_status find_boundary(soner_boundary *boundary) {
  const hcd_equations *equations = boundary->loop->equations;
  const hcd_mesh *mesh = equations->mesh;
  hcd_pool *scratch = &mesh->context->scratch;
  bool *is_read = NULL;
  HCD_NEW(scratch, is_read, mesh->point_count);
  HCD_NEW(scratch, boundary->u, mesh->point_count);
  HCD_NEW(scratch, boundary->points, mesh->point_count);
  HCD_NEW(scratch, boundary->read, mesh->point_count);
  for (hcd_index row = 0; row < mesh->point_count; row++) {
    if (equations->kinds[row] != HCD_ROW_SONER)
      continue;
    const hcd_index i = equations->point_of_row[row];
    boundary->points[boundary->count++] = i;
    is_read[i] = true;
    for (hcd_index n = mesh->neighbour_start[i]; n < mesh->neighbour_start[i + 1]; n++)
      is_read[mesh->neighbours[n]] = true;
  }
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (is_read[i])
      boundary->read[boundary->read_count++] = i;
  HCD_NEW(scratch, boundary->defects, boundary->count);
  HCD_NEW(scratch, boundary->changes, boundary->count);
  HCD_NEW(scratch, boundary->next_b, boundary->count);
  if (equations->scheme != HCD_SCHEME_FITTED)
    return HCD_OK;
  return hcd_parallel_for(mesh->context, boundary->count, find_defects, boundary);
}

/* The paper's update: the least of u_j + |x_i - x_j| over the neighbours. */
static double step_along_edges(const hcd_mesh *mesh, const double *u, hcd_index point) {
  double least = INFINITY;
  for (hcd_index n = mesh->neighbour_start[point]; n < mesh->neighbour_start[point + 1]; n++) {
    const hcd_index j = mesh->neighbours[n];
    least = hcd_min(least, u[j] + hcd_distance(mesh->points[j], mesh->points[point]));
  }
  return least;
}

/* Writes the update into x, and gives its largest change. The paper updates all points at once.
 * The fitted scheme goes away from the wall, and each point uses the new values before it. */
static hcd_status update_boundary(const soner_boundary *boundary, double *largest_change) {
  const hcd_soner_loop *loop = boundary->loop;
  const hcd_mesh *mesh = loop->equations->mesh;
  const bool is_fitted = loop->equations->scheme == HCD_SCHEME_FITTED;
  double *u = boundary->u;
  for (hcd_index k = 0; k < boundary->read_count; k++)
    u[boundary->read[k]] = hcd_decode(loop, boundary->read[k]);
  *largest_change = 0;
  for (hcd_index k = 0; k < boundary->count; k++) {
    if (k % 4096 == 0)
      HCD_TRY(hcd_poll(mesh->context, 0));
    const hcd_index i = boundary->points[k];
    const double updated = is_fitted ? hcd_step_from_star(mesh, u, i).value + boundary->defects[k]
                                     : step_along_edges(mesh, u, i);
    boundary->changes[k] = isfinite(updated - u[i]) ? updated - u[i] : 0;
    *largest_change =
        hcd_max(fabs(boundary->changes[k]) - 16 * DBL_EPSILON * fabs(updated), *largest_change);
    boundary->next_b[k] = encode(loop, i, updated);
    if (is_fitted)
      u[i] = updated;
  }
  return HCD_OK;
}

/* Puts the updated values, which next_b holds, into x, and makes next_b the b that they satisfy. */
static void find_next_b(const soner_boundary *boundary) {
  const hcd_equations *equations = boundary->loop->equations;
  const hcd_matrix *matrix = &equations->matrix;
  double *x = boundary->loop->x;
  for (hcd_index k = 0; k < boundary->count; k++)
    x[equations->row_of_point[boundary->points[k]]] = boundary->next_b[k];
  for (hcd_index k = 0; k < boundary->count; k++) {
    const hcd_matrix_row entries = matrix->rows[equations->row_of_point[boundary->points[k]]];
    for (hcd_index entry = entries.begin; entry < entries.end; entry++)
      boundary->next_b[k] -= matrix->weights[entry] * x[matrix->columns[entry]];
  }
}

/* Solves to within `error`, in cell sizes of distance. */
static hcd_status solve(const hcd_soner_loop *loop, double error) {
  const double nu = loop->equations->viscosity;
  const double relative = hcd_clamp(error * loop->cell_size / nu, 1e-13, 1e-2);
  const hcd_linear_problem problem = {loop->b, loop->x, loop->viscous,
                                      loop->viscous ? hcd_max(error, 1e-13) * loop->cell_size
                                                    : relative};
  return loop->solver->solve(loop->solver->state, &problem);
}

static hcd_status iterate(hcd_soner_loop *loop, const soner_boundary *boundary,
                          hcd_anderson *mixer) {
  const hcd_equations *equations = loop->equations;
  const double final_error = loop->tolerance * 0.3;
  const bool is_exact = loop->solver->kind == HCD_SOLVER_MUMPS || boundary->count == 0;
  double error = is_exact ? final_error : hcd_max(final_error, INNER_ACCURACY * 0.1);
  for (loop->iterations = 1;; loop->iterations++) {
    double change = 0;
    HCD_TRY(solve(loop, error));
    HCD_TRY(update_boundary(boundary, &change));
    loop->last_residual = hcd_max(change / loop->cell_size, error > final_error ? error : 0);
    if (loop->residuals)
      loop->residuals[loop->iterations - 1] = loop->last_residual;
    if (loop->last_residual <= loop->tolerance || loop->iterations == loop->max_iterations)
      return HCD_OK;
    HCD_TRY(
        hcd_poll(equations->mesh->context, log(loop->last_residual) / log(loop->tolerance / 2)));

    find_next_b(boundary);
    if (mixer)
      hcd_mix(mixer, boundary->changes, boundary->next_b);
    for (hcd_index k = 0; k < boundary->count; k++)
      loop->b[equations->row_of_point[boundary->points[k]]] = boundary->next_b[k];
    error = hcd_clamp(INNER_ACCURACY * loop->last_residual, final_error, error);
  }
}

hcd_status hcd_run_soner_loop(hcd_soner_loop *loop) {
  hcd_pool *scratch = &loop->equations->mesh->context->scratch;
  const hcd_block *mark = scratch->newest;
  soner_boundary boundary = {.loop = loop};
  hcd_anderson mixer = {0};
  const bool is_mixed = loop->equations->scheme == HCD_SCHEME_FITTED;
  HCD_TRY(find_boundary(&boundary));
  HCD_TRY(hcd_create_anderson(scratch, is_mixed ? boundary.count : 0, &mixer));
  HCD_TRY(iterate(loop, &boundary, is_mixed ? &mixer : NULL));
  hcd_pool_rewind(scratch, mark);
  return HCD_OK;
}
