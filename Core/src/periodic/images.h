/* Which images of the wall a periodic mesh needs. */
#ifndef HCD_IMAGES_H
#define HCD_IMAGES_H

#include "base/bvh.h"
#include "base/motion.h"
#include "base/ranks.h"

typedef struct hcd_image_query {
  hcd_index point_count, wall_count; /* the wall has one triangle or more */
  const hcd_vec *points;
  const hcd_triangle *wall;
} hcd_image_query;

typedef HCD_LIST(hcd_motion) hcd_motions;

/* The motions of the wall that can be nearest to any rank's points. The first moves nothing, and
 * each comes with its inverse. */
hcd_status hcd_list_motions(hcd_arena *arena, const hcd_periods *given,
                            const hcd_image_query *query, hcd_motions *images);

#endif
