/* Sweep the rim to infinity, against a ray from the point. That closes the surface with strips that
 * the ray cannot cross, so the winding number is the ray's signed crossings less the strips' solid
 * angle. A watertight body costs one ray, whatever the shape of its triangles. */
#include "sign/winding.h"

/* A box of rim edges this many radii from the ray counts by its moments. More is slower, and moves
 * the level 1/2 less where it spans a hole. */
static const double FAR = 4;

/* Any direction that no drawing is likely to have. The result does not depend on it. */
static const hcd_vec RAY = {0.5488135039, 0.7151893664, 0.4236547993};

/* A body's depth among the others is tried at this many faces, this share of a face's width off. */
enum { DEPTH_SAMPLES = 64 };
static const double JUST_OUTSIDE = 1e-3;

typedef struct ray {
  const hcd_winding *winding;
  hcd_vec start;
  int *crossings;
} ray;

/* In these coordinates the ray is the positive z axis. Adding 0 turns -0 into 0. */
static hcd_vec seen_from(const ray *line, hcd_vec x) {
  const hcd_vec *axis = line->winding->axis;
  x = hcd_subtract(x, line->start);
  return (hcd_vec){hcd_dot(x, axis[0]) + 0, hcd_dot(x, axis[1]), hcd_dot(x, axis[2])};
}

/* Whether the ray passes on the left of an edge. The two faces at the edge get opposite answers,
 * also in rounding and in a tie, so no ray slips between them. */
static bool passes_left(hcd_vec a, hcd_vec b) {
  const double left = a.x * b.y;
  const double right = a.y * b.x;
  return left != right ? left > right : a.y != b.y ? a.y > b.y : a.x < b.x;
}

static bool count_crossing(const void *data, hcd_index item) {
  const ray *line = data;
  const hcd_bodies *bodies = line->winding->bodies;
  if (bodies->faces[item].kind != line->winding->kind)
    return false;
  const hcd_vec *corner = bodies->tree->triangles[item].corner;
  const hcd_vec a = seen_from(line, corner[0]);
  const hcd_vec b = seen_from(line, corner[1]);
  int sense = 0;
  double ahead = 0;
  if (hcd_are_curves(bodies)) {
    sense = (b.x >= 0) - (a.x >= 0);
    ahead = a.z * b.x - a.x * b.z;
  } else {
    const hcd_vec c = seen_from(line, corner[2]);
    const int lefts = passes_left(a, b) + passes_left(b, c) + passes_left(c, a);
    sense = (lefts == 3) - (lefts == 0);
    ahead = hcd_dot(hcd_cross(hcd_subtract(b, a), hcd_subtract(c, a)), a);
  }
  *line->crossings += sense * ahead > 0 ? sense : 0;
  return false;
}

/* Half the solid angle of an edge's strip, by Van Oosterom and Strackee's formula, or the angle of
 * a curve's end. It jumps by 2 pi just where count_crossing changes its answer. */
static double angle_of(const ray *line, hcd_index item) {
  const hcd_winding *winding = line->winding;
  const hcd_vec a = seen_from(line, winding->rim.triangles[item].corner[0]);
  if (hcd_are_curves(winding->bodies))
    return winding->senses[winding->rim.given_as[item]] * atan2(-a.x, -a.z);
  const hcd_vec b = seen_from(line, winding->rim.triangles[item].corner[1]);
  return atan2(copysign(a.x * b.y - a.y * b.x, passes_left(a, b) ? -1 : 1),
               (hcd_length(a) - a.z) * (hcd_length(b) - b.z) + a.x * b.x + a.y * b.y);
}

/* A short edge e at r gives -g (d x r) . e / 2, with g = 1 / (|r| (|r| - d . r)) for a ray along d.
 * This is that sum to first order about the box's centre. */
static double angle_from_afar(const hcd_rim_moments *moments, hcd_vec d, hcd_vec r) {
  const double length = hcd_length(r);
  const double g = 1 / (length * (length - hcd_dot(d, r)));
  const hcd_vec across = hcd_cross(d, r);
  const hcd_vec slope =
      hcd_scale(g * g, hcd_add_scaled(hcd_scale(length, d), hcd_dot(d, r) / length - 2, r));
  double sum = g * hcd_dot(across, moments->sum);
  for (int k = 0; k < 3; k++) {
    const hcd_vec unit = {k == 0, k == 1, k == 2};
    sum += hcd_dot(hcd_add_scaled(hcd_scale(g, hcd_cross(d, unit)), hcd_dot(slope, unit), across),
                   moments->first[k]);
  }
  return -sum / 2;
}

static double angle_of_box(const ray *line, hcd_index number) {
  const hcd_winding *winding = line->winding;
  const hcd_box *box = &winding->rim.boxes[number];
  const hcd_vec d = winding->axis[2];
  const hcd_vec r = hcd_subtract(box->centre, line->start);
  const double off_ray = hcd_squared_length(hcd_add_scaled(r, -hcd_max(hcd_dot(r, d), 0), d));
  if (!hcd_are_curves(winding->bodies) &&
      off_ray > FAR * FAR * hcd_squared_length(hcd_vec_of(box->half)))
    return angle_from_afar(&winding->moments[number], d, r);
  if (number < winding->rim.first_leaf)
    return angle_of_box(line, 2 * number) + angle_of_box(line, 2 * number + 1);
  double sum = 0;
  for (hcd_index item = box->begin; item < box->end; item++)
    sum += angle_of(line, item);
  return sum;
}

double hcd_winding_number(const hcd_winding *winding, hcd_vec place) {
  const hcd_bodies *bodies = winding->bodies;
  const hcd_box *root = &bodies->tree->boxes[1];
  int crossings = 0;
  const ray line = {winding, place, &crossings};
  const hcd_vec offset = hcd_subtract(place, root->centre);
  const double length = hcd_length(offset) + hcd_length(hcd_vec_of(root->half));
  double off_plane = fabs(hcd_dot(offset, bodies->plane)); /* how far above a curve it may pass */
  for (int k = 0; k < 3; k++)
    off_plane += root->half[k] * fabs(hcd_dot(root->axis[k], bodies->plane));
  (void)hcd_any_near_segment(bodies->tree, place, hcd_scale(length, winding->axis[2]),
                             off_plane + HCD_SIGN_ARITHMETIC * length, count_crossing, &line);
  return crossings + (winding->rim.item_count > 0 ? angle_of_box(&line, 1) / (2 * HCD_PI) : 0);
}

static void sum_moments(const hcd_winding *winding, hcd_index number) {
  const hcd_box *box = &winding->rim.boxes[number];
  hcd_rim_moments *moments = &winding->moments[number];
  for (hcd_index item = box->begin; item < box->end; item++) {
    const hcd_triangle *shape = &winding->rim.triangles[item];
    const hcd_vec edge = hcd_subtract(shape->corner[1], shape->corner[0]);
    double offset[3];
    hcd_store_vec(hcd_subtract(hcd_middle_of(shape), box->centre), offset);
    moments->sum = hcd_add(moments->sum, edge);
    for (int k = 0; k < 3; k++)
      moments->first[k] = hcd_add_scaled(moments->first[k], offset[k], edge);
  }
}

hcd_status hcd_prepare_winding(hcd_context *context, const hcd_bodies *bodies, hcd_face_kind kind,
                               hcd_winding *winding) {
  hcd_arena *scratch = &context->scratch;
  const hcd_vec normal = hcd_are_curves(bodies) ? bodies->plane : (hcd_vec){0, 0, 1};
  const hcd_vec along = hcd_normalise(hcd_cross(bodies->plane, RAY));
  const hcd_vec d = hcd_squared_length(along) > 0 ? along : hcd_normalise(RAY);
  const hcd_vec left = hcd_normalise(hcd_cross(normal, d));
  *winding = (hcd_winding){.bodies = bodies, .kind = kind, .axis = {left, hcd_cross(d, left), d}};
  HCD_LIST(hcd_triangle) edges = {0};
  HCD_LIST(int) senses = {0};
  for (hcd_index joint = 0; joint < 3 * bodies->tree->item_count; joint++) {
    const hcd_body_face face = bodies->faces[joint / 3];
    if (face.kind != kind || !face.is_unpaired[joint % 3])
      continue;
    const hcd_vec end = hcd_end_of_joint(bodies, joint, 1);
    HCD_APPEND(scratch, edges, (hcd_triangle){{hcd_end_of_joint(bodies, joint, 0), end, end}});
    HCD_APPEND(scratch, senses, joint % 3 == 0 ? -1 : 1);
  }
  winding->senses = senses.items;
  HCD_TRY(hcd_build_bvh(scratch, (hcd_index)edges.count, edges.items, &winding->rim));
  HCD_NEW(scratch, winding->moments, 2 * winding->rim.first_leaf);
  for (hcd_index number = 1; edges.count > 0 && number < 2 * winding->rim.first_leaf; number++)
    sum_moments(winding, number);
  return HCD_OK;
}

typedef struct nesting {
  hcd_index faces, seen;
  int depth; /* the fewest bodies round any sample just outside it: bodies may also overlap */
} nesting;

hcd_status hcd_turn_cavities(hcd_context *context, const hcd_bodies *bodies) {
  const hcd_allocation *checkpoint = context->scratch.newest;
  const hcd_bvh *tree = bodies->tree;
  hcd_winding skins;
  nesting *nests = NULL;
  HCD_NEW(&context->scratch, nests, tree->item_count);
  HCD_TRY(hcd_prepare_winding(context, bodies, HCD_FACE_SKIN, &skins));
  for (hcd_index item = 0; item < tree->item_count; item++)
    nests[bodies->body_of[item]].faces++;
  for (hcd_index item = 0; item < tree->item_count; item++) {
    HCD_TRY(hcd_poll_at_search(context, item));
    nesting *nest = &nests[bodies->body_of[item]];
    if (bodies->faces[item].kind != HCD_FACE_SKIN || (nest->seen > 0 && nest->depth == 0) ||
        nest->seen++ % (nest->faces / DEPTH_SAMPLES + 1) != 0)
      continue;
    const hcd_triangle *face = &tree->triangles[item];
    const double width = hcd_measure_of(face) / (hcd_is_segment(face) ? 1 : hcd_longest_side(face));
    const hcd_vec outside = hcd_add_scaled(hcd_middle_of(face), JUST_OUTSIDE * width,
                                           hcd_normalise(hcd_face_vector(bodies, item)));
    const int depth = (int)hcd_max(round(hcd_winding_number(&skins, outside)), 0);
    nest->depth = nest->seen == 1 || depth < nest->depth ? depth : nest->depth;
  }
  for (hcd_index item = 0; item < tree->item_count; item++)
    if (nests[bodies->body_of[item]].depth % 2 == 1)
      hcd_turn_face(bodies, item);
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
