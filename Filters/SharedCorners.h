// Two faces of a polyhedron may meet along two edges in a row, as at a hanging node. If both cut
// off the triangle at that corner, four cells would share it.
#pragma once

#include "Cells.h"

#include <array>
#include <vector>

namespace hopfcole {

class SharedCorners {
public:
  SharedCorners(const CellList &cells, std::size_t pointCount);

  bool isEmpty() const { return corners.empty(); }
  bool holds(Index before, Index tip, Index after) const;

private:
  using Corner = std::array<Index, 3>; // its tip, and then its two other points in order

  struct FaceCorner {
    Corner corner;
    Index centre;     // of the polyhedron, if it has one
    std::size_t face; // a hash of its points, which tells a copy from another face
  };

  static Corner cornerOf(Index before, Index tip, Index after);
  static void addCorners(Nodes face, Index centre, std::vector<FaceCorner> &all);
  void keepRepeated(std::vector<FaceCorner> &all);
  void searchCutPolyhedra(const CellList &cells, std::size_t pointCount);

  std::vector<Corner> corners; // sorted
  std::vector<bool> isTip;
};

} // namespace hopfcole
