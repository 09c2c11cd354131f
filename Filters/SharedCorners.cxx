#include "SharedCorners.h"

#include <functional>
#include <tuple>

namespace hopfcole {

SharedCorners::SharedCorners(const CellList &cells, std::size_t pointCount) {
  const auto has = [&](Shape shape) {
    return std::find(cells.shapes.begin(), cells.shapes.end(), shape) != cells.shapes.end();
  };
  if (has(Shape::Polyhedron)) {
    std::vector<FaceCorner> all;
    cells.forEach([&](const Cell &cell) {
      if (cell.shape != Shape::Polyhedron)
        return;
      all.clear();
      forEachFacet(cell, [&](Nodes face) { addCorners(face, noIndex, all); });
      keepRepeated(all);
    });
  }
  if (has(Shape::Pyramid))
    searchCutPolyhedra(cells, pointCount);

  std::sort(corners.begin(), corners.end());
  isTip.resize(corners.empty() ? 0 : pointCount);
  for (const Corner &corner : corners)
    isTip[corner[0]] = true;
}

// The OpenFOAM reader cuts a polyhedron into pyramids and tetrahedra, whose last point is its
// centre.
void SharedCorners::searchCutPolyhedra(const CellList &cells, std::size_t pointCount) {
  std::vector<FaceCorner> all;
  std::vector<bool> isCentre(pointCount);
  cells.forEach([&](const Cell &cell) {
    if (cell.shape == Shape::Pyramid) {
      isCentre[cell.nodes[4]] = true;
      addCorners(Nodes(cell.nodes.begin(), 4), cell.nodes[4], all);
    }
  });
  cells.forEach([&](const Cell &cell) {
    if (cell.shape == Shape::Tetra && isCentre[cell.nodes[3]])
      addCorners(Nodes(cell.nodes.begin(), 3), cell.nodes[3], all);
  });
  keepRepeated(all);
}

SharedCorners::Corner SharedCorners::cornerOf(Index before, Index tip, Index after) {
  return {tip, std::min(before, after), std::max(before, after)};
}

void SharedCorners::addCorners(Nodes face, Index centre, std::vector<FaceCorner> &all) {
  std::size_t hash = 0;
  for (const Index point : face)
    hash += std::hash<double>{}(point + 0.5); // that of an integer is the integer itself
  for (std::size_t tip = 0, size = face.size(); tip < size; ++tip)
    all.push_back(
        {cornerOf(face[(tip + size - 1) % size], face[tip], face[(tip + 1) % size]), centre, hash});
}

void SharedCorners::keepRepeated(std::vector<FaceCorner> &all) {
  const auto place = [](const FaceCorner &one) { return std::tie(one.corner, one.centre); };
  std::sort(all.begin(), all.end(),
            [&](const FaceCorner &a, const FaceCorner &b) { return place(a) < place(b); });
  for (std::size_t next = 1; next < all.size(); ++next)
    if (place(all[next - 1]) == place(all[next]) && all[next - 1].face != all[next].face)
      corners.push_back(all[next].corner);
}

bool SharedCorners::holds(Index before, Index tip, Index after) const {
  return !isEmpty() && isTip[tip] &&
         std::binary_search(corners.begin(), corners.end(), cornerOf(before, tip, after));
}

} // namespace hopfcole
