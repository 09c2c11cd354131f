/* A motion takes one side's centroid to the other's, and its mean normal to the other's inverted.
 * That leaves one translation or one rotation to try. The sides' outermost corners give the rest:
 * a screw, and the exact motion where the sides are curved and cut in different ways. */
#include "mesh/fit_sides.h"

#include "base/closest_point.h"

/* This share of a side's samples must find the other side. */
static const double LEAST_FIT = 0.9;

/* A motion replaces a simpler one if it leaves this share of the gap. */
static const double MUCH_BETTER = 0.3;

/* Of a side's size, and of a unit normal. */
static const double NOISE = 1e-5;

enum { SAMPLES = 200, TWISTS_TRIED = 4 };

typedef struct fit {
  const hcd_side *from, *to;
  hcd_period best;
  double gap; /* infinite while none fits */
} fit;

static double size_of(const hcd_side *side) {
  return hcd_distance(side->bounds.low, side->bounds.high);
}

/* The mean gap that a period leaves between two sides, or infinity if it does not fit them. */
static double misfit(const hcd_side *from, const hcd_side *to, const hcd_period *period) {
  const hcd_motion motion = hcd_motion_of(period);
  const hcd_side_facet *facets = from->set->facets.items;
  double gaps = 0;
  int tried = 0;
  int found = 0;
  for (hcd_index f = from->name, seen = 0; f < from->set->facets.count; f++) {
    if (from->name_of[f] != from->name || seen++ % (from->count / SAMPLES + 1) != 0)
      continue;
    const hcd_vec corner = facets[f].shape.corner[tried++ % 2];
    const hcd_vec inside =
        hcd_add_scaled(corner, 1e-6, hcd_subtract(hcd_middle_of(&facets[f].shape), corner));
    const hcd_side_facet *other = hcd_find_opposite(from->set, &facets[f], &motion, inside);
    if (other && to->name_of[other - facets] == to->name) {
      gaps += hcd_length(hcd_way_to_triangle(hcd_move(&motion, corner), &other->shape));
      found++;
    }
  }
  return found >= LEAST_FIT * tried ? gaps / found : INFINITY;
}

static bool is_exact(const fit *work) {
  return work->gap <= 1e-7 * size_of(work->from);
}

static void consider(fit *work, const hcd_period *period, double share) {
  const double gap = is_exact(work) ? INFINITY : misfit(work->from, work->to, period);
  if (gap < share * work->gap) {
    work->gap = gap;
    work->best = *period;
  }
}

static hcd_vec without_noise(hcd_vec way) {
  const double noise = 1e-9 * hcd_length(way);
  return (hcd_vec){fabs(way.x) < noise ? 0 : way.x, fabs(way.y) < noise ? 0 : way.y,
                   fabs(way.z) < noise ? 0 : way.z};
}

/* The bounds are exact where two meshes of a curved side differ, and the centroids average noise.
 */
static void try_translations(fit *work) {
  const hcd_side *from = work->from;
  const hcd_side *to = work->to;
  const hcd_vec shifts[2] = {
      hcd_scale(0.5, hcd_add(hcd_subtract(to->bounds.low, from->bounds.low),
                             hcd_subtract(to->bounds.high, from->bounds.high))),
      hcd_subtract(to->centroid, from->centroid)};
  for (int k = 0; k < 2; k++) {
    hcd_period period = {0};
    hcd_store_vec(without_noise(shifts[k]), period.translation);
    if (hcd_dot(shifts[k], from->normal) < 0)
      consider(work, &period, 0.9);
  }
}

/* The screw about an axis along `axis` that takes `place` to `image`, and `way` to `turned`. */
static void try_screw(fit *work, hcd_vec axis, const hcd_vec place_and_image[2],
                      const hcd_vec way_and_turned[2]) {
  const hcd_vec *way = way_and_turned;
  axis = hcd_upright(without_noise(hcd_normalise(axis)));
  double angle = atan2(hcd_dot(hcd_cross(way[0], way[1]), axis),
                       hcd_dot(way[0], way[1]) - hcd_dot(way[0], axis) * hcd_dot(way[1], axis));
  if (hcd_squared_length(axis) == 0 || fabs(angle) < 1e-6)
    return;
  const double sectors = round(2 * HCD_PI / angle);
  if (fabs(sectors * angle / (2 * HCD_PI) - 1) < NOISE)
    angle = 2 * HCD_PI / sectors;
  const hcd_vec chord = hcd_subtract(place_and_image[1], place_and_image[0]);
  hcd_vec centre = hcd_add_scaled(hcd_add_scaled(place_and_image[0], 0.5, chord),
                                  0.5 / tan(angle / 2), hcd_cross(axis, chord));
  centre = hcd_add_scaled(centre, -hcd_dot(centre, axis), axis);
  hcd_period period = {.angle = angle * (180 / HCD_PI)};
  hcd_store_vec(axis, period.axis);
  if (hcd_length(centre) > 1e-9 * hcd_length(place_and_image[0]))
    hcd_store_vec(centre, period.centre);
  if (fabs(hcd_dot(chord, axis)) > NOISE * size_of(work->from))
    hcd_store_vec(hcd_scale(hcd_dot(chord, axis), axis), period.translation);
  consider(work, &period, MUCH_BETTER);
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
static hcd_vec extreme_corner(const hcd_side *side, hcd_vec place, hcd_vec along, double sense) {
  hcd_vec best = place;
  double most = -INFINITY;
  for (hcd_index f = side->name; f < side->set->facets.count; f++)
    for (int k = 0; k < 3 && side->name_of[f] == side->name; k++) {
      const hcd_vec x = side->set->facets.items[f].shape.corner[k];
      const hcd_vec way = hcd_subtract(x, place);
      const double apart =
          sense * hcd_squared_length(hcd_add_scaled(way, -hcd_dot(way, along), along));
      if (apart > most) {
        most = apart;
        best = x;
      }
    }
  return best;
}

/* Takes three far corners to those that are nearest to where a rough motion puts them. */
static void try_corners_near(fit *work, const hcd_vec far[3], const hcd_motion *rough) {
  hcd_vec images[3];
  for (int k = 0; k < 3; k++)
    images[k] = extreme_corner(work->to, hcd_move(rough, far[k]), (hcd_vec){0}, -1);
  const hcd_motion motion = motion_between(far, images);
  try_motion(work, &motion);
}

static void try_corners(fit *work) {
  const hcd_side *from = work->from;
  const hcd_side *to = work->to;
  hcd_vec far[3] = {extreme_corner(from, from->centroid, (hcd_vec){0}, 1)};
  far[1] = extreme_corner(from, far[0], (hcd_vec){0}, 1);
  far[2] = extreme_corner(from, far[0], hcd_normalise(hcd_subtract(far[1], far[0])), 1);
  if (work->gap < INFINITY && work->best.angle != 0) {
    const hcd_motion rough = hcd_motion_of(&work->best);
    try_corners_near(work, far, &rough);
  }
  /* A symmetric side fits in several ways. The least turn about its normal comes first. */
  const hcd_vec target = hcd_scale(-1, to->normal);
  const hcd_vec hinge = hcd_cross(from->normal, target);
  if (hcd_length(hinge) < NOISE)
    return;
  hcd_motion tilt =
      hcd_rotation(hcd_angle(from->normal, target), hcd_normalise(hinge), from->centroid);
  tilt.shift = hcd_add(tilt.shift, hcd_subtract(to->centroid, from->centroid));
  for (int k = 0; k <= 2 * TWISTS_TRIED && !is_exact(work); k++) {
    const int steps = k % 2 ? (k + 1) / 2 : -k / 2;
    const hcd_motion twist = hcd_rotation(steps * HCD_PI / 16, target, to->centroid);
    const hcd_motion rough = hcd_compose(&tilt, &twist);
    const hcd_vec guess = hcd_move(&rough, far[0]);
    /* Seen from beyond, a corner of the outline is nearer than its neighbours. */
    const hcd_vec beyond = hcd_add(guess, hcd_subtract(guess, to->centroid));
    const hcd_motion aligned =
        motion_between((hcd_vec[]){from->centroid, far[0], hcd_add(from->centroid, from->normal)},
                       (hcd_vec[]){to->centroid, extreme_corner(to, beyond, (hcd_vec){0}, -1),
                                   hcd_add(to->centroid, target)});
    try_corners_near(work, far, &aligned);
  }
}

bool hcd_fit_sides(const hcd_side *from, const hcd_side *to, bool by_rotation, hcd_period *period) {
  fit work = {.from = from, .to = to, .gap = INFINITY};
  try_translations(&work);
  if (work.gap == INFINITY && !by_rotation)
    return false;
  /* A translation nearly fits a thin sector too. */
  const hcd_vec normals[2] = {from->normal, hcd_scale(-1, to->normal)};
  const hcd_vec swing = hcd_subtract(normals[1], normals[0]);
  if (hcd_length(swing) > NOISE && !is_exact(&work)) {
    try_screw(&work, hcd_cross(hcd_subtract(to->centroid, from->centroid), swing),
              (hcd_vec[]){from->centroid, to->centroid}, normals);
    if (!is_exact(&work) && !hcd_is_segment(&from->set->facets.items[from->name].shape))
      try_corners(&work);
  }
  *period = work.best;
  if (period->angle < 0) {
    period->angle = -period->angle;
    hcd_store_vec(hcd_scale(-1, hcd_vec_of(period->translation)), period->translation);
  }
  return work.gap < INFINITY && (period->angle != 0) == by_rotation;
}
