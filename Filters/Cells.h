// Linear cells, stored compactly and read in order.
#pragma once

#include "Geometry.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <initializer_list>
#include <numeric>
#include <vector>

namespace hopfcole {

// Nodes are ordered as in VTK.
enum class Shape : std::uint8_t {
  Vertex,
  Segment,
  Triangle,
  Quad,
  Polygon,
  Tetra,
  Pyramid,
  Wedge,
  Hexahedron,
  Polyhedron
};

inline int dimensionOf(Shape shape) {
  return shape >= Shape::Tetra ? 3 : std::min(static_cast<int>(shape), 2);
}

// A view of some point numbers.
class Nodes {
public:
  Nodes() = default;
  Nodes(const Index *first, std::size_t count) : first(first), count(count) {}
  Nodes(const std::vector<Index> &all) : Nodes(all.data(), all.size()) {}

  const Index *begin() const { return first; }
  const Index *end() const { return first + count; }
  std::size_t size() const { return count; }
  Index operator[](std::size_t position) const { return first[position]; }

  template <typename Test>
  bool all(Test test) const {
    return std::all_of(begin(), end(), test);
  }
  template <typename Test>
  bool any(Test test) const {
    return std::any_of(begin(), end(), test);
  }

private:
  const Index *first = nullptr;
  std::size_t count = 0;
};

struct Cell {
  Shape shape = Shape::Vertex;
  Nodes nodes;     // a polyhedron lists those of each face in turn
  Nodes faceSizes; // of a polyhedron
  Index tag = 0;
};

// Where all cells are simplices, `nodes` is just what the core takes.
struct CellList {
  std::vector<Shape> shapes;
  std::vector<Index> nodes;
  std::vector<Index> sizes; // a polygon's; a polyhedron's face count, then each face's size
  std::vector<Index> tags;  // one for each cell, or none at all

  void add(Shape shape, std::initializer_list<Index> corners) {
    shapes.push_back(shape);
    nodes.insert(nodes.end(), corners);
  }

  // Adds a vertex, a segment or a polygon.
  void addFace(Nodes corners) {
    shapes.push_back(static_cast<Shape>(std::min<std::size_t>(corners.size() - 1, 4)));
    if (shapes.back() == Shape::Polygon)
      sizes.push_back(static_cast<Index>(corners.size()));
    nodes.insert(nodes.end(), corners.begin(), corners.end());
  }

  // Tags the cells that were added since the last call.
  void tagNewCells(Index tag) { tags.resize(shapes.size(), tag); }

  template <typename Visit>
  void forEach(Visit visit) const {
    static constexpr std::array<std::size_t, 10> nodeCounts = {1, 2, 3, 4, 0, 4, 5, 6, 8, 0};
    const Index *node = nodes.data();
    const Index *size = sizes.data();
    for (std::size_t number = 0; number < shapes.size(); ++number) {
      const Shape shape = shapes[number];
      std::size_t count = nodeCounts[static_cast<int>(shape)];
      Nodes faceSizes;
      if (shape == Shape::Polygon) {
        count = *size++;
      } else if (shape == Shape::Polyhedron) {
        faceSizes = Nodes(size + 1, *size);
        count = std::accumulate(faceSizes.begin(), faceSizes.end(), std::size_t{0});
        size = faceSizes.end();
      }
      visit(Cell{shape, Nodes(node, count), faceSizes, tags.empty() ? 0 : tags[number]});
      node += count;
    }
  }
};

// Visits the faces of a solid, or the edges of a polygon.
template <typename Visit>
void forEachFacet(const Cell &cell, Visit visit) {
  const auto facet = [&](auto... corners) {
    const std::array<Index, sizeof...(corners)> nodes = {cell.nodes[corners]...};
    visit(Nodes(nodes.data(), nodes.size()));
  };
  switch (cell.shape) {
  case Shape::Tetra:
    facet(0, 1, 3), facet(1, 2, 3), facet(2, 0, 3), facet(0, 2, 1);
    break;
  case Shape::Pyramid:
    facet(0, 3, 2, 1), facet(0, 1, 4), facet(1, 2, 4), facet(2, 3, 4), facet(3, 0, 4);
    break;
  case Shape::Wedge:
    facet(0, 1, 2), facet(3, 5, 4), facet(0, 3, 4, 1), facet(1, 4, 5, 2), facet(2, 5, 3, 0);
    break;
  case Shape::Hexahedron:
    facet(0, 4, 7, 3), facet(1, 2, 6, 5), facet(0, 1, 5, 4);
    facet(3, 7, 6, 2), facet(0, 3, 2, 1), facet(4, 5, 6, 7);
    break;
  case Shape::Polyhedron: {
    const Index *first = cell.nodes.begin();
    for (const Index size : cell.faceSizes) {
      visit(Nodes(first, size));
      first += size;
    }
    break;
  }
  default:
    for (std::size_t corner = 0; corner < cell.nodes.size(); ++corner)
      facet(corner, (corner + 1) % cell.nodes.size());
  }
}

} // namespace hopfcole
