#include "WallArray.h"

#include "CellReader.h"
#include "Failure.h"

#include <vtkCellData.h>
#include <vtkDataArray.h>
#include <vtkDataSet.h>
#include <vtkPointData.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace hopfcole {
namespace {

vtkAbstractArray *findArray(const Block &block, const std::string &name, bool onPoints) {
  return block.data->GetAttributes(onPoints ? vtkDataObject::POINT : vtkDataObject::CELL)
      ->GetAbstractArray(name.c_str());
}

} // namespace

vtkDataArray *findScalars(const Block &block, const std::string &name, bool onPoints) {
  vtkAbstractArray *array = findArray(block, name, onPoints);
  if (!array)
    return nullptr;
  const auto refuse = [&](const std::string &fault) {
    return Failure(text("The ", WallArray{name, onPoints}.description(), ofBlock(block), " ", fault,
                        ". Choose an array with one number for each ",
                        onPoints ? "point." : "cell."));
  };
  auto *numbers = vtkDataArray::SafeDownCast(array);
  if (!numbers)
    throw refuse("does not hold numbers");
  if (numbers->GetNumberOfComponents() != 1)
    throw refuse(text("has ", numbers->GetNumberOfComponents(), " components"));
  if (numbers->GetNumberOfTuples() <
      (onPoints ? block.data->GetNumberOfPoints() : block.data->GetNumberOfCells()))
    throw refuse("is too short");
  return numbers;
}

vtkDataArray *WallArray::in(const Block &block) const {
  return name.empty() ? nullptr : findScalars(block, name, onPoints);
}

bool WallArray::isIn(const std::vector<Block> &blocks) const {
  return !name.empty() && std::any_of(blocks.begin(), blocks.end(), [&](const Block &block) {
    return findArray(block, name, onPoints) != nullptr;
  });
}

std::string WallArray::description() const {
  return text(onPoints ? "point" : "cell", " array '", name, "'");
}

const std::vector<WallArray> &usualWallArrays() {
  static const std::vector<WallArray> arrays = [] {
    std::vector<WallArray> all;
    for (const bool onPoints : {false, true})
      for (const char *name :
           {"CellEntityIds", "gmsh:physical", "su2:tag", "ModelFaceID", "BoundaryId"})
        all.push_back({name, onPoints});
    return all;
  }();
  return arrays;
}

int findUsualWallArray(const std::vector<Block> &blocks) {
  int position = 0;
  for (const WallArray &array : usualWallArrays()) {
    if (array.isIn(blocks))
      return position;
    ++position;
  }
  return position;
}

std::set<int> listWallIds(const std::vector<Block> &blocks, const WallArray &array, int dimension) {
  // An array that numbers every point must not flood a list in the panel.
  constexpr std::size_t mostIds = 1000;
  std::set<int> ids;
  double last = 0.5;
  const auto note = [&](double value) {
    if (value == std::exchange(last, value))
      return;
    if (value == std::floor(value) && std::abs(value) <= std::numeric_limits<int>::max())
      ids.insert(static_cast<int>(value));
    if (ids.size() > mostIds)
      ids.erase(std::prev(ids.end()));
  };
  for (const Block &block : blocks) {
    vtkDataArray *values = array.in(block);
    if (values && array.onPoints) {
      for (vtkIdType point = 0; point < block.data->GetNumberOfPoints(); ++point)
        note(values->GetComponent(point, 0));
    } else if (values) {
      CellReader reader(block);
      for (vtkIdType cell = 0; cell < reader.cellCount(); ++cell)
        if (reader.dimensionOfCell(cell) < dimension && reader.moveTo(cell) >= 0)
          note(values->GetComponent(cell, 0));
    }
  }
  return ids;
}

} // namespace hopfcole
