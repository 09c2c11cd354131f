#include "PlainBlock.h"

#include "CellReader.h"
#include "Failure.h"
#include "Progress.h"

#include <vtkAOSDataArrayTemplate.h>
#include <vtkCellArray.h>
#include <vtkImageData.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkRectilinearGrid.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <cmath>
#include <string_view>

namespace hopfcole {
namespace {

template <typename T>
hcd_array viewAs(vtkDataArray *array, hcd_type type) {
  auto *plain = vtkArrayDownCast<vtkAOSDataArrayTemplate<T>>(array);
  return {plain ? plain->GetPointer(0) : nullptr, type};
}

// Absent unless the array holds plain integers of a width that the core takes.
hcd_array integersOf(vtkDataArray *array) {
  for (const hcd_array view :
       {viewAs<int>(array, HCD_INT32), viewAs<long long>(array, HCD_INT64),
        viewAs<long>(array, sizeof(long) == sizeof(std::int64_t) ? HCD_INT64 : HCD_INT32)})
    if (view.data)
      return view;
  return {};
}

bool isTakenAsItIs(int type, vtkIdType size) {
  switch (type) {
  case VTK_POLYGON: // one of six points may be a quadratic triangle
    return size > 2 && size != 6;
  case VTK_VERTEX:
  case VTK_LINE:
  case VTK_TRIANGLE:
    return size == (type + 1) / 2;
  case VTK_QUAD:
  case VTK_TETRA:
    return size == 4;
  case VTK_PYRAMID:
    return size == 5;
  case VTK_WEDGE:
    return size == 6;
  default:
    return type == VTK_HEXAHEDRON && size == 8;
  }
}

vtkIdType integerAt(hcd_array array, vtkIdType position) {
  return array.type == HCD_INT32 ? static_cast<const std::int32_t *>(array.data)[position]
                                 : static_cast<const std::int64_t *>(array.data)[position];
}

void mixArray(std::size_t &hash, hcd_array array, std::int64_t count) {
  const std::size_t width = array.type == HCD_FLOAT || array.type == HCD_INT32 ? 4 : 8;
  mix(hash, array.data, array.data ? width * count : 0);
}

} // namespace

void mix(std::size_t &hash, const void *data, std::size_t bytes) {
  constexpr std::size_t largePrime = 1099511628211U;
  hash =
      hash * largePrime + std::hash<std::string_view>{}({static_cast<const char *>(data), bytes});
}

PlainBlock::PlainBlock(const Block &block, bool isFree, PointCopies &copies, Progress &progress)
    : name(nameOf(block)) {
  vtkDataSet &data = *block.data;
  plain.size = sizeof plain;
  plain.name = name.empty() ? nullptr : name.c_str();
  plain.is_free = isFree;
  plain.point_count = data.GetNumberOfPoints();
  // An image may have more points than there is memory, so the core's check comes before they do.
  if (plain.point_count > HCD_MAX_COUNT)
    return;
  takePoints(data, copies);
  takeIdentities(data);
  if (data.GetNumberOfCells() > 0 && !takeLattice(block) && !borrowCells(block))
    convertCells(block, progress);
  if (!cells.shapes.empty())
    plain.shapes = reinterpret_cast<const std::uint8_t *>(cells.shapes.data());
}

void PlainBlock::takePoints(vtkDataSet &data, PointCopies &copies) {
  auto *pointSet = vtkPointSet::SafeDownCast(&data);
  vtkDataArray *source =
      pointSet && pointSet->GetPoints() ? pointSet->GetPoints()->GetData() : nullptr;
  for (const hcd_array view : {viewAs<double>(source, HCD_DOUBLE), viewAs<float>(source, HCD_FLOAT),
                               hcd_array{source ? copies[source] : nullptr, HCD_DOUBLE}})
    if (view.data) {
      plain.points = view;
      return;
    }
  points.resize(3 * plain.point_count);
  for (vtkIdType point = 0; point < plain.point_count; ++point)
    data.GetPoint(point, &points[3 * point]);
  plain.points = {copies[source] = points.data(), HCD_DOUBLE};
}

void PlainBlock::takeIdentities(vtkDataSet &data) {
  if (data.GetExtentType() == VTK_3D_EXTENT)
    return;
  vtkDataArray *ids = data.GetPointData()->GetGlobalIds();
  if (ids && ids->GetNumberOfTuples() >= plain.point_count && ids->GetNumberOfComponents() == 1) {
    plain.global_ids = integersOf(ids);
    for (vtkIdType point = 0; !plain.global_ids.data && point < plain.point_count; ++point)
      globalIds.push_back(std::llround(ids->GetComponent(point, 0)));
    if (!globalIds.empty())
      plain.global_ids = {globalIds.data(), HCD_INT64};
  }
  // A dataset may hold a ghost point's original too: one process may have read a parallel file,
  // and ParaView's ghost generator may repeat a point.
  static_assert(vtkDataSetAttributes::DUPLICATEPOINT == 1);
  vtkUnsignedCharArray *ghosts = data.GetPointGhostArray();
  if (ghosts && ghosts->GetNumberOfValues() >= plain.point_count)
    plain.point_ghosts = ghosts->GetPointer(0);
}

bool PlainBlock::takeLattice(const Block &block) {
  std::array<int, 3> size{};
  if (auto *image = vtkImageData::SafeDownCast(block.data))
    image->GetDimensions(size.data());
  else if (auto *rectilinear = vtkRectilinearGrid::SafeDownCast(block.data))
    rectilinear->GetDimensions(size.data());
  else if (auto *structured = vtkStructuredGrid::SafeDownCast(block.data))
    structured->GetDimensions(size.data());
  if (vtkIdType{size[0]} * size[1] * size[2] != plain.point_count || plain.point_count == 0)
    return false;
  std::copy(size.begin(), size.end(), plain.lattice);
  plain.cell_count = block.data->GetNumberOfCells();
  CellReader reader(block);
  for (vtkIdType cell = 0; reader.hidesCells() && cell < plain.cell_count; ++cell)
    cells.shapes.push_back(reader.moveTo(cell) < 0 ? Shape::None : Shape::Hexahedron);
  return true;
}

bool PlainBlock::borrowCells(const Block &block) {
  auto *grid = vtkUnstructuredGrid::SafeDownCast(block.data);
  auto *poly = vtkPolyData::SafeDownCast(block.data);
  const vtkIdType count = block.data->GetNumberOfCells();
  vtkCellArray *array = grid ? grid->GetCells() : poly ? poly->GetPolys() : nullptr;
  if (!array || array->GetNumberOfCells() != count)
    return false;
  const CellReader reader(block);
  const hcd_array nodes = integersOf(array->GetConnectivityArray());
  const hcd_array offsets = integersOf(array->GetOffsetsArray());
  if (!nodes.data || !offsets.data || reader.hidesCells())
    return false;
  std::vector<Shape> shapes(count);
  for (vtkIdType cell = 0; cell < count; ++cell) {
    const int type = grid ? reader.typeOf(cell) : VTK_POLYGON;
    if (!isTakenAsItIs(type, integerAt(offsets, cell + 1) - integerAt(offsets, cell)))
      return false;
    shapes[cell] = static_cast<Shape>(type);
  }
  cells.shapes = std::move(shapes);
  plain.cell_count = count;
  plain.nodes = nodes;
  plain.offsets = offsets;
  nodeCount = integerAt(offsets, count);
  return true;
}

void PlainBlock::convertCells(const Block &block, Progress &progress) {
  CellReader reader(block);
  for (Index cell = 0; cell < reader.cellCount(); ++cell) {
    progress.tick();
    if (reader.moveTo(cell) >= 0)
      reader.addTo(cells);
    wholes.resize(cells.shapes.size(), cell);
  }
  nodeCount = static_cast<std::int64_t>(cells.nodes.size());
  cells.nodes.reserve(1); // the core takes a null array for none
  wholes.reserve(1);
  plain.cell_count = static_cast<std::int64_t>(cells.shapes.size());
  plain.nodes = {cells.nodes.data(), HCD_INT32};
  plain.offsets = {cells.offsets.data(), HCD_INT64};
  plain.wholes = wholes.data();
  plain.whole_count = reader.cellCount();
}

int PlainBlock::dimensionOf(Index cell) const {
  if (plain.lattice[0] == 0 || (plain.shapes && cells.shapes[cell] == Shape::None))
    return hopfcole::dimensionOf(cells.shapes[cell]);
  return (plain.lattice[0] > 1) + (plain.lattice[1] > 1) + (plain.lattice[2] > 1);
}

Index PlainBlock::firstPointOf(Index cell) const {
  return plain.nodes.data
             ? static_cast<Index>(integerAt(plain.nodes, integerAt(plain.offsets, cell)))
             : 0;
}

void PlainBlock::addTo(std::size_t &hash) const {
  mix(hash, std::vector<std::int64_t>{plain.is_free, plain.point_count, plain.cell_count,
                                      plain.whole_count, plain.lattice[0], plain.lattice[1],
                                      plain.lattice[2], plain.points.type, plain.global_ids.type,
                                      plain.nodes.type, plain.offsets.type});
  mix(hash, name.data(), name.size()); // the result's warnings hold it
  mixArray(hash, plain.points, 3 * plain.point_count);
  mixArray(hash, plain.global_ids, plain.point_count);
  mix(hash, plain.point_ghosts, plain.point_ghosts ? plain.point_count : 0);
  mixArray(hash, plain.nodes, nodeCount);
  mixArray(hash, plain.offsets, plain.cell_count + 1);
  mix(hash, cells.shapes);
  mix(hash, wholes);
}

} // namespace hopfcole
