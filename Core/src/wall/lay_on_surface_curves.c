/* Puts points and segments on the nearest places of the surface. The middle of a segment finds its
 * cell, the cell takes what it can, and the two remainders go the same way. */
#include "base/closest_point.h"
#include "wall/lay_on_surface_steps.h"

/* A remainder shorter than this, in cells, is rounding. */
static const double LEAST_PIECE = 1e-9;

/* In a hollow of the rim the next edge is a little nearer, so this much farther will do. */
static const double NEARLY_NEAREST = 1.1;

static hcd_nearest_item land(const hcd_laying *job, hcd_vec place) {
  return hcd_find_nearest_item(&job->tree, NULL, place, 0, INFINITY);
}

typedef struct segment {
  hcd_vec a, b;
  int32_t label;
} segment;

static hcd_vec place_at(const segment *line, double share) {
  return hcd_place_along(line->a, line->b, share);
}

/* The side or the corner of a cell that is nearest to a place beside it. */
typedef struct border {
  hcd_vec start, end;
  bool is_on_rim;
  bool is_periodic; /* the place lies beyond a periodic side */
} border;

static bool is_beyond_side(const hcd_laying *job, const hcd_index ends[2], hcd_vec place) {
  const hcd_mesh *mesh = job->mesh;
  const hcd_keyed_list *sides = &job->sides_by_point;
  const hcd_vec offset = hcd_subtract(place, mesh->points[ends[0]]);
  for (int64_t k = hcd_lower_bound(sides, (uint64_t)ends[0]);
       k < sides->count && sides->items[k].key == (uint64_t)ends[0]; k++) {
    const hcd_facet *side = &mesh->facets[sides->items[k].item];
    if ((side->point[0] == ends[1] || side->point[1] == ends[1]) &&
        hcd_dot(offset, hcd_outward_normal(mesh, side)) > job->noise)
      return true;
  }
  return false;
}

static border nearest_border(const hcd_laying *job, hcd_index item, hcd_vec place) {
  const hcd_mesh *mesh = job->mesh;
  const hcd_index *point = mesh->cells[job->cells[job->tree.given_as[item]]].point;
  border best = {0};
  double least = INFINITY;
  for (int k = 0; k < 3; k++) {
    hcd_index ends[2] = {point[k], point[(k + 1) % 3]};
    const hcd_vec to_start = hcd_subtract(mesh->points[ends[0]], place);
    const hcd_vec to_end = hcd_subtract(mesh->points[ends[1]], place);
    const double distance = hcd_length(hcd_offset_to_segment(to_start, to_end));
    if (distance >= least)
      continue;
    least = distance;
    if (hcd_dot(to_start, hcd_subtract(to_end, to_start)) > 0)
      ends[1] = ends[0];
    else if (hcd_dot(to_end, hcd_subtract(to_start, to_end)) > 0)
      ends[0] = ends[1];
    best = (border){mesh->points[ends[0]], mesh->points[ends[1]],
                    mesh->on_boundary[ends[0]] && mesh->on_boundary[ends[1]],
                    is_beyond_side(job, ends, place)};
  }
  return best;
}

static hcd_vec offset_to_border(const border *side, hcd_vec place) {
  return hcd_offset_to_segment(hcd_subtract(side->start, place), hcd_subtract(side->end, place));
}

static hcd_span clip_to_side(hcd_span span, const segment *line, const border *side) {
  const hcd_vec along = hcd_subtract(side->end, side->start);
  span = hcd_clip_span(span, hcd_dot(hcd_subtract(line->a, side->start), along),
                       hcd_dot(hcd_subtract(line->b, side->start), along));
  return hcd_clip_span(span, hcd_dot(hcd_subtract(side->end, line->a), along),
                       hcd_dot(hcd_subtract(side->end, line->b), along));
}

/* Lays a span on a cell's border, if that is the nearest place for both its ends. */
static hcd_status lay_on_border(hcd_laying *job, const segment *line, hcd_span span, hcd_index item,
                                const border *side, bool *is_laid) {
  const hcd_triangle *cell = &job->tree.triangles[item];
  const hcd_vec normal = hcd_unit_normal_of(cell);
  hcd_outside_piece piece = {.end = {place_at(line, span.from), place_at(line, span.to)}};
  hcd_vec offset[2];
  *is_laid = false;
  for (int k = 0; k < 2; k++) {
    offset[k] = offset_to_border(side, piece.end[k]);
    if (hcd_length(offset[k]) > NEARLY_NEAREST * hcd_length(land(job, piece.end[k]).offset) +
                                    LEAST_PIECE * hcd_longest_side(cell) + job->noise)
      return HCD_OK;
    piece.overshoot[k] = hcd_length(hcd_add_scaled(offset[k], -hcd_dot(offset[k], normal), normal));
  }
  *is_laid = true;
  if (side->is_periodic) /* the mesh goes on there, and takes the piece's image */
    return HCD_OK;
  piece.laid = hcd_part_in(job, item, hcd_add(piece.end[0], offset[0]),
                           hcd_add(piece.end[1], offset[1]), line->label);
  if (side->is_on_rim)
    HCD_APPEND(job->work, job->outside, piece);
  else
    HCD_APPEND(job->work, job->laid, piece.laid);
  return HCD_OK;
}

/* The part of a span that lies over a cell, and no farther from it than `reach`. */
static hcd_span clip_to_cell(hcd_span span, const segment *line, const hcd_triangle *cell,
                             double reach) {
  const hcd_vec normal = hcd_unit_normal_of(cell);
  const double at_a = hcd_dot(hcd_subtract(line->a, cell->corner[0]), normal);
  const double at_b = hcd_dot(hcd_subtract(line->b, cell->corner[0]), normal);
  span = hcd_clip_span(span, reach - at_a, reach - at_b);
  span = hcd_clip_span(span, reach + at_a, reach + at_b);
  return hcd_clip_to_prism(span, line->a, line->b, cell,
                           HCD_ARITHMETIC_ERROR * hcd_length(line->a));
}

/* Widens a part of a span to hold `middle`, and to leave no remainder under `least`. */
static hcd_span widen(hcd_span part, hcd_span span, double middle, double least) {
  return (hcd_span){part.from - span.from > least ? hcd_min(part.from, middle) : span.from,
                    span.to - part.to > least ? hcd_max(part.to, middle) : span.to};
}

static hcd_status lay_span(hcd_laying *job, const segment *line, hcd_span span) {
  const double middle = (span.from + span.to) / 2;
  const hcd_vec place = place_at(line, middle);
  const hcd_nearest_item nearest = land(job, place);
  const double gap = hcd_length(nearest.offset);
  const hcd_triangle *cell = &job->tree.triangles[nearest.item];
  const double reach = hcd_longest_side(cell);
  const double length = hcd_distance(line->a, line->b);
  const double least = (LEAST_PIECE * reach + 4 * HCD_ARITHMETIC_ERROR * job->mesh->size) / length +
                       HCD_ARITHMETIC_ERROR;
  const bool is_tiny = span.to - span.from <= least;

  hcd_span taken = {middle, middle};
  if (gap > reach) {
    if (is_tiny || !((span.to - span.from) * length > gap / 2))
      return HCD_OK;
  } else {
    const hcd_span over = clip_to_cell(span, line, cell, reach);
    const bool is_over = over.from <= middle && middle <= over.to;
    if (is_tiny && !is_over && nearest_border(job, nearest.item, place).is_periodic)
      return HCD_OK;
    if (is_tiny || is_over) {
      taken = is_tiny ? span : widen(over, span, middle, least);
      HCD_APPEND(job->work, job->laid,
                 hcd_part_in(job, nearest.item, place_at(line, taken.from),
                             place_at(line, taken.to), line->label));
    } else {
      const border side = nearest_border(job, nearest.item, place);
      const hcd_span beside = widen(clip_to_side(span, line, &side), span, middle, least);
      bool is_laid = false;
      HCD_TRY(lay_on_border(job, line, beside, nearest.item, &side, &is_laid));
      taken = is_laid ? beside : taken;
    }
  }
  if (taken.from > span.from)
    HCD_TRY(lay_span(job, line, (hcd_span){span.from, taken.from}));
  return taken.to < span.to ? lay_span(job, line, (hcd_span){taken.to, span.to}) : HCD_OK;
}

hcd_status hcd_lay_segment(hcd_laying *job, hcd_vec a, hcd_vec b, int32_t label) {
  return lay_span(job, &(segment){a, b, label}, (hcd_span){0, 1});
}
