// Makes one domain of all blocks and ranks.
#pragma once

#include "Piece.h"
#include "Sites.h"

#include <vector>

namespace hopfcole {

class Progress;

// Gives the point of the domain that stands for each point, or noIndex. Where the input has global
// ids that agree with its coordinates they decide, and those that they keep apart become twins.
std::vector<Index> weld(const Piece &piece, Sites &sites, Progress &progress);

} // namespace hopfcole
