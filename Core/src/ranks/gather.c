/* For the methods that need the whole mesh in one place. */
#include "ranks/parcel.h"
#include "ranks/partition.h"

hcd_status hcd_gather_grid(hcd_grid *grid, int64_t *point_start, int64_t *cell_start) {
  hcd_context *context = grid->arena.context;
  const hcd_allocation *checkpoint = context->scratch.newest;
  const int rank_count = hcd_rank_count(context);
  hcd_packer packer = {.grid = grid};
  hcd_parcels sent = {0};
  hcd_parcels received = {0};
  if (hcd_rank(context) > 0) {
    HCD_NEW(&context->scratch, packer.numbers, grid->own_point_count);
    for (hcd_index i = 0; i < grid->own_point_count; i++)
      packer.numbers[i] = 1;
    for (int kind = 0; kind < HCD_LIST_KINDS; kind++)
      for (hcd_index cell = 0; cell < hcd_cell_count(&grid->lists[kind]); cell++)
        HCD_TRY(hcd_choose_to_pack(&packer, kind, cell));
    HCD_TRY(hcd_pack(&packer));
  }
  HCD_NEW(&context->scratch, sent.start, rank_count + 1);
  sent.items = packer.words.items;
  for (int rank = 1; rank <= rank_count; rank++)
    sent.start[rank] = packer.words.count;
  HCD_TRY(hcd_deliver(&context->scratch, sent, sizeof(int64_t), &received));
  for (int rank = 0; hcd_rank(context) == 0 && rank < rank_count; rank++) {
    if (rank > 0)
      HCD_TRY(
          hcd_unpack(grid, (const int64_t *)received.items + received.start[rank], rank, false));
    point_start[rank + 1] = grid->own_point_count;
    cell_start[rank + 1] = grid->own_cell_count;
  }
  hcd_arena_rewind(&context->scratch, checkpoint);
  return HCD_OK;
}
