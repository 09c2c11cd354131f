// Finds the points that lie at one place.
#pragma once

#include "Piece.h"

#include <cstdint>
#include <vector>

namespace hopfcole {

class Progress;

// A site is a place, named by the first point of the domain that lies there. A loose point is one
// that no cell of the domain uses, such as those of a patch.
//
// A body is a run of point numbers that no cell leaves: a block, a rank's piece, or one of the
// pieces that a reader has appended. Bodies are welded to each other, and not to themselves.
struct Sites {
  std::vector<Index> bodyStarts;
  std::vector<Index> of;            // for each point; noIndex for a loose point off the mesh
  std::vector<std::uint8_t> isUsed; // for each point: whether it is not loose
  std::vector<bool> hasTwins;       // for each site: whether the input keeps points there apart

  bool inOneBody(Index a, Index b) const {
    return std::upper_bound(bodyStarts.begin(), bodyStarts.end(), a) ==
           std::upper_bound(bodyStarts.begin(), bodyStarts.end(), b);
  }
};

Sites findSites(const Piece &piece, Progress &progress);

// The first point of `point`'s set, where each entry of `parents` names a lower point or itself.
inline Index findRoot(std::vector<Index> &parents, Index point) {
  while (parents[point] != point)
    point = parents[point] = parents[parents[point]];
  return point;
}

inline void unite(std::vector<Index> &parents, Index a, Index b) {
  a = findRoot(parents, a);
  b = findRoot(parents, b);
  parents[std::max(a, b)] = std::min(a, b);
}

} // namespace hopfcole
