/* Walks through the sections of an MSH file, in whatever order they come. */
#include "gmsh.h"

#include <string.h>

enum { LONGEST_HEADING = 256 }; /* keeps the search for a section's end linear */

static bool is_section_start(hcd_text word) {
  return hcd_text_starts_with(word, "$") && !hcd_text_starts_with(word, "$End") &&
         hcd_size(word) <= LONGEST_HEADING;
}

/* Gives the first word of the next line that has one, and goes to the line after. */
static hcd_text next_heading(hcd_scanner *scanner) {
  const hcd_text word = hcd_next_word(scanner);
  hcd_rest_of_line(scanner);
  return word;
}

static bool is_end_of(hcd_text section, hcd_text word) {
  const size_t length = hcd_size(section) - 1;
  return hcd_text_starts_with(word, "$End") && hcd_size(word) == length + 4 &&
         memcmp(word.begin + 4, section.begin + 1, length) == 0;
}

static hcd_status miss_end(const hcd_scanner *scanner, hcd_text section) {
  char end[48] = "$End";
  for (size_t k = 1; k < hcd_size(section) && k + 4 < sizeof end; k++)
    end[k + 3] = section.begin[k] >= ' ' && section.begin[k] <= '~' ? section.begin[k] : '?';
  HCD_UNEXPECTED(scanner, end);
}

static hcd_status skip_section(hcd_scanner *scanner, hcd_text section) {
  /* Binary data may run up to the end's name, with no line break before it. */
  for (const char *at = scanner->at; (at = memchr(at, '$', (size_t)(scanner->file.end - at)));
       at++) {
    const size_t length = hcd_size(section) + 3;
    if ((size_t)(scanner->file.end - at) >= length &&
        is_end_of(section, (hcd_text){at, at + length})) {
      scanner->at = at + length;
      return HCD_OK;
    }
  }
  scanner->token = scanner->file.end;
  return miss_end(scanner, section);
}

static hcd_status read_format(hcd_gmsh *gmsh) {
  hcd_scanner *scanner = gmsh->scanner;
  double version = 0;
  int64_t is_binary = 0;
  int64_t size_bytes = 0;
  scanner->reads_binary = scanner->is_swapped = false;
  HCD_TRY(hcd_scan_real(scanner, "the version", &version));
  gmsh->version = version >= 2 && version < 3 ? 2 : version >= 4.1 && version < 4.2 ? 4 : 0;
  if (!gmsh->version)
    HCD_FAULT(scanner, scanner->token,
              "this version of the format is not read. Save the mesh as version 2.2 or 4.1.");
  HCD_TRY(hcd_scan_integer(scanner, 0, "the file type, 0 or 1", 0, 1, &is_binary));
  HCD_TRY(hcd_scan_integer(scanner, 0, "the data size", 0, INT32_MAX, &size_bytes));
  if (is_binary && size_bytes != 8 && (size_bytes != 4 || gmsh->version == 2))
    HCD_UNEXPECTED(scanner, "a data size of 8");
  gmsh->size_bytes = (int)size_bytes;
  hcd_rest_of_line(scanner);
  scanner->is_binary_file = scanner->reads_binary = is_binary;
  if (is_binary) {
    int64_t one = 0;
    HCD_TRY(hcd_scan_integer(scanner, HCD_GMSH_INT, "the number 1", INT32_MIN, INT32_MAX, &one));
    scanner->is_swapped = one == 1 << 24;
    if (one != 1 && !scanner->is_swapped)
      HCD_FAULT(scanner, scanner->token,
                "a binary file must have the number 1 here. Save it again, and copy it as binary.");
  }
  return HCD_OK;
}

/* Other sections may come before that of the format, but cannot be read without it. */
static hcd_status find_format(hcd_gmsh *gmsh) {
  hcd_scanner *scanner = gmsh->scanner;
  const hcd_text first = next_heading(scanner);
  for (hcd_text word = first; hcd_size(word); word = next_heading(scanner)) {
    if (hcd_text_is(word, "$MeshFormat")) {
      HCD_TRY(read_format(gmsh));
      scanner->at = scanner->file.begin;
      return HCD_OK;
    }
  }
  HCD_FAULT(scanner, first.begin, "%s",
            hcd_text_starts_with(first, "(")
                ? "this is a mesh of Fluent, not of Gmsh. Export it as CGNS, or as a case file."
                : "the file has no $MeshFormat. Save it from Gmsh as version 2.2 or 4.1.");
}

/* MSH 2.0 gives a tag and a name. Later versions put a dimension before them, and so do some
 * writers that declare 2.0. */
static bool has_dimension(hcd_scanner ahead) {
  int64_t tag = 0;
  hcd_next_word(&ahead);
  return hcd_text_to_integer(hcd_next_word(&ahead), &tag);
}

static hcd_status read_name(hcd_gmsh *gmsh) {
  hcd_scanner *scanner = gmsh->scanner;
  int64_t lowest = 0; /* with no dimension, the tag has this name in all */
  int64_t highest = 3;
  int64_t tag = 0;
  hcd_begin_record(scanner);
  if (gmsh->version == 4 || has_dimension(*scanner)) {
    HCD_TRY(hcd_gmsh_scan_dimension(gmsh, &lowest));
    highest = lowest;
  }
  HCD_TRY(hcd_gmsh_scan_tag(gmsh, &tag));
  const hcd_text name = hcd_unquote(hcd_rest_of_line(scanner));
  for (int64_t dimension = lowest; dimension <= highest; dimension++) {
    HCD_APPEND(&scanner->context->scratch, gmsh->name_keys, hcd_gmsh_key(dimension, tag));
    HCD_APPEND(&scanner->context->scratch, gmsh->names, name);
  }
  return HCD_OK;
}

static hcd_status read_names(hcd_gmsh *gmsh) {
  hcd_scanner *scanner = gmsh->scanner;
  int64_t count = 0;
  scanner->reads_binary = false;
  HCD_TRY(hcd_scan_count(scanner, 0, "names", 2, &count));
  for (int64_t n = 0; n < count; n++)
    HCD_TRY(read_name(gmsh));
  return hcd_draft_check_limit(scanner->context, gmsh->names.count, "names");
}

static hcd_status read_section(hcd_gmsh *gmsh, hcd_text section) {
  hcd_scanner *scanner = gmsh->scanner;
  const bool is_new = gmsh->version == 4;
  scanner->reads_binary = scanner->is_binary_file;
  if (hcd_text_is(section, "$MeshFormat"))
    HCD_TRY(read_format(gmsh));
  else if (hcd_text_is(section, "$PhysicalNames"))
    HCD_TRY(read_names(gmsh));
  else if (hcd_text_is(section, "$Nodes"))
    HCD_TRY(is_new ? hcd_gmsh4_read_nodes(gmsh) : hcd_gmsh2_read_nodes(gmsh, false));
  else if (hcd_text_is(section, "$Elements"))
    HCD_TRY(is_new ? hcd_gmsh4_read_elements(gmsh) : hcd_gmsh2_read_elements(gmsh));
  else if (!is_new && hcd_text_is(section, "$ParametricNodes"))
    HCD_TRY(hcd_gmsh2_read_nodes(gmsh, true));
  else if (is_new && hcd_text_is(section, "$Entities"))
    HCD_TRY(hcd_gmsh4_read_entities(gmsh, false));
  else if (is_new && hcd_text_is(section, "$PartitionedEntities"))
    HCD_TRY(hcd_gmsh4_read_entities(gmsh, true));
  else
    return skip_section(scanner, section);
  return is_end_of(section, hcd_next_word(scanner)) ? HCD_OK : miss_end(scanner, section);
}

hcd_status hcd_gmsh_scan_node_tag(hcd_gmsh *gmsh, int bytes) {
  hcd_scanner *scanner = gmsh->scanner;
  int64_t tag = 0;
  HCD_TRY(hcd_scan_integer(scanner, bytes, "the number of a node", 0, INT64_MAX, &tag));
  HCD_APPEND(&scanner->context->scratch, gmsh->draft->point_ids, tag);
  HCD_APPEND(&scanner->context->scratch, gmsh->node_tags, scanner->token);
  return HCD_OK;
}

/* A node may be given twice, as partitions do, but not at two places. */
static hcd_status find_nodes(hcd_gmsh *gmsh) {
  hcd_draft *draft = gmsh->draft;
  const int64_t *tags = draft->point_ids.items;
  hcd_tag_map map;
  HCD_TRY(hcd_tag_map_create(&gmsh->scanner->context->scratch, draft->points.count, tags, &map));
  for (int64_t point = 0; point < gmsh->node_tags.count; point++) {
    const hcd_vec first = draft->points.items[hcd_tag_map_find(&map, tags[point])];
    if (!hcd_is_same_place(first, draft->points.items[point]))
      HCD_FAULT(gmsh->scanner, gmsh->node_tags.items[point],
                "node %lld was already given, at another place. Give each node its own number.",
                (long long)tags[point]);
  }
  return hcd_draft_find_nodes(gmsh->scanner, &map, 0, 0, draft);
}

hcd_status hcd_parse_gmsh(hcd_scanner *scanner, hcd_draft *draft) {
  hcd_gmsh gmsh = {.scanner = scanner, .draft = draft};
  HCD_TRY(find_format(&gmsh));
  for (hcd_text word = next_heading(scanner); hcd_size(word); word = next_heading(scanner)) {
    if (is_section_start(word))
      HCD_TRY(read_section(&gmsh, word));
    else if (hcd_text_starts_with(word, "$End"))
      HCD_UNEXPECTED(scanner, "the start of a section");
  }
  if (draft->cells.count == 0)
    HCD_FAULT(scanner, scanner->file.end,
              "the file ends without any elements. It is cut off, or was saved before meshing: "
              "mesh the model, and save it again.");
  HCD_TRY(find_nodes(&gmsh));
  if (gmsh.has_incomplete_elements) {
    hcd_gmsh_keep_corners(&gmsh);
    draft->warning = "VTK has no incomplete elements of order 3 or 4, so only the corners of the "
                     "elements were read. Save the mesh with Mesh.SecondOrderIncomplete = 0.";
  }
  return hcd_gmsh_make_groups(&gmsh);
}
