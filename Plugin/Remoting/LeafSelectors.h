// Turns the selector of a group of blocks into those of the blocks that are in it now.
#pragma once

#include <string>
#include <vector>

class vtkSMOutputPort;

namespace hopfcole {

// Like the filter, it tries the tree of that name first. A selector stays as it is written unless
// it chooses a group with a loaded block.
std::vector<std::string> leafSelectors(vtkSMOutputPort &input, const std::string &treeName,
                                       const std::vector<std::string> &selectors);

} // namespace hopfcole
