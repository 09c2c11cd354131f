/* Starts and joins threads. Each team has its own, so none is left to spin or to be missed
 * by a forked child. OpenMP only says how many to use, and where: its own teams stay alive, and it
 * ends the process when it cannot make one. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for a thread's processors */
#include "base/threads.h"

#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>

enum {
  MAX_THREADS = 16, /* each holds a workspace as long as the mesh, and memory bounds the speed */
  STACK_BYTES = 2 << 20, /* small enough for the C library to keep every stack for the next loop */
  HELPERS_EACH = 2       /* threads start as a tree, so a short loop ends before many exist */
};

typedef struct launch {
  void (*member)(void *job, int thread);
  void *job;
  int thread_count;
  pthread_attr_t attributes;
  atomic_bool is_done; /* some member has finished, so no more are needed */
} launch;

typedef struct worker {
  launch *launch;
  int thread;
  pthread_t handle;
} worker;

int hcd_thread_count(void) {
  if (omp_get_active_level() >= omp_get_max_active_levels())
    return 1; /* the caller is one of a team that already fills the cores */
  const int limit = omp_get_thread_limit() < MAX_THREADS ? omp_get_thread_limit() : MAX_THREADS;
  return omp_get_max_threads() < limit ? omp_get_max_threads() : limit;
}

int hcd_set_thread_count(int count) {
  const int old_count = omp_get_max_threads();
  omp_set_num_threads(count);
  return old_count;
}

/* OMP_PROC_BIND pins the caller to one place, which its helpers would inherit and crowd. */
static void allow_all_places(pthread_attr_t *attributes) {
#ifdef __GLIBC__
  if (omp_get_proc_bind() == omp_proc_bind_false)
    return;
  cpu_set_t allowed;
  CPU_ZERO(&allowed);
  for (int place = 0; place < omp_get_num_places(); place++) {
    int processors[CPU_SETSIZE];
    const int count = omp_get_place_num_procs(place);
    if (count > CPU_SETSIZE)
      return;
    omp_get_place_proc_ids(place, processors);
    for (int k = 0; k < count; k++)
      CPU_SET(processors[k], &allowed);
  }
  if (CPU_COUNT(&allowed) > 0)
    (void)pthread_attr_setaffinity_np(attributes, sizeof allowed, &allowed);
#else
  (void)attributes;
#endif
}

static void *work(void *self);

/* The host's signals are for its own threads, so a helper takes only those of its own faults. */
static bool start(worker *helper) {
#ifdef _WIN32 /* it has no masks of signals */
  return pthread_create(&helper->handle, &helper->launch->attributes, work, helper) == 0;
#else
  sigset_t blocked;
  sigset_t usual;
  (void)sigfillset(&blocked);
  (void)sigdelset(&blocked, SIGSEGV);
  (void)sigdelset(&blocked, SIGBUS);
  (void)sigdelset(&blocked, SIGFPE);
  (void)pthread_sigmask(SIG_BLOCK, &blocked, &usual);
  const int error = pthread_create(&helper->handle, &helper->launch->attributes, work, helper);
  (void)pthread_sigmask(SIG_SETMASK, &usual, NULL);
  return error == 0;
#endif
}

static void *work(void *self) {
  launch *all = ((worker *)self)->launch;
  const int thread = ((worker *)self)->thread;
  worker helpers[HELPERS_EACH];
  int started = 0;
  for (; started < HELPERS_EACH && !atomic_load(&all->is_done); started++) {
    helpers[started] = (worker){.launch = all, .thread = HELPERS_EACH * thread + started + 1};
    if (helpers[started].thread >= all->thread_count || !start(&helpers[started]))
      break;
  }
  all->member(all->job, thread);
  atomic_store(&all->is_done, true);
  while (started > 0)
    (void)pthread_join(helpers[--started].handle, NULL);
  return NULL;
}

void hcd_run_threads(int most_threads, void (*member)(void *job, int thread), void *job) {
  launch all = {member, job,
                .thread_count =
                    most_threads < hcd_thread_count() ? most_threads : hcd_thread_count()};
  if (all.thread_count <= 1 || pthread_attr_init(&all.attributes) != 0) {
    member(job, 0);
    return;
  }
  (void)pthread_attr_setstacksize(&all.attributes, STACK_BYTES);
  allow_all_places(&all.attributes);
  work(&(worker){.launch = &all});
  (void)pthread_attr_destroy(&all.attributes);
}
