// Reads the cells of any dataset, checks them and makes them linear.
#pragma once

#include "Blocks.h"
#include "Cells.h"
#include "HighOrderCells.h"

#include <vtkDataSet.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkType.h>

#include <map>
#include <tuple>

class vtkCellArray;
class vtkDataArray;
class vtkUnstructuredGrid;

namespace hopfcole {

class CellReader {
public:
  explicit CellReader(const Block &block);

  vtkIdType cellCount() const { return count; }

  // The lowest and the highest dimension of any cell; 3 and -1 if there is none.
  std::pair<int, int> dimensionRange();

  // Whether ghost flags take some cells out of the mesh.
  bool hidesCells() const { return cellGhosts || pointGhosts; }

  // Not for polydata.
  int typeOf(vtkIdType cell) const { return types ? types[cell] : block.data->GetCellType(cell); }

  // By its type alone, which is quick: it may be hidden.
  int dimensionOfCell(vtkIdType cell) {
    return types && dimensions[types[cell]] != unknownDimension ? dimensions[types[cell]]
                                                                : moveTo(cell);
  }

  // Moves to `cell`, and gives its dimension, or -1 if it is empty or hidden.
  int moveTo(vtkIdType cell);

  // The current cell's points.
  const vtkIdType *begin() const { return nodes; }
  const vtkIdType *end() const { return nodes + nodeCount; }

  // Adds the linear cells of the current cell.
  void addTo(CellList &cells);

private:
  using Kind = std::tuple<int, vtkIdType, Orders>; // type, node count, degrees

  static constexpr int unknownDimension = -2;

  int dimensionOfType(int cellType);
  void requirePoints(const vtkIdType *first, vtkIdType pointCount) const;
  bool isQuadraticTriangle() const;
  const CellList &pattern();
  void addPolyhedron(CellList &cells);
  [[noreturn]] void refuse(const std::string &fault) const;

  const Block &block;
  vtkIdType count = 0;
  vtkIdType pointLimit;
  vtkUnstructuredGrid *grid;
  const unsigned char *types = nullptr; // of the grid's cells, if they are a plain array
  std::vector<std::pair<vtkCellArray *, int>> polyCells; // with the type of each array's cells
  const unsigned char *cellGhosts; // these two are null unless they hide something
  const unsigned char *pointGhosts;
  vtkDataArray *degrees;
  std::array<int, 256> dimensions{}; // of each type, found as needed

  vtkIdType current = 0;
  int type = 0;
  vtkIdType nodeCount = 0;
  const vtkIdType *nodes = nullptr;
  vtkNew<vtkIdList> nodeStore;

  std::map<Kind, CellList> patterns;
  const std::pair<const Kind, CellList> *lastPattern = nullptr;
};

} // namespace hopfcole
