#include "files.h"

#include "base/context.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void append_bytes(test_file *file, const void *bytes, size_t count) {
  assert_true(file->size + count < FILE_ROOM);
  memcpy(file->bytes + file->size, bytes, count);
  file->size += count;
}

test_file text_file(hcd_file_format format, const char *text) {
  test_file file = {.format = format};
  append_bytes(&file, text, strlen(text));
  return file;
}

test_file replaced(test_file file, const char *old, const char *new) {
  test_file result = {.format = file.format};
  int count = 0;
  for (size_t at = 0; at < file.size;) {
    const bool is_match = strncmp(file.bytes + at, old, strlen(old)) == 0;
    append_bytes(&result, is_match ? new : file.bytes + at, is_match ? strlen(new) : 1);
    at += is_match ? strlen(old) : 1;
    count += is_match;
  }
  assert_true(count > 0);
  return result;
}

test_file moved_to_end(test_file file, const char *first, const char *next) {
  const char *begin = strstr(file.bytes, first);
  const char *end = strstr(file.bytes, next);
  assert_true(begin && begin < end);
  test_file result = {.format = file.format};
  append_bytes(&result, file.bytes, (size_t)(begin - file.bytes));
  append_bytes(&result, end, (size_t)(file.bytes + file.size - end));
  append_bytes(&result, begin, (size_t)(end - begin));
  return result;
}

test_file as_utf16(test_file file, bool is_big_endian) {
  test_file result = text_file(file.format, is_big_endian ? "\xFE\xFF" : "\xFF\xFE");
  for (size_t at = 0; at < file.size; at++) {
    const char unit[3] = {0, file.bytes[at], 0};
    append_bytes(&result, unit + !is_big_endian, 2);
  }
  return result;
}

HCD_PRINTF(2) static void say(outcome *result, const char *format, ...) {
  const size_t used = strlen(result->text);
  va_list arguments;
  va_start(arguments, format);
  (void)vsnprintf(result->text + used, sizeof result->text - used, format, arguments);
  va_end(arguments);
}

static void describe(const hcd_file_block *block, outcome *result) {
  say(result, "%d %s %d:", (int)block->zone, block->name, (int)block->number);
  for (int64_t cell = 0; cell < block->cell_count; cell++) {
    say(result, " %d(", block->types[cell]);
    assert_true(block->starts[cell] < block->starts[cell + 1]);
    for (int64_t n = block->starts[cell]; n < block->starts[cell + 1]; n++) {
      assert_true(block->nodes[n] >= 0 && block->nodes[n] < block->point_count);
      const double *x = &block->points[3 * block->nodes[n]];
      assert_true(isfinite(x[0]) && isfinite(x[1]) && isfinite(x[2]));
      say(result, "%g %g %g%s", x[0], x[1], x[2], n + 1 < block->starts[cell + 1] ? ", " : ")");
    }
  }
  say(result, "\n");
}

outcome parse(const test_file *file) {
  hcd_context *context = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  hcd_context_set_memory_limit(context, 100000 + 100 * file->size); /* whatever it counts */
  char *exact_copy = malloc(file->size + !file->size); /* so that a byte too far is noticed */
  assert_non_null(exact_copy);
  memcpy(exact_copy, file->bytes, file->size);
  hcd_mesh_file *mesh = NULL;
  outcome result = {.status =
                        hcd_mesh_file_parse(context, file->format, exact_copy, file->size, &mesh)};
  free(exact_copy);

  assert_int_equal(result.status == HCD_OK, mesh != NULL);
  for (int block = 0; mesh && block < mesh->block_count; block++)
    describe(&mesh->blocks[block], &result);
  say(&result, "%s", !mesh ? hcd_context_get_error(context) : mesh->warning ? mesh->warning : "");
  hcd_mesh_file_destroy(mesh);
  assert_int_equal(context->memory_used, 0);
  hcd_context_destroy(context);
  return result;
}

void check_reads(test_file file, const char *wanted, const char *source, int line) {
  const outcome result = parse(&file);
  _assert_string_equal(result.text, wanted, source, line);
}
