/* Loops that a team of threads shares. */
#ifndef HCD_PARALLEL_H
#define HCD_PARALLEL_H

#include "base/context.h"
#include "base/threads.h"

typedef struct hcd_range {
  hcd_index begin, end;
  int thread; /* below hcd_thread_count(), for picking a workspace */
} hcd_range;

typedef void (*hcd_task)(const void *job, hcd_range range);

/* Runs `task` on ranges of `grain` items that cover 0 to `count`. The ranges are the same for any
 * number of threads, so the results are too. Reports progress, and may be cancelled. */
hcd_status hcd_parallel_ranges(hcd_context *context, hcd_index count, hcd_index grain,
                               hcd_task task, const void *job);

/* The grain of a loop that only copies, so that a range still pays for handing it out. */
#define HCD_COPY_GRAIN 16384

/* The same, with a grain that suits work on points or cells. */
hcd_status hcd_parallel_for(hcd_context *context, hcd_index count, hcd_task task, const void *job);

/* For a series of loops, each too short to pay for starting threads: calls `lead` on this thread,
 * while a team of at most `most_threads` stands by. */
typedef struct hcd_team hcd_team;
hcd_status hcd_lead_team(int most_threads, hcd_status (*lead)(hcd_team *team, void *job),
                         void *job);

/* One loop of such a series. It is hcd_parallel_ranges with no report of progress. */
void hcd_team_for(hcd_team *team, hcd_index count, hcd_index grain, hcd_task task, const void *job);

#endif
