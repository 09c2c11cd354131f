#include "CellReader.h"

#include "CellPatterns.h"
#include "Failure.h"
#include "LargePages.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkGenericCell.h>
#include <vtkIdTypeArray.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

namespace hopfcole {
namespace {

constexpr int unknownDimension = -2;

const unsigned char *flagsOf(vtkUnsignedCharArray *ghosts, vtkIdType count) {
  return ghosts && ghosts->GetNumberOfValues() >= count ? ghosts->GetPointer(0) : nullptr;
}

bool isKnownType(int type) {
  return type <= VTK_HEXAGONAL_PRISM ||
         (type >= VTK_QUADRATIC_EDGE && type <= VTK_TRIQUADRATIC_PYRAMID) ||
         type == VTK_CONVEX_POINT_SET || type == VTK_POLYHEDRON ||
         (type >= VTK_LAGRANGE_CURVE && type <= VTK_BEZIER_WEDGE && type != VTK_LAGRANGE_PYRAMID);
}

// vtkCellTypes has the names of the Bezier cells in the wrong order.
std::string nameOfType(int type) {
  vtkNew<vtkGenericCell> cell;
  cell->SetCellType(type);
  return cell->GetRepresentativeCell()->GetClassName();
}

} // namespace

CellReader::CellReader(const Block &block)
    : block(block), count(block.data->GetNumberOfCells()),
      pointLimit(block.data->GetNumberOfPoints()),
      grid(vtkUnstructuredGrid::SafeDownCast(block.data)),
      cellGhosts(flagsOf(block.data->GetCellGhostArray(), count)),
      pointGhosts(flagsOf(block.data->GetPointGhostArray(), pointLimit)),
      degrees(block.data->GetCellData()->GetHigherOrderDegrees()) {
  dimensions.fill(unknownDimension);
  dimensions[VTK_EMPTY_CELL] = -1;
  if (degrees && (degrees->GetNumberOfComponents() != 3 || degrees->GetNumberOfTuples() < count))
    degrees = nullptr;

  // Asking polydata for a cell by its number would build, in the input, a table of all of them.
  if (auto *poly = vtkPolyData::SafeDownCast(block.data))
    polyCells = {{poly->GetVerts(), VTK_POLY_VERTEX},
                 {poly->GetLines(), VTK_POLY_LINE},
                 {poly->GetPolys(), VTK_POLYGON},
                 {poly->GetStrips(), VTK_TRIANGLE_STRIP}};

  bool isWhole = !grid || count == 0 ||
                 (grid->GetCells()->IsValid() && grid->GetCellTypesArray() &&
                  grid->GetCellTypesArray()->GetNumberOfValues() >= count);
  for (const auto &[cells, cellType] : polyCells)
    isWhole = isWhole && (cells->GetNumberOfCells() == 0 || cells->IsValid());
  if (!isWhole)
    throw Failure(text("The list of cells", ofBlock(block), " is damaged. Export the mesh again."));
}

int CellReader::dimensionOfType(int cellType) {
  int &dimension = dimensions[cellType];
  if (dimension == unknownDimension) {
    if (!isKnownType(cellType))
      refuse(text("has the unknown type ", cellType));
    dimension = vtkCellTypes::GetDimension(static_cast<unsigned char>(cellType));
  }
  return dimension;
}

int CellReader::highestDimension() {
  int highest = -1;
  for (const auto &[cells, cellType] : polyCells)
    if (cells->GetNumberOfCells() > 0)
      highest = dimensionOfType(cellType);
  const bool hasOneType = block.data->GetExtentType() == VTK_3D_EXTENT;
  for (current = 0; polyCells.empty() && current < count; ++current) {
    highest = std::max(highest, dimensionOfType(block.data->GetCellType(current)));
    if (highest == 3 || (hasOneType && highest >= 0))
      break;
  }
  return highest;
}

int CellReader::moveTo(vtkIdType cell) {
  current = cell;
  constexpr int hidden = vtkDataSetAttributes::HIDDENCELL | vtkDataSetAttributes::REFINEDCELL;
  if (cellGhosts && (cellGhosts[cell] & hidden) != 0)
    return -1;

  if (grid) {
    type = grid->GetCellTypesArray()->GetValue(cell);
    currentArray = grid->GetCells();
  } else if (polyCells.empty()) {
    type = block.data->GetCellType(cell);
    block.data->GetCellPoints(cell, nodeStore);
    nodeCount = nodeStore->GetNumberOfIds();
    nodes = nodeStore->GetPointer(0);
  } else {
    auto array = polyCells.begin();
    for (; cell >= array->first->GetNumberOfCells(); ++array)
      cell -= array->first->GetNumberOfCells();
    type = array->second;
    currentArray = array->first;
  }
  positionInArray = cell;
  if (currentArray)
    currentArray->GetCellAtId(cell, nodeCount, nodes, nodeStore);
  if (type == VTK_EMPTY_CELL)
    return -1;

  requirePoints(nodes, nodeCount);
  const auto isHidden = [&](vtkIdType point) {
    return (pointGhosts[point] & vtkDataSetAttributes::HIDDENPOINT) != 0;
  };
  return pointGhosts && std::any_of(nodes, nodes + nodeCount, isHidden) ? -1
                                                                        : dimensionOfType(type);
}

void CellReader::requirePoints(const vtkIdType *first, vtkIdType pointCount) const {
  for (const vtkIdType *point = first; point < first + pointCount; ++point)
    if (*point < 0 || *point >= pointLimit)
      refuse(text("names point ", *point, ", but there are only ", pointLimit, " points"));
}

// Some writers store one as a polygon with the corners first. In a true hexagon the last three
// points are far from the middles of the first three's sides.
bool CellReader::isQuadraticTriangle() const {
  std::array<Vector, 6> x{};
  for (std::size_t node = 0; node < x.size(); ++node)
    block.data->GetPoint(nodes[node], x[node].data());
  for (std::size_t side = 0; side < 3; ++side) {
    const Vector &from = x[side], &to = x[(side + 1) % 3];
    if (norm(x[3 + side] - 0.5 * (from + to)) >= 0.4 * norm(to - from))
      return false;
  }
  return true;
}

const CellList &CellReader::pattern() {
  Kind kind{type, nodeCount, {}};
  if (type == VTK_POLYGON && nodeCount == 6 && isQuadraticTriangle())
    std::get<int>(kind) = VTK_QUADRATIC_TRIANGLE;
  if (degrees && type >= VTK_LAGRANGE_CURVE)
    for (int axis = 0; axis < 3; ++axis)
      std::get<Orders>(kind)[axis] = static_cast<int>(degrees->GetComponent(current, axis));
  if (lastPattern && lastPattern->first == kind)
    return lastPattern->second;

  auto found = patterns.find(kind);
  if (found == patterns.end()) {
    auto made =
        makePattern(std::get<int>(kind), static_cast<Index>(nodeCount), std::get<Orders>(kind));
    if (!made)
      throw Failure(text("The filter cannot split cell ", current, ofBlock(block), ", a ",
                         nameOfType(type), " of ", nodeCount,
                         " points. Apply Tessellate first, or export linear or Lagrange cells."));
    found = patterns.emplace(kind, std::move(*made)).first;
  }
  lastPattern = &*found;
  return found->second;
}

void CellReader::addTo(CellList &cells, Index firstPoint) {
  if (type == VTK_POLYHEDRON) {
    addPolyhedron(cells, firstPoint);
    return;
  }
  const CellList &linear = pattern();
  for (const Shape shape : linear.shapes)
    cells.shapes.push_back(shape);
  for (const Index size : linear.sizes)
    cells.sizes.push_back(size);
  for (const Index position : linear.nodes)
    cells.nodes.push_back(firstPoint + static_cast<Index>(nodes[position]));
}

Index CellReader::addFollowingAlike(CellList &cells, Index firstPoint) const {
  const bool isStoredAsIs = type == VTK_TRIANGLE || type == VTK_QUAD || type == VTK_TETRA ||
                            type == VTK_PYRAMID || type == VTK_WEDGE || type == VTK_HEXAHEDRON ||
                            (type == VTK_POLYGON && (nodeCount == 3 || nodeCount == 4));
  if (!isStoredAsIs || !currentArray || cellGhosts || pointGhosts)
    return 0;

  constexpr vtkIdType longestRun = 4096;
  const vtkIdType first = positionInArray + 1;
  const vtkIdType limit = std::min(first + longestRun, currentArray->GetNumberOfCells());
  const unsigned char *types = grid ? grid->GetCellTypesArray()->GetPointer(0) : nullptr;
  return currentArray->Visit([&](auto &storage) {
    const auto *offsets = storage.GetOffsets()->GetPointer(0);
    vtkIdType end = first;
    while (end < limit && offsets[end + 1] - offsets[end] == nodeCount &&
           (!types || types[end] == type))
      ++end;
    const auto *points = storage.GetConnectivity()->GetPointer(0);
    const auto *from = points + offsets[first], *to = points + offsets[end];
    // Reading them one by one finds the cell at fault.
    if (std::any_of(from, to, [&](vtkIdType point) { return point < 0 || point >= pointLimit; }))
      return Index{0};
    cells.shapes.resize(cells.shapes.size() + (end - first), cells.shapes.back());
    const auto added = cells.nodes.insert(cells.nodes.end(), from, to);
    std::for_each(added, cells.nodes.end(), [&](Index &point) { point += firstPoint; });
    return static_cast<Index>(end - first);
  });
}

void CellReader::addPolyhedron(CellList &cells, Index firstPoint) const {
  vtkIdTypeArray *stream = grid ? grid->GetFaces() : nullptr;
  vtkIdTypeArray *starts = grid ? grid->GetFaceLocations() : nullptr;
  if (!stream || !starts || current >= starts->GetNumberOfValues())
    refuse("is a polyhedron with no faces");

  vtkIdType position = starts->GetValue(current);
  const auto readCount = [&] {
    const vtkIdType left = position < 0 ? 0 : stream->GetNumberOfValues() - position;
    if (left < 1 || stream->GetValue(position) < 1 || stream->GetValue(position) >= left)
      refuse("is a polyhedron with a damaged list of faces");
    cells.sizes.push_back(static_cast<Index>(stream->GetValue(position++)));
    return cells.sizes.back();
  };
  cells.shapes.push_back(Shape::Polyhedron);
  for (Index facesLeft = readCount(); facesLeft > 0; --facesLeft) {
    const Index size = readCount();
    requirePoints(stream->GetPointer(position), size);
    for (Index corner = 0; corner < size; ++corner)
      cells.nodes.push_back(firstPoint + static_cast<Index>(stream->GetValue(position++)));
  }
}

void CellReader::reserve(CellList &cells) const {
  vtkIdType size = 8 * count;
  if (grid && count > 0)
    size = grid->GetCells()->GetNumberOfConnectivityIds();
  else if (!polyCells.empty())
    size = polyCells[2].first->GetNumberOfConnectivityIds();
  // Exact room for one block after another would copy the list for each.
  if (cells.nodes.empty()) {
    cells.shapes.reserve(count);
    reserveLarge(cells.nodes, size);
  }
}

void CellReader::refuse(const std::string &fault) const {
  throw Failure(text("The mesh is damaged: cell ", current, ofBlock(block), " ", fault,
                     ". Mend it or export it again."));
}

} // namespace hopfcole
