/* Which cells an id can choose, and the list of the ids that are on offer. */
#include "case/study.h"

/* A cache of the ids last met, so that a scan's grey values seldom need a search. */
enum { RECENT_IDS = 1 << 12 };

int hcd_highest_for_ids(const hcd_study *study, const hcd_source *source, hcd_role role) {
  if (source->given->is_free)
    return role == HCD_ROLE_WALL ? 3 : -1;
  /* With no faces to mark, as in a segmented image, the wall's ids mark solid cells. */
  const bool takes_solids = role == HCD_ROLE_WALL
                                ? !study->has_lower_cells && !study->walls_have_ids
                                : role == HCD_ROLE_OBSTACLE && study->dimension > 1;
  return study->dimension - 1 + takes_solids;
}

void hcd_add_id(hcd_id_list *list, int32_t id) {
  int place = list->count;
  while (place > 0 && list->ids[place - 1] > id)
    place--;
  if (place == HCD_MOST_IDS || (place > 0 && list->ids[place - 1] == id))
    return;
  list->count += list->count < HCD_MOST_IDS;
  memmove(&list->ids[place + 1], &list->ids[place], (list->count - 1 - place) * sizeof id);
  list->ids[place] = id;
}

void hcd_list_own_ids(const hcd_study *study, hcd_role role, hcd_id_list *list) {
  int32_t recent[RECENT_IDS] = {1}; /* no slot starts with an id that belongs in it */
  const bool is_on_points = study->id_association == HCD_ON_POINTS;
  for (int k = 0; k < study->stated->dataset_count; k++) {
    const hcd_source *source = &study->sources[k];
    const int highest = hcd_highest_for_ids(study, source, role);
    if (!source->ids || (source->given->is_free && role != HCD_ROLE_WALL) ||
        (!is_on_points && source->lowest > highest))
      continue;
    const bool are_alike = is_on_points || !source->types;
    const hcd_array values = source->ids->values;
    for (int64_t item = 0, count = source->counts[study->id_association]; item < count;
         item = are_alike ? hcd_end_of_equal_values(values, item, count) : item + 1) {
      const int dimension = are_alike ? 0 : hcd_dimension_of_type(source->types[item]);
      if (!are_alike && (dimension < 0 || dimension > highest))
        continue;
      const double value = hcd_number_at(values, item);
      if (!hcd_is_id(value) || recent[(uint32_t)(int32_t)value % RECENT_IDS] == value)
        continue;
      recent[(uint32_t)(int32_t)value % RECENT_IDS] = (int32_t)value;
      hcd_add_id(list, (int32_t)value);
    }
  }
}
