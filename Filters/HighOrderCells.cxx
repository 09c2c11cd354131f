#include "HighOrderCells.h"

namespace hopfcole {
namespace {

// Adds the triangles of a triangle, or the wedges of layer k of a wedge.
void addTriangular(CellList &cells, Shape shape, int order, int k, const NodeAt &at) {
  const auto add = [&](int ai, int aj, int bi, int bj, int ci, int cj) {
    if (shape == Shape::Triangle)
      cells.add(shape, {at(ai, aj, 0), at(bi, bj, 0), at(ci, cj, 0)});
    else
      cells.add(shape, {at(ai, aj, k), at(bi, bj, k), at(ci, cj, k), at(ai, aj, k + 1),
                        at(bi, bj, k + 1), at(ci, cj, k + 1)});
  };
  for (int j = 0; j < order; ++j) {
    for (int i = 0; i + j < order; ++i) {
      add(i, j, i + 1, j, i, j + 1);
      if (i + j + 1 < order)
        add(i + 1, j, i + 1, j + 1, i, j + 1);
    }
  }
}

// Adds the quads of a quad, or the hexahedra of layer k of a hexahedron.
void addRectangular(CellList &cells, Shape shape, const Orders &orders, int k, const NodeAt &at) {
  for (int j = 0; j < orders[1]; ++j) {
    for (int i = 0; i < orders[0]; ++i) {
      for (int top = k; top <= k + (shape == Shape::Hexahedron); ++top)
        cells.nodes.insert(cells.nodes.end(), {at(i, j, top), at(i + 1, j, top),
                                               at(i + 1, j + 1, top), at(i, j + 1, top)});
      cells.close(shape);
    }
  }
}

// A cube of the lattice holds a tetrahedron, an octahedron (two pyramids) and another tetrahedron.
void addTetrahedral(CellList &cells, int order, int k, const NodeAt &at) {
  for (int j = 0; j + k < order; ++j) {
    for (int i = 0; i + j + k < order; ++i) {
      const Index x = at(i + 1, j, k), y = at(i, j + 1, k), z = at(i, j, k + 1);
      cells.add(Shape::Tetra, {at(i, j, k), x, y, z});
      if (i + j + k + 1 == order)
        continue;
      const Index xy = at(i + 1, j + 1, k), xz = at(i + 1, j, k + 1), yz = at(i, j + 1, k + 1);
      cells.add(Shape::Pyramid, {x, y, yz, xz, z});
      cells.add(Shape::Pyramid, {x, xz, yz, y, xy});
      if (i + j + k + 2 < order)
        cells.add(Shape::Tetra, {xy, yz, xz, at(i + 1, j + 1, k + 1)});
    }
  }
}

} // namespace

CellList splitLattice(Shape shape, const Orders &orders, const NodeAt &at) {
  CellList cells;
  const int layers = dimensionOf(shape) == 3 ? orders[2] : 1;
  for (int k = 0; k < layers; ++k) {
    if (shape == Shape::Tetra)
      addTetrahedral(cells, orders[0], k, at);
    else if (shape == Shape::Triangle || shape == Shape::Wedge)
      addTriangular(cells, shape, orders[0], k, at);
    else
      addRectangular(cells, shape, orders, k, at);
  }
  return cells;
}

} // namespace hopfcole
