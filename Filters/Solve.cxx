#include "Solve.h"

#include "CellCentres.h"
#include "Failure.h"
#include "LargePages.h"
#include "Progress.h"
#include "Simplices.h"
#include "Sites.h"
#include "WallFit.h"
#include "Weld.h"

namespace hopfcole {
namespace {

template <typename T>
std::int64_t countOf(const std::vector<T> &values, int width = 1) {
  return static_cast<std::int64_t>(values.size()) / width;
}

// Owns the core's objects, and turns its statuses into exceptions.
class Core {
public:
  explicit Core(Progress &progress) {
    if (hcd_context_create(&context) != HCD_OK)
      throw std::bad_alloc();
    hcd_context_set_progress(context, forwardProgress, &progress);
  }

  Core(const Core &) = delete;
  Core &operator=(const Core &) = delete;

  ~Core() {
    hcd_solution_destroy(solution);
    hcd_wall_destroy(wall);
    hcd_mesh_destroy(mesh);
    hcd_context_destroy(context);
  }

  void setMesh(const SplitMesh &split, int dimension, Index originalPointCount) {
    pointCount = split.points.size();
    check(hcd_mesh_create(context, dimension, countOf(split.points), coordinates(split.points),
                          countOf(split.domain.nodes, dimension + 1), split.domain.nodes.data(),
                          &mesh));
    check(hcd_mesh_mark_split(mesh, originalPointCount, countOf(split.diagonals, 2),
                              split.diagonals.data()));
  }

  void setWall(const SplitMesh &split, bool isWholeBoundary) {
    check(hcd_wall_create(mesh, &wall));
    if (isWholeBoundary)
      check(hcd_wall_add_boundary(wall));
    for (int dimension = 2; dimension >= 0; --dimension)
      if (const Simplices &cells = split.wallCells[dimension]; !cells.tags.empty())
        check(hcd_wall_add_cells(wall, dimension, countOf(cells.tags), cells.nodes.data(),
                                 cells.tags.data()));
    if (const Simplices &points = split.wallPoints; !points.tags.empty())
      check(
          hcd_wall_add_points(wall, countOf(points.tags), points.nodes.data(), points.tags.data()));
  }

  void solve(const hcd_options &options) { check(hcd_solve(wall, &options, &solution)); }

  void probe(const CellCentres &centres, std::vector<double> &cellDistance) const {
    if (centres.cells.empty())
      return;
    std::vector<double> distances(centres.cells.size());
    check(hcd_solution_probe(solution, countOf(centres.cells), coordinates(centres.places),
                             centres.firstSimplex.data(), centres.simplices.data(),
                             distances.data()));
    for (std::size_t number = 0; number < distances.size(); ++number)
      cellDistance[centres.cells[number]] = distances[number];
  }

  void fetch(const Outputs &outputs, Result &result) const {
    result.distance = field<double>(HCD_FIELD_DISTANCE);
    result.viscousDistance = field<double>(HCD_FIELD_VISCOUS_DISTANCE);
    result.phi = field<double>(HCD_FIELD_PHI);
    // Always, so that another Reference needs no other solve.
    if (hcd_solution_get_report(solution)->has_straight_distance)
      result.straightDistance = field<double>(HCD_FIELD_STRAIGHT_DISTANCE);
    if (outputs.direction)
      result.direction = field<Vector>(HCD_FIELD_DIRECTION);
    if (outputs.labels) {
      result.labels.resize(pointCount);
      check(hcd_solution_get_labels(solution, result.labels.data()));
    }
    const hcd_report &report = *hcd_solution_get_report(solution);
    result.summary = {report.viscosity,
                      report.correction,
                      report.solver,
                      report.iterations,
                      report.has_straight_distance,
                      outputs};
    result.residuals.assign(report.residuals, report.residuals + report.iterations);
    result.warnings.insert(result.warnings.end(), report.warnings,
                           report.warnings + report.warning_count);
  }

private:
  // No exception may pass through the core.
  static bool forwardProgress(void *progress, const char *stage, double fraction) noexcept {
    try {
      return static_cast<Progress *>(progress)->report(stage, 0.1 + 0.85 * fraction);
    } catch (const std::exception &) {
      return false;
    }
  }

  void check(hcd_status status) const {
    if (status == HCD_CANCELLED)
      throw Aborted();
    if (status != HCD_OK)
      throw Failure(hcd_context_get_error(context));
  }

  template <typename T>
  std::vector<T> field(hcd_field name) const {
    std::vector<T> values;
    reserveLarge(values, pointCount);
    values.resize(pointCount);
    check(hcd_solution_get_field(solution, name, reinterpret_cast<double *>(values.data())));
    return values;
  }

  hcd_context *context = nullptr;
  hcd_mesh *mesh = nullptr;
  hcd_wall *wall = nullptr;
  hcd_solution *solution = nullptr;
  std::size_t pointCount = 0;
};

std::vector<Index> weldWithWall(Piece &piece, Progress &progress, Result &result) {
  Sites sites = findSites(piece, progress);
  std::vector<Index> welded = weld(piece, sites, progress);
  fitWall(piece, sites, welded, result.warnings);
  return welded;
}

// Gives each point the values of the one that stands for it, and drops the added centres. The core
// has marked the points that none stands for as unreachable.
void unweld(const std::vector<Index> &welded, Result &result) {
  result.isOriginal.resize(welded.size());
  result.forEachPointArray([&](auto array) {
    auto &values = result.*array;
    values.resize(welded.size());
    for (std::size_t point = 0; point < welded.size(); ++point)
      if (welded[point] != noIndex)
        values[point] = values[welded[point]];
  });
  for (std::size_t point = 0; point < welded.size(); ++point)
    result.isOriginal[point] = welded[point] == static_cast<Index>(point);
}

} // namespace

Result solve(Piece piece, const Problem &problem, Progress &progress) {
  if (piece.domain.shapes.empty())
    throw Failure(
        "All cells of the mesh are hidden or empty, so there is no domain to measure in.");
  const int dimension = piece.dimension;
  const Index inputCellCount = piece.inputCellCount;
  Result result;

  progress.begin("Joining the blocks", 0.04);
  const std::vector<Index> welded = weldWithWall(piece, progress, result);
  progress.begin("Splitting the cells", 0.07);
  SplitMesh split = splitCells(std::move(piece), welded, progress);

  Core core(progress);
  core.setMesh(split, dimension, static_cast<Index>(welded.size()));
  core.setWall(split, problem.isWholeBoundary);
  if (!problem.outputs.cellDistance)
    split = {};
  core.solve(problem.options);

  progress.begin("Collecting the results", 0.95);
  if (problem.outputs.cellDistance) {
    result.cellDistance.assign(inputCellCount, notANumber);
    for (int own = dimension; own >= 0; --own) {
      Simplices &simplices = own == dimension ? split.domain : split.lowerCells[own];
      core.probe(findCellCentres(split.points, std::move(simplices), own, dimension, progress),
                 result.cellDistance);
    }
  }
  core.fetch(problem.outputs, result);
  unweld(welded, result);
  return result;
}

} // namespace hopfcole
