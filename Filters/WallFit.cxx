#include "WallFit.h"

#include "Failure.h"
#include "WallFinder.h"

#include <unordered_map>

namespace hopfcole {
namespace {

void checkOnMesh(const Piece &piece, const Sites &sites, std::vector<std::string> &warnings) {
  std::vector<bool> isSeen(piece.points.size());
  Index count = 0, offCount = 0, example = noIndex;
  for (const CellList *cells : {&piece.wallCells, &piece.wallPoints}) {
    for (const Index point : cells->nodes) {
      if (isSeen[point])
        continue;
      isSeen[point] = true;
      ++count;
      if (sites.of[point] == noIndex && offCount++ == 0)
        example = point;
    }
  }
  if (offCount == 0)
    return;
  const Vector &x = piece.points[example];
  const std::string fault = text(
      "The wall lies off the mesh at ", offCount, " of its ", count, " points, such as (", x[0],
      ", ", x[1], ", ", x[2], "). Each must be a point of the mesh's cells: check that both ",
      "come from one mesh, in one unit and place, and that all of the mesh is loaded.");
  if (offCount > count / 2)
    throw Failure(fault);
  warnings.push_back(fault + " Those parts were left out.");
}

class WallFitter {
public:
  WallFitter(const Piece &piece, const Sites &sites, const std::vector<Index> &welded)
      : piece(piece), sites(sites), welded(welded), wall(piece, sites, welded) {
    for (Index point = 0; point < piece.pointCount(); ++point)
      if (welded[point] == point && sites.of[point] != point)
        otherSides[sites.of[point]].push_back(point);
  }

  CellList fitCells() const {
    CellList fitted;
    const std::vector<bool> isPlaced = addFacets(fitted);
    // What is left is of a lower dimension, or cuts through cells.
    for (std::size_t number = 0; number < isPlaced.size(); ++number) {
      const Cell &cell = wall.cells()[number];
      if (isPlaced[number])
        continue;
      addWelded(fitted, cell.nodes, cell.tag);
      for (const Index point : cell.nodes)
        addOtherSides(fitted, point, cell.tag);
    }
    return fitted;
  }

  CellList fitPoints() const {
    CellList fitted;
    piece.wallPoints.forEach([&](const Cell &vertex) {
      if (sites.of[vertex.nodes[0]] == noIndex)
        return;
      addWelded(fitted, vertex.nodes, vertex.tag);
      addOtherSides(fitted, vertex.nodes[0], vertex.tag);
    });
    return fitted;
  }

private:
  // Tells which of the wall's cells the facets stand for.
  std::vector<bool> addFacets(CellList &fitted) const {
    std::vector<bool> isPlaced(wall.cells().size());
    if (isPlaced.empty())
      return isPlaced;
    std::vector<std::uint8_t> isOnWall(piece.points.size());
    for (Index point = 0; point < piece.pointCount(); ++point)
      isOnWall[point] = sites.isUsed[point] && wall.touchesCell(point);
    piece.domain.forEach([&](const Cell &cell) {
      int wallCorners = 0;
      for (const Index point : cell.nodes)
        wallCorners += isOnWall[point];
      if (wallCorners < piece.dimension)
        return;
      forEachFacet(cell, [&](Nodes facet) {
        const std::vector<std::size_t> covering = wall.covering(facet);
        for (const std::size_t number : covering)
          isPlaced[number] = true;
        if (!covering.empty())
          addWelded(fitted, facet, wall.cells()[covering.front()].tag);
      });
    });
    return isPlaced;
  }

  void addWelded(CellList &fitted, Nodes nodes, Index label) const {
    const std::size_t first = fitted.nodes.size();
    fitted.addFace(nodes);
    fitted.tagNewCells(label);
    for (std::size_t node = first; node < fitted.nodes.size(); ++node)
      fitted.nodes[node] = welded[fitted.nodes[node]];
  }

  void addOtherSides(CellList &fitted, Index wallPoint, Index label) const {
    const Index site = sites.of[wallPoint];
    const auto others = otherSides.find(site);
    if (others == otherSides.end())
      return;
    const auto add = [&](Index point) {
      if (point != welded[wallPoint] && wall.standsFor(wallPoint, point))
        addWelded(fitted, Nodes(&point, 1), label);
    };
    add(site);
    std::for_each(others->second.begin(), others->second.end(), add);
  }

  const Piece &piece;
  const Sites &sites;
  const std::vector<Index> &welded;
  const WallFinder wall;
  std::unordered_map<Index, std::vector<Index>> otherSides; // a site's welded points but its first
};

} // namespace

void fitWall(Piece &piece, const Sites &sites, const std::vector<Index> &welded,
             std::vector<std::string> &warnings) {
  checkOnMesh(piece, sites, warnings);
  const WallFitter fitter(piece, sites, welded);
  CellList cells = fitter.fitCells(), points = fitter.fitPoints();
  piece.wallCells = std::move(cells);
  piece.wallPoints = std::move(points);
}

} // namespace hopfcole
