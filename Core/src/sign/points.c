/* The sign of a point by itself: by the winding number if the wall has closed bodies, and else by
 * the normal at the nearest point. */
#include "base/closest_point.h"
#include "base/parallel.h"
#include "sign/sign.h"
#include "sign/winding.h"

/* A point whose hcd_facing is nearer to 0 lies in the plane of an open sheet, and is positive. */
static const double EDGE_ON = 1e-6;

/* Points are tried as one in runs of this many. Longer runs save more rays, but meet the wall more
 * often. A run that is wider than this share of its length is no row of a grid, and is not tried.
 */
enum { RUN = 16 };
static const double STRAIGHT_RUN = 0.25;

typedef struct sign_job {
  const hcd_surface *surface;
  hcd_winding skins, panels;
  const hcd_vec *places;
  uint8_t *sides;
  bool *is_overruled; /* [points]: behind a panel, and positive all the same */
} sign_job;

/* A flat panel winds less than half round any point, so it makes nothing negative by itself. Panels
 * that surround a point together do. None takes a point out of a body. */
static bool is_wound_round(const sign_job *job, hcd_vec place) {
  const double skins = hcd_winding_number(&job->skins, place);
  return skins > 0.5 ||
         (job->surface->bodies.has_panels && skins + hcd_winding_number(&job->panels, place) > 0.5);
}

static bool is_enclosed(const sign_job *job, hcd_vec place) {
  const hcd_wall_tree *walls = &job->surface->walls;
  for (int k = 0; k < walls->image_count; k++)
    if (is_wound_round(job, hcd_move(&walls->images[k], place)))
      return true;
  return is_wound_round(job, place);
}

static bool accept_any(const void *data, hcd_index item) {
  (void)data;
  (void)item;
  return true;
}

/* A watertight wall winds alike round all points of a row that keeps clear of it. */
static bool is_clear_row(const sign_job *job, hcd_index first, hcd_index last) {
  const hcd_surface *surface = job->surface;
  const hcd_vec *x = job->places;
  if (surface->bodies.has_panels || job->skins.rim.item_count > 0 ||
      surface->walls.image_count > 0 || hcd_are_curves(&surface->bodies))
    return false;
  double squared = 0;
  for (hcd_index i = first + 1; i < last; i++)
    squared = hcd_max(squared, hcd_squared_length(hcd_offset_to_segment(
                                   hcd_subtract(x[first], x[i]), hcd_subtract(x[last], x[i]))));
  return sqrt(squared) <= STRAIGHT_RUN * hcd_distance(x[first], x[last]) &&
         !hcd_any_near_segment(surface->bodies.tree, x[first], hcd_subtract(x[last], x[first]),
                               sqrt(squared) + HCD_SIGN_ARITHMETIC, accept_any, NULL);
}

static void sign_clear_rows(const sign_job *job, hcd_range range) {
  for (hcd_index first = range.begin; first + RUN <= range.end; first += RUN) {
    if (!is_clear_row(job, first, first + RUN - 1))
      continue;
    const hcd_sign side =
        is_enclosed(job, job->places[first]) ? HCD_SIGN_NEGATIVE : HCD_SIGN_POSITIVE;
    for (hcd_index i = first; i < first + RUN; i++)
      job->sides[i] = job->sides[i] == HCD_SIGN_UNKNOWN ? side : job->sides[i];
  }
}

static void sign_range(const void *data, hcd_range range) {
  const sign_job *job = data;
  const hcd_bodies *bodies = &job->surface->bodies;
  hcd_nearest nearest = {0};
  if (bodies->has_skins)
    sign_clear_rows(job, range);
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (job->sides[i] != HCD_SIGN_UNKNOWN)
      continue;
    bool is_negative = bodies->has_skins && is_enclosed(job, job->places[i]);
    if (!is_negative && bodies->has_panels) {
      nearest = hcd_find_nearest(&job->surface->walls, job->places[i], nearest.leaf);
      const bool is_behind = bodies->faces[nearest.item].kind == HCD_FACE_PANEL &&
                             hcd_facing(job->surface, job->places[i], &nearest) < -EDGE_ON;
      is_negative = is_behind && !bodies->has_skins;
      job->is_overruled[i] = is_behind && bodies->has_skins;
    }
    job->sides[i] = is_negative ? HCD_SIGN_NEGATIVE : HCD_SIGN_POSITIVE;
  }
}

hcd_status hcd_sign_points(const hcd_surface *surface, const hcd_grid *grid, uint8_t *sides,
                           hcd_warnings *warnings) {
  hcd_context *context = grid->arena.context;
  sign_job job = {.surface = surface, .places = grid->points.items};
  job.sides = sides;
  HCD_NEW(&context->scratch, job.is_overruled, grid->own_point_count);
  if (surface->bodies.has_skins) {
    HCD_TRY(hcd_prepare_winding(context, &surface->bodies, HCD_FACE_SKIN, &job.skins));
    HCD_TRY(hcd_prepare_winding(context, &surface->bodies, HCD_FACE_PANEL, &job.panels));
  }
  HCD_TRY(hcd_parallel_for(context, grid->own_point_count, sign_range, &job));
  bool is_any_overruled = memchr(job.is_overruled, true, (size_t)grid->own_point_count) != NULL;
  HCD_TRY(hcd_on_any_rank(context, &is_any_overruled));
  if (is_any_overruled)
    hcd_warn(warnings,
             "The wall has open pieces beside its closed bodies, and was taken as an "
             "assembly: the signed distance is negative only where they surround a point, "
             "and not everywhere behind them. If that is not meant, close those pieces.");
  return HCD_OK;
}
