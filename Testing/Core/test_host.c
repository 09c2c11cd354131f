/* The library as a guest in someone's process. The linker sends the core's pthread_create through
 * this file, which can refuse it. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): for a thread's processors */
#include "base/os.h"
#include "base/parallel.h"
#include "shapes.h"

#include <errno.h>
#include <omp.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { THREADS = 5, PATIENCE_SECONDS = 120 };

static atomic_int threads_asked;
static int refusal_period; /* every so many threads are refused; 0 for none */

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names */
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *),
                          void *data) {
  const int number = ++threads_asked;
  return refusal_period && number % refusal_period == 0
             ? EAGAIN
             : __real_pthread_create(thread, attributes, run, data);
}
/* NOLINTEND(bugprone-reserved-identifier) */

static hcd_options direct(void) {
  hcd_options options = defaults();
  options.solver = HCD_SOLVER_MUMPS;
  return options;
}

static bool gives_again(test_case problem, hcd_options options, const test_result *wanted) {
  const test_result result = try_solve(NULL, problem.mesh, problem.wall, options);
  return result.status == HCD_OK &&
         largest_difference(problem.mesh.point_count, result.distance, wanted->distance) == 0;
}

static void assert_child_succeeds(pid_t child) {
  int status = -1;
  assert_int_equal(waitpid(child, &status, 0), child);
  assert_int_equal(status, 0);
}

static void fork_and_solve(test_case problem, hcd_options options, const test_result *wanted) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(PATIENCE_SECONDS);
    threads_asked = 0;
    _exit(gives_again(problem, options, wanted) && threads_asked > 0 ? 0 : 1);
  }
  assert_child_succeeds(child);
}

TEST(the_host_may_fork_after_any_call) {
  const test_case problem = half_annulus(20);
  const test_result wanted = solve(problem.mesh, problem.wall, defaults());
  session s = open_session(problem.mesh);
  fork_and_solve(problem, defaults(), &wanted);
  assert_int_equal(add_wall(s.wall, problem.wall), HCD_OK);
  fork_and_solve(problem, defaults(), &wanted);
  assert_int_equal(hcd_solve(s.wall, NULL, &s.solution), HCD_OK);
  fork_and_solve(problem, defaults(), &wanted);
  close_session(s);

  const test_case volume = shell(4);
  const test_result factorised = solve(volume.mesh, volume.wall, direct());
  fork_and_solve(volume, direct(), &factorised);
}

TEST(threads_that_cannot_be_made_change_nothing) {
  const test_case problem = half_annulus(30);
  const test_result wanted = solve(problem.mesh, problem.wall, defaults());
  for (refusal_period = 3; refusal_period > 0; refusal_period--) {
    threads_asked = 0;
    assert_true(gives_again(problem, defaults(), &wanted));
    assert_true(threads_asked >= refusal_period);
  }
}

/* A first, loose cap shows how much is mapped already. */
static bool cap_address_space(double bytes_left) {
  struct rlimit cap = {(rlim_t)1e18, (rlim_t)1e18};
  (void)setrlimit(RLIMIT_AS, &cap);
  (void)getrlimit(RLIMIT_AS, &cap);
  cap.rlim_cur -= (rlim_t)hcd_max(hcd_available_address_space() - bytes_left, 0);
  return setrlimit(RLIMIT_AS, &cap) == 0;
}

/* CMake sets OMP_STACKSIZE to more than the cap. */
TEST(huge_stacks_under_a_cap_do_not_end_the_process) {
  const test_case problem = half_annulus(20);
  const test_result wanted = solve(problem.mesh, problem.wall, defaults());
  const pid_t child = fork();
  if (child == 0) {
    alarm(PATIENCE_SECONDS);
    _exit(cap_address_space(4e9) && gives_again(problem, defaults(), &wanted) ? 0 : 1);
  }
  assert_child_succeeds(child);
}

typedef struct meeting {
  pthread_barrier_t all_here;
  int processors[THREADS];
  bool takes_signals[THREADS];
} meeting;

static void meet(const void *job, hcd_range range) {
  meeting *place = *(meeting *const *)job;
  cpu_set_t processors;
  sigset_t blocked;
  pthread_getaffinity_np(pthread_self(), sizeof processors, &processors);
  pthread_sigmask(SIG_BLOCK, NULL, &blocked);
  place->processors[range.thread] = CPU_COUNT(&processors);
  place->takes_signals[range.thread] = !sigismember(&blocked, SIGTERM);
  pthread_barrier_wait(&place->all_here);
}

/* CMake sets OMP_PROC_BIND, which pins this thread. */
TEST(helpers_run_at_once_on_every_core_and_take_no_signals) {
  hcd_context *context = NULL;
  meeting *place = lasting_memory(1, sizeof *place);
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  assert_int_equal(pthread_barrier_init(&place->all_here, NULL, THREADS), 0);
  alarm(PATIENCE_SECONDS);
  assert_int_equal(hcd_parallel_ranges(context, 2 * THREADS, 1, meet, &place), HCD_OK);
  alarm(0);
  assert_true(place->takes_signals[0]);
  for (int thread = 1; thread < THREADS; thread++) {
    assert_int_equal(place->processors[thread], omp_get_num_procs());
    assert_false(place->takes_signals[thread]);
  }
  hcd_context_destroy(context);
}

static void on_signal(int number) {
  (void)number;
}

static bool handlers_are_the_hosts(void) {
  struct sigaction term;
  struct sigaction abrt;
  sigaction(SIGTERM, NULL, &term);
  sigaction(SIGABRT, NULL, &abrt);
  return term.sa_handler == on_signal && abrt.sa_handler == on_signal &&
         !((term.sa_flags | abrt.sa_flags) & SA_RESETHAND);
}

static atomic_bool is_watching;
static atomic_int strange_handlers;

static void *watch_handlers(void *unused) {
  for (; is_watching; usleep(100))
    strange_handlers += !handlers_are_the_hosts();
  return unused;
}

TEST(signal_handlers_stay_the_hosts_throughout) {
  const test_case problem = shell(6);
  const struct sigaction action = {.sa_handler = on_signal};
  struct sigaction usual[2];
  assert_int_equal(sigaction(SIGTERM, &action, &usual[0]) | sigaction(SIGABRT, &action, &usual[1]),
                   0);
  pthread_t watcher;
  is_watching = true;
  assert_int_equal(pthread_create(&watcher, NULL, watch_handlers, NULL), 0);
  solve(problem.mesh, problem.wall, direct());
  is_watching = false;
  assert_int_equal(pthread_join(watcher, NULL), 0);
  assert_int_equal(strange_handlers, 0);
  assert_true(handlers_are_the_hosts());
  assert_int_equal(sigaction(SIGTERM, &usual[0], NULL) | sigaction(SIGABRT, &usual[1], NULL), 0);
}

TEST(the_hosts_random_numbers_go_on) {
  const test_case problem = shell(3);
  srand(7);
  const int first = rand();
  const int second = rand();
  srand(7);
  assert_int_equal(rand(), first);
  solve(problem.mesh, problem.wall, direct());
  assert_int_equal(rand(), second);
}

int main(void) {
  omp_set_num_threads(THREADS);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(the_host_may_fork_after_any_call),
      cmocka_unit_test(threads_that_cannot_be_made_change_nothing),
      cmocka_unit_test(huge_stacks_under_a_cap_do_not_end_the_process),
      cmocka_unit_test(helpers_run_at_once_on_every_core_and_take_no_signals),
      cmocka_unit_test(signal_handlers_stay_the_hosts_throughout),
      cmocka_unit_test(the_hosts_random_numbers_go_on),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
