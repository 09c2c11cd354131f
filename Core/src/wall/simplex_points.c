/* hcd_wall_add_points: on a mesh of simplices, points take in the boundary's edges and faces. */
#include "wall/wall.h"

#include <stdlib.h>

typedef struct point_tag {
  bool is_tagged;
  bool is_covered; /* by an edge or a face with its label, which makes the bare point needless */
  int32_t label;
} point_tag;

typedef struct tagging {
  hcd_wall *wall;
  point_tag *tags; /* [point_count] */
  bool *is_open;   /* [diagonal_count]: it crosses a face that has an untagged point */
} tagging;

static int compare_keys(const void *left, const void *right) {
  const uint64_t a = *(const uint64_t *)left;
  const uint64_t b = *(const uint64_t *)right;
  return (a > b) - (a < b);
}

static ptrdiff_t find_diagonal(const hcd_mesh *mesh, hcd_index a, hcd_index b) {
  if (mesh->diagonal_count == 0)
    return HCD_NONE;
  const uint64_t key = hcd_pair_key(a, b);
  const uint64_t *found =
      bsearch(&key, mesh->diagonals, (size_t)mesh->diagonal_count, sizeof key, compare_keys);
  return found ? found - mesh->diagonals : HCD_NONE;
}

static bool has_tagged_ends(const tagging *job, hcd_index a, hcd_index b) {
  return a != b && job->tags[a].is_tagged && job->tags[b].is_tagged;
}

static bool is_all_tagged(const tagging *job, const hcd_index point[3]) {
  return job->tags[point[0]].is_tagged && job->tags[point[1]].is_tagged &&
         job->tags[point[2]].is_tagged;
}

/* A part takes the label that most of its points have, and the lowest in a tie. */
static void append_part(const tagging *job, hcd_index a, hcd_index b, hcd_index c) {
  const int32_t first = job->tags[a].label;
  const int32_t second = job->tags[b].label;
  const int32_t third = job->tags[c].label;
  int32_t label = (int32_t)hcd_min(hcd_min(first, second), third);
  if (b != c && (first == second || first == third || second == third))
    label = second == third ? second : first;
  hcd_wall_append(job->wall, a, b, c, label);
  job->tags[a].is_covered |= first == label;
  job->tags[b].is_covered |= second == label;
  job->tags[c].is_covered |= third == label;
}

/* Marks the open diagonals, and gives a bound on the number of parts. */
static int64_t survey_facets(const tagging *job) {
  const hcd_mesh *mesh = job->wall->mesh;
  int64_t most_parts = 0;
  for (hcd_index f = 0; f < mesh->facet_count; f++) {
    const hcd_index *point = mesh->facets[f].point;
    for (int k = 0; k < 3; k++) {
      if (!has_tagged_ends(job, point[k], point[(k + 1) % 3]))
        continue;
      most_parts++;
      const ptrdiff_t diagonal = find_diagonal(mesh, point[k], point[(k + 1) % 3]);
      if (diagonal != HCD_NONE && !is_all_tagged(job, point))
        job->is_open[diagonal] = true;
    }
  }
  return most_parts;
}

static void append_facet(const tagging *job, const hcd_index point[3]) {
  const hcd_mesh *mesh = job->wall->mesh;
  bool is_whole = is_all_tagged(job, point);
  for (int k = 0; is_whole && k < 3; k++) {
    const ptrdiff_t diagonal = find_diagonal(mesh, point[k], point[(k + 1) % 3]);
    is_whole = diagonal == HCD_NONE || !job->is_open[diagonal];
  }
  if (is_whole) {
    append_part(job, point[0], point[1], point[2]);
    return;
  }
  for (int k = 0; k < 3; k++) {
    const hcd_index a = point[k];
    const hcd_index b = point[(k + 1) % 3];
    if (has_tagged_ends(job, a, b) && find_diagonal(mesh, a, b) == HCD_NONE)
      append_part(job, a, b, b);
  }
}

static hcd_status add_points(hcd_wall *wall, int64_t count, const hcd_index *points,
                             const int32_t *labels) {
  const hcd_mesh *mesh = wall->mesh;
  HCD_TRY(hcd_check_point_numbers(mesh, "wall point", count, 1, points));
  tagging job = {.wall = wall};
  HCD_NEW(&mesh->context->scratch, job.tags, mesh->point_count);
  HCD_NEW(&mesh->context->scratch, job.is_open, mesh->diagonal_count);
  for (int64_t k = count - 1; k >= 0; k--) {
    const hcd_index point = mesh->point_of_input[points[k]];
    if (point != HCD_NONE)
      job.tags[point] = (point_tag){.is_tagged = true, .label = labels ? labels[k] : 0};
  }
  HCD_TRY(hcd_wall_reserve(wall, survey_facets(&job) + count));
  for (hcd_index f = 0; f < mesh->facet_count; f++)
    append_facet(&job, mesh->facets[f].point);
  for (int64_t k = 0; k < count; k++) {
    const hcd_index point = mesh->point_of_input[points[k]];
    if (point == HCD_NONE)
      wall->stray_count++;
    else if (!job.tags[point].is_covered)
      append_part(&job, point, point, point);
  }
  return HCD_OK;
}

hcd_status hcd_wall_add_points(hcd_wall *wall, int64_t count, const hcd_index *points,
                               const int32_t *labels) {
  if (!wall)
    return HCD_ERROR_INPUT;
  return hcd_finish_call(wall->mesh->context, add_points(wall, count, points, labels));
}
