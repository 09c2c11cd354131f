#include "base/kd_tree.h"

#include "base/parallel.h"

/* Enough work to pay for another thread. */
enum { POINTS_AT_ONCE = 8192 };

typedef struct level_job {
  hcd_kd_tree *tree;
  hcd_index first_box;
} level_job;

static void halve(const hcd_kd_tree *tree, hcd_index number) {
  const hcd_kd_node *box = &tree->boxes[number];
  const hcd_vec side = hcd_subtract(box->bounds.high, box->bounds.low);
  const bool is_x = side.x >= side.y && side.x >= side.z;
  const hcd_vec axis = {is_x, !is_x && side.y >= side.z, !is_x && side.y < side.z};
  for (hcd_index k = box->begin; k < box->end; k++)
    tree->members[k].key = hcd_key_of(hcd_dot(axis, tree->points[tree->members[k].item]));
  const hcd_index count = box->end - box->begin;
  hcd_select(count, &tree->members[box->begin], count / 2);
  hcd_kd_node *children = &tree->boxes[2 * (size_t)number];
  children[0].begin = box->begin;
  children[0].end = children[1].begin = box->begin + count / 2;
  children[1].end = box->end;
}

static void build_level(const void *data, hcd_range range) {
  const level_job *job = data;
  const hcd_kd_tree *tree = job->tree;
  for (hcd_index number = job->first_box + range.begin; number < job->first_box + range.end;
       number++) {
    hcd_kd_node *box = &tree->boxes[number];
    box->bounds = hcd_empty_bounds();
    for (hcd_index k = box->begin; k < box->end; k++)
      hcd_extend(&box->bounds, tree->points[tree->members[k].item]);
    if (number < tree->first_leaf)
      halve(tree, number);
  }
}

hcd_status hcd_build_kd_tree(hcd_arena *arena, const hcd_vec *points, hcd_keyed_list members,
                             hcd_index leaf_size, hcd_kd_tree *tree) {
  HCD_RESERVE(arena, members, 0);
  *tree = (hcd_kd_tree){.points = points, .members = members.items, .first_leaf = 1};
  while (members.count > (int64_t)leaf_size * tree->first_leaf)
    tree->first_leaf *= 2;
  HCD_NEW(arena, tree->boxes, 2 * tree->first_leaf);
  tree->boxes[1].end = (hcd_index)members.count;
  for (level_job job = {tree, 1}; job.first_box <= tree->first_leaf; job.first_box *= 2) {
    const hcd_index boxes_at_once =
        (hcd_index)(POINTS_AT_ONCE * (int64_t)job.first_box / (members.count + 1));
    HCD_TRY(
        hcd_parallel_ranges(arena->context, job.first_box, boxes_at_once + 1, build_level, &job));
  }
  return HCD_OK;
}

typedef struct search {
  const hcd_kd_tree *tree;
  hcd_vec place;
  double radius;
  hcd_point_visitor visit;
  void *data;
} search;

static double squared_gap(const hcd_bounds *box, hcd_vec x) {
  return hcd_squared_length((hcd_vec){hcd_max(hcd_max(box->low.x - x.x, x.x - box->high.x), 0),
                                      hcd_max(hcd_max(box->low.y - x.y, x.y - box->high.y), 0),
                                      hcd_max(hcd_max(box->low.z - x.z, x.z - box->high.z), 0)});
}

static void search_box(const search *near, hcd_index number) {
  const hcd_kd_tree *tree = near->tree;
  if (number >= tree->first_leaf) {
    for (hcd_index k = tree->boxes[number].begin; k < tree->boxes[number].end; k++) {
      const hcd_index point = tree->members[k].item;
      const double squared = hcd_squared_length(hcd_subtract(tree->points[point], near->place));
      if (squared <= near->radius * near->radius)
        near->visit(near->data, point, sqrt(squared));
    }
    return;
  }
  for (hcd_index child = 2 * number; child <= 2 * number + 1; child++)
    if (squared_gap(&tree->boxes[child].bounds, near->place) <= near->radius * near->radius)
      search_box(near, child);
}

void hcd_visit_near(const hcd_kd_tree *tree, hcd_vec place, double radius, hcd_point_visitor visit,
                    void *data) {
  search_box(&(search){tree, place, radius, visit, data}, 1);
}
