#include "base/arena.h"

#include "base/context.h"
#include "base/os.h"
#include "base/ranks.h"

#include <stdlib.h>
#include <string.h>

static const double MEGABYTE = 1e6;

/* From this size on, an array has pages of its own. */
enum { LARGE_ARRAY = 2 << 20 };

struct hcd_allocation {
  hcd_allocation *older;
  size_t bytes;
  bool is_mapped;
  max_align_t data[];
};

void *hcd_arena_allocate(hcd_arena *arena, size_t count, size_t size) {
  hcd_context *context = arena->context;
  const bool countable = count <= (SIZE_MAX / 2) / size;
  const size_t bytes = sizeof(hcd_allocation) + count * size;
  const bool allowed =
      !context->memory_limit || context->memory_used + bytes <= context->memory_limit;
  hcd_allocation *block =
      countable && allowed && bytes >= LARGE_ARRAY ? hcd_map_pages(bytes) : NULL;
  if (block)
    block->is_mapped = true;
  else if (countable && allowed)
    block = calloc(1, bytes);
  if (!block) {
    hcd_set_error(context,
                  "Out of memory: %.1f MB more were needed, with %.1f MB in use. Free some memory, "
                  "raise the limit or use a coarser mesh.",
                  (double)count * (double)size / MEGABYTE, (double)context->memory_used / MEGABYTE);
    return NULL;
  }
  block->older = arena->newest;
  block->bytes = bytes;
  arena->newest = block;
  context->memory_used += bytes;
  return block->data;
}

static void release(hcd_context *context, hcd_allocation *block) {
  context->memory_used -= block->bytes;
  if (block->is_mapped)
    hcd_unmap_pages(block, block->bytes);
  else
    free(block);
}

void hcd_arena_free(hcd_arena *arena, void *array) {
  if (!array)
    return;
  hcd_allocation **link = &arena->newest;
  while ((void *)(*link)->data != array)
    link = &(*link)->older;
  hcd_allocation *block = *link;
  *link = block->older;
  release(arena->context, block);
}

void *hcd_arena_grow(hcd_arena *arena, void *items, int64_t count, int64_t more, size_t size,
                     int64_t *room) {
  const int64_t wanted = count + (more > count ? more : count + 16);
  void *grown = hcd_arena_allocate(arena, (size_t)wanted, size);
  if (!grown)
    return NULL;
  if (items)
    memcpy(grown, items, (size_t)count * size);
  hcd_arena_free(arena, items);
  *room = wanted;
  return grown;
}

void hcd_arena_rewind(hcd_arena *arena, const hcd_allocation *checkpoint) {
  while (arena->newest != checkpoint) {
    hcd_allocation *block = arena->newest;
    arena->newest = block->older;
    release(arena->context, block);
  }
}

void hcd_arena_destroy(hcd_arena arena) {
  hcd_arena_rewind(&arena, NULL);
}

hcd_status hcd_require_memory(hcd_context *context, double bytes, const char *task,
                              const char *cure) {
  /* Read before the sum, which no rank passes until all have read. */
  const double free_on_node = hcd_available_memory();
  double bytes_on_node = bytes;
  HCD_TRY(hcd_sum_on_node(context, &bytes_on_node));
  double available = hcd_min(free_on_node, hcd_available_address_space());
  if (context->memory_limit)
    available = hcd_min(available, (double)context->memory_limit - (double)context->memory_used);
  if (bytes > available)
    HCD_FAIL(context, HCD_ERROR_MEMORY,
             "%s needs about %.1f MB of memory, but %.1f MB are free. %s", task, bytes / MEGABYTE,
             hcd_max(available, 0) / MEGABYTE, cure);
  if (bytes_on_node > free_on_node)
    HCD_FAIL(context, HCD_ERROR_MEMORY,
             "%s needs about %.1f MB of memory for the ranks of one node, but %.1f MB are free "
             "there. Spread the ranks over more nodes.",
             task, bytes_on_node / MEGABYTE, hcd_max(free_on_node, 0) / MEGABYTE);
  return HCD_OK;
}
