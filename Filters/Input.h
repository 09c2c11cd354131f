// One rank's input, and the wall that the user chose in it.
#pragma once

#include "Blocks.h"
#include "WallArray.h"

#include <set>
#include <string>
#include <vector>

namespace hopfcole {

class Ranks;

struct WallChoice {
  WallArray array;
  std::set<int> ids;
  std::vector<std::string> selectors;
  std::string assemblyName;
  vtkDataObject *surface = nullptr; // the second input

  bool isWholeBoundary() const {
    return array.name.empty() && ids.empty() && selectors.empty() && !surface;
  }
};

struct Input {
  std::vector<Block> blocks;
  std::vector<int> blockDimensions;
  std::vector<Block> surfaceBlocks;
  WallChoice wall;
  std::vector<std::vector<bool>> selected; // for each selector, for each block

  // Of all ranks' blocks.
  int dimension = -1;
  bool isEmpty = true;

  bool isSelected(std::size_t block) const;
};

// Looks over the input, on all ranks together.
Input surveyInput(vtkDataObject *mesh, WallChoice wall, const Ranks &ranks);

} // namespace hopfcole
