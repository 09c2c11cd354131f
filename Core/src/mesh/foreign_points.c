#include "mesh/foreign_points.h"

hcd_status hcd_name_points(hcd_mesh *mesh, const int64_t *ids) {
  HCD_NEW(&mesh->arena, mesh->ids, mesh->point_count);
  HCD_NEW(&mesh->arena, mesh->is_foreign, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++) {
    mesh->ids[i] = ids[mesh->input_of_point[i]];
    mesh->is_foreign[i] = hcd_owner_of(mesh->ids[i]) != hcd_rank(mesh->context);
  }
  return HCD_OK;
}

/* Lengthens an array of the points, if it exists yet. */
static hcd_status lengthen(hcd_mesh *mesh, void *address, size_t size, int spare, hcd_index more) {
  void *array = NULL;
  memcpy(&array, address, sizeof array);
  if (!array)
    return HCD_OK;
  void *longer = hcd_arena_allocate(&mesh->arena, (size_t)mesh->point_count + spare + more, size);
  if (!longer)
    return HCD_ERROR_MEMORY;
  memcpy(longer, array, ((size_t)mesh->point_count + spare) * size);
  hcd_arena_free(&mesh->arena, array);
  memcpy(address, &longer, sizeof longer);
  return HCD_OK;
}

#define LENGTHEN(array, spare)                                                                     \
  HCD_TRY(lengthen(mesh, &mesh->array, sizeof *mesh->array, spare, count))

hcd_status hcd_add_lone_points(hcd_mesh *mesh, hcd_index count, const hcd_named_point *points) {
  if (count == 0)
    return HCD_OK;
  LENGTHEN(points, 0);
  LENGTHEN(input_of_point, 0);
  LENGTHEN(ids, 0);
  LENGTHEN(is_foreign, 0);
  LENGTHEN(star_start, 1);
  LENGTHEN(neighbour_start, 1);
  LENGTHEN(shortest_edge, 0);
  LENGTHEN(on_boundary, 0);
  LENGTHEN(is_meant_cut, 0);
  for (hcd_index k = 0; k < count; k++) {
    const hcd_index i = mesh->point_count++;
    mesh->points[i] = points[k].place;
    mesh->ids[i] = points[k].id;
    mesh->is_foreign[i] = hcd_owner_of(points[k].id) != hcd_rank(mesh->context);
    mesh->input_of_point[i] = points[k].input == HCD_NONE ? INT32_MAX : points[k].input;
    if (points[k].input != HCD_NONE)
      mesh->point_of_input[points[k].input] = i;
    if (mesh->star_start) {
      mesh->star_start[i + 1] = mesh->star_start[i];
      mesh->neighbour_start[i + 1] = mesh->neighbour_start[i];
    }
  }
  return HCD_OK;
}

hcd_status hcd_sort_ids(const hcd_mesh *mesh, hcd_keyed_list *ids) {
  *ids = (hcd_keyed_list){0};
  HCD_RESERVE(&mesh->context->scratch, *ids, mesh->point_count);
  for (hcd_index i = 0; i < mesh->point_count; i++)
    ids->items[ids->count++] = (hcd_keyed){(uint64_t)hcd_id_of(mesh, i), i};
  return hcd_sort_list(mesh->context, ids);
}

static hcd_status build_halo(hcd_mesh *mesh) {
  hcd_context *context = mesh->context;
  const int rank_count = hcd_rank_count(context);
  hcd_halo *halo = &mesh->halo;
  hcd_keyed_list ids;
  HCD_LIST(int64_t) wanted = {0};
  hcd_index_list copies = {0};
  HCD_TRY(hcd_sort_ids(mesh, &ids));
  HCD_NEW(&mesh->arena, halo->copies.start, rank_count + 1);
  for (int64_t k = 0; k < ids.count; k++) /* by id is by owner */
    if (mesh->is_foreign[ids.items[k].item]) {
      HCD_APPEND(&context->scratch, wanted, (int64_t)ids.items[k].key);
      HCD_APPEND(&mesh->arena, copies, ids.items[k].item);
      halo->copies.start[hcd_owner_of((int64_t)ids.items[k].key) + 1]++;
    }
  for (int rank = 0; rank < rank_count; rank++)
    halo->copies.start[rank + 1] += halo->copies.start[rank];
  halo->copies.items = copies.items;

  HCD_TRY(hcd_deliver(&mesh->arena, (hcd_parcels){wanted.items, halo->copies.start},
                      sizeof(int64_t), &halo->owned));
  int64_t *asked = halo->owned.items;
  hcd_index *owned = NULL;
  HCD_NEW(&mesh->arena, owned, halo->owned.start[rank_count]);
  for (int64_t k = 0; k < halo->owned.start[rank_count]; k++)
    if ((owned[k] = hcd_look_up(&ids, (uint64_t)asked[k])) == HCD_NONE)
      HCD_FAIL(context, HCD_ERROR_INPUT,
               "The ranks disagree on which of their points are one. Give the points global ids "
               "(in ParaView, by Generate Global Ids).");
  hcd_arena_free(&mesh->arena, asked);
  halo->owned.items = owned;
  return HCD_OK;
}

hcd_status hcd_connect_ranks(hcd_mesh *mesh) {
  hcd_context *context = mesh->context;
  if (!context->ranks)
    return HCD_OK;
  const hcd_allocation *checkpoint = context->scratch.newest;
  HCD_TRY(build_halo(mesh));
  hcd_arena_rewind(&context->scratch, checkpoint);
  HCD_TRY(HCD_EXCHANGE_HALO(mesh, mesh->on_boundary));
  HCD_TRY(HCD_EXCHANGE_HALO(mesh, mesh->shortest_edge));
  return mesh->is_meant_cut ? HCD_EXCHANGE_HALO(mesh, mesh->is_meant_cut) : HCD_OK;
}
