/* Random damage gives sound blocks or a placed error, within memory that the file's size bounds.
 * For a longer run: test_readers_fuzz ROUNDS SEED. */
#include "files.h"

#include <stdlib.h>
#include <string.h>

static long rounds = 40000;
static uint64_t seed = 1;

static const char *const WORDS[] = {"0",
                                    "-1",
                                    "3",
                                    "14",
                                    "91",
                                    "119",
                                    "126",
                                    "93",
                                    "32",
                                    "137",
                                    "\n",
                                    "2147483647",
                                    "-2147483648",
                                    "9223372036854775799",
                                    " ",
                                    "%",
                                    "=",
                                    "\"",
                                    "1e308",
                                    "\xFF\xFE",
                                    "\xF0\x9F\x98",
                                    "$",
                                    "\r",
                                    "\xFF\xFF\xFF\x7F",
                                    "\nIZONE= 2\n",
                                    "\n$ParametricNodes\n"};

static size_t below(size_t count) {
  return (size_t)random_between(&seed, 0, (double)count) % count;
}

static void splice(test_file *file, size_t at, size_t removed, const char *bytes, size_t count) {
  test_file result = {.format = file->format};
  const size_t resumed = at + removed < file->size ? at + removed : file->size;
  append_bytes(&result, file->bytes, at);
  append_bytes(&result, bytes, count);
  append_bytes(&result, file->bytes + resumed, file->size - resumed);
  *file = result;
}

static void mutate(test_file *file, const test_file *donor) {
  const size_t at = below(file->size + 1);
  const char *word = WORDS[below(COUNT(WORDS))];
  const size_t from = below(donor->size);
  switch (below(6)) {
  case 0:
    splice(file, at, 1, &(char){(char)below(256)}, 1);
    break;
  case 1: /* a small number, in text or binary */
    splice(file, at, 1, &(char){(char)(below(2) ? '0' + below(10) : below(16))}, 1);
    break;
  case 2:
    splice(file, at, below(12), "", 0);
    break;
  case 3:
    splice(file, at, strspn(file->bytes + at, "0123456789"), word, strlen(word));
    break;
  case 4:
    splice(file, at, strlen(word), word, strlen(word));
    break;
  default:
    splice(file, at, 0, donor->bytes + from, below(donor->size - from) % 400);
  }
}

TEST(damaged_samples) {
  static test_file samples[SAMPLE_COUNT];
  for (int number = 0; number < SAMPLE_COUNT; number++)
    samples[number] = sample(number);
  long accepted = 0;
  for (long round = 0; round < rounds; round++) {
    test_file file = samples[round % SAMPLE_COUNT];
    for (size_t edits = 1 + below(2) * below(5); edits > 0; edits--)
      mutate(&file, &samples[below(2) ? round % SAMPLE_COUNT : (long)below(SAMPLE_COUNT)]);
    const outcome result = parse(&file);
    accepted += result.status == HCD_OK;
    if (result.status != HCD_OK) {
      assert_int_equal(result.status, HCD_ERROR_INPUT);
      assert_true(!strncmp(result.text, "At line ", 8) || !strncmp(result.text, "At byte ", 8));
    }
  }
  assert_between(accepted, rounds / 20.0, rounds / 2.0); /* both ends of the parsers were reached */
}

int main(int count, char **arguments) {
  if (count == 3) {
    rounds = strtol(arguments[1], NULL, 10);
    seed = strtoull(arguments[2], NULL, 10);
  }
  const struct CMUnitTest tests[] = {cmocka_unit_test(damaged_samples)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
