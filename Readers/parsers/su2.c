/* Walks through the zones and sections of an SU2 file. Like SU2, it passes over any other text. */
#include "su2.h"

#include <string.h>

static const struct {
  hcd_vtk_type type;
  int dimension, node_count;
} TYPES[] = {{HCD_VTK_VERTEX, 0, 1}, {HCD_VTK_LINE, 1, 2},   {HCD_VTK_TRIANGLE, 2, 3},
             {HCD_VTK_QUAD, 2, 4},   {HCD_VTK_TETRA, 3, 4},  {HCD_VTK_HEXAHEDRON, 3, 8},
             {HCD_VTK_WEDGE, 3, 6},  {HCD_VTK_PYRAMID, 3, 5}};

static const char CELLS_NAME[] = "cells";

/* SU2's types and orders of nodes are VTK's. */
static hcd_status make_forms(hcd_su2 *su2) {
  HCD_NEW(&su2->scanner->context->scratch, su2->forms, HCD_VTK_PYRAMID + 1);
  for (size_t t = 0; t < sizeof TYPES / sizeof *TYPES; t++) {
    const int count = TYPES[t].node_count;
    su2->forms[TYPES[t].type] = (hcd_cell_form){
        TYPES[t].dimension, count, 1, count, {TYPES[t].type}, {count}, {{0, 1, 2, 3, 4, 5, 6, 7}}};
  }
  return HCD_OK;
}

hcd_text hcd_su2_next_keyword(hcd_scanner *scanner) {
  const hcd_text line = hcd_next_line(scanner);
  const char *equals = memchr(line.begin, '=', hcd_size(line));
  if (!equals)
    return (hcd_text){line.begin, line.begin};
  scanner->at = equals + 1;
  scanner->keeps_to_line = true;
  return hcd_trim((hcd_text){line.begin, equals});
}

static hcd_status read_setting(hcd_scanner *scanner, const char *what, int64_t least, int64_t most,
                               int64_t *value) {
  HCD_TRY(hcd_scan_integer(scanner, 0, what, least, most, value));
  return hcd_end_record(scanner);
}

/* Looks ahead for the zone's NDIME, which the other sections need. Else the last one holds. */
static hcd_status find_dimension(hcd_su2 *su2) {
  hcd_scanner ahead = *su2->scanner;
  while (ahead.at < ahead.file.end) {
    const hcd_text keyword = hcd_su2_next_keyword(&ahead);
    if (hcd_text_is(keyword, "IZONE"))
      break;
    if (hcd_text_is(keyword, "NDIME")) {
      int64_t dimension = 0;
      HCD_TRY(read_setting(&ahead, "the dimension, 2 or 3", 2, 3, &dimension));
      su2->dimension = (int)dimension;
      break;
    }
    if (ahead.keeps_to_line)
      hcd_rest_of_line(&ahead);
  }
  return HCD_OK;
}

static hcd_status begin_zone(hcd_su2 *su2) {
  hcd_draft *draft = su2->draft;
  su2->zone = (hcd_su2_zone){draft->points.count, draft->cells.count, draft->groups.count,
                             .first_copy = su2->copies.count};
  const hcd_draft_group cells = {{CELLS_NAME, CELLS_NAME + strlen(CELLS_NAME)},
                                 .zone = draft->zone_count - 1};
  HCD_APPEND(&su2->scanner->context->scratch, draft->groups, cells);
  return find_dimension(su2);
}

/* SU2 counts the points from 0, whatever numbers end their lines. Those numbers are heeded only if
 * they rise and the elements need them, as in a file that counts from 1. */
static bool needs_labels(const hcd_su2 *su2, const int64_t *labels, int64_t count) {
  const hcd_draft *draft = su2->draft;
  for (int64_t p = 0; p < count; p++)
    if (labels[p] <= (p > 0 ? labels[p - 1] : -1))
      return false;
  if (su2->zone.first_cell == draft->cells.count)
    return false;
  for (int64_t n = draft->cells.items[su2->zone.first_cell].first_node; n < draft->nodes.count; n++)
    if (draft->nodes.items[n] >= count)
      return true;
  return false;
}

static hcd_status find_nodes(hcd_su2 *su2) {
  hcd_draft *draft = su2->draft;
  hcd_arena *scratch = &su2->scanner->context->scratch;
  const int64_t first = su2->zone.first_point;
  const int64_t count = draft->points.count - first;
  int64_t *ids = &draft->point_ids.items[first];
  if (!needs_labels(su2, ids, count))
    for (int64_t p = 0; p < count; p++)
      ids[p] = p;
  hcd_tag_map map;
  HCD_TRY(hcd_tag_map_create(scratch, count, ids, &map));
  HCD_TRY(hcd_draft_find_nodes(su2->scanner, &map, first, su2->zone.first_cell, draft));
  hcd_arena_free(scratch, map.next);
  hcd_arena_free(scratch, map.heads);
  for (int64_t p = 0; p < count; p++)
    ids[p] = first + p;
  return HCD_OK;
}

static hcd_status end_zone(hcd_su2 *su2, const char *where) {
  const hcd_su2_zone *zone = &su2->zone;
  const hcd_text file = su2->scanner->file;
  /* Gmsh writes no NMARK= for a mesh with no boundary group, but it does end the last line. */
  const bool may_lack_markers = su2->draft->zone_count == 1 && where == file.end &&
                                hcd_size(file) > 0 && hcd_is_line_end(file.end[-1]);
  const char *missing = !su2->dimension                           ? "NDIME"
                        : !zone->has_points                       ? "NPOIN"
                        : !zone->has_cells                        ? "NELEM"
                        : !zone->has_markers && !may_lack_markers ? "NMARK"
                                                                  : NULL;
  if (missing)
    HCD_FAULT(su2->scanner, where,
              "the %s ends without %s=. It is cut off or no SU2 mesh: copy or save it again.",
              where == file.end ? "file" : "zone", missing);
  if (!zone->has_markers)
    su2->draft->warning = "The file has no NMARK=, so the mesh has no markers. If it should have, "
                          "it is cut off, or was saved from Gmsh with no physical group on its "
                          "boundary.";
  HCD_TRY(find_nodes(su2));
  return hcd_su2_drop_halo(su2);
}

static bool is_all_numbers(hcd_scanner *scanner) {
  int count = 0;
  double unused = 0;
  for (hcd_begin_record(scanner); hcd_record_has_more(scanner); count += count < 2)
    if (!hcd_text_to_real(hcd_next_word(scanner), &unused))
      return false;
  return count == 2;
}

static hcd_status read_section(hcd_su2 *su2, hcd_text keyword, bool *is_read,
                               hcd_status (*read)(hcd_su2 *)) {
  hcd_scanner *scanner = su2->scanner;
  if (!su2->dimension)
    HCD_FAULT(scanner, keyword.begin, "the mesh has no NDIME=. Add NDIME= 2 or NDIME= 3 above.");
  if (*is_read)
    HCD_FAULT(scanner, keyword.begin,
              "this zone already has %.5s=. Begin each zone with a line IZONE=.", keyword.begin);
  *is_read = true;
  HCD_TRY(read(su2));
  hcd_scanner ahead = *scanner;
  if (is_all_numbers(&ahead))
    HCD_FAULT(scanner, ahead.token,
              "there are more lines than the count above them says. Mend the count, or save the "
              "mesh again.");
  return HCD_OK;
}

static hcd_status read_keyword(hcd_su2 *su2, hcd_text keyword, int64_t *zone_count) {
  hcd_scanner *scanner = su2->scanner;
  hcd_su2_zone *zone = &su2->zone;
  if (hcd_text_is(keyword, "NPOIN"))
    return read_section(su2, keyword, &zone->has_points, hcd_su2_read_points);
  if (hcd_text_is(keyword, "NELEM"))
    return read_section(su2, keyword, &zone->has_cells, hcd_su2_read_cells);
  if (hcd_text_is(keyword, "NMARK"))
    return read_section(su2, keyword, &zone->has_markers, hcd_su2_read_markers);
  if (hcd_text_is(keyword, "NZONE"))
    return read_setting(scanner, "the count of zones", 1, INT32_MAX, zone_count);
  if (hcd_text_is(keyword, "NPERIODIC"))
    return read_setting(scanner, "a count", 0, INT32_MAX, &zone->transform_count);
  if (hcd_text_is(keyword, "MARKER_TAG"))
    HCD_FAULT(scanner, keyword.begin, "NMARK= does not count this marker. Mend that count.");
  if (scanner->keeps_to_line)
    hcd_rest_of_line(scanner);
  if (!hcd_text_is(keyword, "IZONE"))
    return HCD_OK;
  if (su2->draft->zone_count == 1 && !zone->has_points && !zone->has_cells && !zone->has_markers)
    return find_dimension(su2);
  HCD_TRY(end_zone(su2, keyword.begin));
  HCD_TRY(hcd_draft_check_limit(scanner->context, ++su2->draft->zone_count, "zones"));
  return begin_zone(su2);
}

hcd_status hcd_parse_su2(hcd_scanner *scanner, hcd_draft *draft) {
  hcd_su2 su2 = {.scanner = scanner, .draft = draft};
  int64_t zone_count = 1;
  HCD_TRY(make_forms(&su2));
  HCD_TRY(begin_zone(&su2));
  while (scanner->at < scanner->file.end)
    HCD_TRY(read_keyword(&su2, hcd_su2_next_keyword(scanner), &zone_count));
  HCD_TRY(end_zone(&su2, scanner->file.end));
  if (draft->zone_count < zone_count)
    HCD_FAULT(scanner, scanner->file.end,
              "the file ends after %d of its %lld zones. It is cut off: copy or save it again.",
              (int)draft->zone_count, (long long)zone_count);
  return draft->zone_count > 1 ? hcd_su2_join_zones(scanner->context, draft) : HCD_OK;
}
