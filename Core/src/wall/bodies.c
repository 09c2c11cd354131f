/* Faces meet at joints: the edges of triangles, or the ends of segments. Two that are wound alike
 * pass through their joint in opposite senses. */
#include "wall/bodies.h"

#include "base/closest_point.h"
#include "base/sets.h"

/* A body is closed if its holes are this share of its surface at most. */
static const double LARGEST_HOLES = 0.05;

/* An open joint that comes within this share of its face of another face is a crack, not a hole. */
static const double CRACK_WIDTH = 1e-2;

typedef struct soup {
  hcd_context *context;
  hcd_bodies *bodies;
  int joints_per_face;
  hcd_index *windings; /* sets of 2 * item + whether it is turned, that agree */
  hcd_index_list open; /* joints, as 3 * item + the first corner */
} soup;

void hcd_turn_face(const hcd_bodies *bodies, hcd_index item) {
  hcd_vec *corner = bodies->tree->triangles[item].corner;
  const hcd_vec first = corner[0];
  corner[0] = corner[1];
  corner[1] = first;
  if (hcd_squared_length(bodies->plane) > 0)
    corner[2] = first;
}

static hcd_vec joint_end(const soup *work, hcd_index joint, int end) {
  return work->bodies->tree->triangles[joint / 3]
      .corner[work->joints_per_face == 2 ? joint % 3 : (joint + end) % 3];
}

static bool sense_of(const soup *work, hcd_index joint) {
  return work->joints_per_face == 2 ? joint % 3
                                    : hcd_hash_place(joint_end(work, joint, 0)) <
                                          hcd_hash_place(joint_end(work, joint, 1));
}

static hcd_status match_joints(soup *work) {
  hcd_keyed_list joints = {0};
  for (hcd_index joint = 0; joint < 3 * work->bodies->tree->item_count; joint++)
    if (joint % 3 < work->joints_per_face)
      HCD_APPEND(&work->context->scratch, joints,
                 (hcd_keyed){hcd_hash_place(joint_end(work, joint, 0)) +
                                 hcd_hash_place(joint_end(work, joint, 1)),
                             joint});
  HCD_TRY(hcd_sort_list(work->context, &joints));
  for (int64_t first = 0, end = 0; first < joints.count; first = end) {
    end = hcd_run_end(&joints, first);
    const hcd_index a = joints.items[first].item;
    for (int64_t k = first + 1; k < end; k++)
      hcd_unite(work->bodies->body_of, a / 3, joints.items[k].item / 3);
    if (end == first + 1)
      HCD_APPEND(&work->context->scratch, work->open, a);
    if (end != first + 2)
      continue;
    const hcd_index b = joints.items[first + 1].item;
    const bool clash = sense_of(work, a) == sense_of(work, b);
    hcd_unite(work->windings, a / 3 * 2, b / 3 * 2 + clash);
    hcd_unite(work->windings, a / 3 * 2 + 1, b / 3 * 2 + !clash);
  }
  return HCD_OK;
}

typedef struct crack_search {
  const hcd_bodies *bodies;
  hcd_index item;
  hcd_vec place;
  double width;
} crack_search;

static bool closes_crack(const void *data, hcd_index other) {
  const crack_search *search = data;
  const hcd_triangle *faces = search->bodies->tree->triangles;
  if (other == search->item ||
      hcd_length(hcd_way_to_triangle(search->place, &faces[other])) > search->width)
    return false;
  hcd_unite(search->bodies->body_of, search->item, other);
  return true;
}

static void drop_cracks(soup *work) {
  const hcd_box_tree *tree = work->bodies->tree;
  int64_t kept = 0;
  for (int64_t k = 0; k < work->open.count; k++) {
    const hcd_index joint = work->open.items[k];
    const hcd_vec middle =
        hcd_scale(0.5, hcd_add(joint_end(work, joint, 0), joint_end(work, joint, 1)));
    const hcd_triangle *face = &tree->triangles[joint / 3];
    const double depth = hcd_measure_of(face) / (hcd_is_segment(face) ? 1 : hcd_longest_side(face));
    const crack_search search = {work->bodies, joint / 3, middle, CRACK_WIDTH * depth};
    if (!hcd_any_near_segment(tree, middle, (hcd_vec){0}, search.width, closes_crack, &search))
      work->open.items[kept++] = joint;
  }
  work->open.count = kept;
}

/* A hole is as large as the fan from the mean of its rim. All open ends of a curve make one hole.
 */
static hcd_status add_holes(const soup *work, double *holes) {
  hcd_pool *scratch = &work->context->scratch;
  const hcd_index *open = work->open.items;
  hcd_keyed_list ends = {0};
  hcd_index *rim_of = NULL;
  hcd_vec *sums = NULL;
  hcd_index *counts = NULL;
  HCD_TRY(hcd_create_sets(scratch, work->open.count, &rim_of));
  HCD_NEW(scratch, sums, work->open.count);
  HCD_NEW(scratch, counts, work->open.count);
  for (hcd_index k = 0; k < 2 * work->open.count; k++)
    HCD_APPEND(scratch, ends,
               (hcd_keyed){work->joints_per_face == 2
                               ? (uint64_t)work->bodies->body_of[open[k / 2] / 3]
                               : hcd_hash_place(joint_end(work, open[k / 2], k % 2)),
                           k / 2});
  HCD_TRY(hcd_sort_list(work->context, &ends));
  for (int64_t k = 1; k < ends.count; k++)
    if (ends.items[k].key == ends.items[k - 1].key)
      hcd_unite(rim_of, ends.items[k].item, ends.items[k - 1].item);
  for (hcd_index k = 0; k < 2 * work->open.count; k++) {
    const hcd_index rim = hcd_root_of(rim_of, k / 2);
    sums[rim] = hcd_add(sums[rim], joint_end(work, open[k / 2], k % 2));
    counts[rim]++;
  }
  for (hcd_index k = 0; k < work->open.count; k++) {
    const hcd_index rim = hcd_root_of(rim_of, k);
    const hcd_triangle blade = {{hcd_scale(1.0 / counts[rim], sums[rim]),
                                 joint_end(work, open[k], 0), joint_end(work, open[k], 1)}};
    holes[work->bodies->body_of[open[k] / 3]] += hcd_measure_of(&blade);
  }
  return HCD_OK;
}

static hcd_status wind_alike(const soup *work) {
  const hcd_box_tree *tree = work->bodies->tree;
  double *votes = NULL;
  HCD_NEW(&work->context->scratch, votes, 2 * tree->item_count);
  for (hcd_index item = 0; item < tree->item_count; item++)
    votes[hcd_root_of(work->windings, 2 * item)] += hcd_measure_of(&tree->triangles[item]);
  for (hcd_index item = 0; item < tree->item_count; item++) {
    const hcd_index kept = hcd_root_of(work->windings, 2 * item);
    const hcd_index turned = hcd_root_of(work->windings, 2 * item + 1);
    if (kept == turned)
      HCD_FAIL(work->context, HCD_ERROR_INPUT,
               "A signed distance needs a wall with two sides, but this one has just one, as a "
               "Moebius strip has. Mend the surface, or leave the sign out.");
    if (votes[turned] > votes[kept] || (votes[turned] == votes[kept] && turned < kept))
      hcd_turn_face(work->bodies, item);
  }
  return HCD_OK;
}

typedef struct body_sums {
  double size, volume;
  hcd_vec moment;
} body_sums;

static hcd_status close_bodies(const soup *work, const double *holes) {
  const hcd_bodies *bodies = work->bodies;
  const hcd_box_tree *tree = bodies->tree;
  body_sums *sums = NULL;
  HCD_NEW(&work->context->scratch, sums, tree->item_count);
  for (hcd_index item = 0; item < tree->item_count; item++) {
    body_sums *own = &sums[bodies->body_of[item]];
    const double size = hcd_measure_of(&tree->triangles[item]);
    own->size += size;
    own->moment = hcd_add_scaled(own->moment, size, hcd_middle_of(&tree->triangles[item]));
  }
  for (hcd_index item = 0; item < tree->item_count; item++) {
    body_sums *own = &sums[bodies->body_of[item]];
    own->volume +=
        hcd_dot(hcd_face_vector(bodies, item),
                hcd_add_scaled(hcd_middle_of(&tree->triangles[item]), -1 / own->size, own->moment));
  }
  for (hcd_index item = 0; item < tree->item_count; item++) {
    const hcd_index body = bodies->body_of[item];
    /* A thin strip's rim spans little, but it holds no volume either. */
    const double least_volume = 1e-6 * pow(sums[body].size, work->joints_per_face == 2 ? 2 : 1.5);
    bodies->is_closed[item] =
        holes[body] <= LARGEST_HOLES * sums[body].size && fabs(sums[body].volume) > least_volume;
    if (bodies->is_closed[item] && sums[body].volume < 0)
      hcd_turn_face(bodies, item);
  }
  return HCD_OK;
}

hcd_status hcd_find_wall_bodies(hcd_context *context, hcd_bodies *bodies) {
  const hcd_index count = bodies->tree->item_count;
  soup work = {.context = context,
               .bodies = bodies,
               .joints_per_face = hcd_squared_length(bodies->plane) > 0 ? 2 : 3};
  double *holes = NULL;
  HCD_TRY(hcd_create_sets(&context->scratch, count, &bodies->body_of));
  HCD_TRY(hcd_create_sets(&context->scratch, 2 * (int64_t)count, &work.windings));
  HCD_NEW(&context->scratch, bodies->is_closed, count);
  HCD_NEW(&context->scratch, holes, count);
  HCD_TRY(match_joints(&work));
  drop_cracks(&work);
  for (hcd_index item = 0; item < count; item++)
    bodies->body_of[item] = hcd_root_of(bodies->body_of, item);
  HCD_TRY(add_holes(&work, holes));
  HCD_TRY(wind_alike(&work));
  return close_bodies(&work, holes);
}
