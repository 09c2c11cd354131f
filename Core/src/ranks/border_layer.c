/* Ranks find their common points by place alone, so any partition will do. Each tells the others a
 * few boxes round its points, and gets their points in those boxes. */
#include "base/match_points.h"
#include "ranks/parcel.h"
#include "ranks/partition.h"

/* More boxes send fewer points, but every rank holds those of all. */
enum { BOXES_PER_RANK = 128, LEAF_SIZE = 12 };

typedef struct rank_box {
  hcd_bounds bounds;
  int64_t rank;
} rank_box;

typedef struct border_search {
  hcd_grid *grid;
  hcd_context *context;
  hcd_kd_tree coarse;      /* of all own points */
  uint8_t *is_in_box;      /* [own points]: of some other rank */
  hcd_parcels visitors;    /* other ranks' points in this rank's boxes */
  hcd_index_list *borders; /* [ranks]: own points at which each has a point */
} border_search;

/* Wider than any with which this rank or another will match points. */
static hcd_rounding widest_rounding(const hcd_grid *grid) {
  return hcd_double_rounding(hcd_rounding_of_points(grid, HCD_POINT_LOOSE));
}

static hcd_bounds with_reach(const hcd_grid *grid, hcd_bounds box) {
  const hcd_rounding rounding = widest_rounding(grid);
  return hcd_widen(box, hcd_match_radius(&rounding, hcd_farthest_corner(box)));
}

static hcd_status list_flagged(const border_search *search, const uint8_t *flags, int wanted,
                               hcd_keyed_list *members) {
  HCD_RESERVE(&search->context->scratch, *members, search->grid->own_point_count);
  for (hcd_index i = 0; i < search->grid->own_point_count; i++)
    if (flags[i] & wanted)
      members->items[members->count++].item = i;
  return HCD_OK;
}

typedef HCD_LIST(hcd_vec) visitor_list;

/* Lists the points of an own leaf that lie in any of `count` boxes. */
static hcd_status list_visitors(const border_search *search, const hcd_kd_node *leaf,
                                const rank_box *boxes, int count, visitor_list *going) {
  const hcd_grid *grid = search->grid;
  hcd_bounds near[BOXES_PER_RANK];
  int near_count = 0;
  for (int k = 0; k < count; k++)
    if (hcd_bounds_meet(leaf->bounds, boxes[k].bounds))
      near[near_count++] = boxes[k].bounds;
  for (hcd_index member = leaf->begin; near_count > 0 && member < leaf->end; member++) {
    const hcd_index i = search->coarse.members[member].item;
    const hcd_vec x = grid->points.items[i];
    int k = 0;
    while (k < near_count && !hcd_bounds_meet((hcd_bounds){x, x}, near[k]))
      k++;
    search->is_in_box[i] |= k < near_count;
    if (k < near_count)
      HCD_APPEND(&search->context->scratch, *going, x);
  }
  return HCD_OK;
}

static hcd_status trade_points(border_search *search) {
  hcd_context *context = search->context;
  const hcd_kd_node *leaves = &search->coarse.boxes[search->coarse.first_leaf];
  HCD_LIST(rank_box) boxes = {0};
  for (hcd_index k = 0; k < search->coarse.first_leaf; k++)
    if (leaves[k].begin < leaves[k].end)
      HCD_APPEND(&context->scratch, boxes,
                 (rank_box){with_reach(search->grid, leaves[k].bounds), hcd_rank(context)});
  HCD_ALLGATHER_LIST(&context->scratch, boxes);
  visitor_list going = {0};
  hcd_parcels sent = {0};
  HCD_NEW(&context->scratch, sent.start, hcd_rank_count(context) + 1);
  for (int rank = 0, first = 0, end = 0; rank < hcd_rank_count(context); rank++, first = end) {
    while (end < boxes.count && boxes.items[end].rank == rank)
      end++;
    for (hcd_index k = 0; rank != hcd_rank(context) && k < search->coarse.first_leaf; k++)
      HCD_TRY(list_visitors(search, &leaves[k], &boxes.items[first], end - first, &going));
    sent.start[rank + 1] = going.count;
  }
  sent.items = going.items;
  return hcd_deliver(&context->scratch, sent, sizeof(hcd_vec), &search->visitors);
}

static void meet(void *is_met, hcd_index point, double gap) {
  (void)gap;
  ((uint8_t *)is_met)[point] = true;
}

static hcd_status find_borders(const border_search *search, uint8_t *on_any_border) {
  const hcd_grid *grid = search->grid;
  const hcd_vec *visitors = search->visitors.items;
  const hcd_rounding rounding = widest_rounding(grid);
  hcd_matcher matcher = {.points = grid->points.items, .rounding = &rounding};
  hcd_keyed_list members = {0};
  uint8_t *is_met = NULL;
  HCD_TRY(list_flagged(search, search->is_in_box, 1, &members));
  HCD_TRY(hcd_open_matcher(&search->context->scratch, members, &matcher));
  HCD_NEW(&search->context->scratch, is_met, grid->own_point_count);
  for (int rank = 0; rank < hcd_rank_count(search->context); rank++) {
    const int64_t *start = &search->visitors.start[rank];
    for (int64_t k = start[0]; k < start[1]; k++) {
      HCD_TRY(hcd_poll_at(search->context, k));
      hcd_visit_matches(&matcher, visitors[k], INFINITY, meet, is_met);
    }
    for (hcd_index k = 0; start[0] < start[1] && k < members.count; k++) {
      const hcd_index i = members.items[k].item;
      if (is_met[i])
        HCD_APPEND(&search->context->scratch, search->borders[rank], i);
      on_any_border[i] |= is_met[i];
      is_met[i] = false;
    }
  }
  return HCD_OK;
}

static void flag_all(const hcd_index_list *points, uint8_t *flags, uint8_t flag) {
  for (int64_t k = 0; k < points->count; k++)
    flags[points->items[k]] = flag;
}

/* The domain's cells at the border, and the chosen cells at any point of those. */
static hcd_status pack_layer(hcd_packer *packer, const hcd_index_list *candidates,
                             const hcd_index_list *border, uint8_t *flags) {
  const hcd_grid *grid = packer->grid;
  flag_all(border, flags, true);
  for (int64_t k = 0; k < candidates->count; k++)
    if (hcd_count_flagged(hcd_nodes_of(&grid->lists[HCD_DOMAIN], candidates->items[k]), flags) > 0)
      HCD_TRY(hcd_choose_to_pack(packer, HCD_DOMAIN, candidates->items[k]));
  for (hcd_index i = 0; i < grid->own_point_count; i++)
    flags[i] |= packer->numbers[i] != 0;
  for (int kind = HCD_WALL_CELLS; kind < HCD_LIST_KINDS; kind++)
    for (hcd_index cell = 0; cell < hcd_cell_count(&grid->lists[kind]); cell++)
      if (hcd_count_flagged(hcd_nodes_of(&grid->lists[kind], cell), flags) > 0)
        HCD_TRY(hcd_choose_to_pack(packer, kind, cell));
  memset(flags, 0, (size_t)grid->own_point_count);
  return hcd_pack(packer);
}

static hcd_status trade_cells(const border_search *search, uint8_t *flags) {
  hcd_context *context = search->context;
  hcd_grid *grid = search->grid;
  hcd_packer packer = {.grid = grid};
  hcd_index_list candidates = {0};
  hcd_parcels sent = {0};
  hcd_parcels received = {0};
  for (hcd_index cell = 0; cell < hcd_cell_count(&grid->lists[HCD_DOMAIN]); cell++)
    if (hcd_count_flagged(hcd_nodes_of(&grid->lists[HCD_DOMAIN], cell), flags) > 0)
      HCD_APPEND(&context->scratch, candidates, cell);
  memset(flags, 0, (size_t)grid->own_point_count);
  HCD_NEW(&context->scratch, packer.numbers, grid->own_point_count);
  HCD_NEW(&context->scratch, sent.start, hcd_rank_count(context) + 1);
  for (int rank = 0; rank < hcd_rank_count(context); rank++) {
    if (search->borders[rank].count > 0)
      HCD_TRY(pack_layer(&packer, &candidates, &search->borders[rank], flags));
    sent.start[rank + 1] = packer.words.count;
  }
  sent.items = packer.words.items;
  HCD_TRY(hcd_deliver(&context->scratch, sent, sizeof(int64_t), &received));
  for (int rank = 0; rank < hcd_rank_count(context); rank++)
    if (received.start[rank] < received.start[rank + 1])
      HCD_TRY(hcd_unpack(grid, (const int64_t *)received.items + received.start[rank], rank, true));
  return HCD_OK;
}

hcd_status hcd_add_border_layer(hcd_grid *grid) {
  hcd_context *context = grid->arena.context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  border_search search = {.grid = grid, .context = context};
  uint8_t *on_border = NULL;
  HCD_NEW(&context->scratch, on_border, grid->own_point_count);
  HCD_NEW(&context->scratch, search.is_in_box, grid->own_point_count);
  HCD_NEW(&context->scratch, search.borders, hcd_rank_count(context));
  hcd_keyed_list members = {0};
  HCD_TRY(list_flagged(&search, grid->flags.items, HCD_POINT_USED | HCD_POINT_LOOSE, &members));
  HCD_TRY(hcd_build_kd_tree(&context->scratch, grid->points.items, members,
                            (hcd_index)members.count / BOXES_PER_RANK + LEAF_SIZE, &search.coarse));
  HCD_TRY(trade_points(&search));
  HCD_TRY(find_borders(&search, on_border));
  HCD_TRY(trade_cells(&search, on_border));
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
