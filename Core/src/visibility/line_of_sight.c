/* Tests a segment against the blockers. */
#include "visibility/line_of_sight.h"

/* Facets overlap by this share, so that no segment slips between two. */
static const double OVERLAP = 1e-7;

/* No two blockers have moved farther apart than this share of a facet. */
static const double PROBE_DEPTH = 0.2;

/* Gives the share of the segment at which it does, or 0. */
static double crosses(const hcd_mesh *mesh, const hcd_triangle *facet, hcd_vec start,
                      hcd_vec offset) {
  const hcd_vec first = hcd_subtract(facet->corner[1], facet->corner[0]);
  const hcd_vec second =
      mesh->dimension == 2 ? mesh->normal : hcd_subtract(facet->corner[2], facet->corner[0]);
  const hcd_vec to_facet = hcd_subtract(facet->corner[0], start);
  const hcd_vec normal = hcd_cross(first, second);
  const double speed = hcd_dot(offset, normal);
  const double time = hcd_dot(to_facet, normal) / speed;
  if (!(time > 0 && time < 1))
    return 0;
  const hcd_vec swept = hcd_cross(to_facet, offset);
  const double along_first = hcd_dot(swept, second) / speed;
  const double along_second = mesh->dimension == 2 ? 0 : -hcd_dot(swept, first) / speed;
  const bool is_inside = along_first >= -OVERLAP && along_second >= -OVERLAP &&
                         along_first + along_second <= 1 + OVERLAP;
  return is_inside ? time : 0;
}

/* A free wall may run up to a facet's size outside the mesh. A segment may leave for that last
 * stretch, if it does not come back in. */
typedef struct excursion {
  bool has_left, has_entered;
} excursion;

typedef struct sight_line {
  const hcd_sight *sight;
  hcd_vec start, offset;
  /* A place just inside the mesh from the start. It tells on which side of an obstacle of zero
   * thickness the line begins. */
  hcd_vec inside;
  excursion *outside; /* NULL where the segment must not leave */
} sight_line;

/* Looks back along the normal, from where a segment has left the mesh. */
typedef struct exit_probe {
  const hcd_sight *sight;
  const hcd_blocker *exit;
  hcd_vec start, offset;
  double height; /* of the blocker over its facet */
} exit_probe;

static bool is_back_of_exit(const void *data, hcd_index item) {
  const exit_probe *probe = data;
  const hcd_blocker *back = &probe->sight->blockers[item];
  return hcd_dot(back->outward, probe->exit->outward) < 0 &&
         hcd_dot(hcd_subtract(back->origin, probe->exit->origin), probe->exit->outward) >
             -probe->height &&
         crosses(probe->sight->mesh, &probe->sight->tree.triangles[item], probe->start,
                 probe->offset) > 0;
}

/* The two blockers of an obstacle of zero thickness have moved past each other, so a segment that
 * starts on it crosses only one. */
static bool is_sheet(const sight_line *line, hcd_index item, double time) {
  const hcd_sight *sight = line->sight;
  const hcd_blocker *exit = &sight->blockers[item];
  const hcd_vec place = hcd_add_scaled(line->start, time, line->offset);
  const hcd_vec offset =
      hcd_scale(-PROBE_DEPTH * hcd_longest_side(&sight->tree.triangles[item]), exit->outward);
  const exit_probe probe = {sight, exit, place, offset,
                            hcd_dot(hcd_subtract(place, exit->origin), exit->outward)};
  return hcd_any_near_segment(&sight->tree, place, offset, OVERLAP * hcd_length(offset),
                              is_back_of_exit, &probe);
}

static bool leaves_through(const void *data, hcd_index item) {
  const sight_line *line = data;
  const hcd_triangle *facet = &line->sight->tree.triangles[item];
  const double time = crosses(line->sight->mesh, facet, line->start, line->offset);
  if (time == 0)
    return false;
  const hcd_blocker *blocker = &line->sight->blockers[item];
  const double speed = hcd_dot(line->offset, blocker->outward);
  const bool leaves =
      speed > 0 && hcd_dot(hcd_subtract(line->inside, blocker->origin), blocker->outward) < 0;
  if (!line->outside || (leaves && (1 - time) * hcd_length(line->offset) > hcd_longest_side(facet)))
    return leaves;
  line->outside->has_left |= leaves;
  line->outside->has_entered |= speed < 0 || (leaves && is_sheet(line, item, time));
  return line->outside->has_left && line->outside->has_entered;
}

static hcd_index find_blocker(const sight_line *line, hcd_index guessed_box) {
  const double margin = 2 * line->sight->mesh->flatness + OVERLAP * hcd_length(line->offset);
  return hcd_find_near_segment(
      &line->sight->tree,
      &(hcd_segment_query){line->start, line->offset, margin, leaves_through, line}, guessed_box);
}

static sight_line moved_line(const sight_line *line, const hcd_motion *motion) {
  return motion ? (sight_line){line->sight, hcd_move(motion, line->start),
                               hcd_turn(motion, line->offset), hcd_move(motion, line->inside),
                               line->outside}
                : *line;
}

bool hcd_is_in_sight(const hcd_sight *sight, hcd_index point, hcd_vec start,
                     const hcd_nearest *nearest, hcd_index *hiding_box) {
  const hcd_wall_tree *walls = sight->walls;
  const bool is_free = walls->is_free[nearest->item];
  const bool is_shifted = sight->shifts && point != HCD_NONE && sight->mesh->on_boundary[point];
  excursion outside = {0};
  const sight_line line = {sight, start, nearest->offset,
                           is_shifted ? hcd_subtract(start, sight->shifts[point]) : start,
                           is_free && sight->mesh->dimension == 3 ? &outside : NULL};
  const sight_line at_wall = moved_line(&line, nearest->image);
  if (!is_free && hcd_dot(at_wall.offset, walls->outwards[nearest->item]) <= 0 &&
      !hcd_can_arrive(sight, nearest->item, hcd_add(at_wall.start, at_wall.offset), at_wall.offset))
    return false;
  if (sight->tree.item_count == 0)
    return true;
  *hiding_box = find_blocker(&line, *hiding_box);
  if (*hiding_box)
    return false;
  for (int k = 0; k < walls->image_count; k++) { /* the boundary has images too */
    const sight_line image = moved_line(&line, &walls->images[k]);
    if (find_blocker(&image, 0))
      return false;
  }
  return true;
}
