/* The nodes and elements of MSH 2.2. An element names its group, and is repeated for each. */
#include "gmsh.h"

/* The count is a line of text in a binary file too. */
static hcd_status scan_count_line(hcd_scanner *scanner, const char *things, int numbers,
                                  int64_t *count) {
  scanner->reads_binary = false;
  hcd_begin_record(scanner);
  HCD_TRY(hcd_scan_count(scanner, 0, things, numbers, count));
  HCD_TRY(hcd_end_record(scanner));
  hcd_rest_of_line(scanner);
  scanner->reads_binary = scanner->is_binary_file;
  return HCD_OK;
}

/* The node's entity, and its place on that if it is a curve or a surface. */
static hcd_status skip_parameters(hcd_gmsh *gmsh) {
  int64_t dimension = 0;
  int64_t entity = 0;
  HCD_TRY(hcd_gmsh_scan_dimension(gmsh, &dimension));
  HCD_TRY(hcd_gmsh_scan_tag(gmsh, &entity));
  return hcd_skip_numbers(gmsh->scanner, sizeof(double), "a parametric coordinate",
                          (int)dimension % 3);
}

hcd_status hcd_gmsh2_read_nodes(hcd_gmsh *gmsh, bool is_parametric) {
  hcd_scanner *scanner = gmsh->scanner;
  int64_t count = 0;
  HCD_TRY(scan_count_line(scanner, "nodes", 4, &count));
  HCD_RESERVE(&scanner->context->scratch, gmsh->draft->points, count);
  for (int64_t n = 0; n < count; n++) {
    hcd_begin_record(scanner);
    HCD_TRY(hcd_gmsh_scan_node_tag(gmsh, HCD_GMSH_INT));
    HCD_TRY(hcd_scan_point(scanner, 3, gmsh->draft));
    if (is_parametric)
      HCD_TRY(skip_parameters(gmsh));
    HCD_TRY(hcd_end_record(scanner));
  }
  return HCD_OK;
}

/* In a binary file, a run of elements shares its type and its count of tags. */
typedef struct element_run {
  const hcd_cell_form *form;
  int64_t count, tag_count;
} element_run;

static hcd_status read_run(hcd_gmsh *gmsh, int64_t elements_left, element_run *run) {
  HCD_TRY(hcd_gmsh_scan_form(gmsh, &run->form));
  run->count = 1;
  if (gmsh->scanner->reads_binary)
    HCD_TRY(hcd_scan_integer(gmsh->scanner, HCD_GMSH_INT, "the count of the next elements", 0,
                             elements_left, &run->count));
  return hcd_scan_count(gmsh->scanner, HCD_GMSH_INT, "tags", 1, &run->tag_count);
}

static hcd_status read_element(hcd_gmsh *gmsh, element_run *run) {
  hcd_scanner *scanner = gmsh->scanner;
  hcd_begin_record(scanner);
  hcd_draft_cell cell = {.where = scanner->token};
  int64_t number = 0;
  HCD_TRY(
      hcd_scan_integer(scanner, HCD_GMSH_INT, "the number of an element", 0, INT64_MAX, &number));
  if (!scanner->reads_binary)
    HCD_TRY(read_run(gmsh, 1, run));
  cell.form = run->form;
  for (int64_t t = 0; t < run->tag_count; t++) { /* those after the first two are partitions */
    int64_t tag = 0;
    HCD_TRY(hcd_gmsh_scan_tag(gmsh, &tag));
    if (t < 2)
      *(t == 0 ? &cell.physical : &cell.entity) = (int32_t)tag;
  }
  HCD_TRY(hcd_scan_cell(scanner, HCD_GMSH_INT, cell, gmsh->draft));
  return hcd_end_record(scanner);
}

hcd_status hcd_gmsh2_read_elements(hcd_gmsh *gmsh) {
  int64_t left = 0;
  HCD_TRY(scan_count_line(gmsh->scanner, "elements", 4, &left));
  HCD_RESERVE(&gmsh->scanner->context->scratch, gmsh->draft->cells, left);
  while (left > 0) {
    element_run run = {.count = 1};
    if (gmsh->scanner->reads_binary)
      HCD_TRY(read_run(gmsh, left, &run));
    for (int64_t n = 0; n < run.count; n++)
      HCD_TRY(read_element(gmsh, &run));
    left -= run.count;
  }
  return HCD_OK;
}
