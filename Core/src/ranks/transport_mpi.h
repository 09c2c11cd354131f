/* The ranks of an MPI communicator. */
#ifndef HCD_TRANSPORT_MPI_H
#define HCD_TRANSPORT_MPI_H

#include "hcd_mpi.h"
#include "ranks/solver_hypre.h"

typedef struct hcd_mpi {
  hcd_ranks_with_hypre base;
  MPI_Comm communicator; /* a copy, so that no message meets the caller's */
  MPI_Comm node;         /* its ranks that share this one's memory */
  int hosts_threads;     /* the count to put back, or 0 */
  hcd_arena arena;
  MPI_Request *requests; /* [2 * ranks] */
} hcd_mpi;

/* The ranks' state is the hcd_mpi. Close it even after a failure. */
hcd_status hcd_open_mpi(hcd_context *context, MPI_Comm communicator, hcd_mpi *mpi);
void hcd_close_mpi(hcd_mpi *mpi);

#endif
