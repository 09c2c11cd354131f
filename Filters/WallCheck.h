// Tells the user of walls that were asked for and are not there.
#pragma once

#include "Input.h"
#include "PieceReader.h"

#include <string>
#include <vector>

namespace hopfcole {

// Throws if no rank found any wall, and otherwise gives a warning for each choice that found none.
// All ranks call it together.
std::vector<std::string> checkWall(const Input &input, const Reading &reading, const Ranks &ranks);

} // namespace hopfcole
