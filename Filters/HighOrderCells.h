// Linear cells through the nodes of a cell whose nodes form a lattice. Two cells that share a face
// cut it alike, however each is numbered.
#pragma once

#include "Cells.h"

#include <array>
#include <functional>

namespace hopfcole {

// The steps along each parametric axis.
using Orders = std::array<int, 3>;

// Gives the cell's node at a place of the lattice.
using NodeAt = std::function<Index(int i, int j, int k)>;

// `shape` is that of the whole cell: a triangle, quad, tetrahedron, wedge or hexahedron.
CellList splitLattice(Shape shape, const Orders &orders, const NodeAt &at);

} // namespace hopfcole
