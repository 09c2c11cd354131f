/* A motion takes one side's centroid to the other's, and its mean normal to the other's inverted.
 * That leaves one translation or one rotation to try. The sides' outermost corners give the rest:
 * a screw, and the exact motion where the sides are curved and cut in different ways. */
#include "periodic/fit_sides.h"

/* This share of a side's facets must find an opposite. Two meshes of it differ along its rim. */
static const double LEAST_FIT = 0.9;

/* In each sense, in steps of pi / 16. More find steeper screws, and take longer where nothing fits.
 */
enum { TWISTS_TRIED = 4 };

typedef struct fit {
  const hcd_piece *from, *to;
  double rounding;
  hcd_period best;
  double gap; /* infinite while none fits */
} fit;

/* The mean gap that a period leaves at a side, or infinity if it does not fit. */
static double misfit(const hcd_piece *from, const hcd_period *period) {
  const hcd_side_map map = {from->sides, hcd_motion_of(period), HCD_FACET_SPARE};
  double gaps = 0;
  hcd_index missed = 0;
  for (hcd_index k = 0; k < from->count; k++) {
    const double gap = hcd_corner_gap(&map, hcd_member(from, k));
    if (gap < INFINITY)
      gaps += gap;
    else if (++missed > (1 - LEAST_FIT) * from->count)
      return INFINITY;
  }
  return gaps / (from->count - missed);
}

static bool is_exact(const fit *work) {
  return work->gap <= work->rounding;
}

static void consider(fit *work, const hcd_period *period) {
  const double gap = is_exact(work) ? INFINITY : misfit(work->from, period);
  if (gap < HCD_MUCH_BETTER * work->gap) {
    work->gap = gap;
    work->best = *period;
  }
}

/* So that the user reads (0, 1, 0). */
static hcd_vec without_noise(hcd_vec v, double noise) {
  return (hcd_vec){fabs(v.x) < noise ? 0 : v.x, fabs(v.y) < noise ? 0 : v.y,
                   fabs(v.z) < noise ? 0 : v.z};
}

static void try_translation(fit *work, hcd_vec place, hcd_vec image) {
  hcd_period period = {0};
  hcd_store_vec(without_noise(hcd_subtract(image, place), work->rounding), period.translation);
  if (hcd_dot(hcd_vec_of(period.translation), work->from->normal) < -work->rounding)
    consider(work, &period);
}

/* The screw about an axis along `axis` that takes `place` to `image`, and a vector to `turned`.
 * What rounding cannot tell from a whole number of sectors, or from no rise, is taken as that. */
static void try_screw(fit *work, hcd_vec axis, const hcd_vec place_and_image[2],
                      const hcd_vec vector_and_turned[2]) {
  const hcd_vec *v = vector_and_turned;
  const double least_angle = work->rounding / work->from->radius;
  axis = hcd_upright(hcd_normalise(without_noise(hcd_normalise(axis), least_angle)));
  double angle = atan2(hcd_dot(hcd_cross(v[0], v[1]), axis),
                       hcd_dot(v[0], v[1]) - hcd_dot(v[0], axis) * hcd_dot(v[1], axis));
  if (hcd_squared_length(axis) == 0 || fabs(angle) < least_angle)
    return;
  const double whole = 2 * HCD_PI / round(2 * HCD_PI / angle);
  angle = fabs(whole - angle) < least_angle ? whole : angle;
  const hcd_vec chord = hcd_subtract(place_and_image[1], place_and_image[0]);
  hcd_vec centre = hcd_add_scaled(hcd_add_scaled(place_and_image[0], 0.5, chord),
                                  0.5 / tan(angle / 2), hcd_cross(axis, chord));
  centre = without_noise(hcd_add_scaled(centre, -hcd_dot(centre, axis), axis), work->rounding);
  hcd_period period = {.angle = angle * (180 / HCD_PI)};
  hcd_store_vec(axis, period.axis);
  hcd_store_vec(centre, period.centre);
  if (fabs(hcd_dot(chord, axis)) > work->rounding + least_angle * hcd_length(chord))
    hcd_store_vec(hcd_scale(hcd_dot(chord, axis), axis), period.translation);
  consider(work, &period);
}

/* From the origin and the axes to the triangle's first corner, first side and normal. */
static hcd_motion frame_of(const hcd_vec corner[3]) {
  const hcd_vec along = hcd_normalise(hcd_subtract(corner[1], corner[0]));
  const hcd_vec up = hcd_normalise(hcd_cross(along, hcd_subtract(corner[2], corner[0])));
  hcd_motion frame = hcd_inverse(&(hcd_motion){{along, hcd_cross(up, along), up}, {0, 0, 0}});
  frame.shift = corner[0];
  return frame;
}

static hcd_motion motion_between(const hcd_vec from[3], const hcd_vec to[3]) {
  const hcd_motion start = frame_of(from);
  const hcd_motion back = hcd_inverse(&start);
  const hcd_motion end = frame_of(to);
  return hcd_compose(&back, &end);
}

/* The axis is square to the moves of all vectors. */
static void try_motion(fit *work, const hcd_motion *motion) {
  const hcd_motion still = hcd_translation((hcd_vec){0});
  hcd_vec moves[3];
  int best = 0;
  for (int k = 0; k < 3; k++)
    moves[k] = hcd_subtract(hcd_turn(motion, still.row[k]), still.row[k]);
  for (int k = 1; k < 3; k++)
    if (hcd_length(hcd_cross(moves[k], moves[(k + 1) % 3])) >
        hcd_length(hcd_cross(moves[best], moves[(best + 1) % 3])))
      best = k;
  const hcd_vec place = work->from->centroid;
  try_screw(work, hcd_cross(moves[best], moves[(best + 1) % 3]),
            (hcd_vec[]){place, hcd_move(motion, place)},
            (hcd_vec[]){moves[best], hcd_turn(motion, moves[best])});
}

/* The side's corner that is farthest from the line through `place` along a unit vector or zero,
 * or with a `sense` of -1 the nearest. */
static hcd_vec extreme_corner(const hcd_piece *side, hcd_vec place, hcd_vec along, double sense) {
  hcd_vec best = place;
  double most = -INFINITY;
  for (hcd_index k = 0; k < 3 * side->count; k++) {
    const hcd_vec x = hcd_member(side, k / 3)->shape.corner[k % 3];
    const hcd_vec arm = hcd_subtract(x, place);
    const double apart =
        sense * hcd_squared_length(hcd_add_scaled(arm, -hcd_dot(arm, along), along));
    if (apart > most) {
      most = apart;
      best = x;
    }
  }
  return best;
}

static hcd_vec nearest_corner(const hcd_piece *side, hcd_vec place) {
  return extreme_corner(side, place, (hcd_vec){0}, -1);
}

/* Seen from beyond, a corner of the outline is nearer than its neighbours. */
static hcd_vec outline_corner(const hcd_piece *side, hcd_vec guess) {
  return nearest_corner(side, hcd_add(guess, hcd_subtract(guess, side->centroid)));
}

/* Takes the far corners to those that are nearest to where a rough motion puts them. */
static void try_corners_near(fit *work, const hcd_vec far[3], const hcd_motion *rough) {
  hcd_vec images[3];
  for (int k = 0; k < 3; k++)
    images[k] = nearest_corner(work->to, hcd_move(rough, far[k]));
  if (hcd_is_segment(&hcd_member(work->from, 0)->shape)) { /* a curve has only two */
    try_screw(work, hcd_vec_of(work->best.axis), (hcd_vec[]){far[0], images[0]},
              (hcd_vec[]){hcd_subtract(far[1], far[0]), hcd_subtract(images[1], images[0])});
    return;
  }
  const hcd_motion motion = motion_between(far, images);
  try_motion(work, &motion);
}

/* A symmetric side fits in several positions. The least turn about its normal comes first. */
static void try_twists(fit *work, const hcd_vec far[3]) {
  const hcd_piece *from = work->from;
  const hcd_piece *to = work->to;
  const hcd_vec target = hcd_scale(-1, to->normal);
  const hcd_vec hinge = hcd_cross(from->normal, target);
  if (hcd_length(hinge) * from->radius < work->rounding)
    return;
  hcd_motion tilt =
      hcd_rotation(hcd_angle(from->normal, target), hcd_normalise(hinge), from->centroid);
  tilt.shift = hcd_add(tilt.shift, hcd_subtract(to->centroid, from->centroid));
  for (int k = 0; k <= 2 * TWISTS_TRIED && !is_exact(work); k++) {
    const int steps = k % 2 ? (k + 1) / 2 : -k / 2;
    const hcd_motion twist = hcd_rotation(steps * HCD_PI / 16, target, to->centroid);
    const hcd_motion rough = hcd_compose(&tilt, &twist);
    const hcd_motion aligned =
        motion_between((hcd_vec[]){from->centroid, far[0], hcd_add(from->centroid, from->normal)},
                       (hcd_vec[]){to->centroid, outline_corner(to, hcd_move(&rough, far[0])),
                                   hcd_add(to->centroid, target)});
    try_corners_near(work, far, &aligned);
  }
}

bool hcd_fit_sides(const hcd_piece *from, const hcd_piece *to, hcd_period *period) {
  fit work = {.from = from, .to = to, .rounding = from->sides->rounding, .gap = INFINITY};
  hcd_vec far[3] = {extreme_corner(from, from->centroid, (hcd_vec){0}, 1)};
  far[1] = extreme_corner(from, far[0], (hcd_vec){0}, 1);
  far[2] = extreme_corner(from, far[0], hcd_normalise(hcd_subtract(far[1], far[0])), 1);

  const hcd_vec chord = hcd_subtract(to->centroid, from->centroid);
  try_translation(&work, from->centroid, to->centroid);
  try_translation(&work, far[0], nearest_corner(to, hcd_add(far[0], chord)));
  /* A translation nearly fits a thin sector too. */
  const hcd_vec normals[2] = {from->normal, hcd_scale(-1, to->normal)};
  try_screw(&work, hcd_cross(chord, hcd_subtract(normals[1], normals[0])),
            (hcd_vec[]){from->centroid, to->centroid}, normals);
  if (work.best.angle != 0) {
    const hcd_motion rough = hcd_motion_of(&work.best);
    try_corners_near(&work, far, &rough);
  }
  if (!hcd_is_segment(&hcd_member(from, 0)->shape))
    try_twists(&work, far);
  *period = work.best;
  if (period->angle < 0) {
    period->angle = -period->angle;
    hcd_store_vec(hcd_scale(-1, hcd_vec_of(period->translation)), period->translation);
  }
  return work.gap < INFINITY;
}
