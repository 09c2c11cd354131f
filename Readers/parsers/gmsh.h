/* Gmsh's MSH format, versions 2.2 and 4.1: what the files of its parser share. */
#ifndef HCD_GMSH_H
#define HCD_GMSH_H

#include "draft.h"

enum { HCD_GMSH_INT = 4, HCD_GMSH_LAST_TYPE = 137 };

/* A point, curve, surface or volume of version 4.1. Its elements are in its physical groups. */
typedef struct hcd_gmsh_entity {
  int32_t tag;      /* in a partitioned mesh, that of the entity that it was cut from */
  bool is_left_out; /* a border of two partitions, or the ghost cells of one */
  int64_t first_physical, physical_count;
} hcd_gmsh_entity;

typedef struct hcd_gmsh {
  hcd_scanner *scanner;
  hcd_draft *draft;
  int version;    /* 2 or 4 */
  int size_bytes; /* of the writer's size_t */
  hcd_cell_form *forms[HCD_GMSH_LAST_TYPE + 1];
  bool has_incomplete_elements;     /* of order 3 or 4, which VTK does not have */
  HCD_LIST(const char *) node_tags; /* where each stands in the file */
  HCD_LIST(hcd_text) names;
  HCD_LIST(hcd_gmsh_entity) entities;
  HCD_LIST(int64_t) name_keys, entity_keys;
  HCD_LIST(int32_t) physicals; /* negative where the group turns the entity over */
} hcd_gmsh;

hcd_status hcd_parse_gmsh(hcd_scanner *scanner, hcd_draft *draft);

/* Tags count apart in each dimension. */
static inline int64_t hcd_gmsh_key(int64_t dimension, int64_t tag) {
  return 4 * tag + dimension;
}

static inline hcd_status hcd_gmsh_scan_tag(hcd_gmsh *gmsh, int64_t *tag) {
  return hcd_scan_integer(gmsh->scanner, HCD_GMSH_INT, "a tag", -INT32_MAX, INT32_MAX, tag);
}

static inline hcd_status hcd_gmsh_scan_dimension(hcd_gmsh *gmsh, int64_t *dimension) {
  return hcd_scan_integer(gmsh->scanner, HCD_GMSH_INT, "a dimension", 0, 3, dimension);
}

hcd_status hcd_gmsh_scan_node_tag(hcd_gmsh *gmsh, int bytes);

/* The sections, from the line after their names. */
hcd_status hcd_gmsh2_read_nodes(hcd_gmsh *gmsh, bool is_parametric);
hcd_status hcd_gmsh2_read_elements(hcd_gmsh *gmsh);
hcd_status hcd_gmsh4_read_entities(hcd_gmsh *gmsh, bool is_partitioned);
hcd_status hcd_gmsh4_read_nodes(hcd_gmsh *gmsh);
hcd_status hcd_gmsh4_read_elements(hcd_gmsh *gmsh);

/* Reads an element's type. */
hcd_status hcd_gmsh_scan_form(hcd_gmsh *gmsh, const hcd_cell_form **form);

/* Makes every element linear, so that all still meet face to face. */
void hcd_gmsh_keep_corners(hcd_gmsh *gmsh);

/* Sorts the cells into physical groups, and makes up groups for those of none. */
hcd_status hcd_gmsh_make_groups(hcd_gmsh *gmsh);

#endif
