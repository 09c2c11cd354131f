/* Errors and progress, shared by every object of one caller. */
#ifndef HCD_CONTEXT_H
#define HCD_CONTEXT_H

#include "base/arena.h"
#include "hcd.h"

/* An error has room for lists of names, and a warning of a solve for figures. */
#define HCD_ERROR_SIZE 4096
#define HCD_MESSAGE_SIZE 512

#if defined(__MINGW32__) /* where "printf" means Microsoft's, which MinGW replaces */
#define HCD_PRINTF(format_position)                                                                \
  __attribute__((format(gnu_printf, format_position, (format_position) + 1)))
#elif defined(__GNUC__)
#define HCD_PRINTF(format_position)                                                                \
  __attribute__((format(printf, format_position, (format_position) + 1)))
#else
#define HCD_PRINTF(format_position)
#endif

/* Passes a failure up. Nothing leaks, since every allocation belongs to an arena. */
#define HCD_TRY(call)                                                                              \
  do {                                                                                             \
    const hcd_status failure = (call);                                                             \
    if (failure != HCD_OK)                                                                         \
      return failure;                                                                              \
  } while (0)

/* Returns `status`, leaving a message in printf's format. */
#define HCD_FAIL(context, status, ...) return hcd_set_error(context, __VA_ARGS__), (status)

typedef enum hcd_stage {
  HCD_STAGE_READ,
  HCD_STAGE_JOIN,
  HCD_STAGE_SPLIT,
  HCD_STAGE_ORDER,
  HCD_STAGE_NEIGHBOURS,
  HCD_STAGE_BOUNDARY,
  HCD_STAGE_NEAREST_WALL,
  HCD_STAGE_SIGHT,
  HCD_STAGE_MARCH,
  HCD_STAGE_ASSEMBLY,
  HCD_STAGE_SOLVE,
  HCD_STAGE_CORRECTION,
  HCD_STAGE_ROWS, /* an image's transform has these three alone */
  HCD_STAGE_COLUMNS,
  HCD_STAGE_SLICES,
  HCD_STAGE_DONE
} hcd_stage;

/* More than there are kinds of warning. */
#define HCD_MAX_WARNINGS 16

typedef struct hcd_warnings {
  int count;
  char texts[HCD_MAX_WARNINGS][HCD_MESSAGE_SIZE];
} hcd_warnings;

void hcd_warn(hcd_warnings *warnings, const char *format, ...) HCD_PRINTF(2);

static inline const char *hcd_plural(int64_t count) {
  return count == 1 ? "" : "s";
}

struct hcd_context {
  char error[HCD_ERROR_SIZE];

  hcd_progress_callback progress;
  void *progress_data;
  hcd_stage stage;
  bool is_stage_held;   /* while early steps are taken once more, so that progress does not fall */
  double stage_done;    /* 0 to 1 */
  double last_progress; /* seconds */

  struct hcd_ranks *ranks; /* NULL but during a solve across ranks */

  size_t memory_limit; /* 0 for none */
  size_t memory_used;
  hcd_arena scratch; /* emptied when a public call returns */
};

void hcd_set_error(hcd_context *context, const char *format, ...) HCD_PRINTF(2);

/* Ends a public call: frees the scratch memory and hands `status` on. */
hcd_status hcd_finish_call(hcd_context *context, hcd_status status);

hcd_status hcd_begin_stage(hcd_context *context, hcd_stage stage);

/* Lets the caller cancel. `done` is the finished share of the stage, or 0 where that is unknown. */
hcd_status hcd_poll(hcd_context *context, double done);

/* Steps between two looks at the clock: more make a loop faster, and slower to cancel. */
enum { HCD_PLAIN_STEPS = 65536, HCD_SEARCH_STEPS = 4096 };

/* For a plain loop that may be long: polls at every so many of its steps. */
static inline hcd_status hcd_poll_at(hcd_context *context, int64_t step) {
  return step % HCD_PLAIN_STEPS == 0 ? hcd_poll(context, 0) : HCD_OK;
}

/* The same for a loop whose steps each search a tree, and so take longer. */
static inline hcd_status hcd_poll_at_search(hcd_context *context, int64_t step) {
  return step % HCD_SEARCH_STEPS == 0 ? hcd_poll(context, 0) : HCD_OK;
}

#endif
