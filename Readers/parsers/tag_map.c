#include "tag_map.h"

/* Only the high bits are scrambled, so that tags in a row stay in a row in memory. */
static uint64_t chain_of(const hcd_tag_map *map, int64_t tag) {
  const uint64_t scrambled = ((uint64_t)tag >> map->bits) * UINT64_C(0x9E3779B97F4A7C15);
  return ((uint64_t)tag + (scrambled >> (64 - map->bits))) % (UINT64_C(1) << map->bits);
}

hcd_status hcd_tag_map_create(hcd_arena *arena, int64_t count, const int64_t *tags,
                              hcd_tag_map *map) {
  *map = (hcd_tag_map){.tags = tags, .bits = 1};
  while (INT64_C(1) << map->bits <= count)
    map->bits++;
  HCD_NEW(arena, map->heads, INT64_C(1) << map->bits);
  HCD_NEW(arena, map->next, count);
  for (hcd_index item = 0; item < count; item++) {
    if (hcd_tag_map_find(map, tags[item]) >= 0)
      continue;
    hcd_index *head = &map->heads[chain_of(map, tags[item])];
    map->next[item] = *head;
    *head = item + 1;
  }
  return HCD_OK;
}

hcd_index hcd_tag_map_find(const hcd_tag_map *map, int64_t tag) {
  hcd_index item = map->heads[chain_of(map, tag)] - 1;
  while (item >= 0 && map->tags[item] != tag)
    item = map->next[item] - 1;
  return item;
}
