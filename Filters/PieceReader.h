// Turns one rank's input into a Piece.
#pragma once

#include "Input.h"
#include "Piece.h"

#include <set>
#include <vector>

namespace hopfcole {

class Progress;

// Where a block's points and cells begin in the piece.
struct Placement {
  Index firstPoint = 0;
  Index firstCell = 0;
};

struct Reading {
  Piece piece;
  std::vector<Placement> placements; // for each block of the input
  std::set<int> idsFound;            // of those asked for
  std::vector<bool> givesWall;       // for each block: whether it does so by being selected
  bool surfaceGivesWall = false;
};

Reading readPiece(const Input &input, bool forCellDistance, Progress &progress);

} // namespace hopfcole
