/* Free triangles: the curves in which they cut a surface, or their outline in a flat mesh's plane.
 */
#include "base/sort.h"
#include "wall/lay_on_surface_steps.h"

typedef struct blade {
  const hcd_free_part *part;
  hcd_vec normal;
  double radius; /* round its first corner */
} blade;

/* Lays what lies over `frame` of a segment in the cell's plane. */
static hcd_status lay_clipped(hcd_laying *job, const blade *knife, hcd_index item, hcd_vec a,
                              hcd_vec b, const hcd_triangle *frame) {
  const hcd_span span = hcd_clip_to_prism((hcd_span){0, 1}, a, b, frame, job->noise);
  if (span.from <= span.to)
    HCD_APPEND(job->work, job->laid,
               hcd_part_in(job, item, hcd_place_along(a, b, span.from),
                           hcd_place_along(a, b, span.to), knife->part->label));
  return HCD_OK;
}

/* Where a plane meets a triangle's outline. Gives the number of places: 3 if it holds them all. */
static int meet_plane(const hcd_triangle *triangle, hcd_vec origin, hcd_vec normal, double noise,
                      hcd_vec met[3]) {
  double height[3];
  for (int k = 0; k < 3; k++) {
    height[k] = hcd_dot(hcd_subtract(triangle->corner[k], origin), normal);
    height[k] = fabs(height[k]) <= noise ? 0 : height[k];
  }
  int count = 0;
  for (int k = 0; k < 3; k++) {
    /* From below to above, so that the triangle beyond the side finds the very same place. */
    const int low = height[k] < 0 ? k : (k + 1) % 3;
    const int high = height[k] < 0 ? (k + 1) % 3 : k;
    if (height[k] == 0)
      met[count++] = triangle->corner[k];
    else if (height[low] < 0 && height[high] > 0)
      met[count++] = hcd_place_along(triangle->corner[low], triangle->corner[high],
                                     height[low] / (height[low] - height[high]));
  }
  return count;
}

static hcd_status cut_cell(hcd_laying *job, const blade *knife, hcd_index item) {
  const hcd_triangle *cell = &job->tree.triangles[item];
  const hcd_triangle *shape = &knife->part->shape;
  hcd_vec met[3];
  const int count = meet_plane(cell, shape->corner[0], knife->normal, job->noise, met);
  if (count < 3)
    return count ? lay_clipped(job, knife, item, met[0], met[count - 1], shape) : HCD_OK;
  for (int k = 0; k < 3; k++) { /* they lie in one plane: the outline of their overlap */
    HCD_TRY(lay_clipped(job, knife, item, cell->corner[k], cell->corner[(k + 1) % 3], shape));
    HCD_TRY(lay_clipped(job, knife, item, shape->corner[k], shape->corner[(k + 1) % 3], cell));
  }
  return HCD_OK;
}

static hcd_status cut_box(hcd_laying *job, const blade *knife, hcd_index number) {
  const hcd_box *box = &job->tree.boxes[number];
  double thickness = job->noise;
  for (int k = 0; k < 3; k++)
    thickness += box->half[k] * fabs(hcd_dot(box->axis[k], knife->normal));
  const hcd_vec corner = knife->part->shape.corner[0];
  if (fabs(hcd_dot(hcd_subtract(box->centre, corner), knife->normal)) > thickness ||
      hcd_box_squared_distance(box, corner) > knife->radius * knife->radius)
    return HCD_OK;
  if (number < job->tree.first_leaf) {
    HCD_TRY(cut_box(job, knife, 2 * number));
    return cut_box(job, knife, 2 * number + 1);
  }
  for (hcd_index item = box->begin; item < box->end; item++)
    HCD_TRY(cut_cell(job, knife, item));
  return HCD_OK;
}

/* `edges` holds 3 * part + corner for each side. One with triangles on both hands is no outline,
 * whichever way they turn and however often they are repeated. */
static hcd_status lay_outline(hcd_laying *job, const hcd_free_part *parts, hcd_index count,
                              hcd_keyed *edges) {
  HCD_TRY(hcd_sort(job->mesh->context, count, edges));
  for (hcd_index first = 0, next = 0; first < count; first = next) {
    const hcd_free_part *part = &parts[edges[first].item / 3];
    const hcd_vec a = part->shape.corner[edges[first].item % 3];
    const hcd_vec b = part->shape.corner[(edges[first].item + 1) % 3];
    const hcd_vec left = hcd_cross(job->mesh->normal, hcd_subtract(b, a));
    bool has_hand[2] = {false, false};
    for (; next < count && edges[next].key == edges[first].key; next++) {
      const hcd_vec apex = parts[edges[next].item / 3].shape.corner[(edges[next].item + 2) % 3];
      has_hand[hcd_dot(hcd_subtract(apex, a), left) > 0] = true;
    }
    if (!has_hand[0] || !has_hand[1])
      HCD_TRY(hcd_lay_segment(job, a, b, part->label));
  }
  return HCD_OK;
}

hcd_status hcd_lay_triangles(hcd_laying *job, hcd_index count, const hcd_free_part *parts) {
  const hcd_mesh *mesh = job->mesh;
  const hcd_vec far = hcd_farthest_corner(mesh->bounds);
  const double thickness = 2 * mesh->flatness + job->noise + HCD_MESHING_TOLERANCE * mesh->size +
                           hcd_rounding_along(&mesh->patch_rounding, far, mesh->normal);
  HCD_LIST(hcd_keyed) edges = {0};
  for (hcd_index k = 0; k < count; k++) {
    if (k % 256 == 0)
      HCD_TRY(hcd_poll(mesh->context, 0));
    const hcd_triangle *shape = &parts[k].shape;
    const blade knife = {&parts[k], hcd_unit_normal_of(shape),
                         hcd_longest_side(shape) + job->noise};
    if (hcd_squared_length(knife.normal) == 0)
      continue;
    if (mesh->is_curved) {
      HCD_TRY(cut_box(job, &knife, 1));
      continue;
    }
    hcd_vec met[3];
    const int met_count = meet_plane(shape, mesh->points[0], mesh->normal, thickness, met);
    if (met_count == 1 || met_count == 2)
      HCD_TRY(hcd_lay_segment(job, met[0], met[met_count - 1], parts[k].label));
    for (int corner = 0; met_count == 3 && corner < 3; corner++) {
      const uint64_t key =
          hcd_hash_place(shape->corner[corner]) + hcd_hash_place(shape->corner[(corner + 1) % 3]);
      HCD_APPEND(job->work, edges, (hcd_keyed){key, 3 * k + corner});
    }
  }
  return edges.count ? lay_outline(job, parts, (hcd_index)edges.count, edges.items) : HCD_OK;
}
