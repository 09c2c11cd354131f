// The datasets inside a composite, and the selectors that choose among them.
#pragma once

#include <string>
#include <vector>

class vtkDataObject;
class vtkDataSet;

namespace hopfcole {

// One dataset. The partitions of a block share its numbers and its name.
struct Block {
  vtkDataSet *data = nullptr;
  unsigned int flatIndex = 0;
  int label = 0; // the flat index; in a partitioned collection, the position, as ranks agree on it
  std::string name; // empty if the input is no composite
};

// Lists this rank's datasets, in the order of VTK's iterators. `input` may be null. The levels of
// an AMR dataset overlap, so it is refused unless `takesOverlaps`.
std::vector<Block> listBlocks(vtkDataObject *input, bool takesOverlaps);

// Lists, for each of `blocks`, the numbers of the `selectors` that choose it in the tree
// `assemblyName` or, where they match nothing there, in the other tree.
using BlockSelectors = std::vector<std::vector<std::size_t>>;
BlockSelectors selectBlocks(vtkDataObject *input, const std::vector<Block> &blocks,
                            const std::vector<std::string> &selectors,
                            const std::string &assemblyName);

// Makes `output` a copy of `input` that shares its arrays but none of its datasets.
void copyBlocks(vtkDataObject *input, vtkDataObject *output);

} // namespace hopfcole
