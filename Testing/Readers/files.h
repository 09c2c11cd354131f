/* Small files in memory, edits to them, and what the parsers make of them. */
#ifndef HCD_TEST_FILES_H
#define HCD_TEST_FILES_H

#include "mesh_file.h"
#include "support.h"

enum { FILE_ROOM = 4096 };

typedef struct test_file {
  hcd_file_format format;
  size_t size;
  char bytes[FILE_ROOM];
} test_file;

test_file text_file(hcd_file_format format, const char *text);
void append_bytes(test_file *file, const void *bytes, size_t count);

/* Replaces each `old`, of which there must be one. */
test_file replaced(test_file file, const char *old, const char *new);

/* Moves what runs from `first` up to `next` to the end. */
test_file moved_to_end(test_file file, const char *first, const char *next);

test_file as_utf16(test_file file, bool is_big_endian);

/* Each block as "zone name number: type(x y z, ...) ...", a line each, and then any warning. Or the
 * error. It also asserts that the blocks are sound and that nothing leaks. */
typedef struct outcome {
  hcd_status status;
  char text[FILE_ROOM];
} outcome;

outcome parse(const test_file *file);

#define assert_reads(file, wanted) check_reads(file, wanted, __FILE__, __LINE__)
void check_reads(test_file file, const char *wanted, const char *source, int line);

/* ---- samples.c: the unit square as two triangles, with the walls "floor" and "lid" ----------- */

typedef enum gmsh_encoding { AS_TEXT, AS_BINARY, AS_SWAPPED, AS_NARROW } gmsh_encoding;

test_file gmsh2_square(gmsh_encoding encoding);
test_file gmsh4_square(gmsh_encoding encoding);
test_file gmsh4_partitioned_square(gmsh_encoding encoding);
test_file su2_square(void);
test_file su2_two_zones(void);
test_file su2_with_halo(void);

enum { SAMPLE_COUNT = 12 };
test_file sample(int number);

#endif
