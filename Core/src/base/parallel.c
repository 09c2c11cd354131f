#include "base/parallel.h"

#include "base/os.h"

#include <omp.h>
#include <stdatomic.h>

enum {
  USUAL_GRAIN = 512,
  MAX_THREADS = 16 /* each holds a workspace as long as the mesh, and memory bounds the speed */
};

int hcd_thread_count(void) {
  const int wanted = omp_get_max_threads();
  return wanted < MAX_THREADS ? wanted : MAX_THREADS;
}

/* OpenMP ends the process when it cannot map a thread's stack. */
static bool threads_fit(void) {
  const double stack_allowance = 32e6;
  return hcd_available_address_space() > stack_allowance * hcd_thread_count();
}

hcd_status hcd_parallel_ranges(hcd_context *context, hcd_index count, hcd_index grain,
                               hcd_task task, const void *job) {
  atomic_int next = 0;
  hcd_status status = HCD_OK;
#pragma omp parallel num_threads(hcd_thread_count()) if (count > grain && threads_fit())
  for (hcd_index begin; (begin = atomic_fetch_add(&next, grain)) < count;) {
    const hcd_range range = {begin, count - begin > grain ? begin + grain : count,
                             omp_get_thread_num()};
    task(job, range);
    if (range.thread == 0 && (status = hcd_poll(context, (double)begin / count)) != HCD_OK)
      atomic_store(&next, count);
  }
  return status;
}

hcd_status hcd_parallel_for(hcd_context *context, hcd_index count, hcd_task task, const void *job) {
  return hcd_parallel_ranges(context, count, USUAL_GRAIN, task, job);
}
