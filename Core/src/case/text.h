/* Texts of any length, and sets of names. A lack of memory is noted for the end of the call, and
 * gives an empty text meanwhile, so that a message can be written as one expression. */
#ifndef HCD_TEXT_H
#define HCD_TEXT_H

#include "base/context.h"

typedef struct hcd_texts {
  hcd_arena arena;
  bool lacks_memory;
  char nothing[1];
} hcd_texts;

char *hcd_format(hcd_texts *texts, const char *format, ...) HCD_PRINTF(2);

/* "1 face", "2 faces" */
const char *hcd_counted(hcd_texts *texts, int64_t count, const char *thing);

uint64_t hcd_hash_text(const char *text);

typedef HCD_LIST(const char *) hcd_names;

void hcd_add_name(hcd_texts *texts, hcd_names *names, const char *name);

/* Sorts the names, and keeps each once. */
void hcd_sort_names(hcd_names *names);

/* The same with those of all ranks. */
hcd_status hcd_unite_names(hcd_texts *texts, hcd_names *names);

/* The position among sorted names, or -1. */
int64_t hcd_find_name(const hcd_names *sorted, const char *name);

/* Joins the names that are not empty. */
char *hcd_join(hcd_texts *texts, const hcd_names *names, const char *separator);

/* "a, b, c" or "none", cut short where a message could not hold them all. */
const char *hcd_listed(hcd_texts *texts, const hcd_names *names);

#endif
