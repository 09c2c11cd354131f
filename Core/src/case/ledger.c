/* Has the caller make the outputs. Where they join the input's arrays, it keeps account of them,
 * so that a later run can remove them, and tells of the input's own that they displace. */
#include "case/study.h"

static const char LEDGER[] = "HopfColeArrays";

/* What counts as an earlier run's where its ledger is gone, as after Append Datasets. */
static const char *const USUAL_OUTPUTS[] = {
    [HCD_ON_POINTS] = " Distance ViscousDistance Phi ExactDistance Error ViscousError RelativeError"
                      " Direction NearestWallId SignedDistance ",
    [HCD_ON_CELLS] = " Distance FirstCellDistance ",
    [HCD_ON_CASE] = " Wall Periods Accuracy Viscosity Iterations Residuals Correction Solver"
                    " ErrorMax ErrorMean "};

static const hcd_named_array *find_input(const hcd_study *study, const hcd_source *source,
                                         const char *name, hcd_association on) {
  return source ? hcd_find_array(source->given->array_count, source->given->arrays, name, on)
                : hcd_find_array(study->stated->array_count, study->stated->arrays, name, on);
}

static bool is_earlier(const hcd_study *study, const hcd_source *source,
                       const hcd_named_array *array) {
  if (study->earlier.count > 0)
    return hcd_find_name(&study->earlier,
                         hcd_describe_array(study, array->name, array->association)) >= 0;
  const bool follows_run = (find_input(study, NULL, "Wall", HCD_ON_CASE) &&
                            find_input(study, NULL, "ErrorMean", HCD_ON_CASE)) ||
                           find_input(study, source, "ViscousDistance", HCD_ON_POINTS);
  return follows_run && !strchr(array->name, ' ') &&
         strstr(USUAL_OUTPUTS[array->association], hcd_format(study->texts, " %s ", array->name));
}

static int number_of(const hcd_study *study, const hcd_source *source) {
  return source ? (int)(source - study->sources) : -1;
}

static hcd_status remove_from(hcd_study *study, const hcd_source *source, int count,
                              const hcd_named_array *arrays) {
  for (const hcd_named_array *array = arrays; count > 0; count--, array++) {
    if (!is_earlier(study, source, array))
      continue;
    if (!study->stated->remove_array(study->stated->user_data, number_of(study, source), array))
      return hcd_fail_callback(study->context);
    /* Other programs write these names too, so with no ledger their loss is told. */
    if (study->earlier.count == 0 &&
        strstr(" Direction SignedDistance ", hcd_format(study->texts, " %s ", array->name)))
      hcd_add_name(study->texts, &study->lost,
                   hcd_describe_array(study, array->name, array->association));
  }
  return HCD_OK;
}

hcd_status hcd_remove_earlier_arrays(hcd_study *study) {
  const hcd_case *stated = study->stated;
  const hcd_named_array *ledger = find_input(study, NULL, LEDGER, HCD_ON_CASE);
  if (!stated->remove_array)
    return HCD_OK;
  for (int k = 0; ledger && k < ledger->text_count; k++)
    hcd_add_name(study->texts, &study->earlier, ledger->texts[k]);
  hcd_sort_names(&study->earlier);
  for (const hcd_source *own = study->sources; own < study->sources + study->mesh_count; own++)
    HCD_TRY(remove_from(study, own, own->given->array_count, own->given->arrays));
  return remove_from(study, NULL, stated->array_count, stated->arrays);
}

hcd_status hcd_fail_callback(hcd_context *context) {
  HCD_FAIL(context, HCD_ERROR_MEMORY,
           "Memory ran out. Delete other data, or use a coarser mesh or a larger machine.");
}

hcd_status hcd_add_output(hcd_study *study, const hcd_source *source, hcd_named_array array,
                          void *values) {
  const hcd_case *stated = study->stated;
  void *memory = NULL;
  array.count = source ? source->counts[array.association] : array.count;
  if (!stated->add_array(stated->user_data, number_of(study, source), &array, &memory))
    return hcd_fail_callback(study->context);
  memcpy(values, &memory, sizeof memory);
  if (!stated->remove_array || array.name == LEDGER)
    return HCD_OK;
  const hcd_named_array *displaced = find_input(study, source, array.name, array.association);
  const char *entry = hcd_describe_array(study, array.name, array.association);
  hcd_add_name(study->texts, &study->added, entry);
  if (displaced && !is_earlier(study, source, displaced))
    hcd_add_name(study->texts, &study->lost, entry);
  return HCD_OK;
}

hcd_status hcd_close_ledger(hcd_study *study) {
  if (!study->stated->remove_array)
    return HCD_OK;
  HCD_TRY(hcd_unite_names(study->texts, &study->added));
  HCD_TRY(hcd_unite_names(study->texts, &study->lost));
  if (study->lost.count > 0)
    hcd_add_name(study->texts, &study->warnings,
                 hcd_format(study->texts,
                            "The filter's results have these names, so the input's own are "
                            "replaced or left out: %s. To keep them, apply Rename Arrays first.",
                            hcd_listed(study->texts, &study->lost)));
  const hcd_named_array ledger = {LEDGER, HCD_ON_CASE, .text_count = (int)study->added.count,
                                  .texts = study->added.items};
  return hcd_add_output(study, NULL, ledger, &(void *){NULL});
}
