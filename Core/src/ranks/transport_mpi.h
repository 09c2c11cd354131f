/* The ranks of an MPI communicator. */
#ifndef HCD_RANKS_MPI_H
#define HCD_RANKS_MPI_H

#include "hcd_mpi.h"
#include "viscous/linear_solver.h"

typedef struct hcd_mpi {
  MPI_Comm communicator; /* a copy, so that no message meets the caller's */
  hcd_ranks ranks;
  hcd_pool pool;
  MPI_Request *requests; /* [2 * ranks] */
} hcd_mpi;

/* The ranks' state is the hcd_mpi. Close it even after a failure. */
hcd_status hcd_open_mpi(hcd_context *context, MPI_Comm communicator, hcd_mpi *mpi);
void hcd_close_mpi(hcd_mpi *mpi);

#endif
