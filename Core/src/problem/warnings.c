/* Warns of what in a mesh or a wall makes the distance other than its user expects. */
#include "mesh/unjoined_cells.h"
#include "problem/solution.h"

#include <inttypes.h>

static hcd_status warn_of_states(hcd_solution *solution) {
  const hcd_mesh *mesh = solution->mesh;
  int64_t cut_off_count = 0;
  int64_t measured_count = 0;
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    cut_off_count += solution->sharp.state[i] == HCD_CUT_OFF && hcd_is_original(mesh, i);
    measured_count += hcd_is_measured(&solution->sharp, i) && hcd_is_original(mesh, i);
  }
  HCD_TRY(hcd_count_over_ranks(mesh->context, &cut_off_count));
  HCD_TRY(hcd_count_over_ranks(mesh->context, &measured_count));
  if (cut_off_count > 0)
    hcd_warn(&solution->warnings,
             "%" PRId64
             " point%s cannot reach the wall through the mesh, and get NaN. Give each part of the "
             "mesh a wall, or merge the points where parts touch. For overset grids, choose the "
             "wall and take the Straight route.",
             cut_off_count, hcd_plural(cut_off_count));
  else if (measured_count == 0)
    hcd_warn(
        &solution->warnings,
        "Every point lies on the wall, so the distance is 0 at all of them. If the mesh is one "
        "cell thick, choose the wall in place of the whole boundary.");
  return HCD_OK;
}

hcd_status hcd_warn_of_defects(hcd_solution *solution) {
  const hcd_mesh *mesh = solution->mesh;
  const hcd_wall *wall = solution->sharp.wall;
  const hcd_allocation *checkpoint = mesh->context->scratch.newest;
  int64_t duplicate_count = 0;
  int64_t overlap_count = 0;
  int64_t crowded_count = mesh->crowded_facet_count;
  int64_t stray_count = wall->stray_count;
  /* A cut along a wall, an obstacle or a periodic side that the user chose is meant. */
  bool *may_be_cut = NULL;
  HCD_NEW(&mesh->context->scratch, may_be_cut, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    may_be_cut[i] = mesh->on_boundary[i] && !(mesh->is_meant_cut && mesh->is_meant_cut[i]) &&
                    (wall->is_whole_boundary || solution->sharp.state[i] != HCD_ON_WALL);
  HCD_TRY(hcd_count_duplicates(mesh, may_be_cut, &duplicate_count));
  if (duplicate_count == 0)
    HCD_TRY(hcd_count_overlaps(mesh, may_be_cut, &overlap_count));
  HCD_TRY(hcd_count_over_ranks(mesh->context, &crowded_count));
  HCD_TRY(hcd_count_over_ranks(mesh->context, &stray_count));
  HCD_TRY(hcd_warn_of_lost_pieces(wall, &solution->warnings));
  hcd_arena_rewind(&mesh->context->scratch, checkpoint);

  const char *side = mesh->dimension == 2 ? "edge" : "face";
  const char *cut = wall->is_whole_boundary ? "wall" : "an obstacle";
  HCD_TRY(warn_of_states(solution));
  if (duplicate_count > 0)
    hcd_warn(&solution->warnings,
             "The mesh is cut at %" PRId64
             " duplicate point%s, where cells touch but are not joined. The cut "
             "counts as %s. If it is not meant, merge the points (in ParaView, by Clean to Grid), "
             "or choose the wall and take the Straight route.",
             duplicate_count, hcd_plural(duplicate_count), cut);
  if (overlap_count > 0)
    hcd_warn(&solution->warnings,
             "The mesh is cut at %" PRId64
             " %s%s, where cells touch or overlap without sharing points, as at "
             "hanging nodes or a sliding interface. The cut counts as %s. If it is not meant, make "
             "the cells meet point to point, or choose the wall and take the Straight route.",
             overlap_count, side, hcd_plural(overlap_count), cut);
  if (crowded_count > 0 && !mesh->is_curved) /* curved sheets may well branch */
    hcd_warn(
        &solution->warnings,
        "The mesh is non-manifold: more than two cells share %" PRId64
        " %s%s, so cells overlap and the "
        "boundary may be wrong there. Remove the overlapping cells. In ParaView's OpenFOAM reader, "
        "untick Decompose polyhedra.",
        crowded_count, side, hcd_plural(crowded_count));
  if (stray_count > 0)
    hcd_warn(&solution->warnings,
             "The wall lost %" PRId64
             " part%s with points that no cell uses. Merge the wall's points with "
             "the mesh's.",
             stray_count, hcd_plural(stray_count));
  return HCD_OK;
}
