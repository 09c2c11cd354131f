// Splits welded cells into the simplices that the core takes.
#pragma once

#include "Piece.h"

#include <array>
#include <vector>

namespace hopfcole {

class Progress;

struct Simplices {
  std::vector<Index> nodes;
  std::vector<Index> tags; // of the cell that each comes from, if cells are tagged
};

// Vertices, segments and triangles.
using SimplicesByDimension = std::array<Simplices, 3>;

struct SplitMesh {
  Points points; // the piece's, and then the added centres
  Simplices domain;
  SimplicesByDimension lowerCells;
  SimplicesByDimension wallCells;
  Simplices wallPoints;
  std::vector<Index> diagonals; // pairs of wall points, across a face that is not all wall
};

// The piece's wall must be in welded points already.
SplitMesh splitCells(Piece piece, const std::vector<Index> &welded, Progress &progress);

} // namespace hopfcole
