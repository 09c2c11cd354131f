/* Threads that stand by for a series of loops, each too short to pay for starting one. */
#ifndef HCD_CREW_H
#define HCD_CREW_H

#include "base/parallel.h"

typedef struct hcd_crew hcd_crew;

/* Calls `lead` on this thread, with at most `most_threads` at its service. */
hcd_status hcd_lead_crew(int most_threads, hcd_status (*lead)(hcd_crew *crew, void *job),
                         void *job);

/* As hcd_parallel_ranges, with no report of progress. */
void hcd_share_with_crew(hcd_crew *crew, hcd_index count, hcd_index grain, hcd_task task,
                         const void *job);

#endif
