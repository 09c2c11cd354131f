// Linear cells, in the arrays that the core takes.
#pragma once

#include <hcd.h>

#include <cstdint>
#include <vector>

namespace hopfcole {

using Index = hcd_index;
constexpr Index noIndex = -1;

// The core's shapes have VTK's numbers.
enum class Shape : std::uint8_t {
  None = HCD_SHAPE_NONE,
  Vertex = HCD_SHAPE_VERTEX,
  Segment = HCD_SHAPE_SEGMENT,
  Triangle = HCD_SHAPE_TRIANGLE,
  Polygon = HCD_SHAPE_POLYGON,
  Quad = HCD_SHAPE_QUAD,
  Tetra = HCD_SHAPE_TETRAHEDRON,
  Hexahedron = HCD_SHAPE_HEXAHEDRON,
  Wedge = HCD_SHAPE_WEDGE,
  Pyramid = HCD_SHAPE_PYRAMID,
  Polyhedron = HCD_SHAPE_POLYHEDRON
};

// -1 for no cell.
inline int dimensionOf(Shape shape) {
  return (shape >= Shape::Vertex) + (shape >= Shape::Segment) + (shape >= Shape::Triangle) +
         (shape >= Shape::Tetra) - 1;
}

struct CellList {
  std::vector<Shape> shapes;
  std::vector<std::int64_t> offsets = {0};
  std::vector<Index> nodes; // a polyhedron lists each face's size and then its points

  // Makes a cell of the nodes that were added since the last one.
  void close(Shape shape) {
    shapes.push_back(shape);
    offsets.push_back(static_cast<std::int64_t>(nodes.size()));
  }

  void add(Shape shape, const std::vector<Index> &corners) {
    nodes.insert(nodes.end(), corners.begin(), corners.end());
    close(shape);
  }

  // Adds a vertex, a segment or a polygon.
  void addFace(const std::vector<Index> &corners) {
    add(corners.size() > 2    ? Shape::Polygon
        : corners.size() == 2 ? Shape::Segment
                              : Shape::Vertex,
        corners);
  }

  std::vector<Index> nodesOf(std::size_t cell) const {
    return {nodes.begin() + offsets[cell], nodes.begin() + offsets[cell + 1]};
  }
};

} // namespace hopfcole
