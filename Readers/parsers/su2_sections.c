/* The points, elements and markers of an SU2 zone. */
#include "su2.h"

/* Older files end a line with its own number, and a partition with a global one too. */
enum { MOST_EXTRA_NUMBERS = 2 };

/* `label` is the first of the extra numbers, or -1 if that is not whole. */
static hcd_status end_line(hcd_scanner *scanner, int64_t *label) {
  *label = -1;
  for (int n = 0; n < MOST_EXTRA_NUMBERS && hcd_record_has_more(scanner); n++) {
    const hcd_text word = hcd_next_word(scanner);
    int64_t whole = 0;
    double real = 0;
    if (hcd_text_to_integer(word, &whole))
      *label = n == 0 ? whole : *label;
    else if (!hcd_text_to_real(word, &real))
      HCD_UNEXPECTED(scanner, "the end of the line");
  }
  return hcd_end_record(scanner);
}

hcd_status hcd_su2_read_points(hcd_su2 *su2) {
  hcd_scanner *scanner = su2->scanner;
  hcd_draft *draft = su2->draft;
  int64_t count = 0;
  HCD_TRY(hcd_scan_count(scanner, 0, "points", su2->dimension, &count));
  HCD_TRY(end_line(scanner, &su2->zone.own_point_count));
  HCD_RESERVE(&scanner->context->scratch, draft->points, count);
  HCD_RESERVE(&scanner->context->scratch, draft->point_ids, count);
  for (int64_t n = 0; n < count; n++) {
    hcd_begin_record(scanner);
    HCD_TRY(hcd_scan_point(scanner, su2->dimension, draft));
    HCD_TRY(end_line(scanner, &draft->point_ids.items[draft->point_ids.count++]));
  }
  return HCD_OK;
}

/* The elements of a marker have a lower dimension than the zone. */
static hcd_status read_element(hcd_su2 *su2, bool is_in_marker) {
  hcd_scanner *scanner = su2->scanner;
  int64_t type = 0;
  hcd_begin_record(scanner);
  HCD_TRY(hcd_scan_integer(scanner, 0, "a type of element", 0, INT32_MAX, &type));
  if (type > HCD_VTK_PYRAMID || su2->forms[type].node_count == 0)
    HCD_FAULT(scanner, scanner->token,
              "elements of type %lld are not read. Save the mesh with linear elements, of the "
              "types 3, 5, 9, 10, 12, 13 and 14.",
              (long long)type);
  const hcd_draft_cell cell = {&su2->forms[type], .where = scanner->token};
  if (is_in_marker ? cell.form->dimension >= su2->dimension
                   : cell.form->dimension != su2->dimension)
    HCD_FAULT(scanner, scanner->token,
              "an element of type %lld cannot be %s when NDIME is %d. Mend the one that is wrong.",
              (long long)type, is_in_marker ? "in a marker" : "a cell", su2->dimension);
  HCD_TRY(hcd_scan_cell(scanner, 0, cell, su2->draft));
  int64_t label = 0;
  return end_line(scanner, &label);
}

static hcd_status read_elements(hcd_su2 *su2, int64_t group) {
  hcd_scanner *scanner = su2->scanner;
  hcd_draft *draft = su2->draft;
  int64_t count = 0;
  HCD_TRY(hcd_scan_count(scanner, 0, "elements", 2, &count));
  HCD_TRY(hcd_end_record(scanner));
  HCD_RESERVE(&scanner->context->scratch, draft->cells, count + count / 8); /* and for markers */
  HCD_RESERVE(&scanner->context->scratch, draft->members, count);
  draft->groups.items[group].first_member = draft->members.count;
  draft->groups.items[group].member_count = count;
  for (int64_t n = 0; n < count; n++) {
    draft->members.items[draft->members.count++] = (hcd_member){.cell = draft->cells.count};
    HCD_TRY(read_element(su2, group != su2->zone.first_group));
  }
  return HCD_OK;
}

hcd_status hcd_su2_read_cells(hcd_su2 *su2) {
  return read_elements(su2, su2->zone.first_group);
}

/* SU2 goes by a marker's lines and not by their keywords, so some files spell these otherwise. */
static hcd_status expect_keyword(hcd_scanner *scanner, const char *keyword, const char *other) {
  const hcd_text found = hcd_su2_next_keyword(scanner);
  if (!hcd_text_is(found, keyword) && !hcd_text_is(found, other))
    HCD_UNEXPECTED(scanner, keyword);
  return HCD_OK;
}

/* The marker SEND_RECEIVE is no boundary. It lists points that are copied to or from elsewhere. */
static hcd_status read_send_receive(hcd_su2 *su2) {
  hcd_scanner *scanner = su2->scanner;
  int64_t count = 0;
  int64_t partner = 0; /* negative for one that is received from */
  HCD_TRY(hcd_scan_count(scanner, 0, "points", 2, &count));
  HCD_TRY(hcd_end_record(scanner));
  hcd_scanner ahead = *scanner;
  if (hcd_text_is(hcd_su2_next_keyword(&ahead), "SEND_TO")) {
    *scanner = ahead;
    HCD_TRY(hcd_scan_integer(scanner, 0, "a partition", INT32_MIN, INT32_MAX, &partner));
    HCD_TRY(hcd_end_record(scanner));
  }
  for (int64_t n = 0; n < count; n++) {
    hcd_su2_copy copy = {.is_received = partner < 0};
    int64_t type = 0;
    hcd_begin_record(scanner);
    HCD_TRY(hcd_scan_integer(scanner, 0, "the type of a vertex", 1, 1, &type));
    HCD_TRY(hcd_scan_integer(scanner, 0, "the number of a node", 0, INT64_MAX, &copy.point));
    HCD_TRY(end_line(scanner, &copy.transform));
    HCD_APPEND(&scanner->context->scratch, su2->copies, copy);
  }
  return HCD_OK;
}

/* A name runs to the end of its line, or to a comment after a blank. */
static hcd_text marker_name(hcd_text line) {
  for (const char *at = line.begin; at < line.end; at++)
    if (*at == '%' && at > line.begin && hcd_is_blank(at[-1]))
      line.end = at;
  return hcd_unquote(hcd_trim(line));
}

hcd_status hcd_su2_read_markers(hcd_su2 *su2) {
  hcd_scanner *scanner = su2->scanner;
  hcd_draft *draft = su2->draft;
  int64_t count = 0;
  HCD_TRY(hcd_scan_count(scanner, 0, "markers", 4, &count));
  HCD_TRY(hcd_end_record(scanner));
  for (int64_t n = 0; n < count; n++) {
    HCD_TRY(expect_keyword(scanner, "MARKER_TAG", "MARKERTAG"));
    const hcd_text name = marker_name(hcd_rest_of_line(scanner));
    if (!hcd_size(name))
      HCD_FAULT(scanner, scanner->token, "the marker has no name. Write one after MARKER_TAG=.");
    HCD_TRY(expect_keyword(scanner, "MARKER_ELEMS", "MARKERELEMS"));
    if (hcd_text_is(name, "SEND_RECEIVE")) {
      HCD_TRY(read_send_receive(su2));
      continue;
    }
    /* The markers' numbers run on through the zones. */
    const int32_t number = (int32_t)(draft->groups.count - draft->zone_count + 1);
    HCD_APPEND(&scanner->context->scratch, draft->groups,
               (hcd_draft_group){name, draft->zone_count - 1, .number = number});
    HCD_TRY(read_elements(su2, draft->groups.count - 1));
  }
  return HCD_OK;
}
