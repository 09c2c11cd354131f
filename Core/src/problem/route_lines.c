/* The route along a mesh of lines. Lines are joined wherever their points coincide. */
#include "problem/run.h"

#include <inttypes.h>

typedef struct network {
  hcd_run *run;
  hcd_line_graph *graph; /* its first nodes are the grid's points, and its first lines the cells */
  hcd_keyed_list seeds;  /* the nodes amid lines, by their line */
  hcd_keyed_list solids; /* the lines that are wall, by hcd_pair_key, with their labels */
} network;

static hcd_status refuse_what_needs_cells(const hcd_run *run) {
  const hcd_cell_list *lists = run->grid.lists;
  if (hcd_cell_count(&lists[HCD_OBSTACLES]) + hcd_cell_count(&lists[HCD_PERIODIC_SIDES]) +
          run->problem->periods.count >
      0)
    HCD_FAIL(
        run->context, HCD_ERROR_INPUT,
        "A mesh of lines takes no obstacles and no periods. Delete the lines that are blocked, "
        "or repeat the mesh (in ParaView, by Transform and Append Datasets).");
  if (hcd_asks_for(run, HCD_OUTPUT_SIGNED_DISTANCE))
    HCD_FAIL(run->context, HCD_ERROR_INPUT,
             "Along lines a wall has no inside, so the distance has no sign. Leave the signed "
             "distance out, or take the Straight route to a closed surface.");
  return HCD_OK;
}

static hcd_status refuse_wall(hcd_context *context) {
  HCD_FAIL(context, HCD_ERROR_INPUT,
           "On a mesh of lines the wall must be points, or some of those lines. Give the points "
           "where this wall crosses them (in ParaView, by Slice), or take the Straight route.");
}

static hcd_status build_graph(const network *net) {
  hcd_grid *grid = &net->run->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  for (hcd_index i = 0; i < hcd_point_count(grid); i++) {
    grid->flags.items[i] |= hcd_has_flag(grid, i, HCD_POINT_USED) ? HCD_POINT_RIM : 0;
    HCD_APPEND(&grid->arena, net->graph->nodes,
               (hcd_graph_node){grid->points.items[i], INFINITY, HCD_NONE, i, HCD_NO_LABEL});
  }
  HCD_TRY(hcd_find_coincident_points(grid));
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    const hcd_index *end = hcd_nodes_of(domain, cell).at;
    HCD_APPEND(&grid->arena, net->graph->lines,
               (hcd_line){.end = {grid->locations.items[end[0]], grid->locations.items[end[1]]}});
  }
  return HCD_OK;
}

static void put_on_wall(const network *net, hcd_index number, int32_t label) {
  hcd_graph_node *node = &net->graph->nodes.items[number];
  net->run->result->report.wall_face_count += node->distance > 0;
  node->label = node->distance > 0 || label < node->label ? label : node->label;
  node->distance = 0;
}

/* The boundary of a network is its free ends. */
static hcd_status choose_free_ends(const network *net) {
  hcd_index *neighbours = NULL; /* the only one + 1, or 0 for none, or HCD_NONE for several */
  HCD_NEW(&net->run->context->scratch, neighbours, net->graph->nodes.count);
  for (int64_t k = 0; k < 2 * net->graph->lines.count; k++) {
    const hcd_index own = net->graph->lines.items[k / 2].end[k % 2];
    const hcd_index other = net->graph->lines.items[k / 2].end[1 - k % 2];
    if (own != other)
      neighbours[own] = neighbours[own] == 0 || neighbours[own] == other + 1 ? other + 1 : HCD_NONE;
  }
  for (hcd_index i = 0; i < net->graph->nodes.count; i++)
    if (neighbours[i] > 0)
      put_on_wall(net, i, 0);
  return HCD_OK;
}

/* A point that is no point of the mesh goes to the nearest line, if that is within its length. */
static hcd_status plant_seeds(network *net, const hcd_keyed_list *seeds, int64_t *lost_count) {
  hcd_grid *grid = &net->run->grid;
  hcd_arena *scratch = &net->run->context->scratch;
  const hcd_index line_count = (hcd_index)net->graph->lines.count;
  hcd_triangle *shapes = NULL;
  hcd_wall_tree lines = {0};
  HCD_NEW(scratch, shapes, line_count);
  for (hcd_index k = 0; k < line_count; k++) {
    const hcd_index *end = net->graph->lines.items[k].end;
    shapes[k] = hcd_triangle_at(grid->points.items, (hcd_index[]){end[0], end[1], end[1]});
  }
  HCD_TRY(hcd_build_bvh(scratch, line_count, shapes, &lines.tree));
  for (int64_t k = 0; k < seeds->count; k++) {
    const hcd_vec x = grid->points.items[seeds->items[k].key];
    const hcd_nearest nearest = hcd_find_nearest(&lines, x, 0);
    const hcd_index line = lines.tree.given_as[nearest.item];
    const hcd_index node = (hcd_index)net->graph->nodes.count;
    if (hcd_length(nearest.offset) > hcd_longest_side(&shapes[line])) {
      ++*lost_count;
      continue;
    }
    HCD_APPEND(&grid->arena, net->graph->nodes,
               (hcd_graph_node){hcd_add(x, nearest.offset), INFINITY, HCD_NONE, node, 0});
    put_on_wall(net, node, seeds->items[k].item);
    HCD_APPEND(scratch, net->seeds, (hcd_keyed){(uint64_t)line, node});
    for (int end = 0; end < 2; end++)
      HCD_APPEND(&grid->arena, net->graph->lines,
                 (hcd_line){.end = {node, net->graph->lines.items[line].end[end]}});
  }
  return hcd_sort_list(net->run->context, &net->seeds);
}

/* The lowest label wins, as at the nodes. */
static hcd_status mark_solids(const network *net) {
  hcd_context *context = net->run->context;
  hcd_keyed_list lines = {0};
  for (hcd_index k = 0; net->solids.count > 0 && k < net->graph->lines.count; k++) {
    const hcd_index *end = net->graph->lines.items[k].end;
    HCD_APPEND(&context->scratch, lines, (hcd_keyed){hcd_pair_key(end[0], end[1]), k});
  }
  HCD_TRY(hcd_sort_list(context, &lines));
  for (int64_t k = 0; k < net->solids.count; k++) {
    const hcd_keyed solid = net->solids.items[k];
    if (hcd_look_up(&lines, solid.key) == HCD_NONE)
      return refuse_wall(context);
    for (int64_t at = hcd_lower_bound(&lines, solid.key), end = hcd_run_end(&lines, at); at < end;
         at++) {
      hcd_line *line = &net->graph->lines.items[lines.items[at].item];
      line->label = line->is_wall && line->label < solid.item ? line->label : solid.item;
      line->is_wall = true;
    }
  }
  return HCD_OK;
}

/* Leaves in `seeds` the points that are none of the mesh's, with their labels. */
static hcd_status take_chosen(network *net, const hcd_cell_list *cells, hcd_keyed_list *seeds) {
  const hcd_grid *grid = &net->run->grid;
  const hcd_index *locations = grid->locations.items;
  hcd_arena *scratch = &net->run->context->scratch;
  for (hcd_index cell = 0; cell < hcd_cell_count(cells); cell++) {
    const hcd_nodes nodes = hcd_nodes_of(cells, cell);
    const int32_t label = cells->entries.items[cell].tag;
    if (!hcd_is_on_mesh(grid, nodes)) {
      if (nodes.size > 1)
        return refuse_wall(net->run->context);
      HCD_APPEND(scratch, *seeds, (hcd_keyed){(uint64_t)nodes.at[0], label});
      continue;
    }
    for (int k = 0; k < nodes.size; k++)
      put_on_wall(net, locations[nodes.at[k]], label);
    if (nodes.size == 2)
      HCD_APPEND(scratch, net->solids,
                 (hcd_keyed){hcd_pair_key(locations[nodes.at[0]], locations[nodes.at[1]]), label});
  }
  return HCD_OK;
}

static hcd_status place_wall(network *net) {
  const hcd_run *run = net->run;
  hcd_keyed_list seeds = {0};
  int64_t lost_count = 0;
  if (hcd_cell_count(&run->grid.lists[HCD_WALL_REGIONS]) > 0)
    return refuse_wall(run->context);
  if (run->problem->is_whole_boundary)
    HCD_TRY(choose_free_ends(net));
  for (int kind = HCD_WALL_CELLS; kind <= HCD_WALL_POINTS; kind++)
    HCD_TRY(take_chosen(net, &run->grid.lists[kind], &seeds));
  HCD_TRY(mark_solids(net));
  if (seeds.count > 0)
    HCD_TRY(plant_seeds(net, &seeds, &lost_count));
  const bool has_wall = run->result->report.wall_face_count > 0;
  if (!has_wall && lost_count == 0)
    HCD_FAIL(run->context, HCD_ERROR_NO_WALL,
             "The wall is empty, or it is the free ends of lines that have none. Choose points, or "
             "take the Straight route to a wall elsewhere.");
  if (lost_count == 0)
    return HCD_OK;
  hcd_set_error(run->context,
                "The wall lies off the lines at %" PRId64
                " point%s, by more than the nearest line's "
                "length. Move the wall onto them, or take the Straight route.",
                lost_count, hcd_plural(lost_count));
  hcd_warn(&run->result->warnings, "%s Those points were left out.", run->context->error);
  return has_wall ? HCD_OK : HCD_ERROR_NO_WALL;
}

/* The path from `x` that goes straight to a node, and on from there. */
static hcd_path_end end_through(const network *net, hcd_vec x, hcd_index number) {
  const hcd_graph_node *nodes = net->graph->nodes.items;
  if (number == HCD_NONE || nodes[number].distance == INFINITY)
    return hcd_no_path_end(NAN);
  return (hcd_path_end){nodes[number].distance + hcd_distance(x, nodes[number].place),
                        nodes[nodes[number].foot].place, nodes[number].label};
}

static hcd_status write_points(const network *net) {
  const hcd_run *run = net->run;
  const hcd_graph_node *nodes = net->graph->nodes.items;
  hcd_result *result = run->result;
  int64_t cut_off_count = 0;
  HCD_TRY(hcd_make_point_arrays(run));
  for (hcd_index i = 0; i < run->grid.own_point_count; i++) {
    const hcd_index node = run->grid.locations.items[i];
    if (node == HCD_NONE)
      continue;
    const hcd_path_end end = end_through(net, nodes[node].place, node);
    result->is_original[i] = node == i;
    cut_off_count += node == i && isnan(end.distance);
    hcd_store_at_point(run, i, run->grid.unit, &end);
    if (result->fields[HCD_FIELD_SHORTEST_WAY])
      result->fields[HCD_FIELD_SHORTEST_WAY][i] = result->fields[HCD_FIELD_DISTANCE][i];
    const hcd_index previous = nodes[node].previous == HCD_NONE ? node : nodes[node].previous;
    if (result->fields[HCD_FIELD_DIRECTION] && !isnan(end.distance))
      hcd_store_vec(hcd_normalise(hcd_subtract(nodes[node].place, nodes[previous].place)),
                    &result->fields[HCD_FIELD_DIRECTION][3 * (size_t)i]);
  }
  if (cut_off_count > 0)
    hcd_warn(&result->warnings,
             "%" PRId64
             " point%s cannot reach the wall along the lines, and get NaN. Lines that only "
             "cross or touch are not joined: give them a point in common, or each part a wall.",
             cut_off_count, hcd_plural(cut_off_count));
  return HCD_OK;
}

static hcd_path_end end_amid_line(const network *net, hcd_index line, hcd_vec x) {
  const hcd_index *ends = net->graph->lines.items[line].end;
  const hcd_keyed_list *seeds = &net->seeds;
  if (net->graph->lines.items[line].is_wall)
    return (hcd_path_end){0, x, net->graph->lines.items[line].label};
  hcd_path_end best = end_through(net, x, ends[0]);
  hcd_path_end other = end_through(net, x, ends[1]);
  for (int64_t k = hcd_lower_bound(seeds, (uint64_t)line);; k++) {
    best = other.distance < best.distance ? other : best;
    if (!seeds->items || k == seeds->count || seeds->items[k].key != (uint64_t)line)
      return best;
    other = end_through(net, x, seeds->items[k].item);
  }
}

static hcd_vec span_of(const network *net, hcd_index line) {
  const hcd_index *end = net->graph->lines.items[line].end;
  return hcd_subtract(net->graph->nodes.items[end[1]].place, net->graph->nodes.items[end[0]].place);
}

/* The centre of a polyline lies half way along it. */
static void write_cells(const network *net) {
  const hcd_grid *grid = &net->run->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  const hcd_cell_list *vertices = &grid->lists[HCD_LOWER_CELLS];
  const hcd_graph_node *nodes = net->graph->nodes.items;
  for (hcd_index line = 0, last = 0; line < hcd_cell_count(domain); line = last) {
    const hcd_index cell = domain->entries.items[line].tag;
    double rest = 0;
    for (; last < hcd_cell_count(domain) && domain->entries.items[last].tag == cell; last++)
      rest += hcd_length(span_of(net, last)) / 2;
    for (; line + 1 < last && rest > hcd_length(span_of(net, line)); line++)
      rest -= hcd_length(span_of(net, line));
    const hcd_path_end end =
        end_amid_line(net, line,
                      hcd_add_scaled(nodes[net->graph->lines.items[line].end[0]].place, rest,
                                     hcd_normalise(span_of(net, line))));
    hcd_store_at_cell(net->run, cell, grid->unit, &end);
  }
  for (hcd_index vertex = 0; vertex < hcd_cell_count(vertices); vertex++) {
    const hcd_index point = hcd_nodes_of(vertices, vertex).at[0];
    const hcd_index node = grid->locations.items[point];
    const hcd_path_end end = end_through(net, nodes[node == HCD_NONE ? point : node].place, node);
    hcd_store_at_cell(net->run, vertices->entries.items[vertex].tag, grid->unit, &end);
  }
}

hcd_status hcd_go_along_lines(hcd_run *run) {
  network net = {.run = run, .graph = &run->line_graph};
  HCD_TRY(refuse_what_needs_cells(run));
  HCD_TRY(build_graph(&net));
  HCD_TRY(place_wall(&net));
  HCD_TRY(hcd_begin_stage(run->context, HCD_STAGE_MARCH));
  HCD_TRY(hcd_measure_along_lines(run->context, net.graph));
  if (run->problem->tracer)
    return hcd_fill_tracer(run);
  HCD_TRY(write_points(&net));
  HCD_TRY(hcd_make_cell_arrays(run));
  if (hcd_asks_for(run, HCD_OUTPUT_CELL_DISTANCE))
    write_cells(&net);
  run->result->report.correction = HCD_CORRECTION_SHARP;
  return hcd_begin_stage(run->context, HCD_STAGE_DONE);
}
