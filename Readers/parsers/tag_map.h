/* Finds the position of a tag in a list, in constant time however sparse the tags are. */
#ifndef HCD_TAG_MAP_H
#define HCD_TAG_MAP_H

#include "base/context.h"

typedef struct hcd_tag_map {
  const int64_t *tags;
  int bits;
  hcd_index *heads; /* 2^bits chains; these and `next` count from 1, and 0 ends a chain */
  hcd_index *next;
} hcd_tag_map;

/* Of equal tags, the first is found. The map borrows `tags`. */
hcd_status hcd_tag_map_create(hcd_arena *arena, int64_t count, const int64_t *tags,
                              hcd_tag_map *map);

/* Gives -1 for a tag that is not there. */
hcd_index hcd_tag_map_find(const hcd_tag_map *map, int64_t tag);

#endif
