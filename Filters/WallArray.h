// The array whose ids mark the wall.
#pragma once

#include "Blocks.h"

#include <set>
#include <string>
#include <vector>

class vtkDataArray;

namespace hopfcole {

struct WallArray {
  std::string name; // empty for none
  bool onPoints = false;

  // Null if the block lacks it. Throws if it cannot hold ids.
  vtkDataArray *in(const Block &block) const;

  bool isIn(const std::vector<Block> &blocks) const;

  // "cell array 'name'"
  std::string description() const;
};

// The arrays that mesh generators and converters write, the likeliest first.
const std::vector<WallArray> &usualWallArrays();

// The position of the first usual array that a block has, or the count of usual arrays.
int findUsualWallArray(const std::vector<Block> &blocks);

constexpr int anyDimension = 4;

// An array that numbers every point must not flood a list in the panel.
constexpr std::size_t mostListedIds = 1000;

// The lowest ids that could be walls: those of any point, or of cells below `dimension`.
std::set<int> listWallIds(const std::vector<Block> &blocks, const WallArray &array, int dimension);

// The lowest and the highest of the finite labels that no id can be, or 0.
std::pair<double, double> findLargeLabels(vtkDataArray &labels);

// Null if `block` has no such array. Throws unless it holds one number for each point or cell.
vtkDataArray *findScalars(const Block &block, const std::string &name, bool onPoints);

} // namespace hopfcole
