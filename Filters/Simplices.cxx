#include "Simplices.h"

#include "FaceSplitter.h"
#include "Gaps.h"
#include "LargePages.h"
#include "Progress.h"

namespace hopfcole {
namespace {

// Exact for undamaged cells of fixed shapes, so that the largest array is allocated once.
std::size_t estimateSimplices(const CellList &cells) {
  static constexpr std::array<std::size_t, 10> counts = {1, 1, 1, 2, 0, 1, 2, 3, 6, 0};
  std::size_t count = 0;
  cells.forEach([&](const Cell &cell) {
    if (cell.shape == Shape::Polygon || cell.shape == Shape::Polyhedron)
      count += cell.nodes.size() - std::min(cell.nodes.size(), 2 * cell.faceSizes.size());
    count += counts[static_cast<int>(cell.shape)];
  });
  return count;
}

class Splitter {
public:
  Splitter(SplitMesh &mesh, const CellList &domain, int dimension)
      : mesh(mesh), faces(mesh.points, domain), isSurface(dimension == 2) {
    if (!mesh.wallPoints.nodes.empty())
      isTagged.resize(mesh.points.size());
    for (const Index point : mesh.wallPoints.nodes)
      isTagged[point] = true;
  }

  void split(const Cell &cell, bool isTaggedCell, Simplices &simplices) {
    const int dimension = dimensionOf(cell.shape);
    if (static_cast<int>(cell.nodes.size()) == dimension + 1 && cell.shape != Shape::Polyhedron) {
      simplices.nodes.insert(simplices.nodes.end(), cell.nodes.begin(), cell.nodes.end());
    } else if (dimension == 2) {
      triangles.clear();
      if (isSurface)
        faces.splitSurfaceCell(cell.nodes, triangles);
      else
        faces.split(cell.nodes, triangles);
      for (const Triangle &triangle : triangles)
        simplices.nodes.insert(simplices.nodes.end(), triangle.begin(), triangle.end());
    } else {
      splitSolid(cell, simplices.nodes);
    }
    if (isTaggedCell)
      simplices.tags.resize(simplices.nodes.size() / (dimension + 1), cell.tag);
  }

  const FaceSplitter &faceSplitter() const { return faces; }

private:
  // A cone over the faces. Its apex can be the lowest point if the faces there fan out from it.
  void splitSolid(const Cell &cell, std::vector<Index> &nodes) {
    bool needsCentre = cell.shape == Shape::Polyhedron;
    triangles.clear();
    forEachFacet(cell, [&](Nodes face) {
      const std::size_t first = triangles.size();
      needsCentre = !faces.split(face, triangles) || needsCentre;
      if (!isTagged.empty() && face.size() > 3)
        noteDiagonals(face, first);
    });
    const Index lowest = faces.lowest(cell.nodes);
    const Index apex = needsCentre ? findCentre(lowest) : lowest;
    for (const auto &[a, b, c] : triangles)
      if (a != apex && b != apex && c != apex)
        for (const Index corner : {apex, a, b, c})
          nodes.push_back(corner);
  }

  // The copies of a cell, such as ghosts, share one centre, so that their simplices are copies too.
  Index findCentre(Index lowest) {
    const Vector centre = centreOfFaces(mesh.points[lowest]);
    lastCentreAt.resize(originalCount, noIndex);
    for (Index known = lastCentreAt[lowest]; known != noIndex;
         known = previousCentres[known - originalCount])
      if (mesh.points[known] == centre)
        return known;
    previousCentres.push_back(lastCentreAt[lowest]);
    lastCentreAt[lowest] = static_cast<Index>(mesh.points.size());
    mesh.points.push_back(centre);
    return lastCentreAt[lowest];
  }

  // Weighs by area, so that hanging nodes do not pull it aside. Sorting fixes the rounding.
  Vector centreOfFaces(const Vector &origin) {
    std::sort(triangles.begin(), triangles.end());
    const Points &x = mesh.points;
    Vector moment{};
    double total = 0;
    for (const auto &[a, b, c] : triangles) {
      const double area = norm(cross(x[b] - x[a], x[c] - x[a]));
      moment = moment + area * ((x[a] - origin) + (x[b] - origin) + (x[c] - origin));
      total += 3 * area;
    }
    return total > 0 ? origin + (1 / total) * moment : origin;
  }

  void noteDiagonals(Nodes face, std::size_t firstTriangle) {
    const auto isWall = [&](Index point) { return isTagged[point]; };
    if (!face.any(isWall) || face.all(isWall))
      return;
    const auto isEdge = [&](Index a, Index b) {
      for (std::size_t corner = 0; corner < face.size(); ++corner)
        if (std::minmax({face[corner], face[(corner + 1) % face.size()]}) == std::minmax({a, b}))
          return true;
      return false;
    };
    for (std::size_t number = firstTriangle; number < triangles.size(); ++number) {
      for (std::size_t corner = 0; corner < 3; ++corner) {
        const Index a = triangles[number][corner], b = triangles[number][(corner + 1) % 3];
        if (a < b && isWall(a) && isWall(b) && !isEdge(a, b))
          mesh.diagonals.insert(mesh.diagonals.end(), {a, b});
      }
    }
  }

  SplitMesh &mesh;
  FaceSplitter faces;
  bool isSurface;
  std::vector<bool> isTagged;
  std::vector<Triangle> triangles;

  // For each point, a list of the centres of the cells whose lowest point it is.
  std::size_t originalCount = mesh.points.size();
  std::vector<Index> lastCentreAt, previousCentres;
};

void splitByDimension(const CellList &cells, Splitter &splitter, SimplicesByDimension &simplices) {
  cells.forEach([&](const Cell &cell) {
    if (cell.nodes.all([](Index point) { return point != noIndex; }))
      splitter.split(cell, true, simplices[dimensionOf(cell.shape)]);
  });
}

Simplices splitDomain(CellList domain, int dimension, Splitter &splitter, Progress &progress) {
  const Shape simplex = dimension == 2 ? Shape::Triangle : Shape::Tetra;
  if (std::all_of(domain.shapes.begin(), domain.shapes.end(),
                  [&](Shape shape) { return shape == simplex; }))
    return {std::move(domain.nodes), std::move(domain.tags)};

  const std::size_t count = estimateSimplices(domain);
  requireWithinLimit(static_cast<std::int64_t>(count), splitCellsName);
  Simplices simplices;
  reserveLarge(simplices.nodes, count * (dimension + 1));
  domain.forEach([&](const Cell &cell) {
    progress.tick();
    splitter.split(cell, !domain.tags.empty(), simplices);
  });
  return simplices;
}

// Flags the points that have come to stand for others, or gives nothing if none has.
std::vector<bool> renumber(CellList &cells, const std::vector<Index> &welded) {
  std::vector<bool> isWelded;
  for (Index &point : cells.nodes) {
    if (welded[point] == point)
      continue;
    point = welded[point];
    isWelded.resize(welded.size());
    if (point != noIndex)
      isWelded[point] = true;
  }
  return isWelded;
}

} // namespace

SplitMesh splitCells(Piece piece, const std::vector<Index> &welded, Progress &progress) {
  const std::vector<bool> isWelded = renumber(piece.domain, welded);
  renumber(piece.lowerCells, welded);

  SplitMesh mesh;
  mesh.points = std::move(piece.points);
  mesh.wallPoints = {std::move(piece.wallPoints.nodes), std::move(piece.wallPoints.tags)};
  Splitter splitter(mesh, piece.domain, piece.dimension);
  splitByDimension(piece.wallCells, splitter, mesh.wallCells);
  splitByDimension(piece.lowerCells, splitter, mesh.lowerCells);

  mesh.domain = splitDomain(std::move(piece.domain), piece.dimension, splitter, progress);
  if (piece.dimension == 3 && !isWelded.empty())
    fillGaps(mesh.points, isWelded, splitter.faceSplitter(), mesh.domain.nodes);
  return mesh;
}

} // namespace hopfcole
