/* A mesh as a parser leaves it: all points and cells in one list each, and groups of those cells.
 */
#ifndef HCD_DRAFT_H
#define HCD_DRAFT_H

#include "base/vector.h"
#include "cell_form.h"
#include "mesh_file.h"
#include "scanner.h"
#include "tag_map.h"

typedef struct hcd_draft_cell {
  const hcd_cell_form *form;
  const char *where; /* in the file */
  int64_t first_node;
  int32_t entity, physical;
} hcd_draft_cell;

typedef struct hcd_member {
  hcd_index cell;
  bool is_turned_over;
} hcd_member;

typedef struct hcd_draft_group {
  hcd_text name;
  int32_t zone, number;
  int64_t first_member, member_count;
} hcd_draft_group;

/* Its lists are in the context's scratch memory. */
typedef struct hcd_draft {
  HCD_LIST(hcd_vec) points;
  HCD_LIST(int64_t) point_ids;
  HCD_LIST(hcd_draft_cell) cells;
  HCD_LIST(int64_t)
  nodes; /* the file's tags, and after hcd_draft_find_nodes positions in `points` */
  HCD_LIST(hcd_member) members;
  HCD_LIST(hcd_draft_group) groups;
  int32_t zone_count;
  const char *warning;
} hcd_draft;

static inline bool hcd_is_same_place(hcd_vec a, hcd_vec b) {
  return a.x == b.x && a.y == b.y && a.z == b.z;
}

/* Reads a point with `dimension` coordinates. */
hcd_status hcd_scan_point(hcd_scanner *scanner, int dimension, hcd_draft *draft);

/* Reads the nodes of `cell`, of `bytes` bytes each in a binary file, and adds it. */
hcd_status hcd_scan_cell(hcd_scanner *scanner, int bytes, hcd_draft_cell cell, hcd_draft *draft);

/* Fails if there are more `things` than an index can count. */
hcd_status hcd_draft_check_limit(hcd_context *context, int64_t count, const char *things);

/* Turns the tags of the cells from `first_cell` on into positions. `map` starts at `first_point`.
 */
hcd_status hcd_draft_find_nodes(const hcd_scanner *scanner, const hcd_tag_map *map,
                                int64_t first_point, int64_t first_cell, hcd_draft *draft);

/* Makes a block in `arena` of each group. */
hcd_status hcd_draft_build_blocks(hcd_arena *arena, const hcd_draft *draft, hcd_mesh_file *file);

#endif
