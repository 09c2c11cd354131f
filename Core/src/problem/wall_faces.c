/* Lists the caller's cells that carry the wall's values. Chosen cells carry their own. A wall of
 * tagged points or of the whole boundary names no cells, so it takes what lies on it: patches, and
 * where there are none the faces, edges and corners of the domain's cells. */
#include "cells/block_cells.h"
#include "cells/centre.h"
#include "problem/run.h"

/* A face lies on another surface if a place amid it is within this share of its width. */
static const double NEARNESS = 0.01;

typedef struct lister {
  const hcd_run *run;
  hcd_grid *grid;
  hcd_wall_samples *samples;
  hcd_piece_shapes *shapes;
  hcd_face_splitter splitter;
  hcd_rounding rounding;
  hcd_wall_tree wall;    /* that the distance was measured to */
  hcd_wall_tree covered; /* the pieces of earlier passes, on all ranks */
} lister;

static hcd_vec inward_of(const hcd_triangle *shape, const hcd_vec *cell_mean) {
  const hcd_vec along = hcd_subtract(shape->corner[1], shape->corner[0]);
  const hcd_vec normal = hcd_area_of(shape);
  if (!cell_mean) /* a patch's normals point out of the mesh */
    return hcd_scale(-1, hcd_normalise(normal));
  const hcd_vec to_cell = hcd_subtract(*cell_mean, hcd_middle_of(shape));
  return hcd_normalise(hcd_is_segment(shape) ? hcd_cross(along, hcd_cross(to_cell, along))
                                             : hcd_scale(hcd_dot(to_cell, normal), normal));
}

static hcd_status add_piece(const lister *work, hcd_face_piece piece, hcd_vec mean, uint64_t key,
                            const hcd_vec *cell_mean) {
  hcd_piece_shape shape = {.key = key};
  for (int k = 0; k < 3; k++) {
    const bool is_mean = piece.corner[k] == HCD_NONE;
    shape.triangle.corner[k] = is_mean ? mean : work->grid->points.items[piece.corner[k]];
    shape.key += is_mean ? 0 : hcd_hash(hcd_hash_place(shape.triangle.corner[k]));
  }
  if (piece.corner[1] == piece.corner[2]) /* a segment, whichever end it repeats */
    shape.key = key;
  shape.inward = inward_of(&shape.triangle, cell_mean);
  HCD_APPEND(&work->run->result->arena, work->samples->pieces, piece);
  HCD_APPEND(&work->grid->arena, *work->shapes, shape);
  work->samples->holds_wall[piece.block] = true;
  return HCD_OK;
}

static hcd_status add_nodes(const lister *work, hcd_nodes nodes, hcd_face_piece *piece) {
  piece->face = hcd_cell_count(&work->samples->faces);
  return hcd_add_cell(&work->run->result->arena, &work->samples->faces, (hcd_cell_entry){0}, nodes);
}

static hcd_status add_face(lister *work, hcd_face_piece piece, hcd_nodes face,
                           const hcd_vec *cell_mean) {
  const hcd_vec *x = work->grid->points.items;
  uint64_t key = 0;
  for (int k = 0; k < face.size; k++)
    key += hcd_hash_place(x[face.at[k]]);
  if (face.size <= 3) {
    for (int k = 0; k < 3; k++)
      piece.corner[k] = face.at[k < face.size ? k : face.size - 1];
    return add_piece(work, piece, (hcd_vec){0}, key, cell_mean);
  }
  const hcd_fan fan = hcd_fan_of(x, face);
  work->splitter.triangles.count = 0;
  HCD_TRY(fan.is_unfolded ? add_nodes(work, face, &piece)
                          : hcd_split_face(&work->splitter, face, false));
  for (int k = 0; fan.is_unfolded && k < face.size; k++) {
    memcpy(piece.corner, (hcd_index[]){face.at[k], face.at[(k + 1) % face.size], HCD_NONE},
           sizeof piece.corner);
    HCD_TRY(add_piece(work, piece, fan.mean, key, cell_mean));
  }
  const bool is_flipped = work->splitter.is_reversed;
  for (int64_t k = 0; k < work->splitter.triangles.count; k++) {
    const hcd_index *p = work->splitter.triangles.items[k].point;
    memcpy(piece.corner, (hcd_index[]){p[0], p[1 + is_flipped], p[2 - is_flipped]},
           sizeof piece.corner);
    HCD_TRY(add_piece(work, piece, fan.mean, key, cell_mean));
  }
  return HCD_OK;
}

/* Its centre is its own foot. */
static hcd_status add_solid(lister *work, hcd_face_piece piece, const hcd_cell_list *cell) {
  const hcd_vec mean = hcd_mean_of(work->grid->points.items, hcd_nodes_of(cell, 0));
  for (hcd_face face = {0}; hcd_next_face(cell, 0, &face);)
    HCD_TRY(add_face(work, piece, face.nodes, &mean));
  HCD_TRY(add_nodes(work, hcd_nodes_of(cell, 0), &piece));
  piece.corner[0] = piece.corner[1] = piece.corner[2] = HCD_NONE;
  return add_piece(work, piece, mean, hcd_hash_place(mean), NULL);
}

/* Sets `has_tags` for the chosen points that are the domain's own, and leaves them out. */
static hcd_status add_chosen(lister *work, bool *has_tags) {
  const hcd_input *input = &work->run->problem->input;
  hcd_cell_list cell = {0};
  for (int64_t k = 0; k < input->choices.count; k++) {
    HCD_TRY(hcd_poll_at(work->run->context, k));
    const hcd_choice choice = input->choices.items[k];
    const hcd_block *block = &input->blocks.items[choice.block];
    const hcd_placement *place = &work->run->result->placements[choice.block];
    hcd_face_piece piece = {.block = choice.block, .cell = HCD_NONE};
    if (choice.kind == HCD_WALL_POINTS && place->is_of_domain && work->grid->dimension > 0)
      *has_tags = true;
    else if (choice.kind == HCD_WALL_POINTS)
      HCD_TRY(add_face(work, piece,
                       (hcd_nodes){&(hcd_index){place->first_point + choice.number}, 1}, NULL));
    if (choice.kind != HCD_WALL_CELLS || hcd_shape_in_block(block, choice.number) == HCD_SHAPE_NONE)
      continue;
    cell.entries.count = cell.nodes.count = 0;
    HCD_TRY(hcd_read_cell(&work->grid->arena, block, choice.number, place->first_point,
                          (hcd_cell_entry){0}, &cell));
    piece.cell = hcd_chosen_cell(work->run, choice);
    if (hcd_cell_count(&cell) > 0)
      HCD_TRY(hcd_dimension_of(hcd_shape_of(&cell, 0)) == 3
                  ? add_solid(work, piece, &cell)
                  : add_face(work, piece, hcd_nodes_of(&cell, 0), NULL));
  }
  return HCD_OK;
}

/* A chosen point of the domain's blocks that no cell uses is no cell's corner. */
static hcd_status add_unused_tags(lister *work) {
  const hcd_input *input = &work->run->problem->input;
  for (int64_t k = 0; k < input->choices.count; k++) {
    const hcd_choice choice = input->choices.items[k];
    const hcd_placement *place = &work->run->result->placements[choice.block];
    const hcd_index point = place->first_point + choice.number;
    if (choice.kind == HCD_WALL_POINTS && place->is_of_domain &&
        !hcd_has_flag(work->grid, point, HCD_POINT_USED))
      HCD_TRY(add_face(work, (hcd_face_piece){.block = choice.block, .cell = HCD_NONE},
                       (hcd_nodes){&point, 1}, NULL));
  }
  return HCD_OK;
}

static bool lies_on(const lister *work, const hcd_wall_tree *surface, hcd_nodes face) {
  const hcd_vec *x = work->grid->points.items;
  const hcd_vec mean = hcd_mean_of(x, face);
  double width = face.size > 1 ? INFINITY : 0;
  for (int k = 0; face.size > 1 && k < face.size; k++) {
    const hcd_triangle blade = {{x[face.at[k]], x[face.at[(k + 1) % face.size]], mean}};
    const double length = hcd_distance(blade.corner[0], blade.corner[1]);
    width = hcd_min(face.size > 2 ? hcd_length(hcd_area_of(&blade)) / length : length, width);
  }
  const double reach =
      NEARNESS * width + 2 * hcd_rounding_radius(&work->rounding, mean) + HCD_ARITHMETIC_ERROR;
  return surface->tree.item_count > 0 &&
         hcd_find_nearest_within(surface, mean, 0, reach).item != HCD_NONE;
}

static bool has_corners_on_wall(const lister *work, hcd_nodes face) {
  const double *distance = work->run->result->fields[HCD_FIELD_DISTANCE];
  for (int k = 0; k < face.size; k++)
    if (!(distance[face.at[k]] <=
          work->grid->unit * 2 *
              hcd_rounding_radius(&work->rounding, work->grid->points.items[face.at[k]])))
      return false;
  return true;
}

static hcd_status offer(lister *work, hcd_face_piece piece, hcd_nodes face, const hcd_nodes *cell) {
  if (!has_corners_on_wall(work, face) || lies_on(work, &work->covered, face) ||
      (face.size > 1 && !lies_on(work, &work->wall, face)))
    return HCD_OK;
  const hcd_vec mean = hcd_mean_of(work->grid->points.items, cell ? *cell : face);
  return add_face(work, piece, face, cell ? &mean : NULL);
}

/* Offers a cell's sides of one dimension. */
static hcd_status offer_sides(lister *work, hcd_face_piece piece, hcd_index cell, int dimension) {
  const hcd_cell_list *domain = &work->grid->lists[HCD_DOMAIN];
  const hcd_nodes nodes = hcd_nodes_of(domain, cell);
  bool touches_wall = false;
  for (int k = 0; k < nodes.size; k++)
    touches_wall |=
        nodes.at[k] != HCD_NONE && has_corners_on_wall(work, (hcd_nodes){&nodes.at[k], 1});
  for (hcd_face face = {0}; touches_wall && hcd_next_face(domain, cell, &face);)
    for (int k = 0; k < (dimension == 2 || face.nodes.size == 2 ? 1 : face.nodes.size); k++) {
      const hcd_index edge[2] = {face.nodes.at[k], face.nodes.at[(k + 1) % face.nodes.size]};
      HCD_TRY(offer(work, piece, dimension == 2 ? face.nodes : (hcd_nodes){edge, dimension ? 2 : 1},
                    &nodes));
    }
  return HCD_OK;
}

static hcd_status take_pass(lister *work, hcd_list_kind kind, int dimension) {
  hcd_arena *scratch = &work->run->context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  const hcd_cell_list *cells = &work->grid->lists[kind];
  const hcd_placement *places = work->run->result->placements;
  hcd_piece_shapes all = *work->shapes;
  HCD_ALLGATHER_LIST(scratch, all);
  HCD_TRY(hcd_build_bvh_of(scratch, (hcd_index)all.count, all.items, sizeof *all.items,
                           &work->covered.tree));
  hcd_face_piece piece = {0};
  for (hcd_index cell = 0; cell < hcd_cell_count(cells); cell++) {
    HCD_TRY(hcd_poll_at(work->run->context, cell));
    piece.cell = cells->entries.items[cell].tag;
    while (piece.cell >= places[piece.block].first_cell + places[piece.block].cell_count)
      piece.block++;
    if (kind == HCD_DOMAIN)
      HCD_TRY(offer_sides(work, piece, cell, dimension));
    else if (hcd_dimension_of(hcd_shape_of(cells, cell)) == dimension)
      HCD_TRY(offer(work, piece, hcd_nodes_of(cells, cell), NULL));
  }
  hcd_arena_rewind(scratch, checkpoint);
  return HCD_OK;
}

hcd_status hcd_list_wall_faces(const hcd_run *run, hcd_grid *grid, hcd_piece_shapes *shapes) {
  lister work = {.run = run,
                 .grid = grid,
                 .samples = &run->result->samples,
                 .shapes = shapes,
                 .splitter = {.grid = grid},
                 .rounding = hcd_coarser_rounding(grid->rounding, grid->patch_rounding)};
  bool names_no_cells = run->problem->is_whole_boundary;
  HCD_NEW(&run->result->arena, work.samples->holds_wall, run->result->block_count);
  HCD_TRY(add_chosen(&work, &names_no_cells));
  HCD_TRY(hcd_on_any_rank(run->context, &names_no_cells));
  if (names_no_cells || hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE))
    HCD_TRY(hcd_read_domain(grid, &run->problem->input, run->result->placements, true));
  if (!names_no_cells)
    return HCD_OK;
  hcd_triangles wall = run->wall_triangles;
  if (run->result->report.was_gathered)
    HCD_ALLGATHER_LIST(&grid->arena, wall);
  HCD_TRY(hcd_build_bvh(&grid->arena, (hcd_index)wall.count, wall.items, &work.wall.tree));
  if (run->problem->is_whole_boundary)
    HCD_TRY(take_pass(&work, HCD_LOWER_CELLS, grid->dimension - 1));
  for (int dimension = grid->dimension - 1; dimension >= 0; dimension--)
    HCD_TRY(take_pass(&work, HCD_DOMAIN, dimension));
  return add_unused_tags(&work);
}
