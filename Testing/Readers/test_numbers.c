/* Numbers in text, against the C library in its own locale. */
#include "files.h"
#include "text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static hcd_text text_of(const char *word) {
  return (hcd_text){word, word + strlen(word)};
}

static void assert_spells(const char *word, double wanted) {
  double value = 0;
  assert_true(hcd_text_to_real(text_of(word), &value));
  assert_memory_equal(&value, &wanted, sizeof value);
}

TEST(reals_are_rounded_correctly) {
  uint64_t seed = 1;
  for (int n = 0; n < 100000; n++) {
    const double reach = n % 4 == 0 ? 300 : 25;
    const double value =
        random_between(&seed, -1, 1) * pow(10, random_between(&seed, -reach, reach));
    char word[512];
    (void)snprintf(word, sizeof word, n % 3 ? "%.*e" : "%.*f", n % 23, value);
    assert_spells(word, strtod(word, NULL));
  }
  assert_spells("9007199254740993", 9007199254740992.0);
  assert_spells("9007199254740993.001", 9007199254740994.0);
  assert_spells("4.9e-324", 4.9e-324);
  assert_spells("-0", -0.0);
}

TEST(fortran_has_its_own_exponents) {
  assert_spells("1.5D+03", 1500);
  assert_spells("+.5d-1", 0.05);
  assert_spells("2.Q0", 2);
  assert_spells("0.15-102", 0.15e-102);
  assert_spells("0.15+102", 0.15e102);
}

TEST(other_words_are_no_numbers) {
  const char *const words[] = {"",    "-",   ".",     "e5",   "1e",    "1e+",   "1.2.3",  "1,5",
                               "nan", "inf", "1e309", "0x10", "1.0-2", "1-100", "1.01e2f"};
  for (int n = 0; n < COUNT(words); n++) {
    assert_false(hcd_text_to_real(text_of(words[n]), &(double){0}));
    assert_false(hcd_text_to_integer(text_of(words[n]), &(int64_t){0}));
  }
  assert_false(hcd_text_to_integer(text_of("9223372036854775808"), &(int64_t){0}));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(reals_are_rounded_correctly),
      cmocka_unit_test(fortran_has_its_own_exponents),
      cmocka_unit_test(other_words_are_no_numbers),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
