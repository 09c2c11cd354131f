/* Checks that note a failure and go on, since a rank that stopped would hang the others. */
#ifndef HCD_TEST_CHECK_H
#define HCD_TEST_CHECK_H

#include <mpi.h>
#include <stdarg.h>
#include <stdio.h>

static struct {
  int rank, rank_count, failures;
  char subject[200];
} test;

#define BEGIN(...) snprintf(test.subject, sizeof test.subject, __VA_ARGS__)

#define CHECK(holds, ...) ((holds) ? (void)0 : note_failure(__VA_ARGS__))

__attribute__((format(printf, 1, 2))) static inline void note_failure(const char *format, ...) {
  char text[2000];
  va_list values;
  va_start(values, format);
  vsnprintf(text, sizeof text, format, values);
  va_end(values);
  fprintf(stderr, "%s, on rank %d: %s\n", test.subject, test.rank, text);
  test.failures++;
}

static inline void start_tests(void) {
  int thread_level = 0;
  MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &thread_level);
  MPI_Comm_rank(MPI_COMM_WORLD, &test.rank);
  MPI_Comm_size(MPI_COMM_WORLD, &test.rank_count);
}

static inline int finish_tests(void) {
  MPI_Finalize();
  return test.failures > 0;
}

#endif
