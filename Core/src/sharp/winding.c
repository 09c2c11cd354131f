#include "sharp/winding.h"

/* From this many radii away, a box counts as its dipole. */
static const double FAR = 2.2;

enum { DEPTH_SAMPLES = 64 };

static hcd_dipole merged(hcd_dipole a, hcd_dipole b) {
  if (a.size == 0 || b.size == 0)
    return a.size == 0 ? b : a;
  const hcd_vec centre =
      hcd_add_scaled(a.centre, b.size / (a.size + b.size), hcd_subtract(b.centre, a.centre));
  return (hcd_dipole){centre, hcd_add(a.strength, b.strength), a.size + b.size,
                      hcd_max(a.radius + hcd_distance(a.centre, centre),
                              b.radius + hcd_distance(b.centre, centre))};
}

static void sum_dipoles(const hcd_winding *winding) {
  const hcd_box_tree *tree = winding->bodies->tree;
  for (hcd_index number = 2 * tree->first_leaf - 1; number > 0; number--) {
    const hcd_box *box = &tree->boxes[number];
    hcd_dipole sum = {0};
    if (number < tree->first_leaf)
      sum = merged(winding->dipoles[2 * (size_t)number], winding->dipoles[2 * (size_t)number + 1]);
    for (hcd_index item = box->begin; number >= tree->first_leaf && item < box->end; item++) {
      const hcd_triangle *face = &tree->triangles[item];
      if (winding->bodies->is_skin[item])
        sum = merged(sum, (hcd_dipole){hcd_middle_of(face), hcd_face_vector(winding->bodies, item),
                                       hcd_measure_of(face), 2.0 / 3 * hcd_longest_side(face)});
    }
    sum.radius = hcd_min(sum.radius,
                         hcd_distance(sum.centre, box->centre) + hcd_length(hcd_vec_of(box->half)));
    winding->dipoles[number] = sum;
  }
}

/* The share of all directions that a face takes up, by Van Oosterom and Strackee's formula. */
static double share_of(const hcd_bodies *bodies, hcd_index item, hcd_vec place) {
  const hcd_vec *corner = bodies->tree->triangles[item].corner;
  const hcd_vec a = hcd_subtract(corner[0], place);
  const hcd_vec b = hcd_subtract(corner[1], place);
  const hcd_vec c = hcd_subtract(corner[2], place);
  if (hcd_are_curves(bodies))
    return atan2(hcd_dot(hcd_cross(a, b), bodies->plane), hcd_dot(a, b)) / (2 * HCD_PI);
  const double la = hcd_length(a);
  const double lb = hcd_length(b);
  const double lc = hcd_length(c);
  return atan2(hcd_dot(hcd_cross(a, b), c),
               la * lb * lc + hcd_dot(a, b) * lc + hcd_dot(b, c) * la + hcd_dot(c, a) * lb) /
         (2 * HCD_PI);
}

static double winding_of_box(const hcd_winding *winding, hcd_index number, hcd_vec place) {
  const hcd_bodies *bodies = winding->bodies;
  const hcd_dipole *dipole = &winding->dipoles[number];
  const hcd_vec way = hcd_subtract(dipole->centre, place);
  const double squared = hcd_squared_length(way);
  if (dipole->size == 0)
    return 0;
  if (squared > FAR * FAR * dipole->radius * dipole->radius)
    return hcd_dot(way, dipole->strength) /
           (2 * HCD_PI * squared * (hcd_are_curves(bodies) ? 1 : 2 * sqrt(squared)));
  if (number < bodies->tree->first_leaf)
    return winding_of_box(winding, 2 * number, place) +
           winding_of_box(winding, 2 * number + 1, place);
  double sum = 0;
  for (hcd_index item = bodies->tree->boxes[number].begin; item < bodies->tree->boxes[number].end;
       item++)
    sum += bodies->is_skin[item] ? share_of(bodies, item, place) : 0;
  return sum;
}

double hcd_winding_number(const hcd_winding *winding, hcd_vec place) {
  return winding_of_box(winding, 1, place);
}

typedef struct nesting {
  hcd_index faces, seen;
  int depth; /* the fewest bodies round any sample just outside it: bodies may also overlap */
} nesting;

hcd_status hcd_prepare_winding(hcd_context *context, const hcd_bodies *bodies,
                               hcd_winding *winding) {
  const hcd_box_tree *tree = bodies->tree;
  nesting *nests = NULL;
  winding->bodies = bodies;
  HCD_NEW(&context->scratch, winding->dipoles, 2 * tree->first_leaf);
  HCD_NEW(&context->scratch, nests, tree->item_count);
  sum_dipoles(winding);
  for (hcd_index item = 0; item < tree->item_count; item++)
    nests[bodies->body_of[item]].faces++;
  for (hcd_index item = 0; item < tree->item_count; item++) {
    HCD_TRY(hcd_poll_at(context, 16 * (int64_t)item));
    nesting *nest = &nests[bodies->body_of[item]];
    if (!bodies->is_skin[item] || nest->seen++ % (nest->faces / DEPTH_SAMPLES + 1) != 0)
      continue;
    const hcd_triangle *face = &tree->triangles[item];
    const hcd_vec outside = hcd_add_scaled(hcd_middle_of(face), 1e-4 * hcd_longest_side(face),
                                           hcd_normalise(hcd_face_vector(bodies, item)));
    const int depth = (int)hcd_max(round(hcd_winding_number(winding, outside)), 0);
    nest->depth = nest->seen == 1 || depth < nest->depth ? depth : nest->depth;
  }
  for (hcd_index item = 0; item < tree->item_count; item++)
    if (nests[bodies->body_of[item]].depth % 2 == 1)
      hcd_turn_face(bodies, item);
  sum_dipoles(winding);
  return HCD_OK;
}
