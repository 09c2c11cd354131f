// The linear cells that stand for each kind of curved VTK cell.
#pragma once

#include "Cells.h"
#include "HighOrderCells.h"

#include <optional>

namespace hopfcole {

// Gives linear cells whose nodes are positions in the VTK cell's list of points, or nothing if
// there is no such kind. `degrees` are those of a Lagrange cell, or 0 to tell them from the count.
std::optional<CellList> makePattern(int type, Index nodeCount, const Orders &degrees = {});

} // namespace hopfcole
