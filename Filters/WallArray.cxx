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

struct IdList {
  std::set<int> ids;
  std::pair<double, double> large;
  // The id that each slot last saw. A scan's grey values then seldom need the set.
  std::vector<double> recent = std::vector<double>(1 << 12, 0.5);

  void note(double value) {
    if (!(std::abs(value) <= std::numeric_limits<int>::max())) {
      if (std::isfinite(value))
        large = {std::min(large.first, value), std::max(large.second, value)};
      return;
    }
    const int id = static_cast<int>(value);
    if (id != value || std::exchange(recent[id & (recent.size() - 1)], value) == value)
      return;
    ids.insert(id);
    if (ids.size() > mostListedIds)
      ids.erase(std::prev(ids.end()));
  }

  // Most stretches of a segmented image only repeat the value before them.
  template <typename Value>
  void noteAll(const Value *values, vtkIdType count) {
    constexpr vtkIdType stretch = 64;
    for (vtkIdType first = 0; first < count; first += stretch) {
      const vtkIdType end = std::min(first + stretch, count);
      if (first > 0 && std::equal(values + first, values + end, values + first - 1))
        continue;
      for (vtkIdType item = first; item < end; ++item)
        if (item == 0 || values[item] != values[item - 1])
          note(static_cast<double>(values[item]));
    }
  }

  void noteAll(vtkDataArray &values, vtkIdType count) {
    switch (values.HasStandardMemoryLayout() ? values.GetDataType() : VTK_VOID) {
      // NOLINTNEXTLINE(bugprone-branch-clone): each case has its own type
      vtkTemplateMacro(noteAll(static_cast<const VTK_TT *>(values.GetVoidPointer(0)), count));
    default:
      for (vtkIdType item = 0; item < count; ++item)
        note(values.GetComponent(item, 0));
    }
  }
};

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
  IdList list;
  for (const Block &block : blocks) {
    vtkDataArray *values = array.in(block);
    if (!values)
      continue;
    CellReader reader(block);
    if (array.onPoints) {
      list.noteAll(*values, block.data->GetNumberOfPoints());
    } else if (block.data->GetExtentType() == VTK_3D_EXTENT && !reader.hidesCells()) {
      if (reader.dimensionRange().second < dimension) // a grid's cells are all alike
        list.noteAll(*values, reader.cellCount());
    } else {
      for (vtkIdType cell = 0; cell < reader.cellCount(); ++cell)
        if (reader.dimensionOfCell(cell) < dimension && reader.moveTo(cell) >= 0)
          list.note(values->GetComponent(cell, 0));
    }
  }
  return list.ids;
}

std::pair<double, double> findLargeLabels(vtkDataArray &labels) {
  IdList list;
  list.noteAll(labels, labels.GetNumberOfTuples());
  return list.large;
}

} // namespace hopfcole
