// The wall's own arrays, read at each point's nearest wall point.
#pragma once

#include "Solve.h"

#include <vtkDataArray.h>
#include <vtkSmartPointer.h>

namespace hopfcole {

// The arrays Wall_<name> of one of the mesh's blocks.
struct WallValues {
  std::vector<vtkSmartPointer<vtkDataArray>> onPoints, onCells;
};

// Throws if the wall lacks one of `names`. All ranks call it together.
std::vector<WallValues> readWallValues(const std::vector<std::string> &names, bool withCells,
                                       const Input &input, const Solver &solver, const Ranks &ranks,
                                       std::vector<std::string> &warnings);

} // namespace hopfcole
