/* Both programs list the corners, then the inner nodes of each edge, of each face, and of the body.
 * They differ in the order and direction of the edges and faces. And where Gmsh numbers the inner
 * nodes as a smaller element of the same shape, VTK does so only for simplices, and else by rows.
 */
#include "node_order.h"

#include <stdbool.h>
#include <string.h>

static const struct {
  const char *corners;  /* their places at order 1 */
  int inner_order_less; /* the inner nodes make an element of an order so much lower */
  const char *parts[2]; /* the corners of each edge and face, for Gmsh and for VTK */
} SHAPES[] = {
    [HCD_ELEMENT_POINT] = {"000", 1, {"", ""}},
    [HCD_ELEMENT_LINE] = {"000 100", 2, {"", ""}},
    [HCD_ELEMENT_TRIANGLE] = {"000 100 010", 3, {"01 12 20", "01 12 20"}},
    [HCD_ELEMENT_QUAD] = {"000 100 110 010", 2, {"01 12 23 30", "01 12 32 03"}},
    [HCD_ELEMENT_TETRA] = {"000 100 010 001",
                           4,
                           {"01 12 20 30 32 31 021 013 032 312",
                            "01 12 20 03 13 23 013 231 032 021"}},
    [HCD_ELEMENT_PYRAMID] = {"000 100 110 010 001",
                             3,
                             {"01 03 04 12 14 23 24 34 014 304 124 234 0321",
                              "01 12 23 30 04 14 24 34"}},
    [HCD_ELEMENT_PRISM] = {"000 100 010 001 101 011",
                           3,
                           {"01 02 03 12 14 25 34 35 45 021 345 0143 0352 1254",
                            "01 12 20 34 45 53 03 14 25 012 345 0143 1254 2035"}},
    [HCD_ELEMENT_HEXAHEDRON] =
        {"000 100 110 010 001 101 111 011",
         2,
         {"01 03 04 12 15 23 26 37 45 47 56 67 0321 0154 0473 1265 2376 4567",
          "01 12 32 03 45 56 76 47 04 15 26 37 0374 1265 0154 3267 0123 4567"}},
};

/* An element, or a part of one, on the whole element's lattice. Unused axes are 0. */
typedef struct part {
  hcd_element_shape shape;
  int order;
  hcd_place origin, u, v, w;
} part;

static hcd_place place_in(const part *p, int a, int b, int c) {
  return (hcd_place){p->origin.i + a * p->u.i + b * p->v.i + c * p->w.i,
                     p->origin.j + a * p->u.j + b * p->v.j + c * p->w.j,
                     p->origin.k + a * p->u.k + b * p->v.k + c * p->w.k};
}

static hcd_place corner(const part *p, int number) {
  const char *unit = SHAPES[p->shape].corners + 4 * number;
  return place_in(p, (unit[0] - '0') * p->order, (unit[1] - '0') * p->order,
                  (unit[2] - '0') * p->order);
}

static hcd_place step(hcd_place from, hcd_place to, int order) {
  return (hcd_place){(to.i - from.i) / order, (to.j - from.j) / order, (to.k - from.k) / order};
}

/* The edge or face with these `count` corners. */
static part side_of(const part *whole, const char *corners, size_t count) {
  static const hcd_element_shape SIDES[] = {
      [2] = HCD_ELEMENT_LINE, [3] = HCD_ELEMENT_TRIANGLE, [4] = HCD_ELEMENT_QUAD};
  part side = {SIDES[count], whole->order, .origin = corner(whole, corners[0] - '0')};
  side.u = step(side.origin, corner(whole, corners[1] - '0'), side.order);
  if (count > 2)
    side.v = step(side.origin, corner(whole, corners[count - 1] - '0'), side.order);
  return side;
}

static void add_rows(const part *p, hcd_places *places) {
  const int n = p->order;
  const int rows = p->shape == HCD_ELEMENT_LINE ? 2 : n;
  const int layers = p->shape >= HCD_ELEMENT_PRISM ? n : 2;
  for (int c = 1; c < layers; c++)
    for (int b = 1; b < rows; b++)
      for (int a = 1; a < (p->shape == HCD_ELEMENT_PRISM ? n - b : n); a++)
        places->of[places->count++] = place_in(p, a, b, c);
}

static void add_all(hcd_numbering numbering, const part *p, hcd_places *places);

/* Gmsh fills a prism with a line above each inner node of a triangle. */
static void add_columns(part inner, int height, hcd_places *places) {
  hcd_places feet = {0};
  inner.shape = HCD_ELEMENT_TRIANGLE;
  add_all(HCD_NUMBERING_GMSH, &inner, &feet);
  for (int foot = 0; foot < feet.count; foot++)
    add_all(HCD_NUMBERING_GMSH, &(part){HCD_ELEMENT_LINE, height, feet.of[foot], .u = inner.w},
            places);
}

static void add_inner(hcd_numbering numbering, const part *p, hcd_places *places) {
  part inner = *p;
  inner.order -= SHAPES[p->shape].inner_order_less;
  inner.origin = place_in(p, 1, 1, 1);
  const bool is_simplex = p->shape == HCD_ELEMENT_TRIANGLE || p->shape == HCD_ELEMENT_TETRA;
  if (inner.order < 0 || p->shape == HCD_ELEMENT_POINT)
    return;
  if (p->shape == HCD_ELEMENT_LINE || (numbering == HCD_NUMBERING_VTK && !is_simplex))
    add_rows(p, places);
  else if (p->shape == HCD_ELEMENT_PRISM)
    add_columns(inner, p->order - 2, places);
  else
    add_all(numbering, &inner, places);
}

static void add_all(hcd_numbering numbering, const part *p, hcd_places *places) {
  if (p->order == 0) {
    places->of[places->count++] = p->origin;
    return;
  }
  for (int number = 0; 4 * (size_t)number < strlen(SHAPES[p->shape].corners); number++)
    places->of[places->count++] = corner(p, number);
  for (const char *corners = SHAPES[p->shape].parts[numbering]; *corners;) {
    const size_t count = strcspn(corners, " ");
    const part side = side_of(p, corners, count);
    add_inner(numbering, &side, places);
    corners += count + (corners[count] == ' ');
  }
  add_inner(numbering, p, places);
}

hcd_places hcd_element_places(hcd_numbering numbering, hcd_element_shape shape, int order) {
  const part whole = {shape, order, .u = {1, 0, 0}, .v = {0, shape >= HCD_ELEMENT_TRIANGLE, 0},
                      .w = {0, 0, shape >= HCD_ELEMENT_TETRA}};
  hcd_places places = {0};
  add_all(numbering, &whole, &places);
  return places;
}
