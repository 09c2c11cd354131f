/* hcd_wall_add_points: the spans of tagged points, on simplices that the caller has split. */
#include "wall/point_tags.h"
#include "wall/wall.h"

static hcd_index find_diagonal(const hcd_mesh *mesh, hcd_nodes nodes, int k) {
  return hcd_look_up(&mesh->diagonals, hcd_pair_key(nodes.at[k], nodes.at[(k + 1) % nodes.size]));
}

/* Flags the diagonals of the faces that have an untagged point. */
static void open_diagonals(const hcd_mesh *mesh, const hcd_point_tags *tags, bool *is_open) {
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_nodes facet = {mesh->facets[f].point, mesh->dimension};
    for (int k = hcd_are_all_tagged(tags, facet) ? facet.size : 0; k < facet.size; k++)
      if (find_diagonal(mesh, facet, k) != HCD_NONE)
        is_open[find_diagonal(mesh, facet, k)] = true;
  }
}

static void add_spans(hcd_wall *wall, const hcd_point_tags *tags, const bool *is_open,
                      hcd_nodes facet) {
  hcd_face span = {0};
  for (int k = 0; k < facet.size; k++)
    span.next |= find_diagonal(wall->mesh, facet, k) != HCD_NONE &&
                 is_open[find_diagonal(wall->mesh, facet, k)];
  while (hcd_next_span(tags, facet, &span)) {
    const hcd_index *point = span.nodes.at;
    int32_t label = 0;
    if (span.nodes.size < facet.size && find_diagonal(wall->mesh, span.nodes, 0) != HCD_NONE)
      continue;
    (void)hcd_vote_on_label(tags, span.nodes, true, &label);
    hcd_wall_append(wall, point[0], point[1], point[span.nodes.size - 1], label);
  }
}

static hcd_status add_points(hcd_wall *wall, int64_t count, const hcd_index *points,
                             const int32_t *labels) {
  const hcd_mesh *mesh = wall->mesh;
  HCD_TRY(hcd_check_point_numbers(mesh, "wall point", count, 1, points));
  hcd_point_tags tags;
  bool *is_open = NULL;
  HCD_TRY(hcd_create_point_tags(mesh->context, mesh->point_count, &tags));
  HCD_NEW(&mesh->context->scratch, is_open, mesh->diagonals.count);
  for (int64_t k = count - 1; k >= 0; k--) {
    const hcd_index point = mesh->point_of_input[points[k]];
    if (point == HCD_NONE)
      continue;
    tags.is_tagged[point] = true;
    tags.labels[point] = labels ? labels[k] : 0;
  }
  int64_t most_parts = count;
  for (hcd_index f = 0; f < mesh->facet_count; f++)
    most_parts += 3 * (hcd_count_flagged((hcd_nodes){mesh->facets[f].point, mesh->dimension},
                                         tags.is_tagged) > 1);
  HCD_TRY(hcd_wall_reserve(wall, most_parts));
  open_diagonals(mesh, &tags, is_open);
  for (hcd_index f = 0; f < mesh->facet_count; f++)
    add_spans(wall, &tags, is_open, (hcd_nodes){mesh->facets[f].point, mesh->dimension});
  for (int64_t k = 0; k < count; k++) {
    const hcd_index point = mesh->point_of_input[points[k]];
    if (point == HCD_NONE || tags.uses[point] != HCD_ON_PLAIN_FACE)
      hcd_wall_append(wall, point, point, point, point == HCD_NONE ? 0 : tags.labels[point]);
  }
  return HCD_OK;
}

hcd_status hcd_wall_add_points(hcd_wall *wall, int64_t count, const hcd_index *points,
                               const int32_t *labels) {
  return wall ? hcd_finish_call(wall->mesh->context, add_points(wall, count, points, labels))
              : HCD_ERROR_INPUT;
}
