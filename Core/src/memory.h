/* Pools of zeroed arrays. An object frees its pool at once, so no function has a clean-up path. */
#ifndef HCD_MEMORY_H
#define HCD_MEMORY_H

#include "hcd.h"

typedef struct hcd_block hcd_block;

typedef struct hcd_pool {
  hcd_context *context;
  hcd_block *newest;
} hcd_pool;

/* Points `array` at `count` zeroed elements, or returns from the function. */
#define HCD_NEW(pool, array, count)                                                                \
  do {                                                                                             \
    (array) = hcd_pool_allocate(pool, (size_t)(count), sizeof *(array));                           \
    if (!(array))                                                                                  \
      return HCD_ERROR_MEMORY;                                                                     \
  } while (0)

/* Gives NULL, with a message, when there is no memory. */
void *hcd_pool_allocate(hcd_pool *pool, size_t count, size_t size);

/* Frees what came after `mark`, an earlier value of pool->newest. NULL frees everything. */
void hcd_pool_rewind(hcd_pool *pool, const hcd_block *mark);

/* Frees a pool that may itself lie in one of its arrays. */
void hcd_pool_destroy(hcd_pool pool);

/* Fails unless `bytes` more are free. The system lends memory that it does not have and ends the
 * process later, so large work asks first. The message reads "<task> needs ... <cure>". */
hcd_status hcd_require_memory(hcd_context *context, double bytes, const char *task,
                              const char *cure);

#endif
