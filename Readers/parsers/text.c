#include "text.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_DIGITS = 100, LARGEST_EXPONENT = 100000 };

/* 10^27 and 19 digits are exact in 64 bits. Without such a type, fewer are. */
#if LDBL_MANT_DIG == 64
enum { EXACT_DIGITS = 19, EXACT_POWER = 27 };
#else
enum { EXACT_DIGITS = 15, EXACT_POWER = 22 };
#endif

static const long double POWERS[] = {1e0L,  1e1L,  1e2L,  1e3L,  1e4L,  1e5L,  1e6L,
                                     1e7L,  1e8L,  1e9L,  1e10L, 1e11L, 1e12L, 1e13L,
                                     1e14L, 1e15L, 1e16L, 1e17L, 1e18L, 1e19L, 1e20L,
                                     1e21L, 1e22L, 1e23L, 1e24L, 1e25L, 1e26L, 1e27L};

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
  if (count <= EXACT_DIGITS && llabs(exponent) <= EXACT_POWER) {
    uint64_t whole = 0;
    for (int k = 0; k < count; k++)
      whole = 10 * whole + (uint64_t)(digits[k] - '0');
    const long double wide = exponent < 0 ? whole / POWERS[-exponent] : whole * POWERS[exponent];
    /* Rounding again is harmless, unless the first time ended halfway between two doubles. */
    const double nearest = (double)wide;
    const long double opposite = wide + (wide - nearest);
    if (wide == nearest || opposite != (double)opposite)
      return nearest;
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
