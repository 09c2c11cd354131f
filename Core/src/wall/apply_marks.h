/* Carries the marks over to the split mesh. */
#ifndef HCD_APPLY_MARKS_H
#define HCD_APPLY_MARKS_H

#include "wall/marks.h"

/* Closes the obstacles, joins the periodic sides, connects the ranks and fills the wall. The mesh's
 * periods are set, and its input is the grid's points. `free_shapes` are those of all ranks. */
hcd_status hcd_apply_marks(hcd_marks *marks, const hcd_wall_shapes *free_shapes, hcd_mesh *mesh,
                           hcd_wall *wall, hcd_warnings *warnings);

/* Gives the wall the free shapes that can matter to the mesh, scaled by `to_mesh`. */
hcd_status hcd_take_free_shapes(hcd_wall *wall, const hcd_wall_shapes *shapes, double to_mesh,
                                hcd_warnings *warnings);

#endif
