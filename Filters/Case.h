// The filter's inputs as a case of the core, and the callbacks by which that reaches VTK.
#pragma once

#include "Blocks.h"
#include "CellPatterns.h"
#include "Datasets.h"
#include "Expression.h"

#include <optional>
#include <tuple>

namespace hopfcole {

class Case {
public:
  Case();
  Case(const Case &) = delete;
  Case &operator=(const Case &) = delete;

  // Set its options first, and then call `describe`.
  hcd_case settings{};

  const char *const *keep(const std::vector<std::string> &texts) { return describer.keep(texts); }

  // Either input may be null. Selectors try the tree `assemblyName` first.
  void describe(vtkDataObject *mesh, vtkDataObject *walls, const std::string &assemblyName);

  // Makes `output` a copy of the mesh, to which a run adds its arrays.
  void writeTo(vtkDataObject *mesh, vtkDataObject &output, const std::string &referenceExpression);

private:
  vtkFieldData &arraysOf(int dataset, hcd_association on);
  void *addArray(int dataset, const hcd_named_array &array);
  hcd_cell_group splitCell(int dataset, std::int64_t cell, int type, std::int64_t nodeCount);

  Describer describer{settings};
  std::vector<Block> blocks; // the mesh's, and then those of the second input
  vtkDataObject *root = nullptr;
  std::vector<Block> targets;
  std::optional<Expression> expression;
  std::map<std::tuple<int, std::int64_t, Orders>, CellList> patterns; // by type, size and degrees
};

} // namespace hopfcole
