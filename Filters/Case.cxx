#include "Case.h"

#include <vtkCellData.h>
#include <vtkCellType.h>
#include <vtkDataSet.h>
#include <vtkDoubleArray.h>
#include <vtkGenericCell.h>
#include <vtkIntArray.h>
#include <vtkPointData.h>
#include <vtkStringArray.h>
#include <vtkTypeInt64Array.h>

namespace hopfcole {
namespace {

// No exception may pass through the core.
template <typename Work>
bool succeeds(void *stated, Work work) noexcept {
  try {
    work(*static_cast<Case *>(stated));
    return true;
  } catch (const std::exception &) {
    return false;
  }
}

// Allocates the values itself, as VTK would add a message of its own to a lack of memory.
template <typename Array>
void *addNumbers(vtkFieldData &arrays, const hcd_named_array &named) {
  const vtkIdType count = named.count * named.components;
  vtkNew<Array> array;
  array->SetNumberOfComponents(named.components);
  for (int number = 0; named.values.data && number < arrays.GetNumberOfArrays(); ++number)
    if (auto *equal = Array::SafeDownCast(arrays.GetAbstractArray(number));
        equal && equal->GetPointer(0) == named.values.data)
      array->ShallowCopy(equal);
  if (array->GetNumberOfValues() < count)
    array->SetArray(new typename Array::ValueType[count], count, 0, Array::VTK_DATA_ARRAY_DELETE);
  array->SetName(named.name);
  arrays.AddArray(array);
  return array->GetPointer(0);
}

// vtkCellTypes has the names of the Bezier cells in the wrong order.
const char *nameOfType(int type) {
  vtkNew<vtkGenericCell> cell;
  cell->SetCellType(type);
  return cell->GetRepresentativeCell()->GetClassName();
}

} // namespace

Case::Case() {
  settings.size = sizeof settings;
  settings.user_data = this;
  settings.add_array = [](void *own, int dataset, const hcd_named_array *array, void **values) {
    return succeeds(own, [&](Case &self) { *values = self.addArray(dataset, *array); });
  };
  settings.remove_array = [](void *own, int dataset, const hcd_named_array *array) {
    return succeeds(own, [&](Case &self) {
      self.arraysOf(dataset, array->association).RemoveArray(array->name);
    });
  };
  settings.evaluate_reference = [](void *own, int dataset, double *values) {
    return succeeds(
        own, [&](Case &self) { self.expression->evaluate(*self.blocks[dataset].data, values); });
  };
  settings.split_cell = [](void *own, int dataset, std::int64_t cell, int type,
                           std::int64_t nodeCount, hcd_cell_group *pieces, const char **typeName) {
    return succeeds(own, [&](Case &self) {
      *pieces = self.splitCell(dataset, cell, type, nodeCount);
      if (pieces->nodes.count == 0)
        *typeName = nameOfType(type);
    });
  };
}

void Case::describe(vtkDataObject *mesh, vtkDataObject *walls, const std::string &assemblyName) {
  std::vector<std::string> selectors;
  for (const hcd_selection &role : settings.selections)
    selectors.insert(selectors.end(), role.selectors, role.selectors + role.selector_count);
  blocks = listBlocks(mesh, settings.route == HCD_ROUTE_STRAIGHT);
  const BlockSelectors selected = selectBlocks(mesh, blocks, selectors, assemblyName);
  for (Block &block : listBlocks(walls, true))
    blocks.push_back(std::move(block));

  std::vector<hcd_dataset> datasets;
  for (const Block &block : blocks) {
    const std::size_t number = datasets.size();
    hcd_dataset &set = datasets.emplace_back(describer.describe(*block.data));
    set.name = block.name.c_str();
    set.label = block.label;
    set.is_free = number >= selected.size();
    std::vector<std::string> own;
    for (std::size_t k = 0; !set.is_free && k < selected[number].size(); ++k)
      own.push_back(selectors[selected[number][k]]);
    set.selector_count = countOf(own);
    set.selectors = keep(own);
  }
  std::vector<hcd_named_array> arrays;
  if (mesh && mesh->GetFieldData())
    describer.addArrays(*mesh->GetFieldData(), HCD_ON_CASE, arrays);
  settings.dataset_count = countOf(datasets);
  settings.datasets = describer.keep(std::move(datasets));
  settings.array_count = countOf(arrays);
  settings.arrays = describer.keep(std::move(arrays));
  settings.has_walls = walls != nullptr;
  settings.has_overlaps = mesh && mesh->IsA("vtkUniformGridAMR");
}

void Case::writeTo(vtkDataObject *mesh, vtkDataObject &output,
                   const std::string &referenceExpression) {
  if (settings.reference == HCD_REFERENCE_EXPRESSION)
    expression.emplace(referenceExpression);
  copyBlocks(mesh, &output);
  root = &output;
  targets = listBlocks(&output, true);
}

vtkFieldData &Case::arraysOf(int dataset, hcd_association on) {
  return dataset < 0 ? *root->GetFieldData() : *targets.at(dataset).data->GetAttributes(on);
}

void *Case::addArray(int dataset, const hcd_named_array &array) {
  vtkFieldData &arrays = arraysOf(dataset, array.association);
  if (array.components == 0) {
    vtkNew<vtkStringArray> texts;
    texts->SetName(array.name);
    for (int number = 0; number < array.text_count; ++number)
      texts->InsertNextValue(array.texts[number]);
    arrays.AddArray(texts);
    return nullptr;
  }
  void *values = array.values.type == HCD_DOUBLE  ? addNumbers<vtkDoubleArray>(arrays, array)
                 : array.values.type == HCD_INT32 ? addNumbers<vtkIntArray>(arrays, array)
                                                  : addNumbers<vtkTypeInt64Array>(arrays, array);
  if (array.association == HCD_ON_POINTS && array.name == std::string("Distance"))
    targets[dataset].data->GetPointData()->SetActiveScalars(array.name);
  return values;
}

hcd_cell_group Case::splitCell(int dataset, std::int64_t cell, int type, std::int64_t nodeCount) {
  vtkDataArray *degrees = blocks[dataset].data->GetCellData()->GetHigherOrderDegrees();
  Orders orders{};
  if (degrees && type >= VTK_LAGRANGE_CURVE && degrees->GetNumberOfComponents() == 3 &&
      degrees->GetNumberOfTuples() > cell)
    for (int axis = 0; axis < 3; ++axis)
      orders[axis] = static_cast<int>(degrees->GetComponent(cell, axis));
  const auto [entry, isNew] = patterns.try_emplace({type, nodeCount, orders});
  CellList &pieces = entry->second;
  if (isNew)
    pieces = makePattern(type, static_cast<Index>(nodeCount), orders).value_or(CellList());
  return {countOf(pieces.shapes),
          reinterpret_cast<const std::uint8_t *>(pieces.shapes.data()),
          {countOf(pieces.shapes),
           {pieces.offsets.data(), HCD_INT64},
           countOf(pieces.nodes),
           {pieces.nodes.data(), HCD_INT32}}};
}

} // namespace hopfcole
