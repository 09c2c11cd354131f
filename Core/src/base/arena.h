/* Arenas of zeroed arrays. An object frees its arena at once, so no function has a clean-up path.
 */
#ifndef HCD_ARENA_H
#define HCD_ARENA_H

#include "hcd.h"

typedef struct hcd_allocation hcd_allocation;

typedef struct hcd_arena {
  hcd_context *context;
  hcd_allocation *newest;
} hcd_arena;

/* Points `array` at `count` zeroed elements, or returns from the function. */
#define HCD_NEW(arena, array, count)                                                               \
  do {                                                                                             \
    (array) = hcd_arena_allocate(arena, (size_t)(count), sizeof *(array));                         \
    if (!(array))                                                                                  \
      return HCD_ERROR_MEMORY;                                                                     \
  } while (0)

/* Gives NULL, with a message, when there is no memory. */
void *hcd_arena_allocate(hcd_arena *arena, size_t count, size_t size);

/* Frees one array early. It must not be what a checkpoint names. NULL is accepted. */
void hcd_arena_free(hcd_arena *arena, void *array);

/* A list that grows, as `HCD_LIST(hcd_vec) points = {0}`. Its room counts for a rewind as made when
 * it last grew. */
#define HCD_LIST(type)                                                                             \
  struct {                                                                                         \
    type *items; /* NOLINT(bugprone-macro-parentheses) */                                          \
    int64_t count, room;                                                                           \
  }

/* Makes room for `more` items, or returns from the function. */
#define HCD_RESERVE(arena, list, more)                                                             \
  do {                                                                                             \
    if (!(list).items || (list).count + (int64_t)(more) > (list).room) {                           \
      void *grown = hcd_arena_grow(arena, (list).items, (list).count, (int64_t)(more),             \
                                   sizeof *(list).items, &(list).room);                            \
      if (!grown)                                                                                  \
        return HCD_ERROR_MEMORY;                                                                   \
      (list).items = grown;                                                                        \
    }                                                                                              \
  } while (0)

#define HCD_APPEND(arena, list, ...)                                                               \
  do {                                                                                             \
    HCD_RESERVE(arena, list, 1);                                                                   \
    (list).items[(list).count] = __VA_ARGS__;                                                      \
    (list).count++;                                                                                \
  } while (0)

/* A hint that this memory will be read soon. */
#if defined(__GNUC__)
#define HCD_PREFETCH(address) __builtin_prefetch(address)
#else
#define HCD_PREFETCH(address) ((void)(address))
#endif

/* Moves `count` items to a larger array, and frees the old one. Gives NULL if it cannot. */
void *hcd_arena_grow(hcd_arena *arena, void *items, int64_t count, int64_t more, size_t size,
                     int64_t *room);

/* Frees what came after `checkpoint`, an earlier value of arena->newest. NULL frees everything. */
void hcd_arena_rewind(hcd_arena *arena, const hcd_allocation *checkpoint);

/* Frees an arena that may itself lie in one of its arrays. */
void hcd_arena_destroy(hcd_arena arena);

/* What the steps ask for. Too much would refuse a mesh that fits, and too little would let the
 * system end the process. */
#define HCD_GRID_BYTES_PER_POINT 40.0
#define HCD_MESH_BYTES_PER_POINT 90.0
#define HCD_MESH_BYTES_PER_CELL 46.0

/* The usual cure. */
#define HCD_LESS_MEMORY "Free some memory or use a coarser mesh."

/* Fails unless `bytes` more are free. The system lends memory that it does not have and ends the
 * process later, so large work asks first. The message reads "<task> needs ... <cure>".
 * Across ranks all must ask together, since those of one node share what is free. */
hcd_status hcd_require_memory(hcd_context *context, double bytes, const char *task,
                              const char *cure);

#endif
