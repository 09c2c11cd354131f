#include "CellPatterns.h"

#include <vtkCellType.h>
#include <vtkGenericCell.h>
#include <vtkHigherOrderHexahedron.h>
#include <vtkHigherOrderQuadrilateral.h>
#include <vtkHigherOrderTetra.h>
#include <vtkHigherOrderTriangle.h>
#include <vtkHigherOrderWedge.h>
#include <vtkNew.h>
#include <vtkPoints.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace hopfcole {
namespace {

using Pattern = std::optional<CellList>;

std::vector<Index> sequence(Index count) {
  std::vector<Index> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

// A curve lists its two ends first.
Pattern curve(Index count) {
  std::vector<Index> nodes = sequence(count);
  if (count > 2)
    std::rotate(nodes.begin() + 1, nodes.begin() + 2, nodes.end());
  CellList cells;
  for (Index first = 0; first + 1 < count; ++first)
    cells.addFace({nodes[first], nodes[first + 1]});
  return cells;
}

Pattern polygon(const std::vector<Index> &nodes) {
  CellList cells;
  if (nodes.size() >= 3)
    cells.addFace(nodes);
  return cells;
}

// The corners come first, and then the middles of the sides.
Pattern quadraticPolygon(Index count) {
  std::vector<Index> nodes;
  for (Index corner = 0; corner < count / 2; ++corner)
    nodes.insert(nodes.end(), {corner, count / 2 + corner});
  return count % 2 == 0 ? polygon(nodes) : std::nullopt;
}

Pattern eightNodeQuad() {
  CellList cells;
  for (Index corner = 0; corner < 4; ++corner)
    cells.add(Shape::Triangle, {corner, 4 + corner, 4 + (corner + 3) % 4});
  cells.add(Shape::Quad, {4, 5, 6, 7});
  return cells;
}

Pattern sevenNodeTriangle() {
  CellList cells;
  for (Index corner = 0; corner < 3; ++corner) {
    cells.add(Shape::Triangle, {corner, 3 + corner, 6});
    cells.add(Shape::Triangle, {3 + corner, (corner + 1) % 3, 6});
  }
  return cells;
}

// VTK's parametric coordinates say where on the lattice each node is.
Pattern quadratic(vtkCell &cell, Shape shape, const Orders &orders) {
  std::map<Orders, Index> nodeAt;
  const double *parametric = cell.GetParametricCoords();
  for (Index node = 0; node < cell.GetNumberOfPoints(); ++node) {
    Orders place{};
    for (int axis = 0; axis < 3; ++axis)
      place[axis] = static_cast<int>(std::lround(*parametric++ * orders[axis]));
    nodeAt[place] = node;
  }
  return splitLattice(shape, orders, [&](int i, int j, int k) { return nodeAt.at({i, j, k}); });
}

// A solid with no full lattice is its linear faces, joined to its middle node if it has one.
// NOLINTNEXTLINE(misc-no-recursion): the faces of a solid are no solids
Pattern byFaces(vtkCell &cell, Index middle = noIndex) {
  CellList faces;
  for (int number = 0; number < cell.GetNumberOfFaces(); ++number) {
    vtkCell *face = cell.GetFace(number);
    const Pattern parts =
        makePattern(face->GetCellType(), static_cast<Index>(face->GetNumberOfPoints()));
    if (!parts)
      return std::nullopt;
    for (std::size_t part = 0; part < parts->shapes.size(); ++part) {
      const std::vector<Index> corners = parts->nodesOf(part);
      if (middle == noIndex)
        faces.nodes.push_back(static_cast<Index>(corners.size()));
      for (const Index node : corners)
        faces.nodes.push_back(static_cast<Index>(face->GetPointId(node)));
      if (middle != noIndex)
        faces.add(corners.size() == 4 ? Shape::Pyramid : Shape::Tetra, {middle});
    }
  }
  if (middle == noIndex)
    faces.close(Shape::Polyhedron);
  return faces;
}

double latticeSize(Shape shape, const Orders &orders) {
  const double i = orders[0] + 1.0, j = orders[1] + 1.0, k = orders[2] + 1.0;
  switch (shape) {
  case Shape::Triangle:
    return i * (i + 1) / 2;
  case Shape::Tetra:
    return i * (i + 1) * (i + 2) / 6;
  case Shape::Wedge:
    return i * (i + 1) / 2 * k;
  case Shape::Quad:
    return i * j;
  default:
    return i * j * k;
  }
}

Index lagrangeNode(Shape shape, const Orders &orders, int i, int j, int k) {
  const int order = orders[0];
  switch (shape) {
  case Shape::Triangle: {
    const std::array<vtkIdType, 3> place = {i, j, order - i - j};
    return static_cast<Index>(vtkHigherOrderTriangle::Index(place.data(), order));
  }
  case Shape::Tetra: {
    const std::array<vtkIdType, 4> place = {i, j, k, order - i - j - k};
    return static_cast<Index>(vtkHigherOrderTetra::Index(place.data(), order));
  }
  case Shape::Wedge: {
    const std::array<int, 4> withCount = {order, order, orders[2], 0};
    return vtkHigherOrderWedge::PointIndexFromIJK(i, j, k, withCount.data());
  }
  case Shape::Quad:
    return vtkHigherOrderQuadrilateral::PointIndexFromIJK(i, j, orders.data());
  default:
    return vtkHigherOrderHexahedron::PointIndexFromIJK(i, j, k, orders.data());
  }
}

Pattern lagrange(Shape shape, Index count, Orders orders) {
  const bool isSimplex = shape == Shape::Triangle || shape == Shape::Tetra;
  if (isSimplex || orders[0] < 1 || orders[1] < 1 || (shape != Shape::Quad && orders[2] < 1)) {
    orders = {1, 1, 1};
    while (latticeSize(shape, orders) < count)
      orders.fill(orders[0] + 1);
  }
  if (latticeSize(shape, orders) != count)
    return std::nullopt;
  return splitLattice(shape, orders,
                      [&](int i, int j, int k) { return lagrangeNode(shape, orders, i, j, k); });
}

// Gives `cell` the points 0, 1, ..., so that its faces tell their positions in it.
vtkCell &numbered(vtkGenericCell &cell, Index count) {
  cell.GetPoints()->SetNumberOfPoints(count);
  cell.GetPointIds()->SetNumberOfIds(count);
  for (Index node = 0; node < count; ++node) {
    cell.GetPoints()->SetPoint(node, 0, 0, 0);
    cell.GetPointIds()->SetId(node, node);
  }
  return *cell.GetRepresentativeCell();
}

// The quadratic tetrahedron of 15 nodes and wedge of 21 have a node amid each face and one inside.
// NOLINTNEXTLINE(misc-no-recursion)
Pattern lagrangeWithMiddles(int type, Index count) {
  vtkNew<vtkGenericCell> generic;
  generic->SetCellType(type);
  vtkCell &cell = numbered(*generic, count);
  if (auto *wedge = vtkHigherOrderWedge::SafeDownCast(&cell))
    wedge->SetOrder(2, 2, 2, count);
  cell.Initialize();
  return byFaces(cell, count - 1);
}

// NOLINTNEXTLINE(misc-no-recursion)
Pattern ofFixedSize(int type, Index count) {
  vtkNew<vtkGenericCell> generic;
  generic->SetCellType(type);
  if (generic->GetNumberOfPoints() != count)
    return std::nullopt;
  vtkCell &cell = numbered(*generic, count);
  switch (type) {
  case VTK_TRIANGLE: // as the face of a solid
  case VTK_QUAD:
    return polygon(sequence(count));
  case VTK_QUADRATIC_EDGE:
  case VTK_CUBIC_LINE:
    return curve(count);
  case VTK_QUADRATIC_TRIANGLE:
    return quadratic(cell, Shape::Triangle, {2, 2, 0});
  case VTK_BIQUADRATIC_TRIANGLE:
    return sevenNodeTriangle();
  case VTK_QUADRATIC_LINEAR_QUAD:
    return quadratic(cell, Shape::Quad, {2, 1, 0});
  case VTK_QUADRATIC_QUAD:
    return eightNodeQuad();
  case VTK_BIQUADRATIC_QUAD:
    return quadratic(cell, Shape::Quad, {2, 2, 0});
  case VTK_QUADRATIC_TETRA:
    return quadratic(cell, Shape::Tetra, {2, 2, 2});
  case VTK_QUADRATIC_LINEAR_WEDGE:
    return quadratic(cell, Shape::Wedge, {2, 2, 1});
  case VTK_BIQUADRATIC_QUADRATIC_WEDGE:
    return quadratic(cell, Shape::Wedge, {2, 2, 2});
  case VTK_TRIQUADRATIC_HEXAHEDRON:
    return quadratic(cell, Shape::Hexahedron, {2, 2, 2});
  case VTK_TRIQUADRATIC_PYRAMID:
    return byFaces(cell, count - 1);
  default:
    return byFaces(cell);
  }
}

} // namespace

// NOLINTNEXTLINE(misc-no-recursion)
Pattern makePattern(int type, Index nodeCount, const Orders &degrees) {
  switch (type) {
  case VTK_QUADRATIC_POLYGON:
    return quadraticPolygon(nodeCount);
  case VTK_LAGRANGE_CURVE:
    return curve(nodeCount);
  case VTK_LAGRANGE_TRIANGLE:
    return nodeCount == 7 ? sevenNodeTriangle() : lagrange(Shape::Triangle, nodeCount, degrees);
  case VTK_LAGRANGE_QUADRILATERAL:
    return lagrange(Shape::Quad, nodeCount, degrees);
  case VTK_LAGRANGE_TETRAHEDRON:
    return nodeCount == 15 ? lagrangeWithMiddles(type, nodeCount)
                           : lagrange(Shape::Tetra, nodeCount, degrees);
  case VTK_LAGRANGE_WEDGE:
    return nodeCount == 21 && degrees[0] != 1 ? lagrangeWithMiddles(type, nodeCount)
                                              : lagrange(Shape::Wedge, nodeCount, degrees);
  case VTK_LAGRANGE_HEXAHEDRON:
    return lagrange(Shape::Hexahedron, nodeCount, degrees);
  default:
    const bool isFixed = type == VTK_TRIANGLE || type == VTK_QUAD ||
                         (type >= VTK_QUADRATIC_EDGE && type <= VTK_TRIQUADRATIC_PYRAMID);
    return isFixed ? ofFixedSize(type, nodeCount) : std::nullopt;
  }
}

} // namespace hopfcole
