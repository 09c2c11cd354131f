// Finds the nodes that selectors choose in a tree of blocks. The panel's proxy uses it too.
#pragma once

#include <vtkDataAssembly.h>

#include <map>
#include <sstream>
#include <string>
#include <vector>

namespace hopfcole {

// VTK walks the whole tree for each selector, and a case may have thousands of ticked blocks. So
// the plain selectors, "//name" and "/Root/group/name", are looked up in a table.
class NodeFinder {
public:
  // `tree` may be null.
  explicit NodeFinder(const vtkDataAssembly *tree) : tree(tree) {
    if (!tree)
      return;
    std::vector<int> nodes = tree->GetChildNodes(vtkDataAssembly::GetRootNode());
    nodes.push_back(vtkDataAssembly::GetRootNode());
    for (const int node : nodes) {
      table[tree->GetNodePath(node)].push_back(node);
      table[std::string("//") + tree->GetNodeName(node)].push_back(node);
    }
  }

  std::vector<int> find(const std::string &selector) const {
    if (const auto entry = table.find(selector); entry != table.end())
      return entry->second;
    return !tree || selector.empty() || isPlain(selector) ? std::vector<int>()
                                                          : tree->SelectNodes({selector});
  }

  const vtkDataAssembly *const tree;

private:
  static bool isPlain(const std::string &selector) {
    if (selector.rfind("//", 0) == 0)
      return vtkDataAssembly::IsNodeNameValid(selector.c_str() + 2);
    if (selector.front() != '/' || selector.back() == '/')
      return false;
    std::istringstream steps(selector.substr(1));
    for (std::string step; std::getline(steps, step, '/');)
      if (!vtkDataAssembly::IsNodeNameValid(step.c_str()))
        return false;
    return true;
  }

  std::map<std::string, std::vector<int>> table;
};

} // namespace hopfcole
