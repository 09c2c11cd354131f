/* The nearest image lies within about half a period of a point, so their number follows from how
 * many periods the mesh and the wall span. */
#include "periodic/images.h"

#include "base/rounding.h"

/* In each sense. A passage that spans more periods than this is a hair beside its length. */
enum { MOST_PERIODS = 24 };

/* A translation at a smaller sine to the others is skew, and needs one more image in each sense. */
static const double SQUARE_SINE = 0.999;

/* In periods. An image just half round the axis is kept, however its angle was rounded. */
static const double HALF_TURN_MARGIN = 1e-6;

/* Just over a half, so that rounding cannot swap two equally short vectors for ever. */
static const double REDUCIBLE = 0.51;

/* Counts periods, from an origin that all ranks share. */
typedef struct ruler {
  hcd_vec origin, along, across;
  double angle;  /* in radians, or 0 for a translation */
  double radius; /* of the wall, about the axis */
} ruler;

static double read_off(const ruler *scale, hcd_vec x) {
  const hcd_vec arm = hcd_subtract(x, scale->origin);
  if (scale->angle == 0)
    return hcd_dot(arm, scale->along);
  const double u = hcd_dot(arm, scale->along);
  const double v = hcd_dot(arm, scale->across);
  return hypot(u, v) > HCD_MESHING_TOLERANCE * scale->radius ? atan2(v, u) / scale->angle : 0;
}

/* Angles count from the wall's corner that is farthest from the axis. */
static ruler protractor_of(const hcd_period *period, const hcd_image_query *query) {
  const hcd_vec axis = hcd_vec_of(period->axis);
  const hcd_vec centre = hcd_vec_of(period->centre);
  hcd_vec tangent = {0};
  for (int64_t k = 0; k < 3 * (int64_t)query->wall_count; k++) {
    const hcd_vec own = hcd_cross(axis, hcd_subtract(query->wall[k / 3].corner[k % 3], centre));
    tangent = hcd_squared_length(own) > hcd_squared_length(tangent) ? own : tangent;
  }
  const hcd_vec across = hcd_normalise(tangent);
  return (ruler){centre, hcd_cross(across, axis), across, fabs(period->angle) * (HCD_PI / 180),
                 hcd_length(tangent)};
}

/* Sets `is_skew` if the translation is not square to the others. */
static ruler ruler_of(const hcd_periods *periods, int k, bool *is_skew) {
  const hcd_period *period = &periods->items[k];
  /* The dual vector, by Gram and Schmidt: square to the other translations. */
  const hcd_vec shift = hcd_vec_of(period->translation);
  hcd_vec dual = shift;
  hcd_vec before = {0};
  for (int other = 0; other < periods->count; other++)
    if (other != k) {
      const hcd_vec own = hcd_vec_of(periods->items[other].translation);
      before = hcd_normalise(hcd_add_scaled(own, -hcd_dot(own, before), before));
      dual = hcd_add_scaled(dual, -hcd_dot(dual, before), before);
    }
  *is_skew = hcd_length(dual) < SQUARE_SINE * hcd_length(shift);
  return (ruler){.along = hcd_scale(1 / hcd_dot(dual, shift), dual)};
}

static hcd_status count_periods(hcd_context *context, const hcd_periods *periods, int k,
                                const hcd_image_query *query, int *reach) {
  bool is_skew = false;
  const hcd_period *period = &periods->items[k];
  const ruler scale =
      period->angle != 0 ? protractor_of(period, query) : ruler_of(periods, k, &is_skew);
  double ends[4] = {-INFINITY, -INFINITY, -INFINITY, -INFINITY}; /* of the points and the wall */
  for (int64_t i = 0; i < query->point_count + 3 * (int64_t)query->wall_count; i++) {
    const int64_t corner = i - query->point_count;
    double *own = &ends[corner < 0 ? 0 : 2];
    const double place = read_off(&scale, corner < 0 ? query->points[i]
                                                     : query->wall[corner / 3].corner[corner % 3]);
    own[0] = hcd_max(own[0], -place);
    own[1] = hcd_max(own[1], place);
  }
  HCD_TRY(hcd_reduce(context, HCD_MAX, ends, 4));
  /* A screw's image may be far round the axis and yet near, by its rise. */
  const bool is_screw = period->angle != 0 && hcd_length(hcd_vec_of(period->translation)) > 0;
  const double apart = is_screw ? INFINITY : hcd_max(ends[1] + ends[2], ends[3] + ends[0]);
  /* No straight line goes more than half round the axis. */
  const double most = scale.angle == 0
                          ? MOST_PERIODS
                          : hcd_min(HCD_PI / scale.angle + HALF_TURN_MARGIN, MOST_PERIODS);
  *reach = (int)hcd_max(hcd_min(apart + 0.5 + is_skew, most), 1);
  return HCD_OK;
}

/* The same lattice from its shortest vectors. In very skew ones, a near image is many periods off.
 */
static hcd_periods shortened(hcd_periods periods) {
  periods.count -= hcd_is_hexagonal(&periods);
  for (bool is_shorter = true; is_shorter;) {
    is_shorter = false;
    for (int k = 0; k < periods.count * periods.count; k++) {
      hcd_period *own = &periods.items[k / periods.count];
      const hcd_period *other = &periods.items[k % periods.count];
      if (own == other || own->angle != 0 || other->angle != 0)
        continue;
      const hcd_vec shift = hcd_vec_of(own->translation);
      const hcd_vec step = hcd_vec_of(other->translation);
      const double steps = hcd_dot(shift, step) / hcd_squared_length(step);
      if (fabs(steps) > REDUCIBLE) {
        hcd_store_vec(hcd_add_scaled(shift, -round(steps), step), own->translation);
        is_shorter = true;
      }
    }
  }
  return periods;
}

hcd_status hcd_list_motions(hcd_arena *arena, const hcd_periods *given,
                            const hcd_image_query *query, hcd_motions *images) {
  const hcd_periods periods = shortened(*given);
  *images = (hcd_motions){0};
  HCD_APPEND(arena, *images, hcd_translation((hcd_vec){0}));
  for (int k = 0; k < periods.count; k++) {
    int reach = 0;
    HCD_TRY(count_periods(arena->context, &periods, k, query, &reach));
    const hcd_motion forwards = hcd_motion_of(&periods.items[k]);
    const hcd_motion steps[2] = {forwards, hcd_inverse(&forwards)};
    /* Groups of the images so far, moved by +1, -1, +2, -2 and so on. */
    const int64_t count = images->count;
    for (int group = 1; group <= 2 * reach; group++)
      for (int64_t image = 0; image < count; image++)
        HCD_APPEND(arena, *images,
                   hcd_compose(&images->items[(group > 2 ? group - 2 : 0) * count + image],
                               &steps[group % 2]));
  }
  return HCD_OK;
}
