/* The team's short loops, with more threads than most machines have cores. */
#include "base/parallel.h"
#include "support.h"

#include <omp.h>
#include <stdatomic.h>
#include <time.h>

enum { THREADS = 5, MOST_ITEMS = 97, LOOPS = 3000 };

/* Each loop reads what the one before wrote elsewhere, so one that ends early leaves a gap. */
typedef struct relay {
  int count;
  const int *before;
  int *after, *visits;
} relay;

static void pass_on(const void *job, hcd_range range) {
  const relay *loop = job;
  for (hcd_index k = range.begin; k < range.end; k++) {
    loop->after[k] = loop->before[loop->count - 1 - k] + 1;
    loop->visits[k]++;
  }
}

static hcd_status run_relays(hcd_team *team, void *job) {
  int *wrong = job;
  for (int count = 0; count <= MOST_ITEMS; count += 1 + count) {
    int values[2][MOST_ITEMS] = {{0}};
    int visits[MOST_ITEMS] = {0};
    for (int k = 0; k < LOOPS; k++)
      hcd_team_for(team, count, 1 + k % 7, pass_on,
                   &(relay){count, values[k % 2], values[1 - k % 2], visits});
    for (int k = 0; k < MOST_ITEMS; k++)
      *wrong += values[LOOPS % 2][k] != LOOPS * (k < count) || visits[k] != LOOPS * (k < count);
  }
  return HCD_CANCELLED;
}

TEST(each_loop_takes_every_item_once_and_ends_before_the_next) {
  for (int threads = 1; threads <= THREADS; threads += 2) {
    int wrong = 0;
    assert_int_equal(hcd_lead_team(threads, run_relays, &wrong), HCD_CANCELLED);
    assert_int_equal(wrong, 0);
  }
}

static atomic_int arrivals;

static void wait_for_all(const void *job, hcd_range range) {
  (void)job, (void)range;
  arrivals++;
  for (int naps = 0; naps < 60000 && arrivals % THREADS != 0; naps++)
    (void)nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
  if (arrivals % THREADS != 0)
    arrivals = -1000;
}

static hcd_status meet_after_a_pause(hcd_team *team, void *job) {
  (void)job;
  (void)nanosleep(&(struct timespec){.tv_nsec = 100000000}, NULL);
  hcd_team_for(team, THREADS, 1, wait_for_all, NULL);
  return HCD_OK;
}

TEST(idle_helpers_come_back_and_work_at_once) {
  assert_int_equal(hcd_lead_team(THREADS, meet_after_a_pause, NULL), HCD_OK);
  assert_int_equal(arrivals, THREADS);
}

int main(void) {
  omp_set_num_threads(THREADS);
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_loop_takes_every_item_once_and_ends_before_the_next),
      cmocka_unit_test(idle_helpers_come_back_and_work_at_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
