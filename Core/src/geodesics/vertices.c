/* Gathers the corners into vertices, and finds the shape of the fan round each. */
#include "base/disjoint_sets.h"
#include "base/parallel.h"
#include "base/sort.h"
#include "geodesics/unfolding.h"

/* Windows leave a gap this wide behind a flat vertex, and the error is of its square. */
static const double FLAT_DEFECT = 1e-9;

/* Windows crowd only on smooth surfaces, so only vertices within this angle of flat take any over.
 */
static const double GENTLE_DEFECT = 0.25;

static hcd_index *vertex_number(const hcd_unfolding *unfolding, hcd_index corner) {
  return &hcd_triangle_of(unfolding, corner)->vertex[corner & 3];
}

/* Gives a vertex to a corner, and to all that a walk round its point can reach. */
static hcd_status spread_vertex(hcd_unfolding *unfolding, hcd_index first) {
  hcd_arena *scratch = &unfolding->mesh->context->scratch;
  HCD_LIST(hcd_index) found = {0};
  HCD_APPEND(scratch, found, first);
  *vertex_number(unfolding, first) = unfolding->vertex_count;
  for (int64_t k = 0; k < 2 * found.count; k++) {
    const hcd_index corner = hcd_sweep_on(unfolding, (hcd_sweep){found.items[k / 2], k % 2}).corner;
    if (corner == HCD_NONE || *vertex_number(unfolding, corner) != HCD_NONE)
      continue;
    *vertex_number(unfolding, corner) = unfolding->vertex_count;
    HCD_APPEND(scratch, found, corner);
  }
  unfolding->vertex_count++;
  hcd_arena_free(scratch, found.items);
  return HCD_OK;
}

static hcd_status number_vertices(hcd_unfolding *unfolding, const bool *is_parted) {
  const hcd_mesh *mesh = unfolding->mesh;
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
      unfolding->triangles[cell].vertex[k] = has_many[root] ? HCD_NONE : root;
    }
  unfolding->vertex_count = mesh->point_count;
  for (hcd_index i = 0; i < mesh->point_count; i++)
    for (hcd_index s = mesh->star_start[i]; has_many[parent[i]] && s < mesh->star_start[i + 1]; s++)
      if (*vertex_number(unfolding, hcd_corner_at(mesh, mesh->stars[s], i)) == HCD_NONE)
        HCD_TRY(spread_vertex(unfolding, hcd_corner_at(mesh, mesh->stars[s], i)));
  hcd_arena_free(&mesh->context->scratch, has_many);
  hcd_arena_free(&mesh->context->scratch, parent);
  return HCD_OK;
}

static hcd_status list_corners(hcd_unfolding *unfolding) {
  const hcd_mesh *mesh = unfolding->mesh;
  HCD_NEW(&mesh->context->scratch, unfolding->corner_start, unfolding->vertex_count + 2);
  HCD_NEW(&mesh->context->scratch, unfolding->corners, 3 * mesh->cell_count);
  hcd_index *next = unfolding->corner_start + 1; /* filling a list moves it to the next's start */
  for (hcd_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++)
      next[unfolding->triangles[cell].vertex[k] + 1]++;
  hcd_accumulate(unfolding->vertex_count, next);
  for (hcd_index cell = 0; cell < mesh->cell_count; cell++)
    for (int k = 0; k < 3; k++)
      unfolding->corners[next[unfolding->triangles[cell].vertex[k]]++] = 4 * cell + k;
  return HCD_OK;
}

static void add_angle_at(const hcd_unfolding *unfolding, hcd_index corner, hcd_angle_sum *sum) {
  const hcd_flat_triangle *triangle = hcd_triangle_of(unfolding, corner);
  const double side = triangle->length[hcd_end_of(corner) & 3];
  const double scale = 1 / (side * triangle->length[hcd_origin_of(corner) & 3]);
  const double cosine = scale * side * triangle->apex_x[hcd_end_of(corner) & 3];
  const double sine = scale * triangle->twice_area;
  *sum = hcd_add_angle(*sum, cosine, sine);
}

static hcd_vertex_kind kind_of_closed_fan(hcd_angle_sum sum, float *angle) {
  if (sum.turns == 1 && sum.unit.x > 0 && fabs(sum.unit.y) < FLAT_DEFECT)
    return HCD_VERTEX_FLAT;
  const double surplus = 2 * HCD_PI * (sum.turns - 1) + atan2(sum.unit.y + 0.0, sum.unit.x);
  *angle = (float)(2 * HCD_PI + surplus);
  if (fabs(surplus) < GENTLE_DEFECT)
    return HCD_VERTEX_GENTLE;
  return surplus < 0 ? HCD_VERTEX_CONE : HCD_VERTEX_SADDLE;
}

static hcd_vertex_kind classify(const hcd_unfolding *unfolding, const hcd_index *corners,
                                hcd_index count, float *angle) {
  hcd_angle_sum sum = {{1, 0}, 0};
  hcd_index met = 1;
  bool is_closed = false;
  for (int is_forwards = 0; is_forwards < 2 && !is_closed; is_forwards++) {
    hcd_sweep sweep = {corners[0], is_forwards};
    for (; sweep.corner != HCD_NONE && !is_closed; met++) {
      if (hcd_is_degenerate(hcd_triangle_of(unfolding, sweep.corner)) ||
          hcd_is_branching(unfolding, hcd_exit_of(sweep)))
        return HCD_VERTEX_IRREGULAR;
      add_angle_at(unfolding, sweep.corner, &sum);
      sweep = hcd_sweep_on(unfolding, sweep);
      is_closed = sweep.corner == corners[0];
    }
    met--;
  }

  if (met != count)
    return HCD_VERTEX_IRREGULAR;
  return is_closed ? kind_of_closed_fan(sum, angle) : HCD_VERTEX_OPEN;
}

static void describe_vertices(const void *data, hcd_range range) {
  const hcd_unfolding *unfolding = data;
  for (hcd_index n = range.begin; n < range.end; n++) {
    hcd_vertex *vertex = &unfolding->vertices[n];
    const hcd_index count = unfolding->corner_start[n + 1] - unfolding->corner_start[n];
    vertex->distance = INFINITY;
    if (count > 0)
      vertex->kind = classify(unfolding, &unfolding->corners[unfolding->corner_start[n]], count,
                              &vertex->angle);
  }
}

hcd_status hcd_gather_vertices(hcd_unfolding *unfolding, const bool *is_parted) {
  hcd_context *context = unfolding->mesh->context;
  HCD_TRY(number_vertices(unfolding, is_parted));
  HCD_TRY(hcd_poll(context, 0));
  HCD_TRY(list_corners(unfolding));
  HCD_NEW(&context->scratch, unfolding->vertices, unfolding->vertex_count);
  return hcd_parallel_for(context, unfolding->vertex_count, describe_vertices, unfolding);
}
