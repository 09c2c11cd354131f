/* SU2 files in every form give the same blocks. */
#include "files.h"

#define CELLS_AND_FLOOR                                                                            \
  "0 cells 0: 5(0 0 0, 1 0 0, 1 1 0) 5(0 0 0, 1 1 0, 0 1 0)\n0 floor 1: 3(0 0 0, 1 0 0)\n"
#define SQUARE CELLS_AND_FLOOR "0 lid 2: 3(1 1 0, 0 1 0)\n"

TEST(as_people_save_them) {
  const char *const edits[][2] = {
      {"\n", "\r\n"},
      {"\n", "\r"},
      {"\n", "\t\n\n  "},
      {" ", "\t"},
      {"= ", "="},
      {"= ", " = "},
      {"\n", " % a note\n% NELEM= 9\n"},
      {"NDIME", "\xEF\xBB\xBFNDIME"},
      {"NDIME", "NZONE= 1\nIZONE= 1\n2D mesh of 2024\nAOA_OFFSET= 2.5\nNDIME"},
      {"NPOIN= 4", "npoin= 4 4"},
      {"MARKER_TAG", "MARKERTAG"},
      {".0", ".0D+00"},
      {".0\n", ".0 0.0\n"},
      {"3 2 3\n", "3 2 3"},
      {"3 2 3\n", "3 2 3 0\nFFD_NBOX= 1\nFFD_CORNER_POINTS= 2\n0.5 0.5\n1.5 0.5\n"},
  };
  for (int n = 0; n < COUNT(edits); n++)
    assert_reads(replaced(su2_square(), edits[n][0], edits[n][1]), SQUARE);
  assert_reads(as_utf16(su2_square(), false), SQUARE);
  assert_reads(replaced(su2_square(), "lid", "c\xC3\xB4t\xC3\xA9 #2"),
               CELLS_AND_FLOOR "0 c\xC3\xB4t\xC3\xA9 #2 2: 3(1 1 0, 0 1 0)\n");
}

TEST(sections_come_in_any_order) {
  assert_reads(moved_to_end(su2_square(), "NDIME", "NELEM"), SQUARE);
  assert_reads(moved_to_end(su2_square(), "NELEM", "NPOIN"), SQUARE);
  assert_reads(moved_to_end(su2_square(), "NPOIN", "NMARK"), SQUARE);
}

TEST(the_numbers_of_points_count_only_where_su2s_own_would_fail) {
  const char *points = "0.0 0.0\n1.0 0.0\n1.0 1.0\n0.0 1.0\n";
  assert_reads(replaced(su2_square(), points, "0 0 3\n1 0 2\n1 1 1\n0 1 0\n"), SQUARE);
  const test_file gapped = replaced(su2_square(), points, "0 0 0\n1 0 1\n1 1 2\n0 1 30\n");
  assert_reads(gapped, SQUARE);
  assert_reads(replaced(gapped, " 2 3\n", " 2 30\n"), SQUARE);
}

static void assert_ids(test_file file, int block, const int64_t ids[4]) {
  hcd_context *context = NULL;
  hcd_mesh_file *mesh = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  assert_int_equal(hcd_mesh_file_parse(context, file.format, file.bytes, file.size, &mesh), HCD_OK);
  assert_memory_equal(mesh->blocks[block].point_ids, ids, 4 * sizeof *ids);
  hcd_mesh_file_destroy(mesh);
  hcd_context_destroy(context);
}

TEST(zones_share_the_points_where_their_markers_meet) {
  const test_file zones = su2_two_zones();
  assert_reads(zones, "0 cells 0: 10(0 0 0, 1 0 0, 0 1 0, 0 0 1)\n"
                      "0 above 1: 5(0 0 0, 1 0 0, 0 1 0)\n"
                      "1 cells 0: 10(0 0 -0, 0 1 0, 1 0 0, 0 0 -1)\n"
                      "1 below 2: 5(0 0 -0, 1 0 0, 0 1 0)\n");
  assert_ids(zones, 0, (int64_t[]){0, 1, 2, 3});
  assert_ids(zones, 2, (int64_t[]){4, 0, 1, 2});
  assert_ids(replaced(zones, "\n1 0 0\n", "\n2 0 0\n"), 2, (int64_t[]){4, 0, 6, 2});
  /* Two points of one zone at one place are a slit. */
  assert_ids(replaced(zones, "\n1 0 0\n", "\n0 1 0\n"), 2, (int64_t[]){4, 0, 6, 7});
}

TEST(an_older_periodic_mesh_loses_its_halo) {
  const char *wanted = "0 cells 0: 9(0 0 0, 1 0 0, 1 1 0, 0 1 0)\n"
                       "0 floor 1: 3(0 0 0, 1 0 0)\n0 left 2: 3(0 1 0, 0 0 0)\n";
  assert_reads(su2_with_halo(), wanted);
  const test_file in_a_hollow = replaced(su2_with_halo(), "5 1\nNPOIN", "5 1\n5 0 1 1 2\nNPOIN");
  assert_reads(replaced(in_a_hollow, "NELEM= 2", "NELEM= 3"), wanted);

  const test_file mixed =
      replaced(su2_with_halo(), "9 0 2 3 1 0\n9 4 0 1 5 1\n", "9 4 0 1 5 0\n9 0 2 3 1 1\n");
  assert_says(parse(&mixed).text, "0 cells 0: 9(-1 0 0, 0 0 0, 0 1 0, -1 1 0) 9(0 0 0,");
  assert_says(parse(&mixed).text, "0 floor 1: 3(0 0 0, 1 0 0) 3(-1 0 0, 0 0 0)\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(as_people_save_them),
      cmocka_unit_test(sections_come_in_any_order),
      cmocka_unit_test(the_numbers_of_points_count_only_where_su2s_own_would_fail),
      cmocka_unit_test(zones_share_the_points_where_their_markers_meet),
      cmocka_unit_test(an_older_periodic_mesh_loses_its_halo),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
