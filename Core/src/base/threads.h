/* Threads of the system. None outlives the call that made it. */
#ifndef HCD_THREADS_H
#define HCD_THREADS_H

int hcd_thread_count(void);

/* Sets the most threads that the calling thread's loops take, and OpenMP's. Gives the old count. */
int hcd_set_thread_count(int count);

/* Calls `member` on up to `most_threads` threads, and waits for all. Thread 0 is the caller's; any
 * other may fail to start. */
void hcd_run_threads(int most_threads, void (*member)(void *job, int thread), void *job);

#endif
