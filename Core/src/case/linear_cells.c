/* Makes a block of each dataset. Where its own arrays will do, nothing is copied. */
#include "case/study.h"
#include "cells/block_cells.h"

#include <inttypes.h>

/* VTK's linear types that are no hcd_shape. */
enum { POLY_VERTEX = 2, POLY_LINE = 4, STRIP = 6, PIXEL = 8, VOXEL = 11 };
enum { PENTAGONAL_PRISM = 15, HEXAGONAL_PRISM = 16 };

/* The middle node of a quadratic side lies within this share of the side from its middle. The
 * corners of a regular hexagon lie farther off. */
static const double LARGEST_BULGE = 0.4;

typedef struct converter {
  const hcd_study *study;
  const hcd_source *source;
  hcd_arena *arena;
  int64_t cell, size; /* the one being read, and its count of points */
  hcd_array points;   /* the first is at `first` */
  int64_t first;
  HCD_LIST(uint8_t) shapes;
  HCD_LIST(int64_t) offsets;
  hcd_index_list nodes, wholes;
} converter;

static void move_to(converter *work, const hcd_rows *rows, int64_t row) {
  work->points = rows->values;
  work->first = hcd_row_start(rows, row);
  work->size = hcd_row_start(rows, row + 1) - work->first;
}

/* Some writers store a quadratic triangle as a polygon: the corners, then the sides' middles. */
static bool is_quadratic_triangle(const converter *work) {
  const hcd_block *block = &work->source->block;
  hcd_vec x[6];
  for (int k = 0; k < 6; k++) {
    const int64_t point = hcd_integer_at(work->points, work->first + k);
    if (point < 0 || point >= block->point_count)
      return false;
    x[k] = hcd_point_in_block(block, point);
  }
  for (int k = 0; k < 3; k++)
    if (!(hcd_distance(x[3 + k], hcd_scale(0.5, hcd_add(x[k], x[(k + 1) % 3]))) <
          LARGEST_BULGE * hcd_distance(x[k], x[(k + 1) % 3])))
      return false;
  return true;
}

static bool is_taken_as_it_is(const converter *work, int type) {
  if (type == HCD_SHAPE_POLYGON)
    return work->size > 2 && (work->size != 6 || !is_quadratic_triangle(work));
  return type == HCD_SHAPE_NONE || (work->size > 0 && work->size == hcd_size_of_shape(type));
}

static hcd_status add_point(converter *work, int64_t point) {
  const hcd_block *block = &work->source->block;
  if (point < 0 || point >= block->point_count)
    return hcd_refuse_point(work->study->context, block, work->cell, point);
  HCD_APPEND(work->arena, work->nodes, (hcd_index)point);
  return HCD_OK;
}

/* Adds the point at a place in the cell's list. */
static hcd_status add_node(converter *work, int64_t place) {
  return add_point(work, place >= 0 && place < work->size
                             ? hcd_integer_at(work->points, work->first + place)
                             : HCD_NONE);
}

static hcd_status close_piece(converter *work, int shape) {
  HCD_APPEND(work->arena, work->shapes, (uint8_t)shape);
  HCD_APPEND(work->arena, work->offsets, work->nodes.count);
  HCD_APPEND(work->arena, work->wholes, (hcd_index)work->cell);
  return HCD_OK;
}

/* Adds pieces whose nodes are places in the cell's list. */
static hcd_status add_pieces(converter *work, const hcd_cell_group *pieces) {
  const hcd_rows *rows = &pieces->nodes;
  for (int64_t piece = 0; piece < rows->count; piece++) {
    const int shape = pieces->types[pieces->type_count > 1 ? piece : 0];
    int64_t next_face = shape == HCD_SHAPE_POLYHEDRON ? hcd_row_start(rows, piece) : HCD_NONE;
    for (int64_t at = hcd_row_start(rows, piece); at < hcd_row_start(rows, piece + 1); at++) {
      const int64_t entry = hcd_integer_at(rows->values, at);
      if (at == next_face)
        HCD_APPEND(work->arena, work->nodes, (hcd_index)entry);
      else
        HCD_TRY(add_node(work, entry));
      next_face += at == next_face ? entry + 1 : 0;
    }
    HCD_TRY(close_piece(work, shape));
  }
  return HCD_OK;
}

static hcd_status add_pattern(converter *work, uint8_t shape, int count, int size,
                              const int32_t *places) {
  const hcd_rows rows = {.count = count, .value_count = count * size, {places, HCD_INT32}};
  return add_pieces(work, &(hcd_cell_group){1, &shape, rows});
}

/* Each `width` points in a row make a piece. Every other triangle of a strip is turned back. */
static hcd_status add_chain(converter *work, int shape, int64_t width) {
  for (int64_t first = 0; first + width <= work->size; first++) {
    const bool is_turned = shape == HCD_SHAPE_TRIANGLE && first % 2;
    for (int64_t k = 0; k < width; k++)
      HCD_TRY(add_node(work, first + (is_turned && k < 2 ? 1 - k : k)));
    HCD_TRY(close_piece(work, shape));
  }
  return HCD_OK;
}

static hcd_status add_prism(converter *work, int32_t sides) {
  int32_t faces[2 * 7 + 6 * 5];
  int size = 0;
  for (int top = 0; top < 2; top++) {
    faces[size++] = sides;
    for (int32_t k = 0; k < sides; k++)
      faces[size++] = top ? sides + k : (sides - k) % sides;
  }
  for (int32_t k = 0; k < sides; k++, size += 5) {
    const int32_t next = (k + 1) % sides;
    memcpy(&faces[size], (int32_t[]){4, k, next, sides + next, sides + k}, 5 * sizeof *faces);
  }
  return add_pattern(work, HCD_SHAPE_POLYHEDRON, 1, size, faces);
}

static hcd_status refuse_polyhedron(const converter *work) {
  return hcd_refuse(work->study->context, &work->source->block, "cell", work->cell,
                    "is a polyhedron with no faces, or a damaged list of faces");
}

static hcd_status add_face(converter *work, int64_t first, int64_t size) {
  const hcd_rows *faces = &work->source->given->faces;
  if (size < 1 || size > faces->value_count - first)
    return refuse_polyhedron(work);
  HCD_APPEND(work->arena, work->nodes, (hcd_index)size);
  for (int64_t at = first; at < first + size; at++)
    HCD_TRY(add_point(work, hcd_integer_at(faces->values, at)));
  return HCD_OK;
}

/* The entry of `faces` at a position, or 0 beyond them. */
static int64_t count_at(const hcd_rows *faces, int64_t at) {
  return at >= 0 && at < faces->value_count ? hcd_integer_at(faces->values, at) : 0;
}

static hcd_status add_polyhedron(converter *work) {
  const hcd_rows *faces = &work->source->given->faces;
  const hcd_rows *of_cells = &work->source->given->faces_of_cells;
  const int64_t before = work->nodes.count;
  if (work->cell >= of_cells->count || faces->count == 0)
    return refuse_polyhedron(work);
  move_to(work, of_cells, work->cell);
  for (int64_t k = 0; k < work->size; k++) {
    const int64_t entry = hcd_integer_at(work->points, work->first + k);
    if (entry < 0 || entry >= (faces->offsets.data ? faces->count : faces->value_count))
      return refuse_polyhedron(work);
    if (faces->offsets.data)
      HCD_TRY(add_face(work, hcd_row_start(faces, entry),
                       hcd_row_start(faces, entry + 1) - hcd_row_start(faces, entry)));
    for (int64_t left = faces->offsets.data ? 0 : count_at(faces, entry), at = entry + 1; left > 0;
         left--, at += count_at(faces, at) + 1)
      HCD_TRY(add_face(work, at + 1, count_at(faces, at)));
  }
  return work->nodes.count > before ? close_piece(work, HCD_SHAPE_POLYHEDRON)
                                    : refuse_polyhedron(work);
}

static hcd_status add_curved_cell(converter *work, int type) {
  const hcd_study *study = work->study;
  const hcd_case *stated = study->stated;
  hcd_cell_group pieces = {0};
  const char *name = NULL;
  if (stated->split_cell &&
      !stated->split_cell(stated->user_data, (int)(work->source - study->sources), work->cell, type,
                          work->size, &pieces, &name))
    return hcd_fail_callback(study->context);
  if (pieces.nodes.count > 0)
    return add_pieces(work, &pieces);
  HCD_FAIL(study->context, HCD_ERROR_INPUT,
           "The filter cannot split cell %" PRId64 "%s, a %s of %" PRId64
           " points. Apply Tessellate first, or export linear %s.",
           work->cell, work->source->where,
           name ? name : hcd_format(study->texts, "type %d cell", type), work->size,
           stated->split_cell ? "or Lagrange cells"
                              : "cells. Only the compiled plugin splits curved ones");
}

static hcd_status add_cell(converter *work, int type) {
  static const int32_t box[] = {0, 1, 3, 2, 4, 5, 7, 6};
  static const int32_t quarters[] = {0, 3, 5, 3, 4, 5, 3, 1, 4, 5, 4, 2};
  if (type == HCD_SHAPE_NONE || (type == HCD_SHAPE_POLYGON && work->size < 3))
    return HCD_OK;
  if (is_taken_as_it_is(work, type))
    return add_chain(work, type, work->size);
  if (type == POLY_VERTEX || type == POLY_LINE || type == STRIP) /* each follows its pieces' type */
    return add_chain(work, type - 1, type / 2);
  if (type == HCD_SHAPE_POLYGON)
    return add_pattern(work, HCD_SHAPE_TRIANGLE, 4, 3, quarters);
  if ((type == PIXEL && work->size == 4) || (type == VOXEL && work->size == 8))
    return add_pattern(work, type == PIXEL ? HCD_SHAPE_QUAD : HCD_SHAPE_HEXAHEDRON, 1,
                       (int)work->size, box);
  if ((type == PENTAGONAL_PRISM && work->size == 10) ||
      (type == HEXAGONAL_PRISM && work->size == 12))
    return add_prism(work, (int32_t)work->size / 2);
  return type == HCD_SHAPE_POLYHEDRON ? add_polyhedron(work) : add_curved_cell(work, type);
}

static hcd_status convert_cells(converter *work, hcd_block *block) {
  const hcd_dataset *given = work->source->given;
  HCD_APPEND(work->arena, work->offsets, 0);
  HCD_RESERVE(work->arena, work->nodes, 0);
  HCD_RESERVE(work->arena, work->wholes, 0);
  work->cell = 0;
  for (int k = 0; k < given->group_count; k++)
    for (int64_t row = 0; row < given->groups[k].nodes.count; row++, work->cell++) {
      HCD_TRY(hcd_poll_at(work->study->context, work->cell));
      move_to(work, &given->groups[k].nodes, row);
      HCD_TRY(add_cell(work, hcd_type_of(work->source, work->cell)));
    }
  block->whole_count = work->cell;
  block->wholes = work->wholes.items;
  block->cell_count = work->shapes.count;
  block->shapes = work->shapes.items;
  block->nodes = (hcd_array){work->nodes.items, HCD_INT32};
  block->offsets = (hcd_array){work->offsets.items, HCD_INT64};
  return HCD_OK;
}

/* Gives false unless the dataset's own lists are those of a block. */
static bool borrow_cells(converter *work, hcd_block *block) {
  const hcd_source *source = work->source;
  const hcd_rows *rows = NULL;
  for (int k = 0; k < source->given->group_count; k++)
    if (source->given->groups[k].nodes.count == block->cell_count)
      rows = &source->given->groups[k].nodes;
  if (!rows || !rows->values.data ||
      (!rows->offsets.data && (source->types || hcd_size_of_shape(source->type) <= 0)))
    return false;
  for (int64_t cell = 0; cell < (rows->offsets.data ? rows->count : 1); cell++) {
    move_to(work, rows, cell);
    if (!is_taken_as_it_is(work, hcd_type_of(source, cell)))
      return false;
  }
  block->nodes = rows->values;
  block->offsets = rows->offsets;
  return source->types || source->type != HCD_SHAPE_NONE;
}

static hcd_status make_points(hcd_arena *arena, const hcd_dataset *given, hcd_block *block) {
  hcd_vec *x = NULL;
  HCD_NEW(arena, x, given->point_count);
  block->points = (hcd_array){x, HCD_DOUBLE};
  for (int64_t k = 0; k < given->lattice[2]; k++)
    for (int64_t j = 0; j < given->lattice[1]; j++)
      for (int64_t i = 0; i < given->lattice[0]; i++)
        *x++ = given->ticks[0] && given->ticks[1] && given->ticks[2]
                   ? (hcd_vec){given->ticks[0][i], given->ticks[1][j], given->ticks[2][k]}
                   : hcd_place_in_image(given, i, j, k);
  return HCD_OK;
}

static hcd_status make_block(const hcd_study *study, hcd_source *source) {
  const hcd_dataset *given = source->given;
  hcd_block *block = &source->block;
  const bool is_lattice = hcd_is_lattice(block);
  converter work = {.study = study, .source = source, .arena = &study->problem->arena};
  block->point_count = given->point_count;
  block->points = given->points;
  if (is_lattice && !given->points.data)
    HCD_TRY(make_points(work.arena, given, block));
  if (!is_lattice) {
    /* A dataset may hold a ghost point's original too: one process may have read a parallel file,
     * and ParaView's ghost generator may repeat a point. */
    block->global_ids = given->global_ids;
    block->point_ghosts = source->ghosts[HCD_ON_POINTS];
    HCD_TRY(hcd_check_block(study->context, block)); /* before its points are read */
  }
  block->cell_count = source->counts[HCD_ON_CELLS];
  block->shape = source->types ? HCD_SHAPE_NONE : (hcd_shape)source->type;
  block->shapes = source->types;
  return is_lattice || block->cell_count == 0 || borrow_cells(&work, block)
             ? HCD_OK
             : convert_cells(&work, block);
}

/* A later step would tell the same, but only after a grid's points had been made. */
static hcd_status require_room(const hcd_study *study) {
  double bytes = 0;
  for (int k = 0; k < study->stated->dataset_count; k++) {
    const hcd_source *source = &study->sources[k];
    const int64_t tetrahedra = 6 * source->counts[HCD_ON_CELLS];
    if (source->numbers[HCD_ON_POINTS])
      continue;
    HCD_TRY(hcd_require_count(study->context, source->counts[HCD_ON_POINTS], "points"));
    if (!hcd_is_lattice(&source->block))
      continue;
    bytes += source->given->points.data ? 0 : sizeof(hcd_vec) * (double)source->given->point_count;
    if (k < study->mesh_count && study->stated->route != HCD_ROUTE_STRAIGHT &&
        source->highest == 3 && !source->hides_cells && tetrahedra > HCD_MAX_COUNT)
      HCD_FAIL(study->context, HCD_ERROR_LIMIT,
               "The grid has %" PRId64 " cells once split into tetrahedra, and the limit is %d on "
               "each rank. Use a coarser grid, more ranks, or the Straight route.",
               tetrahedra, HCD_MAX_COUNT);
  }
  return hcd_require_memory(study->context, bytes, "The mesh", HCD_LESS_MEMORY);
}

hcd_status hcd_add_blocks(hcd_study *study) {
  HCD_TRY(require_room(study));
  for (int k = 0; k < study->stated->dataset_count; k++) {
    hcd_source *source = &study->sources[k];
    if (!source->numbers[HCD_ON_POINTS])
      HCD_TRY(make_block(study, source));
    HCD_TRY(hcd_problem_add_block(study->problem, &source->block));
  }
  return HCD_OK;
}
