/* Along an edge e, u rises by r, and the direction g at each end gives a second difference:
 * 2 (r - g_i.e) and 2 (g_j.e - r). They agree where u is smooth. Where the directions run into each
 * other, a ridge crosses the edge, and each side's wave is continued across it on its own. */
#include "marching/facet_update.h"

#include "marching/hopf_lax_quadratic.h"

/* Directions that close in along an edge by more than this angle belong to two waves. */
static const double RIDGE_ANGLE = 0.1;

/* A bend is at most this many times the smaller of its two estimates. At a rim, where paths turn,
 * the other one is far too large. */
static const double BEND_LIMIT = 2;

/* For the error of the directions, u may sag below a corner's tangent plane by this share of the
 * path's length. */
static const double PLANE_SLACK = 0.007;

/* Each corner of a wave has this weight at least, so that a place on none still gets a direction.
 */
static const double LEAST_WEIGHT = 1e-12;

/* The corners of a facet that have a distance. */
typedef struct front_piece {
  int count;
  hcd_index point[3];
  hcd_vec direction[3];
  hcd_quadratic shape;
  bool has_ridge[3]; /* from corner k to the next */
} front_piece;

static int next_corner(int k) {
  return k == 2 ? 0 : k + 1;
}

static inline void measure_edge(const hcd_sharp *sharp, front_piece *piece, int i) {
  const int j = next_corner(i);
  hcd_quadratic *shape = &piece->shape;
  const hcd_vec edge = hcd_subtract(shape->to_x[i], shape->to_x[j]);
  const double length = hcd_length(edge);
  const double rise = shape->u[j] - shape->u[i];
  const double at_i = 2 * (rise - hcd_dot(piece->direction[i], edge));
  const double at_j = 2 * (hcd_dot(piece->direction[j], edge) - rise);
  double mean = (at_i + at_j) / 2;
  const bool is_one_wall = sharp->labels[piece->point[i]] == sharp->labels[piece->point[j]];
  piece->has_ridge[i] = mean < (is_one_wall ? -RIDGE_ANGLE : -HCD_TIE) * length;
  if (piece->has_ridge[i] || !(at_i * at_j > 0))
    return;
  /* A parabola sags less than a fan of rays with the same end slopes, by cos^2(turn / 4). */
  mean *= 1 + hcd_squared_length(hcd_subtract(piece->direction[j], piece->direction[i])) / 16;
  const double size = hcd_min(fabs(mean), BEND_LIMIT * hcd_min(fabs(at_i), fabs(at_j)));
  /* No slope may pass 1, or thin cells would lower one another layer by layer. */
  shape->bend[i] = copysign(hcd_min(size, 2 * hcd_positive_part(length - fabs(rise))), mean);
  shape->skew[i] = shape->bend[i] * (at_i - at_j) / (at_i + at_j);
}

static void gather_piece(const hcd_sharp *sharp, hcd_vec x, const hcd_index facet[3],
                         front_piece *piece) {
  int count = 0;
  for (int k = 0; k < (facet[1] == facet[2] ? 2 : 3); k++)
    if (sharp->distance[facet[k]] < INFINITY)
      piece->point[count++] = facet[k];
  piece->count = count;
  for (int k = 0; k < 3 && count > 0; k++) {
    const hcd_index point = piece->point[k] = piece->point[k < count ? k : 0];
    piece->direction[k] = sharp->direction[point];
    piece->shape.to_x[k] = hcd_subtract(x, sharp->mesh->points[point]);
    piece->shape.u[k] = sharp->distance[point];
    piece->shape.bend[k] = piece->shape.skew[k] = 0;
    piece->has_ridge[k] = false;
  }
  for (int k = 0; k < (count == 3 ? 3 : count - 1); k++)
    measure_edge(sharp, piece, k);
}

/* The corners on the same side of every ridge as corner k, as bits. */
static unsigned wave_of(const front_piece *piece, int k) {
  unsigned across = 0;
  for (int edge = 0; edge < 3; edge++) {
    const unsigned ends = 1U << edge | 1U << next_corner(edge);
    across |= piece->has_ridge[edge] && ends >> k & 1 ? ends ^ 1U << k : 0;
  }
  return ((1U << piece->count) - 1) & ~across;
}

/* Raises the corners outside a wave to its tangent planes. */
static hcd_quadratic continue_wave(const front_piece *piece, unsigned wave) {
  hcd_quadratic shape = piece->shape;
  for (int j = 0; j < piece->count; j++) {
    if (wave >> j & 1)
      continue;
    const int last = next_corner(next_corner(j));
    shape.bend[j] = shape.skew[j] = shape.bend[last] = shape.skew[last] = 0;
    for (int i = 0; i < piece->count; i++)
      if (wave >> i & 1)
        shape.u[j] =
            hcd_max(shape.u[j], shape.u[i] + hcd_dot(piece->direction[i],
                                                     hcd_subtract(shape.to_x[i], shape.to_x[j])));
  }
  return shape;
}

static hcd_vec blend(const hcd_vec vectors[3], const double weight[3]) {
  return hcd_add_scaled(hcd_add_scaled(hcd_scale(weight[0], vectors[0]), weight[1], vectors[1]),
                        weight[2], vectors[2]);
}

/* That of the wave's heaviest corner; of equal ones, the lowest. */
static int32_t label_of(const hcd_sharp *sharp, const front_piece *piece, unsigned wave,
                        const double weight[3]) {
  double heaviest = -1;
  int32_t label = HCD_NO_LABEL;
  for (int k = 0; k < 3; k++) {
    const int32_t own = sharp->labels[piece->point[k]];
    if (wave >> k & 1 && weight[k] > heaviest + (own < label ? -HCD_TIE : HCD_TIE)) {
      heaviest = weight[k];
      label = own;
    }
  }
  return label;
}

typedef struct wave_on_piece {
  const hcd_sharp *sharp;
  const front_piece *piece;
  const hcd_quadratic *shape;
  unsigned corners;
  double sag_limit;
} wave_on_piece;

/* Thin cells hand any excess of sag on from layer to layer, so it is bounded. */
static double bounded_value(const wave_on_piece *wave, const double weight[3], hcd_vec leg,
                            double length) {
  const hcd_quadratic *shape = wave->shape;
  double linear = 0;
  double highest_plane = -INFINITY;
  for (int k = 0; k < 3; k++) {
    const double plane =
        shape->u[k] + hcd_dot(wave->piece->direction[k], hcd_subtract(shape->to_x[k], leg));
    highest_plane = wave->corners >> k & 1 ? hcd_max(plane, highest_plane) : highest_plane;
    linear += weight[k] * shape->u[k];
  }
  const double deepest = hcd_min(wave->sag_limit * length,
                                 hcd_positive_part(linear - highest_plane) + PLANE_SLACK * length);
  return hcd_max(hcd_value_on_facet(shape, weight), linear - deepest);
}

/* The value is always taken at a y on the facet, so a poor y can only make it too high. */
static void try_path(const wave_on_piece *wave, const double weight[3], hcd_arrival *best) {
  const hcd_vec leg = blend(wave->shape->to_x, weight);
  const double length = hcd_length(leg);
  const double value = bounded_value(wave, weight, leg, length) + length;
  if (!(hcd_cost_of_path(value, leg) < hcd_cost_of_path(best->value, best->leg)))
    return;
  const hcd_index *point = wave->piece->point;
  *best = (hcd_arrival){value,
                        leg,
                        {point[0], point[1], point[2]},
                        {weight[0], weight[1], weight[2]},
                        label_of(wave->sharp, wave->piece, wave->corners, weight),
                        ~wave->corners};
}

static void arrive_with_wave(const wave_on_piece *wave, hcd_arrival *best) {
  const int count = wave->piece->count;
  double weight[3] = {-1, -1, -1};
  if (count == 3 && hcd_best_in_plane(wave->shape, weight) && weight[0] >= 0 && weight[1] >= 0 &&
      weight[2] >= 0) {
    try_path(wave, weight, best);
    return;
  }
  /* The cost is convex, so it is least on an edge that the plane's best y lies beyond. */
  for (int k = 0; k < (count == 3 ? 3 : 1); k++) {
    if (weight[next_corner(next_corner(k))] >= 0)
      continue;
    double on_edge[3] = {0};
    on_edge[next_corner(k)] = count > 1 ? hcd_best_on_edge(wave->shape, k) : 0;
    on_edge[k] = 1 - on_edge[next_corner(k)];
    try_path(wave, on_edge, best);
  }
}

void hcd_arrive_from_facet(const hcd_sharp *sharp, hcd_vec x, const hcd_index facet[3],
                           double sag_limit, hcd_arrival *best) {
  front_piece piece;
  gather_piece(sharp, x, facet, &piece);
  if (piece.count == 0)
    return;
  if (!piece.has_ridge[0] && !piece.has_ridge[1] && !piece.has_ridge[2]) {
    arrive_with_wave(&(wave_on_piece){sharp, &piece, &piece.shape, wave_of(&piece, 0), sag_limit},
                     best);
    return;
  }
  unsigned tried = 0;
  for (int k = 0; k < piece.count; k++) {
    const unsigned wave = wave_of(&piece, k);
    if (tried >> wave & 1)
      continue;
    tried |= 1U << wave;
    const hcd_quadratic shape = continue_wave(&piece, wave);
    arrive_with_wave(&(wave_on_piece){sharp, &piece, &shape, wave, sag_limit}, best);
  }
}

hcd_arrival hcd_arrive_on_facet(const hcd_sharp *sharp, const hcd_index facet[3],
                                const double weight[3]) {
  hcd_arrival best = {.value = INFINITY};
  front_piece piece;
  gather_piece(sharp, sharp->mesh->points[facet[0]], facet, &piece);
  if (piece.count < (facet[1] == facet[2] ? 2 : 3))
    return best;
  const double w[3] = {weight[0], weight[1] + (piece.count == 2 ? weight[2] : 0),
                       piece.count == 2 ? 0 : weight[2]};
  for (int k = 0; k < piece.count; k++) {
    const unsigned wave = wave_of(&piece, k);
    const hcd_quadratic shape = continue_wave(&piece, wave);
    const double value = hcd_value_on_facet(&shape, w);
    double within[3];
    for (int j = 0; j < 3; j++) /* the place may lie at a corner outside the wave */
      within[j] = wave >> j & 1 ? w[j] + LEAST_WEIGHT : 0;
    const hcd_vec leg = hcd_normalise(blend(piece.direction, within));
    if (hcd_cost_of_path(value, leg) < hcd_cost_of_path(best.value, best.leg))
      best = (hcd_arrival){value,
                           leg,
                           {piece.point[0], piece.point[1], piece.point[2]},
                           {w[0], w[1], w[2]},
                           label_of(sharp, &piece, wave, w),
                           ~wave};
  }
  return best;
}
