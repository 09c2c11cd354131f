/* Points whose cells lie on other ranks. */
#ifndef HCD_FOREIGN_POINTS_H
#define HCD_FOREIGN_POINTS_H

#include "mesh/mesh.h"

typedef struct hcd_named_point {
  int64_t id;
  hcd_vec place;   /* in the mesh's unit */
  hcd_index input; /* its number in the input, or HCD_NONE */
} hcd_named_point;

/* Gives the points their ids, from one for each point of the input. */
hcd_status hcd_name_points(hcd_mesh *mesh, const int64_t *ids);

/* Appends points that have no cell here, but whose values are needed. */
hcd_status hcd_add_lone_points(hcd_mesh *mesh, hcd_index count, const hcd_named_point *points);

/* The points by their ids, in scratch memory. */
hcd_status hcd_sort_ids(const hcd_mesh *mesh, hcd_keyed_list *ids);

/* Tells each owner which of its points this rank has copies of. All points must be there. */
hcd_status hcd_connect_ranks(hcd_mesh *mesh);

#endif
