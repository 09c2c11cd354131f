#include "Datasets.h"

#include "Failure.h"
#include "VtkVersions.h"

#include <vtkCellData.h>
#include <vtkIdList.h>
#include <vtkImageData.h>
#include <vtkMatrix3x3.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStringArray.h>
#include <vtkStructuredGrid.h>

#include <algorithm>
#include <array>

namespace hopfcole {
namespace {

hcd_type typeOf(int type) {
  if (type == VTK_FLOAT || type == VTK_DOUBLE)
    return type == VTK_FLOAT ? HCD_FLOAT : HCD_DOUBLE;
  const bool isSigned = vtkDataArray::GetDataTypeMin(type) < 0;
  switch (vtkDataArray::GetDataTypeSize(type)) {
  case 2:
    return isSigned ? HCD_INT16 : HCD_UINT16;
  case 4:
    return isSigned ? HCD_INT32 : HCD_UINT32;
  case 8:
    return isSigned ? HCD_INT64 : HCD_UINT64;
  default:
    return isSigned ? HCD_INT8 : HCD_UINT8;
  }
}

} // namespace

const char *const *Describer::keep(const std::vector<std::string> &texts) {
  const std::string *kept = keep<std::string>(texts);
  std::vector<const char *> pointers(texts.size());
  for (const char *&pointer : pointers)
    pointer = kept++->c_str();
  return keep(std::move(pointers));
}

// The array's values in one piece, as numbers of this type of VTK's.
hcd_array Describer::plain(vtkDataArray *array, int type) {
  if (array && (array->GetDataType() != type || !array->HasStandardMemoryLayout())) {
    vtkSmartPointer<vtkDataArray> &copy = copies[{array, type}];
    if (!copy) {
      copy.TakeReference(vtkDataArray::CreateDataArray(type));
      copy->DeepCopy(array);
    }
    if (copy->GetNumberOfValues() != array->GetNumberOfValues())
      throw std::bad_alloc();
    array = copy;
  }
  return {array ? array->GetVoidPointer(0) : nullptr, typeOf(type)};
}

hcd_array Describer::reals(vtkDataArray *array) {
  return plain(array, array && array->GetDataType() == VTK_FLOAT ? VTK_FLOAT : VTK_DOUBLE);
}

hcd_array Describer::indices(vtkDataArray *array) {
  const hcd_type type = typeOf(array->GetDataType());
  return plain(array,
               type == HCD_INT32 || type == HCD_INT64 ? array->GetDataType() : VTK_TYPE_INT64);
}

hcd_rows Describer::rowsOf(vtkCellArray *cells) {
  if (!cells || cells->GetNumberOfCells() <= 0)
    return {};
  vtkDataArray *nodes = cells->GetConnectivityArray();
  return {cells->GetNumberOfCells(), indices(cells->GetOffsetsArray()), nodes->GetNumberOfValues(),
          indices(nodes)};
}

hcd_rows Describer::rowsOf(vtkIdTypeArray *values) {
  const vtkIdType count = values ? values->GetNumberOfValues() : 0;
  return count > 0 ? hcd_rows{count, {}, count, indices(values)} : hcd_rows{};
}

void Describer::addArrays(vtkFieldData &arrays, hcd_association on,
                          std::vector<hcd_named_array> &list) {
  for (int number = 0; number < arrays.GetNumberOfArrays(); ++number) {
    vtkAbstractArray *array = arrays.GetAbstractArray(number);
    if (!array->GetName())
      continue;
    hcd_named_array &named = list.emplace_back();
    named.name = *keep(std::vector<std::string>{array->GetName()});
    named.association = on;
    named.count = array->GetNumberOfTuples();
    if (auto *numbers = vtkDataArray::SafeDownCast(array)) {
      const int type = array->GetDataType() == VTK_BIT ? VTK_UNSIGNED_CHAR : array->GetDataType();
      named.components = array->GetNumberOfComponents();
      named.values = plain(hcd_case_reads_array(&settings, named.name) ? numbers : nullptr, type);
    } else if (auto *texts = vtkStringArray::SafeDownCast(array); texts && on == HCD_ON_CASE) {
      std::vector<std::string> values(texts->GetNumberOfValues());
      for (std::string &value : values)
        value = texts->GetValue(named.text_count++);
      named.texts = keep(values);
    }
  }
}

bool Describer::takeLattice(vtkDataSet &data, hcd_dataset &set) {
  std::array<int, 6> extent{};
  if (auto *image = vtkImageData::SafeDownCast(&data)) {
    image->GetExtent(extent.data());
    image->GetOrigin(set.origin);
    image->GetSpacing(set.spacing);
    std::copy_n(image->GetDirectionMatrix()->GetData(), 9, set.direction);
  } else if (auto *axes = vtkRectilinearGrid::SafeDownCast(&data)) {
    axes->GetExtent(extent.data());
    const std::array ticks = {axes->GetXCoordinates(), axes->GetYCoordinates(),
                              axes->GetZCoordinates()};
    for (std::size_t axis = 0; axis < 3 && set.point_count > 0; ++axis) {
      if (!ticks[axis] ||
          ticks[axis]->GetNumberOfValues() <= extent[2 * axis + 1] - extent[2 * axis])
        throw Failure(
            "The rectilinear grid is damaged: an axis lacks coordinates. Export it again.");
      set.ticks[axis] = static_cast<const double *>(plain(ticks[axis], VTK_DOUBLE).data);
    }
  } else if (auto *structured = vtkStructuredGrid::SafeDownCast(&data)) {
    structured->GetExtent(extent.data());
  } else {
    return false;
  }
  for (std::size_t axis = 0; axis < 3; ++axis) {
    set.first_index[axis] = extent[2 * axis];
    set.lattice[axis] = std::int64_t{extent[2 * axis + 1]} - extent[2 * axis] + 1;
  }
  return true;
}

std::vector<hcd_cell_group> Describer::groupsOf(vtkDataSet &data, hcd_dataset &set) {
  static constexpr std::array<std::uint8_t, 4> polyTypes = {VTK_POLY_VERTEX, VTK_POLY_LINE,
                                                            VTK_POLYGON, VTK_TRIANGLE_STRIP};
  if (auto *poly = vtkPolyData::SafeDownCast(&data))
    return {{1, &polyTypes[0], rowsOf(poly->GetVerts())},
            {1, &polyTypes[1], rowsOf(poly->GetLines())},
            {1, &polyTypes[2], rowsOf(poly->GetPolys())},
            {1, &polyTypes[3], rowsOf(poly->GetStrips())}};
  if (auto *grid = vtkUnstructuredGrid::SafeDownCast(&data)) {
    const auto [faces, facesOfCells] = polyhedraOf(*grid);
    vtkDataArray *types = cellTypesOf(*grid);
    set.faces = rowsOf(faces);
    set.faces_of_cells = rowsOf(facesOfCells);
    return {{types ? types->GetNumberOfValues() : 0,
             static_cast<const std::uint8_t *>(plain(types, VTK_UNSIGNED_CHAR).data),
             rowsOf(grid->GetCells())}};
  }
  std::vector<std::uint8_t> types;
  std::vector<std::int64_t> offsets = {0}, nodes;
  vtkNew<vtkIdList> points;
  for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
    data.GetCellPoints(cell, points);
    types.push_back(data.GetCellType(cell));
    nodes.insert(nodes.end(), points->begin(), points->end());
    offsets.push_back(static_cast<std::int64_t>(nodes.size()));
  }
  const std::int64_t count = data.GetNumberOfCells(), nodeCount = offsets.back();
  return {{count,
           keep(std::move(types)),
           {count,
            {keep(std::move(offsets)), HCD_INT64},
            nodeCount,
            {keep(std::move(nodes)), HCD_INT64}}}};
}

hcd_dataset Describer::describe(vtkDataSet &data) {
  hcd_dataset set{};
  set.point_count = data.GetNumberOfPoints();
  std::vector<hcd_named_array> arrays;
  addArrays(*data.GetPointData(), HCD_ON_POINTS, arrays);
  addArrays(*data.GetCellData(), HCD_ON_CELLS, arrays);
  set.array_count = countOf(arrays);
  set.arrays = keep(std::move(arrays));

  auto *pointSet = vtkPointSet::SafeDownCast(&data);
  if (pointSet && pointSet->GetPoints())
    set.points = reals(pointSet->GetPoints()->GetData());
  if (takeLattice(data, set))
    return set;
  if (!pointSet) {
    std::vector<double> points(3 * set.point_count);
    for (vtkIdType point = 0; point < set.point_count; ++point)
      data.GetPoint(point, &points[3 * point]);
    set.points = {keep(std::move(points)), HCD_DOUBLE};
  }
  vtkDataArray *ids = data.GetPointData()->GetGlobalIds();
  if (ids && ids->GetNumberOfTuples() >= set.point_count && ids->GetNumberOfComponents() == 1 &&
      data.GetExtentType() != VTK_3D_EXTENT)
    set.global_ids = indices(ids);
  std::vector<hcd_cell_group> groups = groupsOf(data, set);
  set.group_count = countOf(groups);
  set.groups = keep(std::move(groups));
  return set;
}

} // namespace hopfcole
