/* Tells the closed bodies from the open ones, and turns their skins outwards. */
#include "base/closest_point.h"
#include "base/disjoint_sets.h"
#include "sign/joints.h"

/* A body is closed if no hole, and not all of them together, are more than these shares of it. */
static const double LARGEST_HOLE = 0.1;
static const double ALL_HOLES = 0.5;

/* A sheet that is this share of its body holds a volume of its own. */
static const double WHOLE_BODY = 0.9;

/* A body is flat if its volume is below this share of what its area could hold. */
static const double LEAST_VOLUME = 1e-6;

/* A sheet's outside is told by this many rays from each side. */
enum { RAYS = 64 };

/* Sums under the first item of a body, and then of a sheet. */
typedef struct tally {
  double size, volume, holes, largest_hole;
  hcd_vec moment;
  double sheet_size, sheet_volume;
  hcd_index sheet_faces, seen;
  int escapes; /* the rays that leave its front, less those that leave its back */
} tally;

/* A hole is as large as the fan from the mean of its rim. All open ends of a curve make one hole.
 */
static hcd_status measure_holes(const hcd_joints *work, tally *sums) {
  hcd_arena *scratch = &work->context->scratch;
  const hcd_bodies *bodies = work->bodies;
  const hcd_index *open = work->open.items;
  hcd_keyed_list ends = {0};
  hcd_index *rim_of = NULL;
  struct {
    hcd_vec sum;
    double count, size;
  } *rims = NULL;
  HCD_TRY(hcd_create_sets(scratch, work->open.count, &rim_of));
  HCD_NEW(scratch, rims, work->open.count);
  for (hcd_index k = 0; k < 2 * work->open.count; k++) {
    const uint64_t place = hcd_hash_place(hcd_end_of_joint(bodies, open[k / 2], k % 2));
    HCD_APPEND(scratch, ends,
               (hcd_keyed){bodies->body_of[open[k / 2] / 3] + (hcd_are_curves(bodies) ? 0 : place),
                           k / 2});
  }
  HCD_TRY(hcd_sort_list(work->context, &ends));
  for (int64_t k = 1; k < ends.count; k++)
    if (ends.items[k].key == ends.items[k - 1].key)
      hcd_unite(rim_of, ends.items[k].item, ends.items[k - 1].item);
  for (hcd_index k = 0; k < 2 * work->open.count; k++) {
    const hcd_index rim = hcd_root_of(rim_of, k / 2);
    rims[rim].sum = hcd_add(rims[rim].sum, hcd_end_of_joint(bodies, open[k / 2], k % 2));
    rims[rim].count++;
  }
  for (hcd_index k = 0; k < work->open.count; k++) {
    const hcd_index rim = hcd_root_of(rim_of, k);
    const hcd_triangle blade = {{hcd_scale(1 / rims[rim].count, rims[rim].sum),
                                 hcd_end_of_joint(bodies, open[k], 0),
                                 hcd_end_of_joint(bodies, open[k], 1)}};
    tally *body = &sums[bodies->body_of[open[k] / 3]];
    rims[rim].size += hcd_measure_of(&blade);
    body->holes += hcd_measure_of(&blade);
    body->largest_hole = hcd_max(body->largest_hole, rims[rim].size);
  }
  return HCD_OK;
}

static hcd_status wind_alike(const hcd_joints *work) {
  const hcd_bvh *tree = work->bodies->tree;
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

static void measure_bodies(const hcd_joints *work, tally *sums) {
  const hcd_bodies *bodies = work->bodies;
  const hcd_bvh *tree = bodies->tree;
  for (hcd_index item = 0; item < tree->item_count; item++) {
    tally *body = &sums[bodies->body_of[item]];
    const double size = hcd_measure_of(&tree->triangles[item]);
    body->size += size;
    body->moment = hcd_add_scaled(body->moment, size, hcd_middle_of(&tree->triangles[item]));
    sums[bodies->faces[item].sheet].sheet_size += size;
    sums[bodies->faces[item].sheet].sheet_faces++;
  }
  for (hcd_index item = 0; item < tree->item_count; item++) {
    const tally *body = &sums[bodies->body_of[item]];
    sums[bodies->faces[item].sheet].sheet_volume +=
        hcd_dot(hcd_face_vector(bodies, item), hcd_add_scaled(hcd_middle_of(&tree->triangles[item]),
                                                              -1 / body->size, body->moment));
  }
  for (hcd_index item = 0; item < tree->item_count; item++)
    sums[bodies->body_of[item]].volume += fabs(sums[item].sheet_volume);
}

/* A thin strip's rim spans little, but it holds no volume either. */
static bool is_closed(const hcd_bodies *bodies, const tally *body) {
  return body->largest_hole <= LARGEST_HOLE * body->size && body->holes <= ALL_HOLES * body->size &&
         body->volume > LEAST_VOLUME * pow(body->size, hcd_are_curves(bodies) ? 2 : 1.5);
}

typedef struct ray {
  const hcd_bodies *bodies;
  hcd_index from;
  hcd_vec start, offset;
} ray;

static bool hits_own_body(const void *data, hcd_index item) {
  const ray *line = data;
  const hcd_bodies *bodies = line->bodies;
  const hcd_vec *x = bodies->tree->triangles[item].corner;
  const hcd_vec normal = hcd_face_vector(bodies, item);
  const double time =
      hcd_dot(hcd_subtract(x[0], line->start), normal) / hcd_dot(line->offset, normal);
  if (item == line->from || bodies->body_of[item] != bodies->body_of[line->from] ||
      !(time > 0 && time < 1))
    return false;
  const hcd_vec place = hcd_add_scaled(line->start, time, line->offset);
  return hcd_length(hcd_offset_to_triangle(place, &bodies->tree->triangles[item])) <
         HCD_MESHING_TOLERANCE * hcd_distance(x[0], x[1]);
}

static bool escapes(const hcd_bodies *bodies, hcd_index item, double sense) {
  const double length = 2 * hcd_length(hcd_vec_of(bodies->tree->boxes[1].half));
  const ray line = {bodies, item, hcd_middle_of(&bodies->tree->triangles[item]),
                    hcd_scale(sense * length, hcd_normalise(hcd_face_vector(bodies, item)))};
  return !hcd_any_near_segment(bodies->tree, line.start, line.offset, HCD_SIGN_ARITHMETIC * length,
                               hits_own_body, &line);
}

/* Where several sheets make a body, the outside of each is where rays escape. From a partition
 * none do. */
static hcd_status turn_outwards(const hcd_joints *work, tally *sums) {
  hcd_bodies *bodies = work->bodies;
  for (hcd_index item = 0; item < bodies->tree->item_count; item++) {
    HCD_TRY(hcd_poll_at_search(work->context, item));
    tally *sheet = &sums[bodies->faces[item].sheet];
    if (sheet->sheet_size >= WHOLE_BODY * sums[bodies->body_of[item]].size)
      sheet->escapes = sheet->sheet_volume < 0 ? -1 : 1;
    else if (sheet->seen++ % (sheet->sheet_faces / RAYS + 1) == 0 &&
             is_closed(bodies, &sums[bodies->body_of[item]]))
      sheet->escapes += escapes(bodies, item, 1) - escapes(bodies, item, -1);
  }
  for (hcd_index item = 0; item < bodies->tree->item_count; item++) {
    const int side = sums[bodies->faces[item].sheet].escapes;
    const hcd_face_kind kind = !is_closed(bodies, &sums[bodies->body_of[item]]) ? HCD_FACE_PANEL
                               : side != 0                                      ? HCD_FACE_SKIN
                                           : HCD_FACE_PARTITION;
    bodies->faces[item].kind = kind;
    bodies->has_skins |= kind == HCD_FACE_SKIN;
    bodies->has_panels |= kind == HCD_FACE_PANEL;
    if (kind == HCD_FACE_SKIN && side < 0)
      hcd_turn_face(bodies, item);
  }
  return HCD_OK;
}

hcd_status hcd_find_wall_bodies(hcd_context *context, hcd_bodies *bodies) {
  hcd_joints work = {.context = context, .bodies = bodies};
  tally *sums = NULL;
  HCD_NEW(&context->scratch, bodies->faces, bodies->tree->item_count);
  HCD_NEW(&context->scratch, sums, bodies->tree->item_count);
  HCD_TRY(hcd_join_faces(&work));
  HCD_TRY(measure_holes(&work, sums));
  HCD_TRY(wind_alike(&work));
  measure_bodies(&work, sums);
  HCD_TRY(turn_outwards(&work, sums));
  hcd_arena_free(&context->scratch, sums);
  return HCD_OK;
}
