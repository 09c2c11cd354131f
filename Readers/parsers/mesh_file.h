/* Gmsh's and SU2's mesh files, as named blocks of cells. Nothing here prints or exits. */
#ifndef HCD_MESH_FILE_H
#define HCD_MESH_FILE_H

#include "hcd.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum hcd_file_format { HCD_FORMAT_GMSH, HCD_FORMAT_SU2 } hcd_file_format;

/* A physical group, a marker, or a zone's cells. It has only the points that it uses, in the file's
 * order. */
typedef struct hcd_file_block {
  const char *name; /* UTF-8 */
  int32_t zone;     /* from 0; the blocks of a zone follow each other */
  int32_t number;   /* of the group, or of the marker from 1; 0 for other cells */
  int64_t point_count, cell_count;
  double *points;     /* 3 * point_count */
  int64_t *point_ids; /* point_count: equal where blocks share a point */
  uint8_t *types;     /* cell_count: VTK's cell types */
  int32_t *entities;  /* cell_count: Gmsh's elementary entities */
  int64_t *starts;    /* cell_count + 1, into `nodes` */
  hcd_index *nodes;   /* in VTK's order */
} hcd_file_block;

typedef struct hcd_mesh_file {
  int32_t zone_count, block_count;
  hcd_file_block *blocks;
  const char *warning; /* or NULL */
} hcd_mesh_file;

/* A failure leaves `*file` NULL, and in the context the cause with its line or byte. */
hcd_status hcd_mesh_file_read(hcd_context *context, hcd_file_format format, const char *path,
                              hcd_mesh_file **file);

/* The same for a file's contents. */
hcd_status hcd_mesh_file_parse(hcd_context *context, hcd_file_format format, const char *bytes,
                               size_t size, hcd_mesh_file **file);

void hcd_mesh_file_destroy(hcd_mesh_file *file);

#ifdef __cplusplus
}
#endif

#endif
