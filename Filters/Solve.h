// Welds and splits a whole mesh, and calls the core.
#pragma once

#include "Piece.h"
#include "Result.h"

namespace hopfcole {

class Progress;

struct Problem {
  hcd_options options = HCD_DEFAULT_OPTIONS;
  bool isWholeBoundary = false;
  Outputs outputs;
};

Result solve(Piece piece, const Problem &problem, Progress &progress);

} // namespace hopfcole
