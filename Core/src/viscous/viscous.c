/* Solves for the viscous distance, and for its extrapolation to nu = 0 with the same matrix. */
#include "mesh/periodic_sides.h"
#include "viscous/solution.h"
#include "viscous/soner.h"

#include <inttypes.h>

/* Below the first, residuals are rounding. Above the second, an iterate's error could pass for a
 * negative phi. */
static const double LEAST_TOLERANCE = 1e-13;
static const double LARGEST_FITTED_TOLERANCE = 1e-3;

typedef struct attempt {
  hcd_solution *solution;
  hcd_equations equations;
  hcd_linear_solver solver;
  hcd_solver kind;
  double *residuals; /* [max_iterations] */
  hcd_convergence viscous, derivative;
} attempt;

static hcd_status create_problem(const hcd_mesh *mesh, hcd_convergence *course,
                                 hcd_linear_problem *problem) {
  *problem = (hcd_linear_problem){.course = course};
  HCD_NEW(&mesh->context->scratch, problem->b, mesh->point_count);
  HCD_NEW(&mesh->context->scratch, problem->x, mesh->point_count);
  return HCD_OK;
}

static hcd_status solve_problem(const attempt *run, const hcd_linear_problem *problem,
                                double *distance) {
  const hcd_equations *equations = &run->equations;
  const hcd_sharp *sharp = equations->sharp;
  HCD_TRY(equations->scheme == HCD_SCHEME_FITTED
              ? run->solver.solve(run->solver.state, problem)
              : hcd_run_soner_loop(equations, &run->solver, problem));
  if (problem->course->iterations == 0) /* a direct solve */
    HCD_TRY(hcd_record(equations->mesh->context, problem->course, 0));
  for (hcd_index i = 0; i < equations->mesh->point_count; i++)
    distance[i] =
        hcd_is_measured(sharp, i) ? hcd_distance_of(equations, problem, i) : sharp->distance[i];
  return hcd_follow_leaders(equations->mesh, equations->followed, distance, sizeof *distance,
                            false);
}

/* The fitted phi must lie between 0 and 1. */
static hcd_status check_fitted(const hcd_solution *solution) {
  bool is_broken = false;
  for (hcd_index i = 0; i < solution->mesh->point_count; i++) {
    const double u = solution->viscous[i];
    is_broken |= hcd_is_measured(&solution->sharp, i) &&
                 !(isfinite(u) && (u > 0 || solution->sharp.distance[i] == 0));
  }
  HCD_TRY(hcd_on_any_rank(solution->mesh->context, &is_broken));
  if (is_broken)
    HCD_FAIL(solution->mesh->context, HCD_ERROR_SOLVER,
             "The fitted scheme broke down. Use a Viscosity of 0 and the Soner condition.");
  return HCD_OK;
}

/* Both schemes start from x = 1: the sharp distance, and the paper's phi = 1. */
static void pose_viscous(const hcd_equations *equations, const hcd_linear_problem *problem) {
  const bool is_fitted = equations->scheme == HCD_SCHEME_FITTED;
  for (hcd_index row = 0; row < equations->matrix.size; row++) {
    const hcd_index point = equations->point_of_row[row];
    problem->x[row] = 1;
    problem->b[row] = equations->kinds[row] == HCD_ROW_FIXED ||
                      (equations->kinds[row] == HCD_ROW_SONER && !is_fitted);
    if (!is_fitted && equations->kinds[row] == HCD_ROW_FIXED &&
        hcd_is_measured(equations->sharp, point))
      problem->b[row] = exp(-equations->sharp->distance[point] / equations->viscosity);
  }
}

static hcd_status prepare_solver(attempt *run) {
  const hcd_ranks *ranks = run->solution->mesh->context->ranks;
  switch (run->kind) {
  case HCD_SOLVER_HYPRE:
    return ranks->prepare_hypre(&run->equations, &run->solver);
  case HCD_SOLVER_MULTIGRID:
    return ranks->prepare_multigrid(&run->equations, &run->solver);
  case HCD_SOLVER_MUMPS:
    return hcd_prepare_mumps(&run->equations, &run->solver);
  default:
    return hcd_prepare_iterative(&run->equations, &run->solver);
  }
}

static hcd_status solve_equations(attempt *run) {
  hcd_solution *solution = run->solution;
  hcd_context *context = solution->mesh->context;
  const hcd_equations *equations = &run->equations;
  const bool is_fitted = equations->scheme == HCD_SCHEME_FITTED;
  HCD_TRY(hcd_assemble(&run->equations));
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_SOLVE));
  HCD_TRY(prepare_solver(run));

  hcd_linear_problem viscous;
  HCD_TRY(create_problem(solution->mesh, &run->viscous, &viscous));
  pose_viscous(equations, &viscous);
  HCD_TRY(solve_problem(run, &viscous, solution->viscous));
  if (is_fitted && hcd_has_converged(&run->viscous))
    HCD_TRY(check_fitted(solution));
  solution->report.solver = run->kind;

  bool extrapolates = false;
  HCD_TRY(hcd_needs_extrapolation(solution, &extrapolates));
  if (!extrapolates)
    return HCD_OK;

  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_CORRECTION));
  hcd_linear_problem derivative = {
      .b = viscous.b, .viscous = viscous.x, .course = &run->derivative};
  memset(derivative.b, 0, (size_t)equations->matrix.size * sizeof *derivative.b);
  HCD_NEW(&context->scratch, derivative.x, equations->matrix.size);
  if (!solution->extrapolated)
    HCD_NEW(&solution->pool, solution->extrapolated, solution->mesh->point_count);
  HCD_TRY(is_fitted ? hcd_derive_fitted(equations, viscous.x, derivative.b)
                    : hcd_derive_paper(equations, viscous.x, derivative.b));
  return solve_problem(run, &derivative, solution->extrapolated);
}

static hcd_status try_solver(attempt *run, hcd_solver kind, bool is_guarded) {
  const hcd_solution *solution = run->solution;
  hcd_pool *scratch = &solution->mesh->context->scratch;
  const hcd_allocation *mark = scratch->newest;
  if (!solution->mesh->neighbours) /* an earlier try dropped them */
    HCD_TRY(hcd_find_neighbours(solution->private_mesh));
  run->kind = kind;
  run->equations =
      (hcd_equations){.mesh = solution->mesh,
                      .private_mesh = run->kind != HCD_SOLVER_MUMPS ? solution->private_mesh : NULL,
                      .followed = solution->followed,
                      .sharp = &solution->sharp,
                      .scheme = solution->options.scheme,
                      .outer_condition = solution->options.outer_condition,
                      .viscosity = solution->viscosity,
                      .is_guarded = is_guarded};
  run->solver = (hcd_linear_solver){0};
  run->viscous = run->derivative = (hcd_convergence){
      .cell_size = solution->cell_size,
      .tolerance =
          hcd_clamp(solution->options.tolerance, LEAST_TOLERANCE,
                    solution->options.scheme == HCD_SCHEME_FITTED ? LARGEST_FITTED_TOLERANCE : 1),
      .max_iterations = solution->options.max_iterations};
  run->viscous.residuals = run->residuals;
  const hcd_status status = solve_equations(run);
  if (run->solver.release)
    run->solver.release(run->solver.state);
  hcd_pool_rewind(scratch, mark);
  return status;
}

/* Plain rows first, then guarded ones. */
static hcd_status try_fitted(attempt *run, hcd_solver kind) {
  const hcd_status status = try_solver(run, kind, false);
  return status == HCD_ERROR_SOLVER ? try_solver(run, kind, true) : status;
}

/* The sweeps may stall across ranks where one rank's would not, so multigrid has its turn before
 * the rows are changed. */
static hcd_status try_across_ranks(attempt *run) {
  hcd_status status = HCD_ERROR_SOLVER;
  for (int turn = 0; turn < 4 && status == HCD_ERROR_SOLVER; turn++)
    status = try_solver(run, turn % 2 == 0 ? HCD_SOLVER_HYPRE : HCD_SOLVER_MULTIGRID, turn >= 2);
  return status;
}

static hcd_status choose_and_solve(attempt *run) {
  hcd_solution *solution = run->solution;
  const hcd_solver asked = solution->options.solver;
  if (solution->options.scheme != HCD_SCHEME_FITTED) {
    static const char *const names[] = {"Iterative", "hypre", "Multigrid"};
    if (asked >= HCD_SOLVER_ITERATIVE)
      hcd_warn(&solution->warnings,
               "The %s solver serves the Fitted scheme only, so MUMPS was used.",
               names[asked - HCD_SOLVER_ITERATIVE]);
    return try_solver(run, HCD_SOLVER_MUMPS, false);
  }
  if (solution->mesh->context->ranks)
    return asked == HCD_SOLVER_AUTOMATIC ? try_across_ranks(run) : try_fitted(run, asked);
  /* The sweeps are the fastest and the smallest solver, for any nu. */
  const hcd_status status =
      try_fitted(run, asked == HCD_SOLVER_MUMPS ? HCD_SOLVER_MUMPS : HCD_SOLVER_ITERATIVE);
  return status == HCD_ERROR_SOLVER && asked == HCD_SOLVER_AUTOMATIC
             ? try_fitted(run, HCD_SOLVER_MUMPS)
             : status;
}

static hcd_status warn_of_lost_points(hcd_solution *solution) {
  int64_t count = 0;
  for (hcd_index i = 0; i < solution->mesh->point_count; i++)
    count += hcd_is_measured(&solution->sharp, i) && !isfinite(solution->viscous[i]) &&
             hcd_is_original(solution->mesh, i);
  HCD_TRY(hcd_count_over_ranks(solution->mesh->context, &count));
  if (count > 0)
    hcd_warn(&solution->warnings,
             "Phi is negative or underflows at %" PRId64
             " point%s, where the viscous distance is NaN. The "
             "paper's schemes need a Viscosity above half of the cell size and above 1/700 of the "
             "largest distance. Raise it, or use the Fitted scheme.",
             count, hcd_plural(count));
  return HCD_OK;
}

hcd_status hcd_solve_viscous(hcd_solution *solution) {
  const hcd_options *options = &solution->options;
  attempt run = {.solution = solution};
  HCD_NEW(&solution->pool, run.residuals, options->max_iterations);
  HCD_NEW(&solution->pool, solution->viscous, solution->mesh->point_count);
  HCD_TRY(choose_and_solve(&run));
  solution->report.iterations = run.viscous.iterations;
  solution->report.residuals = run.residuals;
  HCD_TRY(warn_of_lost_points(solution));
  const double residual = hcd_max(run.viscous.last_residual, run.derivative.last_residual);
  if (residual > hcd_max(options->tolerance, LEAST_TOLERANCE))
    hcd_warn(&solution->warnings,
             "The %s stopped short after %d iteration%s, with a change of %.2g cell sizes "
             "against a Tolerance of %g. Raise MaxIterations or the Tolerance.",
             options->scheme == HCD_SCHEME_FITTED ? "iterative solver" : "Soner loop",
             options->max_iterations, hcd_plural(options->max_iterations), residual,
             options->tolerance);
  return HCD_OK;
}
