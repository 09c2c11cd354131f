/* The paper's Soner fixed point: solve with the outer boundary's values fixed, update them from
 * their neighbours, and solve again until they stay. */
#ifndef HCD_SONER_H
#define HCD_SONER_H

#include "viscous/linear_solver.h"

/* On entry the Soner rows of problem->b hold the start. Stopping short is no failure. */
hcd_status hcd_run_soner_loop(const hcd_equations *equations, const hcd_linear_solver *solver,
                              const hcd_linear_problem *problem);

#endif
