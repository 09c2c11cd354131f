// Cuts a face into triangles in a way that depends only on where its points are. So the cells on
// its two sides and the wall on it agree, and so do runs on any number of ranks.
#pragma once

#include "Cells.h"
#include "SharedCorners.h"

#include <array>
#include <vector>

namespace hopfcole {

using Triangle = std::array<Index, 3>;

class FaceSplitter {
public:
  // Points that are added later cannot be those of a face.
  FaceSplitter(const Points &points, const CellList &domain);

  // A total order of the points.
  bool isLower(Index a, Index b) const {
    return heights[a] < heights[b] || (heights[a] == heights[b] && a < b);
  }

  Index lowest(Nodes nodes) const;

  // Appends the triangles of `face`. Returns whether they are a fan from its lowest point.
  bool split(Nodes face, std::vector<Triangle> &triangles);

  // The same for a cell of a surface. No neighbour need agree, so a quad takes its shorter
  // diagonal, which does not depend on how the mesh is turned.
  void splitSurfaceCell(Nodes cell, std::vector<Triangle> &triangles);

private:
  void startRing(Nodes face);
  bool splitRing(std::vector<Triangle> &triangles);
  Vector area(std::size_t a, std::size_t b, std::size_t c) const;
  double worth(std::size_t a, std::size_t b, std::size_t c, const Vector &normal) const;
  double planEvenCut(const Vector &normal);
  void addEvenCut(std::vector<Triangle> &triangles) const;

  const Points &points;
  SharedCorners sharedCorners;
  std::vector<double> heights;
  std::vector<Index> ring;

  // The best way to cut the part of the ring from one position to another.
  struct Cut {
    double smallest; // of its triangles
    std::size_t tip; // of the triangle on the chord
  };
  std::vector<Cut> cuts;
};

} // namespace hopfcole
