/* The leader waits only for ranges that a helper has begun, so a helper that gets no core costs
 * little. */
#include "base/crew.h"

#include <sched.h>
#include <stdatomic.h>
#include <time.h>

/* An idle thread spins, then offers its core to others, and at last sleeps between looks. */
enum { SPINS = 2000, YIELDS = 2000, NAP_NANOSECONDS = 100000, CACHE_LINE = 64 };

/* What helpers watch and what the leader watches lie in different cache lines. */
struct hcd_crew {
  _Alignas(CACHE_LINE) _Atomic uint64_t open; /* the first range << 32 | one past the last */
  hcd_task task; /* the loop, which changes only while no range is open or begun */
  const void *job;
  hcd_index count, grain;
  atomic_bool is_dismissed;

  _Alignas(CACHE_LINE) _Atomic int64_t done; /* by helpers */
  hcd_status (*lead)(hcd_crew *, void *);
  void *lead_job;
  hcd_status status;
};

static void idle(int64_t *looks) {
  if (++*looks > SPINS + YIELDS)
    (void)nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
  else if (*looks > SPINS)
    (void)sched_yield();
}

/* The leader takes the first open range and helpers the last, which keeps neighbours together. */
static bool take_range(hcd_crew *crew, int thread) {
  uint64_t open = atomic_load(&crew->open);
  do {
    if (open >> 32 == (uint32_t)open)
      return false;
  } while (!atomic_compare_exchange_weak(&crew->open, &open,
                                         thread == 0 ? open + (UINT64_C(1) << 32) : open - 1));
  const int64_t begin = (int64_t)(thread == 0 ? open >> 32 : (uint32_t)open - 1) * crew->grain;
  const int64_t end = begin + crew->grain < crew->count ? begin + crew->grain : crew->count;
  crew->task(crew->job, (hcd_range){(hcd_index)begin, (hcd_index)end, thread});
  return true;
}

void hcd_share_with_crew(hcd_crew *crew, hcd_index count, hcd_index grain, hcd_task task,
                         const void *job) {
  if (count <= grain) {
    task(job, (hcd_range){0, count, 0});
    return;
  }
  crew->task = task;
  crew->job = job;
  crew->count = count;
  crew->grain = grain;
  int64_t others = ((int64_t)count + grain - 1) / grain;
  atomic_store(&crew->done, 0);
  atomic_store(&crew->open, (uint64_t)others);
  while (take_range(crew, 0))
    others--;
  for (int64_t looks = 0; atomic_load(&crew->done) < others;)
    idle(&looks);
}

static void serve(void *data, int thread) {
  hcd_crew *crew = data;
  if (thread == 0) {
    crew->status = crew->lead(crew, crew->lead_job);
    atomic_store(&crew->is_dismissed, true);
  }
  for (int64_t looks = 0; !atomic_load(&crew->is_dismissed); idle(&looks))
    for (; take_range(crew, thread); looks = 0)
      atomic_fetch_add(&crew->done, 1);
}

hcd_status hcd_lead_crew(int most_threads, hcd_status (*lead)(hcd_crew *crew, void *job),
                         void *job) {
  hcd_crew crew = {.lead = lead, .lead_job = job};
  hcd_run_team(most_threads, serve, &crew);
  return crew.status;
}
