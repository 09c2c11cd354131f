/* What a run chose and found: in words, and as arrays on the case. */
#include "case/study.h"

/* ParaView's box for the summary neither wraps nor scrolls. It shows 11 lines of this width. */
enum { LINE_WIDTH = 32 };

static hcd_status describe_wall(const hcd_study *study, const char **wall) {
  static const char *const things[HCD_THINGS] = {"point", "line", "face", "cell"};
  hcd_texts *texts = study->texts;
  const char *faces = hcd_counted(texts, study->report.wall_face_count, "face");
  *wall = hcd_format(texts, "whole boundary (%s)", faces);
  if (study->is_whole_boundary)
    return HCD_OK;
  hcd_names parts = {0};
  double(*counts)[HCD_THINGS] = NULL;
  const hcd_wall_tally *tallies = study->tallies.items;
  for (int64_t k = 0; k < study->tallies.count; k++)
    HCD_APPEND(&texts->arena, parts, tallies[k].name);
  HCD_TRY(hcd_unite_names(texts, &parts));
  HCD_NEW(&texts->arena, counts, parts.count);
  for (int64_t k = 0; k < study->tallies.count; k++)
    counts[hcd_find_name(&parts, tallies[k].name)][tallies[k].thing] += tallies[k].count;
  HCD_TRY(hcd_reduce(study->context, HCD_SUM, (double *)counts, HCD_THINGS * (int)parts.count));

  hcd_names told = {0};
  bool spans = study->report.wall_face_count > 0;
  for (int64_t k = 0; k < parts.count; k++)
    for (int thing = HCD_THINGS - 1; thing >= 0; thing--)
      if (counts[k][thing] > 0) {
        hcd_add_name(texts, &told,
                     hcd_format(texts, "%s (%s)", parts.items[k],
                                hcd_counted(texts, (int64_t)counts[k][thing], things[thing])));
        spans &= thing == HCD_POINTS;
      }
  *wall = hcd_format(texts, "%s%s%s", hcd_listed(texts, &told), spans ? ", spanning " : "",
                     spans ? faces : "");
  return HCD_OK;
}

/* Adding 0 turns -0 into 0. */
static const char *in_brackets(hcd_texts *texts, const double x[3]) {
  return hcd_format(texts, "(%g, %g, %g)", x[0] + 0, x[1] + 0, x[2] + 0);
}

static const char *describe_periods(hcd_texts *texts, const hcd_report *report) {
  const char *all[3] = {"", "", ""};
  for (int k = 0; k < report->period_count; k++) {
    const hcd_period *period = &report->periods[k];
    const double *shift = period->translation;
    const char *parts[2] = {"", ""};
    if (period->angle != 0)
      parts[0] = hcd_format(texts, "rotation by %g degrees about %s through %s", period->angle,
                            in_brackets(texts, period->axis), in_brackets(texts, period->centre));
    if (shift[0] != 0 || shift[1] != 0 || shift[2] != 0)
      parts[1] = hcd_format(texts, "translation %s", in_brackets(texts, shift));
    all[k] = hcd_join(texts, &(hcd_names){parts, 2, 2}, " with ");
  }
  return hcd_join(texts, &(hcd_names){all, 3, 3}, "; ");
}

/* A wall of many parts must leave room for the rest. */
static const char *shorten(hcd_texts *texts, const char *wall) {
  for (int end = 3 * LINE_WIDTH / 2; strlen(wall) > 2 * (size_t)LINE_WIDTH && end >= 0; end--)
    if (strncmp(&wall[end], "), ", 3) == 0)
      return hcd_format(texts, "%.*s) and more", end, wall);
  return wall;
}

/* Breaks each line between words. */
static char *wrap(char *text) {
  for (char *at = text, *line = text, *space = NULL; *at; at++) {
    space = *at == ' ' ? at : space;
    if (*at == '\n' || (space && at - line >= LINE_WIDTH)) {
      line = (*at == '\n' ? at : space) + 1;
      line[-1] = '\n';
      space = NULL;
    }
  }
  return text;
}

static const char *sum_up(const hcd_study *study, const hcd_case_report *told) {
  hcd_texts *texts = study->texts;
  const hcd_report *report = &study->report;
  enum { WALL, PERIODS, ACCURACY, ERRORS, METHOD, RANKS, PARTS };
  const char *parts[PARTS] = {
      shorten(texts, told->wall), told->periods, told->accuracy, "", "", told->ranks};
  /* An error that is 0 by construction must not pass for evidence. */
  const bool is_void = hcd_is_of_wall(study->stated->reference) &&
                       (report->correction == HCD_CORRECTION_SHARP || !*told->correction);
  if (!isnan(told->error_max) && !is_void)
    parts[ERRORS] =
        hcd_format(texts, "Error max %.3g, mean %.3g", told->error_max, told->error_mean);
  if (study->stated->route == HCD_ROUTE_STRAIGHT)
    parts[METHOD] = "Route Straight";
  else if (*told->solver)
    parts[METHOD] = hcd_format(texts, "Correction %s\nViscosity %.3g\n%s, %s", told->correction,
                               report->viscosity, told->solver,
                               hcd_counted(texts, report->iterations, "iteration"));
  return wrap(hcd_join(texts, &(hcd_names){parts, PARTS, PARTS}, "\n"));
}

static hcd_status add_text(hcd_study *study, const char *name, const char *text) {
  const hcd_named_array array = {name, HCD_ON_CASE, .text_count = 1, .texts = &text};
  return hcd_add_output(study, NULL, array, &(void *){NULL});
}

static hcd_status add_numbers(hcd_study *study, const char *name, int count, hcd_array numbers) {
  const hcd_named_array array = {name, HCD_ON_CASE, 1, count, .values.type = numbers.type};
  void *values = NULL;
  HCD_TRY(hcd_add_output(study, NULL, array, &values));
  if (values && count > 0)
    memcpy(values, numbers.data, (size_t)count * hcd_size_of_type(numbers.type));
  return HCD_OK;
}

static hcd_status add_arrays(hcd_study *study, const hcd_case_report *told) {
  const hcd_report *report = &study->report;
  HCD_TRY(add_text(study, "Wall", told->wall));
  HCD_TRY(add_text(study, "Accuracy", told->accuracy));
  if (*told->periods)
    HCD_TRY(add_text(study, "Periods", told->periods));
  if (report->has_phi) {
    HCD_TRY(add_numbers(study, "Viscosity", 1, (hcd_array){&report->viscosity, HCD_DOUBLE}));
    HCD_TRY(add_numbers(study, "Iterations", 1,
                        (hcd_array){&(int32_t){report->iterations}, HCD_INT32}));
    HCD_TRY(add_numbers(study, "Residuals", report->iterations,
                        (hcd_array){report->residuals, HCD_DOUBLE}));
    HCD_TRY(add_text(study, "Correction", told->correction));
    HCD_TRY(add_text(study, "Solver", told->solver));
  }
  HCD_TRY(add_numbers(study, "ErrorMax", 1, (hcd_array){&told->error_max, HCD_DOUBLE}));
  return add_numbers(study, "ErrorMean", 1, (hcd_array){&told->error_mean, HCD_DOUBLE});
}

static hcd_status add_warnings(hcd_study *study) {
  hcd_texts *texts = study->texts;
  hcd_names patches = {0};
  for (int k = 0; k < study->report.warning_count; k++)
    hcd_add_name(texts, &study->warnings, study->report.warnings[k]);
  for (int k = 0; k < study->mesh_count; k++)
    if (hcd_result_count_inner_faces(study->result, k) > 0)
      hcd_add_name(texts, &patches,
                   *study->sources[k].name ? hcd_format(texts, "'%s'", study->sources[k].name)
                                           : "the mesh's own faces");
  HCD_TRY(hcd_unite_names(texts, &patches));
  if (patches.count > 0)
    hcd_add_name(texts, &study->warnings,
                 hcd_format(texts,
                            "The whole boundary is wall, but a patch lies inside the mesh, and "
                            "paths run through it: %s. If it is a baffle, choose it among the Wall "
                            "Blocks or the Obstacle Blocks, or by its id.",
                            hcd_listed(texts, &patches)));
  if (study->outputs & HCD_OUTPUT_FIRST_CELL_DISTANCE && !study->has_lower_cells)
    hcd_add_name(texts, &study->warnings,
                 "FirstCellDistance is shown on the wall's faces, but the input has none, so it is "
                 "all NaN. Load the wall's patches, or use Compute Cell Distance.");
  return HCD_OK;
}

hcd_status hcd_summarise(hcd_study *study, hcd_case_report *told) {
  static const char *const corrections[] = {"", "None", "Extrapolated", "Sharp"};
  static const char *const solvers[] = {"", "MUMPS", "Iterative", "hypre", "Multigrid"};
  const hcd_report *report = &study->report;
  char accuracy[HCD_MESSAGE_SIZE];
  hcd_describe_accuracy(report, study->outputs, accuracy, sizeof accuracy);
  HCD_TRY(describe_wall(study, &told->wall));
  told->periods = describe_periods(study->texts, report);
  if (report->rank_count > 1)
    told->ranks = hcd_format(study->texts, "%s %d ranks",
                             report->was_gathered ? "gathered on one of" : "solved across",
                             report->rank_count);
  told->accuracy = hcd_format(study->texts, "%s", accuracy);
  told->correction = corrections[report->correction];
  told->solver = solvers[report->solver];
  told->error_max = study->error_max;
  told->error_mean = study->error_mean;
  told->summary = sum_up(study, told);
  HCD_TRY(add_warnings(study));
  return add_arrays(study, told);
}
