/* hcd_runner_run_mpi of hcd_mpi.h. */
#include "case/study.h"
#include "ranks/transport_mpi.h"

hcd_status hcd_runner_run_mpi(hcd_runner *runner, MPI_Comm communicator, const hcd_case *stated) {
  hcd_context spare = {0}; /* a rank with no runner must still tell the others */
  hcd_context *context = runner ? hcd_context_of_runner(runner) : &spare;
  hcd_mpi mpi;
  hcd_status status = hcd_open_mpi(context, communicator, &mpi);
  if (status == HCD_OK && !runner)
    hcd_set_error(context, "The runner is NULL. Give every rank its own runner.");
  if (status == HCD_OK)
    status =
        runner ? hcd_runner_run(runner, stated) : hcd_agree_on_status(context, HCD_ERROR_INPUT);
  hcd_close_mpi(&mpi);
  return status;
}
