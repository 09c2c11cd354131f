// Cuts a face into triangles in a way that depends only on where its points are. So the cells on
// its two sides and the wall on it agree, and so do runs on any number of ranks.
#pragma once

#include "Cells.h"

#include <array>
#include <vector>

namespace hopfcole {

using Triangle = std::array<Index, 3>;

class FaceSplitter {
public:
  // Points that are added later cannot be those of a face.
  explicit FaceSplitter(const Points &points);

  // A total order of the points.
  bool isLower(Index a, Index b) const {
    return heights[a] < heights[b] || (heights[a] == heights[b] && a < b);
  }

  Index lowest(Nodes nodes) const;

  // Appends the triangles of `face`. Returns whether they are a fan from its lowest point.
  bool split(Nodes face, std::vector<Triangle> &triangles);

private:
  void startRing(Nodes face);
  Vector area(Index a, Index b, Index c) const;
  bool holdsOtherPoint(const Triangle &ear, const Vector &normal) const;
  void clipEars(const Vector &normal, std::vector<Triangle> &triangles);

  const Points &points;
  std::vector<double> heights;
  std::vector<Index> ring;
};

} // namespace hopfcole
