/* Gathers the corners into nodes, and finds the shape of the fan round each. */
#include "base/parallel.h"
#include "base/sets.h"
#include "base/sort.h"
#include "sharp/window_layout.h"

/* Windows leave a gap this wide behind a flat node, and the error is of its square. */
static const double FLAT_DEFECT = 1e-9;

/* Windows crowd only on smooth surfaces, so only nodes within this angle of flat take any over. */
static const double GENTLE_DEFECT = 0.25;

static hcd_index *node_number(const hcd_layout *layout, hcd_index corner) {
  return &hcd_triangle_of(layout, corner)->node[corner & 3];
}

/* Gives a node to a corner, and to all that a way round its point can reach. */
static hcd_status spread_node(hcd_layout *layout, hcd_index first) {
  hcd_pool *scratch = &layout->mesh->context->scratch;
  HCD_LIST(hcd_index) found = {0};
  HCD_APPEND(scratch, found, first);
  *node_number(layout, first) = layout->node_count;
  for (int64_t k = 0; k < 2 * found.count; k++) {
    const hcd_index corner = hcd_sweep_on(layout, (hcd_sweep){found.items[k / 2], k % 2}).corner;
    if (corner == HCD_NONE || *node_number(layout, corner) != HCD_NONE)
      continue;
    *node_number(layout, corner) = layout->node_count;
    HCD_APPEND(scratch, found, corner);
  }
  layout->node_count++;
  hcd_pool_free(scratch, found.items);
  return HCD_OK;
}

static hcd_status number_nodes(hcd_layout *layout, const bool *is_parted) {
  const hcd_mesh *mesh = layout->mesh;
  hcd_index *parent = NULL;
  bool *has_many = NULL;
  HCD_TRY(hcd_create_sets(&mesh->context->scratch, mesh->point_count, &parent));
  HCD_NEW(&mesh->context->scratch, has_many, mesh->point_count);
  for (hcd_index k = 0; k < mesh->link_count; k++)
    hcd_unite(parent, mesh->links[k].point, mesh->links[k].from[0]);
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    parent[i] = hcd_root_of(parent, i);
    has_many[parent[i]] |= is_parted[i];
  }
  for (hcd_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++) {
      const hcd_index root = parent[mesh->cells[cell].point[k]];
      layout->triangles[cell].node[k] = has_many[root] ? HCD_NONE : root;
    }
  layout->node_count = mesh->point_count;
  for (hcd_index i = 0; i < mesh->point_count; i++)
    for (hcd_index s = mesh->star_start[i]; has_many[parent[i]] && s < mesh->star_start[i + 1]; s++)
      if (*node_number(layout, hcd_corner_at(mesh, mesh->stars[s], i)) == HCD_NONE)
        HCD_TRY(spread_node(layout, hcd_corner_at(mesh, mesh->stars[s], i)));
  hcd_pool_free(&mesh->context->scratch, has_many);
  hcd_pool_free(&mesh->context->scratch, parent);
  return HCD_OK;
}

static hcd_status list_corners(hcd_layout *layout) {
  const hcd_mesh *mesh = layout->mesh;
  HCD_NEW(&mesh->context->scratch, layout->corner_start, layout->node_count + 2);
  HCD_NEW(&mesh->context->scratch, layout->corners, 3 * mesh->cell_count);
  hcd_index *next = layout->corner_start + 1; /* filling a list moves it to the next's start */
  for (hcd_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++)
      next[layout->triangles[cell].node[k] + 1]++;
  hcd_accumulate(layout->node_count, next);
  for (hcd_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++)
      layout->corners[next[layout->triangles[cell].node[k]]++] = 4 * cell + k;
  return HCD_OK;
}

static void add_angle_at(const hcd_layout *layout, hcd_index corner, hcd_angle_sum *sum) {
  const hcd_flat_triangle *triangle = hcd_triangle_of(layout, corner);
  const double side = triangle->length[hcd_end_of(corner) & 3];
  const double scale = 1 / (side * triangle->length[hcd_origin_of(corner) & 3]);
  const double cosine = scale * side * triangle->apex_x[hcd_end_of(corner) & 3];
  const double sine = scale * triangle->twice_area;
  *sum = hcd_add_angle(*sum, cosine, sine);
}

static hcd_fan closed_fan(hcd_angle_sum sum, float *angle) {
  if (sum.turns == 1 && sum.unit.x > 0 && fabs(sum.unit.y) < FLAT_DEFECT)
    return HCD_FAN_FLAT;
  const double surplus = 2 * HCD_HALF_TURN * (sum.turns - 1) + atan2(sum.unit.y + 0.0, sum.unit.x);
  *angle = (float)(2 * HCD_HALF_TURN + surplus);
  if (fabs(surplus) < GENTLE_DEFECT)
    return HCD_FAN_GENTLE;
  return surplus < 0 ? HCD_FAN_CONE : HCD_FAN_SADDLE;
}

static hcd_fan classify(const hcd_layout *layout, const hcd_index *corners, hcd_index count,
                        float *angle) {
  hcd_angle_sum sum = {{1, 0}, 0};
  hcd_index met = 1;
  bool is_closed = false;
  for (int is_forwards = 0; is_forwards < 2 && !is_closed; is_forwards++) {
    hcd_sweep sweep = {corners[0], is_forwards};
    for (; sweep.corner != HCD_NONE && !is_closed; met++) {
      if (hcd_is_degenerate(hcd_triangle_of(layout, sweep.corner)) ||
          hcd_is_branching(layout, hcd_exit_of(sweep)))
        return HCD_FAN_IRREGULAR;
      add_angle_at(layout, sweep.corner, &sum);
      sweep = hcd_sweep_on(layout, sweep);
      is_closed = sweep.corner == corners[0];
    }
    met--;
  }

  if (met != count)
    return HCD_FAN_IRREGULAR;
  return is_closed ? closed_fan(sum, angle) : HCD_FAN_OPEN;
}

static void describe_nodes(const void *data, hcd_range range) {
  const hcd_layout *layout = data;
  for (hcd_index n = range.begin; n < range.end; n++) {
    hcd_node *node = &layout->nodes[n];
    const hcd_index count = layout->corner_start[n + 1] - layout->corner_start[n];
    node->distance = INFINITY;
    if (count > 0)
      node->fan = classify(layout, &layout->corners[layout->corner_start[n]], count, &node->angle);
  }
}

hcd_status hcd_gather_nodes(hcd_layout *layout, const bool *is_parted) {
  hcd_context *context = layout->mesh->context;
  HCD_TRY(number_nodes(layout, is_parted));
  HCD_TRY(hcd_poll(context, 0));
  HCD_TRY(list_corners(layout));
  HCD_NEW(&context->scratch, layout->nodes, layout->node_count);
  return hcd_parallel_for(context, layout->node_count, describe_nodes, layout);
}
