/* A point is named after the first corner that it is of any cell, by rank and then by the corner's
 * position in that rank's nodes. Every rank that has all the point's cells finds the same name with
 * no message, and the rank in it is the owner. Centres take the odd numbers between. */
#include "ranks/partition.h"

/* A simplex or a mark on its way to an owner. */
typedef struct traveller {
  int64_t ids[4];
  hcd_vec places[4];
  hcd_mark mark;
  bool is_mark;
} traveller;

typedef struct numbering {
  hcd_grid *grid;
  hcd_context *context;
  HCD_LIST(int64_t) ids;
  HCD_LIST(traveller) going;
  HCD_LIST(int) destinations;
} numbering;

static int64_t origin_of(const hcd_grid *grid, hcd_index cell) {
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  const int64_t own_count = hcd_cell_count(domain) - grid->origins.count;
  return cell < own_count
             ? hcd_id(hcd_rank(grid->arena.context), 2 * (int64_t)domain->entries.items[cell].start)
             : grid->origins.items[cell - own_count];
}

static void offer(int64_t *id, int64_t name) {
  *id = *id == HCD_NONE || name < *id ? name : *id;
}

/* Only the points at own places have all their cells here, and keep their names. */
static hcd_status name_points(numbering *work, const hcd_simplices *simplices) {
  const hcd_grid *grid = work->grid;
  const hcd_cell_list *domain = &grid->lists[HCD_DOMAIN];
  bool *is_complete = NULL;
  HCD_NEW(&work->context->scratch, is_complete, hcd_point_count(grid));
  HCD_RESERVE(&work->grid->arena, work->ids, hcd_point_count(grid));
  int64_t *ids = work->ids.items;
  for (; work->ids.count < hcd_point_count(grid); work->ids.count++)
    ids[work->ids.count] = HCD_NONE;
  for (hcd_index cell = 0; cell < hcd_cell_count(domain); cell++) {
    const hcd_nodes nodes = hcd_nodes_of(domain, cell);
    const int64_t origin = origin_of(grid, cell);
    for (int k = 0; k < nodes.size; k++)
      if (nodes.at[k] != HCD_NONE)
        offer(&ids[nodes.at[k]], origin + 2 * k);
  }
  for (int64_t k = 0; k < simplices->centres.count; k++) {
    const hcd_keyed use = simplices->centres.items[k];
    offer(&ids[use.item], origin_of(grid, (hcd_index)use.key) + 1);
    is_complete[use.item] |= !domain->entries.items[use.key].is_foreign;
  }
  for (hcd_index i = 0; i < grid->own_point_count; i++)
    for (hcd_index side = grid->locations.items[i]; side != HCD_NONE;
         side = grid->next_copy.items[side])
      is_complete[side] = true;
  for (hcd_index i = 0; i < hcd_point_count(grid); i++)
    ids[i] = is_complete[i] ? ids[i] : HCD_NONE;
  return HCD_OK;
}

/* Sends a simplex or a mark to the other owners of its points. Sets `stays` if this rank is one. */
static hcd_status dispatch(numbering *work, const hcd_index *points, int count,
                           const hcd_mark *mark, bool *stays) {
  int owners[4];
  *stays = false;
  for (int k = 0; k < count; k++) {
    if (work->ids.items[points[k]] == HCD_NONE)
      return HCD_OK;
    owners[k] = hcd_owner_of(work->ids.items[points[k]]);
  }
  for (int k = 0; k < count; k++) {
    bool is_served = owners[k] == hcd_rank(work->context);
    *stays |= is_served;
    for (int before = 0; !is_served && before < k; before++)
      is_served = owners[before] == owners[k];
    if (is_served)
      continue;
    traveller parcel = {.is_mark = mark != NULL};
    if (mark)
      parcel.mark = *mark;
    for (int corner = 0; corner < count; corner++) {
      parcel.ids[corner] = work->ids.items[points[corner]];
      parcel.places[corner] = work->grid->points.items[points[corner]];
    }
    HCD_APPEND(&work->context->scratch, work->going, parcel);
    HCD_APPEND(&work->context->scratch, work->destinations, owners[k]);
  }
  return HCD_OK;
}

/* Another rank may have split its cells in another way, since it knows all their neighbours. */
static hcd_status dispatch_all(numbering *work, hcd_marks *marks, hcd_simplices *simplices) {
  hcd_index *nodes = simplices->nodes.items;
  int64_t kept = 0;
  bool stays = false;
  for (int64_t first = 0; first < simplices->nodes.count; first += 4) {
    HCD_TRY(hcd_poll_at(work->context, first));
    if (first >= simplices->foreign_begin && first < simplices->foreign_end)
      continue;
    HCD_TRY(dispatch(work, &nodes[first], 4, NULL, &stays));
    memmove(&nodes[kept], &nodes[first], 4 * sizeof *nodes);
    kept += stays ? 4 : 0;
  }
  simplices->nodes.count = kept;
  kept = 0;
  for (int64_t k = 0; k < marks->list.count; k++) {
    const hcd_mark mark = marks->list.items[k];
    if (mark.role == HCD_MARK_FREE)
      continue;
    HCD_TRY(dispatch(work, mark.part.point, 3, &mark, &stays));
    if (stays)
      marks->list.items[kept++] = mark;
  }
  marks->list.count = kept;
  return HCD_OK;
}

/* Gives each corner of the travellers its point here, which is new unless it has that name. A
 * filter of hashes keeps most of the points that none names out of the sort. */
static hcd_status find_points(numbering *work, const traveller *arrived, int64_t count,
                              hcd_index *points) {
  hcd_grid *grid = work->grid;
  hcd_keyed_list names = {0};
  const hcd_index known_count = hcd_point_count(grid);
  HCD_TRY(hcd_require_count(work->context, known_count + 4 * count, "points"));
  HCD_RESERVE(&work->context->scratch, names, known_count + 4 * count);
  bool *may_be_named = NULL;
  HCD_NEW(&work->context->scratch, may_be_named, known_count + 1);
  for (hcd_index k = 0; k < 4 * count; k++)
    may_be_named[hcd_hash((uint64_t)arrived[k / 4].ids[k % 4]) % (known_count + 1U)] = true;
  for (hcd_index i = 0; count > 0 && i < known_count; i++)
    if (work->ids.items[i] != HCD_NONE &&
        may_be_named[hcd_hash((uint64_t)work->ids.items[i]) % (known_count + 1U)])
      names.items[names.count++] = (hcd_keyed){(uint64_t)work->ids.items[i], i};
  for (hcd_index k = 0; k < 4 * count; k++)
    if (k % 4 < 3 || !arrived[k / 4].is_mark)
      names.items[names.count++] =
          (hcd_keyed){(uint64_t)arrived[k / 4].ids[k % 4], known_count + k};
  HCD_TRY(hcd_sort_list(work->context, &names));
  hcd_index point = 0;
  for (int64_t k = 0; k < names.count; k++) {
    const hcd_index corner = names.items[k].item - known_count;
    const bool is_first = k == 0 || names.items[k].key != names.items[k - 1].key;
    if (is_first)
      point = corner < 0 ? names.items[k].item : hcd_point_count(grid);
    if (is_first && corner >= 0) {
      HCD_APPEND(&grid->arena, grid->points, arrived[corner / 4].places[corner % 4]);
      HCD_APPEND(&grid->arena, work->ids, (int64_t)names.items[k].key);
    }
    if (corner >= 0)
      points[corner] = point;
  }
  return HCD_OK;
}

hcd_status hcd_hand_to_owners(hcd_marks *marks, hcd_simplices *simplices, int64_t **ids) {
  hcd_grid *grid = marks->grid;
  hcd_context *context = grid->arena.context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  numbering work = {.grid = grid, .context = context};
  hcd_parcels received = {0};
  HCD_TRY(name_points(&work, simplices));
  HCD_TRY(dispatch_all(&work, marks, simplices));
  HCD_TRY(hcd_deliver_to(&context->scratch, work.going.count, work.going.items,
                         work.destinations.items, sizeof(traveller), &received));
  const traveller *arrived = received.items;
  const int64_t count = received.start[hcd_rank_count(context)];
  hcd_index *points = NULL;
  HCD_NEW(&context->scratch, points, 4 * count);
  HCD_TRY(find_points(&work, arrived, count, points));
  for (int64_t k = 0; k < count; k++) {
    hcd_mark own = arrived[k].mark;
    memcpy(own.part.point, &points[4 * k], sizeof own.part.point);
    if (arrived[k].is_mark)
      HCD_APPEND(&grid->arena, marks->list, own);
    for (int corner = 0; !arrived[k].is_mark && corner < 4; corner++)
      HCD_APPEND(&grid->arena, simplices->nodes, points[4 * k + corner]);
  }
  *ids = work.ids.items;
  hcd_arena_rewind(&context->scratch, checkpoint);
  return hcd_drop_repeated_marks(marks);
}
