#include "base/context.h"

#include "base/vector.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

/* More reports make cancelling quicker, but each may redraw a window. */
static const double SECONDS_BETWEEN_REPORTS = 0.02;

static const struct {
  const char *name;
  double start, end;
} STAGES[] = {
    [HCD_STAGE_READ] = {"Reading the mesh", 0.0, 0.0},
    [HCD_STAGE_JOIN] = {"Joining the blocks", 0.0, 0.0},
    [HCD_STAGE_SPLIT] = {"Splitting the cells", 0.0, 0.0},
    [HCD_STAGE_ORDER] = {"Ordering the mesh", 0.0, 0.08},
    [HCD_STAGE_NEIGHBOURS] = {"Finding neighbours", 0.08, 0.15},
    [HCD_STAGE_BOUNDARY] = {"Finding the boundary", 0.15, 0.2},
    [HCD_STAGE_NEAREST_WALL] = {"Finding the nearest wall", 0.2, 0.35},
    [HCD_STAGE_SIGHT] = {"Testing lines of sight", 0.35, 0.4},
    [HCD_STAGE_MARCH] = {"Marching", 0.4, 0.5},
    [HCD_STAGE_ASSEMBLY] = {"Assembling", 0.5, 0.6},
    [HCD_STAGE_SOLVE] = {"Solving", 0.6, 0.85},
    [HCD_STAGE_CORRECTION] = {"Correcting", 0.85, 1.0},
    [HCD_STAGE_ROWS] = {"Measuring along rows", 0.0, 0.25},
    [HCD_STAGE_COLUMNS] = {"Measuring along columns", 0.25, 0.6},
    [HCD_STAGE_SLICES] = {"Measuring across slices", 0.6, 1.0},
    [HCD_STAGE_DONE] = {"Done", 1.0, 1.0},
};

const char *hcd_get_version(void) {
  return HCD_VERSION;
}

hcd_status hcd_context_create(hcd_context **context) {
  if (!context)
    return HCD_ERROR_INPUT;
  *context = calloc(1, sizeof **context);
  if (!*context)
    return HCD_ERROR_MEMORY;
  (*context)->scratch.context = *context;
  return HCD_OK;
}

void hcd_context_destroy(hcd_context *context) {
  free(context);
}

const char *hcd_context_get_error(const hcd_context *context) {
  return context ? context->error
                 : "There is no context: hcd_context_create failed or was not called.";
}

void hcd_context_set_progress(hcd_context *context, hcd_progress_callback callback,
                              void *user_data) {
  if (!context)
    return;
  context->progress = callback;
  context->progress_data = user_data;
}

void hcd_context_set_memory_limit(hcd_context *context, size_t bytes) {
  if (context)
    context->memory_limit = bytes;
}

void hcd_set_error(hcd_context *context, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(context->error, sizeof context->error, format, arguments);
  va_end(arguments);
}

void hcd_warn(hcd_warnings *warnings, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (warnings->count < HCD_MAX_WARNINGS)
    (void)vsnprintf(warnings->texts[warnings->count++], HCD_MESSAGE_SIZE, format, arguments);
  va_end(arguments);
}

hcd_status hcd_finish_call(hcd_context *context, hcd_status status) {
  hcd_arena_rewind(&context->scratch, NULL);
  return status;
}

static double seconds_now(void) {
  struct timespec now = {0};
  (void)clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static hcd_status report_progress(hcd_context *context) {
  const double start = STAGES[context->stage].start;
  const double end = STAGES[context->stage].end;
  const double fraction = hcd_min(start + context->stage_done * (end - start), end);
  const bool go_on =
      context->progress(context->progress_data, STAGES[context->stage].name, fraction);
  context->last_progress = seconds_now();
  if (!go_on)
    HCD_FAIL(context, HCD_CANCELLED, "Cancelled by the progress callback.");
  return HCD_OK;
}

hcd_status hcd_begin_stage(hcd_context *context, hcd_stage stage) {
  if (!context->is_stage_held &&
      (stage <= HCD_STAGE_NEAREST_WALL || stage > context->stage)) { /* a retry must not go back */
    context->stage = stage;
    context->stage_done = 0;
  }
  return context->progress ? report_progress(context) : HCD_OK;
}

hcd_status hcd_poll(hcd_context *context, double done) {
  if (!context->progress)
    return HCD_OK;
  context->stage_done = hcd_max(done, context->stage_done);
  if (fabs(seconds_now() - context->last_progress) < SECONDS_BETWEEN_REPORTS)
    return HCD_OK;
  return report_progress(context);
}
