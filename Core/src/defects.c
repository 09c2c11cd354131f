/* Warns of what in a mesh or a wall makes the distance other than its user expects. */
#include "cuts.h"
#include "solution.h"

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
        cut_off_count, hcd_plural(cut_off_count));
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
  hcd_index hanging_count = 0;
  HCD_TRY(hcd_count_twins(&solution->sharp, &twin_count));
  HCD_TRY(hcd_count_hanging_nodes(&solution->sharp, &hanging_count));
  hcd_pool_rewind(&mesh->context->scratch, mark);

  warn_of_standings(solution);
  if (twin_count > 0)
    hcd_warn(
        solution,
        "The mesh is cut at %d duplicate point%s, where cells touch but are not joined. The cut "
        "counts as %s. If it is not meant, merge the points, as Clean to Grid does.",
        twin_count, hcd_plural(twin_count), wall->is_whole_boundary ? "wall" : "an obstacle");
  if (hanging_count > 0)
    hcd_warn(solution,
             "The mesh is cut at %d hanging node%s, where cells meet a larger one that lacks their "
             "points. The cut counts as %s. Give the larger cells as polygons or polyhedra with "
             "those points.",
             hanging_count, hcd_plural(hanging_count),
             wall->is_whole_boundary ? "wall" : "an obstacle");
  if (mesh->crowded_facet_count > 0 && !mesh->is_curved) /* curved sheets may well branch */
    hcd_warn(
        solution,
        "The mesh is non-manifold: more than two cells share %d %s%s, so cells overlap and the "
        "boundary may be wrong there. Remove the overlapping cells.",
        mesh->crowded_facet_count, mesh->dimension == 2 ? "edge" : "face",
        hcd_plural(mesh->crowded_facet_count));
  if (wall->stray_count > 0)
    hcd_warn(
        solution,
        "The wall lost %lld part%s with points that no cell uses. Merge the wall's points with "
        "the mesh's.",
        (long long)wall->stray_count, hcd_plural(wall->stray_count));
  return HCD_OK;
}
