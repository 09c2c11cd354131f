/* The exponentially fitted scheme. With weights w_j >= 0 from the stiffness matrix, edges e_j and
 * the direction n of the sharp distance, a row is
 *
 *     phi D = sum_j w_j phi_j,    D = sum_j w_j exp(-n . e_j / nu),
 *
 * which a plane wave along n satisfies for any nu. With rises r_j of the sharp distance along the
 * edges, the scaled unknown has the weights W_j = w_j exp(-r_j / nu) / D.
 *
 * The row's drift, -d(log D) / d(1 / nu), is all that its derivative needs. */
#include "base/parallel.h"
#include "marching/hopf_lax.h"
#include "viscous/assembly.h"

/* The least share of a regular row's weight that must lead towards the wall. */
static const double LEAST_UPWIND_SHARE = 0.01;

/* The row sum of W is the factor by which x grows across the cell. It is exp(curvature h^2 / nu),
 * out of range once h is many nu, where the sharp distance is the better answer anyway. So its
 * logarithm is bounded, and the bound fades past this many nu. */
static const double MAX_LOG_GROWTH = 3;
static const double RESOLVED_STEP = 8;

typedef struct fitted_job {
  const hcd_equations *equations;
  hcd_row_space space;
  hcd_lumped_boundary *robin; /* [point_count], or NULL */
} fitted_job;

/* Turns the row's stiffness into weights. Gives false where none can lead towards the wall. */
static bool choose_weights(const hcd_equations *equations, hcd_index point, const hcd_row *row) {
  const hcd_mesh *mesh = equations->mesh;
  const double *u = equations->sharp->distance;
  double *w = row->stiffness;
  /* The signed weights satisfy sum w e^2 = 2 d m. One that exceeds it alone is a sliver's, and was
   * meant to cancel against a negative one. */
  const double moment = 2 * mesh->dimension * row->lumped_mass;
  double upwind = 0;
  for (hcd_index k = 0; k < row->count; k++) {
    const hcd_index j = row->neighbours[k];
    const double squared = hcd_squared_length(hcd_subtract(mesh->points[j], mesh->points[point]));
    const double fall = hcd_positive_part(u[point] - u[j]);
    w[k] = hcd_positive_part(-w[k]);
    if (w[k] * squared > moment)
      w[k] = moment / squared;
    upwind += w[k] * fall * fall;
  }
  if (upwind > LEAST_UPWIND_SHARE * row->lumped_mass)
    return true;
  bool leads_to_wall = false;
  for (hcd_index k = 0; k < row->count; k++) {
    const hcd_index j = row->neighbours[k];
    const double squared = hcd_squared_length(hcd_subtract(mesh->points[j], mesh->points[point]));
    if (u[j] < u[point] && squared > 0) {
      w[k] += LEAST_UPWIND_SHARE * row->lumped_mass / squared;
      leads_to_wall |= w[k] > 0;
    }
  }
  return leads_to_wall;
}

/* A sum of w_j exp(-t_j / nu) is kept as exp(-least / nu) * scaled, so that it cannot overflow. */
typedef struct wave_sum {
  double least; /* of the t_j that have weight */
  double scaled;
  double mean; /* of t_j, weighted by the terms */
} wave_sum;

/* Replaces each t_j by its term of the scaled sum. */
static wave_sum sum_wave(hcd_index count, const double *w, double *t, double nu) {
  wave_sum sum = {.least = INFINITY};
  for (hcd_index k = 0; k < count; k++)
    sum.least = hcd_min(sum.least, t[k]);
  const double rate = 1 / nu;
  for (hcd_index k = 0; k < count; k++) {
    const double term = w[k] * exp((sum.least - t[k]) * rate);
    sum.scaled += term;
    sum.mean += term * t[k];
    t[k] = term;
  }
  sum.mean /= sum.scaled;
  return sum;
}

static void store_interior_row(const fitted_job *job, hcd_index point, const hcd_row *row) {
  const hcd_equations *equations = job->equations;
  const hcd_vec *x = equations->mesh->points;
  const double *u = equations->sharp->distance;
  const hcd_vec n = equations->sharp->direction[point];
  const double nu = equations->viscosity;
  double *w = row->stiffness;
  double *terms = row->mass;
  hcd_index *others = row->spare;

  hcd_index count = 0;
  for (hcd_index k = 0; k < row->count; k++) {
    others[count] = row->neighbours[k];
    w[count] = w[k];
    count += w[k] > 0;
  }
  for (hcd_index k = 0; k < count; k++)
    terms[k] = hcd_dot(n, hcd_subtract(x[others[k]], x[point]));
  const wave_sum plane = sum_wave(count, w, terms, nu);
  for (hcd_index k = 0; k < count; k++)
    terms[k] = u[others[k]] - u[point];
  const wave_sum actual = sum_wave(count, w, terms, nu);

  const double resolved = RESOLVED_STEP * nu / hcd_max(-actual.least, RESOLVED_STEP * nu);
  const double bound = MAX_LOG_GROWTH * resolved * resolved;
  const double log_growth = (plane.least - actual.least) / nu + log(actual.scaled / plane.scaled);
  const double bounded = hcd_clamp(log_growth, -bound, equations->is_guarded ? 0 : bound);
  double growth = exp(bounded);
  double drift = bounded == log_growth ? plane.mean : actual.mean;

  if (job->robin) { /* D holds the wave's own flux through the boundary; Robin's replaces it */
    const double flux = job->robin[point].mass - hcd_dot(n, job->robin[point].outward);
    const double share = hcd_max(flux, 0) / nu * growth * exp(actual.least / nu) / actual.scaled;
    growth /= 1 + share;
    drift = (drift - nu * share) / (1 + share);
  }
  const double factor = growth / actual.scaled;
  for (hcd_index k = 0; k < count; k++)
    terms[k] *= factor;
  hcd_store_row(equations, point, HCD_ROW_INTERIOR, count, others, terms);
  equations->drift[equations->row_of_point[point]] = drift;
}

/* The Soner update by Hopf-Lax, linearised about the sharp distance: x is constant along the step.
 * With it in the matrix, the first solve is the fixed point. */
static void store_soner_row(const hcd_equations *equations, hcd_index point) {
  const double *u = equations->sharp->distance;
  const hcd_step step = hcd_step_from_star(equations->mesh, u, point);
  double rise = 0;
  for (int k = 0; k < 3; k++)
    rise += step.weight[k] * (u[step.point[k]] - u[point]);
  if (rise < 0) /* otherwise rows could lean on one another in a ring, so this one stays fixed */
    hcd_store_row(equations, point, HCD_ROW_SONER, 3, step.point, step.weight);
}

static void assemble_rows(const void *data, hcd_range range) {
  const fitted_job *job = data;
  const hcd_equations *equations = job->equations;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (!hcd_needs_scheme(equations, i))
      continue;
    if (!hcd_is_soner_point(equations, i)) {
      const hcd_row row = hcd_assemble_row(&job->space, range.thread, i);
      if (choose_weights(equations, i, &row)) {
        store_interior_row(job, i, &row);
        continue;
      }
    }
    store_soner_row(equations, i);
  }
}

hcd_status hcd_assemble_fitted(const hcd_equations *equations) {
  const hcd_mesh *mesh = equations->mesh;
  fitted_job job = {.equations = equations};
  HCD_TRY(hcd_create_row_space(&mesh->context->scratch, mesh, &job.space));
  if (equations->outer_condition == HCD_OUTER_ROBIN)
    HCD_TRY(hcd_lump_boundary(&mesh->context->scratch, mesh, &job.robin));
  return hcd_parallel_for(mesh->context, mesh->point_count, assemble_rows, &job);
}

/* b'_i = sum_j W_ij x_j r_j - x_i drift_i */
hcd_status hcd_derive_fitted(const hcd_equations *equations, const double *x, double *derived) {
  const hcd_matrix *matrix = &equations->matrix;
  double *u = NULL;
  HCD_NEW(&equations->mesh->context->scratch, u, matrix->size);
  for (hcd_index row = 0; row < matrix->size; row++)
    u[row] = equations->sharp->distance[equations->point_of_row[row]];
  for (hcd_index row = 0; row < matrix->size; row++) {
    if (equations->kinds[row] != HCD_ROW_INTERIOR)
      continue;
    double sum = -x[row] * equations->drift[row];
    for (hcd_index k = matrix->rows[row].begin; k < matrix->rows[row].end; k++)
      sum += matrix->weights[k] * x[matrix->columns[k]] * (u[matrix->columns[k]] - u[row]);
    derived[row] = sum;
  }
  return HCD_OK;
}
