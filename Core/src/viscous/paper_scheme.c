/* The paper's P1 finite elements, with the mass matrix M and the stiffness matrix R:
 *
 *     (M + nu^2 R) phi = 0,    or    (M + nu^2 R + nu B) phi = 0 with Robin's condition,
 *
 * where B is the lumped mass of the outer boundary. Each row is divided by its diagonal. */
#include "base/parallel.h"
#include "viscous/assembly.h"

typedef struct paper_job {
  const hcd_equations *equations;
  hcd_row_space space;
  hcd_lumped_boundary *boundary; /* [point_count]: its mass is B */
  const double *phi;             /* [rows] */
  double *derived;               /* [rows] */
} paper_job;

static hcd_status prepare(paper_job *job) {
  const hcd_mesh *mesh = job->equations->mesh;
  HCD_TRY(hcd_create_row_space(&mesh->context->scratch, mesh, &job->space));
  HCD_TRY(hcd_lump_boundary(&mesh->context->scratch, mesh, &job->boundary));
  for (hcd_index i = 0; job->equations->is_on_flank && i < mesh->point_count; i++)
    job->boundary[i].mass = 0;
  return HCD_OK;
}

typedef struct paper_row {
  hcd_row entries; /* its mass is zero when lumped */
  double own_mass;
  double diagonal;
} paper_row;

static paper_row row_at(const paper_job *job, int thread, hcd_index point) {
  const double nu = job->equations->viscosity;
  paper_row row = {.entries = hcd_assemble_row(&job->space, thread, point)};
  row.own_mass = row.entries.lumped_mass;
  for (hcd_index k = 0; k < row.entries.count; k++) {
    if (job->equations->scheme == HCD_SCHEME_PAPER_LUMPED)
      row.entries.mass[k] = 0;
    row.own_mass -= row.entries.mass[k];
    row.diagonal -= nu * nu * row.entries.stiffness[k];
  }
  row.diagonal += row.own_mass + nu * job->boundary[point].mass;
  return row;
}

static void assemble_rows(const void *data, hcd_range range) {
  const paper_job *job = data;
  const hcd_equations *equations = job->equations;
  const double nu = equations->viscosity;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (!hcd_needs_scheme(equations, i))
      continue;
    const paper_row row = row_at(job, range.thread, i);
    if (hcd_is_soner_point(equations, i) || row.entries.lumped_mass == 0) {
      hcd_store_row(equations, i, HCD_ROW_SONER, 0, NULL, NULL);
      continue;
    }
    equations->diagonal[equations->row_of_point[i]] = row.diagonal;
    double *weights = row.entries.stiffness;
    for (hcd_index k = 0; k < row.entries.count; k++)
      weights[k] = -(row.entries.mass[k] + nu * nu * row.entries.stiffness[k]) / row.diagonal;
    hcd_store_row(equations, i, HCD_ROW_INTERIOR, row.entries.count, row.entries.neighbours,
                  weights);
  }
}

hcd_status hcd_assemble_paper(const hcd_equations *equations) {
  paper_job job = {.equations = equations};
  HCD_TRY(prepare(&job));
  return hcd_parallel_for(equations->mesh->context, equations->mesh->point_count, assemble_rows,
                          &job);
}

/* Differentiating in 1 / nu gives the right-hand side (2 nu M + nu^2 B) phi. */
static void derive_rows(const void *data, hcd_range range) {
  const paper_job *job = data;
  const hcd_index *row_of_point = job->equations->row_of_point;
  const double nu = job->equations->viscosity;
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (job->equations->kinds[row_of_point[i]] == HCD_ROW_FIXED &&
        hcd_is_measured(job->equations->sharp, i))
      job->derived[row_of_point[i]] =
          job->phi[row_of_point[i]] * job->equations->sharp->distance[i];
    if (job->equations->kinds[row_of_point[i]] != HCD_ROW_INTERIOR)
      continue;
    const paper_row row = row_at(job, range.thread, i);
    double sum = (row.own_mass + nu / 2 * job->boundary[i].mass) * job->phi[row_of_point[i]];
    for (hcd_index k = 0; k < row.entries.count; k++)
      sum += row.entries.mass[k] * job->phi[row_of_point[row.entries.neighbours[k]]];
    job->derived[row_of_point[i]] = 2 * nu * sum / row.diagonal;
  }
}

hcd_status hcd_derive_paper(const hcd_equations *equations, const double *x, double *derived) {
  paper_job job = {.equations = equations, .phi = x};
  job.derived = derived;
  HCD_TRY(prepare(&job));
  return hcd_parallel_for(equations->mesh->context, equations->mesh->point_count, derive_rows,
                          &job);
}
