/* Warns of what in a mesh or a wall makes the distance other than its user expects. */
#include "solution.h"
#include "sort.h"

/* Points this share of their shortest edge apart were meant to be one. */
static const double TWIN_GAP = 1e-3;

enum { TWINS_COMPARED = 8 };

static bool are_joined(const hcd_mesh *mesh, hcd_index a, hcd_index b) {
  for (hcd_index n = mesh->neighbour_start[a]; n < mesh->neighbour_start[a + 1]; n++)
    if (mesh->neighbours[n] == b)
      return true;
  return false;
}

static bool are_twins(const hcd_mesh *mesh, hcd_index a, hcd_index b) {
  const double gap = TWIN_GAP * hcd_min(mesh->shortest_edge[a], mesh->shortest_edge[b]);
  return hcd_distance(mesh->points[a], mesh->points[b]) <= gap && !are_joined(mesh, a, b);
}

/* The same for nearly all points that differ by single-precision rounding. */
static uint64_t place_key(const hcd_mesh *mesh, hcd_index point) {
  const hcd_vec steps =
      hcd_scale(0x1p19 / mesh->size, hcd_subtract(mesh->points[point], mesh->points[0]));
  const double lift = 0x1p20 + 0.37; /* keeps round coordinates off the steps' borders */
  return (uint64_t)(steps.x + lift) << 42 | (uint64_t)(steps.y + lift) << 21 |
         (uint64_t)(steps.z + lift);
}

/* Twins on a wall that the user chose are its two sides. Any others cut the mesh, perhaps by
 * mistake. */
static hcd_status count_twins(const hcd_wall *wall, hcd_index *twin_count) {
  const hcd_mesh *mesh = wall->mesh;
  hcd_keyed *places = NULL;
  HCD_NEW(&mesh->context->scratch, places, hcd_min(3.0 * mesh->facet_count, mesh->point_count));
  hcd_index count = 0;
  for (hcd_index i = 0; i < mesh->point_count && mesh->size > 0; i++)
    if (mesh->on_boundary[i] && (wall->is_whole_boundary || !wall->contains[i]))
      places[count++] = (hcd_keyed){place_key(mesh, i), i};
  HCD_TRY(hcd_sort(mesh->context, count, places));
  for (hcd_index k = 0; k < count; k++)
    for (hcd_index other = k + 1;
         other < count && other <= k + TWINS_COMPARED && places[other].key == places[k].key;
         other++)
      if (are_twins(mesh, places[k].item, places[other].item)) {
        ++*twin_count;
        break;
      }
  return HCD_OK;
}

static const char *plural(int64_t count) {
  return count == 1 ? "" : "s";
}

static void warn_of_standings(hcd_solution *solution) {
  const hcd_mesh *mesh = solution->mesh;
  hcd_index cut_off_count = 0;
  hcd_index measured_count = 0;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    cut_off_count += solution->sharp.standing[i] == HCD_CUT_OFF && hcd_is_original(mesh, i);
    measured_count += hcd_is_measured(&solution->sharp, i) && hcd_is_original(mesh, i);
  }
  if (cut_off_count > 0)
    hcd_warn(
        solution,
        "%d point%s cannot reach the wall through the mesh, and get NaN. Give each part of the "
        "mesh a wall, or merge the points where parts touch.",
        cut_off_count, plural(cut_off_count));
  else if (measured_count == 0)
    hcd_warn(
        solution,
        "Every point lies on the wall, so the distance is 0 at all of them. If the mesh is one "
        "cell thick, choose the wall by ids or blocks.");
}

hcd_status hcd_warn_of_defects(hcd_solution *solution) {
  const hcd_mesh *mesh = solution->mesh;
  const hcd_wall *wall = solution->sharp.wall;
  const hcd_block *mark = mesh->context->scratch.newest;
  hcd_index twin_count = 0;
  HCD_TRY(count_twins(wall, &twin_count));
  hcd_pool_rewind(&mesh->context->scratch, mark);

  warn_of_standings(solution);
  if (twin_count > 0)
    hcd_warn(
        solution,
        "The mesh is cut at %d duplicate point%s, where cells touch but are not joined. The cut "
        "counts as %s. If it is not meant, merge the points, as Clean to Grid does.",
        twin_count, plural(twin_count), wall->is_whole_boundary ? "wall" : "an obstacle");
  if (mesh->crowded_facet_count > 0 && !mesh->is_curved) /* curved sheets may well branch */
    hcd_warn(
        solution,
        "The mesh is non-manifold: more than two cells share %d %s%s, so cells overlap and the "
        "boundary may be wrong there. Remove the overlapping cells.",
        mesh->crowded_facet_count, mesh->dimension == 2 ? "edge" : "face",
        plural(mesh->crowded_facet_count));
  if (wall->stray_count > 0)
    hcd_warn(
        solution,
        "The wall lost %lld part%s with points that no cell uses. Merge the wall's points with "
        "the mesh's.",
        (long long)wall->stray_count, plural(wall->stray_count));
  return HCD_OK;
}
