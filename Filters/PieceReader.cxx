#include "PieceReader.h"

#include "CellReader.h"
#include "Failure.h"
#include "LargePages.h"
#include "Progress.h"

#include <vtkDoubleArray.h>
#include <vtkFloatArray.h>
#include <vtkPointData.h>
#include <vtkPointSet.h>
#include <vtkStructuredGrid.h>
#include <vtkUnsignedCharArray.h>

#include <map>
#include <utility>

namespace hopfcole {
namespace {

vtkDataArray *coordinatesOf(vtkDataSet *data) {
  auto *pointSet = vtkPointSet::SafeDownCast(data);
  return pointSet && pointSet->GetPoints() ? pointSet->GetPoints()->GetData() : nullptr;
}

// Refuses a mesh past the limits before anything is allocated: an image may be larger than memory.
std::size_t countPointsWithinLimits(const Input &input) {
  std::int64_t points = 0, cells = 0;
  std::set<vtkDataArray *> counted;
  for (const auto *blocks : {&input.blocks, &input.surfaceBlocks}) {
    for (const Block &block : *blocks) {
      vtkDataArray *coordinates = coordinatesOf(block.data);
      if (!coordinates || counted.insert(coordinates).second)
        points += block.data->GetNumberOfPoints();
      const bool isGrid = block.data->GetExtentType() == VTK_3D_EXTENT;
      const int perCell = isGrid && block.data->GetMaxCellSize() == 8 && input.dimension == 3 &&
                                  !block.data->HasAnyBlankCells()
                              ? 6
                              : 1;
      cells += perCell * block.data->GetNumberOfCells();
    }
  }
  requireWithinLimit(points, "points");
  requireWithinLimit(cells, splitCellsName);
  return points;
}

void readCoordinates(const Block &block, Points &points) {
  const vtkIdType count = block.data->GetNumberOfPoints();
  const std::size_t first = points.size();
  points.resize(first + count);
  auto *target = reinterpret_cast<double *>(points.data() + first);
  vtkDataArray *source = coordinatesOf(block.data);
  if (auto *doubles = vtkArrayDownCast<vtkAOSDataArrayTemplate<double>>(source))
    std::copy_n(doubles->GetPointer(0), 3 * count, target);
  else if (auto *floats = vtkArrayDownCast<vtkAOSDataArrayTemplate<float>>(source))
    std::copy_n(floats->GetPointer(0), 3 * count, target);
  else
    for (vtkIdType point = 0; point < count; ++point)
      block.data->GetPoint(point, target + 3 * point);

  for (vtkIdType value = 0; value < 3 * count; ++value)
    if (!std::isfinite(target[value]))
      throw Failure(text("The mesh is damaged: point ", value / 3, ofBlock(block), " has the ",
                         "coordinate ", target[value], ". Mend it or export it again."));
}

// An O-grid or a C-grid meets itself on the rim of its index space.
void addRim(vtkStructuredGrid &grid, Index firstPoint, std::vector<Index> &rimPoints) {
  std::array<int, 3> size{};
  grid.GetDimensions(size.data());
  const auto isEnd = [](int place, int count) {
    return count > 1 && (place == 0 || place == count - 1);
  };
  const vtkIdType count = vtkIdType{size[0]} * size[1] * size[2];
  for (Index point = 0; point < std::min(count, grid.GetNumberOfPoints()); ++point)
    if (isEnd(point % size[0], size[0]) || isEnd(point / size[0] % size[1], size[1]) ||
        isEnd(point / size[0] / size[1], size[2]))
      rimPoints.push_back(firstPoint + point);
}

class PieceReader {
public:
  PieceReader(const Input &input, bool forCellDistance, Progress &progress)
      : input(input), forCellDistance(forCellDistance), progress(progress) {}

  Reading read() && {
    piece.dimension = input.dimension;
    reserveLarge(piece.points, countPointsWithinLimits(input));
    for (std::size_t number = 0; number < input.blocks.size(); ++number)
      readBlock(number);
    const std::size_t wallSizeBefore = wallSize();
    for (const Block &block : input.surfaceBlocks)
      readSurface(block);
    reading.surfaceGivesWall = wallSize() > wallSizeBefore;
    if (!piece.globalIds.empty())
      piece.globalIds.resize(piece.points.size(), noIndex);
    return std::move(reading);
  }

private:
  std::size_t wallSize() const {
    return piece.wallCells.shapes.size() + piece.wallPoints.shapes.size();
  }

  // Datasets that share one array of points, as a CGNS zone and its patches do, are read once.
  Index readPoints(const Block &block) {
    const Index first = piece.pointCount();
    if (block.data->GetNumberOfPoints() == 0)
      return first;
    if (vtkDataArray *coordinates = coordinatesOf(block.data))
      if (const auto [known, isNew] = knownPoints.emplace(coordinates, first); !isNew)
        return known->second;
    piece.datasetStarts.push_back(first);
    readCoordinates(block, piece.points);
    if (auto *grid = vtkStructuredGrid::SafeDownCast(block.data))
      addRim(*grid, first, piece.rimPoints);
    else if (block.data->GetExtentType() != VTK_3D_EXTENT)
      readPointIdentities(*block.data, first);
    return first;
  }

  void readPointIdentities(vtkDataSet &data, Index first) {
    const vtkIdType count = data.GetNumberOfPoints();
    vtkDataArray *ids = data.GetPointData()->GetGlobalIds();
    if (ids && ids->GetNumberOfTuples() >= count) {
      piece.globalIds.resize(first, noIndex);
      for (vtkIdType point = 0; point < count; ++point)
        piece.globalIds.push_back(std::llround(ids->GetComponent(point, 0)));
    }
    // A dataset may hold a ghost point's original too: one process may have read a parallel file,
    // and ParaView's ghost generator may repeat a point.
    vtkUnsignedCharArray *ghosts = data.GetPointGhostArray();
    if (ghosts && ghosts->GetNumberOfValues() >= count)
      for (Index point = 0; point < count; ++point)
        if ((ghosts->GetValue(point) & vtkDataSetAttributes::DUPLICATEPOINT) != 0)
          piece.ghostPoints.push_back(first + point);
  }

  // Tells whether entry `number` of `ids` is one that was asked for, and gives it.
  bool hasWallId(vtkDataArray &ids, vtkIdType number, int &id) {
    const double value = ids.GetComponent(number, 0);
    const std::set<int> &asked = input.wall.ids;
    if (!(value >= *asked.begin() && value <= *asked.rbegin()))
      return false;
    id = static_cast<int>(value);
    if (id != value || asked.count(id) == 0)
      return false;
    reading.idsFound.insert(id);
    return true;
  }

  void addWallPoint(Index point, int label) {
    piece.wallPoints.add(Shape::Vertex, {point});
    piece.wallPoints.tagNewCells(label);
  }

  void addBarePoints(const Block &block, Index firstPoint) {
    if (block.data->GetNumberOfCells() == 0)
      for (Index point = 0; point < block.data->GetNumberOfPoints(); ++point)
        addWallPoint(firstPoint + point, block.label);
  }

  // The vertices of a patch are a node set, which stands for the faces among them.
  void addPatchCell(CellReader &reader, int dimension, Index firstPoint, int label) {
    CellList &cells = dimension == 0 ? piece.wallPoints : piece.wallCells;
    reader.addTo(cells, firstPoint);
    cells.tagNewCells(label);
  }

  void readBlock(std::size_t number) {
    const Block &block = input.blocks[number];
    const Placement place = {readPoints(block), piece.inputCellCount};
    const bool isPatch = input.isSelected(number);
    vtkDataArray *ids = input.wall.ids.empty() ? nullptr : input.wall.array.in(block);
    vtkDataArray *cellIds = input.wall.array.onPoints ? nullptr : ids;
    bool givesWall =
        isPatch && block.data->GetNumberOfCells() == 0 && block.data->GetNumberOfPoints() > 0;
    int id = 0;

    CellReader reader(block);
    if (input.blockDimensions[number] == input.dimension)
      reader.reserve(piece.domain);
    for (Index cell = 0, ticked = 0; cell < reader.cellCount(); ++cell) {
      progress.tick(cell - std::exchange(ticked, cell));
      const int dimension = reader.moveTo(cell);
      if (dimension < 0)
        continue;
      const bool isDomain = dimension == input.dimension;
      if (isDomain || forCellDistance) {
        CellList &cells = isDomain ? piece.domain : piece.lowerCells;
        reader.addTo(cells, place.firstPoint);
        if (forCellDistance)
          cells.tagNewCells(place.firstCell + cell);
        else
          cell += reader.addFollowingAlike(cells, place.firstPoint);
      }
      if (!isDomain && isPatch) {
        addPatchCell(reader, dimension, place.firstPoint, block.label);
        givesWall = true;
      }
      if (!isDomain && cellIds && hasWallId(*cellIds, cell, id)) {
        reader.addTo(piece.wallCells, place.firstPoint);
        piece.wallCells.tagNewCells(id);
      }
    }
    if (isPatch)
      addBarePoints(block, place.firstPoint);
    if (ids && !cellIds)
      for (Index point = 0, count = static_cast<Index>(block.data->GetNumberOfPoints());
           point < count; ++point)
        if (hasWallId(*ids, point, id))
          addWallPoint(place.firstPoint + point, id);

    piece.inputCellCount += static_cast<Index>(reader.cellCount());
    reading.placements.push_back(place);
    reading.givesWall.push_back(givesWall);
  }

  void readSurface(const Block &block) {
    const Index firstPoint = readPoints(block);
    addBarePoints(block, firstPoint);
    CellReader reader(block);
    for (Index cell = 0; cell < reader.cellCount(); ++cell) {
      progress.tick();
      const int dimension = reader.moveTo(cell);
      if (dimension > input.dimension)
        throw Failure("The Walls input has volume cells, but the mesh has none. Swap the inputs.");
      if (dimension == input.dimension) {
        CellList solids;
        reader.addTo(solids, firstPoint);
        solids.forEach([&](const Cell &solid) {
          forEachFacet(solid, [&](Nodes facet) { piece.wallCells.addFace(facet); });
        });
        piece.wallCells.tagNewCells(block.label);
      } else if (dimension >= 0) {
        addPatchCell(reader, dimension, firstPoint, block.label);
      }
    }
  }

  const Input &input;
  bool forCellDistance;
  Progress &progress;
  Reading reading;
  Piece &piece = reading.piece;
  std::map<vtkDataArray *, Index> knownPoints;
};

} // namespace

Reading readPiece(const Input &input, bool forCellDistance, Progress &progress) {
  return PieceReader(input, forCellDistance, progress).read();
}

} // namespace hopfcole
