// One rank's input, and what the user chose in it.
#pragma once

#include "Blocks.h"
#include "WallArray.h"

#include <array>
#include <set>
#include <string>
#include <vector>

namespace hopfcole {

class Ranks;

// By hcd_role, as in the panel's labels.
constexpr std::array<const char *, 3> roleNames = {"Wall", "Obstacle", "Periodic"};

// The ids and the blocks that have one role.
struct Selection {
  std::set<int> ids;
  std::vector<std::string> selectors;

  bool isEmpty() const { return ids.empty() && selectors.empty(); }
};

struct Request {
  WallArray array;
  std::array<Selection, 3> roles; // by hcd_role
  std::string assemblyName;
  vtkDataObject *surface = nullptr; // the second input
  bool isStraight = false;
};

struct Input {
  Request request;
  std::vector<Block> blocks; // the mesh's, and then those of the second input
  std::size_t meshBlockCount = 0;
  std::vector<int> blockDimensions;
  std::array<BlockSelectors, 3> selected; // by hcd_role

  // Of all ranks' blocks.
  int dimension = -1;
  bool isEmpty = true;
  bool isWholeBoundary = false;
  bool hasLowerCells = false;
  bool surfaceHasArray = false;
  bool isLoneImage = false;      // with no hidden cells, on one rank
  std::set<int> obstacleFaceIds; // the other Obstacle Ids are of the domain's own cells

  bool isSurface(std::size_t block) const { return block >= meshBlockCount; }
};

// Looks over the input, on all ranks together.
Input surveyInput(vtkDataObject *mesh, Request request, const Ranks &ranks);

} // namespace hopfcole
