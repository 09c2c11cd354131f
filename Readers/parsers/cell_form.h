/* How one type of element in a file becomes VTK's cells. */
#ifndef HCD_CELL_FORM_H
#define HCD_CELL_FORM_H

#include <stdbool.h>
#include <stdint.h>

/* VTK's numbers, which SU2 uses too. */
typedef enum hcd_vtk_type {
  HCD_VTK_NONE = 0,
  HCD_VTK_VERTEX = 1,
  HCD_VTK_LINE = 3,
  HCD_VTK_TRIANGLE = 5,
  HCD_VTK_QUAD = 9,
  HCD_VTK_TETRA = 10,
  HCD_VTK_HEXAHEDRON = 12,
  HCD_VTK_WEDGE = 13,
  HCD_VTK_PYRAMID = 14,
  HCD_VTK_QUADRATIC_EDGE = 21,
  HCD_VTK_QUADRATIC_TRIANGLE = 22,
  HCD_VTK_QUADRATIC_QUAD = 23,
  HCD_VTK_QUADRATIC_TETRA = 24,
  HCD_VTK_QUADRATIC_HEXAHEDRON = 25,
  HCD_VTK_QUADRATIC_WEDGE = 26,
  HCD_VTK_QUADRATIC_PYRAMID = 27,
  HCD_VTK_BIQUADRATIC_QUAD = 28,
  HCD_VTK_LAGRANGE_CURVE = 68,
  HCD_VTK_LAGRANGE_TRIANGLE = 69,
  HCD_VTK_LAGRANGE_QUAD = 70,
  HCD_VTK_LAGRANGE_TETRA = 71,
  HCD_VTK_LAGRANGE_HEXAHEDRON = 72,
  HCD_VTK_LAGRANGE_WEDGE = 73
} hcd_vtk_type;

/* An element is one cell, but for a curved pyramid. That of order 4 is 44 pyramids and 40
 * tetrahedra. */
enum { HCD_MOST_PIECES = 44 + 40, HCD_MOST_PICKS = 44 * 5 + 40 * 4 };

typedef struct hcd_cell_form {
  int dimension;
  int node_count; /* in the file */
  int piece_count, pick_count;
  uint8_t types[HCD_MOST_PIECES], sizes[HCD_MOST_PIECES];
  /* Which of the file's nodes the pieces take in turn: as they are, and turned over. */
  uint8_t picks[2][HCD_MOST_PICKS];
} hcd_cell_form;

#endif
