// Reads the cells of any dataset, checks them and makes them linear.
#pragma once

#include "Blocks.h"
#include "Cells.h"
#include "Lattices.h"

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

  // The highest dimension of any cell, or -1.
  int highestDimension();

  // Moves to `cell`, and gives its dimension, or -1 if it is empty or hidden.
  int moveTo(vtkIdType cell);

  // Adds the linear cells of the current cell. The dataset's points start at `firstPoint`.
  void addTo(CellList &cells, Index firstPoint);

  // After addTo, adds in bulk some of the next cells that are like that one. Gives their count.
  Index addFollowingAlike(CellList &cells, Index firstPoint) const;

  // Makes room for as many cells as the dataset is likely to give.
  void reserve(CellList &cells) const;

private:
  using Kind = std::tuple<int, vtkIdType, Orders>; // type, node count, degrees

  int dimensionOfType(int cellType);
  void requirePoints(const vtkIdType *first, vtkIdType pointCount) const;
  bool isQuadraticTriangle() const;
  const CellList &pattern();
  void addPolyhedron(CellList &cells, Index firstPoint) const;
  [[noreturn]] void refuse(const std::string &fault) const;

  const Block &block;
  vtkIdType count = 0;
  vtkIdType pointLimit;
  vtkUnstructuredGrid *grid;
  std::vector<std::pair<vtkCellArray *, int>> polyCells; // with the type of each array's cells
  const unsigned char *cellGhosts;
  const unsigned char *pointGhosts;
  vtkDataArray *degrees;
  std::array<int, 256> dimensions{}; // of each type, found as needed

  vtkIdType current = 0;
  vtkCellArray *currentArray = nullptr; // that holds it, if any does
  vtkIdType positionInArray = 0;
  int type = 0;
  vtkIdType nodeCount = 0;
  const vtkIdType *nodes = nullptr;
  vtkNew<vtkIdList> nodeStore;

  std::map<Kind, CellList> patterns;
  const std::pair<const Kind, CellList> *lastPattern = nullptr;
};

} // namespace hopfcole
