/* A damaged file gets its cause and its place. The linker sends calloc through this file. */
#include "base/context.h"
#include "files.h"

#include <string.h>

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker fixes these names */
void *__real_calloc(size_t count, size_t size);

static long allocations_left = -1;

void *__wrap_calloc(size_t count, size_t size) {
  return allocations_left-- == 0 ? NULL : __real_calloc(count, size);
}
/* NOLINTEND(bugprone-reserved-identifier) */

typedef struct damage {
  const char *old, *new, *message;
} damage;

static void assert_refused(test_file file, int count, const damage *damages) {
  for (int n = 0; n < count; n++) {
    const test_file damaged = replaced(file, damages[n].old, damages[n].new);
    const outcome result = parse(&damaged);
    assert_says(result.text, damages[n].message);
    assert_int_equal(result.status, HCD_ERROR_INPUT);
  }
}

TEST(su2_faults) {
  const damage damages[] = {
      {"1.0 1.0", "1,0 1,0", "line 8: expected a coordinate, but found '1,0'. Write numbers with"},
      {"1.0 1.0", "1.0 nan", "line 8: expected a coordinate, but found 'nan'"},
      {"1.0 1.0", "1.0", "line 8: expected a coordinate, but the line ends"},
      {"5 0 2 3", "5 0 2 4", "line 4: the element uses node 4, which"},
      {"5 0 2 3", "5 0 2 -1", "line 4: -1 cannot be the number of a node"},
      {"5 0 2 3", "5 0 2 3.5", "line 4: expected the number of a node, but found '3.5'"},
      {"5 0 2 3", "7 0 2 3", "line 4: elements of type 7 are not read"},
      {"5 0 2 3", "10 0 1 2 3", "line 4: an element of type 10 cannot be a cell when NDIME is 2"},
      {"3 2 3", "5 1 2 3", "line 16: an element of type 5 cannot be in a marker"},
      {"NELEM= 2", "NELEM= 1", "line 4: there are more lines than the count"},
      {"NELEM= 2", "NELEM= 3", "line 5: expected a type of element, but found 'NPOIN='"},
      {"NPOIN= 4", "NPOIN= 4000000000", "line 5: the 120 bytes that are left cannot hold"},
      {"NMARK= 2", "NMARK= 1", "line 14: NMARK= does not count this marker"},
      {"NMARK= 2", "NMARK= 3", "line 16: expected MARKER_TAG, but the file ends"},
      {" lid", "", "line 14: the marker has no name"},
      {"NDIME= 2", "NDIME= 4", "line 1: 4 cannot be the dimension"},
      {"NDIME= 2", "", "line 2: the mesh has no NDIME="},
      {"NMARK", "NPOIN", "line 10: this zone already has NPOIN="},
      {"NMARK", "IZONE= 2\nNMARK", "line 10: the zone ends without NMARK="},
      {"NDIME", "\x1F\x8B", "compressed"},
  };
  assert_refused(su2_square(), COUNT(damages), damages);
  assert_refused(replaced(su2_square(), "\n", "\r\n"), 1, damages);
  assert_refused(replaced(su2_square(), "\n", "\r"), 1, damages);
}

TEST(gmsh_faults) {
  const damage in_version_2[] = {
      {"2.2 0", "4 0", "line 2: this version of the format is not read"},
      {"$MeshFormat", "$NOD", "line 1: the file has no $MeshFormat"},
      {"$MeshFormat", "(0 \"Grid\")", "line 1: this is a mesh of Fluent"},
      {"3 1 1 0\n", "3 1 1\n", "line 14: expected a coordinate, but the line ends"},
      {"3 1 1 0\n", "3 1 1 0 0\n", "line 14: expected the end of the line, but found '0'"},
      {"3 1 1 0\n", "3 1e999 1 0\n", "line 14: expected a coordinate, but found '1e999'"},
      {"3 1 1 0\n", "2 1 1 0\n", "line 14: node 2 was already given, at another place"},
      {"$Nodes\n4", "$Nodes\n3", "line 15: expected $EndNodes, but found '4'"},
      {"$Nodes\n4", "$Nodes\n99999999999", "line 11: the 128 bytes that are left cannot hold"},
      {"$Nodes\n", "Nodes\n", "line 16: expected the start of a section"},
      {"1 3 4\n$", "1 3 9\n$", "line 22: the element uses node 9, which"},
      {"4 2 2", "4 25 2", "line 22: elements of type 25 are not read"},
      {"$EndElements\n", "$EndElements\n$Note\n", "line 24: expected $EndNote, but the file ends"},
  };
  assert_refused(gmsh2_square(AS_TEXT), COUNT(in_version_2), in_version_2);
  const damage in_version_4[] = {
      {"2 4 1 4", "2 5 1 4", "line 17: the count is 5, but the blocks below hold 4"},
      {"2 1 2 2", "3 1 2 2", "line 35: expected a type of element with its entity's dimension"},
      {"2 1 2 2", "2 1 2 2000", "line 35: the 30 bytes that are left cannot hold 2000 elements"},
  };
  assert_refused(gmsh4_square(AS_TEXT), COUNT(in_version_4), in_version_4);
  const damage in_binary[] = {
      {"8\n\1", "8\n\2", "byte 20: a binary file must have the number 1"},
      {"1 8", "1 5", "line 2: expected a data size of 8"},
      {"\xF0\x3F", "\xF0\x7F", "byte 150: a coordinate is not finite"},
  };
  assert_refused(gmsh2_square(AS_BINARY), COUNT(in_binary), in_binary);
}

TEST(a_file_cut_off_anywhere_is_noticed) {
  for (int number = 0; number < SAMPLE_COUNT; number++) {
    test_file file = sample(number);
    const char *unread = strstr(file.bytes, "\nNPERIODIC");
    const size_t whole = unread ? (size_t)(unread - file.bytes) - 2 : file.size - 1;
    const char *markers = strstr(file.bytes, "NZONE") ? NULL : strstr(file.bytes, "NMARK");
    for (file.size = 0; file.size < whole; file.size++) {
      const outcome result = parse(&file);
      if (&file.bytes[file.size] == markers) { /* Gmsh writes such files */
        assert_int_equal(result.status, HCD_OK);
        assert_says(result.text, "it is cut off");
        continue;
      }
      assert_int_equal(result.status, HCD_ERROR_INPUT);
      assert_says(result.text, "At ");
    }
  }
}

TEST(every_allocation_may_fail) {
  hcd_context *context = NULL;
  assert_int_equal(hcd_context_create(&context), HCD_OK);
  for (int number = 0; number < SAMPLE_COUNT; number++) {
    const test_file file = sample(number);
    hcd_mesh_file *mesh = NULL;
    long n = 0;
    for (; !mesh; n++) {
      allocations_left = n;
      const hcd_status status =
          hcd_mesh_file_parse(context, file.format, file.bytes, file.size, &mesh);
      assert_int_equal(status, allocations_left < 0 ? HCD_ERROR_MEMORY : HCD_OK);
      assert_true(mesh || context->memory_used == 0);
    }
    allocations_left = -1;
    assert_between(n, 30, 100);
    hcd_mesh_file_destroy(mesh);
  }
  hcd_context_destroy(context);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(su2_faults),
      cmocka_unit_test(gmsh_faults),
      cmocka_unit_test(a_file_cut_off_anywhere_is_noticed),
      cmocka_unit_test(every_allocation_may_fail),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
