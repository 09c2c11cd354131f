/* A stretch of a file's bytes, and the numbers that it may spell in any locale. */
#ifndef HCD_TEXT_H
#define HCD_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct hcd_text {
  const char *begin, *end;
} hcd_text;

static inline size_t hcd_size(hcd_text text) {
  return (size_t)(text.end - text.begin);
}

static inline bool hcd_is_line_end(char c) {
  return c == '\n' || c == '\r';
}

static inline bool hcd_is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\f' || c == '\v';
}

/* These ignore the case of ASCII letters. */
bool hcd_text_starts_with(hcd_text text, const char *word);
bool hcd_text_is(hcd_text text, const char *word);

hcd_text hcd_trim(hcd_text text);

/* What stands between double quotes, if the text starts with one. */
hcd_text hcd_unquote(hcd_text text);

/* Each fails unless the whole text is one finite number. A real may have Fortran's exponents, as in
 * 1.5D+03 or 0.15-102, and is rounded correctly. */
bool hcd_text_to_integer(hcd_text text, int64_t *value);
bool hcd_text_to_real(hcd_text text, double *value);

#endif
