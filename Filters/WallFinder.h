// Recognises the facets of the domain that the wall's cells stand for.
#pragma once

#include "Piece.h"
#include "Sites.h"

#include <unordered_map>
#include <vector>

namespace hopfcole {

class WallFinder {
public:
  // `welded` gives the point that stands for each point. It may change between calls.
  WallFinder(const Piece &piece, const Sites &sites, const std::vector<Index> &welded);

  const std::vector<Cell> &cells() const { return wallCells; }

  // Whether a cell of the wall, or a tagged point, is at the site of `point`.
  bool touchesCell(Index point) const { return hasCell[sites.of[point]]; }
  bool touchesTag(Index point) const { return hasTag[sites.of[point]]; }

  // Whether a point of the wall stands for a point of the domain. One that is a point of the domain
  // itself does not stand for its twin, so one side of a baffle can be wall alone.
  bool standsFor(Index wallPoint, Index point) const;

  // The positions in cells() of those that make `facet` wall: one that holds it, or several that
  // fill it. Writers cut the faces of a wall in their own ways.
  std::vector<std::size_t> covering(Nodes facet) const;

private:
  const Sites &sites;
  const std::vector<Index> &welded;
  std::vector<Cell> wallCells;
  std::vector<bool> hasCell, hasTag;
  std::unordered_map<Index, std::vector<std::size_t>> facetsAtSite;
};

} // namespace hopfcole
