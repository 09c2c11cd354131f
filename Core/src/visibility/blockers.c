/* Builds the blockers: moves the outer boundary outwards, and drops what can hide nothing. */
#include "visibility/line_of_sight.h"

/* The move is small beside the cells and the mesh, but beyond the noise of seven-digit files. */
static const double SHIFT_PER_EDGE = 1e-3;
static const double SHIFT_PER_SIZE = 1e-5;
static const double MAX_SHIFT_PER_EDGE = 0.05;

/* At a sharp ridge a point must move this many times as far as its facets, at most. */
static const double MAX_MITRE = 20;

/* Facets whose normals agree to this may lie in one plane, which their corners then tell. */
static const double SAME_PLANE_COSINE = 0.99;

/* Each try costs a pass over the wall, and may spare every segment the facets of one plane. */
enum { PLANES_TRIED = 32 };

typedef struct blocker_work {
  const hcd_mesh *mesh;
  const bool *on_wall;    /* [point_count] */
  const double *straight; /* [point_count] */
  bool has_free_wall;
  const hcd_wall_tree *walls;
  hcd_index facet_count; /* with the periodic sides, which hide nothing but share points */
  hcd_vec *normals;      /* [facet_count] */
  double *clearance;     /* [point_count]: how far the facets at a point move */
  hcd_index kept_count;
  hcd_index *kept; /* [facet_count] */
} blocker_work;

bool hcd_touches_wall(const hcd_mesh *mesh, hcd_index point, double straight) {
  return straight <=
         HCD_ARITHMETIC_ERROR * (hcd_length(mesh->points[point]) + mesh->shortest_edge[point]);
}

static double clearance_at(const hcd_mesh *mesh, hcd_index point, double straight) {
  double longest = 0;
  for (hcd_index n = mesh->neighbour_start[point]; n < mesh->neighbour_start[point + 1]; n++)
    longest = hcd_max(longest, hcd_squared_length(hcd_subtract(mesh->points[mesh->neighbours[n]],
                                                               mesh->points[point])));
  longest = sqrt(longest);
  double clearance = hcd_min(SHIFT_PER_EDGE * longest, SHIFT_PER_SIZE * mesh->size);
  if (!hcd_touches_wall(mesh, point, straight)) /* an obstacle must stay in front of the wall */
    clearance = hcd_min(clearance, straight / 2);
  const double rounding = 4 * hcd_rounding_radius(&mesh->rounding, mesh->points[point]);
  return hcd_min(hcd_max(clearance, rounding), MAX_SHIFT_PER_EDGE * longest);
}

static double least_clearance(const blocker_work *work, const hcd_facet *facet) {
  const hcd_index *point = facet->point;
  return hcd_min(hcd_min(work->clearance[point[0]], work->clearance[point[1]]),
                 work->clearance[point[2]]);
}

/* A segment to a free wall must be seen to come back in, through a facet near that wall. */
static bool is_near_free_wall(const blocker_work *work, const hcd_facet *facet) {
  const hcd_triangle shape = hcd_triangle_at(work->mesh->points, facet->point);
  for (int k = 0; work->has_free_wall && k < 3; k++)
    if (hcd_is_own(work->mesh, facet->point[k]) &&
        work->straight[facet->point[k]] < 2 * hcd_longest_side(&shape))
      return true;
  return false;
}

static hcd_vec on_image(const hcd_wall_tree *walls, int image, hcd_vec x) {
  return image < 0 ? x : hcd_move(&walls->images[image], x);
}

/* A facet hides nothing when the whole wall lies before its plane. The wall's bounds show that
 * for a far field. */
static void keep_facets_near_wall(blocker_work *work) {
  const hcd_mesh *mesh = work->mesh;
  hcd_bounds box = hcd_empty_bounds();
  const hcd_bvh *wall = &work->walls->tree;
  for (int image = -1; image < work->walls->image_count; image++)
    for (hcd_index k = 0; k < 3 * wall->item_count; k++)
      hcd_extend(&box, on_image(work->walls, image, wall->triangles[k / 3].corner[k % 3]));
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_facet *facet = &mesh->facets[f];
    if (!hcd_leads(mesh, facet->point) ||
        (work->on_wall[facet->point[0]] && work->on_wall[facet->point[1]] &&
         work->on_wall[facet->point[2]]))
      continue;
    const hcd_vec normal = work->normals[f];
    const hcd_vec farthest = {normal.x > 0 ? box.high.x : box.low.x,
                              normal.y > 0 ? box.high.y : box.low.y,
                              normal.z > 0 ? box.high.z : box.low.z};
    const double beyond = hcd_dot(hcd_subtract(farthest, mesh->points[facet->point[0]]), normal);
    if (hcd_max(beyond, 0) >= least_clearance(work, facet) || is_near_free_wall(work, facet))
      work->kept[work->kept_count++] = f;
  }
}

/* The same for the facets in one plane, such as a symmetry plane, by all the wall's points. */
static void drop_plane_of(blocker_work *work, hcd_index sample) {
  const hcd_mesh *mesh = work->mesh;
  const hcd_vec origin = mesh->points[mesh->facets[sample].point[0]];
  const hcd_vec normal = work->normals[sample];
  const double allowed = least_clearance(work, &mesh->facets[sample]);
  double beyond = 0;
  const hcd_bvh *wall = &work->walls->tree;
  for (int image = -1; image < work->walls->image_count; image++)
    for (hcd_index k = 0; k < 3 * wall->item_count && beyond < allowed; k++) {
      const hcd_vec x = on_image(work->walls, image, wall->triangles[k / 3].corner[k % 3]);
      beyond = hcd_max(beyond, hcd_dot(hcd_subtract(x, origin), normal));
    }
  if (beyond >= allowed)
    return;
  hcd_index kept_count = 0;
  for (hcd_index k = 0; k < work->kept_count; k++) {
    const hcd_facet *facet = &mesh->facets[work->kept[k]];
    double off_plane =
        hcd_dot(work->normals[work->kept[k]], normal) > SAME_PLANE_COSINE ? 0 : INFINITY;
    for (int corner = 0; corner < 3 && off_plane < INFINITY; corner++)
      off_plane =
          hcd_max(off_plane,
                  fabs(hcd_dot(hcd_subtract(mesh->points[facet->point[corner]], origin), normal)));
    if (beyond + off_plane >= least_clearance(work, facet) || is_near_free_wall(work, facet))
      work->kept[kept_count++] = work->kept[k];
  }
  work->kept_count = kept_count;
}

/* Weights of the facets' normals at a point that do not depend on how faces were split. */
static double angle_at(const hcd_mesh *mesh, const hcd_facet *facet, int corner) {
  if (mesh->dimension == 2)
    return 1;
  const hcd_vec x = mesh->points[facet->point[corner]];
  const hcd_vec a = hcd_subtract(mesh->points[facet->point[(corner + 1) % 3]], x);
  const hcd_vec b = hcd_subtract(mesh->points[facet->point[(corner + 2) % 3]], x);
  return hcd_angle(a, b);
}

/* The unit vector from a corner into its facet. */
static hcd_vec into_facet(const hcd_mesh *mesh, const hcd_facet *facet, int corner) {
  const hcd_vec x = mesh->points[facet->point[corner]];
  hcd_vec sum = {0};
  for (int k = 0; k < mesh->dimension; k++)
    sum = hcd_add(sum, hcd_normalise(hcd_subtract(mesh->points[facet->point[k]], x)));
  return hcd_normalise(sum);
}

/* Moves each point along its mean normal, so far that all its facets gain their clearance. At the
 * rim of a sheet the normals cancel, and the point is drawn back into the sheet. */
static hcd_status find_shifts(const blocker_work *work, hcd_vec *shifts) {
  const hcd_mesh *mesh = work->mesh;
  double *mitre = NULL;
  hcd_vec *back = NULL;
  HCD_NEW(&mesh->context->scratch, back, mesh->point_count);
  HCD_NEW(&mesh->context->scratch, mitre, mesh->point_count);
  for (hcd_index f = 0; f < work->facet_count; f++)
    for (int k = 0; k < mesh->dimension; k++) {
      hcd_vec *sum = &shifts[mesh->facets[f].point[k]];
      *sum = hcd_add_scaled(*sum, angle_at(mesh, &mesh->facets[f], k), work->normals[f]);
    }
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (mesh->on_boundary[i])
      shifts[i] = hcd_length(shifts[i]) > HCD_TIE ? hcd_normalise(shifts[i]) : (hcd_vec){0};
  for (hcd_index f = 0; f < work->facet_count; f++)
    for (int k = 0; k < mesh->dimension; k++) {
      const hcd_index i = mesh->facets[f].point[k];
      const double gain = hcd_dot(shifts[i], work->normals[f]);
      mitre[i] = hcd_max(mitre[i], 1 / hcd_max(gain, 1 / MAX_MITRE));
      if (gain < 1 / MAX_MITRE)
        back[i] = hcd_add_scaled(back[i], angle_at(mesh, &mesh->facets[f], k),
                                 into_facet(mesh, &mesh->facets[f], k));
    }
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (mesh->on_boundary[i])
      shifts[i] = hcd_scale(work->clearance[i],
                            hcd_add_scaled(hcd_normalise(back[i]), mitre[i], shifts[i]));
  return HCD_EXCHANGE_HALO(mesh, shifts);
}

static hcd_status prepare(blocker_work *work) {
  const hcd_mesh *mesh = work->mesh;
  hcd_arena *scratch = &mesh->context->scratch;
  HCD_NEW(scratch, work->normals, work->facet_count);
  HCD_NEW(scratch, work->kept, mesh->facet_count);
  HCD_NEW(scratch, work->clearance, mesh->point_count);
  for (hcd_index f = 0; f < work->facet_count; f++)
    work->normals[f] = hcd_outward_normal(mesh, &mesh->facets[f]);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    if (mesh->on_boundary[i])
      work->clearance[i] = clearance_at(mesh, i, work->straight[i]);
  HCD_TRY(hcd_poll(mesh->context, 0));
  return HCD_EXCHANGE_HALO(mesh, work->clearance);
}

typedef struct moved_facet {
  hcd_triangle shape;
  hcd_blocker blocker;
} moved_facet;

static hcd_status move_facets(hcd_arena *arena, const blocker_work *work, hcd_sight *sight) {
  const hcd_mesh *mesh = work->mesh;
  moved_facet *moved = NULL;
  hcd_index count = work->kept_count;
  HCD_NEW(&mesh->context->scratch, moved, count);
  for (hcd_index k = 0; k < count; k++) {
    const hcd_index *p = mesh->facets[work->kept[k]].point;
    moved[k].blocker = (hcd_blocker){work->normals[work->kept[k]], mesh->points[p[0]]};
    for (int corner = 0; corner < 3; corner++)
      moved[k].shape.corner[corner] = hcd_add(mesh->points[p[corner]], sight->shifts[p[corner]]);
  }
  HCD_TRY(HCD_ALLGATHER(&mesh->context->scratch, moved, count));
  HCD_TRY(hcd_build_bvh_of(arena, count, moved, sizeof *moved, &sight->tree));
  HCD_NEW(arena, sight->blockers, count);
  for (hcd_index item = 0; item < count; item++)
    sight->blockers[item] = moved[sight->tree.given_as[item]].blocker;
  return HCD_OK;
}

hcd_status hcd_build_blockers(hcd_arena *arena, const hcd_sight_input *input, hcd_sight *sight) {
  const hcd_mesh *mesh = sight->mesh;
  blocker_work work = {.mesh = mesh,
                       .on_wall = input->on_wall,
                       .straight = input->straight,
                       .has_free_wall = input->wall->free_count > 0,
                       .walls = sight->walls,
                       .facet_count = mesh->facet_count + mesh->periodic_count};
  HCD_TRY(prepare(&work));
  keep_facets_near_wall(&work);
  for (int64_t k = 0; k < PLANES_TRIED && work.kept_count > 0; k++) {
    drop_plane_of(&work, work.kept[k * work.kept_count / PLANES_TRIED]);
    HCD_TRY(hcd_poll(mesh->context, 0));
  }
  bool keeps_any = work.kept_count > 0;
  HCD_TRY(hcd_on_any_rank(mesh->context, &keeps_any));
  if (!keeps_any)
    return HCD_OK;
  HCD_NEW(arena, sight->shifts, mesh->point_count);
  HCD_TRY(find_shifts(&work, sight->shifts));
  return move_facets(arena, &work, sight);
}
