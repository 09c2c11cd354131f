/* The paper's first step: lays out the matrix, and has a scheme fill its rows. */
#include "viscous/assembly.h"

/* A path runs along a facet if it meets it at a sine below this. More would allow for warped
 * flanks, and take in sides that the paths leave by. */
static const double ALONG = 0.02;

/* A mesh that is one cell thick, as flat cases are in OpenFOAM, has no inner point to take the
 * equation. Its flanks, which the paths run along, take it instead, with no flux through them. */
static hcd_status find_flanks(hcd_equations *equations) {
  const hcd_mesh *mesh = equations->mesh;
  bool has_inside = mesh->dimension == 2 || equations->outer_condition == HCD_OUTER_ROBIN;
  for (hcd_index i = 0; i < mesh->point_count && !has_inside; i++)
    has_inside = !mesh->on_boundary[i] && hcd_is_original(mesh, i);
  HCD_TRY(hcd_on_any_rank(mesh->context, &has_inside));
  if (has_inside)
    return HCD_OK;
  hcd_vec *normals = NULL; /* of the first facet at each point */
  HCD_NEW(&mesh->context->scratch, equations->is_on_flank, mesh->point_count);
  HCD_NEW(&mesh->context->scratch, normals, mesh->point_count);
  for (hcd_index f = 0; f < mesh->facet_count + mesh->periodic_count; f++) {
    const hcd_vec normal = hcd_outward_normal(mesh, &mesh->facets[f]);
    for (int k = 0; k < 3; k++) {
      const hcd_index i = mesh->facets[f].point[k];
      if (hcd_squared_length(normals[i]) == 0) {
        normals[i] = normal;
        equations->is_on_flank[i] = true;
      }
      equations->is_on_flank[i] &= f < mesh->facet_count &&
                                   hcd_dot(normals[i], normal) > 1 - ALONG &&
                                   fabs(hcd_dot(normal, equations->sharp->direction[i])) < ALONG;
    }
  }
  hcd_arena_free(&mesh->context->scratch, normals);
  return HCD_OK;
}

/* Makes every row fixed, with room for a weight on each neighbour, or for a step from a facet. */
static hcd_status lay_out_matrix(hcd_equations *equations) {
  const hcd_mesh *mesh = equations->mesh;
  hcd_arena *scratch = &mesh->context->scratch;
  hcd_matrix *matrix = &equations->matrix;
  matrix->size = mesh->point_count;
  HCD_NEW(scratch, matrix->rows, matrix->size);
  hcd_index room = 0;
  for (hcd_index row = 0; row < matrix->size; row++) {
    const hcd_index i = equations->point_of_row[row];
    matrix->rows[row] = (hcd_matrix_row){room, room, room};
    const hcd_index degree = mesh->neighbour_start[i + 1] - mesh->neighbour_start[i];
    const bool is_short =
        equations->scheme == HCD_SCHEME_FITTED && hcd_is_soner_point(equations, i);
    if (hcd_is_measured(equations->sharp, i) && hcd_is_own(mesh, i))
      room += is_short || degree < 3 ? 3 : degree;
  }
  HCD_NEW(scratch, matrix->columns, room);
  HCD_NEW(scratch, matrix->weights, room);
  HCD_NEW(scratch, equations->kinds, matrix->size);
  if (equations->scheme == HCD_SCHEME_FITTED)
    HCD_NEW(scratch, equations->drift, matrix->size);
  else
    HCD_NEW(scratch, equations->diagonal, matrix->size);
  return HCD_OK;
}

void hcd_store_row(const hcd_equations *equations, hcd_index point, hcd_row_kind kind,
                   hcd_index count, const hcd_index *others, const double *weights) {
  const hcd_matrix *matrix = &equations->matrix;
  const hcd_index row = equations->row_of_point[point];
  /* Points that follow one another have rows far apart, so ask for the next ones' memory early. */
  if (point + 4 < matrix->size) {
    const hcd_index soon = matrix->rows[equations->row_of_point[point + 2]].begin;
    HCD_PREFETCH(&matrix->rows[equations->row_of_point[point + 4]]);
    HCD_PREFETCH(&matrix->columns[soon]);
    HCD_PREFETCH(&matrix->weights[soon]);
  }
  hcd_index lower = matrix->rows[row].begin;
  hcd_index upper = lower;
  for (hcd_index k = 0; k < count; k++)
    upper += (weights[k] != 0) & (equations->row_of_point[others[k]] < row);
  matrix->rows[row].upper = upper;
  for (hcd_index k = 0; k < count; k++) {
    if (weights[k] == 0)
      continue;
    const hcd_index column = equations->row_of_point[others[k]];
    const hcd_index place = column < row ? lower : upper;
    lower += column < row;
    upper += column >= row;
    matrix->columns[place] = column;
    matrix->weights[place] = weights[k];
  }
  matrix->rows[row].end = upper;
  equations->kinds[row] = (uint8_t)kind;
}

bool hcd_needs_scheme(const hcd_equations *equations, hcd_index point) {
  if (!hcd_is_measured(equations->sharp, point) || !hcd_is_own(equations->mesh, point))
    return false;
  if (equations->followed && equations->followed[point] != HCD_NONE) {
    const hcd_link *link = &equations->mesh->links[equations->followed[point]];
    hcd_store_row(equations, point, HCD_ROW_LINK, 3, link->from, link->weight);
    return false;
  }
  return !hcd_is_anchor(equations->sharp, point) &&
         !(equations->sharp->is_anchor && equations->sharp->cell_size[point] == 0);
}

static hcd_status renumber(const hcd_equations *equations, hcd_parcels points, hcd_parcels *rows) {
  hcd_context *context = equations->mesh->context;
  const int64_t count = points.start[hcd_rank_count(context)];
  hcd_index *items = NULL;
  HCD_NEW(&context->scratch, items, count);
  for (int64_t k = 0; k < count; k++)
    items[k] = equations->row_of_point[((const hcd_index *)points.items)[k]];
  *rows = (hcd_parcels){items, points.start};
  return HCD_OK;
}

hcd_status hcd_assemble(hcd_equations *equations) {
  hcd_context *context = equations->mesh->context;
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_ASSEMBLY));
  hcd_mesh *lean = equations->private_mesh;
  HCD_TRY(find_flanks(equations));
  HCD_TRY(hcd_order_rows(equations));
  if (context->ranks) {
    HCD_TRY(renumber(equations, equations->mesh->halo.owned, &equations->halo.owned));
    HCD_TRY(renumber(equations, equations->mesh->halo.copies, &equations->halo.copies));
  }
  if (lean)
    hcd_drop_neighbours(lean);
  HCD_TRY(lay_out_matrix(equations));
  const hcd_allocation *checkpoint = context->scratch.newest;
  HCD_TRY(equations->scheme == HCD_SCHEME_FITTED ? hcd_assemble_fitted(equations)
                                                 : hcd_assemble_paper(equations));
  hcd_arena_rewind(&context->scratch, checkpoint);
  if (lean)
    hcd_drop_stars(lean);
  return HCD_OK;
}
