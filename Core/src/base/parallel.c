/* The leader waits only for ranges that a helper has begun, so a helper that gets no core costs
 * little. */
#include "base/parallel.h"

#include <sched.h>
#include <stdatomic.h>
#include <time.h>

/* Smaller ranges even out the threads' loads, and larger ones cost less to hand out. */
enum { USUAL_GRAIN = 512 };

/* An idle thread spins, then offers its core to others, and at last sleeps between looks. */
enum { SPINS = 2000, YIELDS = 2000, NAP_NANOSECONDS = 100000, CACHE_LINE = 64 };

typedef struct loop {
  hcd_task task;
  const void *job;
  hcd_index count, grain;
} loop;

/* What helpers watch and what the leader watches lie in different cache lines. */
struct hcd_team {
  _Alignas(CACHE_LINE) _Atomic uint64_t open; /* the first range << 32 | one past the last */
  loop loop; /* which changes only while no range is open or begun */
  atomic_bool is_dismissed;

  _Alignas(CACHE_LINE) _Atomic int64_t done; /* by helpers */
  hcd_status (*lead)(hcd_team *, void *);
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
static bool take_range(hcd_team *team, int thread) {
  uint64_t open = atomic_load(&team->open);
  do {
    if (open >> 32 == (uint32_t)open)
      return false;
  } while (!atomic_compare_exchange_weak(&team->open, &open,
                                         thread == 0 ? open + (UINT64_C(1) << 32) : open - 1));
  const int64_t begin = (int64_t)(thread == 0 ? open >> 32 : (uint32_t)open - 1) * team->loop.grain;
  const int64_t end =
      begin + team->loop.grain < team->loop.count ? begin + team->loop.grain : team->loop.count;
  team->loop.task(team->loop.job, (hcd_range){(hcd_index)begin, (hcd_index)end, thread});
  return true;
}

/* Reports progress to `context`, unless that is NULL. */
static hcd_status share_loop(hcd_team *team, hcd_context *context, loop work) {
  const int64_t ranges = ((int64_t)work.count + work.grain - 1) / work.grain;
  int64_t others = ranges; /* that the leader has not taken */
  hcd_status status = HCD_OK;
  team->loop = work;
  atomic_store(&team->done, 0);
  atomic_store(&team->open, (uint64_t)ranges);
  for (; status == HCD_OK && take_range(team, 0); others--)
    if (context)
      status =
          hcd_poll(context, (double)(ranges - others + atomic_load(&team->done)) / (double)ranges);
  const uint64_t cancelled = atomic_exchange(&team->open, 0);
  others -= (int64_t)((uint32_t)cancelled - (cancelled >> 32));
  for (int64_t looks = 0; atomic_load(&team->done) < others;)
    idle(&looks);
  return status;
}

void hcd_team_for(hcd_team *team, hcd_index count, hcd_index grain, hcd_task task,
                  const void *job) {
  if (count <= grain)
    task(job, (hcd_range){0, count, 0});
  else
    (void)share_loop(team, NULL, (loop){task, job, count, grain});
}

static void serve(void *data, int thread) {
  hcd_team *team = data;
  if (thread == 0) {
    team->status = team->lead(team, team->lead_job);
    atomic_store(&team->is_dismissed, true);
  }
  for (int64_t looks = 0; !atomic_load(&team->is_dismissed); idle(&looks))
    for (; take_range(team, thread); looks = 0)
      atomic_fetch_add(&team->done, 1);
}

hcd_status hcd_lead_team(int most_threads, hcd_status (*lead)(hcd_team *team, void *job),
                         void *job) {
  hcd_team team = {.lead = lead, .lead_job = job};
  hcd_run_threads(most_threads, serve, &team);
  return team.status;
}

typedef struct single_loop {
  hcd_context *context;
  loop loop;
} single_loop;

static hcd_status lead_single_loop(hcd_team *team, void *job) {
  const single_loop *single = job;
  return share_loop(team, single->context, single->loop);
}

hcd_status hcd_parallel_ranges(hcd_context *context, hcd_index count, hcd_index grain,
                               hcd_task task, const void *job) {
  return hcd_lead_team((int)(((int64_t)count + grain - 1) / grain), lead_single_loop,
                       &(single_loop){context, {task, job, count, grain}});
}

hcd_status hcd_parallel_for(hcd_context *context, hcd_index count, hcd_task task, const void *job) {
  return hcd_parallel_ranges(context, count, USUAL_GRAIN, task, job);
}
