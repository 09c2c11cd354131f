/* The calls of hcd_mpi.h on a problem. */
#include "problem/problem.h"
#include "problem/solution.h"
#include "ranks/transport_mpi.h"

static hcd_status check_agreement(hcd_context *context, const hcd_problem *problem,
                                  const hcd_options *given) {
  if (!problem)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "The problem is NULL. Give every rank a problem, even one with no blocks.");
  hcd_options options;
  HCD_TRY(hcd_read_options(context, given, &options));
  return hcd_require_same_settings(problem, &options, 0);
}

hcd_status hcd_problem_solve_mpi(const hcd_problem *problem, MPI_Comm communicator,
                                 const hcd_options *options, hcd_result **result) {
  if (result)
    *result = NULL;
  hcd_context spare = {0}; /* a rank with no problem must still tell the others */
  hcd_context *context = problem ? problem->arena.context : &spare;
  hcd_mpi mpi;
  hcd_status status = hcd_open_mpi(context, communicator, &mpi);
  if (status == HCD_OK)
    status = hcd_agree_on_status(context, check_agreement(context, problem, options));
  if (status == HCD_OK)
    status = hcd_run_problem(problem, options, result);
  hcd_close_mpi(&mpi);
  return status;
}

hcd_status hcd_result_get_wall_values_mpi(const hcd_result *result, MPI_Comm communicator,
                                          const hcd_wall_array *array) {
  hcd_context spare = {0};
  hcd_context *context = result ? result->arena.context : &spare;
  hcd_mpi mpi;
  hcd_status status = hcd_open_mpi(context, communicator, &mpi);
  if (status == HCD_OK && !result)
    hcd_set_error(context, "The result is NULL. Give every rank its own result.");
  if (status == HCD_OK)
    status = result ? hcd_result_get_wall_values(result, array)
                    : hcd_agree_on_status(context, HCD_ERROR_INPUT);
  hcd_close_mpi(&mpi);
  return status;
}
