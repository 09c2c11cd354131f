#include "memory.h"

#include "context.h"
#include "os.h"
#include "vector.h"

#include <stdlib.h>

static const double MEGABYTE = 1e6;

struct hcd_block {
  hcd_block *older;
  size_t bytes;
  max_align_t data[];
};

void *hcd_pool_allocate(hcd_pool *pool, size_t count, size_t size) {
  hcd_context *context = pool->context;
  const bool countable = count <= (SIZE_MAX / 2) / size;
  const size_t bytes = sizeof(hcd_block) + count * size;
  const bool allowed =
      !context->memory_limit || context->memory_used + bytes <= context->memory_limit;
  hcd_block *block = countable && allowed ? calloc(1, bytes) : NULL;
  if (!block) {
    hcd_set_error(context,
                  "Out of memory: %.1f MB more were needed, with %.1f MB in use. Free some memory, "
                  "raise the limit or use a coarser mesh.",
                  (double)count * (double)size / MEGABYTE, (double)context->memory_used / MEGABYTE);
    return NULL;
  }
  hcd_prefer_large_pages(block, bytes);
  block->older = pool->newest;
  block->bytes = bytes;
  pool->newest = block;
  context->memory_used += bytes;
  return block->data;
}

void hcd_pool_rewind(hcd_pool *pool, const hcd_block *mark) {
  while (pool->newest != mark) {
    hcd_block *block = pool->newest;
    pool->newest = block->older;
    pool->context->memory_used -= block->bytes;
    free(block);
  }
}

void hcd_pool_destroy(hcd_pool pool) {
  hcd_pool_rewind(&pool, NULL);
}

hcd_status hcd_require_memory(hcd_context *context, double bytes, const char *task,
                              const char *cure) {
  double available = hcd_available_memory();
  if (context->memory_limit)
    available = hcd_min(available, (double)context->memory_limit - (double)context->memory_used);
  if (bytes > available)
    HCD_FAIL(context, HCD_ERROR_MEMORY,
             "%s needs about %.1f MB of memory, but %.1f MB are free. %s", task, bytes / MEGABYTE,
             hcd_max(available, 0) / MEGABYTE, cure);
  return HCD_OK;
}
