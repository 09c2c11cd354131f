#include "sign/soup.h"

#include "base/disjoint_sets.h"
#include "base/match_points.h"

/* Two corners are one within this share of the shortest edge at either. */
static const double SAME_CORNER = 2e-3;

typedef struct corner_set {
  hcd_vec *places; /* [3 * faces] */
  float *reach;    /* [3 * faces], for the first corner at each place */
  hcd_index *same; /* sets of corners */
} corner_set;

static bool is_face(const hcd_triangle *shape, bool are_triangles) {
  return hcd_is_segment(shape) != are_triangles && hcd_measure_of(shape) > 0;
}

static double shortest_edge_at(const hcd_triangle *shape, int corner) {
  const hcd_vec *x = shape->corner;
  return hcd_is_segment(shape) ? hcd_distance(x[0], x[1])
                               : hcd_min(hcd_distance(x[corner], x[(corner + 1) % 3]),
                                         hcd_distance(x[corner], x[(corner + 2) % 3]));
}

static hcd_status merge_corners(hcd_context *context, const hcd_wall_shapes *faces) {
  const hcd_allocation *checkpoint = context->scratch.newest;
  const hcd_index count = 3 * (hcd_index)faces->count;
  corner_set corners = {0};
  hcd_keyed_list keys = {0};
  hcd_keyed_list firsts = {0};
  HCD_NEW(&context->scratch, corners.places, count);
  HCD_NEW(&context->scratch, corners.reach, count);
  HCD_TRY(hcd_create_sets(&context->scratch, count, &corners.same));
  HCD_RESERVE(&context->scratch, keys, count);
  for (hcd_index k = 0; k < count; k++) {
    corners.places[k] = faces->items[k / 3].triangle.corner[k % 3];
    corners.reach[k] =
        (float)(SAME_CORNER * shortest_edge_at(&faces->items[k / 3].triangle, k % 3));
    keys.items[keys.count++] = (hcd_keyed){hcd_hash_place(corners.places[k]), k};
  }
  HCD_TRY(hcd_sort_list(context, &keys));
  for (int64_t first = 0, end = 0; first < count; first = end) {
    const hcd_index corner = keys.items[first].item;
    end = hcd_run_end(&keys, first);
    for (int64_t k = first + 1; k < end; k++) {
      hcd_unite(corners.same, corner, keys.items[k].item);
      corners.reach[corner] = fminf(corners.reach[corner], corners.reach[keys.items[k].item]);
    }
    HCD_APPEND(&context->scratch, firsts, keys.items[first]);
  }
  hcd_matcher matcher = {.points = corners.places, .largest_gaps = corners.reach};
  HCD_TRY(hcd_open_matcher(&context->scratch, firsts, &matcher));
  for (int64_t k = 0; k < firsts.count; k++) {
    HCD_TRY(hcd_poll_at_search(context, k));
    hcd_unite_matches(&matcher, firsts.items[k].item, corners.same);
  }
  for (hcd_index k = 0; k < count; k++)
    faces->items[k / 3].triangle.corner[k % 3] = corners.places[hcd_root_of(corners.same, k)];
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}

/* 1 or -1, and the other for the same face wound the other way. */
static int sense_of(const hcd_triangle *face) {
  const uint64_t a = hcd_hash_place(face->corner[0]);
  const uint64_t b = hcd_hash_place(face->corner[1]);
  const uint64_t c = hcd_hash_place(face->corner[2]);
  return (hcd_is_segment(face) ? a < b : (a < b) + (b < c) + (c < a) == 2) ? 1 : -1;
}

/* A face that comes once each way round is a baffle, which encloses nothing, or a careless repeat.
 * They are baffles if the rest has fewer open edges without them, as a mesh's boundary has. */
static hcd_status drop_baffles(hcd_context *context, const bool *is_baffle,
                               hcd_wall_shapes *faces) {
  hcd_keyed_list edges = {0};
  for (hcd_index face = 0; face < faces->count; face++) {
    const hcd_triangle *shape = &faces->items[face].triangle;
    const bool is_segment = hcd_is_segment(shape);
    for (int k = 0; k < 3 - is_segment; k++)
      HCD_APPEND(&context->scratch, edges,
                 (hcd_keyed){hcd_hash_place(shape->corner[k]) +
                                 (is_segment ? 0 : hcd_hash_place(shape->corner[(k + 1) % 3])),
                             face});
  }
  HCD_TRY(hcd_sort_list(context, &edges));
  int64_t closed_by_dropping = 0;
  for (int64_t first = 0, end = 0; first < edges.count; first = end) {
    int64_t others = 0;
    end = hcd_run_end(&edges, first);
    for (int64_t k = first; k < end; k++)
      others += !is_baffle[edges.items[k].item];
    closed_by_dropping += (end - first) % 2 - others % 2;
  }
  hcd_arena_free(&context->scratch, edges.items);
  int64_t kept = 0;
  for (int64_t face = 0; face < faces->count; face++)
    if (closed_by_dropping <= 0 || !is_baffle[face])
      faces->items[kept++] = faces->items[face];
  faces->count = kept > 0 ? kept : faces->count; /* baffles alone are a wall of their own */
  return HCD_OK;
}

hcd_status hcd_tidy_soup(hcd_context *context, const hcd_wall_shapes *shapes,
                         hcd_wall_shapes *faces, bool *are_triangles) {
  hcd_wall_shapes all = {0};
  hcd_keyed_list keys = {0};
  *faces = (hcd_wall_shapes){0};
  *are_triangles = false;
  for (int64_t k = 0; k < shapes->count; k++)
    *are_triangles |= is_face(&shapes->items[k].triangle, true);
  for (int64_t k = 0; k < shapes->count; k++)
    if (is_face(&shapes->items[k].triangle, *are_triangles))
      HCD_APPEND(&context->scratch, all, shapes->items[k]);
  if (all.count == 0)
    return HCD_OK;
  HCD_TRY(merge_corners(context, &all));
  for (hcd_index k = 0; k < all.count; k++) {
    const hcd_vec *x = all.items[k].triangle.corner;
    if (is_face(&all.items[k].triangle, *are_triangles))
      HCD_APPEND(&context->scratch, keys,
                 (hcd_keyed){hcd_hash_place(x[0]) + hcd_hash_place(x[1]) +
                                 (*are_triangles ? hcd_hash_place(x[2]) : 0),
                             k});
  }
  HCD_TRY(hcd_sort_list(context, &keys));
  bool *is_baffle = NULL;
  bool has_baffles = false;
  HCD_NEW(&context->scratch, is_baffle, keys.count);
  for (int64_t first = 0, end = 0; first < keys.count; first = end) {
    int net = 0;
    end = hcd_run_end(&keys, first);
    for (int64_t k = first; k < end; k++)
      net += sense_of(&all.items[keys.items[k].item].triangle);
    has_baffles |= is_baffle[faces->count] = net == 0;
    HCD_APPEND(&context->scratch, *faces, all.items[keys.items[first].item]);
  }
  return has_baffles ? drop_baffles(context, is_baffle, faces) : HCD_OK;
}
