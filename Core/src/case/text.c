#include "case/text.h"

#include "base/ranks.h"
#include "base/sort.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

/* A longer list would bury the cure that follows it. Four of them still fit an error. */
enum { MOST_LISTED = 40, LONGEST_LIST = HCD_ERROR_SIZE / 5 };

char *hcd_format(hcd_texts *texts, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
  va_end(arguments);
  char *text = hcd_arena_allocate(&texts->arena, size, 1);
  texts->lacks_memory |= !text;
  if (!text)
    return texts->nothing;
  va_start(arguments, format);
  (void)vsnprintf(text, size, format, arguments);
  va_end(arguments);
  return text;
}

const char *hcd_counted(hcd_texts *texts, int64_t count, const char *thing) {
  return hcd_format(texts, "%" PRId64 " %s%s", count, thing, hcd_plural(count));
}

uint64_t hcd_hash_text(const char *text) {
  return hcd_hash_bytes(0, text, text ? strlen(text) : 0);
}

static hcd_status append(hcd_texts *texts, hcd_names *names, const char *name) {
  HCD_APPEND(&texts->arena, *names, name);
  return HCD_OK;
}

void hcd_add_name(hcd_texts *texts, hcd_names *names, const char *name) {
  texts->lacks_memory |= append(texts, names, name) != HCD_OK;
}

static int compare(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void hcd_sort_names(hcd_names *names) {
  const int64_t count = names->count;
  if (count == 0)
    return;
  qsort(names->items, (size_t)count, sizeof *names->items, compare);
  names->count = 1;
  for (int64_t k = 1; k < count; k++)
    if (strcmp(names->items[k], names->items[names->count - 1]) != 0)
      names->items[names->count++] = names->items[k];
}

hcd_status hcd_unite_names(hcd_texts *texts, hcd_names *names) {
  hcd_sort_names(names);
  if (!texts->arena.context->ranks)
    return HCD_OK;
  HCD_LIST(char) letters = {0};
  for (int64_t k = 0; k < names->count; k++)
    for (size_t at = 0, size = strlen(names->items[k]) + 1; at < size; at++)
      HCD_APPEND(&texts->arena, letters, names->items[k][at]);
  HCD_ALLGATHER_LIST(&texts->arena, letters);
  names->count = 0;
  for (int64_t at = 0; at < letters.count; at += (int64_t)strlen(&letters.items[at]) + 1)
    HCD_TRY(append(texts, names, &letters.items[at]));
  hcd_sort_names(names);
  return HCD_OK;
}

int64_t hcd_find_name(const hcd_names *sorted, const char *name) {
  const char **found =
      sorted->count > 0 ? bsearch(&name, sorted->items, (size_t)sorted->count, sizeof name, compare)
                        : NULL;
  return found ? found - sorted->items : -1;
}

char *hcd_join(hcd_texts *texts, const hcd_names *names, const char *separator) {
  char *text = texts->nothing;
  for (int64_t k = 0; k < names->count; k++)
    if (*names->items[k])
      text = hcd_format(texts, "%s%s%s", text, *text ? separator : "", names->items[k]);
  return text;
}

const char *hcd_listed(hcd_texts *texts, const hcd_names *names) {
  hcd_names first = {names->items, 0, 0};
  for (size_t length = 0;
       first.count < names->count && first.count < MOST_LISTED && length < LONGEST_LIST;)
    length += strlen(first.items[first.count++]);
  return names->count == 0 ? "none"
                           : hcd_format(texts, "%s%s", hcd_join(texts, &first, ", "),
                                        first.count < names->count ? ", ..." : "");
}
