#include "scanner.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { LONGEST_QUOTE = 32 };

/* A line ends with LF, CR LF or CR. The end of the file is on its last line. */
static long long line_of(hcd_text file, const char *where) {
  const bool has_line_feeds = memchr(file.begin, '\n', hcd_size(file));
  long long line = 1;
  for (const char *c = file.begin; c < where && c < file.end - 1; c++)
    line += *c == (has_line_feeds ? '\n' : '\r');
  return line;
}

void hcd_describe_fault(const hcd_scanner *scanner, const char *where, const char *format, ...) {
  char cause[HCD_MESSAGE_SIZE];
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(cause, sizeof cause, format, arguments);
  va_end(arguments);
  if (scanner->is_binary_file)
    hcd_set_error(scanner->context, "At byte %td: %s", where - scanner->file.begin, cause);
  else
    hcd_set_error(scanner->context, "At line %lld: %s", line_of(scanner->file, where), cause);
}

static bool starts_comment(const char *at, const char *end) {
  return *at == '%' || *at == '#' || (*at == '/' && end - at > 1 && at[1] == '/');
}

static const char *end_of_word(const char *at, const char *end) {
  while (at < end && (*at > '%' || !(hcd_is_blank(*at) || hcd_is_line_end(*at) || *at == '%')))
    at++;
  return at;
}

static const char *end_of_line(const char *at, const char *end) {
  while (at < end && !hcd_is_line_end(*at))
    at++;
  return at;
}

void hcd_describe_unexpected(const hcd_scanner *scanner, const char *what) {
  const char *where = scanner->token;
  const hcd_text word = {where, end_of_word(where, scanner->file.end)};
  char quote[LONGEST_QUOTE + 1] = "";
  for (size_t k = 0; k < hcd_size(word) && k < LONGEST_QUOTE; k++)
    quote[k] = word.begin[k] >= ' ' && word.begin[k] <= '~' ? word.begin[k] : '?';

  const char *cure = "Mend the file, or save the mesh again.";
  if (strchr(quote, ',') && !scanner->is_binary_file)
    cure = "Write numbers with a decimal point, and only blanks between them.";
  if (where == scanner->file.end)
    hcd_describe_fault(scanner, where,
                       "expected %s, but the file ends. It is cut off: copy or save it again.",
                       what);
  else if (quote[0])
    hcd_describe_fault(scanner, where, "expected %s, but found '%s'. %s", what, quote, cure);
  else
    hcd_describe_fault(scanner, where, "expected %s, but the line ends. %s", what, cure);
}

static void skip_space(hcd_scanner *scanner) {
  const char *at = scanner->at;
  const char *end = scanner->file.end;
  while (at < end && *at < '0') {
    if (hcd_is_blank(*at) || (hcd_is_line_end(*at) && !scanner->keeps_to_line))
      at++;
    else if (starts_comment(at, end))
      at = end_of_line(at, end);
    else
      break;
  }
  scanner->at = scanner->token = at;
}

hcd_text hcd_next_word(hcd_scanner *scanner) {
  skip_space(scanner);
  scanner->at = end_of_word(scanner->at, scanner->file.end);
  return (hcd_text){scanner->token, scanner->at};
}

hcd_text hcd_rest_of_line(hcd_scanner *scanner) {
  const hcd_text rest = {scanner->at, end_of_line(scanner->at, scanner->file.end)};
  const hcd_text after = {rest.end, scanner->file.end};
  scanner->at = rest.end + (hcd_text_starts_with(after, "\r\n") ? 2 : after.begin < after.end);
  scanner->keeps_to_line = false;
  return hcd_trim(rest);
}

hcd_text hcd_next_line(hcd_scanner *scanner) {
  skip_space(scanner);
  return hcd_rest_of_line(scanner);
}

void hcd_begin_record(hcd_scanner *scanner) {
  if (scanner->reads_binary)
    scanner->token = scanner->at;
  else
    skip_space(scanner);
  scanner->keeps_to_line = true;
}

bool hcd_record_has_more(hcd_scanner *scanner) {
  skip_space(scanner);
  return scanner->at < scanner->file.end && !hcd_is_line_end(*scanner->at);
}

hcd_status hcd_end_record(hcd_scanner *scanner) {
  if (!scanner->reads_binary && hcd_record_has_more(scanner))
    HCD_UNEXPECTED(scanner, "the end of the line");
  scanner->keeps_to_line = false;
  return HCD_OK;
}

static hcd_status take_bytes(hcd_scanner *scanner, int count, const char *what, void *value) {
  if (scanner->file.end - scanner->at < count) {
    scanner->token = scanner->file.end;
    HCD_UNEXPECTED(scanner, what);
  }
  scanner->token = scanner->at;
  scanner->at += count;
  for (int k = 0; k < count; k++)
    ((char *)value)[k] = scanner->token[scanner->is_swapped ? count - 1 - k : k];
  return HCD_OK;
}

hcd_status hcd_scan_integer(hcd_scanner *scanner, int bytes, const char *what, int64_t least,
                            int64_t most, int64_t *value) {
  if (!scanner->reads_binary) {
    if (!hcd_text_to_integer(hcd_next_word(scanner), value))
      HCD_UNEXPECTED(scanner, what);
  } else if (bytes == sizeof(int32_t)) {
    int32_t narrow = 0;
    HCD_TRY(take_bytes(scanner, sizeof narrow, what, &narrow));
    *value = narrow;
  } else {
    HCD_TRY(take_bytes(scanner, sizeof *value, what, value));
  }
  if (*value < least || *value > most)
    HCD_FAULT(scanner, scanner->token, "%lld cannot be %s. Mend the file, or save the mesh again.",
              (long long)*value, what);
  return HCD_OK;
}

hcd_status hcd_scan_real(hcd_scanner *scanner, const char *what, double *value) {
  if (!scanner->reads_binary) {
    if (!hcd_text_to_real(hcd_next_word(scanner), value))
      HCD_UNEXPECTED(scanner, what);
    return HCD_OK;
  }
  HCD_TRY(take_bytes(scanner, sizeof *value, what, value));
  if (!isfinite(*value))
    HCD_FAULT(scanner, scanner->token, "%s is not finite. Save the mesh again.", what);
  return HCD_OK;
}

hcd_status hcd_skip_numbers(hcd_scanner *scanner, int bytes, const char *what, int count) {
  for (int k = 0; k < count; k++) {
    double unused = 0;
    if (scanner->reads_binary)
      HCD_TRY(take_bytes(scanner, bytes, what, &unused));
    else if (!hcd_size(hcd_next_word(scanner)))
      HCD_UNEXPECTED(scanner, what);
  }
  return HCD_OK;
}

hcd_status hcd_scan_count(hcd_scanner *scanner, int bytes, const char *things, int numbers,
                          int64_t *count) {
  HCD_TRY(hcd_scan_integer(scanner, bytes, "a count", 0, INT64_MAX, count));
  /* A number takes a digit and a blank, or four bytes. */
  const int64_t least_size = (int64_t)numbers * (scanner->reads_binary ? 4 : 2);
  const int64_t left = scanner->file.end - scanner->at;
  if (*count > left / least_size)
    HCD_FAULT(
        scanner, scanner->token,
        "the %lld bytes that are left cannot hold %lld %s. The count is wrong, or the file is "
        "cut off: copy or save it again.",
        (long long)left, (long long)*count, things);
  return HCD_OK;
}
