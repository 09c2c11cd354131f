/* Gmsh's types of element up to order 4, and the VTK cells that they become. */
#include "gmsh.h"

#include "node_order.h"

typedef struct element_type {
  hcd_element_shape shape;
  int order, node_count;
  hcd_vtk_type cell; /* none where VTK has none */
} element_type;

/* Complete prisms and hexahedra of order 2 are Lagrange cells, since ParaView 5.11 gets the volume
 * of its fixed types with those nodes wrong. */
static const element_type TYPES[HCD_GMSH_LAST_TYPE + 1] = {
    [15] = {HCD_ELEMENT_POINT, 1, 1, HCD_VTK_VERTEX},

    [1] = {HCD_ELEMENT_LINE, 1, 2, HCD_VTK_LINE},
    [8] = {HCD_ELEMENT_LINE, 2, 3, HCD_VTK_QUADRATIC_EDGE},
    [26] = {HCD_ELEMENT_LINE, 3, 4, HCD_VTK_LAGRANGE_CURVE},
    [27] = {HCD_ELEMENT_LINE, 4, 5, HCD_VTK_LAGRANGE_CURVE},

    [2] = {HCD_ELEMENT_TRIANGLE, 1, 3, HCD_VTK_TRIANGLE},
    [9] = {HCD_ELEMENT_TRIANGLE, 2, 6, HCD_VTK_QUADRATIC_TRIANGLE},
    [21] = {HCD_ELEMENT_TRIANGLE, 3, 10, HCD_VTK_LAGRANGE_TRIANGLE},
    [23] = {HCD_ELEMENT_TRIANGLE, 4, 15, HCD_VTK_LAGRANGE_TRIANGLE},
    [20] = {HCD_ELEMENT_TRIANGLE, 3, 9, HCD_VTK_NONE},
    [22] = {HCD_ELEMENT_TRIANGLE, 4, 12, HCD_VTK_NONE},

    [3] = {HCD_ELEMENT_QUAD, 1, 4, HCD_VTK_QUAD},
    [10] = {HCD_ELEMENT_QUAD, 2, 9, HCD_VTK_BIQUADRATIC_QUAD},
    [36] = {HCD_ELEMENT_QUAD, 3, 16, HCD_VTK_LAGRANGE_QUAD},
    [37] = {HCD_ELEMENT_QUAD, 4, 25, HCD_VTK_LAGRANGE_QUAD},
    [16] = {HCD_ELEMENT_QUAD, 2, 8, HCD_VTK_QUADRATIC_QUAD},
    [39] = {HCD_ELEMENT_QUAD, 3, 12, HCD_VTK_NONE},
    [40] = {HCD_ELEMENT_QUAD, 4, 16, HCD_VTK_NONE},

    [4] = {HCD_ELEMENT_TETRA, 1, 4, HCD_VTK_TETRA},
    [11] = {HCD_ELEMENT_TETRA, 2, 10, HCD_VTK_QUADRATIC_TETRA},
    [29] = {HCD_ELEMENT_TETRA, 3, 20, HCD_VTK_LAGRANGE_TETRA},
    [30] = {HCD_ELEMENT_TETRA, 4, 35, HCD_VTK_LAGRANGE_TETRA},
    [137] = {HCD_ELEMENT_TETRA, 3, 16, HCD_VTK_NONE},
    [32] = {HCD_ELEMENT_TETRA, 4, 22, HCD_VTK_NONE},

    [7] = {HCD_ELEMENT_PYRAMID, 1, 5, HCD_VTK_PYRAMID},
    [14] = {HCD_ELEMENT_PYRAMID, 2, 14, HCD_VTK_PYRAMID},
    [118] = {HCD_ELEMENT_PYRAMID, 3, 30, HCD_VTK_PYRAMID},
    [119] = {HCD_ELEMENT_PYRAMID, 4, 55, HCD_VTK_PYRAMID},
    [19] = {HCD_ELEMENT_PYRAMID, 2, 13, HCD_VTK_QUADRATIC_PYRAMID},
    [125] = {HCD_ELEMENT_PYRAMID, 3, 21, HCD_VTK_NONE},
    [126] = {HCD_ELEMENT_PYRAMID, 4, 29, HCD_VTK_NONE},

    [6] = {HCD_ELEMENT_PRISM, 1, 6, HCD_VTK_WEDGE},
    [13] = {HCD_ELEMENT_PRISM, 2, 18, HCD_VTK_LAGRANGE_WEDGE},
    [90] = {HCD_ELEMENT_PRISM, 3, 40, HCD_VTK_LAGRANGE_WEDGE},
    [91] = {HCD_ELEMENT_PRISM, 4, 75, HCD_VTK_LAGRANGE_WEDGE},
    [18] = {HCD_ELEMENT_PRISM, 2, 15, HCD_VTK_QUADRATIC_WEDGE},
    [111] = {HCD_ELEMENT_PRISM, 3, 24, HCD_VTK_NONE},
    [112] = {HCD_ELEMENT_PRISM, 4, 33, HCD_VTK_NONE},

    [5] = {HCD_ELEMENT_HEXAHEDRON, 1, 8, HCD_VTK_HEXAHEDRON},
    [12] = {HCD_ELEMENT_HEXAHEDRON, 2, 27, HCD_VTK_LAGRANGE_HEXAHEDRON},
    [92] = {HCD_ELEMENT_HEXAHEDRON, 3, 64, HCD_VTK_LAGRANGE_HEXAHEDRON},
    [93] = {HCD_ELEMENT_HEXAHEDRON, 4, 125, HCD_VTK_LAGRANGE_HEXAHEDRON},
    [17] = {HCD_ELEMENT_HEXAHEDRON, 2, 20, HCD_VTK_QUADRATIC_HEXAHEDRON},
    [99] = {HCD_ELEMENT_HEXAHEDRON, 3, 32, HCD_VTK_NONE},
    [100] = {HCD_ELEMENT_HEXAHEDRON, 4, 44, HCD_VTK_NONE},
};

static const struct {
  int dimension, linear_type;
} SHAPES[] = {[HCD_ELEMENT_POINT] = {0, 15},   [HCD_ELEMENT_LINE] = {1, 1},
              [HCD_ELEMENT_TRIANGLE] = {2, 2}, [HCD_ELEMENT_QUAD] = {2, 3},
              [HCD_ELEMENT_TETRA] = {3, 4},    [HCD_ELEMENT_PYRAMID] = {3, 7},
              [HCD_ELEMENT_PRISM] = {3, 6},    [HCD_ELEMENT_HEXAHEDRON] = {3, 5}};

typedef struct form_maker {
  hcd_cell_form *form;
  int order;
  uint8_t node_at[HCD_HIGHEST_ORDER + 1][HCD_HIGHEST_ORDER + 1][HCD_HIGHEST_ORDER + 1];
} form_maker;

static void add_piece(form_maker *maker, hcd_vtk_type type, int count, const hcd_place *places) {
  hcd_cell_form *form = maker->form;
  form->types[form->piece_count] = (uint8_t)type;
  form->sizes[form->piece_count++] = (uint8_t)count;
  for (int n = 0; n < count; n++) {
    const hcd_place p = places[n];
    const uint8_t plain = maker->node_at[p.i][p.j][p.k];
    const uint8_t mirrored = form->dimension == 1 ? maker->node_at[maker->order - p.i][0][0]
                                                  : maker->node_at[p.j][p.i][p.k];
    /* In these two, VTK's first triangle faces away from the second. */
    const bool is_left_handed = type == HCD_VTK_WEDGE || type == HCD_VTK_QUADRATIC_WEDGE;
    const uint8_t upright = is_left_handed ? mirrored : plain;
    form->picks[0][form->pick_count] = upright;
    form->picks[1][form->pick_count++] = form->dimension == 3 ? upright : mirrored;
  }
}

/* VTK has no pyramid with Gmsh's nodes, and dropping some would part it from its neighbours. So it
 * is cut through all of them: a pyramid stands on each square of a layer, one hangs from each
 * square of the next, and tetrahedra fill the gaps. */
static void cut_pyramid(form_maker *maker) {
  for (int k = 0; k < maker->order; k++) {
    const int side = maker->order - k;
    for (int j = 0; j < side; j++) {
      for (int i = 0; i < side; i++) {
        const hcd_place a = {i, j, k}, b = {i + 1, j, k}, c = {i + 1, j + 1, k}, d = {i, j + 1, k};
        const hcd_place e = {i, j, k + 1}, f = {i + 1, j, k + 1}, g = {i + 1, j + 1, k + 1},
                        h = {i, j + 1, k + 1};
        add_piece(maker, HCD_VTK_PYRAMID, 5, (hcd_place[]){a, b, c, d, e});
        if (i + 1 < side)
          add_piece(maker, HCD_VTK_TETRA, 4, (hcd_place[]){b, c, e, f});
        if (j + 1 < side)
          add_piece(maker, HCD_VTK_TETRA, 4, (hcd_place[]){c, d, e, h});
        if (i + 1 < side && j + 1 < side)
          add_piece(maker, HCD_VTK_PYRAMID, 5, (hcd_place[]){e, h, g, f, c});
      }
    }
  }
}

static void make_form(const element_type *type, bool keeps_corners_only, hcd_cell_form *form) {
  *form = (hcd_cell_form){SHAPES[type->shape].dimension, .node_count = type->node_count};
  if (keeps_corners_only)
    type = &TYPES[SHAPES[type->shape].linear_type];
  form_maker maker = {form, .order = type->order};
  const hcd_places given = hcd_element_places(HCD_NUMBERING_GMSH, type->shape, type->order);
  for (int n = 0; n < type->node_count; n++)
    maker.node_at[given.of[n].i][given.of[n].j][given.of[n].k] = (uint8_t)n;
  if (type->cell == HCD_VTK_PYRAMID) {
    cut_pyramid(&maker);
  } else {
    const hcd_places wanted = hcd_element_places(HCD_NUMBERING_VTK, type->shape, type->order);
    add_piece(&maker, type->cell, type->node_count, wanted.of);
  }
}

hcd_status hcd_gmsh_scan_form(hcd_gmsh *gmsh, const hcd_cell_form **form) {
  hcd_scanner *scanner = gmsh->scanner;
  int64_t number = 0;
  HCD_TRY(hcd_scan_integer(scanner, HCD_GMSH_INT, "a type of element", 1, INT32_MAX, &number));
  if (number > HCD_GMSH_LAST_TYPE || TYPES[number].node_count == 0)
    HCD_FAULT(scanner, scanner->token,
              "elements of type %lld are not read. Save the mesh with standard elements of order 1 "
              "to 4.",
              (long long)number);
  if (!gmsh->forms[number]) {
    const bool is_incomplete = TYPES[number].cell == HCD_VTK_NONE;
    HCD_NEW(&scanner->context->scratch, gmsh->forms[number], 1);
    make_form(&TYPES[number], is_incomplete, gmsh->forms[number]);
    gmsh->has_incomplete_elements |= is_incomplete;
  }
  *form = gmsh->forms[number];
  return HCD_OK;
}

void hcd_gmsh_keep_corners(hcd_gmsh *gmsh) {
  for (int number = 0; number <= HCD_GMSH_LAST_TYPE; number++)
    if (gmsh->forms[number])
      make_form(&TYPES[number], true, gmsh->forms[number]);
}
