/* The public functions of a mesh, and the checks of their input. */
#include "mesh/mesh.h"

#include "base/sort.h"

#include <inttypes.h>

static hcd_status check_count(hcd_context *context, const char *what, int64_t count,
                              const void *array) {
  if (count < 0 || (count > 0 && !array))
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The %s count is %" PRId64 "%s. Give a count of 0 or more, and an array that long.",
             what, count, array ? "" : " and the array is NULL");
  if (count > HCD_MAX_COUNT)
    HCD_FAIL(context, HCD_ERROR_LIMIT,
             "The %s count is %" PRId64 ", past the limit of %d that 32-bit indices set. Use a "
             "coarser mesh, or a part of it.",
             what, count, HCD_MAX_COUNT);
  return HCD_OK;
}

hcd_status hcd_check_point_numbers(const hcd_mesh *mesh, const char *what, int64_t count, int width,
                                   const hcd_index *numbers) {
  HCD_TRY(check_count(mesh->context, what, count, numbers));
  for (int64_t k = 0; k < count * width; k++)
    if (numbers[k] < 0 || numbers[k] >= mesh->input_point_count)
      HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
               "The mesh has %d points, numbered from 0, but %s %" PRId64 " names point %d. Repair "
               "the connectivity.",
               mesh->input_point_count, what, k / width, numbers[k]);
  return HCD_OK;
}

static hcd_status check_coordinates(hcd_context *context, int64_t count, const double *points) {
  for (int64_t i = 0; i < count; i++) {
    const double *x = &points[3 * i];
    if (!isfinite(x[0]) || !isfinite(x[1]) || !isfinite(x[2]))
      HCD_FAIL(context, HCD_ERROR_INPUT,
               "A coordinate is not finite: point %" PRId64 " lies at (%g, %g, %g). Repair or "
               "remove that point.",
               i, x[0], x[1], x[2]);
  }
  return HCD_OK;
}

hcd_status hcd_begin_mesh(hcd_context *context, int dimension, int64_t point_count,
                          const double *points, int64_t cell_count, const hcd_index *cells,
                          const hcd_rounding *rounding, hcd_mesh **made) {
  if (dimension != 2 && dimension != 3)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The dimension is %d. Give 2 for triangles or 3 for tetrahedra.", dimension);
  HCD_TRY(check_count(context, "point", point_count, points));
  HCD_TRY(check_count(context, "cell", cell_count, cells));
  const double bytes =
      HCD_MESH_BYTES_PER_POINT * (double)point_count + HCD_MESH_BYTES_PER_CELL * (double)cell_count;
  HCD_TRY(hcd_require_memory(context, bytes, "The mesh", HCD_LESS_MEMORY));

  hcd_arena arena = {context, NULL};
  HCD_NEW(&arena, *made, 1);
  hcd_mesh *mesh = *made;
  *mesh = (hcd_mesh){.context = context,
                     .arena = arena,
                     .dimension = dimension,
                     .input_point_count = (hcd_index)point_count,
                     .original_point_count = (hcd_index)point_count};
  HCD_TRY(check_coordinates(context, point_count, points));
  HCD_TRY(hcd_check_point_numbers(mesh, "cell", cell_count, dimension + 1, cells));
  HCD_TRY(hcd_order_mesh(mesh, points, (hcd_index)cell_count, cells));
  const double cell_size = mesh->unit * hcd_guess_cell_size(mesh->bounds, mesh->point_count);
  mesh->rounding = hcd_scale_rounding(
      1 / mesh->unit,
      rounding ? *rounding : hcd_measure_rounding(point_count, (const hcd_vec *)points, cell_size));
  mesh->rounding.least += rounding ? 0 : hcd_arithmetic_error(mesh->bounds);
  return HCD_OK;
}

hcd_status hcd_finish_mesh(hcd_mesh *mesh) {
  hcd_find_plane(mesh);
  HCD_TRY(hcd_begin_stage(mesh->context, HCD_STAGE_NEIGHBOURS));
  HCD_TRY(hcd_find_neighbours(mesh));
  return hcd_find_boundary(mesh);
}

hcd_status hcd_mesh_create(hcd_context *context, int dimension, int64_t point_count,
                           const double *points, int64_t cell_count, const hcd_index *cells,
                           hcd_mesh **mesh) {
  if (mesh)
    *mesh = NULL;
  if (!context)
    return HCD_ERROR_INPUT;
  if (!mesh)
    HCD_FAIL(context, HCD_ERROR_INPUT, "hcd_mesh_create needs a place for the mesh, not NULL.");
  hcd_status status =
      hcd_begin_mesh(context, dimension, point_count, points, cell_count, cells, NULL, mesh);
  if (status == HCD_OK)
    status = hcd_finish_mesh(*mesh);
  if (status != HCD_OK) {
    hcd_mesh_destroy(*mesh);
    *mesh = NULL;
  }
  return hcd_finish_call(context, status);
}

void hcd_mesh_destroy(hcd_mesh *mesh) {
  if (mesh)
    hcd_arena_destroy(mesh->arena);
}

static hcd_status mark_split(hcd_mesh *mesh, int64_t original_point_count, int64_t diagonal_count,
                             const hcd_index *diagonals) {
  if (original_point_count < 0 || original_point_count > mesh->input_point_count)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "The original point count is %" PRId64 ". Give one from 0 to the mesh's %d.",
             original_point_count, mesh->input_point_count);
  HCD_TRY(hcd_check_point_numbers(mesh, "diagonal", diagonal_count, 2, diagonals));
  hcd_keyed_list pairs = {0};
  HCD_RESERVE(&mesh->arena, pairs, diagonal_count);
  for (hcd_index k = 0; k < diagonal_count; k++)
    pairs.items[pairs.count++] =
        (hcd_keyed){hcd_pair_key(mesh->point_of_input[diagonals[2 * k]],
                                 mesh->point_of_input[diagonals[2 * k + 1]]),
                    k};
  HCD_TRY(hcd_sort_list(mesh->context, &pairs));
  mesh->diagonals = pairs;
  mesh->original_point_count = (hcd_index)original_point_count;
  return HCD_OK;
}

hcd_status hcd_mesh_mark_split(hcd_mesh *mesh, int64_t original_point_count, int64_t diagonal_count,
                               const hcd_index *diagonals) {
  if (!mesh)
    return HCD_ERROR_INPUT;
  return hcd_finish_call(mesh->context,
                         mark_split(mesh, original_point_count, diagonal_count, diagonals));
}

hcd_status hcd_mesh_get_boundary_points(const hcd_mesh *mesh, bool *on_boundary) {
  if (!mesh)
    return HCD_ERROR_INPUT;
  if (!on_boundary && mesh->input_point_count > 0)
    HCD_FAIL(mesh->context, HCD_ERROR_INPUT,
             "hcd_mesh_get_boundary_points needs an array to fill, not NULL.");
  for (hcd_index input = 0; input < mesh->input_point_count; input++) {
    const hcd_index point = mesh->point_of_input[input];
    on_boundary[input] = point != HCD_NONE && mesh->on_boundary[point];
  }
  return HCD_OK;
}
