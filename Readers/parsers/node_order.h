/* Where the nodes of an element lie on its lattice, in Gmsh's order and in VTK's. */
#ifndef HCD_NODE_ORDER_H
#define HCD_NODE_ORDER_H

enum { HCD_HIGHEST_ORDER = 4, HCD_MOST_NODES = 125 };

typedef enum hcd_element_shape {
  HCD_ELEMENT_POINT,
  HCD_ELEMENT_LINE,
  HCD_ELEMENT_TRIANGLE,
  HCD_ELEMENT_QUAD,
  HCD_ELEMENT_TETRA,
  HCD_ELEMENT_PYRAMID,
  HCD_ELEMENT_PRISM,
  HCD_ELEMENT_HEXAHEDRON
} hcd_element_shape;

typedef enum hcd_numbering { HCD_NUMBERING_GMSH, HCD_NUMBERING_VTK } hcd_numbering;

/* Steps from corner 0, each from 0 to the order. A pyramid's apex is above that corner. */
typedef struct hcd_place {
  int i, j, k;
} hcd_place;

typedef struct hcd_places {
  int count;
  hcd_place of[HCD_MOST_NODES];
} hcd_places;

/* Those of the complete element. An incomplete one has the first of them. */
hcd_places hcd_element_places(hcd_numbering numbering, hcd_element_shape shape, int order);

#endif
