/* Only this file sends messages. */
#include "ranks/transport_mpi.h"

/* MPI counts in int, so longer messages go in pieces. */
static const int64_t LONGEST_MESSAGE = 1 << 30;

static void reduce(void *state, hcd_reduction reduction, double *values, int count) {
  MPI_Allreduce(MPI_IN_PLACE, values, count, MPI_DOUBLE, reduction == HCD_SUM ? MPI_SUM : MPI_MAX,
                ((hcd_mpi *)state)->communicator);
}

static void transpose(void *state, const void *sent, void *received, int size) {
  MPI_Alltoall(sent, size, MPI_BYTE, received, size, MPI_BYTE, ((hcd_mpi *)state)->communicator);
}

static int piece_of(int64_t bytes, int64_t done) {
  return (int)(bytes - done < LONGEST_MESSAGE ? bytes - done : LONGEST_MESSAGE);
}

static void exchange(void *state, const char *sent, const int64_t *sent_at,
                     const int64_t *sent_bytes, char *received, const int64_t *received_bytes) {
  const hcd_mpi *mpi = state;
  for (int64_t done = 0, count = 1; count > 0; done += LONGEST_MESSAGE) {
    int64_t at = 0;
    count = 0;
    for (int rank = 0; rank < mpi->ranks.count; at += received_bytes[rank++]) {
      if (received_bytes[rank] > done)
        MPI_Irecv(&received[at + done], piece_of(received_bytes[rank], done), MPI_BYTE, rank, 0,
                  mpi->communicator, &mpi->requests[count++]);
      if (sent_bytes[rank] > done)
        MPI_Isend(&sent[sent_at[rank] + done], piece_of(sent_bytes[rank], done), MPI_BYTE, rank, 0,
                  mpi->communicator, &mpi->requests[count++]);
    }
    MPI_Waitall((int)count, mpi->requests, MPI_STATUSES_IGNORE);
  }
}

hcd_status hcd_open_mpi(hcd_context *context, MPI_Comm communicator, hcd_mpi *mpi) {
  *mpi = (hcd_mpi){
      .communicator = MPI_COMM_NULL,
      .pool = {context, NULL},
      .ranks = {.state = mpi, .reduce = reduce, .transpose = transpose, .exchange = exchange}};
  int is_running = 0;
  MPI_Initialized(&is_running);
  if (!is_running || communicator == MPI_COMM_NULL)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "MPI is not running, or the communicator is null. Call MPI_Init first, or use "
             "hcd_problem_solve.");
  MPI_Comm_rank(communicator, &mpi->ranks.rank);
  MPI_Comm_size(communicator, &mpi->ranks.count);
  if (mpi->ranks.count == 1)
    return HCD_OK;
  MPI_Comm_dup(communicator, &mpi->communicator);
  context->ranks = &mpi->ranks;
  mpi->requests = hcd_pool_allocate(&mpi->pool, 2 * (size_t)mpi->ranks.count, sizeof(MPI_Request));
  return hcd_agree_on_status(context, mpi->requests ? HCD_OK : HCD_ERROR_MEMORY);
}

void hcd_close_mpi(hcd_mpi *mpi) {
  if (mpi->communicator != MPI_COMM_NULL)
    MPI_Comm_free(&mpi->communicator);
  mpi->pool.context->ranks = NULL;
  hcd_pool_destroy(mpi->pool);
}
