#include "CellReader.h"

#include "CellPatterns.h"
#include "Failure.h"
#include "VtkVersions.h"

#include <vtkCellArray.h>
#include <vtkCellData.h>
#include <vtkGenericCell.h>
#include <vtkMath.h>
#include <vtkPolyData.h>
#include <vtkUnsignedCharArray.h>
#include <vtkUnstructuredGrid.h>

#include <algorithm>

namespace hopfcole {
namespace {

constexpr int hiddenCell = vtkDataSetAttributes::HIDDENCELL | vtkDataSetAttributes::REFINEDCELL;

const unsigned char *flagsOf(vtkUnsignedCharArray *ghosts, vtkIdType count, int hiding) {
  const unsigned char *flags =
      ghosts && ghosts->GetNumberOfValues() >= count ? ghosts->GetPointer(0) : nullptr;
  const auto hides = [&](unsigned char flag) { return (flag & hiding) != 0; };
  return flags && std::any_of(flags, flags + count, hides) ? flags : nullptr;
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
      cellGhosts(flagsOf(block.data->GetCellGhostArray(), count, hiddenCell)),
      pointGhosts(
          flagsOf(block.data->GetPointGhostArray(), pointLimit, vtkDataSetAttributes::HIDDENPOINT)),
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

  vtkDataArray *typeArray = grid ? cellTypesOf(*grid) : nullptr;
  if (auto *plain = vtkArrayDownCast<vtkAOSDataArrayTemplate<unsigned char>>(typeArray))
    types = plain->GetPointer(0);

  bool isWhole =
      !grid || count == 0 ||
      (grid->GetCells()->IsValid() && typeArray && typeArray->GetNumberOfValues() >= count);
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
    vtkNew<vtkGenericCell> cell;
    cell->SetCellType(cellType);
    dimension = cell->GetCellDimension();
  }
  return dimension;
}

std::pair<int, int> CellReader::dimensionRange() {
  std::pair<int, int> range = {3, -1};
  const auto note = [&](int cellType) {
    if (const int dimension = dimensionOfType(cellType); dimension >= 0)
      range = {std::min(range.first, dimension), std::max(range.second, dimension)};
  };
  for (const auto &[cells, cellType] : polyCells)
    if (cells->GetNumberOfCells() > 0)
      note(cellType);
  const bool hasOneType = block.data->GetExtentType() == VTK_3D_EXTENT;
  int last = VTK_EMPTY_CELL;
  for (current = 0; polyCells.empty() && current < count && !(hasOneType && range.second >= 0);
       ++current)
    if (const int own = typeOf(current); own != last)
      note(last = own);
  return range;
}

int CellReader::moveTo(vtkIdType cell) {
  current = cell;
  if (cellGhosts && (cellGhosts[cell] & hiddenCell) != 0)
    return -1;

  vtkCellArray *currentArray = nullptr;
  if (grid) {
    type = typeOf(cell);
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
  std::array<std::array<double, 3>, 6> x{};
  for (std::size_t node = 0; node < x.size(); ++node)
    block.data->GetPoint(nodes[node], x[node].data());
  for (std::size_t side = 0; side < 3; ++side) {
    const auto &from = x[side], &to = x[(side + 1) % 3];
    const std::array middle = {(from[0] + to[0]) / 2, (from[1] + to[1]) / 2, (from[2] + to[2]) / 2};
    if (vtkMath::Distance2BetweenPoints(x[3 + side].data(), middle.data()) >=
        0.4 * 0.4 * vtkMath::Distance2BetweenPoints(from.data(), to.data()))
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

void CellReader::addTo(CellList &cells) {
  if (type == VTK_POLYHEDRON) {
    addPolyhedron(cells);
    return;
  }
  const CellList &linear = pattern();
  for (std::size_t piece = 0; piece < linear.shapes.size(); ++piece) {
    std::int64_t nextSize = linear.shapes[piece] == Shape::Polyhedron ? linear.offsets[piece] : -1;
    for (std::int64_t at = linear.offsets[piece]; at < linear.offsets[piece + 1]; ++at) {
      const Index entry = linear.nodes[at];
      cells.nodes.push_back(at == nextSize ? entry : static_cast<Index>(nodes[entry]));
      nextSize += at == nextSize ? entry + 1 : 0;
    }
    cells.close(linear.shapes[piece]);
  }
}

void CellReader::addPolyhedron(CellList &cells) {
  if (!grid || !hasWholeFaceList(*grid, current))
    refuse("is a polyhedron with no faces, or a damaged list of faces");
  grid->GetFaceStream(current, nodeStore);
  if (nodeStore->GetNumberOfIds() < 2)
    refuse("is a polyhedron with no faces");
  for (const vtkIdType *size = nodeStore->begin() + 1; size < nodeStore->end(); size += *size + 1)
    requirePoints(size + 1, *size);
  cells.nodes.insert(cells.nodes.end(), nodeStore->begin() + 1, nodeStore->end());
  cells.close(Shape::Polyhedron);
}

void CellReader::refuse(const std::string &fault) const {
  throw Failure(text("The mesh is damaged: cell ", current, ofBlock(block), " ", fault,
                     ". Mend it or export it again."));
}

} // namespace hopfcole
