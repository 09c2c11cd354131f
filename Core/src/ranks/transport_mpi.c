/* The messages of base/ranks.h, sent by MPI. */
#include "ranks/transport_mpi.h"

#include "base/parallel.h"

/* MPI counts in int, so longer messages go in pieces. */
static const int64_t LONGEST_MESSAGE = 1 << 30;

/* A copied communicator has the caller's error handler. Under MPI_ERRORS_RETURN, which mpi4py sets,
 * a call that fails returns a code, and leaves its buffers undefined. */
static bool succeeds(hcd_mpi *mpi, int code) {
  if (code == MPI_SUCCESS || mpi->base.ranks.failure != HCD_OK)
    return code == MPI_SUCCESS;
  char text[MPI_MAX_ERROR_STRING] = "";
  int length = 0;
  (void)MPI_Error_string(code, text, &length);
  hcd_set_error(mpi->arena.context,
                "MPI failed with \"%.300s\". Other ranks may not know, so end the job with "
                "MPI_Abort, and check the communicator and the network.",
                text);
  mpi->base.ranks.failure = HCD_ERROR_SOLVER;
  return false;
}

static void reduce(void *state, hcd_reduction reduction, double *values, int count) {
  hcd_mpi *mpi = state;
  succeeds(mpi, MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE,
                              reduction == HCD_SUM ? MPI_SUM : MPI_MAX, mpi->communicator));
}

static void sum_on_node(void *state, double *value) {
  hcd_mpi *mpi = state;
  succeeds(mpi, MPI_Allreduce(MPI_IN_PLACE, value, 1, MPI_DOUBLE, MPI_SUM, mpi->node));
}

static void transpose(void *state, const void *sent, void *received, int size) {
  hcd_mpi *mpi = state;
  succeeds(mpi, MPI_Alltoall(sent, size, MPI_BYTE, received, size, MPI_BYTE, mpi->communicator));
}

static int piece_of(int64_t bytes, int64_t done) {
  return (int)(bytes - done < LONGEST_MESSAGE ? bytes - done : LONGEST_MESSAGE);
}

static void exchange(void *state, const char *sent, const int64_t *sent_at,
                     const int64_t *sent_bytes, char *received, const int64_t *received_bytes) {
  hcd_mpi *mpi = state;
  for (int64_t done = 0, count = 1; count > 0; done += LONGEST_MESSAGE) {
    int64_t at = 0;
    count = 0;
    for (int rank = 0; rank < mpi->base.ranks.count; at += received_bytes[rank++]) {
      if (received_bytes[rank] > done)
        count +=
            succeeds(mpi, MPI_Irecv(&received[at + done], piece_of(received_bytes[rank], done),
                                    MPI_BYTE, rank, 0, mpi->communicator, &mpi->requests[count]));
      if (sent_bytes[rank] > done)
        count +=
            succeeds(mpi, MPI_Isend(&sent[sent_at[rank] + done], piece_of(sent_bytes[rank], done),
                                    MPI_BYTE, rank, 0, mpi->communicator, &mpi->requests[count]));
    }
    succeeds(mpi, MPI_Waitall((int)count, mpi->requests, MPI_STATUSES_IGNORE));
  }
}

/* MPI_Initialized stays true after MPI_Finalize. Only these two calls are allowed at any time. */
static bool is_running(void) {
  int has_begun = 0;
  int has_ended = 0;
  return MPI_Initialized(&has_begun) == MPI_SUCCESS && has_begun &&
         MPI_Finalized(&has_ended) == MPI_SUCCESS && !has_ended;
}

static hcd_status copy_communicator(hcd_mpi *mpi, MPI_Comm given) {
  hcd_context *context = mpi->arena.context;
  MPI_Comm made = MPI_COMM_NULL;
  if (!succeeds(mpi, MPI_Comm_dup(given, &made)))
    return mpi->base.ranks.failure;
  mpi->communicator = made;
  if (!succeeds(mpi, MPI_Comm_split_type(mpi->communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL,
                                         &made)))
    return mpi->base.ranks.failure;
  mpi->node = made;
  context->ranks = &mpi->base.ranks;
  mpi->requests =
      hcd_arena_allocate(&mpi->arena, 2 * (size_t)context->ranks->count, sizeof(MPI_Request));
  return hcd_agree_on_status(context, mpi->requests ? HCD_OK : HCD_ERROR_MEMORY);
}

hcd_status hcd_open_mpi(hcd_context *context, MPI_Comm communicator, hcd_mpi *mpi) {
  *mpi = (hcd_mpi){.communicator = MPI_COMM_NULL, .node = MPI_COMM_NULL, .arena = {context, NULL}};
  mpi->base.prepare_hypre = hcd_prepare_hypre;
  hcd_ranks *ranks = &mpi->base.ranks;
  *ranks = (hcd_ranks){.state = mpi,
                       .reduce = reduce,
                       .transpose = transpose,
                       .exchange = exchange,
                       .sum_on_node = sum_on_node};
  if (!is_running() || communicator == MPI_COMM_NULL)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "MPI is not running, or the communicator is null. Solve between MPI_Init_thread and "
             "MPI_Finalize, or use hcd_problem_solve.");
  int thread_level = MPI_THREAD_SINGLE;
  if (!succeeds(mpi, MPI_Query_thread(&thread_level)) ||
      !succeeds(mpi, MPI_Comm_rank(communicator, &ranks->rank)) ||
      !succeeds(mpi, MPI_Comm_size(communicator, &ranks->count)))
    return ranks->failure;
  if (thread_level < MPI_THREAD_FUNNELED) /* the standard then allows no second thread at all */
    mpi->hosts_threads = hcd_set_thread_count(1);
  return ranks->count > 1 ? copy_communicator(mpi, communicator) : HCD_OK;
}

/* A communicator that cannot be freed takes nothing from the result. */
void hcd_close_mpi(hcd_mpi *mpi) {
  if (mpi->node != MPI_COMM_NULL)
    (void)MPI_Comm_free(&mpi->node);
  if (mpi->communicator != MPI_COMM_NULL)
    (void)MPI_Comm_free(&mpi->communicator);
  if (mpi->hosts_threads > 0)
    hcd_set_thread_count(mpi->hosts_threads);
  mpi->arena.context->ranks = NULL;
  hcd_arena_destroy(mpi->arena);
}
