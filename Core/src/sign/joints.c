#include "sign/joints.h"

#include "base/closest_point.h"
#include "base/disjoint_sets.h"

/* Two open joints are the lips of a crack if they are within this share of a face's depth. */
static const double HAIRLINE = 1e-2;

/* Where one face goes on from the other, as between two meshes of a curved surface, the crack may
 * be wider: in lengths of an edge or of a segment, and in sizes of the whole wall. */
static const double WIDEST_BY_EDGE = 0.15;
static const double WIDEST_BY_SEGMENT = 1.5;
static const double WIDEST_BY_WALL = 0.05;
static const double SHARPEST_FOLD = 0.3; /* a cosine */

/* Lips run side by side, to this cosine. The middle of one lies beyond the other's end by this
 * share of its length at most: at a half, it would be the next edge of the same rim. */
static const double LEAST_PARALLEL = 0.8;
static const double OVERHANG = 0.25;

/* A sheet that is this share of one that it touches has come loose from it. */
static const double LARGEST_SCRAP = 0.02;

hcd_index hcd_sheet_of(const hcd_joints *joints, hcd_index item) {
  return hcd_root_of(joints->windings, 2 * item) / 2;
}

static bool sense_of(const hcd_bodies *bodies, hcd_index joint) {
  return hcd_are_curves(bodies) ? joint % 3
                                : hcd_hash_place(hcd_end_of_joint(bodies, joint, 0)) <
                                      hcd_hash_place(hcd_end_of_joint(bodies, joint, 1));
}

static void join(const hcd_joints *work, hcd_index a, hcd_index b, bool clash) {
  hcd_unite(work->bodies->body_of, a, b);
  hcd_unite(work->windings, 2 * a, 2 * b + clash);
  hcd_unite(work->windings, 2 * a + 1, 2 * b + !clash);
}

/* Of any number of faces at a joint but two. A sheet that passes through it needs no other, as
 * where two bodies touch. Those that end there make one body, and a lone one is open. */
static hcd_status settle_joint(hcd_joints *work, hcd_keyed *faces, hcd_index count) {
  for (hcd_index k = 0; k < count; k++) {
    faces[k].key = (uint64_t)hcd_sheet_of(work, faces[k].item / 3);
    work->bodies->faces[faces[k].item / 3].is_unpaired[faces[k].item % 3] = true;
  }
  const hcd_keyed_list sheets = {faces, count, count};
  HCD_TRY(hcd_sort_list(work->context, &sheets));
  hcd_index last = HCD_NONE;
  int ends = 0;
  for (int64_t k = 0; k < count; k = hcd_run_end(&sheets, k))
    if ((hcd_run_end(&sheets, k) - k) % 2 == 1) {
      if (ends++ > 0)
        hcd_unite(work->bodies->body_of, last / 3, faces[k].item / 3);
      last = faces[k].item;
    }
  if (ends == 1)
    HCD_APPEND(&work->context->scratch, work->open, last);
  return HCD_OK;
}

static hcd_status match_joints(hcd_joints *work) {
  const hcd_bodies *bodies = work->bodies;
  hcd_keyed_list joints = {0};
  for (hcd_index joint = 0; joint < 3 * bodies->tree->item_count; joint++)
    if (joint % 3 < 2 || !hcd_are_curves(bodies))
      HCD_APPEND(&work->context->scratch, joints,
                 (hcd_keyed){hcd_hash_place(hcd_end_of_joint(bodies, joint, 0)) +
                                 hcd_hash_place(hcd_end_of_joint(bodies, joint, 1)),
                             joint});
  HCD_TRY(hcd_sort_list(work->context, &joints));
  for (int pairs = 1; pairs >= 0; pairs--)
    for (int64_t first = 0, end = 0; first < joints.count; first = end) {
      hcd_keyed *at = &joints.items[first];
      end = hcd_run_end(&joints, first);
      if (pairs && end == first + 2)
        join(work, at[0].item / 3, at[1].item / 3,
             sense_of(bodies, at[0].item) == sense_of(bodies, at[1].item));
      if (!pairs && end != first + 2)
        HCD_TRY(settle_joint(work, at, (hcd_index)(end - first)));
    }
  return HCD_OK;
}

typedef struct lip {
  hcd_triangle shape;
  hcd_vec along, inwards; /* the second leads across its face */
  double widest;
  hcd_index joint;
  bool is_closed;
} lip;

static lip lip_of(const hcd_bodies *bodies, hcd_index joint) {
  const hcd_vec a = hcd_end_of_joint(bodies, joint, 0);
  const hcd_vec b = hcd_end_of_joint(bodies, joint, 1);
  const hcd_vec along = hcd_normalise(hcd_subtract(b, a));
  const hcd_vec *corner = bodies->tree->triangles[joint / 3].corner;
  const hcd_vec far =
      hcd_subtract(corner[hcd_are_curves(bodies) ? 1 - joint % 3 : (joint + 2) % 3], a);
  const double widest = hcd_are_curves(bodies) ? WIDEST_BY_SEGMENT * hcd_length(far)
                                               : WIDEST_BY_EDGE * hcd_distance(a, b);
  const double wall_size = 2 * hcd_length(hcd_vec_of(bodies->tree->boxes[1].half));
  return (lip){.shape = {{a, b, b}},
               .along = along,
               .inwards = hcd_add_scaled(far, -hcd_dot(far, along), along),
               .widest = hcd_min(widest, WIDEST_BY_WALL * wall_size),
               .joint = joint};
}

typedef struct crack_search {
  const hcd_joints *work;
  const hcd_bvh *tree;
  lip *lips, *own;
  bool is_wide;
} crack_search;

static bool close_crack(const void *data, hcd_index item) {
  const crack_search *search = data;
  const hcd_joints *work = search->work;
  lip *own = search->own;
  lip *other = &search->lips[search->tree->given_as[item]];
  const hcd_vec back = hcd_offset_to_triangle(hcd_middle_of(&other->shape), &own->shape);
  const double depth = hcd_min(hcd_length(own->inwards), hcd_length(other->inwards));
  const hcd_vec inwards = hcd_normalise(own->inwards);
  const double cosine = hcd_dot(own->along, other->along);
  const bool goes_on = hcd_dot(inwards, hcd_normalise(other->inwards)) < SHARPEST_FOLD &&
                       -hcd_dot(back, inwards) < depth / 2;
  const hcd_index a = own->joint / 3;
  const hcd_index b = other->joint / 3;
  const bool is_alongside =
      hcd_are_curves(work->bodies) ||
      (fabs(cosine) >= LEAST_PARALLEL &&
       fabs(hcd_dot(back, own->along)) <= OVERHANG * hcd_measure_of(&other->shape));
  if (a == b || !is_alongside ||
      hcd_length(back) > (search->is_wide && goes_on ? own->widest : HAIRLINE * depth))
    return false;
  own->is_closed = other->is_closed = true;
  if (hcd_sheet_of(work, a) != hcd_sheet_of(work, b))
    join(work, a, b,
         hcd_are_curves(work->bodies) ? own->joint % 3 == other->joint % 3 : cosine > 0);
  return false;
}

/* The narrow ones first, which are the surer sign of how the faces are wound. */
static hcd_status close_cracks(hcd_joints *work) {
  hcd_arena *scratch = &work->context->scratch;
  const hcd_index count = (hcd_index)work->open.count;
  hcd_bvh tree;
  crack_search search = {.work = work, .tree = &tree};
  HCD_NEW(scratch, search.lips, count);
  for (hcd_index k = 0; k < count; k++)
    search.lips[k] = lip_of(work->bodies, work->open.items[k]);
  HCD_TRY(hcd_build_bvh_of(scratch, count, search.lips, sizeof(lip), &tree));
  for (int64_t k = 0; k < 2 * (int64_t)count; k++) {
    HCD_TRY(hcd_poll_at_search(work->context, k));
    search.own = &search.lips[k % count];
    search.is_wide = k >= count;
    const hcd_vec *ends = search.own->shape.corner;
    (void)hcd_any_near_segment(&tree, ends[0], hcd_subtract(ends[1], ends[0]), search.own->widest,
                               close_crack, &search);
  }
  work->open.count = 0;
  for (hcd_index k = 0; k < count; k++)
    if (!search.lips[k].is_closed)
      work->open.items[work->open.count++] = search.lips[k].joint;
  return HCD_OK;
}

/* Among many holes, some faces hang on by a corner only. */
static hcd_status attach_scraps(const hcd_joints *work) {
  const hcd_bvh *tree = work->bodies->tree;
  hcd_keyed_list ends = {0};
  double *sizes = NULL;
  HCD_NEW(&work->context->scratch, sizes, tree->item_count);
  for (hcd_index item = 0; item < tree->item_count; item++)
    sizes[hcd_sheet_of(work, item)] += hcd_measure_of(&tree->triangles[item]);
  for (int64_t k = 0; k < 2 * work->open.count; k++) {
    const hcd_index joint = work->open.items[k / 2];
    HCD_APPEND(&work->context->scratch, ends,
               (hcd_keyed){hcd_hash_place(hcd_end_of_joint(work->bodies, joint, (int)(k % 2))),
                           hcd_sheet_of(work, joint / 3)});
  }
  HCD_TRY(hcd_sort_list(work->context, &ends));
  for (int64_t k = 1; k < ends.count; k++) {
    const hcd_keyed a = ends.items[k - 1];
    const hcd_keyed b = ends.items[k];
    if (a.key == b.key && hcd_min(sizes[a.item], sizes[b.item]) <=
                              LARGEST_SCRAP * hcd_max(sizes[a.item], sizes[b.item]))
      hcd_unite(work->bodies->body_of, a.item, b.item);
  }
  return HCD_OK;
}

hcd_status hcd_join_faces(hcd_joints *joints) {
  hcd_arena *scratch = &joints->context->scratch;
  hcd_bodies *bodies = joints->bodies;
  const hcd_index count = bodies->tree->item_count;
  HCD_TRY(hcd_create_sets(scratch, count, &bodies->body_of));
  HCD_TRY(hcd_create_sets(scratch, 2 * (int64_t)count, &joints->windings));
  HCD_TRY(match_joints(joints));
  if (joints->open.count > 0) {
    HCD_TRY(close_cracks(joints));
    HCD_TRY(attach_scraps(joints));
  }
  for (hcd_index item = 0; item < count; item++) {
    bodies->body_of[item] = hcd_root_of(bodies->body_of, item);
    bodies->faces[item].sheet = hcd_sheet_of(joints, item);
  }
  bodies->has_rim = joints->open.count > 0;
  return HCD_OK;
}
