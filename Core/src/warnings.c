/* Warns of what in a mesh or a wall makes the distance other than its user expects. */
#include "mesh/unjoined_cells.h"
#include "viscous/solution.h"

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
  const hcd_allocation *mark = mesh->context->scratch.newest;
  hcd_index twin_count = 0;
  hcd_index overlap_count = 0;
  HCD_TRY(hcd_count_twins(&solution->sharp, &twin_count));
  if (twin_count == 0)
    HCD_TRY(hcd_count_overlaps(&solution->sharp, &overlap_count));
  hcd_pool_rewind(&mesh->context->scratch, mark);

  const char *side = mesh->dimension == 2 ? "edge" : "face";
  const char *cut = wall->is_whole_boundary ? "wall" : "an obstacle";
  warn_of_standings(solution);
  if (twin_count > 0)
    hcd_warn(
        solution,
        "The mesh is cut at %d duplicate point%s, where cells touch but are not joined. The cut "
        "counts as %s. If it is not meant, merge the points, as Clean to Grid does.",
        twin_count, hcd_plural(twin_count), cut);
  if (overlap_count > 0)
    hcd_warn(
        solution,
        "The mesh is cut at %d %s%s, where cells touch or overlap without sharing points, as at "
        "hanging nodes or a sliding interface. The cut counts as %s. If it is not meant, make "
        "the cells meet point to point.",
        overlap_count, side, hcd_plural(overlap_count), cut);
  if (mesh->crowded_facet_count > 0 && !mesh->is_curved) /* curved sheets may well branch */
    hcd_warn(
        solution,
        "The mesh is non-manifold: more than two cells share %d %s%s, so cells overlap and the "
        "boundary may be wrong there. Remove the overlapping cells.",
        mesh->crowded_facet_count, side, hcd_plural(mesh->crowded_facet_count));
  if (wall->stray_count > 0)
    hcd_warn(
        solution,
        "The wall lost %lld part%s with points that no cell uses. Merge the wall's points with "
        "the mesh's.",
        (long long)wall->stray_count, hcd_plural(wall->stray_count));
  return HCD_OK;
}
