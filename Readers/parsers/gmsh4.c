/* The entities, nodes and elements of MSH 4.1. An entity names the groups of its elements. */
#include "gmsh.h"

static hcd_status scan_count(hcd_gmsh *gmsh, const char *things, int numbers, int64_t *count) {
  return hcd_scan_count(gmsh->scanner, gmsh->size_bytes, things, numbers, count);
}

/* Reads a count, and that many tags. */
static hcd_status read_tags(hcd_gmsh *gmsh, bool are_physical) {
  int64_t count = 0;
  HCD_TRY(scan_count(gmsh, "tags", 1, &count));
  for (int64_t n = 0; n < count; n++) {
    int64_t tag = 0;
    HCD_TRY(hcd_gmsh_scan_tag(gmsh, &tag));
    if (are_physical)
      HCD_APPEND(&gmsh->scanner->context->scratch, gmsh->physicals, (int32_t)tag);
  }
  return HCD_OK;
}

static hcd_status add_entity(hcd_gmsh *gmsh, int64_t key, hcd_gmsh_entity entity) {
  hcd_context *context = gmsh->scanner->context;
  HCD_APPEND(&context->scratch, gmsh->entity_keys, key);
  HCD_APPEND(&context->scratch, gmsh->entities, entity);
  return hcd_draft_check_limit(context, gmsh->entities.count, "entities");
}

static hcd_status read_entity(hcd_gmsh *gmsh, int dimension, bool is_partitioned) {
  int64_t tag = 0;
  hcd_begin_record(gmsh->scanner);
  HCD_TRY(hcd_gmsh_scan_tag(gmsh, &tag));
  int64_t parent_dimension = dimension;
  int64_t parent = tag;
  if (is_partitioned) {
    HCD_TRY(hcd_gmsh_scan_dimension(gmsh, &parent_dimension));
    HCD_TRY(hcd_gmsh_scan_tag(gmsh, &parent));
    HCD_TRY(read_tags(gmsh, false));
  }
  HCD_TRY(hcd_skip_numbers(gmsh->scanner, sizeof(double), "a coordinate", dimension == 0 ? 3 : 6));
  /* The border of two partitions has the tags of the groups around it, of another dimension. */
  hcd_gmsh_entity entity = {(int32_t)parent, parent_dimension != dimension,
                            .first_physical = gmsh->physicals.count};
  HCD_TRY(read_tags(gmsh, true));
  entity.physical_count = gmsh->physicals.count - entity.first_physical;
  if (dimension > 0)
    HCD_TRY(read_tags(gmsh, false));
  HCD_TRY(hcd_end_record(gmsh->scanner));
  return add_entity(gmsh, hcd_gmsh_key(dimension, tag), entity);
}

static hcd_status read_ghost_entities(hcd_gmsh *gmsh) {
  int64_t count = 0;
  HCD_TRY(hcd_scan_integer(gmsh->scanner, gmsh->size_bytes, "a count", 0, INT64_MAX, &count));
  HCD_TRY(scan_count(gmsh, "ghost entities", 2, &count));
  for (int64_t n = 0; n < count; n++) {
    int64_t tag = 0;
    int64_t partition = 0;
    HCD_TRY(hcd_gmsh_scan_tag(gmsh, &tag));
    HCD_TRY(hcd_gmsh_scan_tag(gmsh, &partition));
    HCD_TRY(add_entity(gmsh, hcd_gmsh_key(0, tag), (hcd_gmsh_entity){.is_left_out = true}));
  }
  return HCD_OK;
}

hcd_status hcd_gmsh4_read_entities(hcd_gmsh *gmsh, bool is_partitioned) {
  const int64_t first_ghost = gmsh->entities.count;
  if (is_partitioned)
    HCD_TRY(read_ghost_entities(gmsh));
  int64_t counts[4] = {0};
  int highest = 0;
  for (int dimension = 0; dimension < 4; dimension++) {
    HCD_TRY(scan_count(gmsh, "entities", 5, &counts[dimension]));
    highest = counts[dimension] > 0 ? dimension : highest;
  }
  for (int64_t ghost = first_ghost; ghost < gmsh->entities.count; ghost++)
    gmsh->entity_keys.items[ghost] += hcd_gmsh_key(highest, 0); /* which the file leaves unsaid */
  for (int dimension = 0; dimension < 4; dimension++)
    for (int64_t n = 0; n < counts[dimension]; n++)
      HCD_TRY(read_entity(gmsh, dimension, is_partitioned));
  return HCD_OK;
}

/* Nodes and elements come in blocks, each on one entity. */
typedef struct section_header {
  int64_t block_count, total;
  const char *where;
} section_header;

static hcd_status read_header(hcd_gmsh *gmsh, const char *things, int numbers,
                              section_header *header) {
  hcd_begin_record(gmsh->scanner);
  HCD_TRY(scan_count(gmsh, "blocks", 4, &header->block_count));
  HCD_TRY(scan_count(gmsh, things, numbers, &header->total));
  header->where = gmsh->scanner->token;
  HCD_TRY(hcd_skip_numbers(gmsh->scanner, gmsh->size_bytes, "the range of the tags", 2));
  return hcd_end_record(gmsh->scanner);
}

static hcd_status check_total(const hcd_gmsh *gmsh, section_header header, int64_t found) {
  if (found != header.total)
    HCD_FAULT(gmsh->scanner, header.where,
              "the count is %lld, but the blocks below hold %lld. Mend the file, or save the mesh "
              "again.",
              (long long)header.total, (long long)found);
  return HCD_OK;
}

static hcd_status read_node_block(hcd_gmsh *gmsh) {
  hcd_scanner *scanner = gmsh->scanner;
  int64_t dimension = 0;
  int64_t entity = 0;
  int64_t is_parametric = 0;
  int64_t count = 0;
  hcd_begin_record(scanner);
  HCD_TRY(hcd_gmsh_scan_dimension(gmsh, &dimension));
  HCD_TRY(hcd_gmsh_scan_tag(gmsh, &entity));
  HCD_TRY(hcd_scan_integer(scanner, HCD_GMSH_INT, "the parametric flag", 0, 1, &is_parametric));
  HCD_TRY(scan_count(gmsh, "nodes", 4, &count));
  HCD_TRY(hcd_end_record(scanner));
  for (int64_t n = 0; n < count; n++)
    HCD_TRY(hcd_gmsh_scan_node_tag(gmsh, gmsh->size_bytes));
  for (int64_t n = 0; n < count; n++) {
    hcd_begin_record(scanner);
    HCD_TRY(hcd_scan_point(scanner, 3, gmsh->draft));
    HCD_TRY(hcd_skip_numbers(scanner, sizeof(double), "a parametric coordinate",
                             (int)(is_parametric * dimension)));
    HCD_TRY(hcd_end_record(scanner));
  }
  return HCD_OK;
}

hcd_status hcd_gmsh4_read_nodes(hcd_gmsh *gmsh) {
  const int64_t before = gmsh->draft->points.count;
  section_header header = {0};
  HCD_TRY(read_header(gmsh, "nodes", 4, &header));
  HCD_RESERVE(&gmsh->scanner->context->scratch, gmsh->draft->points, header.total);
  for (int64_t block = 0; block < header.block_count; block++)
    HCD_TRY(read_node_block(gmsh));
  return check_total(gmsh, header, gmsh->draft->points.count - before);
}

static hcd_status read_element_block(hcd_gmsh *gmsh) {
  hcd_scanner *scanner = gmsh->scanner;
  int64_t dimension = 0;
  int64_t entity = 0;
  int64_t count = 0;
  hcd_draft_cell cell = {0};
  hcd_begin_record(scanner);
  HCD_TRY(hcd_gmsh_scan_dimension(gmsh, &dimension));
  HCD_TRY(hcd_gmsh_scan_tag(gmsh, &entity));
  HCD_TRY(hcd_gmsh_scan_form(gmsh, &cell.form));
  if (cell.form->dimension != dimension)
    HCD_UNEXPECTED(scanner, "a type of element with its entity's dimension");
  HCD_TRY(scan_count(gmsh, "elements", 1 + cell.form->node_count, &count));
  HCD_TRY(hcd_end_record(scanner));
  HCD_RESERVE(&scanner->context->scratch, gmsh->draft->nodes, count * cell.form->node_count);
  cell.entity = (int32_t)entity;
  for (int64_t n = 0; n < count; n++) {
    int64_t number = 0;
    hcd_begin_record(scanner);
    cell.where = scanner->token;
    HCD_TRY(hcd_scan_integer(scanner, gmsh->size_bytes, "the number of an element", 0, INT64_MAX,
                             &number));
    HCD_TRY(hcd_scan_cell(scanner, gmsh->size_bytes, cell, gmsh->draft));
    HCD_TRY(hcd_end_record(scanner));
  }
  return HCD_OK;
}

hcd_status hcd_gmsh4_read_elements(hcd_gmsh *gmsh) {
  const int64_t before = gmsh->draft->cells.count;
  section_header header = {0};
  HCD_TRY(read_header(gmsh, "elements", 2, &header));
  HCD_RESERVE(&gmsh->scanner->context->scratch, gmsh->draft->cells, header.total);
  for (int64_t block = 0; block < header.block_count; block++)
    HCD_TRY(read_element_block(gmsh));
  return check_total(gmsh, header, gmsh->draft->cells.count - before);
}
