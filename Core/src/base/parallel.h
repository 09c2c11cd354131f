/* Loops over all cores. Only this module makes threads, and none outlives the call that made it. */
#ifndef HCD_PARALLEL_H
#define HCD_PARALLEL_H

#include "base/context.h"

typedef struct hcd_range {
  hcd_index begin, end;
  int thread; /* below hcd_thread_count(), for picking a workspace */
} hcd_range;

typedef void (*hcd_task)(const void *job, hcd_range range);

int hcd_thread_count(void);

/* Sets the most threads that the calling thread's loops take, and OpenMP's. Gives the old count. */
int hcd_set_thread_count(int count);

/* Calls `member` on up to `most_threads` threads, and waits for all. Thread 0 is the caller's; any
 * other may fail to start. */
void hcd_run_team(int most_threads, void (*member)(void *job, int thread), void *job);

/* Runs `task` on ranges of `grain` items that cover 0 to `count`. The ranges are the same for any
 * number of threads, so the results are too. Reports progress, and may be cancelled. */
hcd_status hcd_parallel_ranges(hcd_context *context, hcd_index count, hcd_index grain,
                               hcd_task task, const void *job);

/* The same, with a grain that suits work on points or cells. */
hcd_status hcd_parallel_for(hcd_context *context, hcd_index count, hcd_task task, const void *job);

#endif
