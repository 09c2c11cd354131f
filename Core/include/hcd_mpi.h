/* Solves a problem whose mesh is spread over the ranks of a communicator. Link libhcd_mpi, which
 * holds all of libhcd too, in its place. */
#ifndef HCD_MPI_H
#define HCD_MPI_H

#include "hcd_case.h"

#include <mpi.h>

#ifdef __cplusplus
extern "C" {
#endif

/* hcd_problem_solve, called by all ranks together. Each states its own blocks and choices, or none,
 * and gets the results for those. Any partition will do, with or without ghosts and global ids. The
 * options, the route, the limit, the outputs, the periods and hcd_problem_choose_boundary must be
 * the same on all.
 *
 * If any rank fails, all return its status, with its message. Lines, surfaces, the paper's schemes
 * and MUMPS are solved on the first rank, and the report says so.
 *
 * Threads are used only if MPI gives MPI_THREAD_FUNNELED or more; the caller's alone calls MPI. An
 * error that MPI returns gives HCD_ERROR_SOLVER, on the ranks that met it. */
HCD_API hcd_status hcd_problem_solve_mpi(const hcd_problem *problem, MPI_Comm communicator,
                                         const hcd_options *options, hcd_result **result);

/* hcd_result_get_wall_values, called by all ranks of the solve together. Each gives the sources of
 * its own blocks. */
HCD_API hcd_status hcd_result_get_wall_values_mpi(const hcd_result *result, MPI_Comm communicator,
                                                  const hcd_wall_array *array);

/* hcd_runner_run, called by all ranks together. Each gives its own datasets, or none, and the same
 * settings. */
HCD_API hcd_status hcd_runner_run_mpi(hcd_runner *runner, MPI_Comm communicator,
                                      const hcd_case *stated);

#ifdef __cplusplus
}
#endif

#endif
