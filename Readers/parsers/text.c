#include "text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 100, LARGEST_EXPONENT = 100000 };

static const double EXACT_POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                      1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                      1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

static int upper_case(char c) {
  return c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c;
}

bool hcd_text_starts_with(hcd_text text, const char *word) {
  for (; *word; word++, text.begin++)
    if (text.begin == text.end || upper_case(*text.begin) != upper_case(*word))
      return false;
  return true;
}

bool hcd_text_is(hcd_text text, const char *word) {
  return hcd_size(text) == strlen(word) && hcd_text_starts_with(text, word);
}

hcd_text hcd_trim(hcd_text text) {
  while (text.begin < text.end && hcd_is_blank(*text.begin))
    text.begin++;
  while (text.begin < text.end && hcd_is_blank(text.end[-1]))
    text.end--;
  return text;
}

hcd_text hcd_unquote(hcd_text text) {
  if (!hcd_text_starts_with(text, "\""))
    return text;
  const char *closing = memchr(text.begin + 1, '"', hcd_size(text) - 1);
  return (hcd_text){text.begin + 1, closing ? closing : text.end};
}

/* Takes a sign, and tells whether it was a minus. */
static bool take_sign(hcd_text *text) {
  const bool has_sign = text->begin < text->end && (*text->begin == '-' || *text->begin == '+');
  return has_sign && *text->begin++ == '-';
}

bool hcd_text_to_integer(hcd_text text, int64_t *value) {
  const bool is_negative = take_sign(&text);
  int64_t size = 0;
  for (const char *c = text.begin; c < text.end; c++) {
    if (!is_digit(*c) || size >= INT64_MAX / 10)
      return false;
    size = 10 * size + (*c - '0');
  }
  *value = is_negative ? -size : size;
  return text.begin < text.end;
}

static bool to_exponent(hcd_text text, bool has_point, int64_t *exponent) {
  if (text.begin == text.end)
    return true;
  const int letter = upper_case(*text.begin);
  if (letter == 'E' || letter == 'D' || letter == 'Q')
    text.begin++;
  else if (!has_point || hcd_size(text) != 4) /* Fortran drops the letter before three digits */
    return false;
  return hcd_text_to_integer(text, exponent) && llabs(*exponent) < LARGEST_EXPONENT;
}

/* digits * 10^exponent. `digits` has room for the exponent behind it. */
static double scale(char *digits, int count, int64_t exponent) {
  if (count <= 16 && llabs(exponent) <= 22) {
    int64_t whole = 0;
    for (int k = 0; k < count; k++)
      whole = 10 * whole + (digits[k] - '0');
    if (whole <= INT64_C(1) << 53) /* both factors are exact, so there is one rounding */
      return exponent < 0 ? (double)whole / EXACT_POWERS[-exponent]
                          : (double)whole * EXACT_POWERS[exponent];
  }
  /* With no decimal point in it, strtod reads the same in every locale. */
  (void)snprintf(digits + count, 24, "e%lld", (long long)exponent);
  return count ? strtod(digits, NULL) : 0;
}

bool hcd_text_to_real(hcd_text text, double *value) {
  const bool is_negative = take_sign(&text);
  char digits[MOST_DIGITS + 24];
  int count = 0;
  int64_t shift = 0;
  bool has_point = false;
  bool has_digit = false;
  for (; text.begin < text.end; text.begin++) {
    const char c = *text.begin;
    if (c == '.' && !has_point) {
      has_point = true;
      continue;
    }
    if (!is_digit(c))
      break;
    has_digit = true;
    shift -= has_point;
    if (count == MOST_DIGITS)
      shift++;
    else if (count > 0 || c != '0')
      digits[count++] = c;
  }
  int64_t exponent = 0;
  if (!has_digit || !to_exponent(text, has_point, &exponent))
    return false;
  const double size = scale(digits, count, exponent + shift);
  *value = is_negative ? -size : size;
  return isfinite(size);
}
