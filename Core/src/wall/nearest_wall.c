#include "wall/nearest_wall.h"

#include "base/closest_point.h"
#include "periodic/images.h"

hcd_status hcd_build_wall_tree(hcd_arena *arena, const hcd_wall_shapes *shapes,
                               hcd_wall_tree *walls) {
  const hcd_index count = (hcd_index)shapes->count;
  *walls = (hcd_wall_tree){0};
  HCD_TRY(hcd_build_bvh_of(arena, count, shapes->items, sizeof *shapes->items, &walls->tree));
  HCD_NEW(arena, walls->outwards, count);
  HCD_NEW(arena, walls->labels, count);
  HCD_NEW(arena, walls->is_free, count);
  for (hcd_index item = 0; item < count; item++) {
    const hcd_wall_shape *shape = &shapes->items[walls->tree.given_as[item]];
    walls->outwards[item] = shape->outward;
    walls->labels[item] = shape->label;
    walls->is_free[item] = shape->is_free;
  }
  return HCD_OK;
}

hcd_status hcd_list_images(hcd_arena *arena, const hcd_periods *periods, hcd_index point_count,
                           const hcd_vec *points, hcd_wall_tree *walls) {
  if (periods->count == 0 || walls->tree.item_count == 0)
    return HCD_OK;
  const hcd_image_query query = {point_count, walls->tree.item_count, points,
                                 walls->tree.triangles};
  hcd_motions images;
  HCD_TRY(hcd_list_motions(arena, periods, &query, &images));
  walls->images = &images.items[1];
  walls->image_count = (int)images.count - 1;
  return HCD_OK;
}

hcd_nearest hcd_find_nearest_within(const hcd_wall_tree *walls, hcd_vec point,
                                    hcd_index guessed_leaf, double reach) {
  hcd_nearest_item best =
      hcd_find_nearest_item(&walls->tree, walls->outwards, point, guessed_leaf, reach * reach);
  const hcd_motion *image = NULL;
  for (int k = 0; k < walls->image_count; k++) {
    const hcd_nearest_item found = hcd_find_nearest_item(
        &walls->tree, walls->outwards, hcd_move(&walls->images[k], point), best.leaf, best.squared);
    if (found.item != HCD_NONE) {
      best = found;
      image = &walls->images[k];
    }
  }
  return (hcd_nearest){image ? hcd_turn_back(image, best.offset) : best.offset, best.item,
                       best.leaf, image};
}
