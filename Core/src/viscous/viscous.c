/* Takes the paper's steps, with one solver after another until one succeeds. */
#include "viscous/viscous.h"

#include "periodic/partners.h"

/* Below the first, residuals are rounding. Above the second, an iterate's error could pass for a
 * negative phi. */
static const double LEAST_TOLERANCE = 1e-13;
static const double LARGEST_FITTED_TOLERANCE = 1e-3;

/* Across ranks, Automatic gives Iterative this many steps before it turns to multigrid, whose setup
 * costs some tens of them and nearly doubles the memory. */
enum { MANY_STEPS = 100 };

typedef struct strategy {
  hcd_solver solver;
  bool is_guarded;   /* see hcd_equations */
  bool is_impatient; /* it fails after MANY_STEPS */
} strategy;

typedef struct attempt {
  hcd_viscous *method;
  hcd_equations equations;
  hcd_linear_solver solver;
  bool is_impatient;
  hcd_convergence viscous, derivative;
} attempt;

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

/* The fitted rows hold Soner's condition, so only the paper's need the loop. */
static hcd_status find_distance(const attempt *run, const hcd_linear_problem *problem,
                                double *distance) {
  const hcd_equations *equations = &run->equations;
  const hcd_sharp *sharp = equations->sharp;
  HCD_TRY(equations->scheme == HCD_SCHEME_FITTED
              ? run->solver.solve(run->solver.state, problem)
              : hcd_run_soner_loop(equations, &run->solver, problem));
  if (run->is_impatient && !hcd_has_converged(problem->course))
    HCD_FAIL(equations->mesh->context, HCD_ERROR_SOLVER,
             "The Iterative solver needs many steps. Use the Multigrid solver.");
  if (problem->course->iterations == 0) /* a direct solve */
    HCD_TRY(hcd_record(equations->mesh->context, problem->course, 0));
  for (hcd_index i = 0; i < equations->mesh->point_count; i++)
    distance[i] =
        hcd_is_measured(sharp, i) ? hcd_distance_of(equations, problem, i) : sharp->distance[i];
  return hcd_follow_leaders(equations->mesh, equations->followed, distance, sizeof *distance,
                            false);
}

/* The fitted phi must lie between 0 and 1. */
static hcd_status check_fitted(const hcd_viscous *method) {
  bool is_broken = false;
  for (hcd_index i = 0; i < method->mesh->point_count; i++) {
    const double u = method->viscous[i];
    is_broken |= hcd_is_measured(method->sharp, i) &&
                 !(isfinite(u) && (u > 0 || method->sharp->distance[i] == 0));
  }
  HCD_TRY(hcd_on_any_rank(method->mesh->context, &is_broken));
  if (is_broken)
    HCD_FAIL(method->mesh->context, HCD_ERROR_SOLVER,
             "The Fitted scheme gave a phi outside 0 to 1. Use a Viscosity of 0 and the Soner "
             "condition.");
  return HCD_OK;
}

/* Solves for the derivative in nu, with the same matrix. */
static hcd_status extrapolate(attempt *run, const hcd_linear_problem *viscous) {
  hcd_viscous *method = run->method;
  hcd_context *context = method->mesh->context;
  const hcd_equations *equations = &run->equations;
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_CORRECTION));
  hcd_linear_problem derivative = {
      .b = viscous->b, .viscous = viscous->x, .course = &run->derivative};
  memset(derivative.b, 0, (size_t)equations->matrix.size * sizeof *derivative.b);
  HCD_NEW(&context->scratch, derivative.x, equations->matrix.size);
  if (!method->extrapolated)
    HCD_NEW(method->arena, method->extrapolated, method->mesh->point_count);
  HCD_TRY(equations->scheme == HCD_SCHEME_FITTED
              ? hcd_derive_fitted(equations, viscous->x, derivative.b)
              : hcd_derive_paper(equations, viscous->x, derivative.b));
  return find_distance(run, &derivative, method->extrapolated);
}

static hcd_status prepare_solver(attempt *run, hcd_solver kind) {
#if HCD_WITH_MUMPS
  if (kind == HCD_SOLVER_MUMPS)
    return hcd_prepare_mumps(&run->equations, &run->solver);
#endif
  return kind == HCD_SOLVER_ITERATIVE
             ? hcd_prepare_bicgstab(&run->equations, &run->solver)
             : run->method->prepare_hypre(&run->equations, kind, &run->solver);
}

static hcd_status take_steps(attempt *run, hcd_solver kind) {
  hcd_viscous *method = run->method;
  hcd_context *context = method->mesh->context;
  hcd_equations *equations = &run->equations;

  /* 1. Assemble. */
  HCD_TRY(hcd_assemble(equations));

  /* 2. Factorise the matrix, or make its preconditioner. */
  HCD_TRY(hcd_begin_stage(context, HCD_STAGE_SOLVE));
  HCD_TRY(prepare_solver(run, kind));

  /* 3. Solve under Soner's condition, and take u = -nu log phi. */
  hcd_linear_problem viscous = {.course = &run->viscous};
  HCD_NEW(&context->scratch, viscous.b, equations->matrix.size);
  HCD_NEW(&context->scratch, viscous.x, equations->matrix.size);
  pose_viscous(equations, &viscous);
  HCD_TRY(find_distance(run, &viscous, method->viscous));
  if (equations->scheme == HCD_SCHEME_FITTED && hcd_has_converged(&run->viscous))
    HCD_TRY(check_fitted(method));

  bool extrapolates = false;
  HCD_TRY(hcd_needs_extrapolation(method, &extrapolates));
  return extrapolates ? extrapolate(run, &viscous) : HCD_OK;
}

static hcd_status try_strategy(attempt *run, strategy plan) {
  const hcd_viscous *method = run->method;
  const hcd_options *options = method->options;
  hcd_arena *scratch = &method->mesh->context->scratch;
  const hcd_allocation *checkpoint = scratch->newest;
  if (!method->mesh->neighbours) /* an earlier try dropped them */
    HCD_TRY(hcd_find_neighbours(method->private_mesh));
  run->equations =
      (hcd_equations){.mesh = method->mesh,
                      .private_mesh = plan.solver != HCD_SOLVER_MUMPS ? method->private_mesh : NULL,
                      .followed = method->followed,
                      .sharp = method->sharp,
                      .scheme = options->scheme,
                      .outer_condition = options->outer_condition,
                      .viscosity = method->viscosity,
                      .max_iterations = options->max_iterations,
                      .is_guarded = plan.is_guarded};
  run->solver = (hcd_linear_solver){0};
  run->is_impatient = plan.is_impatient && options->max_iterations > MANY_STEPS;
  run->viscous = run->derivative = (hcd_convergence){
      .cell_size = method->cell_size,
      .tolerance = hcd_clamp(options->tolerance, LEAST_TOLERANCE,
                             options->scheme == HCD_SCHEME_FITTED ? LARGEST_FITTED_TOLERANCE : 1),
      .max_iterations = run->is_impatient ? MANY_STEPS : options->max_iterations};
  run->viscous.residuals = method->residuals;
  method->report->solver = plan.solver;
  const hcd_status status = take_steps(run, plan.solver);
  if (run->solver.release)
    run->solver.release(run->solver.state);
  hcd_arena_rewind(scratch, checkpoint);
  return status;
}

/* The list ends in HCD_SOLVER_AUTOMATIC. */
static hcd_status try_in_turn(attempt *run, const strategy *plans) {
  hcd_status status = HCD_ERROR_SOLVER;
  for (; status == HCD_ERROR_SOLVER && plans->solver != HCD_SOLVER_AUTOMATIC; plans++)
    status = try_strategy(run, *plans);
  return status;
}

/* Iterative is the fastest and the smallest solver, for any nu. */
static const strategy ON_ONE_RANK[] = {{.solver = HCD_SOLVER_ITERATIVE},
                                       {HCD_SOLVER_ITERATIVE, .is_guarded = true},
#if HCD_WITH_MUMPS
                                       {.solver = HCD_SOLVER_MUMPS},
                                       {HCD_SOLVER_MUMPS, .is_guarded = true},
#endif
                                       {0}};

/* Its ILU weakens at the ranks' borders, so multigrid has a turn before the rows are changed. Where
 * multigrid fails or does not fit, Iterative gets all the steps that are allowed. */
static const strategy ACROSS_RANKS[] = {{HCD_SOLVER_ITERATIVE, .is_impatient = true},
                                        {.solver = HCD_SOLVER_MULTIGRID},
                                        {.solver = HCD_SOLVER_ITERATIVE},
                                        {HCD_SOLVER_ITERATIVE, .is_guarded = true},
                                        {HCD_SOLVER_MULTIGRID, .is_guarded = true},
                                        {0}};

static hcd_status choose_and_solve(attempt *run) {
  const hcd_viscous *method = run->method;
  static const char *const names[] = {"Iterative", "hypre", "Multigrid"};
  const hcd_solver asked = method->options->solver;
  if (method->options->scheme != HCD_SCHEME_FITTED) {
    if (asked >= HCD_SOLVER_ITERATIVE)
      hcd_warn(method->warnings, "The %s solver serves the Fitted scheme only, so MUMPS was used.",
               names[asked - HCD_SOLVER_ITERATIVE]);
    return try_strategy(run, (strategy){.solver = HCD_SOLVER_MUMPS});
  }
  if (asked == HCD_SOLVER_AUTOMATIC)
    return try_in_turn(run, method->prepare_hypre ? ACROSS_RANKS : ON_ONE_RANK);
  if (asked <= HCD_SOLVER_ITERATIVE || !method->prepare_hypre) {
    const hcd_solver own = asked == HCD_SOLVER_MUMPS ? asked : HCD_SOLVER_ITERATIVE;
    return try_in_turn(run, (strategy[]){{.solver = own}, {own, .is_guarded = true}, {0}});
  }
  HCD_TRY(try_in_turn(run, (strategy[]){{.solver = asked},
                                        {.solver = HCD_SOLVER_ITERATIVE},
                                        {asked, .is_guarded = true},
                                        {HCD_SOLVER_ITERATIVE, .is_guarded = true},
                                        {0}}));
  if (method->report->solver != asked)
    hcd_warn(method->warnings,
             "The %s solver did not converge or did not fit in memory, so the Iterative solver "
             "was used. Choose that or Automatic for this mesh.",
             names[asked - HCD_SOLVER_ITERATIVE]);
  return HCD_OK;
}

hcd_status hcd_solve_at_viscosity(hcd_viscous *method) {
  const hcd_options *options = method->options;
  attempt run = {.method = method};
  if (!method->viscous) {
    HCD_NEW(method->arena, method->residuals, options->max_iterations);
    HCD_NEW(method->arena, method->viscous, method->mesh->point_count);
  }
  HCD_TRY(choose_and_solve(&run));
  method->report->iterations = run.viscous.iterations;
  method->report->residuals = method->residuals;
  const double residual = hcd_max(run.viscous.last_residual, run.derivative.last_residual);
  if (residual > hcd_max(options->tolerance, LEAST_TOLERANCE))
    hcd_warn(method->warnings,
             "The %s stopped short after %d iteration%s, with a change of %.2g cell sizes "
             "against a Tolerance of %g. Raise MaxIterations or the Tolerance.",
             options->scheme == HCD_SCHEME_FITTED ? "iterative solver" : "Soner loop",
             options->max_iterations, hcd_plural(options->max_iterations), residual,
             options->tolerance);
  return HCD_OK;
}

hcd_status hcd_solve_viscous(hcd_viscous *method) {
  HCD_TRY(hcd_choose_viscosity(method));
  HCD_TRY(hcd_choose_followers(method));
  HCD_TRY(method->options->scheme == HCD_SCHEME_FITTED ? hcd_solve_at_viscosity(method)
                                                       : hcd_solve_paper(method));
  return hcd_correct(method);
}
