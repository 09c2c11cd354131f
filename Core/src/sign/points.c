/* The sign of a point by itself: by the winding number if the wall has closed bodies, and else by
 * the normal at the nearest point. */
#include "base/parallel.h"
#include "sign/sign.h"
#include "sign/winding.h"

/* A point whose hcd_facing is nearer to 0 lies in the plane of an open sheet, and is positive. */
static const double EDGE_ON = 1e-6;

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

static void sign_range(const void *data, hcd_range range) {
  const sign_job *job = data;
  const hcd_bodies *bodies = &job->surface->bodies;
  hcd_nearest nearest = {0};
  for (hcd_index i = range.begin; i < range.end; i++) {
    if (job->sides[i] != HCD_SIDE_UNKNOWN)
      continue;
    bool is_negative = bodies->has_skins && is_enclosed(job, job->places[i]);
    if (!is_negative && bodies->has_panels) {
      nearest = hcd_find_nearest(&job->surface->walls, job->places[i], nearest.leaf);
      const bool is_behind = bodies->faces[nearest.item].kind == HCD_FACE_PANEL &&
                             hcd_facing(job->surface, job->places[i], &nearest) < -EDGE_ON;
      is_negative = is_behind && !bodies->has_skins;
      job->is_overruled[i] = is_behind && bodies->has_skins;
    }
    job->sides[i] = is_negative ? HCD_SIDE_NEGATIVE : HCD_SIDE_POSITIVE;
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
