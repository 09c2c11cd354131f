/* Samples written from the formats' documents. One pattern gives a Gmsh file in each encoding. */
#include "files.h"

#include <stdlib.h>
#include <string.h>

static void append_binary(test_file *file, const void *value, size_t size, bool is_swapped) {
  for (size_t k = 0; k < size; k++)
    append_bytes(file, (const char *)value + (is_swapped ? size - 1 - k : k), 1);
}

/* In a pattern, ':' comes before an int, '@' before a size_t and '=' before a double. Text in <> is
 * only for text files, and in [] only for binary ones. */
static test_file encode(const char *pattern, gmsh_encoding encoding) {
  test_file file = {.format = HCD_FORMAT_GMSH};
  for (const char *at = pattern; *at;) {
    const char mark = *at++;
    if (mark == (encoding == AS_TEXT ? '[' : '<')) {
      at += strcspn(at, "]>");
    } else if (encoding != AS_TEXT && strchr(":@=", mark)) {
      char *end = NULL;
      const double real = strtod(at, &end);
      const int64_t wide = (int64_t)real;
      const int32_t narrow = (int32_t)real;
      if (mark == ':' || (mark == '@' && encoding == AS_NARROW))
        append_binary(&file, &narrow, sizeof narrow, encoding == AS_SWAPPED);
      else
        append_binary(&file, mark == '@' ? (const void *)&wide : &real, 8, encoding == AS_SWAPPED);
      at = end + strspn(end, " \n");
    } else if (!strchr(":@=<>[]", mark)) {
      append_bytes(&file, &mark, 1);
    }
  }
  return encoding == AS_NARROW ? replaced(file, "4.1 1 8", "4.1 1 4") : file;
}

#define FORMAT(version) "$MeshFormat\n" version " <0>[1] 8\n[:1][\n]$EndMeshFormat\n"
#define NAMES "$PhysicalNames\n3\n1 1 \"floor\"\n1 2 \"lid\"\n2 1 \"fluid\"\n$EndPhysicalNames\n"
#define BOX " =0 =0 =0 =1 =1 =0 "
#define ENTITIES                                                                                   \
  "$Entities\n@0 @2 @1 @0\n:1" BOX "@1 :1 @0\n:3" BOX "@1 :2 @0\n:1" BOX "@1 :1 @2 :1 :-3\n"       \
  "[\n]$EndEntities\n"
#define NODES                                                                                      \
  "$Nodes\n@2 @4 @1 @4\n:1 :1 :1 @2\n@1\n@2\n=0 =0 =0 =0\n=1 =0 =0 =1\n"                           \
  ":2 :1 :0 @2\n@3\n@4\n=1 =1 =0\n=0 =1 =0\n[\n]$EndNodes\n"

test_file gmsh2_square(gmsh_encoding encoding) {
  return encode(FORMAT("2.2") NAMES
                "$Nodes\n4\n:1 =0 =0 =0\n:2 =1 =0 =0\n:3 =1 =1 =0\n:4 =0 =1 =0\n[\n]$EndNodes\n"
                "$Elements\n4\n"
                "[:1 :2 :2]:1 <1 2 >:1 :1 :1 :2\n:2 <1 2 >:2 :3 :3 :4\n"
                "[:2 :2 :2]:3 <2 2 >:1 :1 :1 :2 :3\n:4 <2 2 >:1 :1 :1 :3 :4\n[\n]$EndElements\n",
                encoding);
}

test_file gmsh4_square(gmsh_encoding encoding) {
  return encode(FORMAT("4.1") NAMES ENTITIES NODES
                "$Elements\n@3 @4 @1 @4\n:1 :1 :1 @1\n@1 @1 @2\n:1 :3 :1 @1\n@2 @3 @4\n"
                ":2 :1 :2 @2\n@3 @1 @2 @3\n@4 @1 @3 @4\n[\n]$EndElements\n",
                encoding);
}

/* Curve 6 is the border of the two partitions, and surface 9 holds ghosts. */
test_file gmsh4_partitioned_square(gmsh_encoding encoding) {
  return encode(FORMAT("4.1") NAMES ENTITIES
                "$PartitionedEntities\n@2\n@1\n:9 :1\n@0 @3 @2 @0\n"
                ":9 :1 :1 @1 :1" BOX "@1 :1 @0\n:5 :1 :3 @1 :2" BOX "@1 :2 @0\n"
                ":6 :2 :1 @2 :1 :2" BOX "@1 :1 @0\n"
                ":2 :2 :1 @1 :1" BOX "@1 :1 @0\n:3 :2 :1 @1 :2" BOX "@1 :1 @0\n"
                "[\n]$EndPartitionedEntities\n" NODES
                "$Elements\n@6 @6 @1 @5\n:1 :9 :1 @1\n@1 @1 @2\n:1 :5 :1 @1\n@2 @3 @4\n"
                ":1 :6 :1 @1\n@5 @1 @3\n:2 :2 :2 @1\n@3 @1 @2 @3\n:2 :3 :2 @1\n@4 @1 @3 @4\n"
                ":2 :9 :2 @1\n@4 @1 @3 @4\n[\n]$EndElements\n",
                encoding);
}

test_file su2_square(void) {
  return text_file(HCD_FORMAT_SU2, "NDIME= 2\nNELEM= 2\n5 0 1 2\n5 0 2 3\n"
                                   "NPOIN= 4\n0.0 0.0\n1.0 0.0\n1.0 1.0\n0.0 1.0\nNMARK= 2\n"
                                   "MARKER_TAG= floor\nMARKER_ELEMS= 1\n3 0 1\n"
                                   "MARKER_TAG= lid\nMARKER_ELEMS= 1\n3 2 3\n");
}

test_file su2_two_zones(void) {
  return text_file(HCD_FORMAT_SU2, "NZONE= 2\nIZONE= 1\nNDIME= 3\nNELEM= 1\n10 0 1 2 3 0\n"
                                   "NPOIN= 4\n0 0 0 0\n1 0 0 1\n0 1 0 2\n0 0 1 3\n"
                                   "NMARK= 1\nMARKER_TAG= above\nMARKER_ELEMS= 1\n5 0 1 2\n"
                                   "IZONE= 2\nNDIME= 3\nNELEM= 1\n10 1 3 2 0\n"
                                   "NPOIN= 4\n0 0 -1\n0 0 -0.0\n1 0 0\n0 1 0\n"
                                   "NMARK= 1\nMARKER_TAG= below\nMARKER_ELEMS= 1\n5 1 2 3\n");
}

/* The square, periodic in x, with a copy of itself to its left. */
test_file su2_with_halo(void) {
  return text_file(HCD_FORMAT_SU2,
                   "NDIME= 2\nNELEM= 2\n9 0 2 3 1 0\n9 4 0 1 5 1\n"
                   "NPOIN= 6\t2\n0 0 0\n0 1 1\n1 0 2\n1 1 3\n-1 0 4\n-1 1 5\nNMARK= 4\n"
                   "MARKER_TAG= floor\nMARKER_ELEMS= 2\n3 0 2\n3 4 0\n"
                   "MARKER_TAG= left\nMARKER_ELEMS= 1\n3 1 0\n"
                   "MARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 4\nSEND_TO= 1\n"
                   "1 0 1\n1 1 1\n1 0 2\n1 1 2\n"
                   "MARKER_TAG= SEND_RECEIVE\nMARKER_ELEMS= 4\nSEND_TO= -1\n"
                   "1 2 1\n1 3 1\n1 4 2\n1 5 2\n"
                   "NPERIODIC= 3\nPERIODIC_INDEX= 0\n0 0 0\n0 0 0\n0 0 0\n"
                   "PERIODIC_INDEX= 1\n0 0 0\n0 0 0\n1 0 0\n"
                   "PERIODIC_INDEX= 2\n0 0 0\n0 0 0\n-1 0 0\n");
}

test_file sample(int number) {
  if (number < 3)
    return gmsh2_square((gmsh_encoding)number);
  if (number < 7)
    return gmsh4_square((gmsh_encoding)(number - 3));
  if (number < 9)
    return gmsh4_partitioned_square((gmsh_encoding)(number - 7));
  return number == 9 ? su2_square() : number == 10 ? su2_two_zones() : su2_with_halo();
}
