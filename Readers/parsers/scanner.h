/* Reads the words and numbers of a file, as text or binary, and says where a fault is. */
#ifndef HCD_SCANNER_H
#define HCD_SCANNER_H

#include "base/context.h"
#include "text.h"

typedef struct hcd_scanner {
  hcd_context *context;
  hcd_text file;
  const char *at;
  const char *token;   /* where the last word or number began */
  bool is_binary_file; /* faults are placed by byte */
  bool reads_binary;   /* the next numbers are binary */
  bool is_swapped;     /* their bytes are in the other order */
  bool keeps_to_line;  /* between hcd_begin_record and hcd_end_record */
} hcd_scanner;

/* Returns an error about the place `where` in the file, with a message in printf's format. */
#define HCD_FAULT(scanner, where, ...)                                                             \
  return hcd_describe_fault(scanner, where, __VA_ARGS__), HCD_ERROR_INPUT

void hcd_describe_fault(const hcd_scanner *scanner, const char *where, const char *format, ...)
    HCD_PRINTF(3);

/* Fails with "expected <what>, but found" the last word. */
#define HCD_UNEXPECTED(scanner, what) return hcd_describe_unexpected(scanner, what), HCD_ERROR_INPUT

void hcd_describe_unexpected(const hcd_scanner *scanner, const char *what);

/* The next word, past blanks and comments. It is empty at the end of the file or the record. */
hcd_text hcd_next_word(hcd_scanner *scanner);

/* What is left of this line, trimmed. The scanner goes to the start of the next. */
hcd_text hcd_rest_of_line(hcd_scanner *scanner);

/* The next line that is neither empty nor a comment. It is empty at the end of the file. */
hcd_text hcd_next_line(hcd_scanner *scanner);

/* In text, a record is one line. A number too few or too many is so caught where it is. */
void hcd_begin_record(hcd_scanner *scanner);
bool hcd_record_has_more(hcd_scanner *scanner);
hcd_status hcd_end_record(hcd_scanner *scanner);

/* `what` names the number for a message, as "a coordinate". In binary, it has `bytes` bytes. */
hcd_status hcd_scan_integer(hcd_scanner *scanner, int bytes, const char *what, int64_t least,
                            int64_t most, int64_t *value);
hcd_status hcd_scan_real(hcd_scanner *scanner, const char *what, double *value);

/* Passes numbers that are of no use, and need not be finite. */
hcd_status hcd_skip_numbers(hcd_scanner *scanner, int bytes, const char *what, int count);

/* Reads how many `things` follow, each of at least `numbers` numbers. It fails if the rest of the
 * file cannot hold them, so a count is safe to allocate by. */
hcd_status hcd_scan_count(hcd_scanner *scanner, int bytes, const char *things, int numbers,
                          int64_t *count);

#endif
