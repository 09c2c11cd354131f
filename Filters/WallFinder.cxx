#include "WallFinder.h"

namespace hopfcole {

WallFinder::WallFinder(const Piece &piece, const Sites &sites, const std::vector<Index> &welded)
    : sites(sites), welded(welded), hasCell(piece.points.size()), hasTag(piece.points.size()) {
  piece.wallCells.forEach([&](const Cell &cell) {
    if (cell.nodes.any([&](Index point) { return sites.of[point] == noIndex; }))
      return;
    for (const Index point : cell.nodes) {
      hasCell[sites.of[point]] = true;
      if (dimensionOf(cell.shape) == piece.dimension - 1)
        facetsAtSite[sites.of[point]].push_back(wallCells.size());
    }
    wallCells.push_back(cell);
  });
  for (const Index point : piece.wallPoints.nodes)
    if (sites.of[point] != noIndex)
      hasTag[sites.of[point]] = true;
}

bool WallFinder::standsFor(Index wallPoint, Index point) const {
  const Index site = sites.of[point];
  return sites.of[wallPoint] == site &&
         (!sites.isUsed[wallPoint] || !sites.hasTwins[site] || welded[wallPoint] == welded[point]);
}

std::vector<std::size_t> WallFinder::covering(Nodes facet) const {
  // A facet that has collapsed lies in many cells, and stands for none.
  const auto differsFrom = [&](Index a, Index b) {
    return facet.any(
        [&](Index c) { return sites.of[c] != sites.of[a] && sites.of[c] != sites.of[b]; });
  };
  if (!facet.all([&](Index point) { return touchesCell(point); }) || !facet.all([&](Index point) {
        return differsFrom(facet[0], facet.size() > 2 ? point : facet[0]);
      }))
    return {};

  std::vector<std::size_t> holders, fillers;
  bool isFilled = true;
  for (const Index corner : facet) {
    const auto candidates = facetsAtSite.find(sites.of[corner]);
    if (candidates == facetsAtSite.end())
      return {};
    const std::size_t fillerCount = fillers.size();
    for (const std::size_t candidate : candidates->second) {
      const Nodes wall = wallCells[candidate].nodes;
      const auto isInWall = [&](Index point) {
        return wall.any([&](Index wallPoint) { return standsFor(wallPoint, point); });
      };
      const auto isInFacet = [&](Index wallPoint) {
        return facet.any([&](Index point) { return standsFor(wallPoint, point); });
      };
      if (facet.all(isInWall))
        holders.push_back(candidate);
      else if (wall.all(isInFacet))
        fillers.push_back(candidate);
    }
    if (!holders.empty())
      return holders;
    isFilled = isFilled && fillers.size() > fillerCount;
  }
  return isFilled ? fillers : std::vector<std::size_t>{};
}

} // namespace hopfcole
