/* The public calls on a case, step by step. */
#include "case/study.h"

struct hcd_runner {
  hcd_arena arena;
  hcd_result *result; /* of the last solve, with its key and its outputs */
  uint64_t key;
  unsigned outputs;
  hcd_texts texts; /* of the last run */
  hcd_report solve;
  hcd_case_report report;
};

static hcd_status add_settings(hcd_study *study) {
  const hcd_case *stated = study->stated;
  if (stated->translation_count % 3 != 0)
    HCD_FAIL(study->context, HCD_ERROR_OPTION,
             "Periodic Translations has %d numbers. Give three for each periodic translation.",
             stated->translation_count);
  for (int first = 0; first < stated->translation_count; first += 3) {
    hcd_period period = {0};
    memcpy(period.translation, &stated->translations[first], sizeof period.translation);
    HCD_TRY(hcd_problem_add_period(study->problem, &period));
  }
  if (stated->rotation.angle != 0)
    HCD_TRY(hcd_problem_add_period(study->problem, &stated->rotation));
  study->outputs = stated->outputs | (stated->wall_array_count > 0 ? HCD_OUTPUT_WALL_VALUES : 0) |
                   (stated->reference == HCD_REFERENCE_SHORTEST_WAY ? HCD_OUTPUT_SHORTEST_WAY : 0);
  HCD_TRY(hcd_problem_set_outputs(study->problem, study->outputs));
  HCD_TRY(hcd_problem_set_max_distance(study->problem, stated->max_distance));
  return hcd_problem_set_route(study->problem, stated->route);
}

static hcd_status open_case(hcd_study *study) {
  HCD_TRY(hcd_begin_stage(study->context, HCD_STAGE_READ));
  HCD_TRY(hcd_check_case(study->context, study->stated));
  HCD_TRY(hcd_problem_create(study->context, &study->problem));
  HCD_TRY(add_settings(study));
  HCD_TRY(hcd_open_finds(study));
  HCD_TRY(
      hcd_require_same_settings(study->problem, &study->stated->options, hcd_hash_choices(study)));
  return hcd_survey(study, false);
}

/* An image that is to be transformed gets no blocks and no choices. */
static hcd_status state_problem(hcd_study *study, bool needs_problem) {
  HCD_TRY(hcd_plan_image(study, needs_problem));
  if (!hcd_is_transformed(study)) {
    HCD_TRY(hcd_add_blocks(study));
    HCD_TRY(hcd_choose_by_case(study));
  }
  return hcd_check_choices(study);
}

static hcd_status solve(hcd_runner *runner, hcd_study *study) {
  const hcd_options *options = &study->stated->options;
  const uint64_t key = hcd_hash_problem(study->problem, options);
  bool is_stale = hcd_is_transformed(study) || !runner->result || runner->key != key ||
                  study->outputs & ~runner->outputs;
  HCD_TRY(hcd_on_any_rank(study->context, &is_stale));
  if (is_stale) {
    hcd_result_destroy(runner->result);
    runner->result = NULL;
    if (!hcd_is_transformed(study))
      HCD_TRY(hcd_run_problem(study->problem, options, &runner->result));
    runner->key = key;
    runner->outputs = study->outputs;
    runner->report.solve_count++;
  }
  hcd_problem_destroy(study->problem); /* its memory goes before the outputs need theirs */
  study->problem = NULL;
  study->result = runner->result;
  study->report = study->result ? study->result->report
                                : (hcd_report){.has_straight_distance = true,
                                               .wall_face_count = study->plan.wall_face_count,
                                               .rank_count = 1,
                                               .exact_count = study->sources->given->point_count};
  return HCD_OK;
}

static hcd_status run(hcd_runner *runner, hcd_study *study) {
  HCD_TRY(open_case(study));
  if (!study->stated->add_array)
    HCD_FAIL(study->context, HCD_ERROR_INPUT, "A run needs the callback add_array, not NULL.");
  if (study->is_empty)
    return HCD_OK;
  HCD_TRY(hcd_check_reference(study));
  HCD_TRY(state_problem(study, false));
  HCD_TRY(solve(runner, study));
  HCD_TRY(hcd_remove_earlier_arrays(study));
  HCD_TRY(hcd_add_results(study));
  HCD_TRY(hcd_add_wall_arrays(study));
  HCD_TRY(hcd_add_errors(study));
  HCD_TRY(hcd_summarise(study, &runner->report));
  HCD_TRY(hcd_close_ledger(study));
  runner->report.solve = &runner->solve;
  runner->solve = study->report;
  runner->solve.warning_count = (int)study->warnings.count;
  runner->solve.warnings = study->warnings.items;
  return HCD_OK;
}

static hcd_study begin_study(hcd_texts *texts, const hcd_case *stated) {
  hcd_context *context = texts->arena.context;
  return (hcd_study){
      .stated = stated, .context = context, .arena = {context, NULL}, .texts = texts};
}

static hcd_status end_study(const hcd_study *study, hcd_status status) {
  if (study->texts->lacks_memory)
    status = hcd_fail_callback(study->context);
  hcd_problem_destroy(study->problem);
  hcd_arena_destroy(study->arena);
  return hcd_finish_call(study->context, hcd_agree_on_status(study->context, status));
}

static const hcd_report NO_SOLVE = {0};
static const hcd_case_report NO_RUN = {
    &NO_SOLVE, 0, "", "", "", "", "", "", NAN, NAN, "No distance was computed."};

static void forget_last_run(hcd_runner *runner) {
  const int solve_count = runner->report.solve_count;
  hcd_arena_rewind(&runner->texts.arena, NULL);
  runner->texts.lacks_memory = false;
  runner->report = NO_RUN;
  runner->report.solve_count = solve_count;
}

hcd_status hcd_runner_create(hcd_context *context, hcd_runner **runner) {
  if (runner)
    *runner = NULL;
  if (!context)
    return HCD_ERROR_INPUT;
  if (!runner)
    HCD_FAIL(context, HCD_ERROR_INPUT, "hcd_runner_create needs a place for the runner, not NULL.");
  hcd_arena arena = {context, NULL};
  HCD_NEW(&arena, *runner, 1);
  (*runner)->arena = arena;
  (*runner)->texts.arena.context = context;
  forget_last_run(*runner);
  return HCD_OK;
}

void hcd_runner_destroy(hcd_runner *runner) {
  if (!runner)
    return;
  hcd_result_destroy(runner->result);
  hcd_arena_destroy(runner->texts.arena);
  hcd_arena_destroy(runner->arena);
}

hcd_context *hcd_context_of_runner(const hcd_runner *runner) {
  return runner->arena.context;
}

hcd_status hcd_runner_run(hcd_runner *runner, const hcd_case *stated) {
  if (!runner)
    return HCD_ERROR_INPUT;
  forget_last_run(runner);
  hcd_study study = begin_study(&runner->texts, stated);
  const hcd_status status = end_study(&study, run(runner, &study));
  if (status != HCD_OK)
    forget_last_run(runner);
  return status;
}

const hcd_case_report *hcd_runner_get_report(const hcd_runner *runner) {
  return runner ? &runner->report : &NO_RUN;
}

hcd_status hcd_case_list_ids(hcd_context *context, const hcd_case *stated, hcd_role role,
                             int32_t *ids, int *count) {
  if (!context)
    return HCD_ERROR_INPUT;
  if (!ids || !count || (unsigned)role > HCD_ROLE_PERIODIC)
    HCD_FAIL(context, HCD_ERROR_INPUT,
             "hcd_case_list_ids needs a named role, and places for the ids and their count.");
  HCD_TRY(hcd_check_case(context, stated));
  hcd_texts texts = {.arena = {context, NULL}};
  hcd_study study = begin_study(&texts, stated);
  hcd_id_list list = {0};
  hcd_status status = hcd_survey(&study, true);
  if (status == HCD_OK)
    hcd_list_own_ids(&study, role, &list);
  memcpy(ids, list.ids, (size_t)list.count * sizeof *ids);
  *count = list.count;
  status = end_study(&study, status);
  hcd_arena_destroy(texts.arena);
  return status;
}

static hcd_status create_tracer(hcd_study *study, hcd_tracer **tracer) {
  HCD_TRY(open_case(study));
  HCD_TRY(state_problem(study, true));
  return study->texts->lacks_memory ? HCD_ERROR_MEMORY : hcd_tracer_create(study->problem, tracer);
}

hcd_status hcd_case_create_tracer(hcd_context *context, const hcd_case *stated,
                                  hcd_tracer **tracer) {
  if (tracer)
    *tracer = NULL;
  if (!context)
    return HCD_ERROR_INPUT;
  hcd_texts texts = {.arena = {context, NULL}};
  hcd_study study = begin_study(&texts, stated);
  const hcd_status status = end_study(&study, create_tracer(&study, tracer));
  hcd_arena_destroy(texts.arena);
  return status;
}
