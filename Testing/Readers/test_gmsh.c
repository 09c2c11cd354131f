/* MSH files in every form give the same blocks. */
#include "files.h"

#define TRIANGLES " 5(0 0 0, 1 0 0, 1 1 0) 5(0 0 0, 1 1 0, 0 1 0)\n"
#define FLOOR " 3(0 0 0, 1 0 0)\n"
#define LID " 3(1 1 0, 0 1 0)\n"
#define SQUARE "0 fluid 1:" TRIANGLES "0 floor 1:" FLOOR "0 lid 2:" LID

static test_file text_square(int version) {
  return version == 2 ? gmsh2_square(AS_TEXT) : gmsh4_square(AS_TEXT);
}

TEST(each_version_and_encoding) {
  for (int number = 0; number < SAMPLE_COUNT; number++)
    if (sample(number).format == HCD_FORMAT_GMSH)
      assert_reads(sample(number), SQUARE);
}

TEST(as_editors_save_them) {
  for (int version = 2; version <= 4; version += 2) {
    const test_file plain = text_square(version);
    assert_reads(replaced(plain, "\n", "\r\n"), SQUARE);
    assert_reads(replaced(plain, "\n", "\r"), SQUARE);
    assert_reads(replaced(plain, "\n", " \n\n\t"), SQUARE);
    assert_reads(replaced(plain, " ", "\t "), SQUARE);
    assert_reads(replaced(plain, "\n", " # a note\n// and a line\n"), SQUARE);
    assert_reads(replaced(plain, "$MeshFormat", "\xEF\xBB\xBF$MeshFormat"), SQUARE);
    assert_reads(replaced(plain, "$EndElements\n", "$EndElements"), SQUARE);
    assert_reads(replaced(plain, "0 1 0\n$", "0.0-100 .1d1 0.0D+00\n$"), SQUARE);
    assert_reads(as_utf16(plain, false), SQUARE);
    assert_reads(as_utf16(plain, true), SQUARE);
  }
}

TEST(sections_come_in_any_order) {
  for (int version = 2; version <= 4; version += 2) {
    const test_file plain = text_square(version);
    assert_reads(moved_to_end(plain, "$MeshFormat", "$PhysicalNames"), SQUARE);
    assert_reads(moved_to_end(plain, "$PhysicalNames", "$Nodes"), SQUARE);
    assert_reads(moved_to_end(plain, "$Nodes", "$Elements"), SQUARE);
    assert_reads(replaced(plain, "$Nodes", "free text\n$Comments\n$Nodes\n$EndComments\n$Nodes"),
                 SQUARE);
  }
  assert_reads(replaced(gmsh4_square(AS_BINARY), "$Nodes", "$New\n\1$\xFF\n$EndNew\n$Nodes"),
               SQUARE);
  const test_file split = replaced(text_square(2), "$Nodes\n4\n1 0 0 0\n",
                                   "$Nodes\n2\n2 1 0 0\n1 0 0 0\n$EndNodes\n$Nodes\n3\n");
  assert_reads(split, SQUARE);
}

TEST(node_numbers_may_have_gaps_and_become_the_ids) {
  const test_file file = text_file(
      HCD_FORMAT_GMSH, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n4\n900000000000 0 0 0\n"
                       "7 1 0 0\n8 5 5 5\n0 1 1 0\n$EndNodes\n"
                       "$Elements\n1\n1 2 2 0 6 0 900000000000 7\n$EndElements\n");
  assert_reads(file, "0 ungrouped_surfaces 0: 5(1 1 0, 0 0 0, 1 0 0)\n");
  hcd_context *context = NULL;
  hcd_mesh_file *mesh = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  assert_int_equal(hcd_mesh_file_parse(context, file.format, file.bytes, file.size, &mesh), HCD_OK);
  assert_int_equal(mesh->blocks[0].point_count, 3);
  assert_memory_equal(mesh->blocks[0].point_ids, ((int64_t[]){900000000000, 7, 0}), 24);
  assert_int_equal(mesh->blocks[0].entities[0], 6);
  hcd_mesh_file_destroy(mesh);
  hcd_context_destroy(context);
}

TEST(cells_in_several_groups_and_in_none) {
  const test_file plain = text_square(4);
  assert_reads(replaced(plain, "0 1 2 0\n", "0 3 2 1 -7 0\n"),
               "0 fluid 1:" TRIANGLES "0 floor 1: 3(0 0 0, 1 0 0)" LID "0 lid 2:" LID
               "0 physical_curve_7 7: 3(0 1 0, 1 1 0)\n");
  assert_reads(replaced(replaced(plain, "0 1 1 2 1 -3", "0 0 0"), "0 1 1 0\n", "0 0 0\n"),
               "0 ungrouped_surfaces 0:" TRIANGLES "0 lid 2:" LID "0 ungrouped_curve_1 0:" FLOOR);
  const test_file lost = replaced(replaced(text_square(2), " 2 1 1 1 ", " 2 0 1 1 "), "2 2 3", "0");
  assert_says(parse(&lost).text, "Mesh.SaveAll");
}

TEST(names_keep_their_accents_and_spaces) {
  const char *const spellings[] = {"\"entr\xC3\xA9\x65 1\"", "\"entr\xE9\x65 1\"",
                                   "entr\xC3\xA9\x65 1"};
  const char *wanted = "0 fluid 1:" TRIANGLES "0 floor 1:" FLOOR "0 entr\xC3\xA9\x65 1 2:" LID;
  for (int n = 0; n < COUNT(spellings); n++)
    assert_reads(replaced(text_square(4), "\"lid\"", spellings[n]), wanted);
  assert_reads(as_utf16(replaced(text_square(4), "\"lid\"", spellings[1]), false), wanted);
}

TEST(version_2_0_names_a_tag_in_every_dimension) {
  const test_file declared = replaced(text_square(2), "2.2 0 8", "2 0 8");
  assert_reads(declared, SQUARE);
  assert_reads(replaced(declared, "3\n1 1 \"floor\"\n1 2 \"lid\"\n2 1 \"fluid\"\n",
                        "2\n1 \"part\"\n2 \"2 lids\"\n"),
               "0 part 1:" TRIANGLES "0 part 1:" FLOOR "0 2 lids 2:" LID);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(each_version_and_encoding),
      cmocka_unit_test(as_editors_save_them),
      cmocka_unit_test(sections_come_in_any_order),
      cmocka_unit_test(node_numbers_may_have_gaps_and_become_the_ids),
      cmocka_unit_test(cells_in_several_groups_and_in_none),
      cmocka_unit_test(names_keep_their_accents_and_spaces),
      cmocka_unit_test(version_2_0_names_a_tag_in_every_dimension),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
