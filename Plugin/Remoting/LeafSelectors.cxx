#include "LeafSelectors.h"

#include <vtkDataAssembly.h>
#include <vtkPVDataInformation.h>
#include <vtkSMOutputPort.h>

#include <algorithm>
#include <set>

namespace hopfcole {
namespace {

// Empty unless the selector chooses a group.
std::vector<std::string> leavesOfGroups(const vtkDataAssembly &tree, const std::string &selector) {
  std::vector<std::string> leaves;
  bool choosesGroup = false;
  for (const int chosen : tree.SelectNodes({selector})) {
    const bool isGroup = tree.GetNumberOfChildren(chosen) > 0;
    choosesGroup = choosesGroup || isGroup;
    for (const int node : isGroup ? tree.GetChildNodes(chosen) : std::vector{chosen}) {
      if (tree.GetNumberOfChildren(node) == 0) {
        leaves.push_back(tree.GetNodePath(node));
      }
    }
  }
  return choosesGroup ? leaves : std::vector<std::string>();
}

std::vector<std::string> expand(vtkSMOutputPort &input, const std::string &treeName,
                                const std::string &selector) {
  const bool prefersHierarchy = treeName == "Hierarchy";
  for (const bool isHierarchy : {prefersHierarchy, !prefersHierarchy}) {
    vtkPVDataInformation *data = input.GetDataInformation();
    const vtkDataAssembly *tree = isHierarchy ? data->GetHierarchy() : data->GetDataAssembly();
    if (!tree || selector.empty() || tree->SelectNodes({selector}).empty()) {
      continue;
    }
    // The IOSS reader has an empty block for each set that it has not loaded.
    const auto isEmpty = [&](const std::string &leaf) {
      const char *name = isHierarchy ? "Hierarchy" : "Assembly";
      return input.GetSubsetDataInformation(leaf.c_str(), name)->GetNumberOfPoints() == 0;
    };
    std::vector<std::string> leaves = leavesOfGroups(*tree, selector);
    leaves.erase(std::remove_if(leaves.begin(), leaves.end(), isEmpty), leaves.end());
    return leaves.empty() ? std::vector{selector} : leaves;
  }
  return {selector};
}

} // namespace

std::vector<std::string> leafSelectors(vtkSMOutputPort &input, const std::string &treeName,
                                       const std::vector<std::string> &selectors) {
  std::vector<std::string> result;
  std::set<std::string> seen;
  for (const std::string &selector : selectors) {
    for (const std::string &leaf : expand(input, treeName, selector)) {
      if (seen.insert(leaf).second) {
        result.push_back(leaf);
      }
    }
  }
  return result;
}

} // namespace hopfcole
