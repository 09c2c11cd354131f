#include "LeafSelectors.h"

#include "NodeFinder.h"
#include "vtkPVLoadedBlocksInformation.h"

#include <vtkNew.h>
#include <vtkPVDataInformation.h>
#include <vtkSMOutputPort.h>
#include <vtkSMSourceProxy.h>

#include <set>

namespace hopfcole {
namespace {

// Empty unless one of the nodes is a group.
std::vector<std::string> leavesOfGroups(const vtkDataAssembly &tree,
                                        const std::vector<int> &nodes) {
  std::vector<std::string> leaves;
  bool choosesGroup = false;
  for (const int chosen : nodes) {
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

// The IOSS reader has an empty block for each set that it has not loaded.
std::vector<std::string> keepLoaded(vtkSMOutputPort &input, const std::string &treeName,
                                    const std::vector<std::string> &leaves) {
  if (leaves.empty()) {
    return {};
  }
  vtkNew<vtkPVLoadedBlocksInformation> information;
  information->SetSelectors(input.GetPortIndex(), treeName, leaves);
  input.GetSourceProxy()->GatherInformation(information);
  std::vector<std::string> loaded;
  for (const int number : information->GetIds()) {
    loaded.push_back(leaves.at(number));
  }
  return loaded;
}

std::vector<std::string> expand(vtkSMOutputPort &input, const std::string &treeName,
                                const NodeFinder &hierarchy, const NodeFinder &assembly,
                                const std::string &selector) {
  const bool prefersHierarchy = treeName == "Hierarchy";
  for (const bool isHierarchy : {prefersHierarchy, !prefersHierarchy}) {
    const NodeFinder &finder = isHierarchy ? hierarchy : assembly;
    const std::vector<int> nodes = finder.find(selector);
    if (nodes.empty()) {
      continue;
    }
    const std::vector<std::string> leaves = keepLoaded(
        input, isHierarchy ? "Hierarchy" : "Assembly", leavesOfGroups(*finder.tree, nodes));
    return leaves.empty() ? std::vector{selector} : leaves;
  }
  return {selector};
}

} // namespace

std::vector<std::string> leafSelectors(vtkSMOutputPort &input, const std::string &treeName,
                                       const std::vector<std::string> &selectors) {
  if (selectors.empty()) {
    return {};
  }
  vtkPVDataInformation *data = input.GetDataInformation();
  const NodeFinder hierarchy(data->GetHierarchy()), assembly(data->GetDataAssembly());
  std::vector<std::string> result;
  std::set<std::string> seen;
  for (const std::string &selector : selectors) {
    for (const std::string &leaf : expand(input, treeName, hierarchy, assembly, selector)) {
      if (seen.insert(leaf).second) {
        result.push_back(leaf);
      }
    }
  }
  return result;
}

} // namespace hopfcole
